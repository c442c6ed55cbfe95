//! One row of the table of types: what Tables 7, 9, 10, 13 and 34 say of a symbology.

use core::ops::RangeInclusive;

use crate::code_page::{CP500, CodePage};
use crate::{Font, Subset};

/// A bar code type, or those of its modifiers that go by one name.
///
/// [`Device::symbologies`](crate::Device::symbologies) lists them.
#[derive(Debug, Clone, Copy)]
pub struct Symbology {
    pub(crate) name: &'static str,
    pub(crate) code: u8,
    pub(crate) modifiers: (u8, u8),
    pub(crate) usual_modifier: u8,
    /// The smallest subset that has it, and the last modifier that is in that subset.
    pub(crate) subset: (Subset, u8),
    /// `None` where the BSA's own flags choose the translation.
    pub(crate) code_page: Option<&'static CodePage>,
    pub(crate) module: ModuleRule,
    pub(crate) height: HeightRule,
    /// The default wide-to-narrow ratio of a two-level code.
    pub(crate) ratio: Option<f64>,
    pub(crate) hri: Option<(Font, HriRule)>,
    pub(crate) family: Family,
}

/// Which function develops a symbol. `family::develop` has an arm for each.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Family {
    Code39,
    Msi,
    Industrial2Of5,
    Matrix2Of5,
    Interleaved2Of5,
    Codabar,
    Code93,
    UpcEan,
    Code128,
    Gs1Code128,
    UspsContainer,
    UspsPackage,
    DataBar,
    Postnet,
    Planet,
    Rm4scc,
    Kix,
    JapanPost,
    AustraliaPost,
    IntelligentMail,
    Mailmark,
    RedTag,
    Aztec,
    DataMatrix,
    HanXin,
    MaxiCode,
    Pdf417,
    Qr,
    QrWithImage,
    Private,
}

/// What BSD byte 17 means.
#[derive(Debug, Clone, Copy)]
pub(crate) enum ModuleRule {
    /// A width in mils.
    Free { default: u8, range: (u8, u8) },
    /// The choice between the optimal and the small size of Table 12.
    Fixed,
}

/// What BSD bytes 18-20 mean, by their default.
#[derive(Debug, Clone, Copy)]
pub(crate) enum HeightRule {
    Ignored,
    /// So many mils, or 15 percent of the symbol's width if that is more.
    Proportional(u16),
    Mils(u16),
    /// The same, within the range that the symbology prescribes.
    Prescribed {
        default: u16,
        range: (u16, u16),
    },
    Modules(u8),
    /// GS1 DataBar: so many modules, and less is EC-0805.
    AtLeastModules(u8),
}

/// What the HRI position flags may say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum HriRule {
    /// Below unless they say above. A layout that has only one place for the HRI uses that.
    Checked,
    /// A symbol with its supplement has HRI on both sides, so only the default is valid.
    DefaultOnly,
    /// They are ignored.
    Ignored,
}

impl Symbology {
    /// The name that the command line uses, such as `code128`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// BSD byte 12.
    pub fn type_code(&self) -> u8 {
        self.code
    }

    /// The values of BSD byte 13.
    #[inline]
    pub fn modifiers(&self) -> RangeInclusive<u8> {
        self.modifiers.0..=self.modifiers.1
    }

    /// The smallest subset that has one of its modifiers.
    pub fn subset(&self, modifier: u8) -> Subset {
        if modifier <= self.subset.1 { self.subset.0 } else { Subset::Full }
    }

    /// Whether it can have a human-readable interpretation.
    pub fn has_hri(&self) -> bool {
        self.hri.is_some()
    }

    /// A row with what most linear types have, for the methods below to amend.
    pub(crate) const fn linear(
        name: &'static str,
        code: u8,
        modifiers: RangeInclusive<u8>,
        family: Family,
    ) -> Self {
        Self {
            name,
            code,
            modifiers: (*modifiers.start(), *modifiers.end()),
            usual_modifier: *modifiers.start(),
            subset: (Subset::Full, u8::MAX),
            code_page: Some(&CP500),
            module: ModuleRule::Free { default: 13, range: (1, 254) },
            height: HeightRule::Proportional(250),
            ratio: None,
            hri: Some((Font::OcrB, HriRule::Checked)),
            family,
        }
    }

    pub(crate) const fn two_level(self, ratio: f64) -> Self {
        Self { ratio: Some(ratio), ..self.hri(Font::OcrA, HriRule::Checked) }
    }

    pub(crate) const fn fixed_size(self) -> Self {
        Self { module: ModuleRule::Fixed, height: HeightRule::Ignored, hri: None, ..self }
    }

    pub(crate) const fn matrix(self, mils: u8) -> Self {
        Self { code_page: None, ..self.fixed_size().module(mils) }
    }

    pub(crate) const fn module(self, default: u8) -> Self {
        self.module_within(default, (1, 254))
    }

    pub(crate) const fn module_within(self, default: u8, range: (u8, u8)) -> Self {
        Self { module: ModuleRule::Free { default, range }, ..self }
    }

    pub(crate) const fn height(self, height: HeightRule) -> Self {
        Self { height, ..self }
    }

    pub(crate) const fn hri(self, font: Font, rule: HriRule) -> Self {
        Self { hri: Some((font, rule)), ..self }
    }

    pub(crate) const fn code_page(self, code_page: &'static CodePage) -> Self {
        Self { code_page: Some(code_page), ..self }
    }

    pub(crate) const fn within(self, subset: Subset) -> Self {
        self.within_up_to(subset, u8::MAX)
    }

    pub(crate) const fn within_up_to(self, subset: Subset, last_modifier: u8) -> Self {
        Self { subset: (subset, last_modifier), ..self }
    }

    /// The modifier that a generator takes unless told otherwise.
    pub(crate) const fn usually(self, usual_modifier: u8) -> Self {
        Self { usual_modifier, ..self }
    }
}
