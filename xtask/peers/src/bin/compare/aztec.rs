//! Aztec Code.
//!
//! Zint has four levels of error correction and rounds them its own way. To compare like with like,
//! it is asked for each size in turn, and its symbol is the first that meets our percentage.

use anyhow::{Result, ensure};
use bcoca_symbology::aztec::{self, Encoder, Format, Options};
use bcoca_symbology::{Eci, Fnc1, Message, Modules};
use fastrand::Rng;
use peers::aztec::has_error_correction;
use peers::zint::{GS1_MODE, GS1_NO_CHECK_MODE, READER_INIT, Symbology, Zint};
use zxingcpp::{Barcode, BarcodeFormat};

use crate::segmented::{self, ensure_functions, split};
use crate::{Comparison, Outcome, pieces};

pub const COMPARISONS: &[Comparison] = &[
    Comparison { name: "aztec", inputs: 10_000, run: plain },
    Comparison { name: "aztec, every size", inputs: 360, run: every_size },
    Comparison { name: "aztec, special functions", inputs: 3000, run: special_functions },
    Comparison { name: "aztec, FNC1", inputs: 1000, run: fnc1 },
    Comparison { name: "aztec rune", inputs: 256, run: rune },
];

/// Zint numbers the compact sizes from 1, and the full-range sizes after them.
const COMPACT_SIZES: i32 = 4;
const SIZES: i32 = 36;

fn plain(rng: &mut Rng) -> Result<Outcome> {
    let longest = [20, 60, 200, 600, 1800][rng.usize(..5)];
    let len = rng.usize(1..longest);
    let mut options = Options::default();
    options.error_correction = Some(rng.u8(5..=if len < 60 { 90 } else { 23 }));
    let data = segmented::runs(rng, len);
    compare(&data, &[], &options, Zint::new(Symbology::Aztec), &data)
}

/// Capitals have one best encodation, so the two symbols must be the same.
fn every_size(rng: &mut Rng) -> Result<Outcome> {
    let size = rng.get_seed() as i32 % SIZES + 1;
    let mut options = Options::default();
    (options.format, options.layers) = match size {
        ..=COMPACT_SIZES => (Format::Compact, Some(size as u8)),
        _ => (Format::FullRange, Some((size - COMPACT_SIZES) as u8)),
    };
    let layers = usize::from(options.layers.unwrap_or(1));
    let data: Vec<_> =
        (0..rng.usize(1..=2 * layers * (layers + 4))).map(|_| rng.u8(b'A'..=b'Z')).collect();
    let mut zint = Zint::new(Symbology::Aztec);
    zint.option_2 = size;
    zint.encode(&data)?;
    ensure!(encode(Message::new(&data), &options)? == zint.modules(), "size {size} differs");
    Ok(Outcome::Identical)
}

fn special_functions(rng: &mut Rng) -> Result<Outcome> {
    let len = rng.usize(1..100);
    let (data, ecis) = (segmented::runs(rng, len), segmented::ecis(rng, len));
    let (mut options, mut zint) = (Options::default(), Zint::new(Symbology::Aztec));
    let id: Vec<_> = (0..rng.usize(..8)).map(|_| rng.u8(b'!'..=b'~')).collect();
    if let Some(append) = segmented::structured_append(rng, 26, &mut zint) {
        options.structured_append = Some((append, &id));
        zint.structapp.id[..id.len()].copy_from_slice(&id);
    }
    options.reader_initialization = rng.bool();
    zint.output_options = if options.reader_initialization { READER_INIT } else { 0 };
    compare(&data, &ecis, &options, zint, &data)
}

fn fnc1(rng: &mut Rng) -> Result<Outcome> {
    let mut field = || (0..rng.u8(1..=20)).map(|_| rng.alphanumeric()).collect::<String>();
    let (batch, serial) = (field(), field());
    let data = format!("10{batch}\x1D21{serial}");

    // Zint has no FNC1 in the second position, so only the reader judges that.
    let mut options = Options::default();
    let (number, letter) = (rng.u8(..100), rng.alphabetic());
    for (indicator, text) in [(number, format!("{number:02}")), (letter as u8 + 100, letter.into())]
    {
        options.fnc1 = Some(Fnc1::Industry(indicator));
        let read = scan(&encode(Message::new(data.as_bytes()), &options)?)?.bytes_eci();
        ensure!(read == format!("]z2{text}{data}").as_bytes(), "read as {}", read.escape_ascii());
    }

    options.fnc1 = Some(Fnc1::Gs1);
    let mut zint = Zint::new(Symbology::Aztec);
    zint.input_mode = GS1_MODE | GS1_NO_CHECK_MODE;
    compare(data.as_bytes(), &[], &options, zint, format!("[10]{batch}[21]{serial}").as_bytes())
}

fn rune(rng: &mut Rng) -> Result<Outcome> {
    let (value, mut modules) = (rng.get_seed() as u8, Modules::new());
    aztec::rune(value, &mut modules);
    let mut zint = Zint::new(Symbology::AztecRune);
    zint.encode(value.to_string().as_bytes())?;
    ensure!(modules == zint.modules(), "rune {value} differs");
    Ok(Outcome::Identical)
}

fn compare(
    data: &[u8],
    ecis: &[Eci],
    options: &Options<'_>,
    mut zint: Zint,
    zint_data: &[u8],
) -> Result<Outcome> {
    let percent = options.error_correction.unwrap_or(23).into();
    let ours = encode(Message::with_ecis(data, ecis)?, options)?;
    ensure!(has_error_correction(&ours, percent), "too few check words");
    let read = scan(&ours)?;
    pieces::check(&read, &split(data, ecis))?;
    let (append, id) = options.structured_append.unzip();
    let modifier = u8::from(options.fnc1.is_some()) + 6 * u8::from(append.is_some());
    ensure_functions(&read, &format!("]z{modifier}"), options.reader_initialization, append)?;
    ensure!(read.sequence_id().as_bytes() == id.unwrap_or_default(), "the ID is read wrongly");

    let theirs = (1..=SIZES).find_map(|size| {
        (zint.option_1, zint.option_2) = (-1, size);
        zint.encode_segments(&split(zint_data, ecis)).ok()?;
        Some(zint.modules()).filter(|modules| has_error_correction(modules, percent))
    });
    let Some(theirs) = theirs else { return Ok(Outcome::Smaller) };
    Outcome::by_size(ours == theirs, ours.width(), theirs.width())
}

fn encode(message: Message<'_>, options: &Options<'_>) -> Result<Modules> {
    let mut modules = Modules::new();
    Encoder::new().encode(message, options, &mut modules)?;
    Ok(modules)
}

fn scan(modules: &Modules) -> Result<Barcode> {
    peers::zxing::scan(modules, (2, 2), BarcodeFormat::Aztec)
}
