//! Writes bar code objects: typed builders for the BSD, the BSA and the special functions.
//!
//! ```
//! use bcoca_core::generator::{BarCode, Data, Hri};
//! use bcoca_core::Device;
//!
//! let device = Device::default();
//! let gs1_128 = device.symbology_named("gs1-128").ok_or("no such symbology")?;
//! let label = BarCode::new(gs1_128).with_height(0.5).with_hri(Hri::Above);
//! let made = label.generate(Data::Gs1("(01)90614141007687(10)A17"), &device)?;
//!
//! let object = bcoca_core::process(made.bsd(), [made.bsa()])?;
//! assert_eq!(object.symbols()[0].hri(), Some("(01)90614141007687(10)A17"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod character_set;
mod data;
mod fit;
mod gs1;
mod message;
pub(crate) mod printed;
#[doc(hidden)]
pub mod settings;
mod special_functions;

use alloc::string::String;
use alloc::vec::Vec;

pub use data::Data;
use data::Lead;
pub use fit::Generated;
pub use special_functions::{Image, ImageUnit, QrImages, SpecialFunctions};

use crate::descriptor::MAX_MEASURE;
use crate::{Bsd, Color, Exception, Point, Symbology};

/// Every generated object measures in 1440ths of an inch, which every receiver supports.
const UNITS_PER_INCH: f64 = 1440.0;

/// Why a bar code cannot be written.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text has a character that the symbology's code page lacks.
    #[error("{character:?} at position {position} is not in the code page of this symbology")]
    #[non_exhaustive]
    Character {
        /// The character.
        character: char,
        /// Its index among the characters of the text.
        position: usize,
    },
    /// A setting does not fit its field or its symbology, a check digit is wrong, or GS1 data is
    /// malformed.
    #[error("{0}")]
    Invalid(String),
    /// A receiver would raise this exception.
    #[error("{code}: {0}", code = .0.condition())]
    Exception(Exception),
}

/// Whether and where the human-readable interpretation is presented.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hri {
    /// Where the symbology puts it. Code 128 text beyond ASCII gets none, since a receiver would
    /// print other letters.
    #[default]
    Default = 0x00,
    /// Below the bars.
    Below = 0x20,
    /// Above the bars.
    Above = 0x40,
    /// Not at all.
    None = 0x80,
    /// Alone, without the bars.
    Only = 0x04,
}

/// The settings of a bar code object. Lengths are in inches; whatever is not set has its default.
#[derive(Debug, Clone)]
pub struct BarCode<'a> {
    symbology: Symbology,
    modifier: Option<u8>,
    module_width: Option<u8>,
    height: Option<f64>,
    desired_width: Option<f64>,
    ratio: Option<f64>,
    font_id: Option<u8>,
    color: Color,
    hri: Hri,
    asterisks: bool,
    functions: Option<SpecialFunctions<'a>>,
    eci: Option<u32>,
    lead: Option<Lead>,
}

impl<'a> BarCode<'a> {
    /// A bar code of this symbology.
    pub fn new(symbology: &Symbology) -> Self {
        Self {
            symbology: *symbology,
            modifier: None,
            module_width: None,
            height: None,
            desired_width: None,
            ratio: None,
            font_id: None,
            color: Color::Default,
            hri: Hri::Default,
            asterisks: false,
            functions: None,
            eci: None,
            lead: None,
        }
    }

    /// Sets the modifier. Otherwise it is the one that the special functions imply, or the usual
    /// one; for a postal code, [`generate`](Self::generate) takes the first that suits the data.
    #[must_use]
    pub fn with_modifier(self, modifier: u8) -> Self {
        Self { modifier: Some(modifier), ..self }
    }

    /// Sets the module width in mils. For a type of fixed size, any width asks for the small size.
    #[must_use]
    pub fn with_module_width(self, mils: u8) -> Self {
        Self { module_width: Some(mils), ..self }
    }

    /// Sets the element height.
    #[must_use]
    pub fn with_height(self, inches: f64) -> Self {
        Self { height: Some(inches), ..self }
    }

    /// Asks for the widest symbol that fits this width.
    #[must_use]
    pub fn with_desired_width(self, inches: f64) -> Self {
        Self { desired_width: Some(inches), ..self }
    }

    /// Sets the wide-to-narrow ratio, to two decimals.
    #[must_use]
    pub fn with_ratio(self, ratio: f64) -> Self {
        Self { ratio: Some(ratio), ..self }
    }

    /// Sets the local ID of the HRI font, which the environment must map.
    #[must_use]
    pub fn with_font_id(self, font_id: u8) -> Self {
        Self { font_id: Some(font_id), ..self }
    }

    /// Sets the color of the bars and the HRI.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Sets the place of the HRI.
    #[must_use]
    pub fn with_hri(self, hri: Hri) -> Self {
        Self { hri, ..self }
    }

    /// Shows Code 39's start and stop characters as asterisks in the HRI.
    #[must_use]
    pub fn with_asterisks(self, asterisks: bool) -> Self {
        Self { asterisks, ..self }
    }

    /// Sets the special functions, which must be those of the symbology.
    #[must_use]
    pub fn with_special_functions(self, functions: SpecialFunctions<'a>) -> Self {
        Self { functions: Some(functions), ..self }
    }

    /// Names the character set of a 2D symbol by its ECI number, such as 17 for ISO 8859-15. Text
    /// is converted to that set, and bytes are taken to be in it.
    #[must_use]
    pub fn with_eci(self, number: u32) -> Self {
        Self { eci: Some(number), ..self }
    }

    /// The BSD, with a Color Specification triplet if the color needs one. Its presentation space
    /// is as large as the object area.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a setting does not fit its field.
    pub fn bsd(&self) -> Result<Vec<u8>, Error> {
        let mut bsd = Bsd::new(self.symbology.code, self.modifier());
        if !self.symbology.modifiers().contains(&bsd.modifier) {
            let Symbology { name, modifiers: (first, last), .. } = self.symbology;
            return Err(invalid(format_args!(
                "{name} has the modifiers X'{first:02X}' to X'{last:02X}'"
            )));
        }
        bsd.module_width = self.module_width.unwrap_or(bsd.module_width);
        bsd.font_id = self.font_id.unwrap_or(bsd.font_id);
        if let Some(inches) = self.height {
            bsd.element_height = units("height", inches)?;
        }
        if let Some(inches) = self.desired_width {
            bsd.symbol_width = units("desired width", inches)?;
        }
        if let Some(ratio) = self.ratio {
            if !(1.0..=9.99).contains(&ratio) {
                return Err(invalid(format_args!("the ratio is {ratio}; allowed: 1 to 9.99")));
            }
            bsd.wide_to_narrow = (ratio * 100.0 + 0.5) as u16;
        }
        let mut triplet = None;
        match self.color {
            Color::Default => {}
            Color::Medium => bsd.color = 0xFF08,
            Color::Named(value) => bsd.color = value.into(),
            other => triplet = Some(other.to_triplet()),
        }
        Ok(bsd.to_bytes().into_iter().chain(triplet.into_iter().flatten()).collect())
    }

    /// The BSA of one symbol, whose bars start at `origin` in the presentation space. The data is
    /// translated but not validated; [`generate`](Self::generate) does both.
    ///
    /// # Errors
    /// If the data cannot be translated, or a setting does not fit its field.
    pub fn bsa(&self, data: Data<'_>, origin: Point) -> Result<Vec<u8>, Error> {
        const ASTERISKS: u8 = 0x10;
        const ULTRACODE_ESCAPES: u8 = 0x01;
        let encoded = self.encode(data)?;
        let hri =
            if encoded.misleads_hri && self.hri == Hri::Default { Hri::None } else { self.hri };
        let mut bsa = alloc::vec![hri as u8 | if self.asterisks { ASTERISKS } else { 0 }];
        bsa.extend(offsets(origin)?);
        let usual = SpecialFunctions::usual(&self.symbology, encoded.bytes.len());
        match (self.functions, usual) {
            (None, None) if encoded.has_escapes => bsa[0] |= ULTRACODE_ESCAPES,
            (None, None) => {}
            (None, Some(usual)) => usual.write(self.modifier(), &encoded, &mut bsa)?,
            (Some(given), Some(usual))
                if core::mem::discriminant(&given) == core::mem::discriminant(&usual) =>
            {
                given.write(self.modifier(), &encoded, &mut bsa)?;
            }
            (Some(_), _) => {
                return Err(invalid(format_args!(
                    "these special functions are not those of {}",
                    self.symbology.name
                )));
            }
        }
        bsa.extend(encoded.bytes);
        Ok(bsa)
    }

    fn modifier(&self) -> u8 {
        let implied = || self.functions.as_ref()?.implied_modifier();
        self.modifier.or_else(implied).unwrap_or(self.symbology.usual_modifier)
    }
}

fn invalid(message: impl core::fmt::Display) -> Error {
    Error::Invalid(alloc::string::ToString::to_string(&message))
}

/// BSA bytes 1-4.
fn offsets(origin: Point) -> Result<[u8; 4], Error> {
    let [x_high, x_low] = units("X offset", origin.x)?.to_be_bytes();
    let [y_high, y_low] = units("Y offset", origin.y)?.to_be_bytes();
    Ok([x_high, x_low, y_high, y_low])
}

fn units(name: &str, inches: f64) -> Result<u16, Error> {
    let units = libm::round(inches * UNITS_PER_INCH);
    if (1.0..=f64::from(MAX_MEASURE)).contains(&units) {
        Ok(units as u16)
    } else {
        Err(invalid(format_args!("the {name} is {inches} in; allowed: 0.001 to 22.75")))
    }
}
