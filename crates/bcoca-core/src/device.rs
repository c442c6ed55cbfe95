//! What the receiver supports.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{Angle, Color, PrivateType, Subset, Symbology, TypeIsAssigned};

/// A function that the Reference leaves optional.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// BSD bytes 10-11; otherwise they are ignored.
    DesiredWidth,
    /// The small sizes of Table 12; otherwise only the Intelligent Mail Barcode has one.
    SmallSymbols,
    /// The flag that presents the HRI alone; otherwise it is ignored.
    SymbolSuppression,
    /// The X'4E' triplet after the BSD; otherwise it is ignored.
    ColorTriplet,
    /// Font local IDs X'00' and X'80' to X'FE'.
    AllFontIds,
    /// The choice of Data Matrix encodation scheme; otherwise it is ignored.
    EncodationSchemes,
    /// The too-much-data flag of Data Matrix and QR Code; otherwise the symbol grows.
    TooMuchDataFlag,
    /// Object and image areas at any angle; otherwise only at right angles.
    AnyAngle,
    /// Negative offsets of a presentation space in its area, and of an image from its QR Code.
    NegativeOffsets,
    /// Both unit bases and any number of units in them; otherwise those of the subset.
    AllUnits,
    /// Any standard OCA value as the BSD's color; otherwise X'FF07' and the listed colors.
    OcaColors,
}

/// How a module width in mils becomes a whole number of pels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest, as the BCOCA FAQ (AFPC-0011-02) advises.
    #[default]
    Nearest,
    /// To the next below, as Océ and Canon printers do.
    Down,
}

impl Feature {
    const fn mask(self) -> u32 {
        1 << self as u32
    }
}

/// The receiver that a [`Processor`](crate::Processor) stands in for.
///
/// The default is a 600 dpi device that supports everything.
///
/// ```
/// use bcoca_core::{Device, Feature, Subset};
///
/// let printer = Device::new(Subset::Bcd2)
///     .with_resolution(Some(240))
///     .with_module_widths(9..=36)
///     .with_feature(Feature::SmallSymbols, true);
/// assert!(!printer.supports(Feature::DesiredWidth));
/// ```
#[derive(Debug, Clone)]
pub struct Device {
    subset: Subset,
    resolution: Option<u16>,
    lenient: bool,
    features: u32,
    colors: Option<Vec<Color>>,
    /// Each type and modifier that was added to the subset's or taken from them, and which it was.
    types: Vec<([u8; 2], bool)>,
    /// Whether it has 0, 90, 180 and 270 degrees.
    orientations: [bool; 4],
    rounding: Rounding,
    bar_reduction: [u8; 2],
    pub(crate) module_widths: (u8, u8),
    pub(crate) element_heights: Option<(u16, u16)>,
    pub(crate) ratios: (u16, u16),
    pub(crate) max_linear_length: usize,
    private_types: Vec<PrivateType>,
}

impl Device {
    /// A 600 dpi device that accepts exactly this subset.
    pub fn new(subset: Subset) -> Self {
        use Feature::{AllFontIds, ColorTriplet, SymbolSuppression};
        Self {
            subset,
            resolution: Some(600),
            lenient: false,
            features: match subset {
                Subset::Bcd1 => 0,
                Subset::Bcd2 => SymbolSuppression.mask() | ColorTriplet.mask() | AllFontIds.mask(),
                Subset::Full => u32::MAX,
            },
            colors: None,
            types: Vec::new(),
            orientations: [true; 4],
            rounding: Rounding::Nearest,
            bar_reduction: [0; 2],
            module_widths: (1, 254),
            element_heights: None,
            ratios: (200, 300),
            max_linear_length: if subset == Subset::Full { 255 } else { 50 },
            private_types: Vec::new(),
        }
    }

    /// Sets the pels in an inch. With `None` or 0, nothing is snapped and sizes are exact.
    #[must_use]
    pub fn with_resolution(self, dpi: Option<u16>) -> Self {
        Self { resolution: dpi.filter(|&dpi| dpi > 0), ..self }
    }

    /// A lenient device raises the same exceptions, and draws whenever a symbol can be made that
    /// scans as the intended data, inside its area.
    #[must_use]
    pub fn with_lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// Adds or removes an optional function.
    #[must_use]
    pub fn with_feature(self, feature: Feature, supported: bool) -> Self {
        let others = self.features & !feature.mask();
        Self { features: if supported { others | feature.mask() } else { others }, ..self }
    }

    /// Adds a built-in type and modifier to those of the subset, or removes one. A type that the
    /// device lacks raises EC-0300, and a modifier EC-0B00.
    #[must_use]
    pub fn with_type(mut self, type_code: u8, modifier: u8, supported: bool) -> Self {
        self.types.retain(|(other, _)| *other != [type_code, modifier]);
        self.types.push(([type_code, modifier], supported));
        self
    }

    /// Limits object areas to those of 0, 90, 180 and 270 degrees that are among these.
    #[must_use]
    pub fn with_orientations(self, angles: impl IntoIterator<Item = Angle>) -> Self {
        let mut orientations = [false; 4];
        angles.into_iter().filter_map(quarter_turns).for_each(|turns| orientations[turns] = true);
        Self { orientations, ..self.with_feature(Feature::AnyAngle, false) }
    }

    /// Sets how the module width is rounded to pels.
    #[must_use]
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Takes pels off each bar, along the X and the Y axis of the page, to make up for ink that
    /// spreads. Each space gains what its bar loses. It has no effect without a resolution, and
    /// is [limited](crate::Symbol::is_bar_reduction_limited) to half of the narrowest bar.
    #[must_use]
    pub fn with_bar_reduction(self, pels: [u8; 2]) -> Self {
        Self { bar_reduction: pels, ..self }
    }

    /// Limits the colors to these and the default. Others raise EC-0500.
    #[must_use]
    pub fn with_colors(self, colors: impl IntoIterator<Item = Color>) -> Self {
        Self { colors: Some(colors.into_iter().collect()), ..self }
    }

    /// Limits the module width, in mils. Others raise EC-0600, as does any under one pel.
    #[must_use]
    pub fn with_module_widths(self, mils: RangeInclusive<u8>) -> Self {
        Self { module_widths: ordered(mils, 1), ..self }
    }

    /// Limits the element height, in mils. Others raise EC-0700.
    #[must_use]
    pub fn with_element_heights(self, mils: RangeInclusive<u16>) -> Self {
        Self { element_heights: Some(ordered(mils, 1)), ..self }
    }

    /// Sets the wide-to-narrow ratios, in hundredths; 200 to 300 unless set. Others raise EC-0900.
    #[must_use]
    pub fn with_ratios(self, hundredths: RangeInclusive<u16>) -> Self {
        Self { ratios: ordered(hundredths, 100), ..self }
    }

    /// Sets how many characters a linear or postal symbol may have. More raise EC-0C00.
    #[must_use]
    pub fn with_max_linear_length(self, max_linear_length: usize) -> Self {
        Self { max_linear_length, ..self }
    }

    /// Registers an encoder for a type code that BCOCA does not assign, or for RED TAG (X'23').
    /// It replaces any that the code had.
    ///
    /// # Errors
    /// If the code is that of a built-in type.
    pub fn with_private_type(
        mut self,
        type_code: u8,
        private: PrivateType,
    ) -> Result<Self, TypeIsAssigned> {
        self.private_types.retain(|other| other.symbology.code != type_code);
        self.private_types.push(private.assigned_to(type_code)?);
        Ok(self)
    }

    /// The device that draws pictures for this one: it has all of the architecture, with this one's
    /// resolution, bar reduction, leniency and private types.
    #[doc(hidden)]
    #[must_use]
    pub fn unrestricted(self) -> Self {
        let Self { resolution, bar_reduction, lenient, private_types, .. } = self;
        Self { resolution, bar_reduction, lenient, private_types, ..Self::default() }
    }

    /// The subset that it was made with.
    pub fn subset(&self) -> Subset {
        self.subset
    }

    /// Pels in an inch, if it has pels.
    pub fn resolution(&self) -> Option<u16> {
        self.resolution
    }

    /// See [`with_lenient`](Self::with_lenient).
    pub fn is_lenient(&self) -> bool {
        self.lenient
    }

    /// See [`with_rounding`](Self::with_rounding).
    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// See [`with_bar_reduction`](Self::with_bar_reduction).
    pub fn bar_reduction(&self) -> [u8; 2] {
        self.bar_reduction
    }

    /// Whether it draws in an object area that is turned by this angle.
    #[inline]
    pub fn supports_angle(&self, angle: Angle) -> bool {
        self.supports(Feature::AnyAngle)
            || quarter_turns(angle).is_some_and(|turns| self.orientations[turns])
    }

    /// Whether it has an optional function.
    pub fn supports(&self, feature: Feature) -> bool {
        self.features & feature.mask() != 0
    }

    /// Whether it presents a color rather than the default in its place.
    pub fn supports_color(&self, color: Color) -> bool {
        color == Color::Default || self.colors.as_ref().is_none_or(|colors| colors.contains(&color))
    }

    /// Whether it draws this type and modifier.
    pub fn supports_type(&self, type_code: u8, modifier: u8) -> bool {
        let drawn = type_code != crate::types::RED_TAG || self.private_type(type_code).is_some();
        drawn && self.symbology(type_code, modifier).is_some_and(|it| self.accepts(it, modifier))
    }

    /// Whether a descriptor may name this modifier of a symbology.
    #[inline]
    pub(crate) fn accepts(&self, symbology: &Symbology, modifier: u8) -> bool {
        match self.types.iter().find(|(pair, _)| *pair == [symbology.code, modifier]) {
            Some(&(_, supported)) => supported,
            None => symbology.subset(modifier) <= self.subset,
        }
    }

    /// The built-in symbologies, whether in its subset or not, and then the private ones.
    pub fn symbologies(&self) -> impl Iterator<Item = &Symbology> {
        let private = self.private_types.iter().map(|private| &private.symbology);
        let built_in = crate::types::TABLE.iter();
        built_in.filter(|symbology| self.private_type(symbology.code).is_none()).chain(private)
    }

    /// The symbology that goes by this name, such as `code128`.
    pub fn symbology_named(&self, name: &str) -> Option<&Symbology> {
        self.symbologies().find(|symbology| symbology.name == name)
    }

    /// The symbology of a type and modifier, whether in its subset or not.
    #[inline]
    pub fn symbology(&self, type_code: u8, modifier: u8) -> Option<&Symbology> {
        self.rows_of(type_code).iter().find(|symbology| symbology.modifiers().contains(&modifier))
    }

    #[inline]
    pub(crate) fn rows_of(&self, type_code: u8) -> &[Symbology] {
        match self.private_type(type_code) {
            Some(private) => core::slice::from_ref(&private.symbology),
            None => crate::types::rows_of(type_code),
        }
    }

    #[inline]
    pub(crate) fn private_type(&self, type_code: u8) -> Option<&PrivateType> {
        self.private_types.iter().find(|private| private.symbology.code == type_code)
    }

    /// The subsets name one color value, X'FF07'; a list of colors widens that.
    pub(crate) fn accepts_oca_value(&self, value: u16) -> bool {
        value == 0xFF07 || self.supports(Feature::OcaColors) || self.colors.is_some()
    }
}

impl Default for Device {
    fn default() -> Self {
        Self::new(Subset::Full)
    }
}

/// How many right angles it is, if it is a whole number of them.
#[inline]
fn quarter_turns(angle: Angle) -> Option<usize> {
    angle.is_right().then(|| angle.degrees() as usize / 90)
}

/// The ends of a range, raised where they are under `least` or out of order.
fn ordered<T: Ord + Copy>(range: RangeInclusive<T>, least: T) -> (T, T) {
    let start = least.max(*range.start());
    (start, start.max(*range.end()))
}
