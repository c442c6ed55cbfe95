//! Sets the human-readable interpretation and other text.

use core::ops::Range;

use super::Layout;
use crate::symbol::{Line, Symbol};
use crate::{Font, Point, Rect};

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

impl Layout<'_> {
    pub(crate) fn hri_font(&self) -> Font {
        self.descriptor.symbology.hri.map_or(Font::OcrB, |(font, _)| font)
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
        let (font, scale) = (self.hri_font(), self.scale());
        let length = symbol.text.len();
        symbol.hri_length = Some(length);
        let (bars, others, ems) = (symbol.bounds, symbol.extent(), font.width(&symbol.text));
        let size = self.descriptor.font_size.unwrap_or(style.size.min(bars.width / ems));
        let reach = font.reach(&symbol.text);
        let y = if style.above {
            others.y - scale.ceil(style.gap + reach.descent * size)
        } else {
            others.bottom() + scale.ceil(style.gap + reach.ascent * size)
        };
        let x = match style.align {
            Align::Center => bars.x + scale.floor((bars.width - ems * size) / 2.0),
            Align::Left => bars.x,
        };
        symbol.add_line(0..length, font, Point::new(x, y), size);
    }

    /// Symbol suppression: the HRI alone, with the origin as its first character's reference point.
    pub(crate) fn leave_only_hri(&self, symbol: &mut Symbol) {
        let font = self.hri_font();
        let length = symbol.hri_length.unwrap_or(0);
        let of_hri = symbol.lines.iter().filter(|line| line.range.start < length);
        let size = of_hri.map(|line| line.size).fold(0.0, f64::max);
        symbol.erase();
        symbol.add_line(0..length, font, self.header.origin, size);
    }
}

impl Symbol {
    /// Sets a piece of the text from `origin` on its base line.
    #[inline]
    pub(crate) fn add_line(&mut self, range: Range<usize>, font: Font, origin: Point, size: f64) {
        if range.is_empty() {
            return;
        }
        let text = &self.text[range.clone()];
        let (reach, width) = (font.reach(text), font.width(text) * size);
        let (ascent, descent) = (reach.ascent * size, reach.descent * size);
        self.cover(Rect::new(origin.x, origin.y - ascent, width, ascent + descent));
        self.lines.push(Line { range, font, origin, size, width });
    }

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
