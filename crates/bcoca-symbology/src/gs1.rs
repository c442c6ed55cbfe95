//! GS1 element strings: application identifiers (AIs), each followed by its value.
//!
//! The data has no brackets. [`FNC1`] ends a value of variable length, unless that value is the
//! last. One is tolerated after any value, and none leads. This is the BCOCA Reference's rule;
//! GS1 today wants an FNC1 after every AI without a [predefined length](has_predefined_length).
//!
//! Each value's length, characters and check digits are checked against GS1's Barcode Syntax
//! Dictionary, and the AIs that GS1 has withdrawn are taken too. What a value means is not checked:
//! dates, country and currency codes, and which AIs go together, are the application's affair.
//!
//! ```
//! use bcoca_symbology::gs1;
//!
//! let mut elements = gs1::elements(b"019061414100768715001230");
//! assert_eq!(elements.next().unwrap()?.value(), b"90614141007687");
//! assert_eq!(elements.next().unwrap()?.ai(), b"15");
//! assert!(elements.next().is_none());
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod component;
mod definition;
mod table;
mod withdrawn;

use self::component::Fault;
use self::definition::Definition;
use crate::Error;
use crate::code128::FNC1;

/// An application identifier and its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Element<'a> {
    text: &'a [u8],
    ai_len: usize,
}

impl<'a> Element<'a> {
    /// The application identifier: two to four ASCII digits.
    #[inline]
    pub const fn ai(&self) -> &'a [u8] {
        self.text.split_at(self.ai_len).0
    }

    /// The value, with its check digit and without FNC1.
    #[inline]
    pub const fn value(&self) -> &'a [u8] {
        self.text.split_at(self.ai_len).1
    }

    /// The application identifier and the value together.
    #[inline]
    pub(crate) const fn text(&self) -> &'a [u8] {
        self.text
    }
}

/// The elements of `data` in order. The first fault is an [`Error::Gs1`], and the last item.
///
/// There must be at least one element, so empty data is a fault.
#[inline]
pub fn elements(data: &[u8]) -> impl Iterator<Item = Result<Element<'_>, Error>> + Clone {
    elements_from(data, 0)
}

/// [`elements`] from byte `start` on. Positions in errors still count from the start of `data`.
#[inline]
pub(crate) fn elements_from(
    data: &[u8],
    start: usize,
) -> impl Iterator<Item = Result<Element<'_>, Error>> + Clone {
    let mut next = Some(start);
    core::iter::from_fn(move || {
        Some(element_at(data, next.take()?).map(|(element, end)| {
            next = (end < data.len()).then_some(end);
            element
        }))
    })
}

/// Whether readers know the length of this AI's value, so that no FNC1 need follow it.
///
/// The first two digits decide. The GS1 General Specifications fix this list for good.
#[inline]
pub const fn has_predefined_length(ai: &[u8]) -> bool {
    matches!(
        ai,
        [b'0', b'0'..=b'4', ..]
            | [b'1', b'1'..=b'9', ..]
            | [b'2', b'0', ..]
            | [b'3', b'1'..=b'6', ..]
            | [b'4', b'1', ..]
    )
}

/// The element that begins at `start`, and where the next one would.
#[inline]
fn element_at(data: &[u8], start: usize) -> Result<(Element<'_>, usize), Error> {
    let Some((number, definition)) = Definition::leading(&data[start..]) else {
        return Err(Error::Gs1 { position: start, ai: 0, allowed: "a GS1 application identifier" });
    };
    let (ai, rest) = data[start..].split_at(definition.digits());
    let error = |Fault { offset, allowed }| Error::Gs1 {
        position: start + ai.len() + offset,
        ai: number,
        allowed,
    };
    let (value, after) = rest.split_at(definition.measure(rest).map_err(error)?);
    let after = match after {
        [FNC1, after @ ..] => after,
        _ if after.is_empty() || definition.is_fixed() => after,
        _ => {
            let allowed = "FNC1 or the end of the data, since the value has its greatest length";
            return Err(error(Fault { offset: value.len(), allowed }));
        }
    };
    let text = &data[start..][..ai.len() + value.len()];
    Ok((Element { text, ai_len: ai.len() }, data.len() - after.len()))
}
