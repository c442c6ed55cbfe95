//! QR Code and its special-function parameters (Table 31).

use bcoca_symbology::qr::{Encoder, Level, Options};

use super::special_functions::{Control, Sequence, fnc1, resolve_escapes};
use crate::bsa::Bsa;
use crate::code_page::{TO_JIS, UNDEFINED};
use crate::exception::Step;
use crate::layout::Layout;
use crate::{Condition, Feature, Symbol};

const MAX_SYMBOLS: u8 = 16;
const LEVELS: [Level; 4] = [Level::L, Level::M, Level::Q, Level::H];

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let (control, mut options) = read_parameters(bsa)?;
    options.fixed_size &= bsa.supports(Feature::TooMuchDataFlag);
    draw(bsa, encoder, layout, symbol, &control, &options)
}

/// Bytes 5-13, which QR Code with Image has too.
#[inline]
pub(super) fn read_parameters(bsa: &mut Bsa<'_>) -> Step<(Control, Options)> {
    let mut control = Control::read(bsa)?;
    let (conversion, version) = (bsa.byte("conversion")?, bsa.byte("version")?);
    let level = bsa.byte("error correction level")?;
    let (sequence, parity) = (Sequence::read(bsa)?, bsa.byte("parity")?);
    let (flags, indicator) =
        (bsa.byte("special-function flags")?, bsa.byte("application indicator")?);

    if control.code_page.is_some() {
        control.code_page = match conversion.value {
            0 => None,
            number @ 1..=3 => Some(&TO_JIS[usize::from(number) - 1]),
            _ => {
                return Err(
                    conversion.raise(Condition::QrConversion, "0 to 3; 4 to 9 only in line data")
                );
            }
        };
    }
    let mut options = Options::default();
    options.version =
        bsa.report.recover(version.within((0, 40), Condition::QrVersion)).filter(|&it| it > 0);
    options.fixed_size = control.fixed_size && options.version.is_some();
    let level = bsa.report.recover(level.within((0, 3), Condition::QrLevel));
    options.level = level.map_or(Level::H, |level| LEVELS[usize::from(level)]);
    options.structured_append =
        sequence.validate(bsa, MAX_SYMBOLS).map(|append| (append, parity.value));
    options.fnc1 =
        fnc1((flags, Condition::QrFlags), (indicator, Condition::QrApplicationIndicator))?;
    Ok((control, options))
}

#[inline]
pub(super) fn draw(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
    control: &Control,
    options: &Options,
) -> Step {
    control.translate(bsa.raw_data(), &mut symbol.data);
    if control.code_page.is_some()
        && let Some(position) = symbol.data.iter().position(|&byte| byte == UNDEFINED)
    {
        return Err(bsa.faults(symbol).character(
            Condition::Character,
            position,
            "the characters that ECI 000020 has",
        ));
    }
    resolve_escapes(bsa, control, symbol)?;
    symbol.encode_message(|message, out| encoder.encode(message, options, out)).map_err(
        |error| {
            bsa.faults(symbol)
                .of_matrix_encoder(error, options.fixed_size.then_some(Condition::QrTooMuchData))
        },
    )?;
    layout.place_modules(symbol);
    Ok(())
}
