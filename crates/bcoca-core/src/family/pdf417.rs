//! PDF417 and its special-function parameters (Table 30).

use alloc::vec::Vec;

use bcoca_symbology::Error;
use bcoca_symbology::pdf417::{Encoder, Options, check_control_block};

use super::special_functions::Control;
use crate::bsa::Bsa;
use crate::code_page::CP500_TO_GLI_0;
use crate::exception::{Field, Step};
use crate::layout::Layout;
use crate::{Condition, Exception, Symbol};

const TRUNCATED: u8 = 1;
const FEWEST_ROWS: u8 = 0xFF;
const MAX_CODEWORDS: u16 = 928;
const MAX_SECURITY_LEVEL: u8 = 8;
const MAX_MACRO_LENGTH: u16 = 0x7FED;

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    control_block: &mut Vec<u8>,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let mut control = Control::read(bsa)?;
    control.code_page = control.code_page.and(Some(&CP500_TO_GLI_0));
    let (columns, rows) =
        (bsa.byte("data symbol characters per row")?, bsa.byte("number of rows")?);
    let (security, macro_length) = (bsa.byte("security level")?, bsa.word("macro length")?);

    let mut options = Options::default();
    options.truncated = bsa.modifier() == TRUNCATED;
    options.escapes = control.escapes;
    options.columns = columns.within((1, 30), Condition::Pdf417Columns)?;
    options.rows = bsa.report.recover(check_rows(rows, options.columns)).flatten();
    let level = security.within((0, MAX_SECURITY_LEVEL.into()), Condition::Pdf417Security);
    options.security_level = bsa.report.recover(level).unwrap_or(MAX_SECURITY_LEVEL);
    read_control_block(bsa, control_block, &control, macro_length)?;

    control.translate(bsa.raw_data(), &mut symbol.data);
    options.control_block = control_block;
    let encoded = encoder.encode(&symbol.data, &options, &mut symbol.modules);
    encoded.map_err(|error| match error {
        Error::TooMuchData => {
            let allowed = "what 90 rows or 928 codewords hold at this width and security level";
            bsa.faults(symbol).length(Condition::Pdf417TooMuchData, allowed)
        }
        other => bsa.faults(symbol).of_encoder(other),
    })?;
    layout.place_modules(symbol);
    Ok(())
}

fn check_rows(rows: Field<u8>, columns: u8) -> Step<Option<u8>> {
    let most = MAX_CODEWORDS / u16::from(columns);
    match rows.value {
        FEWEST_ROWS => Ok(None),
        count @ 3..=90 if u16::from(count) <= most => Ok(Some(count)),
        3..=90 => {
            let allowed =
                format_args!("at most {most} with {columns} characters per row, or X'FF'");
            Err(rows.raise(Condition::Pdf417Rows, allowed).with_ipds_detail(2))
        }
        _ => Err(rows.raise(Condition::Pdf417Rows, "3 to 90, or X'FF'").with_ipds_detail(1)),
    }
}

/// Translates the Macro PDF417 Control Block into `control_block`, which stays empty for none.
fn read_control_block(
    bsa: &mut Bsa<'_>,
    control_block: &mut Vec<u8>,
    control: &Control,
    length: Field<u16>,
) -> Step {
    length
        .within((0, MAX_MACRO_LENGTH), Condition::MacroLength)
        .map_err(|it| it.with_ipds_detail(1))?;
    let start = bsa.cursor;
    let block = bsa.take(length.value.into()).ok_or_else(|| {
        let allowed = format_args!("at most the {} bytes that follow", bsa.raw_data().len());
        length.raise(Condition::MacroLength, allowed).with_ipds_detail(2)
    })?;
    control.translate(block, control_block);
    if !block.is_empty()
        && let Err(error) = check_control_block(control_block)
    {
        let (position, allowed) = match error {
            Error::Character { position, allowed } => (position, allowed),
            _ => (0, "the format of Table 30"),
        };
        let place = (start + position, "Macro PDF417 Control Block");
        bsa.report.add(match block.get(position) {
            Some(byte) => Exception::new(
                Condition::MacroData,
                place,
                format_args!("X'{byte:02X}' at position {position}"),
                allowed,
            ),
            None => Exception::new(Condition::MacroData, place, "its end", allowed),
        });
        control_block.clear();
    }
    Ok(())
}
