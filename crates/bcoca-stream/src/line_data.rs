//! Builds bar code objects from the fields of AFP line data.
//!
//! A page definition describes a bar code in triplets on an LND, RCD or XMD: the Bar Code Symbol
//! Descriptor (X'69'), any Additional Bar Code Parameters (X'7B') and a Color Specification
//! (X'4E'). A [`Builder`] takes those and a field, and gives the BSD and BSA that chapter 5 of the
//! Line Data Reference, AFPC-0010-05, asks for. The caller reads page definitions and records.
//!
//! ```
//! use bcoca_core::UnitBase;
//! use bcoca_stream::line_data::{Builder, Field};
//!
//! // Descriptor 1: EAN-13, without trailing blanks.
//! let triplets = b"\x12\x69\x00\x01\x02\0\0\x09\x00\xFF\xFF\x07\xFF\xFF\xFF\x01\xFF\xFF";
//! let field = Field::new(240, 480, b"\xF9\xF6\xF3\xF8\xF5\xF0\xF7\x40\x40\x40\x40\x40");
//!
//! let mut page = Builder::new(UnitBase::TenInches, 2400, 2040, 2640)?;
//! let bar_code = page.build(triplets, &field)?;
//! let object = bcoca_core::process(bar_code.bsd(), [bar_code.bsa()])?;
//! assert_eq!(object.bsd().type_code, 0x08); // Seven digits make it EAN-8.
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blanks;
mod error;
#[cfg(feature = "japanese")]
mod japanese;
mod parameters;
mod triplets;

use std::collections::HashMap;

use bcoca_core::{Angle, Bsd, Environment, Rect, Transform, UnitBase};

use crate::Placement;
pub use error::Error;
use parameters::Parameters;
use triplets::{Definition, Triplets};

/// Bit 6 of the symbol flags.
const SUPPRESS_TRAILING_BLANKS: u8 = 0x02;

/// The data of a bar code, and where its descriptor puts it.
#[derive(Debug, Clone, Copy)]
pub struct Field<'a> {
    position: [u16; 2],
    orientation: Angle,
    data: &'a [u8],
}

impl<'a> Field<'a> {
    /// Upright data at an absolute inline and baseline position, in the page's L-units.
    pub fn new(inline: u16, baseline: u16, data: &'a [u8]) -> Self {
        Self { position: [inline, baseline], orientation: Angle::default(), data }
    }

    /// Sets the inline direction of the text orientation, a multiple of 90 degrees.
    #[must_use]
    pub fn with_orientation(self, orientation: Angle) -> Self {
        Self { orientation, ..self }
    }
}

/// One symbol with its descriptor. Those of a page whose BSDs and placements are equal can share
/// an object.
#[derive(Debug, Clone, PartialEq)]
pub struct BarCode {
    bsd: Vec<u8>,
    bsa: Vec<u8>,
    placement: Placement,
    page_size: [f64; 2],
}

impl BarCode {
    /// The descriptor, followed by the Color Specification triplet if there is one.
    pub fn bsd(&self) -> &[u8] {
        &self.bsd
    }

    /// The symbol data, valid in MO:DCA and IPDS: it asks for nothing that only line data has.
    pub fn bsa(&self) -> &[u8] {
        &self.bsa
    }

    /// The object area, for a writer. It covers the page, from the origin of the I,B system.
    pub fn placement(&self) -> Placement {
        self.placement
    }

    /// The same for a processor. If the BSD names a font that the data map has, add
    /// [`with_mapped_font`](Environment::with_mapped_font).
    pub fn environment(&self) -> Environment {
        let (Placement { x, y, width, height, angle, .. }, [page_width, page_height]) =
            (self.placement, self.page_size);
        let to_page = Transform::rotation(angle).then(&Transform::translation(x, y));
        Environment::default().with_object_area(Rect::new(0.0, 0.0, width, height)).with_page(
            to_page,
            page_width,
            page_height,
        )
    }
}

/// Builds the bar codes of one page. Descriptor IDs last for a page, so make one for each.
#[derive(Debug, Clone)]
pub struct Builder {
    unit_base: UnitBase,
    units_per_base: u16,
    units_per_inch: f64,
    extents: [u16; 2],
    definitions: HashMap<u16, Definition>,
}

impl Builder {
    /// For a page with the units and extents that its data map's Page Descriptor gives.
    ///
    /// # Errors
    /// If the units or an extent is not 1 to 32,767.
    pub fn new(
        unit_base: UnitBase,
        units_per_base: u16,
        width: u16,
        height: u16,
    ) -> Result<Self, Error> {
        let extents = [width, height];
        let is_valid = extents.iter().all(|extent| (1..=0x7FFF).contains(extent));
        let units_per_inch =
            unit_base.units_per_inch(units_per_base).filter(|_| is_valid).ok_or(Error::Page)?;
        Ok(Self { unit_base, units_per_base, units_per_inch, extents, definitions: HashMap::new() })
    }

    /// The bar code of a field, from all the triplets of its LND, RCD or XMD.
    ///
    /// # Errors
    /// If no BSD and BSA can be built. Values that BCOCA has exceptions for are passed on as they
    /// are, for the processor to report.
    pub fn build(&mut self, triplets: &[u8], field: &Field<'_>) -> Result<BarCode, Error> {
        let Triplets { id, definition, parameters, color } = Triplets::parse(triplets)?;
        let definition = self.definitions.get(&id).copied().or(definition);
        let Definition { flags, mut bsd } = definition.ok_or(Error::UndefinedDescriptor { id })?;
        self.definitions.insert(id, Definition { flags, bsd });

        let parameters = Parameters::check(&bsd, parameters)?;
        let mut data = field.data;
        if flags & SUPPRESS_TRAILING_BLANKS != 0 {
            data = blanks::strip(data, parameters.blank());
            (bsd.type_code, bsd.modifier) =
                blanks::adjust(bsd.type_code, bsd.modifier, data.len())?;
        }
        let mut bsa = vec![flags & !SUPPRESS_TRAILING_BLANKS];
        bsa.extend(field.position.map(u16::to_be_bytes).as_flattened());
        parameters.append_with(data, &mut bsa)?;

        let placement = self.cover_page(field.orientation, &mut bsd)?;
        Ok(BarCode {
            bsd: [&bsd.to_bytes(), color].concat(),
            bsa,
            placement,
            page_size: self.inches(self.extents),
        })
    }

    /// Makes the presentation space coincide with the page, and returns its place.
    fn cover_page(&self, angle: Angle, bsd: &mut Bsd) -> Result<Placement, Error> {
        let ([width, height], [across, down]) = (self.inches(self.extents), self.extents);
        let (x, y, extents) = match angle.code() {
            0x0000 => (0.0, 0.0, [across, down]),
            0x2D00 => (width, 0.0, [down, across]),
            0x5A00 => (width, height, [across, down]),
            0x8700 => (0.0, height, [down, across]),
            _ => return Err(Error::Orientation),
        };
        bsd.unit_base = self.unit_base as u8;
        [bsd.x_units_per_base, bsd.y_units_per_base] = [self.units_per_base; 2];
        [bsd.x_extent, bsd.y_extent] = extents;
        let [x_extent, y_extent] = self.inches(extents);
        Ok(Placement::new(x, y, x_extent, y_extent).with_angle(angle))
    }

    fn inches(&self, units: [u16; 2]) -> [f64; 2] {
        units.map(|units| f64::from(units) / self.units_per_inch)
    }
}
