//! Code 128: start rules, shortest symbols, FNC4, and reading back with rxing.

mod support;

use bcoca_symbology::code128::{Encoder, FNC1, FNC2, FNC3, FNC4, StartRule};
use bcoca_symbology::{Error, Modules};
use fastrand::Rng;
use rxing::{BarcodeFormat, DecodeHints, RXingResult};

const START_A: u8 = 103;
const START_B: u8 = 104;
const START_C: u8 = 105;

fn encode(data: &[u8], rule: StartRule) -> Modules {
    let mut modules = Modules::new();
    Encoder::new().encode(data, rule, &mut modules).unwrap();
    modules
}

/// rxing verifies the check character.
fn scan(data: &[u8], rule: StartRule) -> RXingResult {
    // Told to expect GS1 data, rxing takes a check character of 102 for FNC1.
    let hints = DecodeHints { AssumeGs1: Some(data[0] == FNC1), ..DecodeHints::default() };
    support::scan(&encode(data, rule), (2, 8), BarcodeFormat::CODE_128, hints)
        .unwrap_or_else(|error| panic!("{}: {error}", data.escape_ascii()))
}

/// The symbol characters that rxing sees, without the check and stop characters.
fn values(data: &[u8], rule: StartRule) -> Vec<u8> {
    let mut values = scan(data, rule).getRawBytes().to_vec();
    values.truncate(values.len() - 2);
    values
}

/// Short runs of digits, capitals, lower case, controls and `extras`.
fn mixed(rng: &mut Rng, extras: &[u8], runs: usize) -> Vec<u8> {
    let mut data = Vec::new();
    for _ in 0..rng.usize(1..=runs) {
        match rng.u8(..6) {
            0 | 1 => data.extend((0..rng.u8(1..8)).map(|_| rng.u8(b'0'..=b'9'))),
            2 => data.push(rng.u8(0x20..0x60)),
            3 => data.push(rng.u8(0x60..0x80)),
            4 => data.push(rng.u8(..0x20)),
            _ => data.extend((0..rng.u8(1..4)).map(|_| *rng.choice(extras).unwrap())),
        }
    }
    data
}

#[test]
fn draws_the_example_of_the_specification() {
    // USS-128, 2.5: Start C, 25, check character 27, stop; the patterns are Table 2's.
    let expected = ["11010011100", "11100101100", "11101100100", "1100011101011"].concat();
    assert_eq!(encode(b"25", StartRule::Gs1).to_string(), expected);
}

#[test]
fn empty_data_is_a_start_a_check_and_a_stop_character() {
    // 104 modulo 103 is 1.
    let expected = ["11010010000", "11001101100", "1100011101011"].concat();
    assert_eq!(encode(b"", StartRule::Original).to_string(), expected);
}

#[test]
fn follows_the_start_rules() {
    // USS-128 Appendix G, rule 1, and the BCOCA Reference on modifiers X'02' and X'03'.
    for (data, original, gs1) in [
        (&b"1234"[..], START_C, START_C),
        (b"12345a", START_C, START_C),
        (b"123", START_B, START_B),
        (b"12", START_B, START_C),
        (b"\x810112345678901231", START_B, START_C),
        (b"\x8110ABC", START_B, START_C),
        (b"\x81ABC", START_B, START_B),
        (b"AB\tcdefg", START_A, START_A),
        (b"ABc\t\t\t\t", START_B, START_B),
    ] {
        let starts = [StartRule::Original, StartRule::Gs1].map(|rule| values(data, rule)[0]);
        assert_eq!(starts, [original, gs1], "{}", data.escape_ascii());
    }
}

#[test]
fn a_leading_fnc1_follows_the_start_character() {
    assert_eq!(values(b"\x81123456", StartRule::Original), [START_B, 102, 99, 12, 34, 56]);
    assert_eq!(values(b"\x81123456", StartRule::Gs1), [START_C, 102, 12, 34, 56]);
}

#[test]
fn function_characters_have_their_values() {
    let data = [FNC2, FNC3, b'A', FNC4, b'B', FNC1, b'C'];
    assert_eq!(values(&data, StartRule::Original), [START_B, 97, 96, 33, 100, 34, 102, 35]);
    assert_eq!(values(&[0, FNC4, 1], StartRule::Original), [START_A, 64, 101, 65]);
}

#[test]
fn reads_back_the_examples() {
    // The BCOCA Reference's examples for modifiers X'02' to X'06', and ZXing's issue 593.
    for (data, text) in [
        (&b"ABC123abc@456"[..], "ABC123abc@456"),
        (b"\x81019061414100768715001230", "]C1019061414100768715001230"),
        (b"\x8199M123456-----ABC1234", "]C199M123456-----ABC1234"),
        (b"\x8142021234\x819374890100000003985039", "]C142021234\x1D9374890100000003985039"),
        (b"\x8110958\x8117160526", "]C110958\x1D17160526"),
    ] {
        assert_eq!(scan(data, StartRule::Gs1).getText(), text);
    }
}

#[test]
fn nothing_but_a_shift_follows_fnc4_and_its_digits_stay_out_of_set_c() {
    let values = |data| values(data, StartRule::Original);
    assert_eq!(values(b"a\x84\t\t\t"), [START_B, 65, 101, 101, 73, 73, 73]);
    assert_eq!(values(b"a\x84\tb"), [START_B, 65, 100, 98, 73, 66]);
    assert_eq!(values(b"\x8412345"), [START_B, 100, 17, 99, 23, 45]);
    assert_eq!(values(b"\x84\x841234"), [START_B, 100, 100, 17, 18, 19, 20]);
    assert_eq!(values(b"\x84\x84A\x84\x841234"), [START_B, 100, 100, 33, 100, 100, 99, 12, 34]);
}

#[test]
fn random_data_with_fnc4_reads_back() {
    let mut rng = Rng::with_seed(128);
    for _ in 0..1500 {
        let text: String = mixed(&mut rng, b" ", 10)
            .chunks(rng.usize(1..9))
            .flat_map(|run| {
                let offset = if rng.u8(..3) == 0 { 128 } else { 0 };
                run.iter().map(move |byte| char::from(byte + offset))
            })
            .collect();
        let (mut data, mut latched) = (Vec::new(), false);
        for character in text.chars() {
            if character.is_ascii() == latched {
                let toggles = rng.bool();
                data.extend(vec![FNC4; 1 + usize::from(toggles)]);
                latched ^= toggles;
            }
            data.push(character as u8 & 0x7F);
        }
        assert_eq!(scan(&data, StartRule::Original).getText(), text, "{}", data.escape_ascii());
    }
}

/// The fewest symbol characters for `data` from each of sets A, B and C, by the plainest search.
fn fewest(data: &[u8]) -> [usize; 3] {
    let (mut latched, mut pending, mut fnc4_states) = (false, false, Vec::new());
    for &byte in data {
        fnc4_states.push((latched, pending));
        latched ^= byte == FNC4 && pending;
        pending = if byte == FNC4 { !pending } else { pending && !byte.is_ascii() };
    }
    let mut costs = vec![[0; 3]; data.len() + 1];
    for at in (0..data.len()).rev() {
        let (latched, pending) = fnc4_states[at];
        let in_c = match data[at..] {
            _ if pending => 9999,
            [FNC1, ..] => 1 + costs[at + 1][2],
            [b'0'..=b'9', b'0'..=b'9', ..] if !latched => 1 + costs[at + 2][2],
            _ => 9999,
        };
        let in_a = 1 + usize::from((0x60..0x80).contains(&data[at])) + costs[at + 1][0];
        let in_b = 1 + usize::from(data[at] < 0x20) + costs[at + 1][1];
        let changing = if pending { 9999 } else { 1 + in_a.min(in_b).min(in_c) };
        costs[at] = [in_a, in_b, in_c].map(|cost| cost.min(changing));
    }
    costs[0]
}

#[test]
fn symbols_are_the_shortest_after_their_start_character() {
    let mut rng = Rng::with_seed(129);
    for _ in 0..10_000 {
        let mut data = mixed(&mut rng, &[FNC1, FNC1, FNC2, FNC3, FNC4, FNC4], 12);
        // rxing refuses a symbol of nothing but function characters.
        data.push(rng.u8(b'0'..=b'A'));
        let values = values(&data, if rng.bool() { StartRule::Gs1 } else { StartRule::Original });
        let expected = fewest(&data)[usize::from(values[0] - START_A)];
        assert_eq!(values.len() - 1, expected, "{}", data.escape_ascii());
    }
}

#[test]
fn any_bytes_give_a_symbol_or_the_first_bad_position() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(130), Encoder::new(), Modules::new());
    for _ in 0..20_000 {
        let data =
            mixed(&mut rng, &[FNC1, FNC2, FNC3, FNC4, FNC4, FNC4, FNC4, 0x80, 0x85, 0xFF], 30);
        let bad = data.iter().position(|byte| [0x80, 0x85, 0xFF].contains(byte));
        match encoder.encode(&data, StartRule::Gs1, &mut modules) {
            Err(Error::Character { position, .. }) => assert_eq!(Some(position), bad),
            result => {
                assert_eq!((result, bad), (Ok(()), None));
                assert_eq!(modules.runs(0).last().unwrap().end, modules.width());
            }
        }
    }
}

#[test]
fn the_length_is_checked_first() {
    let result = Encoder::new().encode(&vec![0xFF; 65_536], StartRule::Gs1, &mut Modules::new());
    assert!(matches!(result, Err(Error::Length { found: 65_536, .. })));
    assert_eq!(encode(&vec![b'a'; 65_535], StartRule::Gs1).width(), 65_537 * 11 + 13);
}
