//! The GS1 DataBar family (ISO/IEC 24724).
//!
//! Column 0 of a symbol is its leading space. In the stacked forms, each row of bars and each row of
//! a separator pattern is one row of the [`Modules`]; the caller gives them their heights.
//!
//! ```
//! use bcoca_symbology::Modules;
//! use bcoca_symbology::databar::{self, Encoder, Form};
//!
//! let mut modules = Modules::new();
//! databar::encode(b"20012345678909", Form::Stacked, &mut modules)?;
//! assert_eq!((modules.width(), modules.height()), (50, 3));
//!
//! Encoder::new().expanded(b"0198898765432106320201234515991231", Some(4), &mut modules)?;
//! assert_eq!((modules.width(), modules.height()), (102, 5));
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod character;
mod expanded;
mod limited;
mod omnidirectional;
mod pattern;

pub use self::expanded::Encoder;
use crate::{Error, Modules};

/// The forms that hold one item number and nothing else.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// One row of 96 modules. Drawn lower, it is GS1 DataBar Truncated.
    Omnidirectional,
    /// Three rows of 50 modules: bars, a separator, bars.
    Stacked,
    /// Five rows of 50 modules: bars, three of separator, bars.
    StackedOmnidirectional,
    /// One row of 79 modules, of which the last five are light. The first digit is 0 or 1.
    Limited,
}

/// Encodes an item number of 14 digits. The last, its check digit, is neither checked nor encoded.
///
/// # Errors
/// [`Error::Length`] and [`Error::Character`].
pub fn encode(data: &[u8], form: Form, out: &mut Modules) -> Result<(), Error> {
    if data.len() != 14 {
        return Err(Error::Length { found: data.len(), allowed: "14" });
    }
    if form == Form::Limited && !matches!(data[0], b'0' | b'1') {
        return Err(Error::Character { position: 0, allowed: "0 or 1" });
    }
    if let Some(position) = data.iter().position(|byte| !byte.is_ascii_digit()) {
        return Err(Error::Character { position, allowed: "digits 0-9" });
    }
    let item = number(&data[..13]);
    match form {
        Form::Omnidirectional => omnidirectional::linear(item, out),
        Form::Stacked => omnidirectional::stacked(item, out),
        Form::StackedOmnidirectional => omnidirectional::stacked_omnidirectional(item, out),
        Form::Limited => limited::linear(item, out),
    }
    Ok(())
}

/// The value of ASCII digits.
#[inline]
fn number(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0'))
}
