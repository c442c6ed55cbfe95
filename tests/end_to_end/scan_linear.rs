//! Random data in every linear type that rxing reads, at each resolution and with its HRI.

use bcoca_tests::ebcdic::{FNC1, cp1303};
use bcoca_tests::random::{CAPITALS, DIGITS, digits, runs, text, with_check_digit};
use bcoca_tests::{Case, RESOLUTIONS, Scan, flag, functions};
use fastrand::Rng;
use rxing::BarcodeFormat::{self, *};
use rxing::{RXingResultMetadataType as Key, RXingResultMetadataValue as Value};

const CASES: usize = 32;
/// Code 39's characters, in the order of their values.
const CODE_39_SET: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

/// Each case at each resolution, from an origin between pels: what was read and what should be.
fn scans<T: Clone>(
    format: BarcodeFormat,
    mut make: impl FnMut(&mut Rng) -> (Case, T),
) -> impl Iterator<Item = (Option<Scan>, T)> {
    let mut rng = Rng::with_seed(3);
    (0..CASES).flat_map(move |_| {
        let (case, expected) = make(&mut rng);
        let case = case.at(rng.u16(720..800), rng.u16(720..800));
        RESOLUTIONS.map(|dpi| (case.draw(dpi).picture().try_scan(format), expected.clone()))
    })
}

#[track_caller]
fn reads_back(format: BarcodeFormat, make: impl FnMut(&mut Rng) -> (Case, String)) {
    for (scan, expected) in scans(format, make) {
        assert_eq!(scan.as_ref().map(Scan::text), Some(&*expected));
    }
}

/// rxing does not find every valid GS1 DataBar symbol; what it finds must be right.
#[track_caller]
fn mostly_reads_back(format: BarcodeFormat, make: impl FnMut(&mut Rng) -> (Case, String)) {
    let found = scans(format, make).filter_map(|(scan, expected)| Some((scan?, expected)));
    let count = found.inspect(|(scan, expected)| assert_eq!(scan.text(), expected)).count();
    assert!(count >= CASES * RESOLUTIONS.len() * 3 / 4, "only {count} were found");
}

/// Any module width and HRI position.
fn sized(rng: &mut Rng, case: Case) -> Case {
    let flags = [0, flag::HRI_ABOVE, flag::HRI_BELOW | flag::ASTERISKS, flag::NO_HRI];
    case.module(rng.u8(7..=17)).flags(flags[rng.usize(..4)])
}

/// Any ratio too.
fn two_level(rng: &mut Rng, case: Case) -> Case {
    sized(rng, case).with(|bsd| bsd.wide_to_narrow = rng.u16(200..=300))
}

#[test]
fn code_39() {
    reads_back(CODE_39, |rng| {
        let (data, modifier) = (text(rng, CODE_39_SET, 1..=20), rng.u8(1..=2));
        let sum: usize = data.chars().filter_map(|character| CODE_39_SET.find(character)).sum();
        let check = &CODE_39_SET[sum % 43..][..usize::from(modifier - 1)];
        (two_level(rng, Case::text(0x01, modifier, &data)), data + check)
    });
}

#[test]
fn interleaved_2_of_5_with_and_without_bearer_bars() {
    reads_back(ITF, |rng| {
        let (data, modifier) = (text(rng, DIGITS, 6..=24), rng.u8(1..=4));
        let encoded = if modifier == 1 { data.clone() } else { with_check_digit(&data) };
        let case = Case::text(0x0C, modifier, &data);
        (two_level(rng, case), "0".repeat(encoded.len() % 2) + &encoded)
    });
}

#[test]
fn codabar() {
    const SET: &str = "0123456789-$:/.+ABCD";
    reads_back(CODABAR, |rng| {
        let [start, stop] = [(); 2].map(|()| text(rng, "ABCD", 1..=1));
        let (inner, modifier) = (text(rng, &SET[..16], 2..=20), rng.u8(1..=2));
        let data = format!("{start}{inner}{stop}");
        let sum: usize = data.chars().filter_map(|character| SET.find(character)).sum();
        let check = &SET[(16 - sum % 16) % 16..][..usize::from(modifier - 1)];
        (two_level(rng, Case::text(0x0D, modifier, &data)), inner + check)
    });
}

#[test]
fn code_93_with_a_shift_character() {
    reads_back(CODE_93, |rng| {
        let (data, letter) = (text(rng, CODE_39_SET, 1..=20), text(rng, CAPITALS, 1..=1));
        let case = Case::text(0x21, 0, &format!("{data}d{letter}"));
        (sized(rng, case), data + &letter.to_lowercase())
    });
}

#[test]
fn code_128_with_all_of_code_page_1303() {
    let ascii: Vec<char> = ('\0'..='\x7F').collect();
    let mut parts = ascii.chunks(ascii.len() / CASES);
    reads_back(CODE_128, |rng| {
        let data = runs(rng, '\x7F', 0..=16) + &String::from_iter(parts.next().unwrap());
        (sized(rng, Case::text(0x11, 2, &data)), data)
    });
}

#[test]
fn gs1_128() {
    reads_back(CODE_128, |rng| {
        let (gtin, batch) = (with_check_digit(&digits(rng, 13)), text(rng, "019AZaz", 1..=12));
        let data = format!("01{gtin}10{batch}{FNC1}21{}", text(rng, DIGITS, 1..=9));
        let case = Case::text(0x11, rng.u8(3..=4), &format!("{FNC1}{data}"));
        (sized(rng, case), format!("]C1{}", data.replace(FNC1, "\x1D")))
    });
}

#[test]
fn intelligent_mail_container() {
    reads_back(CODE_128, |rng| {
        let data = format!("99M1{}--{}", digits(rng, 5), text(rng, "0123456789ABCXYZ", 10..=10));
        (Case::text(0x11, 5, &format!("{FNC1}{data}")), format!("]C1{data}"))
    });
}

#[test]
fn intelligent_mail_package_with_and_without_its_first_fnc1() {
    reads_back(CODE_128, |rng| {
        let routing = [String::new(), format!("420{}{FNC1}", digits(rng, 5))];
        let data = format!("{}92{}", routing[rng.usize(..2)], digits(rng, 20));
        let given = if rng.bool() { format!("{FNC1}{data}") } else { data.clone() };
        let case = Case::raw(0x11, 6, &functions::package(0, "USPS TRACKING #"), cp1303(&given));
        (case.module(rng.u8(13..=21)), format!("]C1{}", data.replace(FNC1, "\x1D")))
    });
}

#[test]
fn upc_a_ean_8_and_ean_13() {
    for (format, code, length) in [(UPC_A, 0x03, 11), (EAN_8, 0x08, 7), (EAN_13, 0x09, 12)] {
        reads_back(format, |rng| {
            let data = digits(rng, length);
            (Case::text(code, 0, &data).module(rng.u8(9..=17)), with_check_digit(&data))
        });
    }
}

/// Ten digits whose zeros can be suppressed, and the eight that a reader gives for them.
fn upc_e_digits(rng: &mut Rng) -> (String, String) {
    let (maker, item) = (digits(rng, 4) + &text(rng, "123456789", 1..=1), rng.u8(5..=9));
    let data = format!("{maker}0000{item}");
    let check = with_check_digit(&data).split_off(10);
    (data, format!("0{maker}{item}{check}"))
}

#[test]
fn upc_e() {
    reads_back(UPC_E, |rng| {
        let (data, read) = upc_e_digits(rng);
        (Case::text(0x05, 0, &data), read)
    });
}

#[test]
fn five_digit_supplements() {
    for (format, code, modifier) in [(UPC_A, 0x07, 1), (UPC_E, 0x07, 2), (EAN_13, 0x17, 1)] {
        let make = |rng: &mut Rng| {
            let (main, read) = match format {
                UPC_E => upc_e_digits(rng),
                _ => {
                    let main =
                        format!("{}{}", if format == UPC_A { "0" } else { "97" }, digits(rng, 10));
                    (main.clone(), with_check_digit(&main))
                }
            };
            let supplement = digits(rng, 5);
            let case = Case::text(code, modifier, &format!("{main}{supplement}"));
            (case, (read, Value::UpcEanExtension(supplement)))
        };
        for (scan, (main, supplement)) in scans(format, make) {
            let scan = scan.expect("a symbol");
            assert_eq!(scan.text(), main);
            assert_eq!(scan.metadata(Key::UPC_EAN_EXTENSION), Some(&supplement));
        }
    }
}

#[test]
fn databar_omnidirectional_truncated_and_stacked() {
    for modifier in 0..=3 {
        mostly_reads_back(RSS_14, |rng| {
            let gtin = with_check_digit(&digits(rng, 13));
            (Case::text(0x24, modifier, &gtin), gtin)
        });
    }
}

#[test]
fn databar_expanded_and_expanded_stacked() {
    for modifier in [0x11, 0x13, 0x14] {
        mostly_reads_back(RSS_EXPANDED, |rng| {
            let (gtin, batch) = (with_check_digit(&digits(rng, 13)), text(rng, "019AZaz-", 1..=8));
            (
                Case::text(0x24, modifier, &format!("01{gtin}10{batch}")),
                format!("(01){gtin}(10){batch}"),
            )
        });
    }
}
