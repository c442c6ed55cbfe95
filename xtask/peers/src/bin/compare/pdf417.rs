//! PDF417 beside Zint's, read back by zxing-cpp.

use anyhow::{Result, ensure};
use bcoca_symbology::Modules;
use bcoca_symbology::pdf417::{Encoder, Options};
use fastrand::Rng;
use peers::zint::{READER_INIT, Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::pieces::{self, Piece, mixed};
use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] = &[
    Comparison { name: "pdf417", inputs: 10_000, run: |rng| compare(rng, Extra::None) },
    Comparison { name: "pdf417-gli", inputs: 5000, run: |rng| compare(rng, Extra::Glis) },
    Comparison { name: "pdf417-macro", inputs: 5000, run: |rng| compare(rng, Extra::Macro) },
];

#[derive(Clone, Copy, PartialEq)]
enum Extra {
    None,
    Glis,
    Macro,
}

/// Half the symbols have one column, so that every codeword shows in the size.
fn compare(rng: &mut Rng, extra: Extra) -> Result<Outcome> {
    let mut options = Options::default();
    options.columns = if rng.bool() { 1 } else { rng.u8(2..=30) };
    options.security_level = rng.u8(..=options.columns.min(8));
    (options.truncated, options.escapes) = (rng.u8(..4) == 0, true);
    // Below five rows the reader guesses the columns from the width, as if nothing were truncated.
    options.rows = if rng.u8(..8) == 0 { Some(30) } else { options.truncated.then_some(5) };
    let length = rng.usize(1..=usize::from(options.columns.min(6)) * 50);
    let data = match rng.u8(..4) {
        0 => mixed::runs_of(rng, length, &[mixed::DIGITS, mixed::DIGITS, b"0123456789 A"]),
        1 => mixed::text(rng, length),
        _ => mixed::bytes(rng, length),
    };
    let pieces = match extra {
        Extra::Glis => pieces::cut(rng, &data, &[3, 7, 26, 899]),
        _ => vec![(&data[..], 0)],
    };

    let mut zint =
        Zint::new(if options.truncated { Symbology::Pdf417Truncated } else { Symbology::Pdf417 });
    (zint.option_1, zint.option_2) = (options.security_level.into(), options.columns.into());
    zint.option_3 = options.rows.unwrap_or(0).into();
    let initializes = extra == Extra::Glis && rng.u8(..4) == 0;
    zint.output_options = if initializes { READER_INIT } else { 0 };
    let block = if extra == Extra::Macro { control_block(rng, &mut zint) } else { String::new() };
    options.control_block = block.as_bytes();
    zint.encode_segments(&pieces)?;

    let mut symbol = Modules::new();
    Encoder::new().encode(&notation(initializes, &pieces), &options, &mut symbol)?;
    let read = zxing::scan(&symbol, (1, 3), BarcodeFormat::PDF417)?;
    pieces::check(&read, &pieces)?;
    ensure!((read.extra_with_key("ReaderInit") == "true") == initializes, "{}", read.extra());
    if extra == Extra::Macro {
        let found = (read.sequence_index() + 1, read.sequence_size());
        ensure!(found == (zint.structapp.index, zint.structapp.count), "{found:?}");
    }
    let area = |symbol: &Modules| symbol.width() * symbol.height();
    Outcome::by_size(symbol == zint.modules(), area(&symbol), area(&zint.modules()))
}

/// The data as the Reference writes it.
fn notation(initializes: bool, pieces: &[Piece<'_>]) -> Vec<u8> {
    let mut text = Vec::from(if initializes { r"\921" } else { "" });
    for &(bytes, gli) in pieces {
        if gli != 0 {
            text.extend(format!(r"\927\{gli:03}").bytes());
        }
        text.extend(pieces::escaped(bytes));
    }
    text
}

/// Gives Zint a structured append, and returns the same as a control block.
fn control_block(rng: &mut Rng, zint: &mut Zint) -> String {
    let count = if rng.bool() { rng.i32(2..5) } else { rng.i32(2..=99_999) };
    let (index, file) = (rng.i32(1..=count), rng.u16(..900));
    (zint.structapp.index, zint.structapp.count) = (index, count);
    zint.structapp.id[..3].copy_from_slice(format!("{file:03}").as_bytes());
    let terminator = if index == count { r"\922" } else { "" };
    format!(r"\928{index}\{file:03}\923\001{count}{terminator}")
}
