//! Code 39, Code 93, Codabar, MSI and the 2-of-5 codes.

mod support;

use bcoca_symbology::msi::{self, Check, Rule, Weights};
use bcoca_symbology::{Elements, Error, Modules, codabar, code39, code93, two_of_five};
use fastrand::Rng;
use rxing::{BarcodeFormat, DecodeHints};
use support::text::{DIGITS, bad_position, noise, text};

const CODE_39: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

type TwoLevel = fn(&[u8], bool, &mut Elements) -> Result<Option<u8>, Error>;

fn symbol(encode: TwoLevel, data: &str, check: bool) -> Result<(Elements, Option<char>), Error> {
    let mut elements = Elements::new();
    let check = encode(data.as_bytes(), check, &mut elements)?;
    Ok((elements, check.map(char::from)))
}

fn pattern(encode: TwoLevel, data: &str, check: bool) -> String {
    symbol(encode, data, check).unwrap().0.to_string()
}

fn msi(data: &str, check: Check) -> Result<String, Error> {
    let mut elements = Elements::new();
    msi::encode(data.as_bytes(), check, &mut elements).map(|()| elements.to_string())
}

fn read(modules: &Modules, format: BarcodeFormat) -> String {
    support::scan(modules, (2, 20), format, DecodeHints::default()).unwrap().getText().to_owned()
}

/// What rxing reads, and the check character that we report.
fn round_trip(encode: TwoLevel, data: &str, check: bool, format: BarcodeFormat) -> [String; 2] {
    let (elements, check) = symbol(encode, data, check).unwrap();
    [read(&support::modules_of(&elements), format), check.into_iter().collect()]
}

#[test]
fn code_39_reads_back() {
    let mut rng = Rng::with_seed(39);
    for len in (1..=50).cycle().take(200) {
        let data = text(&mut rng, len, CODE_39);
        let [read, check] = round_trip(code39::encode, &data, rng.bool(), BarcodeFormat::CODE_39);
        assert_eq!(read, data + &check);
    }
}

#[test]
fn codabar_reads_back() {
    let mut rng = Rng::with_seed(7);
    for len in (2..=48).cycle().take(200) {
        let [start, stop] = [(); 2].map(|()| text(&mut rng, 1, "ABCD"));
        let body = text(&mut rng, len, "0123456789-$:/.+");
        let data = format!("{start}{body}{stop}");
        let [read, check] = round_trip(codabar::encode, &data, rng.bool(), BarcodeFormat::CODABAR);
        assert_eq!(read, body + &check);
    }
}

/// From Zint 2.15; rxing leaves them out of what it reads.
#[test]
fn codabar_start_and_stop_characters() {
    assert_eq!(pattern(codabar::encode, "A1B", false), "nnwwnwnnnnnnwwnnnwnwnnw");
    assert_eq!(pattern(codabar::encode, "C1D", false), "nnnwnwwnnnnnwwnnnnnwwwn");
}

#[test]
fn interleaved_reads_back_with_a_leading_zero_where_needed() {
    let mut rng = Rng::with_seed(25);
    for len in (6..=50).cycle().take(200) {
        let data = text(&mut rng, len, DIGITS);
        let [read, check] =
            round_trip(two_of_five::interleaved, &data, rng.bool(), BarcodeFormat::ITF);
        let zero = "0".repeat((len + check.len()) % 2);
        assert_eq!(read, format!("{zero}{data}{check}"));
    }
}

/// rxing verifies both check characters, and expands the shift characters.
#[test]
fn code_93_reads_back() {
    let (mut rng, mut modules) = (Rng::with_seed(93), Modules::new());
    let mut round_trip = |data: &str| {
        code93::encode(data.as_bytes(), &mut modules).unwrap();
        read(&modules, BarcodeFormat::CODE_93)
    };
    for len in (1..=50).cycle().take(200) {
        let data = text(&mut rng, len, CODE_39);
        assert_eq!(round_trip(&data), data);
    }
    assert_eq!(round_trip("aIbFcAdZ"), "\t;!z");
}

/// The Reference's figures, but for Codabar, whose check character is Zint's.
#[test]
fn check_characters_of_the_figures() {
    let check = |encode, data| symbol(encode, data, true).unwrap().1;
    assert_eq!(check(code39::encode, "39OR93"), Some('W'));
    assert_eq!(check(two_of_five::interleaved, "1540014128876"), Some('3'));
    assert_eq!(check(two_of_five::interleaved, "123456789"), Some('5'));
    assert_eq!(check(codabar::encode, "A34698735B"), Some('2'));
}

/// From Zint 2.15.
#[test]
fn symbols_that_rxing_cannot_read() {
    assert_eq!(
        pattern(two_of_five::industrial, "0123456789", true),
        "wnwnnnnnnnwnwnnnwnnnnnnnwnnnwnnnnnwnwnwnnnnnnnnnnnwnnnwnwnnnwnnnnnnnwnwnnnnnnnnnnnwnwnwn\
         nnnnwnnnnnwnnnwnnnwnnnwnnnnnwnnnw"
    );
    assert_eq!(
        pattern(two_of_five::matrix, "0123456789", true),
        "wnnnnnnnwwnnwnnnwnnwnnwnwwnnnnnnwnwnwnwnnnnwwnnnnnnwwnwnnwnnnwnwnnwnwnnnwnnnn"
    );
    assert_eq!(msi("80523", Check::None).unwrap(), "wnwnnwnwnwnwnwnwnwnwwnnwwnnwnwwnnwnwnwwnwnnwn");
    assert_eq!(
        msi("01479", Check::Modulo10).unwrap(),
        "wnnwnwnwnwnwnwnwwnnwwnnwnwnwwnwnwnwnnwnwwnnwwnnwwnnwn"
    );
    assert_eq!(msi("6", Check::TwoModulo10).unwrap(), "wnnwwnwnnwnwwnwnwnwnnwnwwnnwn");
}

/// The sums are worked from Table 19.
#[test]
fn msi_modulo_11_follows_each_rule() {
    const RULES: [Rule; 3] = [Rule::Remainder, Rule::Complement, Rule::ComplementTenAsZero];
    for (data, weights, digits) in [
        ("1234567", Weights::Ibm, [Some(7), Some(4), Some(4)]), // 106
        ("1234567", Weights::Ncr, [Some(2), Some(9), Some(9)]), // 112
        ("123456789", Weights::Ncr, [Some(4), Some(7), Some(7)]), // 202
        ("0", Weights::Ibm, [Some(0), Some(0), Some(0)]),       // 0
        ("5", Weights::Ibm, [None, Some(1), Some(1)]),          // 10
        ("6", Weights::Ncr, [Some(1), None, Some(0)]),          // 12
    ] {
        for (rule, digit) in RULES.into_iter().zip(digits) {
            let digit = digit.ok_or(Error::CheckDigitIsTen);
            let expected = digit.and_then(|digit| msi(&format!("{data}{digit}"), Check::Modulo10));
            assert_eq!(msi(data, Check::Modulo11(weights, rule)), expected, "{data} {rule:?}");
        }
    }
}

#[test]
fn msi_takes_the_lengths_of_table_35() {
    let modulo_11 = Check::Modulo11(Weights::Ibm, Rule::Remainder);
    for (check, lengths) in [
        (Check::None, 3..=15),
        (Check::Modulo10, 2..=14),
        (Check::TwoModulo10, 1..=13),
        (modulo_11, 1..=13),
    ] {
        for len in 0..20 {
            assert_eq!(msi(&"0".repeat(len), check).is_ok(), lengths.contains(&len));
        }
    }
    assert!(matches!(msi("x", Check::None), Err(Error::Length { found: 1, .. })));
}

#[test]
fn empty_data_gives_start_and_stop_alone() {
    assert_eq!(pattern(code39::encode, "", false), "nwnnwnwnnnnwnnwnwnn");
    assert_eq!(pattern(two_of_five::industrial, "", false), "wnwnnnwnnnw");
    assert_eq!(pattern(two_of_five::matrix, "", false), "wnnnnnwnnnn");
    assert_eq!(pattern(two_of_five::interleaved, "", false), "nnnnwnn");
    assert_eq!(pattern(two_of_five::interleaved, "", true), "nnnnnnnnwwwwnnwnn");
    // Codabar's start and stop are part of its data.
    assert_eq!(pattern(codabar::encode, "", true), "");
}

#[test]
fn the_first_bad_character_is_reported() {
    let position = |encode, data| bad_position(symbol(encode, data, true));
    assert_eq!(position(code39::encode, "AB*c"), 2);
    assert_eq!(position(code39::encode, "a"), 0);
    assert_eq!(position(two_of_five::matrix, "12 4x"), 2);
    for (data, expected) in [("123B", 0), ("A1B2B", 2), ("A123", 3), ("A", 1), ("A1T", 2)] {
        assert_eq!(position(codabar::encode, data), expected, "{data}");
    }
    assert_eq!(bad_position(code93::encode(b"abcde", &mut Modules::new())), 4);
    assert_eq!(bad_position(msi("12A", Check::None)), 2);
}

#[test]
fn any_bytes_give_an_error_or_a_symbol_that_ends_with_a_bar() {
    use two_of_five::{industrial, interleaved, matrix};
    let (mut rng, mut elements, mut modules) = (Rng::with_seed(0), Elements::new(), Modules::new());
    for _ in 0..5000 {
        let (data, check) = (noise(&mut rng), rng.bool());
        for encode in [code39::encode, codabar::encode, industrial, matrix, interleaved] {
            if encode(&data, check, &mut elements).is_ok() {
                assert!(data.is_empty() || elements.len() % 2 == 1);
            }
        }
        if msi::encode(&data, Check::Modulo11(Weights::Ncr, Rule::Remainder), &mut elements).is_ok()
        {
            assert_eq!(elements.len(), 8 * data.len() + 21);
        }
        if code93::encode(&data, &mut modules).is_ok() {
            assert!(modules.get(modules.width() - 1, 0));
        }
    }
}
