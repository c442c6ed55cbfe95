//! Turns text in a declared code page into Unicode.

mod tables;

use std::fmt::Write;
use std::sync::OnceLock;

use encoding_rs::Encoding;

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

/// Both bytes of a double-byte EBCDIC character lie in this range, but for the space X'4040'.
const FIRST_DOUBLE: u8 = 0x41;

/// A code page, or a coded character set, by its number in IBM's registry (CPGID or CCSID).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CodePage(pub(crate) u16);

impl CodePage {
    /// International EBCDIC, the default of MO:DCA.
    pub(crate) const DEFAULT: Self = Self(500);
    pub(crate) const UTF_8: Self = Self(1208);
    pub(crate) const UTF_16: Self = Self(1200);
    pub(crate) const WINDOWS_LATIN_1: Self = Self(1252);

    pub(crate) fn is_known(self) -> bool {
        self.encoding().is_some() || self.table().is_some()
    }

    /// A byte that stands for no known character is spelled out, as in `%4A`, so that different
    /// texts stay different. The text is then the error.
    pub(crate) fn decode(self, bytes: &[u8]) -> Result<String, String> {
        let decoded = match (self.encoding(), self.table()) {
            (Some(it), _) => it.decode_without_bom_handling_and_without_replacement(bytes),
            (None, Some(table)) => return table.decode(bytes),
            (None, None) => None,
        };
        decoded.map(String::from).ok_or_else(|| {
            let mut text = String::new();
            spell_out(bytes, &mut text);
            text
        })
    }

    fn encoding(self) -> Option<&'static Encoding> {
        use encoding_rs::*;
        /// A Windows code page with the euro sign has a second CCSID, this much higher.
        const WITH_EURO: u16 = 4096;
        Some(match self.0 {
            1208 | 1209 => UTF_8,
            1200 | 1201 | 13488 | 17584 | 61952 => UTF_16BE,
            1202 | 1203 => UTF_16LE,
            1250 => WINDOWS_1250,
            1251 => WINDOWS_1251,
            1252 => WINDOWS_1252,
            1253 => WINDOWS_1253,
            1254 => WINDOWS_1254,
            1255 => WINDOWS_1255,
            1256 => WINDOWS_1256,
            1257 => WINDOWS_1257,
            1258 => WINDOWS_1258,
            5346..=5354 => return Self(self.0 - WITH_EURO).encoding(),
            878 => KOI8_R,
            913 => ISO_8859_3,
            914 => ISO_8859_4,
            923 => ISO_8859_15,
            932 | 942 | 943 => SHIFT_JIS,
            954 | 33722 => EUC_JP,
            949 | 970 | 1363 => EUC_KR,
            950 | 1370 => BIG5,
            1381 | 1383 | 1386 | 1392 | 5488 => GB18030,
            _ => return None,
        })
    }

    fn table(self) -> Option<&'static Table> {
        let number = match self.0 {
            5026 => 930,
            1027 | 5035 => 939,
            5123 => 1399,
            other => other,
        };
        tables::TABLES.iter().find(|table| table.number == number)
    }
}

/// A code page of single bytes. A mixed EBCDIC one also has double bytes, between a shift out and
/// a shift in. U+FFFD stands where there is no character.
struct Table {
    number: u16,
    single_bytes: &'static str,
    /// A line for each first byte, with a character for each second.
    double_bytes: Option<&'static str>,
    /// The single bytes and then each line, to be indexed.
    rows: OnceLock<Vec<Vec<char>>>,
}

impl Table {
    const fn new(
        number: u16,
        double_bytes: Option<&'static str>,
        single_bytes: &'static str,
    ) -> Self {
        Self { number, single_bytes, double_bytes, rows: OnceLock::new() }
    }

    fn decode(&self, mut bytes: &[u8]) -> Result<String, String> {
        let (mut text, mut width, mut is_exact) = (String::new(), 1, true);
        while let Some(&first) = bytes.first() {
            if matches!(first, SHIFT_OUT | SHIFT_IN) && self.double_bytes.is_some() {
                (width, bytes) = (if first == SHIFT_OUT { 2 } else { 1 }, &bytes[1..]);
                continue;
            }
            let code;
            (code, bytes) = bytes.split_at(bytes.len().min(width));
            match self.character(code).filter(|_| code.len() == width) {
                Some(character) => text.push(character),
                None => {
                    spell_out(code, &mut text);
                    is_exact = false;
                }
            }
        }
        if is_exact { Ok(text) } else { Err(text) }
    }

    fn character(&self, code: &[u8]) -> Option<char> {
        let rows = self.rows.get_or_init(|| {
            let lines = self.double_bytes.unwrap_or_default().lines();
            [self.single_bytes].into_iter().chain(lines).map(|it| it.chars().collect()).collect()
        });
        let (row, column) = match *code {
            [byte] => (0, byte),
            [0x40, 0x40] => return Some('\u{3000}'),
            [first, second] => {
                (first.checked_sub(FIRST_DOUBLE)? + 1, second.checked_sub(FIRST_DOUBLE)?)
            }
            _ => return None,
        };
        let character = *rows.get(usize::from(row))?.get(usize::from(column))?;
        (character != char::REPLACEMENT_CHARACTER).then_some(character)
    }
}

fn spell_out(bytes: &[u8], text: &mut String) {
    // Writing to a string cannot fail.
    bytes.iter().for_each(|byte| _ = write!(text, "%{byte:02X}"));
}
