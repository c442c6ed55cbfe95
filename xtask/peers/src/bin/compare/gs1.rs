//! GS1 element strings to draw inputs from, and our table of AIs beside Zint's.

use anyhow::{Result, ensure};
use bcoca_symbology::gs1::elements;
use fastrand::Rng;
use peers::zint::{Symbology, Zint};

use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] =
    &[Comparison { name: "gs1-ai-lengths", inputs: 20_000, run: lengths }];

const DIGITS: &[u8] = b"0123456789";
const ALPHABETS: [&[u8]; 5] = [
    DIGITS,
    DIGITS,
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZ*,-./",
    b"abcdefghijklmnopqrstuvwxyz",
    b"!\"%&'()+:;<=>?_",
];

/// Zint only warns of a partial country code in (423) and (425), and of a wrong check pair in
/// (8013) and (8014). The rest are newer than Zint 2.16.
const INCOMPARABLE: [u16; 8] = [423, 425, 8013, 8014, 8040, 8041, 8042, 8043];

fn string(rng: &mut Rng, len: usize, alphabet: &[u8]) -> String {
    (0..len).map(|_| char::from(alphabet[rng.usize(..alphabet.len())])).collect()
}

/// Fourteen digits, from the given first digit to a check digit.
pub fn item_number(rng: &mut Rng, first: u8) -> String {
    let body = format!("01{first}{}", string(rng, 12, DIGITS));
    let mut candidates = (0..10).map(|check| format!("{body}{check}"));
    let valid = candidates.find(|text| elements(text.as_bytes()).all(|element| element.is_ok()));
    // Zint verifies the digit that our parser accepts.
    valid.expect("one of ten digits")[2..].to_owned()
}

/// Up to four elements with their AIs in brackets, often in the shapes that DataBar compresses.
pub fn element_string(rng: &mut Rng) -> String {
    let mut text = String::new();
    if rng.u8(..3) > 0 {
        let first = rng.u8(..20).min(9);
        text = format!("[01]{}", item_number(rng, first));
        text += &measure(rng);
    }
    for _ in 0..rng.usize(usize::from(text.is_empty())..3) {
        text += &if rng.u8(..3) == 0 { date(rng) } else { free_text(rng) };
    }
    text
}

fn measure(rng: &mut Rng) -> String {
    let limit = [9_999, 22_767, 32_767, 99_999][rng.usize(..4)];
    let weight = if rng.bool() { limit + rng.u32(..2) } else { rng.u32(..limit) };
    let decimals = if rng.bool() { rng.u8(2..4) } else { rng.u8(..6) };
    let price = rng.u64(..) >> rng.u8(20..64);
    match rng.u8(..7) {
        0 | 1 => format!("[310{decimals}]{weight:06}"),
        2 | 3 => format!("[320{decimals}]{weight:06}"),
        4 => format!("[392{decimals}]{price}"),
        5 => format!("[393{decimals}]978{price}"),
        _ => String::new(),
    }
}

/// Some of these are on no calendar.
fn date(rng: &mut Rng) -> String {
    let ai = [11, 12, 13, 15, 17][rng.usize(..5)];
    format!("[{ai}]{:02}{:02}{:02}", rng.u8(..100), rng.u8(..14), rng.u8(..33))
}

fn free_text(rng: &mut Rng) -> String {
    let mut value = String::new();
    for _ in 0..rng.u8(1..5) {
        let (len, alphabet) = (rng.usize(1..8), ALPHABETS[rng.usize(..ALPHABETS.len())]);
        value += &string(rng, len, alphabet);
    }
    value.truncate(20);
    format!("[{}]{value}", [10, 21, 91, 240, 7021][rng.usize(..5)])
}

/// Both accept a value of zeros under some number, or both refuse it.
fn lengths(rng: &mut Rng) -> Result<Outcome> {
    let ranges = [0..100, 200..720, 3100..4000, 4300..4340, 7000..7300, 8000..8210];
    let range = ranges[rng.usize(..ranges.len())].clone();
    let number = rng.u16(range);
    if INCOMPARABLE.contains(&number) {
        return lengths(rng);
    }
    let ai = format!("{number:02}");
    let mut zint = Zint::new(Symbology::Gs1_128);
    for len in 1..=91 {
        let value = "0".repeat(len);
        let data = format!("{ai}{value}");
        let first = elements(data.as_bytes()).next().and_then(Result::ok);
        let ours = first.is_some_and(|e| (e.ai(), e.value()) == (ai.as_bytes(), value.as_bytes()));
        let theirs = zint.encode(format!("[{ai}]{value}").as_bytes()).is_ok();
        ensure!(ours == theirs, "({ai}) with {len} digits: we accept: {ours}, Zint: {theirs}");
    }
    Ok(Outcome::Identical)
}
