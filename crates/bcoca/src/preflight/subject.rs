//! A drawn symbol, with what the rules need to know of its object and its parameters.

use bcoca_core::{Bsd, Object, Pattern, Symbol};
use bcoca_stream::PlacedObject;
use bcoca_symbology::code128::FNC1;
use bcoca_symbology::qr::Level;

#[derive(Debug, Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) symbology: &'static str,
    pub(super) bsd: &'a Bsd,
    /// Its bytes in the print stream.
    pub(super) bsa: &'a [u8],
    pub(super) symbol: &'a Symbol,
}

// Type codes of Table 9.
pub(super) const ITF: u8 = 0x0C;
pub(super) const CODE_128: u8 = 0x11;
pub(super) const DATA_MATRIX: u8 = 0x1C;
pub(super) const QR: u8 = 0x20;
pub(super) const INTELLIGENT_MAIL: u8 = 0x22;
pub(super) const DATABAR: u8 = 0x24;
pub(super) const MAILMARK: u8 = 0x25;
const MAXICODE: u8 = 0x1D;
const PDF417: u8 = 0x1E;
const AZTEC: u8 = 0x26;
const HAN_XIN: u8 = 0x27;

/// What stands for FNC1 in the data of a two-dimensional symbol.
const GS: u8 = 0x1D;

impl<'a> Subject<'a> {
    /// The symbols of a developed object.
    pub(super) fn all_of(placed: &'a PlacedObject) -> impl Iterator<Item = Self> {
        let (object, mut bsas) = (placed.object(), placed.bsas().enumerate());
        object.map_or(&[][..], Object::symbols).iter().filter_map(move |symbol| {
            let (object, (_, bsa)) = (object?, bsas.find(|(index, _)| *index == symbol.index())?);
            Some(Self { symbology: object.symbology_name()?, bsd: object.bsd(), bsa, symbol })
        })
    }

    pub(super) fn data(&self) -> &'a [u8] {
        self.symbol.data()
    }

    /// Whether there is more of it than its HRI or its images.
    pub(super) fn has_bars(&self) -> bool {
        self.symbol.bounds().width > 0.0
    }

    pub(super) fn is_two_dimensional(&self) -> bool {
        matches!(self.bsd.type_code, DATA_MATRIX | MAXICODE | PDF417 | QR | AZTEC | HAN_XIN)
    }

    /// Its columns and rows; the rows of a pattern that is not made of modules count as one.
    pub(super) fn size(&self) -> (usize, usize) {
        match self.symbol.pattern() {
            Pattern::Modules(modules) => (modules.width(), modules.height()),
            Pattern::Elements(elements) => (elements.len(), 1),
            Pattern::Bars(bars) => (bars.len(), 1),
            Pattern::Tiles(tiles) => (tiles.width(), tiles.rows().len()),
            _ => (0, 0),
        }
    }

    /// BSA byte 8 of a QR Code (Table 31). The standard action for a bad value is level H.
    pub(super) fn qr_level(&self) -> Option<Level> {
        (self.bsd.type_code == QR).then(|| match self.bsa.get(8) {
            Some(0) => Level::L,
            Some(1) => Level::M,
            Some(2) => Level::Q,
            _ => Level::H,
        })
    }

    /// Its GS1 element strings and the byte that separates them, if it says that it holds such.
    pub(super) fn gs1_data(&self) -> Option<(&'a [u8], u8)> {
        // The GS1 FNC1 flag is bit 0 of the special-function flags (Tables 21, 23, 26 and 31).
        let flagged = |offset: usize| self.bsa.get(offset).is_some_and(|flags| flags & 0x80 != 0);
        let (is_gs1, separator) = match (self.bsd.type_code, self.bsd.modifier) {
            (CODE_128, ..=4) => (self.data().first() == Some(&FNC1), FNC1),
            (DATABAR, 0x11..) => (true, FNC1),
            (DATA_MATRIX, _) => (flagged(14), GS),
            (QR, _) => (flagged(12), GS),
            (AZTEC | HAN_XIN, _) => (flagged(9), GS),
            _ => return None,
        };
        is_gs1.then(|| (self.data().strip_prefix(&[separator]).unwrap_or(self.data()), separator))
    }

    /// Fourteen digits between bearer bars. Without those, the digits may be anything.
    pub(super) fn is_itf_14(&self) -> bool {
        (self.bsd.type_code, self.data().len()) == (ITF, 13) && self.bsd.modifier >= 3
    }

    /// Whether all of its data is a GTIN, which is what GS1's identifier (01) holds.
    pub(super) fn is_gtin(&self) -> bool {
        match (self.bsd.type_code, self.bsd.modifier) {
            // UPC and EAN, alone or with a supplement.
            (0x03 | 0x05 | 0x08 | 0x09, _) | (0x06 | 0x07 | 0x16 | 0x17, 1..) => true,
            (DATABAR, modifier) => modifier < 0x11,
            (ITF, _) => matches!(self.data().len(), 13 | 14),
            _ => false,
        }
    }
}
