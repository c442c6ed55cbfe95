//! Compares one symbol's pattern, text and geometry with what is expected of it.

use std::fmt::Debug;

use bcoca_core::{Font, ImagePlacement, Mark, Rect, Symbol, Text};

use super::Differences;
use crate::vector::{Bytes, ExpectedImage, ExpectedRect, ExpectedSymbol, MarkKind, Side};

/// In inches: enough for a value that is written to four places.
const DEFAULT_TOLERANCE: f64 = 0.0001;
/// For points and degrees.
const FINE_TOLERANCE: f64 = 0.01;
const POINTS_PER_INCH: f64 = 72.0;

struct Check<'a> {
    expected: &'a ExpectedSymbol,
    symbol: &'a Symbol,
    differences: &'a mut Differences,
}

impl Differences {
    pub(super) fn check_symbol(&mut self, expected: &ExpectedSymbol, symbol: &Symbol) {
        let mut check = Check { expected, symbol, differences: self };
        check.pattern();
        check.text();
        check.marks();
        check.images();
    }
}

impl Check<'_> {
    fn pattern(&mut self) {
        let pattern = self.symbol.pattern().to_string();
        let rows: Vec<_> = pattern.lines().collect();
        self.equal("rows", self.expected.rows, rows.len());
        self.equal("columns", self.expected.columns, rows.first().map_or(0, |row| row.len()));
        let Some(expected) = &self.expected.pattern else { return };
        self.equal("pattern rows", Some(expected.len()), rows.len());
        let mut pairs = expected.iter().zip(rows).enumerate();
        if let Some((index, (expected, row))) = pairs.find(|(_, (expected, row))| expected != row) {
            self.equal(&format!("pattern row {index}"), Some(&expected[..]), row);
        }
    }

    fn text(&mut self) {
        let (expected, symbol) = (self.expected, self.symbol);
        let texts: Vec<Text<'_>> = symbol
            .marks()
            .filter_map(|mark| if let Mark::Text(text) = mark { Some(text) } else { None })
            .collect();
        self.equal("hri", expected.hri.as_deref(), symbol.hri().unwrap_or_default());
        // The HRI comes before any other text.
        let banner = texts.last().filter(|last| !symbol.hri().unwrap_or("").contains(last.text));
        self.equal("banner", expected.banner.as_deref(), banner.map_or("", |it| it.text));

        let (first, bars) = (texts.first().filter(|_| symbol.hri().is_some()), symbol.bounds());
        let middle = bars.y + bars.height / 2.0;
        let side = first.map(|it| if it.origin.y < middle { Side::Above } else { Side::Below });
        self.equal("hri_side", expected.hri_side, side.unwrap_or(Side::Nowhere));
        self.equal("font", expected.font.as_deref(), first.map_or("", |it| font_name(it.font)));
        let [x, y, size] = first.map_or([f64::NAN; 3], |it| [it.origin.x, it.origin.y, it.size]);
        self.length("hri_origin x", expected.hri_origin.map(|[x, _]| x), x);
        self.length("hri_origin y", expected.hri_origin.map(|[_, y]| y), y);
        let points = size / symbol.units_per_inch() * POINTS_PER_INCH;
        self.near("points", expected.points, points, FINE_TOLERANCE);
    }

    fn marks(&mut self) {
        let (expected, symbol) = (self.expected, self.symbol);
        let rgb = Bytes(symbol.color().to_rgb().into());
        self.equal("rgb", expected.rgb.as_ref().map(Bytes::to_string), rgb.to_string());
        self.rect("bounds", expected.bounds, symbol.bounds());
        self.rect("extent", expected.extent, symbol.extent());

        let mut kinds: Vec<_> = symbol.marks().map(kind).collect();
        kinds.dedup();
        self.equal("marks", expected.marks.as_ref(), &kinds);

        let Some(expected) = &expected.bar_widths else { return };
        let width = |mark| if let Mark::Rectangle(bar) = mark { Some(bar.width) } else { None };
        let mut widths: Vec<_> = symbol.marks().filter_map(width).collect();
        widths.sort_by(f64::total_cmp);
        widths.dedup_by(|next, last| (*next - *last) / symbol.units_per_inch() < DEFAULT_TOLERANCE);
        self.equal("number of bar_widths", Some(expected.len()), widths.len());
        for (&expected, width) in expected.iter().zip(widths) {
            self.length("bar_widths", Some(expected), width);
        }
    }

    fn images(&mut self) {
        let Some(expected) = &self.expected.images else { return };
        let image = |mark| if let Mark::Image(image) = mark { Some(*image) } else { None };
        let images: Vec<_> = self.symbol.marks().filter_map(image).collect();
        self.equal("number of images", Some(expected.len()), images.len());
        for (&ExpectedImage { id, area, degrees, mapping }, image) in expected.iter().zip(images) {
            let ImagePlacement { origin, width, height, .. } = image;
            self.equal("image id", id, image.local_id);
            self.rect("image area", area, Rect::new(origin.x, origin.y, width, height));
            self.near("image degrees", degrees, image.angle.degrees(), FINE_TOLERANCE);
            self.equal("image mapping", mapping, image.mapping as u8);
        }
    }

    fn rect(&mut self, key: &str, expected: Option<ExpectedRect>, found: Rect) {
        let Some(ExpectedRect { x, y, width, height }) = expected else { return };
        self.length(&format!("{key} x"), x, found.x);
        self.length(&format!("{key} y"), y, found.y);
        self.length(&format!("{key} width"), width, found.width);
        self.length(&format!("{key} height"), height, found.height);
    }

    fn length(&mut self, key: &str, inches: Option<f64>, units: f64) {
        let tolerance = self.expected.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        self.near(key, inches, units / self.symbol.units_per_inch(), tolerance);
    }

    fn near(&mut self, key: &str, expected: Option<f64>, found: f64, tolerance: f64) {
        let Some(expected) = expected else { return };
        let is_near = (expected - found).abs() <= tolerance;
        if !is_near {
            let key = self.key(key);
            self.differences.0.push(format!("{key}: expected {expected}, found {found:.4}"));
        }
    }

    fn equal<T: PartialEq + Debug>(&mut self, key: &str, expected: Option<T>, found: T) {
        if expected.is_some() {
            self.differences.equal(&self.key(key), expected, found);
        }
    }

    fn key(&self, key: &str) -> String {
        format!("symbol {} {key}", self.symbol.index())
    }
}

fn kind(mark: Mark<'_>) -> MarkKind {
    match mark {
        Mark::Text(_) => MarkKind::Text,
        Mark::Image(_) => MarkKind::Image,
        _ => MarkKind::Bars,
    }
}

fn font_name(font: Font) -> &'static str {
    match font {
        Font::OcrA => "OCR-A",
        Font::OcrB => "OCR-B",
        Font::BoldSans => "bold sans",
        _ => "another",
    }
}
