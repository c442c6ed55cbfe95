//! Data Matrix ECC 200 (ISO/IEC 16022) and its extended rectangular sizes, DMRE (ISO/IEC 21471).
//!
//! ```
//! use bcoca_symbology::{Message, Modules, data_matrix};
//!
//! let mut symbol = Modules::new();
//! let options = data_matrix::Options::default();
//! data_matrix::Encoder::new().encode(Message::new(b"123456"), &options, &mut symbol)?;
//! assert_eq!((symbol.height(), symbol.width()), (10, 10));
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

// Clause numbers in this module are those of ISO/IEC 21471, which repeats ISO/IEC 16022.

mod characters;
mod codewords;
mod header;
mod placement;
mod plan;
mod search;
mod size;
mod symbol;

use alloc::vec::Vec;

use self::plan::Plan;
use self::size::{SIZES, Sizing};
use self::symbol::Symbol;
use crate::{Error, Message, Modules, StructuredAppend};

/// How data characters become codewords.
///
/// A scheme other than `Auto` carries all the data, except what the standard's end-of-data rules
/// leave to ASCII: the characters after the last one that completes a group of codewords.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Whichever mixture gives the smallest symbol.
    #[default]
    Auto,
    /// A codeword for each ASCII character or pair of digits, and two for any other byte.
    Ascii,
    /// Three capitals, digits or spaces in two codewords; any other byte through shifts.
    C40,
    /// As C40, with small letters in place of the capitals.
    Text,
    /// Three characters in two codewords; only capitals, digits, space, CR, `*` and `>`.
    X12,
    /// Four characters in three codewords; only ASCII 32 to 94.
    Edifact,
    /// A codeword for each byte.
    Base256,
}

/// What a symbol tells the reader about its data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// FNC1 in the first position. Byte 1D in the data is the FNC1 separator.
    Gs1,
    /// FNC1 in the second position, after the letter or two digits with which the data must begin.
    /// Byte 1D in the data is the FNC1 separator.
    Industry,
    /// The data programs the reader.
    ReaderProgramming,
    /// The reader adds the header and trailer of ISO/IEC 15434 format 05.
    Macro05,
    /// The reader adds the header and trailer of ISO/IEC 15434 format 06.
    Macro06,
}

/// The size, scheme and special functions of a symbol.
///
/// With no dimension the symbol is the smallest square that holds the data. With one, it is the
/// smallest that has that dimension.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// The height in modules, finder pattern included: see [`sizes`].
    pub rows: Option<u16>,
    /// The width in modules, finder pattern included.
    pub columns: Option<u16>,
    /// Whether the 18 DMRE sizes may be used.
    pub dmre: bool,
    /// Whether too much data for the given dimensions is an error. Otherwise the symbol grows, to
    /// the size whose aspect ratio is closest.
    pub fixed_size: bool,
    /// The encodation scheme.
    pub scheme: Scheme,
    /// The symbol's place among up to 16, and their file identification: two values from 1 to 254.
    /// Of the functions, only the two FNC1 modes go with it.
    pub structured_append: Option<(StructuredAppend, [u8; 2])>,
    /// The special function.
    pub function: Option<Function>,
}

/// The rows and columns of the 30 sizes, or 48 with DMRE, by rising capacity.
pub fn sizes(dmre: bool) -> impl Iterator<Item = (u16, u16)> {
    size::available(dmre).map(|size| (size.rows, size.columns))
}

/// Encodes Data Matrix symbols. Keep one for many symbols: it prepares each size once.
#[derive(Debug, Clone, Default)]
pub struct Encoder {
    plan: Plan,
    codewords: Vec<u8>,
    /// In the order of `SIZES`.
    symbols: Vec<Option<Symbol>>,
}

impl Encoder {
    /// An encoder that has not yet allocated.
    pub fn new() -> Self {
        Self::default()
    }

    /// Encodes `message` into `out`, without a quiet zone.
    ///
    /// # Errors
    /// - [`Error::Options`] if no size has the dimensions, or the structured append is invalid.
    /// - [`Error::ExceedsSize`] or [`Error::TooMuchData`] if the data does not fit.
    /// - [`Error::Character`] if the data lacks the indicator of [`Function::Industry`].
    /// - [`Error::Scheme`] if X12 or EDIFACT is chosen and lacks a character.
    pub fn encode(
        &mut self,
        message: Message<'_>,
        options: &Options,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let sizing = Sizing::new(options)?;
        self.codewords.clear();
        let body = header::write(message, options, &mut self.codewords)?;
        let size = self.plan.make(&body, options.scheme, sizing, self.codewords.len())?;
        codewords::write(&body, self.plan.steps(), size.capacity(), &mut self.codewords);

        self.symbols.resize_with(SIZES.len(), || None);
        let symbol = self.symbols[size.index()].get_or_insert_with(|| Symbol::new(size));
        symbol.draw(&mut self.codewords, out);
        Ok(())
    }
}
