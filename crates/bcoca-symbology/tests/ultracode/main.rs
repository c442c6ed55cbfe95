//! Ultracode has no outside reader: symbols are held to Zint's and read by a decoder of our own.

#![cfg(feature = "ultracode")]

mod decoder;
mod workload;

use std::collections::BTreeSet;

use bcoca_symbology::ultracode::{Color, Compaction, Encoder, Level, Options, Tiles};
use bcoca_symbology::{Eci, Error, Message, StructuredAppend};
use decoder::{Content, decode};
use fastrand::Rng;

const LEVELS: [Level; 6] = [Level::Ec0, Level::Ec1, Level::Ec2, Level::Ec3, Level::Ec4, Level::Ec5];

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn symbol(message: Message, options: &Options) -> Result<Tiles, Error> {
    let mut tiles = Tiles::new();
    Encoder::new().encode(message, options, &mut tiles).map(|()| tiles)
}

fn codewords(message: Message) -> Vec<u32> {
    decode(&symbol(message, &Options::default()).unwrap().to_string()).unwrap().codewords
}

#[test]
fn symbols_equal_those_of_zint() {
    let linked = options(|options| {
        options.level = Level::Ec5;
        options.structured_append = Some(StructuredAppend { index: 3, total: 7 });
        options.file_number = Some(12345);
    });
    let high_bytes: Vec<u8> = (128..=255).chain(128..=220).collect();
    let cases: [(&[u8], _); 5] = [
        (b"A", options(|options| options.level = Level::Ec0)),
        (b"0109501101530003", options(|options| options.gs1 = true)),
        (&high_bytes[..30], linked),
        (&high_bytes[..90], options(|options| options.reader_programming = true)),
        (&high_bytes, Options::default()),
    ];
    let pictures: Vec<_> = include_str!("zint.txt").trim_end().split("\n\n").skip(1).collect();
    assert_eq!(pictures.len(), cases.len());
    for ((data, options), picture) in cases.into_iter().zip(pictures) {
        assert_eq!(symbol(Message::new(data), &options).unwrap().to_string(), picture);
        assert_eq!(decode(picture).unwrap().content.bytes, data);
    }
}

/// The draft's examples G.1, G.2 and G.4.2 have 14, 28 and 15 codewords of data.
#[test]
fn the_examples_of_the_draft_take_no_more_codewords() {
    let icelandic = b"HEIMAS\xCD\xD0A KENNARAH\xC1SK\xD3LA \xCDSLANDS";
    for (data, len) in [
        (&b"ULTRACODE_123456789!"[..], 14),
        (icelandic, 28),
        (b"https://aimglobal.com/jcrv3tX", 15),
    ] {
        assert!(codewords(Message::new(data)).len() - 1 <= len);
    }
}

#[test]
fn the_hebrew_example_has_the_codewords_of_the_draft() {
    let data = b"\xE0\xE5\xEC\xE8\xF8\xE4-\xF7\xE5\xE31234";
    assert_eq!(
        codewords(Message::with_ecis(data, &[Eci { position: 0, number: 10 }]).unwrap()),
        [264, 224, 229, 236, 232, 248, 228, 45, 247, 229, 227, 267, 140, 162]
    );
}

fn random_content(rng: &mut Rng) -> Content {
    let mut bytes = workload::data(rng, 20);
    bytes.truncate(180);
    let eci_count = rng.usize(..9).saturating_sub(5);
    let position = |rng: &mut Rng| if rng.bool() { 0 } else { rng.usize(..=bytes.len()) };
    let mut ecis: Vec<_> = (0..eci_count).map(|_| (position(rng), workload::eci(rng))).collect();
    ecis.retain(|&eci| eci != (0, 3));
    ecis.sort();
    let (function, total) = (rng.u8(..8), rng.u8(2..=8));
    let structured_append = (rng.u8(..4) == 0).then(|| (rng.u8(1..=total), total));
    let file_number = structured_append.and(rng.bool().then(|| rng.u32(1..=80_088)));
    let (gs1, reader_programming) = (function == 0, function == 1);
    Content { bytes, ecis, gs1, reader_programming, structured_append, file_number }
}

#[test]
fn every_mode_and_command_reads_back() {
    let (mut rng, mut encoder, mut tiles) = (Rng::with_seed(283), Encoder::new(), Tiles::new());
    let (mut commands, mut heights) = (BTreeSet::new(), BTreeSet::new());
    for _ in 0..2000 {
        let content = random_content(&mut rng);
        let options = options(|options| {
            options.level = LEVELS[rng.usize(..LEVELS.len())];
            options.compaction =
                if rng.u8(..8) == 0 { Compaction::EightBit } else { Compaction::Shortest };
            (options.gs1, options.reader_programming) = (content.gs1, content.reader_programming);
            options.structured_append =
                content.structured_append.map(|(index, total)| StructuredAppend { index, total });
            options.file_number = content.file_number;
        });
        let ecis: Vec<_> =
            content.ecis.iter().map(|&(position, number)| Eci { position, number }).collect();
        let message = Message::with_ecis(&content.bytes, &ecis).unwrap();
        encoder.encode(message, &options, &mut tiles).unwrap();
        let symbol = decode(&tiles.to_string()).unwrap();
        assert_eq!(symbol.content, content);
        commands.extend(symbol.commands);
        heights.insert(tiles.height());
    }
    let eight_bit = (256..=281).filter(|codeword| ![261, 270, 273].contains(codeword));
    let ascii = (228..=282).filter(|codeword| ![258, 269, 270, 279, 281].contains(codeword));
    let all: BTreeSet<_> = eight_bit.map(|c| ('8', c)).chain(ascii.map(|c| ('A', c))).collect();
    assert_eq!(all.difference(&commands).collect::<Vec<_>>(), [&('8', 0); 0]);
    assert_eq!(heights, [13, 19, 25, 31].into());
}

/// The limits are those of Zint's messages, less the three codewords of the header.
#[test]
fn data_fits_up_to_282_codewords() {
    for (level, len) in LEVELS.into_iter().zip([276, 263, 252, 234, 220, 202]) {
        let options = options(|options| options.level = level);
        let size = |data: Vec<u8>| {
            symbol(Message::new(&data), &options).map(|tiles| (tiles.width(), tiles.height()))
        };
        assert_eq!(size(vec![0xFF; len]), Ok((66, 31)));
        assert_eq!(size(vec![0xFF; len + 1]), Err(Error::TooMuchData));
        assert_eq!(size(vec![b'7'; 2 * len]), Ok((66, 31)));
        assert_eq!(size(vec![b'7'; 2 * len + 1]), Err(Error::TooMuchData));
    }
}

#[test]
fn the_densest_data_fits() {
    let data = "https://www.".repeat(205);
    let tiles = symbol(Message::new(data.as_bytes()), &options(|o| o.level = Level::Ec0)).unwrap();
    assert_eq!(decode(&tiles.to_string()).unwrap().content.bytes, data.as_bytes());
}

/// 11.3: with no data or one codeword at EC0, a symbol is 13 modules wide with its quiet zones.
#[test]
fn empty_data_gives_the_smallest_symbol() {
    let tiles = symbol(Message::new(b""), &options(|options| options.level = Level::Ec0)).unwrap();
    assert_eq!((tiles.width(), tiles.height()), (11, 13));
    assert_eq!(decode(&tiles.to_string()).unwrap().content, Content::default());
    assert_eq!([tiles.get(10, 12), tiles.get(11, 0)], [Color::Black, Color::White]);
}

#[test]
fn options_out_of_range_are_refused() {
    let linked = |index, total, file_number| {
        options(|options| {
            options.structured_append = Some(StructuredAppend { index, total });
            options.file_number = file_number;
        })
    };
    for options in [
        linked(1, 1, None),
        linked(0, 2, None),
        linked(3, 2, None),
        linked(1, 9, None),
        linked(1, 2, Some(0)),
        linked(1, 2, Some(80_089)),
        options(|options| (options.gs1, options.reader_programming) = (true, true)),
    ] {
        assert!(matches!(symbol(Message::new(b"A"), &options), Err(Error::Options { .. })));
    }
    let message = Message::with_ecis(b"A", &[Eci { position: 0, number: 811_800 }]).unwrap();
    assert!(matches!(symbol(message, &Options::default()), Err(Error::Options { .. })));
}

#[test]
fn any_bytes_and_options_give_an_error_or_read_back() {
    let (mut rng, mut encoder, mut tiles) = (Rng::with_seed(0), Encoder::new(), Tiles::new());
    for longest in [5, 100, 300, 3000].into_iter().cycle().take(400) {
        let data: Vec<_> = (0..rng.usize(..longest)).map(|_| rng.u8(..)).collect();
        let options = options(|options| {
            options.level = LEVELS[rng.usize(..LEVELS.len())];
            (options.gs1, options.reader_programming) = (rng.bool(), rng.bool());
            let (index, total) = (rng.u8(..10), rng.u8(..10));
            options.structured_append = rng.bool().then_some(StructuredAppend { index, total });
            options.file_number = rng.bool().then(|| rng.u32(..) >> rng.u8(..32));
        });
        if encoder.encode(Message::new(&data), &options, &mut tiles).is_ok() {
            assert_eq!(decode(&tiles.to_string()).unwrap().content.bytes, data);
        }
    }
}
