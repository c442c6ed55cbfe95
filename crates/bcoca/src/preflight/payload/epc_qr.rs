//! `epc-qr`: the QR Code for a SEPA credit transfer. Its data is up to twelve lines, of which the
//! last may be left off when they are empty.

use super::{Faults, Field, amount, characters, is_creditor_reference, is_iban, lines};
use crate::preflight::Rule;
use crate::preflight::finding::Check;
use crate::preflight::subject::Subject;

pub(super) const CHECK: Check = Check {
    rule: Rule::EpcQr,
    subject: "the data",
    source: "EPC069-12",
    advice: "Correct that line of the data.",
};

pub(super) fn check_data(subject: &Subject<'_>, faults: &mut Faults) {
    let data = subject.data();
    let (lines, count) = lines::<12>(data);
    let line = |name, number: usize| Field(name, lines[number - 1]);
    let function = line("the identification in line 4", 4);
    // With a line too many or too few, every later one would be reported.
    if !faults.require(function, function.1 == b"SCT", "SCT") {
        return;
    }
    let whole = Field("the data", data);
    faults.require(whole, count <= lines.len(), "at most 12 lines");
    faults.advise(whole, data.len() <= 331, "at most 331 bytes");

    let (version, encoding) = (line("the version", 2), line("the character set", 3));
    faults.require(version, matches!(version.1, b"001" | b"002"), "001 or 002");
    faults.require(encoding, matches!(encoding.1, [b'1'..=b'8']), "1 to 8");
    let is_utf_8 = encoding.1 == b"1";
    faults.require(whole, !is_utf_8 || str::from_utf8(data).is_ok(), "UTF-8, as line 3 says");

    let (bic, iban) = (line("the BIC", 5), line("the IBAN", 7));
    let is_bic = matches!(bic.1.len(), 8 | 11) && bic.1.iter().all(u8::is_ascii_alphanumeric);
    let is_left_out = bic.1.is_empty() && version.1 != b"001";
    faults.require(
        bic,
        is_bic || is_left_out,
        "8 or 11 letters and digits, or in version 002 nothing",
    );
    faults.require(iban, is_iban(iban.1), "an IBAN without spaces and with the right check digits");

    let sum = line("the amount", 8);
    let is_right =
        sum.1.is_empty() || matches!(sum.1.strip_prefix(b"EUR").and_then(amount), Some((1.., _)));
    faults.require(sum, is_right, "EUR and 0.01 to 999999999.99, or nothing");

    let (reference, text) = (line("the structured reference", 10), line("the remittance text", 11));
    if reference.1.starts_with(b"RF") {
        let is_right = is_creditor_reference(reference.1);
        faults.require(reference, is_right, "RF, the right check digits, and up to 21 characters");
    }
    faults.advise(
        text,
        reference.1.is_empty() || text.1.is_empty(),
        "none beside a structured reference",
    );
    for (field, lengths) in [
        (line("the name", 6), 1..=70),
        (line("the purpose", 9), 0..=4),
        (reference, 0..=35),
        (text, 0..=140),
        (line("the note to the payer", 12), 0..=70),
    ] {
        let length = if is_utf_8 { characters(field.1) } else { field.1.len() };
        let expected = format_args!("{} to {} characters", lengths.start(), lengths.end());
        faults.require(field, lengths.contains(&length), expected);
    }
}
