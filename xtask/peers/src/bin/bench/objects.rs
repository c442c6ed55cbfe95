//! Each class as a BCOCA object, and the same settings as Zint takes them.

use anyhow::{Context, Result};
use bcoca::generator::{BarCode, Data, SpecialFunctions};
use bcoca::stream::Placement;
use bcoca::{Device, Point};
use peers::zint::{Symbology, Zint};

/// Zint's `DM_SQUARE`.
const SQUARE: i32 = 100;

pub struct Settings {
    pub bar_code: BarCode<'static>,
    pub zint: Symbology,
    /// Zint's three options, as its library and as its command take them.
    options: [i32; 3],
    pub zint_flags: &'static [&'static str],
}

impl Settings {
    pub fn of(class: &str) -> Result<Self> {
        let (name, modifier, zint, options, zint_flags): (_, _, _, _, &[_]) = match class {
            "code39" => ("code39", 2, Symbology::Code39, [-1, 1, 0], &["--vers=1"]),
            "itf" => ("itf", 2, Symbology::Interleaved2Of5, [-1, 1, 0], &["--vers=1"]),
            "ean13" => ("ean13", 0, Symbology::Ean13, [-1, 0, 0], &[]),
            "imb" => ("intelligent-mail", 3, Symbology::IntelligentMail, [-1, 0, 0], &[]),
            "code128" => ("code128", 2, Symbology::Code128, [-1, 0, 0], &[]),
            "gs1-128" => ("gs1-128", 4, Symbology::Gs1_128, [-1, 0, 0], &[]),
            "databar-expanded" => (class, 0x11, Symbology::DataBarExpanded, [-1, 0, 0], &[]),
            "datamatrix-34" | "datamatrix-200" => {
                ("data-matrix", 0, Symbology::DataMatrix, [-1, 0, SQUARE], &["--square"])
            }
            "qr-60" | "qr-400" => ("qr", 2, Symbology::QrCode, [2, 0, 0], &["--secure=2"]),
            "hanxin-150" => ("han-xin", 0, Symbology::HanXin, [2, 0, 0], &["--secure=2"]),
            "pdf417-300" => {
                ("pdf417", 0, Symbology::Pdf417, [4, 10, 0], &["--secure=4", "--cols=10"])
            }
            "maxicode" => (class, 0, Symbology::MaxiCode, [4, 0, 0], &["--mode=4"]),
            "aztec-150" => ("aztec", 3, Symbology::Aztec, [2, 0, 0], &["--secure=2"]),
            _ => anyhow::bail!("{class} has no settings"),
        };
        let device = Device::default();
        let symbology = device.symbology_named(name).context("a built-in symbology")?;
        let mut bar_code = BarCode::new(symbology).with_modifier(modifier);
        if let Some(SpecialFunctions::Pdf417(mut options)) = SpecialFunctions::usual(symbology, 0) {
            (options.columns, options.security_level) = (10, 4);
            bar_code = bar_code.with_special_functions(SpecialFunctions::Pdf417(options));
        }
        Ok(Self { bar_code, zint, options, zint_flags })
    }

    pub fn bsa(&self, payload: &str) -> Result<Vec<u8>> {
        let gs1 = payload.replace('[', "(").replace(']', ")");
        let data = if payload.starts_with('[') { Data::Gs1(&gs1) } else { Data::Text(payload) };
        Ok(self.bar_code.bsa(data, Point::new(0.25, 0.25))?)
    }

    /// Zint wants a hyphen before the Intelligent Mail routing code.
    pub fn zint_data(&self, payload: &str) -> String {
        match self.zint {
            Symbology::IntelligentMail => [&payload[..20], &payload[20..]].join("-"),
            _ => payload.to_owned(),
        }
    }

    pub fn encode_with_zint(&self, zint: &mut Zint, data: &str) -> Result<()> {
        [zint.option_1, zint.option_2, zint.option_3] = self.options;
        zint.encode(data.as_bytes())
    }
}

/// An object area across a letter page, in one of its three thirds.
pub fn area(third: u8) -> Placement {
    Placement::new(0.5, 0.5 + 3.5 * f64::from(third), 7.5, 3.0)
}
