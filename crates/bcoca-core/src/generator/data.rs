//! From Unicode text to the bytes that each symbology's BSA takes.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::code128::{FNC1, FNC3, FNC4};

use super::gs1::{self, GS};
use super::{BarCode, Error, invalid, printed};
use crate::Symbology;
use crate::code_page::CodePage;
use crate::symbology::Family;

const GTIN_LENGTH: usize = 14;

/// What a symbol is to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Data<'a> {
    /// Text. A linear or postal type gets it in its EBCDIC code page. A 2D type gets it in its
    /// default character set if all of it is in that set, and otherwise with an ECI before the first
    /// character beyond ASCII.
    ///
    /// A number may be written as it is printed: with its hyphens or blanks, and with its check
    /// digit, which is then verified.
    ///
    /// For GS1-128, the USPS types and DataBar Expanded, GS (U+001D) stands for the FNC1 separator,
    /// and the leading FNC1 is supplied; they and the other DataBar forms also take what
    /// [`Gs1`](Self::Gs1) takes. In any Code 128, U+0081 to U+0084 are FNC1 to FNC4, and plain
    /// Code 128 gets the rest of ISO 8859-1 through FNC4. Code 93 takes all of ASCII, and gets its
    /// shift characters.
    Text(&'a str),
    /// GS1 element strings, written `(01)...(10)...`, or `[01]...[10]...` if a value has
    /// parentheses of its own. FNC1s and flags are supplied.
    Gs1(&'a str),
    /// The BSA's data as it is to stand, with no translation and no escapes.
    Bytes(&'a [u8]),
}

/// A special function that stands at the start of the data, where a type has no parameter for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Lead {
    /// Code 128's FNC3, or PDF417's codeword 921.
    ReaderProgramming,
    /// Data Matrix's application indicator: 0 to 99, or an ASCII letter plus 100.
    Industry(u8),
}

/// The data of a BSA, and what its flags must say of it.
#[derive(Debug, Default)]
pub(super) struct Encoded {
    pub(super) bytes: Vec<u8>,
    pub(super) has_escapes: bool,
    pub(super) is_gs1: bool,
    /// An HRI would show other letters than the text has: `F` for `Æ`.
    pub(super) misleads_hri: bool,
}

impl From<Vec<u8>> for Encoded {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, ..Self::default() }
    }
}

/// How a symbology carries GS1 data and text beyond ASCII.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    Code128,
    /// Starts with FNC1.
    Gs1Code128,
    /// A GTIN without its application identifier.
    DataBarGtin,
    DataBarExpanded,
    Code93,
    /// Aztec Code and Data Matrix.
    Latin1,
    MaxiCode,
    HanXin,
    Qr,
    Pdf417,
    Ultracode,
    /// The other linear and postal types, and any other private 2D type, which takes UTF-8.
    Other,
}

impl Coding {
    pub(super) fn of(symbology: &Symbology) -> Self {
        match symbology.family {
            Family::Code128 => Self::Code128,
            Family::Gs1Code128 | Family::UspsContainer | Family::UspsPackage => Self::Gs1Code128,
            Family::DataBar if symbology.name.contains("expanded") => Self::DataBarExpanded,
            Family::DataBar => Self::DataBarGtin,
            Family::Code93 => Self::Code93,
            Family::Aztec | Family::DataMatrix => Self::Latin1,
            Family::MaxiCode => Self::MaxiCode,
            Family::HanXin => Self::HanXin,
            Family::Qr | Family::QrWithImage => Self::Qr,
            Family::Pdf417 => Self::Pdf417,
            Family::Private if symbology.name == "ultracode" => Self::Ultracode,
            _ => Self::Other,
        }
    }

    fn is_always_gs1(self) -> bool {
        matches!(self, Self::Gs1Code128 | Self::DataBarGtin | Self::DataBarExpanded)
    }
}

impl BarCode<'_> {
    pub(super) fn encode(&self, data: Data<'_>) -> Result<Encoded, Error> {
        let coding = Coding::of(&self.symbology);
        self.check_eci()?;
        match (data, self.symbology.code_page) {
            (Data::Gs1(text), _) => self.encode_gs1(text, coding),
            (Data::Bytes(bytes), Some(_)) => Ok(bytes.to_vec().into()),
            (Data::Bytes(bytes), None) => self.message_of_bytes(bytes, coding),
            (Data::Text(text), Some(code_page)) => {
                let text = printed::read(&self.symbology, self.modifier(), text)?;
                self.encode_linear(&text, code_page, coding)
            }
            (Data::Text(text), None) => self.message_of_text(text, coding),
        }
    }

    fn encode_linear(
        &self,
        text: &str,
        code_page: &CodePage,
        coding: Coding,
    ) -> Result<Encoded, Error> {
        let translate = |text| to_ebcdic(str::chars(text), code_page, coding);
        match coding {
            _ if coding.is_always_gs1() && gs1::is_bracketed(text) => self.encode_gs1(text, coding),
            // A receiver would print a wrong check digit under bars that hold the right one.
            Coding::DataBarGtin if text.len() == GTIN_LENGTH => {
                self.encode_gs1(&format!("(01){text}"), coding)
            }
            Coding::Code93 if text.is_ascii() => {
                let shifted = text.bytes().flat_map(shifted).map(char::from);
                to_ebcdic(shifted, code_page, coding).map(Encoded::from)
            }
            Coding::Code128 => {
                let extended = extend_with_fnc4(text)?;
                let mut bytes = translate(extended.as_deref().unwrap_or(text))?;
                bytes.splice(0..0, self.lead.and_then(|_| code_page.find(FNC3)));
                Ok(Encoded { misleads_hri: extended.is_some(), ..bytes.into() })
            }
            _ => translate(text).map(Encoded::from),
        }
    }

    fn encode_gs1(&self, text: &str, coding: Coding) -> Result<Encoded, Error> {
        let string = gs1::element_string(text)?;
        if self.eci.is_some() || self.lead.is_some() {
            return Err(invalid("GS1 data takes no ECI, industry FNC1 or reader programming"));
        }
        let translate = |bytes: &[u8], code_page| {
            to_ebcdic(bytes.iter().map(|&byte| byte.into()), code_page, coding).map(Encoded::from)
        };
        match (coding, self.symbology.code_page, string.strip_prefix(b"01")) {
            (Coding::DataBarGtin, Some(code_page), Some(gtin)) => translate(gtin, code_page),
            (Coding::Gs1Code128 | Coding::DataBarExpanded, Some(code_page), _) => {
                translate(&string, code_page)
            }
            (Coding::Latin1 | Coding::Qr | Coding::HanXin, ..) => {
                let bytes = string.iter().map(|&byte| if byte == FNC1 { GS } else { byte });
                Ok(Encoded { is_gs1: true, ..bytes.collect::<Vec<_>>().into() })
            }
            _ => Err(invalid(format_args!("{} cannot hold this GS1 data", self.symbology.name))),
        }
    }
}

fn to_ebcdic(
    text: impl Iterator<Item = char>,
    code_page: &CodePage,
    coding: Coding,
) -> Result<Vec<u8>, Error> {
    let has_separators = matches!(coding, Coding::Gs1Code128 | Coding::DataBarExpanded);
    let translate = |(position, character): (usize, char)| {
        let byte = u8::try_from(character)
            .ok()
            .map(|byte| if has_separators && byte == GS { FNC1 } else { byte });
        byte.and_then(|byte| code_page.find(byte)).ok_or(Error::Character { character, position })
    };
    let mut bytes = text.enumerate().map(translate).collect::<Result<Vec<_>, _>>()?;
    if coding == Coding::Gs1Code128 && bytes.first().copied() != code_page.find(FNC1) {
        bytes.splice(0..0, code_page.find(FNC1));
    }
    Ok(bytes)
}

/// The text with each character of ISO 8859-1's upper half as FNC4 and an ASCII character, if it
/// has any. Two FNC4s in a row would serve a long run, but more readers know the single one.
fn extend_with_fnc4(text: &str) -> Result<Option<String>, Error> {
    let is_plain = |byte: u8| byte.is_ascii() || (FNC1..=FNC4).contains(&byte);
    if text.chars().all(|character| u8::try_from(character).is_ok_and(is_plain)) {
        return Ok(None);
    }
    let mut extended = String::new();
    for (position, character) in text.chars().enumerate() {
        match u8::try_from(character) {
            Err(_) => return Err(Error::Character { character, position }),
            Ok(FNC4) => {
                return Err(invalid("the text has both FNC4 (U+0084) and characters that need it"));
            }
            Ok(byte) if is_plain(byte) => extended.push(character),
            Ok(byte) => extended.extend(with_fnc4(byte)),
        }
    }
    Ok(Some(extended))
}

/// A reader adds 128 to the character after FNC4.
pub(super) fn with_fnc4(byte: u8) -> [char; 2] {
    [FNC4, byte & 0x7F].map(char::from)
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
