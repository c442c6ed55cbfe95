//! The symbologies, grouped by how they are found in a picture and read.

/// One-row symbols whose elements are narrow or wide.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum TwoLevel {
    Code39,
    Codabar,
    Interleaved,
    Industrial,
    Matrix,
    Msi,
}

/// One-row symbols whose elements are whole modules.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Modular {
    Code93,
    Code128,
    /// UPC and EAN.
    Retail,
    Supplement,
    DataBar,
    DataBarLimited,
    DataBarExpanded,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Postal {
    /// POSTNET and PLANET.
    TwoState,
    IntelligentMail,
    Rm4scc,
    Kix,
    Mailmark,
    Australia,
    Japan,
}

/// Symbols of square modules.
#[derive(Debug, Clone, Copy, PartialEq)]
#[expect(clippy::enum_variant_names, reason = "Data Matrix is a name")]
pub(crate) enum Matrix {
    Aztec,
    DataMatrix,
    HanXin,
    Qr,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    TwoLevel(TwoLevel),
    Modular(Modular),
    /// UPC or EAN with a supplement, which counts as a second row of the pattern.
    WithSupplement,
    /// GS1 DataBar rows, with separator patterns of so many modules between them.
    Stacked {
        rows: Modular,
        separator: u8,
    },
    Postal(Postal),
    Matrix(Matrix),
    MaxiCode,
    Pdf417,
}

impl Kind {
    /// `None` for a symbology that cannot be read: RED TAG and private types.
    pub(crate) fn of(symbology: &str) -> Option<Self> {
        let stacked = |rows, separator| Self::Stacked { rows, separator };
        Some(match symbology {
            "code39" => Self::TwoLevel(TwoLevel::Code39),
            "codabar" => Self::TwoLevel(TwoLevel::Codabar),
            "itf" => Self::TwoLevel(TwoLevel::Interleaved),
            "industrial-2of5" => Self::TwoLevel(TwoLevel::Industrial),
            "matrix-2of5" => Self::TwoLevel(TwoLevel::Matrix),
            "msi" => Self::TwoLevel(TwoLevel::Msi),
            "code93" => Self::Modular(Modular::Code93),
            "code128" | "gs1-128" | "usps-container" | "usps-package" => {
                Self::Modular(Modular::Code128)
            }
            "upc-a" | "upc-e" | "ean8" | "ean13" => Self::Modular(Modular::Retail),
            "upc-supplement-2" | "upc-supplement-5" | "ean-supplement-2" | "ean-supplement-5" => {
                Self::Modular(Modular::Supplement)
            }
            "upc-a+2" | "upc-a+5" | "upc-e+2" | "upc-e+5" | "ean13+2" | "ean13+5" => {
                Self::WithSupplement
            }
            "databar" | "databar-truncated" => Self::Modular(Modular::DataBar),
            "databar-limited" => Self::Modular(Modular::DataBarLimited),
            "databar-expanded" => Self::Modular(Modular::DataBarExpanded),
            "databar-stacked" => stacked(Modular::DataBar, 1),
            "databar-stacked-omni" => stacked(Modular::DataBar, 3),
            "databar-expanded-stacked" => stacked(Modular::DataBarExpanded, 3),
            "postnet" | "planet" => Self::Postal(Postal::TwoState),
            "intelligent-mail" => Self::Postal(Postal::IntelligentMail),
            "rm4scc" => Self::Postal(Postal::Rm4scc),
            "kix" => Self::Postal(Postal::Kix),
            "mailmark" => Self::Postal(Postal::Mailmark),
            "australia-post" => Self::Postal(Postal::Australia),
            "japan-post" => Self::Postal(Postal::Japan),
            "aztec" => Self::Matrix(Matrix::Aztec),
            "data-matrix" => Self::Matrix(Matrix::DataMatrix),
            "han-xin" => Self::Matrix(Matrix::HanXin),
            "qr" | "qr-with-image" => Self::Matrix(Matrix::Qr),
            "maxicode" => Self::MaxiCode,
            "pdf417" => Self::Pdf417,
            _ => return None,
        })
    }

    /// Whether the same data can make different patterns.
    pub(crate) fn has_several_encodations(self) -> bool {
        use Modular::{Code93, Code128, DataBarExpanded};
        matches!(
            self,
            Self::Modular(Code93 | Code128 | DataBarExpanded)
                | Self::Stacked { rows: DataBarExpanded, .. }
                | Self::Matrix(_)
                | Self::MaxiCode
                | Self::Pdf417
        )
    }

    /// The widest space within a row, in modules. For a postal code a module is the pitch.
    pub(crate) fn widest_space(self) -> f64 {
        match self {
            Self::Modular(modular) | Self::Stacked { rows: modular, .. }
                if modular.is_databar() =>
            {
                9.0
            }
            Self::Pdf417 => 6.0,
            Self::Postal(_) => 1.0,
            Self::Matrix(_) | Self::MaxiCode => 2.0,
            _ => 4.0,
        }
    }
}

impl TwoLevel {
    /// Whether the element with this index is a gap between characters, whose width is free.
    pub(crate) fn is_gap(self, index: usize) -> bool {
        match self {
            Self::Code39 => index % 10 == 9,
            Self::Codabar => index % 8 == 7,
            _ => false,
        }
    }
}

impl Modular {
    pub(crate) fn is_databar(self) -> bool {
        matches!(self, Self::DataBar | Self::DataBarLimited | Self::DataBarExpanded)
    }
}
