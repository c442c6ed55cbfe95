//! `gs1`. What is right and wrong follows the Syntax Dictionary's entries and its linters' tests.

use bcoca::generator::SpecialFunctions;
use bcoca::preflight::Rule::Gs1;
use bcoca::symbology::{Fnc1, aztec, data_matrix, han_xin, qr};

use crate::job::{Code, FAILS, PASSES, WARNS, code, device, findings, piece, run, verdict};

const GTIN: &str = "0190614141007687";
const SSCC: &str = "00106141412345678908";

/// The processor checks nothing in a GS1 DataMatrix symbol, so it takes any data.
fn matrix(data: &str) -> Code<'_> {
    let mut options = data_matrix::Options::default();
    options.function = Some(data_matrix::Function::Gs1);
    code("data-matrix", data).functions(SpecialFunctions::DataMatrix(options))
}

#[test]
fn values_must_mean_something() {
    for (key, ai, right, wrong) in [
        (GTIN, "17", "280229", "270229"),
        (GTIN, "15", "271200", "271300"),
        (GTIN, "7006", "270131", "270100"),
        (GTIN, "7003", "2701312359", "2701312360"),
        (GTIN, "8008", "27013123", "27013124"),
        (GTIN, "8008", "270131235959", "270131235960"),
        (GTIN, "422", "840", "841"),
        (GTIN, "423", "840276", "840277"),
        (GTIN, "7030", "999A", "998A"),
        (GTIN, "10", "ABCDEFGHIJKLMNOPQRST", "ABCDEFGHIJKLMNOPQRSTU"),
        (GTIN, "10", "A-1", "A 1"),
        (GTIN, "8001", "00010000100110", "00010000100120"),
        (GTIN, "8001", "00010000100110", "00000000100110"),
        ("", "01", "90614141007687", "90614141007688"),
        ("", "01", "90614141007687", "9061414100768"),
        ("", "8004", "1234A", "123AA"),
        ("", "8006", "906141410076870202", "906141410076870302"),
        ("4150614141000005\x1D8020A\x1D", "3910", "978100", "001100"),
        (
            "4150614141000005\x1D8020A\x1D",
            "8007",
            "DE91100000000123456789",
            "DE92100000000123456789",
        ),
        (SSCC, "4307", "GB", "UK"),
        (SSCC, "4300", "A%20B", "A%2"),
        (SSCC, "4309", "18000000003600000000", "18000000013600000000"),
        (SSCC, "4321", "1", "2"),
        (SSCC, "4330", "001234-", "001234+"),
        (SSCC, "7041", "1A", "1C"),
        ("", "8110", "012345612345611110123", "712345612345611110123"),
        ("", "8110", "01234561234561111012332712314270101", "01234561234561111012332712314280101"),
        ("", "8112", "001234561234560123456", "0012345612345601234567"),
    ] {
        let verdicts =
            [right, wrong].map(|value| matrix(&format!("{key}{ai}{value}")).verdict(Gs1));
        assert_eq!(verdicts, [PASSES, FAILS], "({ai}){right}");
    }
}

#[test]
fn every_carrier_of_gs1_data_is_checked() {
    for symbology in ["gs1-128", "databar-expanded", "data-matrix", "qr", "aztec", "han-xin"] {
        let verdicts = ["271231", "271232"]
            .map(|date| code(symbology, &format!("(01)90614141007687(17){date}")).verdict(Gs1));
        assert_eq!(verdicts, [PASSES, FAILS], "{symbology}");
    }
    let (mut qr, mut aztec) = (qr::Options::default(), aztec::Options::default());
    (qr.fnc1, aztec.fnc1) = (Some(Fnc1::Industry(1)), Some(Fnc1::Industry(1)));
    for (symbology, functions) in [
        ("qr", SpecialFunctions::Qr(qr)),
        ("aztec", SpecialFunctions::Aztec(aztec)),
        ("han-xin", SpecialFunctions::HanXin(han_xin::Options::default())),
        ("data-matrix", SpecialFunctions::DataMatrix(data_matrix::Options::default())),
    ] {
        assert_eq!(
            code(symbology, "17271232").functions(functions).verdict(Gs1),
            PASSES,
            "{symbology}"
        );
    }
}

#[test]
fn identifiers_require_and_exclude_each_other() {
    for (data, expected) in [
        (format!("10A\x1D{GTIN}"), PASSES),
        ("10A".to_owned(), WARNS),
        (format!("{GTIN}21A\x1D250B"), PASSES),
        (format!("{GTIN}250B"), WARNS),
        (format!("{GTIN}31020001003112000100"), PASSES),
        (format!("{GTIN}31020001003103000100"), FAILS),
        (format!("{GTIN}3712"), FAILS),
        (format!("{GTIN}10A\x1D10A"), PASSES),
        (format!("{GTIN}10A\x1D10B"), FAILS),
    ] {
        assert_eq!(matrix(&data).verdict(Gs1), expected, "{data}");
    }
    // The partner may be in another symbol on the page, but not on another page.
    let (batch, retail) = (code("gs1-128", "(10)A"), code("ean13", "400638133393").at(1.0, 3.0));
    assert_eq!(verdict(&findings(&[batch.clone(), retail.clone()]), Gs1), PASSES);
    assert_eq!(verdict(&run(&[&piece([[retail], [batch]])], &device(600), "").0, Gs1), WARNS);
}

#[test]
fn what_only_earlier_specifications_allow_is_a_warning() {
    for (data, expected) in [
        (format!("{GTIN}422840\x1D10A"), None),
        (format!("{GTIN}42284010A"), Some("FNC1 there")),
        ("8100123456".to_owned(), Some("no identifier of today")),
    ] {
        for symbol in [matrix(&data), code("gs1-128", &data)] {
            let found = findings(&[symbol]);
            assert_eq!(verdict(&found, Gs1), expected.and(WARNS), "{data}");
            assert!(
                found.iter().all(|it| expected.is_some_and(|part| it.message().contains(part))),
                "{found:?}"
            );
        }
    }
}

#[test]
fn what_begins_with_no_digits_is_no_element_string() {
    for data in ["HELLO".to_owned(), format!("{GTIN}(10)A"), format!("]d2{GTIN}")] {
        assert_eq!(matrix(&data).verdict(Gs1), FAILS, "{data}");
    }
}

#[test]
fn each_identifier_has_its_own_entry_in_the_summary() {
    let data = format!("{GTIN}17251301422000");
    let text = run(&[&piece([[matrix(&data)]])], &device(600), "").1.summary().to_string();
    assert!(text.contains("(17) has") && text.contains("(422) has"), "{text}");
}
