//! Data Matrix and its special-function parameters (Table 23).

use bcoca_symbology::Error;
use bcoca_symbology::data_matrix::{Encoder, Function, Options, Scheme, sizes};

use super::special_functions::{Control, Sequence, read_message};
use crate::bsa::Bsa;
use crate::exception::{Field, Step};
use crate::layout::Layout;
use crate::{Condition, Feature, Symbol};

const WITH_DMRE: u8 = 1;
const MAX_SYMBOLS: u8 = 16;

/// By bits 5-7 of the special-function flags.
const SCHEMES: [Scheme; 8] = {
    use Scheme::{Ascii, Auto, Base256, C40, Edifact, Text, X12};
    [Auto, Ascii, C40, Text, X12, Edifact, Base256, Auto]
};

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let control = Control::read(bsa)?;
    let (columns, rows) = (bsa.word("row size")?, bsa.word("number of rows")?);
    let sequence = Sequence::read(bsa)?;
    let file_id = [bsa.byte("file ID, first byte")?, bsa.byte("file ID, second byte")?];
    let flags = bsa.byte("special-function flags")?;

    let mut options = Options::default();
    options.dmre = bsa.modifier() == WITH_DMRE;
    set_size(bsa, &mut options, columns, rows);
    options.fixed_size =
        control.fixed_size && (options.dmre || bsa.supports(Feature::TooMuchDataFlag));
    options.structured_append = sequence.validate(bsa, MAX_SYMBOLS).and_then(|append| {
        let [first, second] = file_id.map(|byte| byte.within((1, 254), Condition::FileId));
        bsa.report.recover(first.and_then(|first| Ok((append, [first, second?]))))
    });
    options.function = function(flags, sequence.index.value != 0)?;
    if bsa.supports(Feature::EncodationSchemes) {
        options.scheme = SCHEMES[usize::from(flags.value & 0b111)];
    }

    read_message(bsa, &control, symbol)?;
    let mut encoded = encode(encoder, symbol, &options);
    if let Err(error @ Error::Scheme { .. }) = encoded {
        bsa.report.add(bsa.faults(symbol).of_encoder(error));
        options.scheme = Scheme::Auto;
        encoded = encode(encoder, symbol, &options);
    }
    let fixed = options.fixed_size && options.rows.or(options.columns).is_some();
    encoded.map_err(|error| {
        bsa.faults(symbol)
            .of_matrix_encoder(error, fixed.then_some(Condition::DataMatrixTooMuchData))
    })?;
    layout.place_modules(symbol);
    Ok(())
}

fn encode(encoder: &mut Encoder, symbol: &mut Symbol, options: &Options) -> Result<(), Error> {
    // By the Reference, C40 and Text do not support all 256 bytes. Their tables end with ASCII.
    if matches!(options.scheme, Scheme::C40 | Scheme::Text)
        && let Some(position) = symbol.data.iter().position(|byte| !byte.is_ascii())
    {
        return Err(Error::Scheme { position });
    }
    symbol.encode_message(|message, out| encoder.encode(message, options, out))
}

/// Where each value exists but the pair does not, the row size stands and the rows give way.
#[inline]
fn set_size(bsa: &Bsa<'_>, options: &mut Options, columns: Field<u16>, rows: Field<u16>) {
    let dmre = options.dmre;
    let checked = |field: Field<u16>, exists: &dyn Fn(u16, u16) -> bool, allowed| {
        if field.value == 0 {
            return None;
        }
        let exists = sizes(dmre).any(|(rows, columns)| exists(rows, columns));
        bsa.report.recover(if exists {
            Ok(field.value)
        } else {
            Err(field.raise(Condition::MatrixSize, allowed))
        })
    };
    let allowed = "0, or the row size of a symbol of this modifier";
    let width = checked(columns, &|_, size| size == columns.value, allowed);
    let allowed = "0, or the rows of a symbol of this modifier and row size";
    options.rows = checked(
        rows,
        &|count, size| count == rows.value && width.is_none_or(|it| it == size),
        allowed,
    );
    options.columns = width;
}

/// At most one of the four kinds of function, and with structured append only an FNC1.
fn function(flags: Field<u8>, appended: bool) -> Step<Option<Function>> {
    let header = match flags.value >> 3 & 0b11 {
        0b01 => Some(Function::Macro05),
        0b10 => Some(Function::Macro06),
        _ => None,
    };
    let flagged = |bit, function| flags.bit(bit).then_some(function);
    let functions = [
        flagged(0, Function::Gs1),
        flagged(1, Function::Industry),
        flagged(2, Function::ReaderProgramming),
        header,
    ];
    // IPDS numbers the causes by the first parameter of the clash.
    let clash = |cause: usize, allowed| {
        Err(flags.raise(Condition::DataMatrixFunctions, allowed).with_ipds_detail(cause as u16))
    };
    if appended && (flags.bit(2) || header.is_some()) {
        return clash(1, "neither reader programming nor a macro with structured append");
    }
    let mut set = functions.into_iter().enumerate().filter_map(|(index, it)| Some((index, it?)));
    match (set.next(), set.next()) {
        (Some((index, _)), Some(_)) => {
            clash(index + 2, "one of GS1 FNC1, industry FNC1, reader programming and a macro")
        }
        (first, _) => Ok(first.map(|(_, function)| function)),
    }
}
