//! Data Matrix beside Zint's, read back by zxing-cpp.

use anyhow::{Result, ensure};
use bcoca_symbology::data_matrix::{Encoder, Function, Options, Scheme, sizes};
use bcoca_symbology::{Eci, Error, Message, Modules, StructuredAppend};
use fastrand::Rng;
use peers::zint::{GS1_MODE, GS1_NO_CHECK_MODE, READER_INIT, Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::pieces::{self, Piece, mixed};
use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] = &[
    Comparison { name: "datamatrix", inputs: 20_000, run: plain },
    Comparison { name: "datamatrix-functions", inputs: 10_000, run: functions },
    Comparison { name: "datamatrix-gs1", inputs: 5000, run: gs1 },
    Comparison { name: "datamatrix-sizes", inputs: 1000, run: every_size },
];

/// Zint's `DM_SQUARE`.
const SQUARE: i32 = 100;
/// Both ends of each length of ECI, as far as Zint takes them.
const ECIS: [u32; 7] = [3, 26, 126, 127, 16_382, 16_383, 999_999];
const FORCED: [Scheme; 6] =
    [Scheme::Ascii, Scheme::C40, Scheme::Text, Scheme::X12, Scheme::Edifact, Scheme::Base256];

fn data(rng: &mut Rng) -> Vec<u8> {
    let longest = [12, 30, 30, 60, 60, 120, 400, 1100][rng.usize(..8)];
    let length = rng.usize(1..=longest);
    match rng.u8(..8) {
        0 => mixed::runs_of(rng, length, &[mixed::DIGITS, mixed::CAPITALS, b"\r*> "]),
        1 => mixed::runs_of(rng, length, &[mixed::DIGITS, mixed::CAPITALS, b" !-./:?@[^"]),
        2 => (0..length).map(|_| rng.u8(..)).collect(),
        _ => mixed::bytes(rng, length),
    }
}

fn encode(pieces: &[Piece<'_>], options: &Options) -> Result<Modules, Error> {
    let (mut bytes, mut ecis, mut symbol) = (Vec::new(), Vec::new(), Modules::new());
    for &(piece, number) in pieces {
        ecis.extend((number != 0).then_some(Eci { position: bytes.len(), number }));
        bytes.extend(piece);
    }
    Encoder::new().encode(Message::with_ecis(&bytes, &ecis)?, options, &mut symbol)?;
    Ok(symbol)
}

fn read_back(symbol: &Modules, pieces: &[Piece<'_>], options: &Options) -> Result<()> {
    let read = zxing::scan(symbol, (2, 2), BarcodeFormat::DataMatrix)?;
    let mut pieces = pieces.to_vec();
    let mut modifier = match options.function {
        Some(Function::Gs1) => 2,
        Some(Function::Industry) => 3,
        _ => 1,
    };
    let shape = (symbol.height() as u16, symbol.width() as u16);
    modifier += if sizes(false).any(|size| size == shape) { 0 } else { 6 };
    ensure!(
        read.symbology_identifier() == format!("]d{modifier}"),
        "{}",
        read.symbology_identifier()
    );
    if let Some(header) = match options.function {
        Some(Function::Macro05) => Some(b"[)>\x1E05\x1D"),
        Some(Function::Macro06) => Some(b"[)>\x1E06\x1D"),
        _ => None,
    } {
        pieces = vec![(header, 0), pieces[0], (b"\x1E\x04", 0)];
    }
    let programs = read.extra_with_key("ReaderInit") == "true";
    ensure!(
        programs == (options.function == Some(Function::ReaderProgramming)),
        "{}",
        read.extra()
    );
    if let Some((place, file)) = options.structured_append {
        let found = (read.sequence_index() + 1, read.sequence_size(), read.sequence_id());
        let file = u16::from_be_bytes(file).to_string();
        ensure!(found == (place.index.into(), place.total.into(), file), "{found:?}");
    }
    pieces::check(&read, &pieces)
}

/// Zint forces no scheme, so those symbols are only read back, in any height.
fn read_back_forced(rng: &mut Rng, pieces: &[Piece<'_>], mut options: Options) -> Result<()> {
    options.dmre = true;
    options.rows = rng.choice([8, 12, 16, 20, 24, 26]).filter(|_| rng.bool());
    for scheme in FORCED {
        options.scheme = scheme;
        match encode(pieces, &options) {
            Err(Error::Scheme { .. }) if matches!(scheme, Scheme::X12 | Scheme::Edifact) => {}
            Err(Error::TooMuchData) if pieces.iter().any(|piece| piece.0.len() > 150) => {}
            symbol => read_back(&symbol?, pieces, &options)
                .map_err(|e| e.context(format!("{options:?}")))?,
        }
    }
    Ok(())
}

fn squares() -> Zint {
    let mut zint = Zint::new(Symbology::DataMatrix);
    zint.option_3 = SQUARE;
    zint
}

fn judge(pieces: &[Piece<'_>], options: &Options, zint: &Zint) -> Result<Outcome> {
    let symbol = encode(pieces, options)?;
    read_back(&symbol, pieces, options)?;
    Outcome::by_size(symbol == zint.modules(), symbol.width(), zint.size().0)
}

fn plain(rng: &mut Rng) -> Result<Outcome> {
    let (data, mut zint) = (data(rng), squares());
    zint.encode(&data)?;
    judge(&[(&data, 0)], &Options::default(), &zint)
}

fn functions(rng: &mut Rng) -> Result<Outcome> {
    let (data, mut zint, mut options) = (data(rng), squares(), Options::default());
    let mut pieces = if rng.bool() { pieces::cut(rng, &data, &ECIS) } else { vec![(&data[..], 0)] };
    match rng.u8(..4) {
        0 => {
            let total = rng.u8(2..=16);
            let (index, file) = (rng.u8(1..=total), [rng.u8(1..255), rng.u8(1..255)]);
            options.structured_append = Some((StructuredAppend { index, total }, file));
            (zint.structapp.index, zint.structapp.count) = (index.into(), total.into());
            zint.structapp.id[..6]
                .copy_from_slice(format!("{:03}{:03}", file[0], file[1]).as_bytes());
        }
        1 => {
            (options.function, zint.output_options) =
                (Some(Function::ReaderProgramming), READER_INIT)
        }
        2 => {
            let (function, digit) =
                [(Function::Macro05, b"5"), (Function::Macro06, b"6")][rng.usize(..2)];
            let spelled = [b"[)>\x1E0", &digit[..], b"\x1D", &data, b"\x1E\x04"].concat();
            zint.encode(&spelled)?;
            judge(&[(&spelled, 0)], &options, &zint)?;
            (options.function, pieces) = (Some(function), vec![(&data[..], 0)]);
        }
        _ => {}
    }
    if !matches!(options.function, Some(Function::Macro05 | Function::Macro06)) {
        zint.encode_segments(&pieces)?;
    }
    read_back_forced(rng, &pieces, options)?;
    judge(&pieces, &options, &zint)
}

/// Fields of variable length, so that a separator follows each but the last.
fn gs1(rng: &mut Rng) -> Result<Outcome> {
    let kinds = [mixed::DIGITS, mixed::CAPITALS, b"abcxyz", b"-./*>"];
    let field = |rng: &mut Rng| {
        let length = rng.usize(1..30);
        mixed::runs_of(rng, length, &kinds)
    };
    let fields: Vec<_> = (0..rng.usize(1..6)).map(|_| field(rng)).collect();
    let join = |before: &[u8]| {
        fields.iter().flat_map(|field| [before, field].concat()).collect::<Vec<_>>()
    };
    let (mut zint, mut options) = (squares(), Options::default());
    zint.input_mode = GS1_MODE | GS1_NO_CHECK_MODE;
    zint.encode(&join(b"[91]"))?;
    let data = join(b"\x1D91");
    let pieces = [(&data[1..], 0)];
    // Zint has no FNC1 in the second position; here 91 serves as the application indicator.
    for function in [Function::Industry, Function::Gs1] {
        options.function = Some(function);
        read_back(&encode(&pieces, &options)?, &pieces, &options)?;
        read_back_forced(rng, &pieces, options)?;
    }
    judge(&pieces, &options, &zint)
}

/// Digits have one shortest encodation, so pads, check codewords and placement must all agree.
fn every_size(rng: &mut Rng) -> Result<Outcome> {
    let (mut zint, mut options) = (Zint::new(Symbology::DataMatrix), Options::default());
    zint.option_2 = rng.i32(1..=48);
    zint.encode(b"00")?;
    let (columns, rows) = zint.size();
    (options.rows, options.columns, options.dmre) = (Some(rows as u16), Some(columns as u16), true);
    let pairs = rng.usize(1..=rows * columns / 28);
    let data = mixed::runs_of(rng, 2 * pairs, &[mixed::DIGITS]);
    zint.encode(&data)?;
    let outcome = judge(&[(&data, 0)], &options, &zint)?;
    ensure!(outcome == Outcome::Identical, "{rows} x {columns} differs");
    Ok(outcome)
}
