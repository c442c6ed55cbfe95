//! Data Matrix and its special-function parameters (Table 23).

use bcoca_symbology::Error;
use bcoca_symbology::data_matrix::{Function, Options, Scheme, sizes};

use super::special_functions::{Control, Sequence};
use crate::exception::{Field, Step};
use crate::job::Job;
use crate::{Condition, Feature};

const WITH_DMRE: u8 = 1;
const MAX_SYMBOLS: u8 = 16;

/// By bits 5-7 of the special-function flags.
const SCHEMES: [Scheme; 8] = {
    use Scheme::{Ascii, Auto, Base256, C40, Edifact, Text, X12};
    [Auto, Ascii, C40, Text, X12, Edifact, Base256, Auto]
};

pub(super) fn develop(job: &mut Job<'_>) -> Step {
    let control = Control::read(job)?;
    let (columns, rows) = (job.word("row size")?, job.word("number of rows")?);
    let sequence = Sequence::read(job)?;
    let file_id = [job.byte("file ID, first byte")?, job.byte("file ID, second byte")?];
    let flags = job.byte("special-function flags")?;

    let mut options = Options::default();
    options.dmre = job.modifier() == WITH_DMRE;
    set_size(job, &mut options, columns, rows);
    options.fixed_size =
        control.fixed_size && (options.dmre || job.device.supports(Feature::TooMuchDataFlag));
    options.structured_append = sequence.validate(job, MAX_SYMBOLS).and_then(|append| {
        let [first, second] = file_id.map(|byte| byte.within((1, 254), Condition::FileId));
        job.recover(first.and_then(|first| Ok((append, [first, second?]))))
    });
    options.function = function(flags, sequence.index.value != 0)?;
    if job.device.supports(Feature::EncodationSchemes) {
        options.scheme = SCHEMES[usize::from(flags.value & 0b111)];
    }

    job.read_message(&control)?;
    let mut encoded = encode(job, &options);
    if let Err(error @ Error::Scheme { .. }) = encoded {
        job.report(job.data_fault(error));
        options.scheme = Scheme::Auto;
        encoded = encode(job, &options);
    }
    let fixed = options.fixed_size && options.rows.or(options.columns).is_some();
    encoded.map_err(|error| {
        job.matrix_fault(error, fixed.then_some(Condition::DataMatrixTooMuchData))
    })?;
    job.lay_out_modules();
    Ok(())
}

fn encode(job: &mut Job<'_>, options: &Options) -> Result<(), Error> {
    job.encode_message(|encoders, message, out| encoders.data_matrix.encode(message, options, out))
}

/// Where each value exists but the pair does not, the row size stands and the rows give way.
#[inline]
fn set_size(job: &mut Job<'_>, options: &mut Options, columns: Field<u16>, rows: Field<u16>) {
    let dmre = options.dmre;
    let mut checked = |field: Field<u16>, exists: &dyn Fn(u16, u16) -> bool, allowed| {
        if field.value == 0 {
            return None;
        }
        let exists = sizes(dmre).any(|(rows, columns)| exists(rows, columns));
        job.recover(if exists {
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
