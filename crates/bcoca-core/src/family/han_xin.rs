//! Han Xin Code and its special-function parameters (Table 26).

use bcoca_symbology::Fnc1;
use bcoca_symbology::han_xin::{Encoder, Level, Options};

use super::special_functions::{Control, fnc1, read_message, skip_additional_parameters};
use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::Layout;
use crate::{Condition, Symbol};

const LEVELS: [Level; 4] = [Level::L1, Level::L2, Level::L3, Level::L4];

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let control = Control::read(bsa)?;
    bsa.byte("reserved byte")?;
    let (version, level) = (bsa.byte("version")?, bsa.byte("error correction level")?);
    let (flags, indicator) =
        (bsa.byte("special-function flags")?, bsa.byte("application indicator")?);
    skip_additional_parameters(bsa)?;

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

    read_message(bsa, &control, symbol)?;
    if options.gs1 && !symbol.ecis.is_empty() {
        return Err(bsa.faults(symbol).first_eci(&symbol.ecis, "no ECI with the GS1 FNC1 flag"));
    }
    symbol.encode_message(|message, out| encoder.encode(message, &options, out)).map_err(
        |error| {
            bsa.faults(symbol).of_matrix_encoder(
                error,
                options.fixed_size.then_some(Condition::HanXinTooMuchData),
            )
        },
    )?;
    layout.place_modules(symbol);
    Ok(())
}
