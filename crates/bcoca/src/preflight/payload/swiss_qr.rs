//! `swiss-qr`: the QR Code of a Swiss QR-bill. Its data is 31 to 34 lines of UTF-8.

use super::{Faults, Field, amount, characters, check_qr, is_creditor_reference, is_iban, lines};
use crate::preflight::Rule;
use crate::preflight::finding::{Check, Note};
use crate::preflight::layout::Layout;
use crate::preflight::subject::Subject;
use crate::preflight::words::{Length, MIL, MM, number};

pub(super) const CHECK: Check = Check {
    rule: Rule::SwissQr,
    subject: "the size of the symbol",
    source: "Swiss Implementation Guidelines for the QR-bill",
    advice: "Correct that line of the data.",
};

/// The seven lines of an address, after the words for whose it is.
macro_rules! address_names {
    ($party:literal) => {
        address_names!($party: "address type", "name", "street", "building number", "postcode", "town", "country")
    };
    ($party:literal: $($line:literal),*) => { [$(concat!("the ", $party, "'s ", $line)),*] };
}

pub(super) fn check_symbol(
    subject: &Subject<'_>,
    layout: &Layout,
    pel: f64,
    notes: &mut Vec<Note>,
) {
    const SIDE: f64 = 46.0 * MM;
    check_qr(CHECK, subject, 25, notes);
    // The guidelines give no tolerance. The module is asked for in mils and drawn in pels, and
    // each rounding may move it by half a step.
    let tolerance = subject.size().0 as f64 * (MIL + pel) / 2.0;
    if (layout.width - SIDE).abs() > tolerance {
        let check =
            Check { advice: "Choose the module width that brings it nearest to that.", ..CHECK };
        notes.push(
            check.warning(format_args!("the symbol is {} wide", Length(layout.width)), "46 mm"),
        );
    }
}

pub(super) fn check_data(subject: &Subject<'_>, faults: &mut Faults) {
    let data = subject.data();
    let (lines, count) = lines::<34>(data);
    let line = |name, number: usize| Field(name, lines[number - 1]);
    let trailer = line("the trailer in line 31", 31);
    // With a line too many or too few, every later one would be reported.
    if !faults.require(trailer, trailer.1 == b"EPD", "EPD, after exactly 30 lines") {
        return;
    }
    let whole = Field("the data", data);
    faults.require(whole, count <= lines.len(), "at most 34 lines");
    faults.advise(whole, !data.ends_with(b"\n"), "no line end after the last line");
    faults.advise(whole, characters(data) <= 997, "at most 997 characters");
    check_characters(&lines, faults);
    for (field, value) in [(line("the version", 2), "0200"), (line("the coding type", 3), "1")] {
        faults.require(field, field.1 == value.as_bytes(), value);
    }

    check_address(&lines[4..11], address_names!("creditor"), faults);
    if let Some(text) = lines[11..18].iter().find(|line| !line.is_empty()) {
        faults.advise(Field("the ultimate creditor", text), false, "lines 12 to 18 to be empty");
    }
    if lines[20..27].iter().any(|line| !line.is_empty()) {
        check_address(&lines[20..27], address_names!("debtor"), faults);
    }

    let (sum, currency) = (line("the amount", 19), line("the currency", 20));
    let is_right = sum.1.is_empty() || matches!(amount(sum.1), Some((_, 2)));
    faults.require(sum, is_right, "two decimals after a point, up to 999999999.99, or nothing");
    faults.require(currency, matches!(currency.1, b"CHF" | b"EUR"), "CHF or EUR");
    check_account(
        [line("the IBAN", 4), line("the reference type", 28), line("the reference", 29)],
        faults,
    );

    let message = line("the message", 30);
    let length = characters(message.1) + characters(lines[31]);
    faults.require(
        message,
        length <= 140,
        "at most 140 characters together with the billing information",
    );
    for scheme in [33, 34].map(|number| line("an alternative procedure", number)) {
        faults.require(scheme, characters(scheme.1) <= 100, "at most 100 characters");
    }
}

fn check_characters(lines: &[&[u8]], faults: &mut Faults) {
    let is_allowed = |character| matches!(character, ' '..='~' | '\u{A0}'..='\u{17F}' | '\u{218}'..='\u{21B}' | '€');
    let is_right =
        |line: &[u8]| str::from_utf8(line).is_ok_and(|line| line.chars().all(is_allowed));
    if let Some(line) = lines.iter().find(|line| !is_right(line)) {
        let line = Field("a line", line);
        if faults.require(line, str::from_utf8(line.1).is_ok(), "UTF-8") {
            faults.advise(
                line,
                false,
                "only Latin letters, digits, common marks and the euro sign",
            );
        }
    }
}

fn check_address(lines: &[&[u8]], names: [&'static str; 7], faults: &mut Faults) {
    let [kind, name, street, building, postcode, town, country] =
        std::array::from_fn(|index| Field(names[index], lines[index]));
    let is_combined = kind.1 == b"K";
    if faults.require(kind, is_combined || kind.1 == b"S", "S") {
        faults.advise(kind, !is_combined, "S, since type K was withdrawn in November 2025");
    }
    // Type K has two free lines in place of the street and the number, and no postcode or town.
    let (building_lengths, postcode_lengths, town_lengths) =
        if is_combined { (1..=70, 0..=0, 0..=0) } else { (0..=16, 1..=16, 1..=35) };
    for (field, lengths) in [
        (name, 1..=70),
        (street, 0..=70),
        (building, building_lengths),
        (postcode, postcode_lengths),
        (town, town_lengths),
    ] {
        let expected = format_args!("{} to {} characters", lengths.start(), lengths.end());
        faults.require(field, lengths.contains(&characters(field.1)), expected);
    }
    faults.require(country, matches!(country.1, [b'A'..=b'Z', b'A'..=b'Z']), "two capital letters");
}

fn check_account([iban, kind, reference]: [Field<'_>; 3], faults: &mut Faults) {
    let is_right =
        matches!(iban.1.get(..2), Some(b"CH" | b"LI")) && iban.1.len() == 21 && is_iban(iban.1);
    if faults.require(iban, is_right, "21 characters from CH or LI, with the right check digits") {
        let is_qr_iban = matches!(number(&iban.1[4..9]), Some(30_000..=31_999));
        let expected = if is_qr_iban {
            "QRR for a QR-IBAN"
        } else {
            "SCOR or NON for an IBAN that is no QR-IBAN"
        };
        faults.require(kind, is_qr_iban == (kind.1 == b"QRR"), expected);
    }
    let (field, is_right, expected) = match kind.1 {
        b"QRR" => {
            (reference, is_qr_reference(reference.1), "27 digits that end in the right check digit")
        }
        b"SCOR" => (
            reference,
            is_creditor_reference(reference.1),
            "RF, the right check digits, and up to 21 characters",
        ),
        b"NON" => (reference, reference.1.is_empty(), "nothing, for the type NON"),
        _ => (kind, false, "QRR, SCOR or NON"),
    };
    faults.require(field, is_right, expected);
}

/// The recursive modulo 10: the right check digit brings the carry back to 0.
fn is_qr_reference(digits: &[u8]) -> bool {
    const CARRIES: [u8; 10] = [0, 9, 4, 6, 8, 2, 7, 1, 3, 5];
    let carry = |carry: u8, digit: &u8| CARRIES[usize::from(carry + (digit - b'0')) % 10];
    digits.len() == 27
        && digits.iter().all(u8::is_ascii_digit)
        && digits.iter().any(|&digit| digit != b'0')
        && digits.iter().fold(0, carry) == 0
}
