//! The Bar Code Symbol Descriptor as it stands in the data stream (Table 8).

use byteorder::{BigEndian, ByteOrder};
use nom::number::complete::{be_u16, u8};
use nom::{IResult, Parser};

use crate::scale::MM_PER_INCH;

/// The length that AFP's units of measure divide.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnitBase {
    /// X'00'.
    TenInches = 0,
    /// X'01'.
    TenCentimeters = 1,
}

impl UnitBase {
    /// The base that a code stands for.
    pub const fn from_code(code: u8) -> Option<Self> {
        match code {
            0 => Some(Self::TenInches),
            1 => Some(Self::TenCentimeters),
            _ => None,
        }
    }

    /// L-units in an inch. `None` if `units_per_base` is not X'0001' to X'7FFF'.
    #[inline]
    pub fn units_per_inch(self, units_per_base: u16) -> Option<f64> {
        let units = f64::from(units_per_base);
        (1..=0x7FFF).contains(&units_per_base).then_some(match self {
            Self::TenInches => units / 10.0,
            Self::TenCentimeters => units * (MM_PER_INCH / 100.0),
        })
    }
}

/// The fields of a Bar Code Symbol Descriptor, unchecked. All ones in a field asks for its default.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bsd {
    /// Byte 0: see [`UnitBase`].
    pub unit_base: u8,
    /// Bytes 2-3: L-units in the unit base along X.
    pub x_units_per_base: u16,
    /// Bytes 4-5: the same along Y, which must be equal.
    pub y_units_per_base: u16,
    /// Bytes 6-7: the width of the presentation space in L-units.
    pub x_extent: u16,
    /// Bytes 8-9: its height.
    pub y_extent: u16,
    /// Bytes 10-11: the desired symbol width in L-units, or 0 for none.
    pub symbol_width: u16,
    /// Byte 12: the bar code type.
    pub type_code: u8,
    /// Byte 13: the variant of that type.
    pub modifier: u8,
    /// Byte 14: the local ID of the HRI font.
    pub font_id: u8,
    /// Bytes 15-16: a standard OCA color value.
    pub color: u16,
    /// Byte 17: the module width in mils.
    pub module_width: u8,
    /// Bytes 18-19: the element height in L-units.
    pub element_height: u16,
    /// Byte 20: what the element height is multiplied by.
    pub height_multiplier: u8,
    /// Bytes 21-22: the wide-to-narrow ratio, with a decimal point after its first digit.
    pub wide_to_narrow: u16,
}

/// A descriptor that lacks some of its 23 bytes: a fault of the envelope, not a BCOCA exception.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the bar code symbol descriptor has {length} bytes; it needs {}", Bsd::LENGTH)]
#[non_exhaustive]
pub struct ShortBsd {
    /// How many bytes there were.
    pub length: usize,
}

impl Bsd {
    /// Bytes in a descriptor, without the triplets that may follow it.
    pub const LENGTH: usize = 23;

    /// A descriptor in 1440ths of an inch with every default.
    pub const fn new(type_code: u8, modifier: u8) -> Self {
        Self {
            unit_base: UnitBase::TenInches as u8,
            x_units_per_base: 14400,
            y_units_per_base: 14400,
            x_extent: u16::MAX,
            y_extent: u16::MAX,
            symbol_width: 0,
            type_code,
            modifier,
            font_id: u8::MAX,
            color: 0xFF07,
            module_width: u8::MAX,
            element_height: u16::MAX,
            height_multiplier: 1,
            wide_to_narrow: u16::MAX,
        }
    }

    /// Reads the first 23 bytes.
    ///
    /// # Errors
    /// If there are fewer.
    #[inline]
    pub fn parse(bytes: &[u8]) -> Result<Self, ShortBsd> {
        let fixed = bytes.first_chunk::<{ Self::LENGTH }>();
        let parsed = fixed.and_then(|fixed| Self::fields(fixed).ok());
        parsed.map(|(_, bsd)| bsd).ok_or(ShortBsd { length: bytes.len() })
    }

    #[inline]
    fn fields(input: &[u8]) -> IResult<&[u8], Self, ()> {
        let (input, (unit_base, _, x_units_per_base, y_units_per_base)) =
            (u8, u8, be_u16, be_u16).parse(input)?;
        let (input, (x_extent, y_extent, symbol_width)) = (be_u16, be_u16, be_u16).parse(input)?;
        let (input, (type_code, modifier, font_id, color)) = (u8, u8, u8, be_u16).parse(input)?;
        let (input, (module_width, element_height, height_multiplier, wide_to_narrow)) =
            (u8, be_u16, u8, be_u16).parse(input)?;
        let bsd = Self {
            unit_base,
            x_units_per_base,
            y_units_per_base,
            x_extent,
            y_extent,
            symbol_width,
            type_code,
            modifier,
            font_id,
            color,
            module_width,
            element_height,
            height_multiplier,
            wide_to_narrow,
        };
        Ok((input, bsd))
    }

    /// The descriptor's bytes.
    pub fn to_bytes(&self) -> [u8; Self::LENGTH] {
        let mut bytes = [0; Self::LENGTH];
        bytes[0] = self.unit_base;
        let (x_units, y_units) = (self.x_units_per_base, self.y_units_per_base);
        let space = [x_units, y_units, self.x_extent, self.y_extent, self.symbol_width];
        BigEndian::write_u16_into(&space, &mut bytes[2..12]);
        bytes[12..15].copy_from_slice(&[self.type_code, self.modifier, self.font_id]);
        BigEndian::write_u16(&mut bytes[15..], self.color);
        bytes[17] = self.module_width;
        BigEndian::write_u16(&mut bytes[18..], self.element_height);
        bytes[20] = self.height_multiplier;
        BigEndian::write_u16(&mut bytes[21..], self.wide_to_narrow);
        bytes
    }
}
