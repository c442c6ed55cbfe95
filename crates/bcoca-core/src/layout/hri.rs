//! Sets the human-readable interpretation and other text.

mod shrink;

use super::Layout;
use crate::font::{Source, Typeface};
use crate::symbol::{Line, Symbol};
use crate::{Font, Point};

/// The em in modules. At the usual 13 mils this is OCR's size I, ten characters to the inch.
const EM_IN_MODULES: f64 = 10.7;
/// A symbol of fine modules still gets legible text if it is wide enough, in inches to the em.
const LEAST_EM: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Align {
    Center,
    Left,
}

/// How one line of HRI stands beside its symbol.
#[derive(Debug, Clone, Copy)]
pub(crate) struct HriStyle {
    /// The em, unless the text would then be wider than the bars or a font is mapped.
    pub(crate) size: f64,
    /// From the other marks to the nearest ink.
    pub(crate) gap: f64,
    pub(crate) above: bool,
    pub(crate) align: Align,
}

impl<'a> Layout<'a> {
    /// A mapped font that has neither a size nor glyphs is as good as none.
    #[inline]
    pub(crate) fn hri_typeface(&self) -> Typeface<'a> {
        let font = &self.descriptor.font;
        let unsupplied = if font.size.is_some() { Source::StandIn } else { Source::Resident };
        Typeface {
            style: self.descriptor.symbology.hri.map_or(Font::OcrB, |(style, _)| style),
            source: font.supplied.as_ref().map_or(unsupplied, Source::Job),
        }
    }

    /// Makes all of the symbol's text so far its HRI, and measures that as one line.
    #[inline]
    pub(crate) fn measure_hri(&self, symbol: &mut Symbol) -> Line {
        symbol.hri_length = Some(symbol.text.len());
        symbol.measure(0..symbol.text.len(), self.hri_typeface())
    }

    /// The guideline of chapter 3: centred, sized by the symbol, and one module from the bars.
    #[inline]
    pub(crate) fn usual_hri_style(&self, module: f64) -> HriStyle {
        HriStyle {
            size: (EM_IN_MODULES * module).max(self.scale().inches(LEAST_EM)),
            gap: module,
            above: self.header.hri_above,
            align: Align::Center,
        }
    }

    /// Sets the symbol's text, which the type has written, as one line of HRI.
    #[inline]
    pub(crate) fn set_hri(&self, symbol: &mut Symbol, style: HriStyle) {
        let (line, scale) = (self.measure_hri(symbol), self.scale());
        let (bars, others) = (symbol.bounds, symbol.extent());
        let size = self.descriptor.font.size.unwrap_or(style.size.min(bars.width / line.ems));
        let y = if style.above {
            others.y - scale.ceil(style.gap + line.ink.bottom() * size)
        } else {
            others.bottom() + scale.ceil(style.gap - line.ink.y * size)
        };
        let x = match style.align {
            Align::Center => bars.x + scale.floor((bars.width - line.ems * size) / 2.0),
            Align::Left => bars.x,
        };
        symbol.set_line(line, Point::new(x, y), size);
    }

    /// Changes digits that UPC or EAN has placed to the mapped font, if there is one. Each group
    /// stays in the middle of its place, and is smaller than mapped only if it would leave that.
    #[inline]
    pub(crate) fn map_placed_digits(&self, symbol: &mut Symbol) {
        let typeface = self.hri_typeface();
        if matches!(typeface.source, Source::Resident) {
            return;
        }
        for index in 0..symbol.lines.len() {
            let place = symbol.lines[index].clone();
            let line = symbol.measure(place.range.clone(), typeface);
            let room =
                (place.width() / line.ems).min((place.ink.y * place.size / line.ink.y).abs());
            let size = self.descriptor.font.size.unwrap_or(place.size).min(room);
            let x = place.origin.x + (place.width() - line.ems * size) / 2.0;
            let origin = Point::new(x, place.origin.y);
            symbol.lines[index] = Line { origin, size, ..line };
        }
        symbol.extent = symbol.extent_with(Line::clone);
    }

    /// Symbol suppression: the HRI alone, with the origin as its first character's reference point.
    pub(crate) fn leave_only_hri(&self, symbol: &mut Symbol) {
        let size = self.descriptor.font.size.unwrap_or_else(|| hri_size(symbol));
        symbol.erase();
        let line = symbol.measure(0..symbol.hri_length.unwrap_or(0), self.hri_typeface());
        symbol.set_line(line, self.header.origin, size);
    }
}

/// The em of the HRI's largest line.
fn hri_size(symbol: &Symbol) -> f64 {
    symbol.lines.iter().filter(|line| symbol.is_hri(line)).map(|line| line.size).fold(0.0, f64::max)
}

impl Symbol {
    /// Appends the data to the text, with a blank for each control character and without Code 128's
    /// function characters.
    #[inline]
    pub(crate) fn push_printable_data(&mut self) {
        let Self { text, data, .. } = self;
        if data.iter().fold(true, |all, byte| all & (b' '..=b'~').contains(byte)) {
            return Self::push_ascii(text, data);
        }
        let ascii = data.iter().filter(|byte| byte.is_ascii());
        text.extend(ascii.map(|&byte| if byte.is_ascii_control() { ' ' } else { byte.into() }));
    }
}
