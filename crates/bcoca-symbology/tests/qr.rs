//! QR Code, read back by rxing.

mod support;

use bcoca_symbology::qr::{Encoder, Level, Options};
use bcoca_symbology::{Eci, Error, Fnc1, Message, Modules, StructuredAppend};
use fastrand::Rng;
use rxing::common::BitMatrix;
use rxing::common::cpp_essentials::DecoderResult;
use rxing::qrcode::cpp_port::decoder::Decode;
use rxing::{BarcodeFormat, DecodeHints};

const LEVELS: [Level; 4] = [Level::L, Level::M, Level::Q, Level::H];
/// 点 in Shift JIS.
const KANJI: &[u8] = b"\x93\x5F";

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn encode_message(message: Message, options: &Options) -> Result<Modules, Error> {
    let mut modules = Modules::new();
    Encoder::new().encode(message, options, &mut modules).map(|()| modules)
}

fn encode(bytes: &[u8], options: &Options) -> Result<Modules, Error> {
    encode_message(Message::new(bytes), options)
}

fn version(modules: &Modules) -> usize {
    (modules.width() - 17) / 4
}

fn read(modules: &Modules) -> DecoderResult<bool> {
    let matrix = BitMatrix::parse_strings(&format!("{modules}\n"), "1", "0").unwrap();
    let result = Decode(&matrix).unwrap();
    assert!(result.error().is_none(), "{:?}", result.error());
    result
}

/// Runs of digits, letters, punctuation and either Shift JIS or binary.
fn mixed(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (mut bytes, binary) = (Vec::new(), rng.bool());
    while bytes.len() < len {
        let kind = rng.u8(..6);
        for _ in 0..rng.usize(1..20) {
            match kind {
                0 | 1 => bytes.push(rng.u8(b'0'..=b'9')),
                2 => bytes.push(rng.u8(b'A'..=b'Z')),
                3 => bytes.push(rng.u8(b' '..=b'~')),
                4 => bytes.push(b" $%*+-./:\x1D"[rng.usize(..10)]),
                _ if binary => bytes.push(rng.u8(..)),
                _ => bytes.extend([[0x81, 0x9F, 0xE0, 0xEB][rng.usize(..4)], rng.u8(0x80..=0xFC)]),
            }
        }
    }
    bytes.truncate(len);
    bytes
}

#[test]
fn every_version_and_level_reads_back_when_full() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(1), Encoder::new(), Modules::new());
    for (level, number) in LEVELS.into_iter().flat_map(|level| (1..=40).map(move |n| (level, n))) {
        let fixed = options(|o| (o.level, o.version, o.fixed_size) = (level, Some(number), true));
        let data = mixed(&mut rng, 7089);
        let mut encode = |len, out: &mut _| encoder.encode(Message::new(&data[..len]), &fixed, out);
        let lengths: Vec<_> = (0..data.len()).collect();
        let too_long = lengths.partition_point(|&len| encode(len, &mut modules).is_ok());
        assert_eq!(encode(too_long, &mut modules), Err(Error::ExceedsSize));
        encode(too_long - 1, &mut modules).unwrap();
        let result = read(&modules);
        assert_eq!(result.content().bytes(), &data[..too_long - 1]);
        assert_eq!(result.versionNumber(), u32::from(number));
        assert_eq!(result.ecLevel(), format!("{level:?}"));
    }
}

#[test]
fn mixed_data_of_every_short_length_reads_back() {
    let mut rng = Rng::with_seed(2);
    for len in (0..300).chain(0..300) {
        let data = mixed(&mut rng, len);
        let result = read(&encode(&data, &options(|o| o.level = LEVELS[len % 4])).unwrap());
        assert_eq!(result.content().bytes(), data);
    }
}

#[test]
fn a_picture_of_every_version_scans() {
    for number in 1..=40 {
        let modules = encode(b"AFP Consortium", &options(|o| o.version = Some(number))).unwrap();
        assert_eq!(version(&modules), number.into());
        let found = support::scan(&modules, (2, 2), BarcodeFormat::QR_CODE, DecodeHints::default());
        assert_eq!(found.unwrap().getText(), "AFP Consortium");
    }
}

/// ISO/IEC 18004 Table 7. The 7,089 digits are also the limit in Table 35 of the Reference.
#[test]
fn capacities_are_the_standards() {
    let capacities = [
        (1, Level::H, [17, 10, 7, 4]),
        (9, Level::L, [552, 335, 230, 141]),
        (10, Level::M, [513, 311, 213, 131]),
        (26, Level::L, [3283, 1990, 1367, 842]),
        (27, Level::Q, [1933, 1172, 805, 496]),
        (40, Level::L, [7089, 4296, 2953, 1817]),
    ];
    for (number, level, counts) in capacities {
        let options = options(|o| o.level = level);
        for (character, count) in [&b"7"[..], b"Q", b"q", KANJI].into_iter().zip(counts) {
            let modules = encode(&character.repeat(count), &options).unwrap();
            assert_eq!(version(&modules), number);
            assert_eq!(read(&modules).content().bytes(), character.repeat(count));
            let next = if number < 40 { Ok(number + 1) } else { Err(Error::TooMuchData) };
            assert_eq!(encode(&character.repeat(count + 1), &options).map(|m| version(&m)), next);
        }
    }
}

#[test]
fn a_requested_version_grows_unless_it_is_fixed() {
    let growing = options(|o| o.version = Some(1));
    assert_eq!(encode(&[b'7'; 35], &growing).map(|m| version(&m)), Ok(2));
    assert_eq!(encode(&[b'7'; 100_000], &growing), Err(Error::TooMuchData));
    let fixed = options(|o| (o.version, o.fixed_size) = (Some(1), true));
    assert_eq!(encode(&[b'7'; 35], &fixed), Err(Error::ExceedsSize));
    assert_eq!(encode(&[b'7'; 100_000], &fixed), Err(Error::ExceedsSize));
    assert_eq!(encode(&[b'7'; 35], &options(|o| o.fixed_size = true)).map(|m| version(&m)), Ok(2));
}

/// Version 2-M holds 16 Kanji or 26 bytes, so the size shows the mode.
#[test]
fn kanji_mode_is_for_shift_jis_text_only() {
    let version_of = |bytes: &[u8], eci: Option<u32>| {
        let ecis = Vec::from_iter(eci.map(|number| Eci { position: 0, number }));
        let message = Message::with_ecis(bytes, &ecis).unwrap();
        version(&encode_message(message, &Options::default()).unwrap())
    };
    let text = KANJI.repeat(15);
    assert_eq!([None, Some(20), Some(3)].map(|eci| version_of(&text, eci)), [2, 2, 3]);
    // Each two bytes of this UTF-8 are in Kanji mode's range.
    let utf8 = "あ".repeat(10);
    assert_eq!([None, Some(20)].map(|eci| version_of(utf8.as_bytes(), eci)), [3, 2]);
    assert_eq!(version_of(&[&KANJI.repeat(13)[..], b"\xFF"].concat(), None), 3);
}

#[test]
fn ecis_switch_the_character_set() {
    let ecis = [(1, 9), (2, 20), (4, 26)].map(|(position, number)| Eci { position, number });
    let message = Message::with_ecis(b"A\xE1\x93\x5F\xE2\x82\xAC", &ecis).unwrap();
    let result = read(&encode_message(message, &Options::default()).unwrap());
    assert_eq!((&*result.text(), &*result.symbologyIdentifier()), ("Aα点€", "]Q2"));
}

#[test]
fn structured_append_reads_back() {
    for (index, total) in [(1, 2), (2, 2), (7, 16), (16, 16)] {
        let place = Some((StructuredAppend { index, total }, 0xA5));
        let result = read(&encode(b"PART", &options(|o| o.structured_append = place)).unwrap());
        let found = result.structuredAppend();
        assert_eq!((found.index + 1, found.count, &*found.id), (index.into(), total.into(), "165"));
        assert_eq!(result.text(), "PART");
    }
}

/// rxing fails on any `%%`; `cargo xtask compare qr` has zxing-cpp read those.
#[test]
fn fnc1_and_separators_read_back() {
    let mut rng = Rng::with_seed(3);
    let modes = [
        (Fnc1::Gs1, "]Q3", ""),
        (Fnc1::Industry(7), "]Q5", "07"),
        (Fnc1::Industry(b'a' + 100), "]Q5", "a"),
    ];
    for (len, (fnc1, identifier, prefix)) in (0..300).zip(modes.into_iter().cycle()) {
        let data: Vec<_> = (0..len / 3).map(|_| b"AB12\x1D"[rng.usize(..5)]).collect();
        let result = read(&encode(&data, &options(|o| o.fnc1 = Some(fnc1))).unwrap());
        assert_eq!(result.content().bytes(), [prefix.as_bytes(), &data].concat());
        assert_eq!(result.symbologyIdentifier(), identifier);
    }
}

/// libqrencode's report 145. The modules are Zint 2.15's, and so pin the choice of mask too.
#[test]
fn a_percent_sign_is_doubled_in_alphanumeric_mode() {
    let rows = [
        "111111101010101111111",
        "100000100110101000001",
        "101110101111101011101",
        "101110100010101011101",
        "101110100001101011101",
        "100000101111101000001",
        "111111101010101111111",
        "000000000100100000000",
        "101000110100000100101",
        "101010001011011001101",
        "001001101011110110111",
        "010110010111011000000",
        "000101100011111110011",
        "000000001000000000100",
        "111111101110001100101",
        "100000100110100000100",
        "101110100000001010011",
        "101110100111011100101",
        "101110101101110110011",
        "100000100111011101010",
        "111111101001111110101",
    ];
    let modules = encode(b"10AB%CD", &options(|o| o.fnc1 = Some(Fnc1::Gs1))).unwrap();
    assert_eq!(modules.to_string(), rows.join("\n"));
}

#[test]
fn a_separator_before_a_percent_sign_reads_back() {
    let data = b"10ABCDEFGHIJKL\x1D%";
    let result = read(&encode(data, &options(|o| o.fnc1 = Some(Fnc1::Gs1))).unwrap());
    assert_eq!(result.content().bytes(), data);
}

#[test]
fn options_out_of_range_are_refused() {
    let places = [(0, 2), (3, 2), (1, 1), (1, 17)].map(|(index, total)| {
        options(|o| o.structured_append = Some((StructuredAppend { index, total }, 0)))
    });
    let versions = [0, 41].map(|number| options(|o| o.version = Some(number)));
    let applications =
        [100, 164, 191, 196, 223].map(|number| options(|o| o.fnc1 = Some(Fnc1::Industry(number))));
    for options in places.iter().chain(&versions).chain(&applications) {
        assert!(matches!(encode(b"1", options), Err(Error::Options { .. })), "{options:?}");
    }
}

#[test]
fn arbitrary_input_gives_a_square_or_an_error() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(4), Encoder::new(), Modules::new());
    for _ in 0..1000 {
        let len = rng.usize(..9000) >> rng.u32(..10);
        let data = mixed(&mut rng, len);
        let eci = |_| Eci { position: rng.usize(..=len), number: rng.u32(..999_999) >> (len % 20) };
        let mut ecis: Vec<_> = (0..len % 4).map(eci).collect();
        ecis.sort_by_key(|eci| eci.position);
        let place = StructuredAppend { index: rng.u8(..5), total: rng.u8(..18) };
        let options = options(|o| {
            (o.version, o.fixed_size) = (rng.bool().then(|| rng.u8(..43)), rng.bool());
            o.level = LEVELS[rng.usize(..4)];
            o.structured_append = rng.bool().then_some((place, rng.u8(..)));
            o.fnc1 = [None, Some(Fnc1::Gs1), Some(Fnc1::Industry(rng.u8(..)))][rng.usize(..3)];
        });
        let message = Message::with_ecis(&data, &ecis).unwrap();
        if encoder.encode(message, &options, &mut modules).is_ok() {
            assert_eq!(modules.height(), modules.width());
            assert!((options.version.unwrap_or(1).into()..=40).contains(&version(&modules)));
        }
    }
}
