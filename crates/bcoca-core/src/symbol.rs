//! A developed symbol: its pattern, its place and its marks.

mod line;
mod pattern;
mod reduction;
mod shape;

use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::{Bar, Eci, Elements, Error, Message, Modules};
pub(crate) use line::Line;
pub(crate) use pattern::PatternKind;
pub use pattern::{Pattern, Tiles};
use reduction::Reduction;
pub(crate) use shape::{Grid, Honeycomb, Postal, Shape, TwoLevel};

use crate::{Color, ImagePlacement, JobFont, Mark, Rect};

/// One bar code symbol with its HRI, laid out in the presentation space. Lengths are L-units.
#[derive(Debug, Clone, Default)]
pub struct Symbol {
    pub(crate) index: usize,
    pub(crate) units_per_inch: f64,
    pub(crate) color: Color,
    pub(crate) data: Vec<u8>,
    /// Where the data of a 2D symbol switches its ECI.
    pub(crate) ecis: Vec<Eci>,

    // One of these four holds the pattern; the others keep their allocations.
    pub(crate) kind: PatternKind,
    pub(crate) modules: Modules,
    pub(crate) elements: Elements,
    pub(crate) bars: Vec<Bar>,
    pub(crate) tiles: Tiles,

    pub(crate) shape: Shape,
    reduction: Reduction,
    /// Bars that no shape describes, bearer bars and the like.
    pub(crate) rectangles: Vec<Rect>,
    /// The HRI, and after it any other text.
    pub(crate) text: String,
    pub(crate) hri_length: Option<usize>,
    pub(crate) lines: Vec<Line>,
    /// What its mapped lines are set in, if the caller has that font.
    job_font: Option<JobFont>,
    pub(crate) images: Vec<ImagePlacement>,
    pub(crate) images_first: bool,

    pub(crate) bounds: Rect,
    pub(crate) extent: Option<Rect>,
    pub(crate) quiet_zone: f64,
}

impl Symbol {
    /// The buffers that can grow large.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        fn held<T>(buffer: &Vec<T>) -> usize {
            buffer.capacity() * size_of::<T>()
        }
        let pattern = self.modules.heap_bytes() + held(&self.bars) + self.tiles.heap_bytes();
        let marks = held(&self.rectangles) + held(&self.lines) + held(&self.images);
        pattern + marks + held(&self.data) + held(&self.ecis) + self.text.capacity()
    }

    /// Which BSA of its object it came from, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// L-units in an inch.
    pub fn units_per_inch(&self) -> f64 {
        self.units_per_inch
    }

    /// The color of the bars and the HRI.
    pub fn color(&self) -> Color {
        self.color
    }

    /// The data after translation from EBCDIC, without generated check characters. Code 128's
    /// FNC1 to FNC4 are the bytes 0x81 to 0x84. ECI escapes are resolved; PDF417's are kept.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The human-readable interpretation, if it is presented.
    pub fn hri(&self) -> Option<&str> {
        self.hri_length.map(|length| &self.text[..length])
    }

    /// The modules, elements or bars, without their sizes.
    pub fn pattern(&self) -> Pattern<'_> {
        match self.kind {
            PatternKind::Modules => Pattern::Modules(&self.modules),
            PatternKind::Elements => Pattern::Elements(&self.elements),
            PatternKind::Bars => Pattern::Bars(&self.bars),
            PatternKind::Tiles => Pattern::Tiles(&self.tiles),
        }
    }

    /// The rectangle around the bars, without the HRI. It has no size if they are suppressed.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The rectangle around all of the marks.
    pub fn extent(&self) -> Rect {
        self.extent.unwrap_or(self.bounds)
    }

    /// The rectangle around all of the marks and the quiet zones.
    pub fn extent_with_quiet_zones(&self) -> Rect {
        self.bounds.widened(self.quiet_zone).union(&self.extent().widened(self.quiet_zone / 4.0))
    }

    /// What the device's [bar width reduction](crate::Device::with_bar_reduction) takes off the
    /// width and the height of its bars. The marks have lost that; the bounds have not.
    pub fn bar_reduction(&self) -> [f64; 2] {
        [self.reduction.across.total, self.reduction.down.total]
    }

    /// Whether that is less than the device asks for, which would take over half of a narrow bar.
    pub fn is_bar_reduction_limited(&self) -> bool {
        self.reduction.is_limited
    }

    /// If its marks are just the dark modules of a grid: those, and the top left module's place.
    /// A raster is made much faster from these than from the marks.
    #[doc(hidden)]
    pub fn as_grid(&self) -> Option<(&Modules, Rect)> {
        let Shape::Grid(Grid { module, row_height }) = self.shape else { return None };
        let has_others = self.rectangles.len() + self.lines.len() + self.images.len() > 0;
        let first = Rect { width: module, height: row_height, ..self.bounds };
        (!has_others && self.bar_reduction() == [0.0; 2]).then_some((&self.modules, first))
    }

    /// The images among its marks, for fetching them before it is drawn.
    pub fn images(&self) -> &[ImagePlacement] {
        &self.images
    }

    /// What to draw, in order. The marks are worked out from the pattern as they are asked for;
    /// `for_each` does that faster than a `for` loop.
    #[inline]
    pub fn marks(&self) -> impl Iterator<Item = Mark<'_>> {
        let (before, after) =
            self.images.split_at(if self.images_first { self.images.len() } else { 0 });
        let lines = self.lines.iter().map(|line| Mark::Text(self.text_mark(line)));
        (before.iter().map(Mark::Image))
            .chain(self.shape.marks(self))
            .chain(self.rectangles.iter().copied().map(Mark::Rectangle))
            .chain(lines)
            .chain(after.iter().map(Mark::Image))
    }

    /// Fills the modules by a 2D encoder, from the data and its ECIs.
    #[inline]
    pub(crate) fn encode_message(
        &mut self,
        encode: impl FnOnce(Message<'_>, &mut Modules) -> Result<(), Error>,
    ) -> Result<(), Error> {
        encode(Message::with_ecis(&self.data, &self.ecis)?, &mut self.modules)
    }

    /// Forgets the last symbol but keeps its allocations.
    pub(crate) fn clear(&mut self) {
        self.data.clear();
        self.ecis.clear();
        self.text.clear();
        self.hri_length = None;
        self.erase();
    }

    /// Takes away all marks.
    pub(crate) fn erase(&mut self) {
        self.erase_bars();
        self.lines.clear();
        self.images.clear();
    }

    /// Takes away the marks that are not part of the pattern.
    pub(crate) fn leave_only_bars(&mut self) {
        const SLACK: f64 = 1e-6;
        let bars = self.bounds.widened(SLACK);
        self.rectangles.retain(|rectangle| bars.contains(rectangle));
        self.lines.clear();
        self.images.clear();
        self.extent = Some(self.bounds);
    }

    pub(crate) fn erase_bars(&mut self) {
        (self.shape, self.reduction) = Default::default();
        self.rectangles.clear();
        self.extent = None;
        (self.bounds.width, self.bounds.height, self.quiet_zone) = (0.0, 0.0, 0.0);
    }

    /// Widens the extent to a new mark.
    #[inline]
    pub(crate) fn cover(&mut self, mark: Rect) {
        self.extent = Some(self.extent.map_or(mark, |extent| extent.union(&mark)));
    }

    pub(crate) fn add_rectangle(&mut self, rectangle: Rect) {
        self.cover(rectangle);
        self.rectangles.push(rectangle);
    }

    /// Appends bytes that an encoder has accepted as ASCII to the text.
    #[inline]
    pub(crate) fn push_ascii(text: &mut String, ascii: &[u8]) {
        text.push_str(str::from_utf8(ascii).unwrap_or_default());
    }
}
