//! The blank margin that each symbology needs around its bars.
//!
//! The figures are the BCOCA Reference's where it has one, and otherwise those of each symbology's
//! standard as Zint 2.16 cites them.

use bcoca_core::{Mark, Pattern, Rect, Symbol};

pub(crate) const MM_PER_INCH: f64 = 25.4;

/// A length for each side of a symbol, as it stands before it is turned.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Margins {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Margins {
    /// So much on both sides, and so much above and below.
    pub const fn new(across: f64, down: f64) -> Self {
        Self { left: across, right: across, top: down, bottom: down }
    }

    /// The same in another unit.
    #[must_use]
    pub fn scaled(&self, factor: f64) -> Self {
        let [left, right, top, bottom] =
            [self.left, self.right, self.top, self.bottom].map(|it| it * factor);
        Self { left, right, top, bottom }
    }

    /// The rectangle with these margins added.
    pub fn around(&self, bars: Rect) -> Rect {
        let Self { left, right, top, bottom } = self;
        let (width, height) = (bars.width + left + right, bars.height + top + bottom);
        Rect::new(bars.x - left, bars.y - top, width, height)
    }
}

/// The quiet zone around a symbol's [bounds](Symbol::bounds), in its L-units.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct QuietZone {
    /// What two sources agree on.
    pub required: Margins,
    /// What any one source asks for. It is never less than what is required.
    pub advised: Margins,
    /// Where the figures come from.
    pub source: &'static str,
}

impl QuietZone {
    /// The quiet zone of a symbol of the symbology with this name. A private type has none.
    pub fn of(symbology: &str, symbol: &Symbol) -> Self {
        const GS1: &str = "GS1 General Specifications";
        const REFERENCE: &str = "BCOCA Reference";
        const ROYAL_MAIL: &str = "Royal Mail's Mailmark and RM4SCC guides";

        let (x, inch) = (module_width(symbol), symbol.units_per_inch());
        let mm = inch / MM_PER_INCH;
        let sides =
            |left, right| Margins { left: left * x, right: right * x, ..Margins::default() };
        let around = |length| Margins::new(length, length);
        let required = |required, source| Self { required, advised: required, source };
        let advised = |advised, source| Self { required: Margins::default(), advised, source };
        let with_supplement =
            |left| Self { required: sides(left, 0.0), advised: sides(left, 5.0), source: GS1 };
        match symbology {
            "code39" => required(sides(10.0, 10.0), "ISO/IEC 16388"),
            "code93" => required(sides(10.0, 10.0), REFERENCE),
            "code128" | "gs1-128" => required(sides(10.0, 10.0), "ISO/IEC 15417"),
            "itf" => required(sides(10.0, 10.0), "ISO/IEC 16390"),
            "codabar" => advised(sides(10.0, 10.0), "EN 798"),
            "msi" => advised(sides(12.0, 12.0), "Zint's practice; there is no standard"),
            "industrial-2of5" | "matrix-2of5" => {
                advised(sides(10.0, 10.0), "Zint's practice; there is no standard")
            }
            "ean13" => required(sides(11.0, 7.0), GS1),
            "ean8" => required(sides(7.0, 7.0), GS1),
            "upc-a" => required(sides(9.0, 9.0), GS1),
            "upc-e" => required(sides(9.0, 7.0), GS1),
            "ean13+2" | "ean13+5" => with_supplement(11.0),
            "upc-a+2" | "upc-a+5" | "upc-e+2" | "upc-e+5" => with_supplement(9.0),
            "ean-supplement-2" | "ean-supplement-5" | "upc-supplement-2" | "upc-supplement-5" => {
                advised(sides(7.0, 5.0), GS1)
            }
            "usps-container" | "usps-package" => Self {
                required: sides(10.0, 10.0),
                advised: Margins::new(10.0 * x, 0.125 * inch),
                source: REFERENCE,
            },
            "data-matrix" => required(around(x), "ISO/IEC 16022"),
            "qr" | "qr-with-image" => required(around(4.0 * x), "ISO/IEC 18004"),
            "han-xin" => required(around(3.0 * x), REFERENCE),
            "pdf417" => advised(around(2.0 * x), "ISO/IEC 15438"),
            // A module's pitch at the sides, and a row's above and below.
            "maxicode" => required(Margins::new(x, 0.866 * x), "ISO/IEC 16023"),
            "intelligent-mail" => Self {
                required: Margins::new(0.125 * inch, 0.028 * inch),
                advised: Margins::new(0.125 * inch, 0.04 * inch),
                source: "USPS Quick Service Guide 201a; BCOCA Reference",
            },
            "postnet" | "planet" => {
                required(Margins::new(0.125 * inch, 0.04 * inch), "USPS Quick Service Guide 201a")
            }
            "rm4scc" | "mailmark" => required(around(2.0 * mm), ROYAL_MAIL),
            "kix" => advised(around(2.0 * mm), "PostNL's KIX guide"),
            "japan-post" => advised(around(2.0 * mm), "Japan Post's bar code manual"),
            "australia-post" => {
                advised(Margins::new(6.0 * mm, 2.0 * mm), "Australia Post's specification")
            }
            "red-tag" => advised(around(5.0 * mm), REFERENCE),
            // GS1 DataBar and Aztec Code need none.
            _ => Self::default(),
        }
    }
}

/// The width of a module, of a narrow element or of a postal bar, as drawn, in L-units.
pub fn module_width(symbol: &Symbol) -> f64 {
    let mut bars = symbol.marks().filter_map(|mark| match mark {
        Mark::Rectangle(bar) => Some(bar),
        _ => None,
    });
    match symbol.pattern() {
        Pattern::Modules(modules) => symbol.bounds().width / modules.width().max(1) as f64,
        Pattern::Tiles(tiles) => symbol.bounds().width / tiles.width().max(1) as f64,
        Pattern::Elements(elements) => {
            // Bar reduction gives each space what it takes from a bar, so their mean is unchanged.
            let (mut bar, mut space, mut end) = (f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY);
            for next in bars.take(elements.len().div_ceil(2)) {
                (bar, space, end) = (bar.min(next.width), space.min(next.x - end), next.right());
            }
            if space.is_finite() { (bar + space) / 2.0 } else { 0.0 }
        }
        _ => bars.next().map_or(0.0, |bar| bar.width),
    }
}
