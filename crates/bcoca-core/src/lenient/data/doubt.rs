//! Signs that linear data could mean two things, so that a remedy would be a guess.

use bcoca_symbology::code128::FNC1;

use super::{RAW_BLANK, unpadded};
use crate::code_page::CP500;
use crate::symbology::Family;

/// EBCDIC's punctuation lies among ASCII's letters: `&&` has the bytes of `PP`. Only a word of
/// different letters is more likely to be ASCII.
pub(super) fn may_be_ebcdic_marks(raw: &[u8]) -> bool {
    let is_mark = |&byte: &u8| byte == RAW_BLANK || CP500.get(byte).is_ascii_punctuation();
    let is_word = raw.iter().all(u8::is_ascii_alphabetic) && raw.iter().any(|&it| it != raw[0]);
    raw.iter().all(is_mark) && !is_word
}

/// Whether bars that hold faulty GS1 data give a reader what was meant. They do not if the data has
/// the brackets or the grouping of an HRI. Nor may a separator come without the first FNC1, since a
/// reader can then take it for the mark of an industry format.
pub(super) fn scans_as_it_stands(data: &[u8], family: Family) -> bool {
    let begins_with_ai = |text: &[u8]| {
        let digits = text[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let brackets = (text[0], text.get(1 + digits));
        (2..=4).contains(&digits) && matches!(brackets, (b'(', Some(b')')) | (b'[', Some(b']')))
    };
    let has_brackets = data.iter().find(|&&byte| byte != FNC1) == Some(&b'(')
        || (0..data.len()).any(|start| begins_with_ai(&data[start..]));
    let is_grouped =
        data.contains(&b' ') && data.iter().all(|&it| matches!(it, b'0'..=b'9' | b' ' | FNC1));
    let lacks_first_fnc1 =
        !matches!(family, Family::DataBar) && data.contains(&FNC1) && data[0] != FNC1;
    !(has_brackets || is_grouped || lacks_first_fnc1)
}

/// `4006 81333931` is as long as a number with its check digit, of which one digit is blank.
/// With the gap closed it would get a new check digit, and scan as another product.
pub(super) fn may_lack_a_digit(data: &[u8], type_code: u8) -> bool {
    let (printed, usual_gaps): (usize, &[usize]) = match type_code {
        0x03 => (12, &[1, 6]),
        0x08 => (8, &[4]),
        0x09 => (13, &[1, 7]),
        _ => return false,
    };
    let data = &data[..unpadded(data)];
    let mut blanks = (1..data.len()).filter(|&place| data[place] == b' ');
    data.len() == printed && blanks.any(|place| !usual_gaps.contains(&place))
}
