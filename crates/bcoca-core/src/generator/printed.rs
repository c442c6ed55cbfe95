//! Numbers as they are printed: in groups, and with their check digits.
//!
//! Each reader here turns such a form into the data that the BSA takes. Text that is that data
//! already stays as it is, and text in no known form is left for the processor to refuse.

mod forms;
mod postal;
mod retail;
mod usps;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::gs1;
pub(super) use forms::{explain, is_of_length};

use super::{Error, invalid};
use crate::Symbology;

/// The data that a printed form stands for, or `None` if the text is in no such form.
type Reading = Result<Option<String>, Error>;

pub(crate) fn read<'a>(
    symbology: &Symbology,
    modifier: u8,
    text: &'a str,
) -> Result<Cow<'a, str>, Error> {
    use crate::symbology::Family::*;
    let digits = || Number::read(text).map(|number| number.digits);
    let data = match (symbology.family, modifier) {
        (Code39, 1) => between_asterisks(text),
        (Msi | Industrial2Of5 | Matrix2Of5 | Interleaved2Of5 | RedTag, _) => digits(),
        (Postnet, 3) | (DataBar, ..=4) => digits(),
        (UpcEan, _) => retail::read(symbology, text)?,
        // A hyphen is one of Codabar's characters, and pads a container's serial number.
        (Codabar, _) => Some(text.replace(is_blank, "").to_ascii_uppercase()),
        (UspsContainer, _) => Some(text.replace(is_blank, "")),
        (Gs1Code128 | DataBar, _) => fixed_elements(text),
        (UspsPackage, _) => usps::package(text)?,
        (Postnet | Planet, _) => usps::two_state(modifier, text)?,
        (IntelligentMail, _) => usps::intelligent_mail(text)?,
        (Rm4scc, _) => Some(text.replace(is_separator, "").to_ascii_uppercase()),
        (Kix, _) => postal::kix(text)?,
        (JapanPost, 0) => Some(postal::japan_post(text)),
        (AustraliaPost, _) => postal::australia_post(modifier, text),
        (Mailmark, _) => postal::mailmark(text),
        _ => None,
    };
    Ok(data.map_or(Cow::Borrowed(text), Cow::Owned))
}

/// A space, or one of the fixed spaces that text copied from a document may have.
pub(super) fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}')
}

fn is_hyphen(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2013}')
}

fn is_separator(character: char) -> bool {
    is_blank(character) || is_hyphen(character)
}

/// Digits, with hyphens or blanks between them.
pub(super) struct Number {
    pub(super) digits: String,
    /// For each gap, how many digits come before it.
    gaps: Vec<usize>,
}

impl Number {
    /// `None` also for a hyphen at either end, which may be a sign.
    pub(super) fn read(text: &str) -> Option<Self> {
        let text = text.trim_matches(is_blank);
        if text.is_empty() || text.starts_with(is_hyphen) || text.ends_with(is_hyphen) {
            return None;
        }
        let (mut digits, mut gaps) = (String::with_capacity(text.len()), Vec::new());
        for character in text.chars() {
            match character {
                '0'..='9' => digits.push(character),
                _ if is_separator(character) => gaps.push(digits.len()),
                _ => return None,
            }
        }
        Some(Self { digits, gaps })
    }

    /// Whether it is written in one piece, or has a gap at one of these places. A gap elsewhere
    /// alone means that one part has lost a digit to another, though the total may be right.
    fn divides_at(&self, places: &[usize]) -> bool {
        self.gaps.is_empty() || self.gaps.iter().any(|gap| places.contains(gap))
    }

    /// Whether it is written in one piece, or its last group starts at this place.
    fn ends_with_group_at(&self, place: usize) -> bool {
        self.gaps.last().is_none_or(|&gap| gap == place)
    }
}

/// The digit that brings the weighted sum to a multiple of ten. The weights repeat from the right.
fn check_digit(digits: &str, weights: &[usize]) -> char {
    let terms = digits.bytes().rev().zip(weights.iter().cycle());
    let sum: usize = terms.map(|(digit, weight)| usize::from(digit - b'0') * weight).sum();
    char::from(b"0987654321"[sum % 10])
}

/// The weights of UPC, EAN and every other GS1 number (Table 19).
const GS1_WEIGHTS: &[usize] = &[3, 1];

/// The digits before the last, if that is their check digit.
fn without_check_digit<'a>(digits: &'a str, weights: &[usize]) -> Result<&'a str, Error> {
    let (data, found) = digits.split_at(digits.len().saturating_sub(1));
    verify(digits, found, check_digit(data, weights)).map(|()| data)
}

fn verify(number: &str, found: &str, expected: char) -> Result<(), Error> {
    if found.starts_with(expected) {
        return Ok(());
    }
    Err(invalid(format_args!(
        "the check digit of {number} is {found}, but its other digits give {expected}"
    )))
}

/// Code 39 is often printed with its start and stop characters.
fn between_asterisks(text: &str) -> Option<String> {
    let inner = text.strip_prefix('*')?.strip_suffix('*')?;
    (!inner.is_empty()).then(|| inner.into())
}

/// GS1 data without brackets, such as `00 0 0614141 123456789 0`. Only after a value of predefined
/// length is it certain that a gap does not stand for FNC1.
fn fixed_elements(text: &str) -> Option<String> {
    let digits = Number::read(text)?.digits;
    let is_fixed = gs1::elements(digits.as_bytes())
        .all(|element| element.is_ok_and(|it| gs1::has_predefined_length(it.ai())));
    // A lone SSCC or GTIN passes even with a wrong check digit, so that the refusal names that.
    let is_key =
        matches!((digits.get(..2), digits.len()), (Some("00"), 20) | (Some("01" | "02"), 16));
    (is_fixed || is_key).then_some(digits)
}
