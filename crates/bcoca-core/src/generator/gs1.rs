//! GS1 element strings as people write them, with each application identifier (AI) in brackets.

use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::gs1;

use super::printed::{Number, is_blank};
use super::{Error, invalid};

/// The FNC1 separator of the 2D symbologies.
pub(super) const GS: u8 = 0x1D;

/// What stands around each AI. The first pair in the text decides for all of it. GS1's characters
/// include the parentheses but not the square brackets, so only the latter can carry every value.
#[derive(Clone, Copy)]
struct Brackets {
    open: char,
    close: char,
}

impl Brackets {
    fn of(text: &str) -> Option<Self> {
        match text.chars().next()? {
            '(' => Some(Self { open: '(', close: ')' }),
            '[' => Some(Self { open: '[', close: ']' }),
            _ => None,
        }
    }

    /// Two to four digits in these brackets, and what follows them.
    fn split_ai(self, text: &str) -> Option<(&str, &str)> {
        let text = text.strip_prefix(self.open)?;
        let (ai, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        Some((ai, rest.strip_prefix(self.close).filter(|_| (2..=4).contains(&ai.len()))?))
    }

    /// The first AI, its value, and the elements after it.
    fn split_element(self, text: &str) -> Option<(&str, &str, &str)> {
        let (ai, after) = self.split_ai(text)?;
        let mut opening = after.match_indices(self.open).map(|(index, _)| index);
        let end = opening.find(|&at| self.split_ai(&after[at..]).is_some());
        let (value, rest) = after.split_at(end.unwrap_or(after.len()));
        Some((ai, value, rest))
    }
}

pub(super) fn is_bracketed(text: &str) -> bool {
    Brackets::of(text.trim_start_matches(is_blank)).is_some()
}

/// Joins `(01)...(10)...`, with FNC1 after each element that needs one and has a successor.
pub(super) fn element_string(text: &str) -> Result<Vec<u8>, Error> {
    let malformed = || {
        invalid("GS1 data starts with an application identifier in brackets, such as (01) or [01]")
    };
    let (mut string, mut rest, mut open) = (Vec::new(), text.trim_start_matches(is_blank), false);
    let brackets = Brackets::of(rest).ok_or_else(malformed)?;
    while !rest.is_empty() {
        let (ai, value, after) = brackets.split_element(rest).ok_or_else(malformed)?;
        string.extend(open.then_some(FNC1));
        let element = [ai, &unspaced(ai, value)].concat();
        check(ai, &element).map_err(|problem| {
            let Brackets { open, close } = brackets;
            invalid(format_args!("in {open}{ai}{close}{}: {problem}", value.escape_debug()))
        })?;
        string.extend(element.bytes());
        (rest, open) = (after, !gs1::has_predefined_length(ai.as_bytes()));
    }
    Ok(string)
}

/// A label may set blanks around any value and between the digits of a number; no value holds one.
/// A hyphen is data, except where the AI's length is predefined, since those values are numbers.
fn unspaced(ai: &str, value: &str) -> String {
    let is_numeric = gs1::has_predefined_length(ai.as_bytes());
    let has_only_blanks = || value.chars().all(|it| it.is_ascii_digit() || is_blank(it));
    match Number::read(value) {
        Some(number) if is_numeric || has_only_blanks() => number.digits,
        _ => value.trim_matches(is_blank).into(),
    }
}

/// Each element is checked alone, or a value that is too short would take digits from the next.
fn check(ai: &str, element: &str) -> Result<(), String> {
    use alloc::string::ToString;
    if !element.is_ascii() {
        return Err("GS1 data is ASCII".into());
    }
    match gs1::elements(element.as_bytes()).next() {
        Some(Ok(found)) if found.ai() != ai.as_bytes() => {
            Err("GS1 has no such application identifier".into())
        }
        Some(Ok(found)) if ai.len() + found.value().len() == element.len() => Ok(()),
        Some(Ok(found)) => Err(alloc::format!(
            "the value has {} characters; allowed: at most {}",
            element.len() - ai.len(),
            found.value().len()
        )),
        Some(Err(error)) => Err(error.to_string()),
        None => Err("there is no value".into()),
    }
}
