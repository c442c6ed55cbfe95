//! Everything that can be set for a symbol, by name and as text.
//!
//! `bcoca make` fills a [`Settings`] from its flags, and a stamp rule from its TOML table. This
//! module serves those two and is not part of the promised interface.

mod functions;
mod keys;
mod values;

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use functions::Functions;
pub use functions::IMAGE_ID;
pub use keys::{KEYS, Key};
pub use values::{hex_byte, inches};

use super::data::{Coding, with_fnc4};
pub use super::fit::Draft;
use super::{BarCode, Data, Error, Hri, invalid};
use crate::{Angle, Color, Device, Object, Processor, Symbology};

/// The data of a symbol, as a user gives it.
#[derive(Debug, Clone, Copy)]
pub enum Input<'a> {
    /// Typed text.
    Text(&'a str),
    /// The content of a file. A 2D type holds these very bytes. Any other type, and GS1 data, take
    /// them as text: UTF-8 if they are that, and otherwise ISO 8859-1.
    File(&'a [u8]),
}

/// The values of [`KEYS`]. Whatever is not set has its default.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    spelling: Spelling,
    gs1: bool,
    eci: Option<u32>,
    modifier: Option<u8>,
    module_width: Option<u8>,
    height: Option<f64>,
    width: Option<f64>,
    ratio: Option<f64>,
    hri: Hri,
    asterisks: bool,
    color: Color,
    background: Option<Color>,
    rotation: Angle,
    /// What these mean depends on the symbology, so they are kept as text until that is known.
    functions: BTreeMap<&'static str, String>,
}

/// How a message names a key.
#[derive(Debug, Clone, Copy, Default)]
enum Spelling {
    #[default]
    Key,
    Flag,
}

impl Spelling {
    fn of(self, key: &str) -> String {
        match self {
            Self::Key => key.into(),
            Self::Flag => format!("--{}", key.replace('_', "-")),
        }
    }

    fn unexpected(self, key: &str, value: &str, expected: &str) -> Error {
        invalid(format_args!("{} is {}; expected {expected}", self.of(key), value.escape_debug()))
    }
}

impl Settings {
    /// Settings whose messages name flags (`--module-width`) and not keys (`module_width`).
    pub fn for_flags() -> Self {
        Self { spelling: Spelling::Flag, ..Self::default() }
    }

    /// Sets one of the [`KEYS`]. A switch takes `true` or `false`.
    ///
    /// # Errors
    /// If there is no such key, or the value is not of its kind.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let spelling = self.spelling;
        let Some(key) = KEYS.iter().find(|known| known.name == key) else {
            return Err(invalid(format_args!("there is no {}", spelling.of(key))));
        };
        self.parse(key, value)
            .map_err(|expected| spelling.unexpected(key.name, value, expected))?;
        if self.width.is_some() && self.module_width.is_some() {
            let [width, module_width] = ["width", "module_width"].map(|key| spelling.of(key));
            return Err(invalid(format_args!("{width} cannot be used with {module_width}")));
        }
        Ok(())
    }

    /// The error is what was expected.
    fn parse(&mut self, key: &Key, value: &str) -> Result<(), &'static str> {
        let switch = || value.parse::<bool>().map_err(|_| "true or false");
        let length = || inches(value).ok_or("inches, such as 0.5, or a length such as 12mm");
        match key.name {
            "gs1" => self.gs1 = switch()?,
            "eci" => self.eci = Some(values::within(value, 0..=999_999).ok_or("0 to 999999")?),
            "modifier" => {
                self.modifier = Some(hex_byte(value).ok_or("one or two hex digits, such as 02")?);
            }
            "module_width" => {
                self.module_width = Some(values::within(value, 1..=254).ok_or("1 to 254 mils")?);
            }
            "height" => self.height = Some(length()?),
            "width" => self.width = Some(length()?),
            "ratio" => self.ratio = Some(value.parse().map_err(|_| "a number, such as 2.5")?),
            "hri" => self.hri = values::hri(value).ok_or("below, above, none or only")?,
            "asterisks" => self.asterisks = switch()?,
            "color" => self.color = values::color(value).ok_or(values::COLORS)?,
            "background" => self.background = Some(values::color(value).ok_or(values::COLORS)?),
            "rotation" => {
                let degrees = values::within(value, 0..=359).ok_or("0 to 359 degrees")?;
                self.rotation = Angle::from_degrees(degrees);
            }
            name if key.value.is_none() && !switch()? => drop(self.functions.remove(name)),
            name => drop(self.functions.insert(name, value.into())),
        }
        Ok(())
    }

    /// How far the object area is turned.
    pub fn rotation(&self) -> Angle {
        self.rotation
    }

    /// The color of the object area.
    pub fn background(&self) -> Option<Color> {
        self.background
    }

    /// The name of the file that the environment must supply as image [`IMAGE_ID`].
    pub fn image(&self) -> Option<&str> {
        self.functions.get("image").map(String::as_str)
    }

    /// Finds what is wrong for this symbology, whatever the data.
    ///
    /// # Errors
    /// If a key does not apply to it, or a value does not suit it.
    pub fn check(&self, symbology: &Symbology) -> Result<(), Error> {
        let mut control_block = String::new();
        let bar_code = self.bar_code(symbology, 0, &mut control_block)?;
        bar_code.check()?;
        bar_code.check_eci()?;
        bar_code.bsd().map(drop)
    }

    /// Writes one symbol, and tries it on the processor. `object` is only a buffer.
    ///
    /// # Errors
    /// Those of [`check`](Self::check) and of [`BarCode::generate`].
    pub fn draft(
        &self,
        symbology: &Symbology,
        input: Input<'_>,
        processor: &mut Processor,
        object: &mut Object,
    ) -> Result<Draft, Error> {
        let of_text = |text| if self.gs1 { Data::Gs1(text) } else { Data::Text(text) };
        let decoded;
        let (data, length) = match input {
            Input::Text(text) => (of_text(text), text.len()),
            Input::File(bytes) if symbology.code_page.is_none() && !self.gs1 => {
                (Data::Bytes(bytes), bytes.len())
            }
            Input::File(bytes) => {
                decoded = text_of_file(bytes, Coding::of(symbology));
                (of_text(&decoded), decoded.len())
            }
        };
        if length == 0 {
            return Err(invalid("the data is empty, and readers do not report an empty symbol"));
        }
        self.bar_code(symbology, length, &mut String::new())?.draft(data, processor, object)
    }

    /// `control_block` is where a Macro PDF417 Control Block is kept.
    fn bar_code<'a>(
        &'a self,
        symbology: &Symbology,
        data_length: usize,
        control_block: &'a mut String,
    ) -> Result<BarCode<'a>, Error> {
        let Self { module_width, height, ratio, color, hri, asterisks, eci, .. } = *self;
        let mut bar_code = BarCode {
            module_width,
            height,
            desired_width: self.width,
            ratio,
            color,
            hri,
            asterisks,
            eci,
            ..BarCode::new(symbology)
        };
        Functions::new(self).apply(&mut bar_code, data_length, control_block)?;
        bar_code.modifier = self.modifier.or(bar_code.modifier);
        Ok(bar_code)
    }
}

/// The end of the file's last line is dropped, unless the type can hold one.
fn text_of_file(bytes: &[u8], coding: Coding) -> String {
    let bytes = match (coding, bytes) {
        (Coding::Code128 | Coding::Code93, _) => bytes,
        (_, [line @ .., b'\r', b'\n'] | [line @ .., b'\n'] | line) => line,
    };
    match str::from_utf8(bytes) {
        Ok(text) => text.strip_prefix('\u{FEFF}').unwrap_or(text).into(),
        // As characters, X'81' to X'84' would be taken for FNC1 to FNC4.
        Err(_) if coding == Coding::Code128 && bytes.iter().any(|it| matches!(it, 0x81..=0x84)) => {
            let characters = |&byte: &u8| with_fnc4(byte).into_iter().skip(byte.is_ascii().into());
            bytes.iter().flat_map(characters).collect()
        }
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

/// Case and punctuation do not matter: `Code 128` and `datamatrix` are understood.
pub fn symbology_named<'a>(device: &'a Device, name: &str) -> Option<&'a Symbology> {
    let plain = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
    device.symbologies().find(|symbology| plain(symbology.name) == plain(name))
}
