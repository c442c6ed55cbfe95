//! The lines of a symbol's text, and the room that they take.

use core::ops::Range;

use super::Symbol;
use crate::font::{Source, Typeface};
use crate::{Font, Point, Rect, Text};

/// A piece of a symbol's text, and how it is set.
#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub(crate) range: Range<usize>,
    pub(crate) font: Font,
    /// Whether it is in the font that the job maps, and not in the device's own.
    pub(crate) is_mapped: bool,
    pub(crate) origin: Point,
    pub(crate) size: f64,
    /// The length of its base line, in ems.
    pub(crate) ems: f64,
    /// A rectangle that holds its ink, in ems from its origin.
    pub(crate) ink: Rect,
}

impl Line {
    pub(crate) fn width(&self) -> f64 {
        self.ems * self.size
    }

    /// That rectangle in the presentation space.
    #[inline]
    pub(crate) fn extent(&self) -> Rect {
        let Self { origin, size, ink, .. } = *self;
        Rect::new(
            origin.x + ink.x * size,
            origin.y + ink.y * size,
            ink.width * size,
            ink.height * size,
        )
    }
}

impl Symbol {
    #[inline]
    fn typeface(&self, line: &Line) -> Typeface<'_> {
        let mapped = || self.job_font.as_ref().map_or(Source::StandIn, Source::Job);
        Typeface {
            style: line.font,
            source: if line.is_mapped { mapped() } else { Source::Resident },
        }
    }

    #[inline]
    pub(super) fn text_mark(&self, line: &Line) -> Text<'_> {
        let (text, source) = (&self.text[line.range.clone()], self.typeface(line).source);
        Text {
            text,
            font: line.font,
            origin: line.origin,
            size: line.size,
            width: line.width(),
            source,
        }
    }

    /// Measures a piece of the text. The line has no place or size yet.
    #[inline]
    pub(crate) fn measure<'a>(
        &mut self,
        range: Range<usize>,
        typeface: impl Into<Typeface<'a>>,
    ) -> Line {
        let (typeface, text) = (typeface.into(), &self.text[range.clone()]);
        match typeface.source {
            Source::Job(font) if self.job_font.as_ref() != Some(font) => {
                self.job_font = Some(font.clone())
            }
            Source::StandIn => self.job_font = None,
            _ => {}
        }
        let ems = typeface.width(text);
        Line {
            range,
            font: typeface.style,
            is_mapped: !matches!(typeface.source, Source::Resident),
            origin: Point::default(),
            size: 0.0,
            ems,
            ink: typeface.rough_ink(text, ems),
        }
    }

    /// Sets a measured line from `origin` on its base line.
    #[inline]
    pub(crate) fn set_line(&mut self, line: Line, origin: Point, size: f64) {
        if !line.range.is_empty() {
            let line = Line { origin, size, ..line };
            self.cover(line.extent());
            self.lines.push(line);
        }
    }

    /// Measures a piece of the text in a resident font, and sets it.
    #[inline]
    pub(crate) fn add_line(&mut self, range: Range<usize>, font: Font, origin: Point, size: f64) {
        let line = self.measure(range, font);
        self.set_line(line, origin, size);
    }

    /// Whether a line belongs to the HRI, and not to a banner.
    pub(crate) fn is_hri(&self, line: &Line) -> bool {
        line.range.start < self.hri_length.unwrap_or(0)
    }

    /// Shrinks each line's rectangle to its very ink, and the extent with them. A blank line goes.
    pub(crate) fn measure_ink(&mut self) {
        let mut lines = core::mem::take(&mut self.lines);
        lines.retain_mut(|line| {
            let ink = self.typeface(line).ink(&self.text[line.range.clone()]);
            ink.map(|ink| line.ink = ink).is_some()
        });
        self.lines = lines;
        self.extent = self.extent_with(Line::clone);
    }

    /// The extent that the marks of a symbol without images would have, with each line changed.
    pub(crate) fn extent_with(&self, change: impl Fn(&Line) -> Line) -> Option<Rect> {
        let bars = Some(self.bounds).filter(|bars| bars.width > 0.0);
        let lines = self.lines.iter().map(|line| change(line).extent());
        let marks = bars.into_iter().chain(self.rectangles.iter().copied()).chain(lines);
        marks.reduce(|all, mark| all.union(&mark))
    }
}
