//! `mailmark-2d`, `swiss-qr` and `epc-qr`. The account numbers and references are the examples of
//! the Swiss guidelines and of ISO 13616 and 11649.

use bcoca::generator::SpecialFunctions;
use bcoca::preflight::Rule::{EpcQr, Mailmark2d, QuietZone, SwissQr};
use bcoca::symbology::data_matrix;
use bcoca::symbology::qr::{self, Level};

use crate::job::{Code, FAILS, PASSES, WARNS, code, findings};

pub(crate) const MAILMARK: &str = "JGB 011123456712345678CW14NJ1T 0EC2M2QS      ";

const QR_BILL: &str = "SPC\n0200\n1\nCH4431999123000889012\nS\nRobert Schneider AG\nRue du Lac\n1268\n2501\nBiel\nCH\n\
    \n\n\n\n\n\n\n1949.75\nCHF\nS\nPia Rutschmann\nMarktgasse\n28\n9400\nRorschach\nCH\n\
    QRR\n210000000003139471430009017\nOrder 7\nEPD";
const PLAIN_IBAN: &str = "CH5800791123000889012";
const TRANSFER: &str = "BCD\n002\n1\nSCT\n\nA Name\nDE89370400440532013000\nEUR12.3\n\n\nInvoice 7";

/// The payload with some of its lines, counted from 1, replaced.
fn edited(payload: &str, changes: &[(usize, &str)]) -> String {
    let mut lines: Vec<_> = payload.split('\n').collect();
    for &(number, text) in changes {
        lines.resize(lines.len().max(number), "");
        lines[number - 1] = text;
    }
    lines.join("\n")
}

fn qr_code(data: &str, version: u8, level: Level) -> Code<'_> {
    let mut options = qr::Options::default();
    (options.version, options.level) = (Some(version), level);
    code("qr", data).functions(SpecialFunctions::Qr(options))
}

/// Version 14 has 73 modules, which at 25 mils are 46.4 mm.
fn bill(data: &str) -> Code<'_> {
    qr_code(data, 14, Level::M).mils(25)
}

pub(crate) fn mailmark(data: &str, (rows, columns): (u16, u16)) -> Code<'_> {
    let mut options = data_matrix::Options::default();
    (options.rows, options.columns) = (Some(rows), Some(columns));
    code("data-matrix", data).functions(SpecialFunctions::DataMatrix(options))
}

#[test]
fn a_qr_bill_is_checked_line_by_line() {
    let [name, long_name, message, long_message] =
        [("é", 70), ("é", 71), ("m", 140), ("m", 141)].map(|(it, count)| it.repeat(count));
    let cases: &[(&[(usize, &str)], _)] = &[
        (&[], PASSES),
        (&[(2, "0100")], FAILS),
        (&[(4, "CH4431999123000889013")], FAILS),
        (&[(4, "DE89370400440532013000")], FAILS),
        (&[(29, "210000000003139471430009018")], FAILS),
        (&[(29, "000000000000000000000000000")], FAILS),
        (&[(4, PLAIN_IBAN)], FAILS),
        (&[(28, "NON"), (29, "")], FAILS),
        (&[(4, PLAIN_IBAN), (28, "NON"), (29, "")], PASSES),
        (&[(4, PLAIN_IBAN), (28, "NON")], FAILS),
        (&[(4, PLAIN_IBAN), (28, "SCOR"), (29, "RF18539007547034")], PASSES),
        (&[(4, PLAIN_IBAN), (28, "SCOR"), (29, "RF19539007547034")], FAILS),
        (&[(6, &name)], PASSES),
        (&[(6, &long_name)], FAILS),
        (&[(6, "Ж")], WARNS),
        (&[(26, "")], FAILS),
        (&[(5, "K"), (8, "2501 Biel"), (9, ""), (10, "")], WARNS),
        (&[(21, ""), (22, ""), (23, ""), (24, ""), (25, ""), (26, ""), (27, "")], PASSES),
        (&[(13, "Someone")], WARNS),
        (&[(19, "")], PASSES),
        (&[(19, "999999999.99")], PASSES),
        (&[(19, "1000000000.00")], FAILS),
        (&[(19, "1949,75")], FAILS),
        (&[(20, "USD")], FAILS),
        (&[(30, &message)], PASSES),
        (&[(30, &long_message)], FAILS),
        (&[(30, "two\nlines")], FAILS),
        (&[(32, "")], WARNS),
        (&[(34, "eBill")], PASSES),
        (&[(35, "eBill")], FAILS),
    ];
    for (changes, expected) in cases {
        assert_eq!(bill(&edited(QR_BILL, changes)).verdict(SwissQr), *expected, "{changes:?}");
    }
    assert!(findings(&[bill(&QR_BILL.replace('\n', "\r\n"))]).is_empty());
    assert!(findings(&[bill("SPCA is no header")]).is_empty());
}

#[test]
fn a_payment_code_that_a_conversion_has_spoilt_is_still_known() {
    for (data, rule) in [(QR_BILL, SwissQr), (TRANSFER, EpcQr)] {
        let line_ends = ["\u{85}", "\x15", "\r", "\\n"].map(|end| data.replace('\n', end));
        for spoilt in line_ends.into_iter().chain([format!("\u{FEFF}{data}")]) {
            let mut found = findings(&[bill(&spoilt)]);
            found.retain(|it| it.rule() == rule && Some(it.severity()) == FAILS);
            assert!(
                matches!(&found[..], [it] if it.message().starts_with("the first line")),
                "{spoilt:?}: {found:?}"
            );
            assert!(found[0].message().is_ascii(), "the fault cannot be seen: {found:?}");
        }
    }
}

#[test]
fn a_qr_bill_has_its_level_size_and_margin() {
    assert_eq!(qr_code(QR_BILL, 14, Level::Q).mils(25).verdict(SwissQr), FAILS);
    assert_eq!(
        [23, 24, 25, 26].map(|mils| bill(QR_BILL).mils(mils).verdict(SwissQr)),
        [WARNS, PASSES, PASSES, WARNS]
    );
    assert_eq!(
        [0.09, 0.19, 0.2].map(|x| bill(QR_BILL).at(x, 1.0).verdict(QuietZone)),
        [FAILS, WARNS, PASSES]
    );
}

#[test]
fn a_credit_transfer_is_checked_line_by_line() {
    let [name, long_name] = [70, 71].map(|count| "n".repeat(count));
    let cases: &[(&[(usize, &str)], _)] = &[
        (&[], PASSES),
        (&[(2, "001")], FAILS),
        (&[(2, "001"), (5, "COBADEFFXXX")], PASSES),
        (&[(5, "COBADEFFX")], FAILS),
        (&[(3, "8")], PASSES),
        (&[(3, "9")], FAILS),
        (&[(4, "SDD")], FAILS),
        (&[(6, &name)], PASSES),
        (&[(6, &long_name)], FAILS),
        (&[(7, "DE89370400440532013001")], FAILS),
        (&[(8, "EUR0.01")], PASSES),
        (&[(8, "EUR0.00")], FAILS),
        (&[(8, "CHF1")], FAILS),
        (&[(10, "RF18539007547034"), (11, "")], PASSES),
        (&[(10, "RF18539007547035"), (11, "")], FAILS),
        (&[(10, "RF18539007547034")], WARNS),
        (&[(12, "note")], PASSES),
        (&[(13, "note")], FAILS),
    ];
    for (changes, expected) in cases {
        assert_eq!(code("qr", &edited(TRANSFER, changes)).verdict(EpcQr), *expected, "{changes:?}");
    }
    let symbols = [(13, Level::M), (14, Level::M), (13, Level::L)];
    assert_eq!(
        symbols.map(|(version, level)| qr_code(TRANSFER, version, level).verdict(EpcQr)),
        [PASSES, WARNS, FAILS]
    );
}

#[test]
fn a_mailmark_is_checked_field_by_field() {
    for (position, text, expected) in [
        (6, "1", PASSES),
        (6, "2", WARNS),
        (7, " ", WARNS),
        (14, "A", FAILS),
        (22, "A", FAILS),
        (23, "         ", PASSES),
        (23, "XY11     ", PASSES),
        (23, "SW1A1AA  ", PASSES),
        (23, "SW1A 1AA ", WARNS),
        (23, "cw", FAILS),
        (32, "6", PASSES),
        (32, "7", WARNS),
        (45, "X", WARNS),
    ] {
        let mut data = MAILMARK.to_owned();
        data.replace_range(position - 1..position - 1 + text.len(), text);
        assert_eq!(mailmark(&data, (32, 32)).verdict(Mailmark2d), expected, "{data}");
    }
    assert_eq!(mailmark(&MAILMARK[..44], (24, 24)).verdict(Mailmark2d), FAILS);
    assert_eq!(mailmark(&format!("{MAILMARK}any text"), (32, 32)).verdict(Mailmark2d), PASSES);
    let sizes = [(24, 24), (16, 48), (26, 26)];
    assert_eq!(
        sizes.map(|size| mailmark(MAILMARK, size).verdict(Mailmark2d)),
        [PASSES, PASSES, FAILS]
    );
    // 0.5 mm is 19.7 mils, and 0.7 mm is 27.6.
    let symbol = mailmark(MAILMARK, (24, 24));
    assert_eq!(
        [19, 20, 27, 28].map(|mils| symbol.clone().mils(mils).verdict(Mailmark2d)),
        [WARNS, PASSES, PASSES, WARNS]
    );
    assert_eq!(
        [0.075, 0.085].map(|x| symbol.clone().mils(20).at(x, 1.0).verdict(QuietZone)),
        [WARNS, PASSES]
    );
}
