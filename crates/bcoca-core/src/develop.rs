//! Develops one symbol: the steps that all types share, around those of the type's family.

use alloc::format;

use crate::bsa::{Bsa, Header};
use crate::descriptor::Descriptor;
use crate::exception::Step;
use crate::family::{self, Encoders};
use crate::layout::Layout;
use crate::report::Report;
use crate::scale::Scale;
use crate::{Environment, Exception, Symbol};

/// Makes `symbol` from `bsa`. An exception that terminates the object is returned; the others go
/// to the BSA's report.
pub(crate) fn develop(
    bsa: &mut Bsa<'_>,
    environment: &Environment,
    encoders: &mut Encoders,
    symbol: &mut Symbol,
) -> Step {
    let header = Header::read(bsa, environment)?;
    let layout =
        Layout { header, descriptor: bsa.descriptor, device: bsa.device, report: bsa.report };
    symbol.units_per_inch = bsa.descriptor.scale.units_per_inch;
    symbol.color = bsa.descriptor.color;
    family::develop(bsa, encoders, &layout, symbol)?;
    if header.suppress_symbol {
        layout.leave_only_hri(symbol);
    } else if bsa.waivers.surroundings {
        symbol.leave_only_bars();
    }
    let within = layout.check_bounds(symbol, environment);
    within.map_err(|exception| name_rounding(exception, bsa, environment, encoders))
}

/// Adds to EC-1100 that the device's pels are to blame, if the symbol fits at its exact size.
#[cold]
fn name_rounding(
    exception: Exception,
    bsa: &Bsa<'_>,
    environment: &Environment,
    encoders: &mut Encoders,
) -> Exception {
    let scale = &bsa.descriptor.scale;
    if scale.pel == 0.0 {
        return exception;
    }
    let exact =
        Descriptor { scale: Scale::new(scale.units_per_inch, None), ..bsa.descriptor.clone() };
    let report = Report::new(0);
    let mut again = Bsa::new(bsa.whole(), &exact, bsa.device, &report);
    again.waivers = bsa.waivers;
    if develop(&mut again, environment, encoders, &mut Symbol::default()).is_err() {
        return exception;
    }
    let dpi = scale.units_per_inch / scale.pel;
    exception.with_hint(&format!(
        "it fits as specified, but not after rounding to whole pels at {dpi:.0} dpi"
    ))
}
