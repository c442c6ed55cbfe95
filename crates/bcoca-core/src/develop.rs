//! Develops one symbol: the steps that all types share, around those of the type's family.

mod lenient;

use crate::bsa::{Bsa, Header};
use crate::exception::Step;
use crate::family::{self, Encoders};
use crate::layout::Layout;
use crate::{Environment, Symbol};

/// Makes `symbol` from `bsa`. An exception that terminates the object is returned; the others go
/// to the BSA's report.
#[inline]
pub(crate) fn develop(
    mut bsa: Bsa<'_>,
    environment: &Environment,
    encoders: &mut Encoders,
    symbol: &mut Symbol,
) -> Step {
    let header = Header::read(&mut bsa, environment)?;
    let layout =
        Layout { header, descriptor: bsa.descriptor, device: bsa.device, report: bsa.report };
    symbol.units_per_inch = bsa.descriptor.scale.units_per_inch;
    symbol.color = bsa.descriptor.color;
    if let Err(exception) = family::develop(&mut bsa, encoders, &layout, symbol) {
        lenient::read_otherwise(exception, &bsa, encoders, &layout, symbol)?;
    }
    if header.suppress_symbol {
        layout.leave_only_hri(symbol);
    }
    layout.check_bounds(symbol, environment)
}
