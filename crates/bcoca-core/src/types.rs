//! The table of types. It holds only facts, and so depends on none of the code that acts on them.

pub(crate) mod private;
#[cfg(feature = "ultracode")]
mod ultracode;

use crate::Font::{BoldSans, OcrA, OcrB};
use crate::Subset::{Bcd1, Bcd2};
use crate::Symbology;
use crate::code_page::CP1303;
use crate::symbology::Family;
use crate::symbology::HeightRule::{self, AtLeastModules, Mils, Modules, Prescribed, Proportional};
use crate::symbology::HriRule::{Checked, DefaultOnly, Ignored};

pub(crate) const RED_TAG: u8 = 0x23;

type Modifiers = core::ops::RangeInclusive<u8>;

const fn row(name: &'static str, code: u8, modifiers: Modifiers, family: Family) -> Symbology {
    Symbology::linear(name, code, modifiers, family)
}

/// A UPC or EAN row. `mils` is the default height.
const fn retail(name: &'static str, code: u8, modifiers: Modifiers, mils: u16) -> Symbology {
    let with_main_symbol = *modifiers.start() > 0;
    let row = row(name, code, modifiers, Family::UpcEan).height(Mils(mils));
    if with_main_symbol { row.hri(OcrB, DefaultOnly) } else { row.within(Bcd1) }
}

const fn databar(name: &'static str, modifiers: Modifiers, height: HeightRule) -> Symbology {
    let row = row(name, 0x24, modifiers, Family::DataBar);
    row.code_page(&CP1303).module(10).height(height).hri(OcrB, Ignored)
}

const fn usps(name: &'static str, modifier: u8, family: Family) -> Symbology {
    row(name, 0x11, modifier..=modifier, family).code_page(&CP1303).hri(BoldSans, Ignored)
}

/// Tables 7, 9, 10, 13 and 34, by rising type code.
#[rustfmt::skip]
pub(crate) static TABLE: &[Symbology] = &[
    row("code39", 0x01, 1..=2, Family::Code39).two_level(2.5).within(Bcd1),
    row("msi", 0x02, 1..=9, Family::Msi).two_level(2.0).height(Proportional(300)).within(Bcd1),
    retail("upc-a", 0x03, 0..=0, 1020),
    retail("upc-e", 0x05, 0..=0, 1020),
    retail("upc-supplement-2", 0x06, 0..=0, 770),
    retail("upc-a+2", 0x06, 1..=1, 1020),
    retail("upc-e+2", 0x06, 2..=2, 1020),
    retail("upc-supplement-5", 0x07, 0..=0, 770),
    retail("upc-a+5", 0x07, 1..=1, 1020),
    retail("upc-e+5", 0x07, 2..=2, 1020),
    retail("ean8", 0x08, 0..=0, 840),
    retail("ean13", 0x09, 0..=0, 1020),
    row("industrial-2of5", 0x0A, 1..=2, Family::Industrial2Of5).two_level(2.5),
    row("matrix-2of5", 0x0B, 1..=2, Family::Matrix2Of5).two_level(2.5),
    row("itf", 0x0C, 1..=4, Family::Interleaved2Of5).two_level(2.5).within_up_to(Bcd1, 2),
    row("codabar", 0x0D, 1..=2, Family::Codabar).two_level(2.5).within(Bcd2),
    row("code128", 0x11, 2..=2, Family::Code128).code_page(&CP1303).within(Bcd2),
    row("gs1-128", 0x11, 3..=4, Family::Gs1Code128).code_page(&CP1303).within_up_to(Bcd2, 3).usually(4),
    usps("usps-container", 5, Family::UspsContainer).module_within(25, (23, 27))
        .height(Prescribed { default: 925, range: (750, 1100) }),
    usps("usps-package", 6, Family::UspsPackage).module_within(16, (13, 21))
        .height(Prescribed { default: 750, range: (500, u16::MAX) }),
    retail("ean-supplement-2", 0x16, 0..=0, 840),
    retail("ean13+2", 0x16, 1..=1, 1020),
    retail("ean-supplement-5", 0x17, 0..=0, 840),
    retail("ean13+5", 0x17, 1..=1, 1020),
    row("postnet", 0x18, 0..=3, Family::Postnet).fixed_size(),
    row("planet", 0x18, 4..=4, Family::Planet).fixed_size(),
    row("rm4scc", 0x1A, 0..=0, Family::Rm4scc).fixed_size().within(Bcd2),
    row("kix", 0x1A, 1..=1, Family::Kix).fixed_size().within(Bcd2),
    row("japan-post", 0x1B, 0..=1, Family::JapanPost).fixed_size().module(24).within(Bcd2),
    row("data-matrix", 0x1C, 0..=1, Family::DataMatrix).matrix(21).within_up_to(Bcd2, 0),
    row("maxicode", 0x1D, 0..=0, Family::MaxiCode).matrix(0).fixed_size().within(Bcd2),
    row("pdf417", 0x1E, 0..=1, Family::Pdf417).matrix(14).height(Modules(4)).within(Bcd2),
    row("australia-post", 0x1F, 1..=8, Family::AustraliaPost).fixed_size().hri(OcrA, Checked).within(Bcd2),
    row("qr", 0x20, 0x02..=0x02, Family::Qr).matrix(12).within(Bcd2),
    row("qr-with-image", 0x20, 0x12..=0x12, Family::QrWithImage).matrix(12),
    row("code93", 0x21, 0..=0, Family::Code93).within(Bcd2),
    row("intelligent-mail", 0x22, 0..=3, Family::IntelligentMail).fixed_size().hri(OcrA, Checked).within(Bcd2),
    row("red-tag", RED_TAG, 0..=0, Family::RedTag).fixed_size(),
    databar("databar", 0..=0, AtLeastModules(33)),
    databar("databar-truncated", 1..=1, AtLeastModules(13)),
    databar("databar-stacked", 2..=2, HeightRule::Ignored),
    databar("databar-stacked-omni", 3..=3, AtLeastModules(33)),
    databar("databar-limited", 4..=4, AtLeastModules(10)),
    databar("databar-expanded", 0x11..=0x11, AtLeastModules(34)),
    databar("databar-expanded-stacked", 0x12..=0x1B, HeightRule::Ignored).usually(0x13),
    row("mailmark", 0x25, 0..=1, Family::Mailmark).fixed_size(),
    row("aztec", 0x26, 0..=3, Family::Aztec).matrix(14).usually(3),
    row("han-xin", 0x27, 0..=0, Family::HanXin).matrix(12),
];

/// The rows of one type code.
#[inline]
pub(crate) fn rows_of(code: u8) -> &'static [Symbology] {
    /// For each code, how many rows have a lower one.
    static STARTS: [u8; 257] = {
        let (mut starts, mut code, mut row) = ([0; 257], 0, 0);
        while code < starts.len() {
            while row < TABLE.len() && (TABLE[row].code as usize) < code {
                row += 1;
            }
            starts[code] = row as u8;
            code += 1;
        }
        starts
    };
    &TABLE[STARTS[usize::from(code)].into()..STARTS[usize::from(code) + 1].into()]
}
