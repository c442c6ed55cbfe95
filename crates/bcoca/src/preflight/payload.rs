//! The payloads that are known by their headers, and what their rules share.

mod epc_qr;
mod mailmark;
mod swiss_qr;

use std::fmt::Display;

use bcoca_symbology::qr::Level;

use super::Severity;
use super::finding::{Check, Note};
use super::layout::Layout;
use super::subject::{DATA_MATRIX, QR, Subject};
use super::words::{Quoted, number};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Payload {
    Mailmark,
    SwissQr,
    EpcQr,
}

impl Payload {
    pub(super) fn of(subject: &Subject<'_>) -> Option<Self> {
        match (subject.bsd.type_code, subject.data()) {
            (DATA_MATRIX, [b'J', b'G', b'B', b' ', ..]) => Some(Self::Mailmark),
            (QR, data) if has_header(data, b"SPC") => Some(Self::SwissQr),
            (QR, data) if has_header(data, b"BCD") => Some(Self::EpcQr),
            _ => None,
        }
    }

    /// What the payload asks of the symbol that carries it.
    pub(super) fn check_symbol(
        self,
        subject: &Subject<'_>,
        layout: &Layout,
        pel: f64,
        notes: &mut Vec<Note>,
    ) {
        match self {
            Self::Mailmark => mailmark::check_symbol(subject, layout, notes),
            Self::SwissQr => swiss_qr::check_symbol(subject, layout, pel, notes),
            Self::EpcQr => check_qr(epc_qr::CHECK, subject, 13, notes),
        }
    }

    pub(super) fn check_data(self, subject: &Subject<'_>) -> Vec<Note> {
        let (check, fields): (_, fn(&Subject<'_>, &mut Faults)) = match self {
            Self::Mailmark => (mailmark::CHECK, mailmark::check_data),
            Self::SwissQr => (swiss_qr::CHECK, swiss_qr::check_data),
            Self::EpcQr => (epc_qr::CHECK, epc_qr::check_data),
        };
        let mut faults = Faults { check, notes: Vec::new() };
        let ([header], _) = lines(subject.data());
        let is_header_right = self == Self::Mailmark || matches!(header, b"SPC" | b"BCD");
        let expected = "three letters without a byte order mark, and then LF or CR LF";
        if faults.require(Field("the first line", header), is_header_right, expected) {
            fields(subject, &mut faults);
        }
        faults.notes
    }
}

/// Whether a payment code's first line is `header`. A bank knows it only in its exact form, so the
/// forms that a wrong conversion gives must be known here, to be reported.
fn has_header(data: &[u8], header: &[u8; 3]) -> bool {
    const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();
    /// EBCDIC's new line as it is, in ISO 8859-1 and in UTF-8; and escapes that nothing has read.
    const WRONG_LINE_ENDS: [&[u8]; 5] = [b"\x15", b"\x85", b"\xC2\x85", br"\n", br"\r\n"];

    let data = data.strip_prefix(BYTE_ORDER_MARK).unwrap_or(data);
    data.strip_prefix(header).is_some_and(|rest| {
        // The version, in the next line, begins with 0.
        let is_before_version = |end: &&[u8]| matches!(rest.strip_prefix(*end), Some([b'0', ..]));
        matches!(rest, [b'\r' | b'\n', ..]) || WRONG_LINE_ENDS.iter().any(is_before_version)
    })
}

/// Collects the faults of one payload's fields.
struct Faults {
    check: Check,
    notes: Vec<Note>,
}

/// A field's name, which is also its entry's heading in the summary, and its value.
#[derive(Clone, Copy)]
struct Field<'a>(&'static str, &'a [u8]);

impl Faults {
    /// An error unless `is_right`, which it returns.
    #[inline]
    fn require(&mut self, field: Field<'_>, is_right: bool, expected: impl Display) -> bool {
        if !is_right {
            self.add(Severity::Error, field, &expected);
        }
        is_right
    }

    /// The same for a rule that has one source.
    #[inline]
    fn advise(&mut self, field: Field<'_>, is_right: bool, expected: impl Display) {
        if !is_right {
            self.add(Severity::Warning, field, &expected);
        }
    }

    fn add(&mut self, severity: Severity, Field(name, value): Field<'_>, expected: &dyn Display) {
        let found = format_args!("{name} is {}", Quoted(value));
        self.notes.push(self.check.about(name).note(severity, &found, expected));
    }
}

/// Both payment codes have level M, and a greatest version.
fn check_qr(check: Check, subject: &Subject<'_>, last_version: usize, notes: &mut Vec<Note>) {
    if let Some(level) = subject.qr_level().filter(|&level| level != Level::M) {
        let check =
            Check { advice: "Set the level to M.", ..check.about("the error correction level") };
        notes.push(check.error(format_args!("the error correction level is {level:?}"), "M"));
    }
    let version = subject.size().0.saturating_sub(17) / 4;
    if version > last_version {
        let check = Check { advice: "Ask for a lower version, or shorten the data.", ..check };
        let found = format_args!("the symbol has version {version}");
        notes.push(
            check
                .about("the symbol's version")
                .warning(found, format_args!("at most {last_version}")),
        );
    }
}

/// The first `N` lines without their ends, and the number of the last line that is not empty.
fn lines<const N: usize>(data: &[u8]) -> ([&[u8]; N], usize) {
    let (mut lines, mut count) = ([&data[..0]; N], 0);
    for (index, line) in data.split(|&byte| byte == b'\n').enumerate() {
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        if let Some(slot) = lines.get_mut(index) {
            *slot = line;
        }
        count = if line.is_empty() { count } else { index + 1 };
    }
    (lines, count)
}

/// How many characters UTF-8 has.
fn characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// An amount's cents and its number of decimals, if it has at most nine digits and two decimals.
fn amount(text: &[u8]) -> Option<(u64, usize)> {
    let mut parts = text.splitn(2, |&byte| byte == b'.');
    let whole = parts.next().filter(|whole| whole.len() <= 9).and_then(number)?;
    match parts.next() {
        None => Some((100 * whole, 0)),
        Some(tenths @ [_]) => Some((100 * whole + 10 * number(tenths)?, 1)),
        Some(cents @ [_, _]) => Some((100 * whole + number(cents)?, 2)),
        Some(_) => None,
    }
}

/// ISO 13616: a country, two check digits and the account, without spaces.
pub(super) fn is_iban(text: &[u8]) -> bool {
    matches!(text, [b'A'..=b'Z', b'A'..=b'Z', b'0'..=b'9', b'0'..=b'9', ..])
        && (15..=34).contains(&text.len())
        && has_check_digits(text)
}

/// ISO 11649: `RF`, two check digits and up to 21 characters.
fn is_creditor_reference(text: &[u8]) -> bool {
    matches!(text, [b'R', b'F', b'0'..=b'9', b'0'..=b'9', _, ..])
        && text.len() <= 25
        && has_check_digits(text)
}

/// With its first four characters moved to the end, and A to Z as 10 to 35, the number is 1 modulo 97.
fn has_check_digits(text: &[u8]) -> bool {
    let (head, tail) = text.split_at(4);
    let remainder = tail.iter().chain(head).try_fold(0, |remainder, &byte| {
        let value = char::from(byte).to_digit(36)?;
        Some((remainder * if value < 10 { 10 } else { 100 } + value) % 97)
    });
    remainder == Some(1)
}
