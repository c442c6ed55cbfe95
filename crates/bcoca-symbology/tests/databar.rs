//! GS1 DataBar: Zint's symbols, sizes, errors, and reading back with rxing.
//!
//! In the data here, `|` stands for FNC1.

mod support;

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::databar::{self, Encoder, Form};
use bcoca_symbology::{Error, Modules};
use fastrand::Rng;
use rxing::{BarcodeFormat, DecodeHints};

const FORMS: [Form; 4] =
    [Form::Omnidirectional, Form::Stacked, Form::StackedOmnidirectional, Form::Limited];
const ITEM: &str = "0198898765432106";

fn fixed(data: &str, form: Form) -> Result<Modules, Error> {
    let mut modules = Modules::new();
    databar::encode(data.as_bytes(), form, &mut modules).map(|()| modules)
}

fn expanded(text: &str, per_row: Option<u8>) -> Result<Modules, Error> {
    let data: Vec<_> = text.bytes().map(|byte| if byte == b'|' { FNC1 } else { byte }).collect();
    let mut modules = Modules::new();
    Encoder::new().expanded(&data, per_row, &mut modules).map(|()| modules)
}

fn scan(modules: &Modules, format: BarcodeFormat) -> Result<String, rxing::Exceptions> {
    let hints = DecodeHints { TryHarder: Some(true), ..DecodeHints::default() };
    Ok(support::scan(modules, (3, 20), format, hints)?.getText().to_owned())
}

/// Short runs from the alphabets of the three encodation modes.
fn free_text(rng: &mut Rng, len: usize) -> String {
    let alphabets = ["0123456789", "0123456789", "AMZ*,-./", "amz!\"%&'()+:;<=>?_"];
    let runs = std::iter::repeat_with(|| {
        let alphabet = rng.choice(alphabets).unwrap().as_bytes();
        (0..rng.u8(1..8)).map(|_| char::from(*rng.choice(alphabet).unwrap())).collect::<Vec<_>>()
    });
    runs.flatten().take(len).collect()
}

#[test]
fn draws_what_zint_draws() {
    for record in include_str!("databar_vectors.txt").split("\n\n").skip(1) {
        let (title, rows) = record.trim_end().split_once('\n').unwrap();
        let [kind, data, ..] = title.split(' ').collect::<Vec<_>>()[..] else { panic!("{title}") };
        let modules = match FORMS.into_iter().find(|form| format!("{form:?}") == kind) {
            Some(form) => fixed(data, form),
            None => expanded(data, Some(kind.parse().unwrap()).filter(|&count| count > 0)),
        };
        assert_eq!(modules.unwrap().to_string(), rows, "{title}");
    }
}

#[test]
fn the_fourteenth_digit_is_only_required_to_be_a_digit() {
    for form in FORMS {
        assert_eq!(fixed("15012345678900", form).unwrap(), fixed("15012345678907", form).unwrap());
        assert!(matches!(
            fixed("1501234567890X", form),
            Err(Error::Character { position: 13, .. })
        ));
        assert!(matches!(fixed("X501234567890", form), Err(Error::Length { found: 13, .. })));
    }
    let too_great = fixed("2001234567890X", Form::Limited);
    assert!(matches!(too_great, Err(Error::Character { position: 0, .. })));
}

/// rxing fails to find up to a tenth of valid symbols. What it finds must be right.
/// `cargo xtask compare databar` has zxing-cpp read every symbol.
fn assert_read_back(format: BarcodeFormat, mut draw: impl FnMut(&mut Rng) -> (Modules, String)) {
    let (mut rng, mut missed) = (Rng::with_seed(14), 0);
    for _ in 0..400 {
        let (modules, expected) = draw(&mut rng);
        match scan(&modules, format) {
            Ok(text) => assert_eq!(text, expected),
            Err(_) => missed += 1,
        }
    }
    assert!(missed < 50, "{missed} of 400 were not found");
}

#[test]
fn omnidirectional_symbols_read_back() {
    assert_read_back(BarcodeFormat::RSS_14, |rng| {
        let digits: String = (0..13).map(|_| rng.digit(10)).collect();
        let weights = digits.bytes().zip([3, 1].into_iter().cycle());
        let sum: u32 = weights.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
        let modules = fixed(&format!("{digits}0"), Form::Omnidirectional).unwrap();
        (modules, format!("{digits}{}", (10 - sum % 10) % 10))
    });
}

#[test]
fn expanded_symbols_read_back() {
    assert_read_back(BarcodeFormat::RSS_EXPANDED, |rng| {
        let len = rng.usize(1..=16);
        let value = free_text(rng, len);
        let (data, text) = if rng.bool() { (ITEM, "(01)98898765432106") } else { ("", "") };
        (expanded(&format!("{data}21{value}"), None).unwrap(), format!("{text}(21){value}"))
    });
}

#[test]
fn a_date_that_the_date_field_cannot_hold_is_kept() {
    for date in ["990001", "991301", "990132"] {
        let modules = expanded(&format!("{ITEM}310300000111{date}"), None).unwrap();
        let read = scan(&modules, BarcodeFormat::RSS_EXPANDED).unwrap();
        assert_eq!(read, format!("(01)98898765432106(3103)000001(11){date}"));
    }
}

#[test]
fn needless_fnc1s_are_left_out() {
    let plain = expanded(&format!("{ITEM}310300000110A"), None).unwrap();
    assert_eq!(expanded(&format!("||{ITEM}|3103000001|10A|"), None).unwrap(), plain);
}

#[test]
fn stacked_symbols_have_the_widths_of_the_reference() {
    // BCOCA Reference, Table 18. This data takes 21 symbol characters.
    let text = format!("{ITEM}91{}", "7".repeat(52));
    let widths = [53, 102, 151, 200, 249, 298, 347, 396, 445, 494];
    for (per_row, width) in (2..).step_by(2).zip(widths) {
        let modules = expanded(&text, Some(per_row)).unwrap();
        let rows = 21_usize.div_ceil(per_row.into());
        assert_eq!((modules.width(), modules.height()), (width, 4 * rows - 3));
    }
    assert_eq!(expanded(ITEM, Some(6)).unwrap(), expanded(ITEM, None).unwrap());
}

#[test]
fn holds_74_digits_or_41_characters() {
    for (start, character, count) in [(ITEM, "7", 56), ("", "Z", 39)] {
        let text = format!("{start}91{}", character.repeat(count));
        assert_eq!(expanded(&text, None).unwrap().width(), 543);
        assert_eq!(expanded(&(text + character), None), Err(Error::TooMuchData));
    }
    assert_eq!(expanded(&ITEM.repeat(1000), Some(2)), Err(Error::TooMuchData));
}

#[test]
fn names_the_fault_and_its_place() {
    assert!(matches!(expanded("||1012 ", None), Err(Error::Gs1 { position: 6, ai: 10, .. })));
    assert!(matches!(expanded("||", None), Err(Error::Gs1 { position: 2, .. })));
    assert!(matches!(expanded("|80101234#", None), Err(Error::Character { position: 9, .. })));
    for per_row in [0, 1, 3, 22, 255] {
        assert!(matches!(expanded(ITEM, Some(per_row)), Err(Error::Options { .. })));
    }
}

/// The fewest bits for `text` from numeric (0), alphanumeric (1) or ISO/IEC 646 (2) encodation, by
/// the plainest search. The lengths are those of ISO/IEC 24724, 7.2.5.5.
fn fewest_bits(text: &[u8]) -> usize {
    const LATCHES: [[usize; 3]; 3] = [[0, 4, 9], [3, 0, 5], [3, 5, 0]];
    let mut costs = vec![[0; 3]; text.len() + 1];
    for at in (0..text.len()).rev() {
        let [numeric, alphanumeric, iso] = costs[at + 1];
        let in_numeric = match text[at..] {
            [b'0'..=b'9' | b'|', b'0'..=b'9' | b'|', ..] => 7 + costs[at + 2][0],
            [b'0'..=b'9'] => 4,
            _ => 9999,
        };
        let staying = match text[at] {
            b'|' => [in_numeric, 5 + numeric, 5 + numeric],
            b'0'..=b'9' => [in_numeric, 5 + alphanumeric, 5 + iso],
            b'A'..=b'Z' => [9999, 6 + alphanumeric, 7 + iso],
            b'*' | b','..=b'/' => [9999, 6 + alphanumeric, 8 + iso],
            b'a'..=b'z' => [9999, 9999, 7 + iso],
            _ => [9999, 9999, 8 + iso],
        };
        costs[at] = LATCHES.map(|from| (0..3).map(|to| from[to] + staying[to]).min().unwrap());
    }
    costs[0][0]
}

#[test]
fn expanded_symbols_are_the_smallest() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..5000 {
        let lengths: Vec<_> = (0..rng.u8(1..4)).map(|_| rng.usize(1..20)).collect();
        let elements = lengths.into_iter().map(|len| format!("91{}", free_text(&mut rng, len)));
        let text = elements.collect::<Vec<_>>().join("|");
        let characters = (1 + (5 + fewest_bits(text.as_bytes())).div_ceil(12)).max(4);
        let width = 4 + 17 * characters + 15 * characters.div_ceil(2);
        let expected = if characters > 22 { Err(Error::TooMuchData) } else { Ok(width) };
        assert_eq!(expanded(&text, None).map(|modules| modules.width()), expected, "{text}");
    }
}

#[test]
fn any_bytes_and_options_give_a_symbol_or_an_error() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(17), Encoder::new(), Modules::new());
    let mut drawn = 0;
    for _ in 0..50_000 {
        let mut data = [ITEM, ""][rng.usize(..2)].as_bytes().to_vec();
        data.extend(rng.choice(["", "91", "3103", "32020", "3921", "3932"]).unwrap().bytes());
        data.extend((0..rng.u8(..70) >> rng.u8(..3)).map(|_| match rng.u8(..60) {
            0 => rng.u8(..),
            1 => FNC1,
            _ => rng.u8(b'0'..=b'9'),
        }));
        let per_row = Some(rng.u8(..26)).filter(|&count| count < 23);
        drawn += usize::from(encoder.expanded(&data, per_row, &mut modules).is_ok());
        let last = &data[data.len().saturating_sub(14)..];
        drawn += usize::from(databar::encode(last, FORMS[rng.usize(..4)], &mut modules).is_ok());
    }
    assert!(drawn > 10_000, "only {drawn} inputs were valid");
}
