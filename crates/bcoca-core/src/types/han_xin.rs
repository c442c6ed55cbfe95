//! Han Xin Code and its special-function parameters (Table 26).

use bcoca_symbology::Fnc1;
use bcoca_symbology::han_xin::{Level, Options};

use super::special_functions::{Control, fnc1};
use crate::Condition;
use crate::exception::Step;
use crate::job::Job;

const LEVELS: [Level; 4] = [Level::L1, Level::L2, Level::L3, Level::L4];

pub(super) fn develop(job: &mut Job<'_>) -> Step {
    let control = Control::read(job)?;
    job.byte("reserved byte")?;
    let (version, level) = (job.byte("version")?, job.byte("error correction level")?);
    let (flags, indicator) =
        (job.byte("special-function flags")?, job.byte("application indicator")?);
    job.skip_additional_parameters()?;

    let mut options = Options::default();
    options.version = Some(version.within((0, 84), Condition::HanXinVersion)?).filter(|&it| it > 0);
    options.fixed_size = control.fixed_size && options.version.is_some();
    options.level = LEVELS[usize::from(level.within((1, 4), Condition::HanXinLevel)?) - 1];
    match fnc1((flags, Condition::HanXinFlags), (indicator, Condition::HanXinApplicationIndicator))?
    {
        Some(Fnc1::Industry(_)) => {
            let allowed =
                "no industry FNC1, since no public source says how Han Xin Code encodes it";
            return Err(flags.raise(Condition::HanXinFlags, allowed));
        }
        other => options.gs1 = other.is_some(),
    }

    job.read_message(&control)?;
    job.encode_message(|encoders, message, out| encoders.han_xin.encode(message, &options, out))
        .map_err(|error| {
            job.matrix_fault(error, options.fixed_size.then_some(Condition::HanXinTooMuchData))
        })?;
    job.lay_out_modules();
    Ok(())
}
