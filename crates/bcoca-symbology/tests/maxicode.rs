//! MaxiCode against rxing, Zint and ISO/IEC 16023.

mod mixed;
mod pictures;
mod switches;

use bcoca_symbology::maxicode::{Encoder, Mode, Options};
use bcoca_symbology::{Eci, Error, Message, Modules, StructuredAppend};
use fastrand::Rng;
use rxing::common::DecoderRXingResult;

use Mode::{AlphanumericPostalCode, FullEcc, NumericPostalCode, ReaderProgramming, Standard};

const MODES: [Mode; 5] =
    [NumericPostalCode, AlphanumericPostalCode, Standard, FullEcc, ReaderProgramming];

/// The message of Figure B2.
const PARCEL: &[u8] =
    b"[)>\x1E01\x1D96152382802\x1D840\x1D001\x1D1Z00004951\x1DUPSN\x1D06X610\x1D159\
    \x1D1234567\x1D1/1\x1D\x1DY\x1D634 ALPHA DR\x1DPITTSBURGH\x1DPA\x1E\x04";

fn encode_with(
    mode: Mode,
    data: &[u8],
    ecis: &[Eci],
    append: Option<(u8, u8)>,
) -> Result<Modules, Error> {
    let (mut options, mut modules) = (Options::default(), Modules::new());
    options.mode = mode;
    options.structured_append = append.map(|(index, total)| StructuredAppend { index, total });
    Encoder::new().encode(Message::with_ecis(data, ecis)?, &options, &mut modules)?;
    Ok(modules)
}

fn encode(mode: Mode, data: &[u8]) -> Result<Modules, Error> {
    encode_with(mode, data, &[], None)
}

fn decode(modules: &Modules) -> DecoderRXingResult {
    rxing::maxicode::decoder::decode(&pictures::bit_matrix(modules, 1, 0)).unwrap()
}

fn read_back(mode: Mode, data: &[u8]) -> String {
    decode(&encode(mode, data).unwrap()).getText().to_owned()
}

#[test]
fn symbols_match_zint() {
    let check = |name, modules: Result<Modules, Error>| {
        pictures::assert_picture(
            include_str!("vectors/maxicode-zint.txt"),
            name,
            &modules.unwrap(),
        );
    };
    check("mode 2", encode(NumericPostalCode, PARCEL));
    let (data, utf_8) = (b"B1050\x1D056\x1D999\x1DPARCEL", Eci { position: 14, number: 26 });
    check("mode 3", encode_with(AlphanumericPostalCode, data, &[utf_8], None));
    check("mode 4", encode(Standard, b"MaxiCode 123456789 chars"));
    check("mode 5", encode_with(FullEcc, b"\xC0\xC1\xC2\xC3\xC4\xC5", &[], Some((3, 7))));
    let eci = Eci { position: 0, number: 811_799 };
    check("mode 6", encode_with(ReaderProgramming, b"\x01\x02\x03\x04\x05", &[eci], None));
}

#[test]
fn every_byte_reads_back_from_every_code_set() {
    for context in [&b"AAAA"[..], b"aaaa", b"\xC0\xC0\xC0\xC0", b"\xE0\xE0\xE0\xE0", b"\0\0\0\0"] {
        for byte in 0..=255 {
            let data = [context, &[byte], context].concat();
            assert_eq!(read_back(Standard, &data), mixed::latin_1(&data));
        }
    }
}

#[test]
fn mixed_data_reads_back_up_to_the_capacity() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let (mode, prefix): (_, &[u8]) = match rng.u8(..4) {
            0 => (NumericPostalCode, b"[)>\x1E01\x1D240012\x1D276\x1D001\x1D"),
            1 => (AlphanumericPostalCode, b"EC1A 1\x1D826\x1D068\x1D"),
            2 => (Standard, b""),
            _ => (FullEcc, b""),
        };
        let data = [prefix, &mixed::bytes(&mut rng, 139)].concat();
        let lens: Vec<_> = (prefix.len()..data.len()).collect();
        let fitting = lens.partition_point(|&len| encode(mode, &data[..len]).is_ok());
        assert_eq!(encode(mode, &data[..lens[fitting]]), Err(Error::TooMuchData));
        for len in [lens[fitting - 1], lens[rng.usize(1..20)]] {
            assert_eq!(read_back(mode, &data[..len]), mixed::latin_1(&data[..len]));
        }
    }
}

/// Table 35 of the BCOCA Reference, and Annexe G for mode 5.
#[test]
fn capacities() {
    for (mode, character, most) in
        [(Standard, b'A', 93), (Standard, b'7', 138), (FullEcc, b'A', 77), (FullEcc, b'7', 113)]
    {
        let data = vec![character; most + 1];
        assert_eq!(read_back(mode, &data[..most]), mixed::latin_1(&data[..most]));
        assert_eq!(encode(mode, &data), Err(Error::TooMuchData));
    }
    let carrier = |len| [&b"1\x1D2\x1D3\x1D"[..], &vec![b'A'; len]].concat();
    assert!(encode(NumericPostalCode, &carrier(84)).is_ok());
    assert_eq!(encode(NumericPostalCode, &carrier(85)), Err(Error::TooMuchData));
    assert!(encode_with(Standard, &[b'A'; 91], &[], Some((1, 2))).is_ok());
    assert_eq!(encode_with(Standard, &[b'A'; 92], &[], Some((1, 2))), Err(Error::TooMuchData));
}

#[test]
fn codewords_follow_the_standard() {
    let codewords = |data: &[u8], ecis: &[Eci], append| {
        decode(&encode_with(Standard, data, ecis, append).unwrap()).getRawBytes()[1..].to_vec()
    };
    // Annexe H.
    let example =
        [13, 63, 1, 24, 9, 59, 3, 15, 4, 5, 47, 57, 40, 49, 57, 47, 3, 8, 1, 18, 19, 59, 41];
    assert_eq!(codewords(b"MaxiCode (19 chars)", &[], None)[..23], example);
    // Annexe F.1.
    assert_eq!(codewords(b"123456789", &[], None)[..7], [31, 7, 22, 60, 52, 21, 33]);
    // 4.9.1: the third of seven.
    assert_eq!(codewords(b"A", &[], Some((3, 7)))[..3], [33, 22, 1]);
    // Table 3.
    for (number, expected) in [
        (31, &[27, 31][..]),
        (32, &[27, 0b10_0000, 32]),
        (1023, &[27, 0b10_1111, 63]),
        (1024, &[27, 0b11_0000, 16, 0]),
        (32_767, &[27, 0b11_0111, 63, 63]),
        (32_768, &[27, 0b11_1000, 8, 0, 0]),
    ] {
        assert!(codewords(b"A", &[Eci { position: 1, number }], None)[1..].starts_with(expected));
    }
    // No Numeric Shift or multiple shift reaches across an ECI.
    let eci = [Eci { position: 4, number: 3 }];
    assert_eq!(codewords(b"123456789", &eci, None)[3..7], [52, 27, 3, 53]);
    assert_eq!(codewords(b"aaaAAaaa", &eci, None)[..10], [63, 1, 1, 1, 59, 1, 27, 3, 59, 1]);
    // 4.4.4.8: a Pad in the first position would mean a structured append.
    assert_eq!(codewords(b"", &[], None)[..2], [63, 33]);
}

#[test]
fn carrier_messages_are_normalized() {
    let cases: [(Mode, &[u8], &str); 6] = [
        // BWIPP issue 273.
        (NumericPostalCode, b"12345\x1D840\x1D1\x1DX", "123450000\x1D840\x1D001\x1DX"),
        (NumericPostalCode, b"01234\x1D276\x1D999\x1DX", "01234\x1D276\x1D999\x1DX"),
        (NumericPostalCode, b"0\x1D4\x1D0", "0\x1D004\x1D000\x1D"),
        (AlphanumericPostalCode, b"B1050\x1D56\x1D999\x1DX", "B1050 \x1D056\x1D999\x1DX"),
        (AlphanumericPostalCode, b"SW1A 1AA\x1D826\x1D1\x1D", "SW1A 1\x1D826\x1D001\x1D"),
        (AlphanumericPostalCode, b"12345\x1D840\x1D1\x1D", "12345 \x1D840\x1D001\x1D"),
    ];
    for (mode, data, expected) in cases {
        assert_eq!(read_back(mode, data), expected);
    }
    assert_eq!(read_back(NumericPostalCode, PARCEL), mixed::latin_1(PARCEL));
}

#[test]
fn a_malformed_primary_message_is_refused_at_its_first_fault() {
    let fault = |mode, data: &[u8], ecis: &[Eci]| match encode_with(mode, data, ecis, None) {
        Err(Error::Character { position, .. }) => Some(position),
        other => other.map(|_| None).unwrap(),
    };
    let cases: [(Mode, &[u8], usize); 11] = [
        (NumericPostalCode, b"", 0),
        (NumericPostalCode, b"\x1D840\x1D1\x1D", 0),
        (NumericPostalCode, b"12A45\x1D840\x1D1\x1D", 2),
        (NumericPostalCode, b"1234567890\x1D840\x1D1\x1D", 9),
        (NumericPostalCode, b"1\x1D8400\x1D1\x1D", 5),
        (NumericPostalCode, b"1\x1D840", 5),
        (NumericPostalCode, b"1\x1D840\x1D001X", 9),
        (NumericPostalCode, b"[)>\x1E01\x1D9\x1D840\x1D1\x1D", 8),
        (AlphanumericPostalCode, b"b1050\x1D056\x1D1\x1D", 0),
        (AlphanumericPostalCode, b"B\r\x1D056\x1D1\x1D", 1),
        (AlphanumericPostalCode, b"ABCDEFG!\x1D056\x1D1\x1D", 7),
    ];
    for (mode, data, position) in cases {
        assert_eq!(fault(mode, data, &[]), Some(position), "{}", data.escape_ascii());
    }
    for position in 0..=PARCEL.len() {
        let found = fault(NumericPostalCode, PARCEL, &[Eci { position, number: 3 }]);
        assert_eq!(found, (position < 27).then_some(position));
    }
}

#[test]
fn structured_append_is_checked() {
    for append in [(0, 2), (3, 2), (1, 1), (1, 9)] {
        assert!(matches!(
            encode_with(Standard, b"A", &[], Some(append)),
            Err(Error::Options { .. })
        ));
    }
}

#[test]
fn any_input_gives_what_a_new_encoder_gives() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(2), Encoder::new(), Modules::new());
    for _ in 0..3000 {
        let (kept, len) = (rng.usize(..40), rng.usize(..150));
        let data = [&PARCEL[..kept], &mixed::bytes(&mut rng, len)].concat();
        let ecis = switches::ecis(&mut rng, data.len());
        let append = rng.bool().then(|| (rng.u8(..5), rng.u8(..10)));
        let mut options = Options::default();
        options.mode = MODES[rng.usize(..MODES.len())];
        options.structured_append = append.map(|(index, total)| StructuredAppend { index, total });
        let result =
            encoder.encode(Message::with_ecis(&data, &ecis).unwrap(), &options, &mut modules);
        assert_eq!(
            result.map(|()| modules.clone()),
            encode_with(options.mode, &data, &ecis, append)
        );
    }
}
