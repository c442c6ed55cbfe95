//! Units, offsets and angles [Measurement and Rotation].

use bcoca_core::{Angle, Point, Transform, UnitBase};
use byteorder::{BigEndian, ByteOrder};

use super::fields::Field;
use crate::Fault;

/// The offset X'FFFFFF', which in an include stands for a value from elsewhere.
pub(super) const UNSPECIFIED: i32 = -1;

/// A pair of lengths, along X and along Y, in some [`Units`].
pub(super) type Pair = [i32; 2];

/// Reads two signed offsets of three bytes each.
#[inline]
pub(super) fn offsets(bytes: &[u8]) -> Pair {
    [BigEndian::read_i24(bytes), BigEndian::read_i24(&bytes[3..])]
}

/// Reads two extents of three bytes each.
#[inline]
pub(super) fn extents(bytes: &[u8]) -> Pair {
    offsets(bytes).map(|extent| extent & 0xFF_FFFF)
}

/// Reads two bytes of degrees and minutes.
#[inline]
pub(super) fn angle(bytes: &[u8], field: &Field<'_>) -> Result<Angle, Fault> {
    let code = BigEndian::read_u16(bytes);
    Angle::from_code(code).ok_or_else(|| {
        field.fault(format_args!("has the angle X'{code:04X}', beyond 359 degrees or 59 minutes"))
    })
}

/// From a coordinate system that is turned about its origin to the one that holds it.
#[inline]
pub(super) fn placed_at(origin: Point, angle: Angle) -> Transform {
    Transform::rotation(angle).then(&Transform::translation(origin.x, origin.y))
}

/// Units in an inch, along X and along Y.
#[derive(Debug, Clone, Copy)]
pub(super) struct Units([f64; 2]);

impl Units {
    pub(super) const LENGTH: usize = 6;

    /// Reads two unit bases and two counts of units.
    #[inline]
    pub(super) fn parse(bytes: &[u8], field: &Field<'_>) -> Result<Self, Fault> {
        let Some(&[x_base, y_base, a, b, c, d]) = bytes.first_chunk::<{ Self::LENGTH }>() else {
            return Err(field.fault("has a Measurement Units (X'4B') triplet of under 8 bytes"));
        };
        let axis = |base, count| {
            UnitBase::from_code(base).and_then(|base| base.units_per_inch(count)).ok_or_else(|| {
                field.fault(format_args!(
                    "has {count} units per unit base X'{base:02X}', \
                     but needs 1 to 32767 per X'00' or X'01'"
                ))
            })
        };
        Ok(Self([
            axis(x_base, u16::from_be_bytes([a, b]))?,
            axis(y_base, u16::from_be_bytes([c, d]))?,
        ]))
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
        let (data, _) = field.split::<12>()?;
        let units = Units::parse(data, field)?;
        match extents(&data[Units::LENGTH..]) {
            [0, _] | [_, 0] => Err(field.fault("has an extent of 0, but needs at least 1")),
            size => Ok(Self { units, size: units.inches(size) }),
        }
    }
}
