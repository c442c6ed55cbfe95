//! QR Code and Han Xin Code.

#[path = "../../../../../crates/bcoca-symbology/tests/han_xin/reader.rs"]
mod han_xin_reader;

use std::ffi::c_int;

use anyhow::{Result, ensure};
use bcoca_symbology::{Eci, Fnc1, Message, Modules, StructuredAppend, han_xin, qr};
use encoding_rs::SHIFT_JIS;
use fastrand::Rng;
use peers::zint::{GS1_MODE, GS1_NO_CHECK_MODE, Symbology, Zint};
use peers::zxing;
use zxingcpp::{Barcode, BarcodeFormat};

use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] = &[
    Comparison { name: "qr, one mode", inputs: 2000, run: qr_one_mode },
    Comparison { name: "qr, mixed", inputs: 5000, run: qr_mixed },
    Comparison { name: "qr, Shift JIS", inputs: 2000, run: qr_shift_jis },
    Comparison { name: "qr, ECIs and structured append", inputs: 2000, run: qr_linked },
    Comparison { name: "qr, GS1", inputs: 2000, run: qr_gs1 },
    Comparison { name: "hanxin, mixed", inputs: 5000, run: han_xin_mixed },
    Comparison { name: "hanxin, Chinese", inputs: 2000, run: han_xin_chinese },
];

/// `ZINT_FULL_MULTIBYTE`: lets Zint use its Kanji and Chinese modes for bytes, as we do.
const FULL_MULTIBYTE: c_int = 200;

/// Draws one character.
type Kind = fn(&mut Rng) -> Vec<u8>;

const DIGIT: Kind = |rng| vec![rng.u8(b'0'..=b'9')];
const UPPER: Kind = |rng| vec![rng.u8(b'A'..=b'Z')];
const LOWER: Kind = |rng| vec![rng.u8(b'a'..=b'z')];
const PUNCTUATION: Kind = |rng| vec![b" $%*+-./:,;\x1D"[rng.usize(..12)]];
const BINARY: Kind = |rng| vec![rng.u8(..)];
const KANA: Kind = |rng| vec![rng.u8(0xA1..=0xDF)];
const KANJI: Kind = |rng| vec![rng.u8(0x88..=0x9F), rng.u8(0x40..=0x7E)];
const RARE_KANJI: Kind = |rng| vec![rng.u8(0xE0..=0xEA), rng.u8(0x80..=0xFC)];
const COMMON_CHINESE: Kind = |rng| vec![rng.u8(0xA1..=0xF7), rng.u8(0xA1..=0xFE)];
const TWO_BYTE: Kind = |rng| vec![rng.u8(0x81..=0xFE), rng.u8(0x40..=0x7E)];
const FOUR_BYTE: Kind = |rng| [(); 2].map(|()| [rng.u8(0x81..=0xFE), DIGIT(rng)[0]]).concat();

const MIXED: &[Kind] = &[DIGIT, DIGIT, UPPER, LOWER, PUNCTUATION, BINARY];

/// Runs of the given kinds: up to `limit` bytes, and mostly far fewer.
fn runs(rng: &mut Rng, kinds: &[Kind], limit: usize) -> Vec<u8> {
    let len = rng.usize(..limit) >> rng.u32(..6);
    let mut bytes = Vec::new();
    let mut kind = kinds[rng.usize(..kinds.len())];
    while bytes.len() <= len {
        bytes.extend(kind(rng));
        if rng.u8(..8) == 0 {
            kind = kinds[rng.usize(..kinds.len())];
        }
    }
    bytes
}

/// Stretches of data, each with its ECI or 0.
struct Data(Vec<(Vec<u8>, u32)>);

impl Data {
    fn plain(bytes: Vec<u8>) -> Self {
        Self(vec![(bytes, 0)])
    }

    fn bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|(bytes, _)| bytes).copied().collect()
    }

    fn ecis(&self) -> Vec<Eci> {
        let mut end = 0;
        let switch = |(bytes, number): &(Vec<u8>, u32)| {
            end += bytes.len();
            (*number != 0).then_some(Eci { position: end - bytes.len(), number: *number })
        };
        self.0.iter().filter_map(switch).collect()
    }

    fn encode_with(&self, zint: &mut Zint) -> Result<Modules> {
        zint.encode_segments(&Vec::from_iter(self.0.iter().map(|(bytes, eci)| (&**bytes, *eci))))?;
        Ok(zint.modules())
    }
}

/// Both encoders, at one level of error correction.
struct Qr {
    options: qr::Options,
    zint: Zint,
}

impl Qr {
    fn new(rng: &mut Rng) -> Self {
        let (level, mut options) = (rng.usize(..4), qr::Options::default());
        options.level = [qr::Level::L, qr::Level::M, qr::Level::Q, qr::Level::H][level];
        let mut zint = Zint::new(Symbology::QrCode);
        zint.option_1 = level as c_int + 1;
        Self { options, zint }
    }

    /// Has zxing-cpp read our symbol for `data`, and sets it beside Zint's for `zint_data`.
    fn judge(mut self, data: &Data, zint_data: &Data) -> Result<(Outcome, Barcode)> {
        let (bytes, ecis, mut ours) = (data.bytes(), data.ecis(), Modules::new());
        qr::Encoder::new().encode(Message::with_ecis(&bytes, &ecis)?, &self.options, &mut ours)?;
        let found = zxing::scan(&ours, (2, 2), BarcodeFormat::QRCode)?;
        ensure!(found.bytes() == bytes, "reads back as {:02X?}", found.bytes());
        let theirs = zint_data.encode_with(&mut self.zint)?;
        Ok((Outcome::by_size(ours == theirs, ours.width(), theirs.width())?, found))
    }
}

/// With one way to encode the data, everything must agree, the mask included.
fn qr_one_mode(rng: &mut Rng) -> Result<Outcome> {
    let kind = [DIGIT, UPPER, LOWER, KANJI][rng.usize(..4)];
    let (data, mut qr) = (Data::plain(runs(rng, &[kind], 1270)), Qr::new(rng));
    qr.zint.option_3 = FULL_MULTIBYTE;
    let (outcome, _) = qr.judge(&data, &data)?;
    ensure!(outcome == Outcome::Identical, "{outcome:?}");
    Ok(outcome)
}

fn qr_mixed(rng: &mut Rng) -> Result<Outcome> {
    let data = Data::plain(runs(rng, MIXED, 1270));
    let mut qr = Qr::new(rng);
    // Short data can be Shift JIS by chance. Zint must be told, or it cuts characters in two.
    if !SHIFT_JIS.decode_without_bom_handling(&data.bytes()).1 {
        qr.zint.option_3 = FULL_MULTIBYTE;
    }
    Ok(qr.judge(&data, &data)?.0)
}

fn qr_shift_jis(rng: &mut Rng) -> Result<Outcome> {
    let data = Data::plain(runs(rng, &[DIGIT, UPPER, LOWER, KANA, KANJI, RARE_KANJI], 1200));
    let mut qr = Qr::new(rng);
    qr.zint.option_3 = FULL_MULTIBYTE;
    Ok(qr.judge(&data, &data)?.0)
}

fn qr_linked(rng: &mut Rng) -> Result<Outcome> {
    let numbers = [4, 26, 127, 128, 899, 16_383, 16_384, 999_999];
    let count = rng.usize(1..4);
    let data = Data(Vec::from_iter(
        (0..count).map(|_| (runs(rng, MIXED, 300), numbers[rng.usize(..numbers.len())])),
    ));
    let (total, parity, mut qr) = (rng.u8(2..=16), rng.u8(..), Qr::new(rng));
    let index = rng.u8(1..=total);
    qr.options.structured_append = Some((StructuredAppend { index, total }, parity));
    (qr.zint.structapp.index, qr.zint.structapp.count) = (index.into(), total.into());
    qr.zint.structapp.id[..3].copy_from_slice(format!("{parity:03}").as_bytes());

    let (outcome, found) = qr.judge(&data, &data)?;
    ensure!((found.sequence_index() + 1, found.sequence_size()) == (index.into(), total.into()));
    ensure!(found.sequence_id() == parity.to_string());
    // The ECI protocol: an escape before each stretch, and each backslash doubled.
    let mut transmitted = b"]Q2".to_vec();
    for (bytes, number) in &data.0 {
        transmitted.extend(format!("\\{number:06}").bytes());
        transmitted
            .extend(bytes.iter().flat_map(|&byte| vec![byte; 1 + usize::from(byte == b'\\')]));
    }
    ensure!(found.bytes_eci() == transmitted, "transmitted {}", found.bytes_eci().escape_ascii());
    Ok(outcome)
}

/// Fields of varying length, rich in `%`.
fn qr_gs1(rng: &mut Rng) -> Result<Outcome> {
    let count = rng.usize(1..8);
    let fields =
        Vec::from_iter((0..count).map(|_| runs(rng, &[DIGIT, UPPER, LOWER, |_| vec![b'%']], 60)));
    let with_ai = |ai: &[u8]| Vec::from_iter(fields.iter().map(|field| [ai, field].concat()));
    let mut qr = Qr::new(rng);
    (qr.options.fnc1, qr.zint.input_mode) = (Some(Fnc1::Gs1), GS1_MODE | GS1_NO_CHECK_MODE);
    let (data, bracketed) = (with_ai(b"91").join(&0x1D), with_ai(b"[91]").concat());
    let (outcome, found) = qr.judge(&Data::plain(data), &Data::plain(bracketed))?;
    ensure!(found.symbology_identifier() == "]Q3");
    Ok(outcome)
}

fn han_xin_mixed(rng: &mut Rng) -> Result<Outcome> {
    let kinds = &MIXED[..rng.usize(1..=MIXED.len())];
    let eci = [0, 0, 0, 26, 899, 999_999][rng.usize(..6)];
    let data = Data(vec![(runs(rng, kinds, 1540), eci)]);
    judge_han_xin(rng, &data, 0)
}

fn han_xin_chinese(rng: &mut Rng) -> Result<Outcome> {
    let kinds = &[COMMON_CHINESE, TWO_BYTE, FOUR_BYTE, DIGIT, LOWER, BINARY][..rng.usize(1..=6)];
    let data = Data(vec![(runs(rng, kinds, 1500), [29, 31, 32][rng.usize(..3)])]);
    judge_han_xin(rng, &data, FULL_MULTIBYTE)
}

/// Both symbols must read back, and be identical if their bit streams are.
fn judge_han_xin(rng: &mut Rng, data: &Data, multibyte: c_int) -> Result<Outcome> {
    use han_xin::Level::{L1, L2, L3, L4};
    let (level, mut options) = (rng.usize(..4), han_xin::Options::default());
    options.level = [L1, L2, L3, L4][level];
    let (bytes, ecis, mut ours) = (data.bytes(), data.ecis(), Modules::new());
    let mut zint = Zint::new(Symbology::HanXin);
    (zint.option_1, zint.option_3) = (level as c_int + 1, multibyte);
    // Short data in a large symbol reaches the versions that the data alone would not.
    if bytes.len() < 8 {
        let version = rng.u8(4..=84);
        (options.version, zint.option_2) = (Some(version), version.into());
    }
    han_xin::Encoder::new().encode(Message::with_ecis(&bytes, &ecis)?, &options, &mut ours)?;
    let theirs = data.encode_with(&mut zint)?;
    let [our_reading, their_reading] = [&ours, &theirs].map(han_xin_reader::read);
    for reading in [&our_reading, &their_reading] {
        ensure!(reading.bytes == bytes && reading.ecis == ecis, "reads back as {reading:02X?}");
    }
    ensure!(our_reading.bits <= their_reading.bits, "our bit stream is longer");
    ensure!(our_reading.values != their_reading.values || ours == theirs, "the modules differ");
    Outcome::by_size(ours == theirs, ours.width(), theirs.width())
}
