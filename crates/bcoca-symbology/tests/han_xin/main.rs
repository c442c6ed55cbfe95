//! Han Xin Code, read back by a reader of our own and set beside Zint's symbols.

mod reader;

use bcoca_symbology::han_xin::{Encoder, Level, Options};
use bcoca_symbology::{Eci, Error, Message, Modules};
use fastrand::Rng;
use reader::{Reading, read};

const LEVELS: [Level; 4] = [Level::L1, Level::L2, Level::L3, Level::L4];
const GB_18030: [Eci; 1] = [Eci { position: 0, number: 32 }];

fn options(level: Level, version: Option<u8>, fixed_size: bool) -> Options {
    let mut options = Options::default();
    (options.level, options.version, options.fixed_size) = (level, version, fixed_size);
    options
}

fn gs1() -> Options {
    let mut options = Options::default();
    options.gs1 = true;
    options
}

fn encode(bytes: &[u8], ecis: &[Eci], options: &Options) -> Result<Modules, Error> {
    let mut modules = Modules::new();
    Encoder::new().encode(Message::with_ecis(bytes, ecis)?, options, &mut modules)?;
    Ok(modules)
}

fn round_trip(bytes: &[u8], ecis: &[Eci], options: &Options) -> Reading {
    let reading = read(&encode(bytes, ecis, options).unwrap());
    assert_eq!((&*reading.bytes, &*reading.ecis, reading.gs1), (bytes, ecis, options.gs1));
    assert_eq!(LEVELS[reading.level - 1], options.level);
    reading
}

/// Runs of each mode's characters, and of those at the edges of the Chinese regions.
fn mixed(rng: &mut Rng, len: usize) -> Vec<u8> {
    const EDGES: [u8; 12] =
        [0x81, 0xA0, 0xA1, 0xA3, 0xA4, 0xA8, 0xB0, 0xC0, 0xC1, 0xD7, 0xF8, 0xFE];
    let mut bytes = Vec::new();
    while bytes.len() < len {
        let kind = rng.u8(..8);
        for _ in 0..rng.usize(1..16) {
            match kind {
                0 => bytes.push(rng.u8(b'0'..=b'9')),
                1 => bytes.push(rng.alphanumeric() as u8),
                2 => bytes.push(rng.u8(..0x80)),
                3 => bytes.push(rng.u8(..)),
                4 => bytes.extend([rng.u8(0xB0..=0xF7), rng.u8(0xA1..=0xFE)]),
                5 => bytes.extend([rng.u8(0x81..=0xFE), rng.u8(0x40..=0xFE)]),
                6 => bytes.extend([rng.u8(0x81..=0xFE), rng.u8(0x30..=0x39)]),
                _ => bytes.extend([(); 2].map(|()| EDGES[rng.usize(..EDGES.len())])),
            }
        }
    }
    bytes.truncate(len);
    bytes
}

/// Version 4 is the first with alignment patterns. The modules are Zint 2.15's.
#[test]
fn matches_zint() {
    let rows = [
        "11111110001100101011101111111",
        "10000000110110001000100000001",
        "10111110011111111011101111101",
        "10100000010001001011100000101",
        "10101110111000111011101110101",
        "10101110000000111111001110101",
        "10101110101000000100101110101",
        "00000000110001111101000000000",
        "00011000001100010111001000000",
        "10111001001010000001110000110",
        "10010011100100101010110100011",
        "10011101110011111111110000001",
        "11111010001100011001001010101",
        "10010110010100100111100100100",
        "11111111111111111100101110001",
        "00000000000000111111001100000",
        "10100100101100110111000001010",
        "10010111111110111110011110100",
        "11111010001000101001000000001",
        "11001000100110100000100100110",
        "00000010001110110001000011000",
        "00000000001110110110100000000",
        "11111110111000100100101110101",
        "00000010011110111010001110101",
        "11111010101000100110101110101",
        "00001010101100100101000000101",
        "11101010100110110011001111101",
        "11101010110010100001100000001",
        "11101010100100111111001111111",
    ];
    let data = b"AFP Consortium 1234567890123456789";
    let modules = encode(data, &[], &options(Level::L2, Some(4), true)).unwrap();
    assert_eq!(modules.to_string(), rows.join("\n"));
}

#[test]
fn every_version_reads_back_when_full() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(1), Encoder::new(), Modules::new());
    for (version, level) in (1..=84).flat_map(|version| LEVELS.map(|level| (version, level))) {
        let fixed = options(level, Some(version), true);
        let data = mixed(&mut rng, 100 * usize::from(version));
        let mut encode = |len| {
            encoder.encode(Message::with_ecis(&data[..len], &GB_18030)?, &fixed, &mut modules)
        };
        let too_long = Vec::from_iter(0..data.len()).partition_point(|&len| encode(len).is_ok());
        assert_eq!(encode(too_long), Err(Error::ExceedsSize));
        encode(too_long - 1).unwrap();
        let reading = read(&modules);
        assert_eq!(reading.bytes, data[..too_long - 1]);
        assert_eq!((reading.version, LEVELS[reading.level - 1]), (version.into(), level));
    }
}

#[test]
fn mixed_data_and_ecis_read_back() {
    const NUMBERS: [u32; 10] = [0, 3, 29, 31, 32, 127, 128, 16_383, 16_384, 999_999];
    let mut rng = Rng::with_seed(2);
    for len in (0..200).chain(0..200) {
        let data = mixed(&mut rng, len);
        let eci = |_| Eci { position: rng.usize(..=len), number: NUMBERS[rng.usize(..10)] };
        let mut ecis: Vec<_> = (0..len % 3).map(eci).collect();
        ecis.sort_by_key(|eci| eci.position);
        round_trip(&data, &ecis, &options(LEVELS[len % 4], None, false));
    }
}

/// Table 35 of the Reference. Its 2,174 common and 1,739 two-byte Chinese characters leave no room
/// for the 12 bits of the ECI that BCOCA requires, so the limits here are one less.
#[test]
fn capacities_are_those_of_table_35() {
    let capacities: [(&[u8], &[Eci], usize); 7] = [
        (b"7", &[], 7827),
        (b"q", &[], 4350),
        (b"\xE9", &[], 3261),
        (b"\xBA\xBA", &GB_18030, 2174 - 1),
        (b"\xF7\xEB", &GB_18030, 2174 - 1),
        (b"\x9D\x68", &GB_18030, 1739 - 1),
        (b"\x81\x39\xEE\x39", &GB_18030, 1044),
    ];
    let options = options(Level::L1, None, false);
    for (character, ecis, count) in capacities {
        assert_eq!(round_trip(&character.repeat(count), ecis, &options).version, 84);
        assert_eq!(encode(&character.repeat(count + 1), ecis, &options), Err(Error::TooMuchData));
    }
}

#[test]
fn chinese_modes_follow_only_a_gb_eci() {
    let first_mode = |number: Option<u32>| {
        let ecis = Vec::from_iter(number.map(|number| Eci { position: 0, number }));
        let reading = round_trip(&b"\xBA\xBA".repeat(9), &ecis, &Options::default());
        reading.values[3 * ecis.len()]
    };
    assert_eq!([None, Some(3), Some(26), Some(30)].map(first_mode), [0b0011; 4]);
    assert_eq!([Some(29), Some(31), Some(32)].map(first_mode), [0b0100; 3]);
}

#[test]
fn a_requested_version_grows_unless_it_is_fixed() {
    assert_eq!(round_trip(b"1", &[], &options(Level::L2, Some(9), false)).version, 9);
    assert_eq!(round_trip(&[b'7'; 40], &[], &options(Level::L2, Some(1), false)).version, 2);
    for len in [40, 100_000] {
        let result = encode(&vec![b'7'; len], &[], &options(Level::L2, Some(1), true));
        assert_eq!(result, Err(Error::ExceedsSize));
    }
    for version in [0, 85] {
        let result = encode(b"1", &[], &options(Level::L2, Some(version), false));
        assert!(matches!(result, Err(Error::Options { .. })));
    }
}

/// The example of GB/T 21049-2022, as the Streetblock/hanxin-decoder project gives it.
#[test]
fn gs1_example() {
    let numeric = [1, 10, 345, 312, 0, 1, 117, 191, 125, 10, 1022];
    let text = [2, 10, 11, 12, 13, 1, 2, 3, 4, 63];
    let reading = round_trip(b"01034531200000111719112510ABCD1234", &[], &gs1());
    assert_eq!(reading.values, [&[0b1110, 0b0001][..], &numeric, &text, &[0b1111; 2]].concat());
}

/// From the tests of the same project.
#[test]
fn gs1_separator_is_1000_in_a_numeric_segment() {
    let reading = round_trip(b"A\x1D2110", &[], &gs1());
    assert_eq!(reading.values, [14, 1, 2, 10, 63, 1, 1000, 211, 0, 1021, 15, 15]);
}

/// BWIPP fills the unused function bits otherwise, so the bit streams are compared rather than the
/// modules. It has no text mode, so ours may be shorter.
#[test]
fn gs1_separators_agree_with_bwipp() {
    let mut identical = 0;
    for line in include_str!("bwipp-gs1.txt").lines().filter(|line| !line.starts_with('#')) {
        let (text, rows) = line.split_once('\t').unwrap();
        let data: Vec<_> = text.replace('|', "\x1D").chars().map(|it| it as u8).collect();
        let (rows, mut theirs) = (Vec::from_iter(rows.split(' ')), Modules::new());
        theirs.reset(rows.len(), rows.len());
        for (y, row) in rows.iter().enumerate() {
            row.match_indices('1').for_each(|(x, _)| theirs.set(x, y));
        }
        let (theirs, ours) = (read(&theirs), round_trip(&data, &[], &gs1()));
        assert_eq!((&theirs.bytes, theirs.gs1), (&data, true), "{text}");
        assert!(ours.values == theirs.values || ours.bits < theirs.bits, "{text}");
        identical += usize::from(ours.values == theirs.values);
    }
    assert!(identical >= 3, "{identical}");
}

#[test]
fn gs1_data_reads_back() {
    let mut rng = Rng::with_seed(3);
    let pieces = ["1", "23", "456", "7890", "A", "bc", "%", "\x1D", "\x1D21", "\x1C", "é"];
    for count in 0..400 {
        let data: String = (0..count / 8).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        round_trip(data.as_bytes(), &[], &gs1());
    }
}

/// As BWIPP 2026-05-28 has it, the terminator is that of a full group.
#[test]
fn gs1_separator_may_end_a_numeric_segment() {
    let reading = round_trip(b"123\x1DA", &[], &gs1());
    assert_eq!(reading.values, [14, 1, 1, 123, 1000, 1023, 2, 10, 63, 15, 15]);
}

#[test]
fn gs1_mode_refuses_ecis() {
    assert!(matches!(encode(b"10", &GB_18030, &gs1()), Err(Error::Options { .. })));
}

#[test]
fn arbitrary_input_gives_a_square_or_an_error() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(4), Encoder::new(), Modules::new());
    for _ in 0..1000 {
        let len = rng.usize(..9000) >> rng.u32(..13);
        let data = mixed(&mut rng, len);
        let ecis = [Eci { position: rng.usize(..=len), number: rng.u32(28..33) }];
        let version = rng.bool().then(|| rng.u8(..87));
        let mut options = options(LEVELS[rng.usize(..4)], version, rng.bool());
        options.gs1 = rng.u8(..4) == 0;
        let message = Message::with_ecis(&data, &ecis[..rng.usize(..2)]).unwrap();
        if encoder.encode(message, &options, &mut modules).is_ok() {
            assert_eq!(modules.height(), modules.width());
            assert!(modules.width() >= 21 + 2 * usize::from(version.unwrap_or(1)));
        }
    }
}
