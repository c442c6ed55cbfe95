//! QR Code and its special-function parameters (Table 31).

use bcoca_symbology::qr::{Level, Options};

use super::special_functions::{Control, Sequence, fnc1};
use crate::code_page::{TO_JIS, UNDEFINED};
use crate::exception::Step;
use crate::job::Job;
use crate::{Condition, Feature};

const MAX_SYMBOLS: u8 = 16;
const LEVELS: [Level; 4] = [Level::L, Level::M, Level::Q, Level::H];

pub(super) fn develop(job: &mut Job<'_>) -> Step {
    let (control, mut options) = read_parameters(job)?;
    options.fixed_size &= job.device.supports(Feature::TooMuchDataFlag);
    draw(job, &control, &options)
}

/// Bytes 5-13, which QR Code with Image has too.
#[inline]
pub(super) fn read_parameters(job: &mut Job<'_>) -> Step<(Control, Options)> {
    let mut control = Control::read(job)?;
    let (conversion, version) = (job.byte("conversion")?, job.byte("version")?);
    let level = job.byte("error correction level")?;
    let (sequence, parity) = (Sequence::read(job)?, job.byte("parity")?);
    let (flags, indicator) =
        (job.byte("special-function flags")?, job.byte("application indicator")?);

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
        job.recover(version.within((0, 40), Condition::QrVersion)).filter(|&it| it > 0);
    options.fixed_size = control.fixed_size && options.version.is_some();
    let level = job.recover(level.within((0, 3), Condition::QrLevel));
    options.level = level.map_or(Level::H, |level| LEVELS[usize::from(level)]);
    options.structured_append =
        sequence.validate(job, MAX_SYMBOLS).map(|append| (append, parity.value));
    options.fnc1 =
        fnc1((flags, Condition::QrFlags), (indicator, Condition::QrApplicationIndicator))?;
    Ok((control, options))
}

#[inline]
pub(super) fn draw(job: &mut Job<'_>, control: &Control, options: &Options) -> Step {
    control.translate(job.raw_data(), &mut job.symbol.data);
    if control.code_page.is_some()
        && let Some(position) = job.symbol.data.iter().position(|&byte| byte == UNDEFINED)
    {
        return Err(job.character_fault(
            Condition::Character,
            position,
            "the characters that ECI 000020 has",
        ));
    }
    job.resolve_escapes(control)?;
    job.encode_message(|encoders, message, out| encoders.qr.encode(message, options, out))
        .map_err(|error| {
            job.matrix_fault(error, options.fixed_size.then_some(Condition::QrTooMuchData))
        })?;
    job.lay_out_modules();
    Ok(())
}
