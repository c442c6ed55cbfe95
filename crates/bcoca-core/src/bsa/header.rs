//! Bytes 0-4 of a BSA: the flags and the origin (Table 20).

use super::Bsa;
use crate::descriptor::MAX_MEASURE;
use crate::exception::{Field, Step};
use crate::symbology::HriRule;
use crate::{Condition, Environment, Feature, Point};

/// A valid BSA header.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Header {
    /// Whether the HRI is asked for and the type has one.
    pub(crate) hri: bool,
    pub(crate) hri_above: bool,
    pub(crate) asterisks: bool,
    pub(crate) suppress_symbol: bool,
    /// Bit 7, which the Reference reserves. Only Ultracode, a private type, heeds it.
    pub(crate) escapes: bool,
    /// Snapped to a pel.
    pub(crate) origin: Point,
}

impl Header {
    #[inline]
    pub(crate) fn read(bsa: &mut Bsa<'_>, environment: &Environment) -> Step<Self> {
        let (flags, x, y) = (bsa.byte("flags")?, bsa.word("X offset")?, bsa.word("Y offset")?);
        let suppress_symbol = flags.bit(5) && bsa.supports(Feature::SymbolSuppression);
        let rule = bsa.descriptor.symbology.hri.filter(|_| !flags.bit(0)).map(|(_, rule)| rule);
        let (above, below) = (flags.bit(1), flags.bit(2));
        match rule.filter(|_| !suppress_symbol) {
            Some(HriRule::Checked) if above && below => {
                let allowed = "HRI position bits 00 (default), 01 (below) or 10 (above)";
                return Err(flags.raise(Condition::HriPosition, allowed));
            }
            Some(HriRule::DefaultOnly) if above || below => {
                let allowed = "HRI position bits 00 for a symbol with its supplement";
                return Err(flags.raise(Condition::HriPosition, allowed));
            }
            _ => {}
        }
        let (scale, corner) = (&bsa.descriptor.scale, environment.pel_corner());
        let snap = |at: f64, corner| scale.inches(corner) + scale.round(at - scale.inches(corner));
        Ok(Self {
            hri: rule.is_some(),
            hri_above: above && rule == Some(HriRule::Checked),
            asterisks: flags.bit(3),
            suppress_symbol,
            escapes: flags.bit(7),
            origin: Point::new(
                snap(offset(bsa, x, 0)?, corner.x),
                snap(offset(bsa, y, 1)?, corner.y),
            ),
        })
    }
}

/// `axis` is 0 for X and 1 for Y.
#[inline(always)]
fn offset(bsa: &Bsa<'_>, field: Field<u16>, axis: u16) -> Step<f64> {
    if !bsa.waivers.origin[usize::from(axis)] {
        let within = field.within((1, MAX_MEASURE), Condition::Origin);
        within.map_err(|exception| exception.with_ipds_detail(axis + 1))?;
    }
    Ok(field.value.into())
}
