//! Ultracode: never more codewords than Zint, and the same tiles for the same codewords.

#[path = "../../../../../crates/bcoca-symbology/tests/ultracode/decoder.rs"]
mod decoder;
#[path = "../../../../../crates/bcoca-symbology/tests/ultracode/workload.rs"]
mod workload;

use anyhow::{Context, Result, ensure};
use bcoca_symbology::ultracode::{Compaction, Encoder, Level, Options, Tiles};
use bcoca_symbology::{Eci, Message, StructuredAppend};
use fastrand::Rng;
use peers::linear::{DIGITS, text};
use peers::zint::{GS1_MODE, GS1_NO_CHECK_MODE, READER_INIT, Symbology, Zint};

use self::decoder::decode;
use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] = &[
    Comparison {
        name: "ultracode-8-bit",
        inputs: 5000,
        run: |rng| plain(rng, Compaction::EightBit),
    },
    Comparison { name: "ultracode", inputs: 5000, run: |rng| plain(rng, Compaction::Shortest) },
    Comparison { name: "ultracode-eci", inputs: 5000, run: with_ecis },
    Comparison { name: "ultracode-gs1", inputs: 5000, run: gs1 },
];

/// Zint's `ULTRA_COMPRESSION`.
const COMPRESSION: i32 = 128;
const LEVELS: [Level; 6] = [Level::Ec0, Level::Ec1, Level::Ec2, Level::Ec3, Level::Ec4, Level::Ec5];

/// The same random choices for both encoders.
fn choose(rng: &mut Rng, compaction: Compaction) -> (Options, Zint) {
    let (mut options, mut zint) = (Options::default(), Zint::new(Symbology::Ultracode));
    (options.level, options.compaction) = (LEVELS[rng.usize(..LEVELS.len())], compaction);
    zint.option_1 = options.level as i32 + 1;
    zint.option_3 = if compaction == Compaction::Shortest { COMPRESSION } else { 0 };
    if rng.u8(..4) == 0 {
        let total = rng.u8(2..=8);
        let index = rng.u8(1..=total);
        options.structured_append = Some(StructuredAppend { index, total });
        options.file_number = rng.bool().then(|| rng.u32(1..=80_088));
        (zint.structapp.index, zint.structapp.count) = (index.into(), total.into());
        let id = options.file_number.map_or(String::new(), |number| number.to_string());
        zint.structapp.id[..id.len()].copy_from_slice(id.as_bytes());
    }
    (options, zint)
}

/// Data that fits at every level.
fn data(rng: &mut Rng, max_pieces: usize) -> Vec<u8> {
    let mut data = workload::data(rng, max_pieces);
    data.truncate(max_pieces * 9);
    data
}

fn plain(rng: &mut Rng, compaction: Compaction) -> Result<Outcome> {
    let (mut options, mut zint) = choose(rng, compaction);
    options.reader_programming = rng.u8(..8) == 0;
    zint.output_options = if options.reader_programming { READER_INIT } else { 0 };
    let data = data(rng, if compaction == Compaction::EightBit { 22 } else { 18 });
    zint.encode(&data)?;
    judge(Message::new(&data), &options, &zint)
}

/// Zint does not take ECIs 0 to 2, 14 and 19. Pieces start with `#` to keep Zint from using macros,
/// which the draft allows in the default character set only.
fn with_ecis(rng: &mut Rng) -> Result<Outcome> {
    let compaction = if rng.bool() { Compaction::Shortest } else { Compaction::EightBit };
    let (options, mut zint) = choose(rng, compaction);
    let (mut bytes, mut ecis, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rng.usize(1..=3) {
        let number = std::iter::repeat_with(|| workload::eci(rng))
            .find(|number| !matches!(number, 0..=2 | 14 | 19))
            .context("an ECI")?;
        let piece = [b"#".to_vec(), data(rng, 5)].concat();
        ecis.push(Eci { position: bytes.len(), number });
        bytes.extend(&piece);
        pieces.push((piece, number));
    }
    zint.encode_segments(
        &pieces.iter().map(|(piece, eci)| (&piece[..], *eci)).collect::<Vec<_>>(),
    )?;
    judge(Message::with_ecis(&bytes, &ecis)?, &options, &zint)
}

fn gs1(rng: &mut Rng) -> Result<Outcome> {
    let (mut options, mut zint) = choose(rng, Compaction::Shortest);
    options.gs1 = true;
    zint.input_mode = GS1_MODE | GS1_NO_CHECK_MODE;
    let (batch, serial) = (text(rng, 1..=20, b"ABCXYZ0123abc-/"), text(rng, 1..=20, DIGITS));
    zint.encode(&[b"[10]", &batch[..], b"[21]", &serial].concat())?;
    judge(Message::new(&[b"10", &batch[..], b"\x1D21", &serial].concat()), &options, &zint)
}

fn judge(message: Message, options: &Options, zint: &Zint) -> Result<Outcome> {
    let mut tiles = Tiles::new();
    Encoder::new().encode(message, options, &mut tiles)?;
    let (picture, zint_picture) = (tiles.to_string(), picture(zint));
    let ours = decode(&picture).context("our symbol does not decode")?;
    ensure!(ours.content.bytes == message.bytes(), "our symbol reads wrong");
    let theirs = decode(&zint_picture).context("Zint's symbol does not decode")?;
    // A URL macro latches to C43 set 2, but Zint may go on in set 1, which reads wrong.
    let has_url_macro = theirs.commands.iter().any(|command| matches!(command, ('8', 276..=281)));
    ensure!(theirs.content == ours.content || has_url_macro, "Zint's symbol reads otherwise");
    let same_codewords = ours.codewords == theirs.codewords;
    ensure!(same_codewords == (picture == zint_picture), "same codewords, other tiles");
    let no_longer = ours.codewords.len() <= theirs.codewords.len();
    ensure!(no_longer || theirs.content != ours.content, "more codewords than Zint");
    let (width, height) = zint.size();
    Outcome::by_size(same_codewords, tiles.width() * tiles.height(), width * height)
}

fn picture(zint: &Zint) -> String {
    let (width, height) = zint.size();
    let letter = |&color: &u8| char::from(b"?CBMRYGKW"[usize::from(color)]);
    let line = |row: &[u8; 144]| row[..width].iter().map(letter).collect::<String>();
    zint.encoded_data[..height].iter().map(line).collect::<Vec<_>>().join("\n")
}
