//! UPC-A, UPC-E, EAN-8, EAN-13 and their supplements.

mod support;

use bcoca_symbology::upc_ean::{self, Digits, Main, Supplement};
use bcoca_symbology::{Error, Modules};
use fastrand::Rng;
use rxing::{BarcodeFormat, DecodeHints, RXingResultMetadataType, RXingResultMetadataValue};
use support::text::{DIGITS, bad_position, noise, text};

const SUPPLEMENTS: [(Option<Supplement>, usize); 3] =
    [(None, 0), (Some(Supplement::TwoDigit), 2), (Some(Supplement::FiveDigit), 5)];

fn symbol(
    data: &str,
    main: Option<Main>,
    supplement: Option<Supplement>,
) -> Result<(Modules, Digits), Error> {
    let mut modules = Modules::new();
    upc_ean::encode(data.as_bytes(), main, supplement, &mut modules).map(|digits| (modules, digits))
}

/// The ten digits that six of UPC-E stand for.
fn with_zeros(short: &str) -> String {
    match &short[5..] {
        last @ ("0" | "1" | "2") => format!("{}{last}0000{}", &short[..2], &short[2..5]),
        "3" => format!("{}00000{}", &short[..3], &short[3..5]),
        "4" => format!("{}00000{}", &short[..4], &short[4..5]),
        last => format!("{}0000{last}", &short[..5]),
    }
}

/// rxing verifies the check digit and the parity of five-digit supplements. It finds no two-digit
/// supplement, since it looks for them in the wrong place.
#[test]
fn every_kind_reads_back_with_every_supplement() {
    let mut rng = Rng::with_seed(13);
    for (main, len, format) in [
        (Main::UpcA, 11, BarcodeFormat::UPC_A),
        (Main::UpcE, 6, BarcodeFormat::UPC_E),
        (Main::Ean8, 7, BarcodeFormat::EAN_8),
        (Main::Ean13, 12, BarcodeFormat::EAN_13),
    ] {
        for (supplement, extra_len) in SUPPLEMENTS.into_iter().cycle().take(150) {
            let (number, extra) = (text(&mut rng, len, DIGITS), text(&mut rng, extra_len, DIGITS));
            let number = if main == Main::UpcE { with_zeros(&number) } else { number };
            let (modules, digits) =
                symbol(&[&*number, &extra].concat(), Some(main), supplement).unwrap();
            let read = support::scan(&modules, (2, 20), format, DecodeHints::default()).unwrap();

            let printed = read.getText();
            assert_eq!(printed.as_bytes(), digits.main());
            match main {
                Main::UpcE => assert_eq!(with_zeros(&printed[1..7]), number),
                _ => assert_eq!(printed[..len], number),
            }
            assert_eq!(digits.supplement(), extra.as_bytes());
            if supplement == Some(Supplement::FiveDigit) {
                assert_eq!(
                    read.getRXingResultMetadata()[&RXingResultMetadataType::UPC_EAN_EXTENSION],
                    RXingResultMetadataValue::UpcEanExtension(extra)
                );
            }
        }
    }
}

#[test]
fn digits_of_the_reference_figures() {
    for (data, main, printed) in [
        ("01234567890", Main::UpcA, "012345678905"),
        ("00633895260", Main::UpcA, "006338952608"),
        ("09827721123", Main::UpcA, "098277211236"),
        ("0783400009", Main::UpcE, "00783491"),
        ("2468123", Main::Ean8, "24681230"),
        ("041234567890", Main::Ean13, "0412345678903"),
    ] {
        assert_eq!(symbol(data, Some(main), None).unwrap().1.main(), printed.as_bytes());
    }
}

/// From Zint 2.15.
#[test]
fn supplements_stand_alone_or_after_the_gap() {
    const TWO: &str = "10110010011010100011";
    const FIVE: &str = "10110010011010011001010001001010011011010101111";
    const UPC_A: &str = "10100011010001101010111101111010111101011011101010111010010011101101100\
                         101000011100101001000101";
    const UPC_E: &str = "101010011100100010110111010000101000110001011010101";
    let row = |data, main, supplement| symbol(data, main, Some(supplement)).unwrap().0.to_string();
    assert_eq!(row("24", None, Supplement::TwoDigit), TWO);
    assert_eq!(row("21826", None, Supplement::FiveDigit), FIVE);
    assert_eq!(
        row("0063389526024", Some(Main::UpcA), Supplement::TwoDigit),
        [UPC_A, "000000000", TWO].concat()
    );
    assert_eq!(
        row("078340000921826", Some(Main::UpcE), Supplement::FiveDigit),
        [UPC_E, "0000000", FIVE].concat()
    );
}

#[test]
fn upc_e_names_the_digit_that_cannot_be_suppressed() {
    for (data, position) in [
        ("1200010000", 5),
        ("1220001000", 6),
        ("1230000100", 7),
        ("1234000010", 8),
        ("1234500015", 8),
        ("1234500004", 9),
    ] {
        assert_eq!(bad_position(symbol(data, Some(Main::UpcE), None)), position, "{data}");
    }
}

#[test]
fn faults_are_reported_in_order() {
    let (main, supplement) = (Some(Main::Ean13), Some(Supplement::FiveDigit));
    assert!(matches!(symbol("", None, None), Err(Error::Options { .. })));
    assert_eq!(
        symbol("x", main, supplement),
        Err(Error::Length { found: 1, allowed: "17 digits" })
    );
    assert_eq!(bad_position(symbol("0412345678901x3y5", main, supplement)), 13);
}

#[test]
fn any_bytes_give_an_error_or_a_symbol_between_bars() {
    let (mut rng, mut modules) = (Rng::with_seed(0), Modules::new());
    for _ in 0..5000 {
        let data = noise(&mut rng);
        for main in [None, Some(Main::UpcA), Some(Main::UpcE), Some(Main::Ean8), Some(Main::Ean13)]
        {
            for (supplement, _) in SUPPLEMENTS {
                if upc_ean::encode(&data, main, supplement, &mut modules).is_ok() {
                    assert!(modules.get(0, 0) && modules.runs(0).count() >= 7);
                }
            }
        }
    }
}
