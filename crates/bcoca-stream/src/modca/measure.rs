//! Units, offsets and angles [Measurement and Rotation].

use bcoca_core::{Angle, Point, Transform, UnitBase};

use super::fields::Field;
use super::layout;
use crate::Fault;

/// The offset X'FFFFFF', which in an include stands for a value from elsewhere.
pub(super) const UNSPECIFIED: i32 = -1;

/// A pair of lengths, along X and along Y, in some [`Units`].
pub(super) type Pair = [i32; 2];

/// The angle that a code of degrees and minutes stands for.
#[inline]
pub(super) fn angle(code: u16, field: &Field<'_>) -> Result<Angle, Fault> {
    Angle::from_code(code).ok_or_else(|| {
        field.fault(format_args!("has the angle X'{code:04X}', beyond 359 degrees or 59 minutes"))
    })
}

/// From a coordinate system that is turned about its origin to the one that holds it.
#[inline]
pub(super) fn placed_at(origin: Point, angle: Angle) -> Transform {
    Transform::rotation(angle).then(&Transform::translation(origin.x, origin.y))
}

/// For X and for Y, the code of a unit base and the units in it.
#[derive(Debug, Clone, Copy)]
pub(super) struct RawUnits(pub(super) [(u8, u16); 2]);

impl RawUnits {
    #[inline]
    pub(super) fn check(self, field: &Field<'_>) -> Result<Units, Fault> {
        let axis = |(base, count)| {
            UnitBase::from_code(base).and_then(|base| base.units_per_inch(count)).ok_or_else(|| {
                field.fault(format_args!(
                    "has {count} units per unit base X'{base:02X}', \
                     but needs 1 to 32767 per X'00' or X'01'"
                ))
            })
        };
        Ok(Units([axis(self.0[0])?, axis(self.0[1])?]))
    }
}

/// Units in an inch, along X and along Y.
#[derive(Debug, Clone, Copy)]
pub(super) struct Units(pub(super) [f64; 2]);

impl Units {
    /// Reads the contents of a Measurement Units triplet.
    #[inline]
    pub(super) fn parse(bytes: &[u8], field: &Field<'_>) -> Result<Self, Fault> {
        let short = || field.fault("has a Measurement Units (X'4B') triplet of under 8 bytes");
        layout::read(bytes, layout::units).ok_or_else(short)?.check(field)
    }

    #[inline]
    pub(super) fn inches(self, [x, y]: Pair) -> Point {
        Point::new(f64::from(x) / self.0[0], f64::from(y) / self.0[1])
    }
}

/// The presentation space of a page or overlay.
#[derive(Debug, Clone, Copy)]
pub(super) struct Surface {
    pub(super) units: Units,
    /// In inches.
    pub(super) size: Point,
}

impl Surface {
    /// Stands in where the input has no Page Descriptor.
    pub(super) const LETTER: Self = Self { units: Units([1440.0; 2]), size: Point::new(8.5, 11.0) };

    /// [Page Descriptor (PGD)]
    #[inline]
    pub(super) fn parse(field: &Field<'_>) -> Result<Self, Fault> {
        let ((units, size), _) = field.parameters::<12, _>((layout::units, layout::extents))?;
        let units = units.check(field)?;
        match size {
            [0, _] | [_, 0] => Err(field.fault("has an extent of 0, but needs at least 1")),
            size => Ok(Self { units, size: units.inches(size) }),
        }
    }
}
