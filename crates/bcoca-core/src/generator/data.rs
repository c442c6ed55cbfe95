//! From Unicode text to the bytes that each symbology's BSA takes.

use alloc::format;
use alloc::vec::Vec;

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::gs1;
use encoding_rs::{GB18030, SHIFT_JIS};

use super::{Error, invalid};
use crate::Symbology;
use crate::code_page::CodePage;

/// The FNC1 separator of the 2D symbologies.
const GS: u8 = 0x1D;
const GTIN_LENGTH: usize = 14;

/// What a symbol is to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Data<'a> {
    /// Text. A linear or postal type gets it in its EBCDIC code page. A 2D type gets it in its
    /// default character set if all of it is in that set, and otherwise with an ECI before the first
    /// character beyond ASCII.
    ///
    /// For GS1-128, the USPS types and DataBar Expanded, GS (U+001D) stands for the FNC1 separator,
    /// and the leading FNC1 is supplied. In any Code 128, U+0081 to U+0084 are FNC1 to FNC4.
    /// Code 93 takes all of ASCII, and gets its shift characters. The GTIN of the other DataBar
    /// forms must have its right check digit.
    Text(&'a str),
    /// GS1 element strings, written `(01)...(10)...`. FNC1s and flags are supplied.
    Gs1(&'a str),
    /// The BSA's data as it is to stand, with no translation and no escapes.
    Bytes(&'a [u8]),
}

/// The data of a BSA, and what its flags must say of it.
#[derive(Debug, Default)]
pub(super) struct Encoded {
    pub(super) bytes: Vec<u8>,
    pub(super) has_escapes: bool,
    pub(super) is_gs1: bool,
}

/// How a symbology carries GS1 data and text beyond ASCII.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    /// Starts with FNC1.
    Gs1Code128,
    /// A GTIN without its application identifier.
    DataBarGtin,
    DataBarExpanded,
    Code93,
    Latin1,
    HanXin,
    Qr,
    Pdf417,
    /// A private 2D type takes UTF-8.
    Other,
}

impl Family {
    fn of(symbology: &Symbology, modifier: u8) -> Self {
        match (symbology.code, modifier) {
            (0x11, 3..) => Self::Gs1Code128,
            (0x24, ..=4) => Self::DataBarGtin,
            (0x24, _) => Self::DataBarExpanded,
            (0x1C | 0x1D | 0x26, _) => Self::Latin1,
            (0x21, _) => Self::Code93,
            (0x1E, _) => Self::Pdf417,
            (0x20, _) => Self::Qr,
            (0x27, _) => Self::HanXin,
            _ => Self::Other,
        }
    }
}

impl Data<'_> {
    pub(super) fn encode(self, symbology: &Symbology, modifier: u8) -> Result<Encoded, Error> {
        let family = Family::of(symbology, modifier);
        let plain = |bytes| Encoded { bytes, ..Encoded::default() };
        match (self, symbology.code_page) {
            (Self::Bytes(bytes), _) => Ok(plain(bytes.to_vec())),
            // A receiver would print a wrong check digit under bars that hold the right one.
            (Self::Text(gtin), _) if family == Family::DataBarGtin && gtin.len() == GTIN_LENGTH => {
                Data::Gs1(&format!("(01){gtin}")).encode(symbology, modifier)
            }
            (Self::Text(text), Some(code_page)) if family == Family::Code93 && text.is_ascii() => {
                to_ebcdic(text.bytes().flat_map(shifted).map(char::from), code_page, family)
                    .map(plain)
            }
            (Self::Text(text), Some(code_page)) => {
                to_ebcdic(text.chars(), code_page, family).map(plain)
            }
            (Self::Text(text), None) => Ok(to_message(text, family)),
            (Self::Gs1(text), code_page) => {
                let string = element_string(text)?;
                match (family, code_page, string.strip_prefix(b"01")) {
                    (Family::DataBarGtin, Some(code_page), Some(gtin)) => {
                        to_ebcdic(gtin.iter().map(|&byte| byte.into()), code_page, family)
                            .map(plain)
                    }
                    (Family::Gs1Code128 | Family::DataBarExpanded, Some(code_page), _) => {
                        to_ebcdic(string.iter().map(|&byte| byte.into()), code_page, family)
                            .map(plain)
                    }
                    (Family::Latin1 | Family::Qr | Family::HanXin, ..) => {
                        let bytes = string.iter().map(|&byte| if byte == FNC1 { GS } else { byte });
                        Ok(Encoded { is_gs1: true, ..plain(bytes.collect()) })
                    }
                    _ => Err(invalid(format_args!("{} cannot hold this GS1 data", symbology.name))),
                }
            }
        }
    }
}

fn to_ebcdic(
    text: impl Iterator<Item = char>,
    code_page: &CodePage,
    family: Family,
) -> Result<Vec<u8>, Error> {
    let has_separators = matches!(family, Family::Gs1Code128 | Family::DataBarExpanded);
    let translate = |(position, character): (usize, char)| {
        let byte = u8::try_from(character)
            .ok()
            .map(|byte| if has_separators && byte == GS { FNC1 } else { byte });
        byte.and_then(|byte| code_page.find(byte)).ok_or(Error::Character { character, position })
    };
    let mut bytes = text.enumerate().map(translate).collect::<Result<Vec<_>, _>>()?;
    if family == Family::Gs1Code128 && bytes.first().copied() != code_page.find(FNC1) {
        bytes.splice(0..0, code_page.find(FNC1));
    }
    Ok(bytes)
}

/// Code 93's full ASCII table. The shift characters ($), (%), (/) and (+) are `a` to `d`.
fn shifted(ascii: u8) -> impl Iterator<Item = u8> {
    let from = |first: u8, letter: u8| letter + (ascii - first);
    let (shift, character) = match ascii {
        b' ' | b'$' | b'%' | b'+' | b'-'..=b'9' | b'A'..=b'Z' => (None, ascii),
        0x01..=0x1A => (Some(b'a'), from(0x01, b'A')),
        0x1B..=0x1F => (Some(b'b'), from(0x1B, b'A')),
        b';'..=b'?' => (Some(b'b'), from(b';', b'F')),
        b'['..=b'_' => (Some(b'b'), from(b'[', b'K')),
        b'{'.. => (Some(b'b'), from(b'{', b'P')),
        0x00 => (Some(b'b'), b'U'),
        b'@' => (Some(b'b'), b'V'),
        b'`' => (Some(b'b'), b'W'),
        b'!'..=b':' => (Some(b'c'), from(b'!', b'A')),
        b'a'..=b'z' => (Some(b'd'), from(b'a', b'A')),
    };
    shift.into_iter().chain([character])
}

/// The ECI comes as late as it can, so that a MaxiCode carrier message stays in the default set.
fn to_message(text: &str, family: Family) -> Encoded {
    let has_latin_1 = matches!(family, Family::Latin1 | Family::HanXin);
    let limit = if has_latin_1 { '\u{FF}' } else { '\u{7F}' };
    if family == Family::Other {
        return Encoded { bytes: text.into(), ..Encoded::default() };
    }
    if text.chars().all(|character| character <= limit) {
        return Encoded {
            bytes: text.chars().map(|character| character as u8).collect(),
            ..Encoded::default()
        };
    }
    let (ascii, rest) =
        text.split_at(text.find(|character: char| !character.is_ascii()).unwrap_or(0));
    let (chinese, japanese) = (GB18030.encode(rest), SHIFT_JIS.encode(rest));
    let (escape, rest) = match family {
        Family::Pdf417 => (r"\927\026", rest.as_bytes()),
        Family::HanXin if !chinese.2 => (r"\000032", &*chinese.0),
        Family::Qr if rest.chars().all(is_plain_shift_jis) => (r"\000020", &*japanese.0),
        _ => (r"\000026", rest.as_bytes()),
    };
    let doubled = |&byte: &u8| core::iter::repeat_n(byte, if byte == b'\\' { 2 } else { 1 });
    let bytes = ascii
        .as_bytes()
        .iter()
        .flat_map(doubled)
        .chain(escape.bytes())
        .chain(rest.iter().flat_map(doubled));
    Encoded { bytes: bytes.collect(), has_escapes: true, is_gs1: false }
}

/// Whether all editions of Shift JIS agree on a character: no vendor's extension, and none of the
/// signs that they map differently.
fn is_plain_shift_jis(character: char) -> bool {
    match character {
        '\\' | '~' => false,
        '\0'..='\u{7F}' => true,
        '\u{3000}'..='\u{3002}' | '\u{3041}'..='\u{30FE}' | '\u{4E00}'..='\u{9FFF}' => {
            let mut buffer = [0; 4];
            let (bytes, _, unmappable) = SHIFT_JIS.encode(character.encode_utf8(&mut buffer));
            !unmappable && bytes[0] <= 0xEA
        }
        _ => false,
    }
}

/// Joins `(01)...(10)...`, with FNC1 after each element that needs one and has a successor.
fn element_string(text: &str) -> Result<Vec<u8>, Error> {
    let (mut string, mut rest, mut open) = (Vec::new(), text, false);
    loop {
        let Some((ai, after)) = split_ai(rest).filter(|_| text.is_ascii()) else {
            return Err(invalid(
                "GS1 data is ASCII and starts with an application identifier, such as (01)",
            ));
        };
        let mut parentheses = after.match_indices('(').map(|(index, _)| index);
        let value;
        (value, rest) = after.split_at(
            parentheses.find(|&at| split_ai(&after[at..]).is_some()).unwrap_or(after.len()),
        );
        string.extend(open.then_some(FNC1));
        let start = string.len();
        string.extend(ai.bytes().chain(value.bytes()));
        // Each is checked alone, or a value that is too short would take digits from the next.
        match gs1::elements(&string[start..]).next() {
            Some(Ok(element))
                if (element.ai(), element.value()) == (ai.as_bytes(), value.as_bytes()) => {}
            Some(Err(error)) => {
                return Err(invalid(format_args!("in ({ai}){}: {error}", value.escape_debug())));
            }
            _ => {
                return Err(invalid(format_args!(
                    "({ai}){} is not one GS1 element string",
                    value.escape_debug()
                )));
            }
        }
        if rest.is_empty() {
            return Ok(string);
        }
        open = !gs1::has_predefined_length(ai.as_bytes());
    }
}

/// Two to four digits in parentheses, and what follows them.
fn split_ai(text: &str) -> Option<(&str, &str)> {
    let (ai, rest) = text.strip_prefix('(')?.split_once(')')?;
    ((2..=4).contains(&ai.len()) && ai.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some((ai, rest))
}
