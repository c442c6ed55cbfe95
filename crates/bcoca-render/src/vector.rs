//! Turns marks into the figures that SVG and PDF both write.
//!
//! Viewers smooth the edge of each path, and leave a hairline where two paths meet. So a symbol's
//! bars are one path, and their edges are whole numbers, which meet exactly however they are read.

mod inset;
mod matrix;

use bcoca_core::{Color, Mark, PathSegment, Point, Rect, Symbol, Text, Transform};

use crate::glyph::line_transform;
use crate::image::PlacedImage;
use crate::scene::{Item, POINTS_PER_INCH};

/// Edges are rounded to this many steps in an inch. Mils and all usual pels are whole steps.
const STEPS_PER_INCH: f64 = 72_000.0;

/// A part of an item. Each transform leads to points from the picture's top left corner.
#[derive(Debug)]
pub(crate) enum Figure<'a> {
    Fills(Transform, Vec<Fill>),
    /// The transform is from the units of its glyphs.
    Text(Transform, Text<'a>),
    /// The transform is from the image's object area.
    Image(Transform, PlacedImage<'a>),
}

/// One path, in whole numbers.
#[derive(Debug, Default)]
pub(crate) struct Fill {
    /// Where it is not the item's.
    pub(crate) color: Option<Color>,
    pub(crate) rectangles: Vec<WholeRect>,
    pub(crate) outlines: Vec<PathSegment>,
    /// Whether it is just the modules of a 2D symbol.
    pub(crate) is_matrix: bool,
}

/// A rectangle in whole numbers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct WholeRect {
    pub(crate) x: i64,
    pub(crate) y: i64,
    pub(crate) width: i64,
    pub(crate) height: i64,
}

impl WholeRect {
    pub(crate) fn numbers(&self) -> [i64; 4] {
        [self.x, self.y, self.width, self.height]
    }

    fn right(&self) -> i64 {
        self.x + self.width
    }

    fn bottom(&self) -> i64 {
        self.y + self.height
    }

    #[inline]
    fn map(&self, change: impl Fn(i64) -> i64) -> Self {
        let [x, y, width, height] = self.numbers().map(change);
        Self { x, y, width, height }
    }
}

/// Where the outer edges of a symbol's bars are put.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edges {
    Exact,
    /// See [`inset`].
    Inset,
}

/// The figures of an item, in the order in which they are painted.
pub(crate) fn figures<'a>(item: &'a Item<'_>, view: &Rect, edges: Edges) -> Vec<Figure<'a>> {
    let to_picture = (item.transform)
        .then(&Transform::translation(-view.x, -view.y))
        .then(&Transform::scaling(POINTS_PER_INCH));
    let bounds = item.symbol().map_or(item.extent, |symbol| symbol.bounds());
    let steps = item.scale() * STEPS_PER_INCH;
    let edges = if item.symbol().is_some() { edges } else { Edges::Exact };
    let mut grid = Grid { bounds, steps, edges, to_picture, fills: Vec::new() };
    if let Some(figure) = item.symbol().and_then(|symbol| grid.whole_matrix(symbol)) {
        return vec![figure];
    }
    let mut figures = Vec::new();
    item.for_each_mark(|mark| match mark {
        Mark::Text(text) => {
            figures.extend(grid.take());
            figures.push(Figure::Text(line_transform(&text).then(&to_picture), text));
        }
        Mark::Image(placement) => {
            let transform = placement.transform().then(&to_picture);
            figures.extend(grid.take());
            figures.extend(item.image(placement).map(|image| Figure::Image(transform, image)));
        }
        _ => grid.add(mark),
    });
    figures.extend(grid.take());
    figures
}

/// Gathers marks in whole steps from the corner of a symbol's bars.
struct Grid {
    bounds: Rect,
    /// Steps in a unit of the marks.
    steps: f64,
    edges: Edges,
    to_picture: Transform,
    fills: Vec<Fill>,
}

impl Grid {
    fn add(&mut self, mark: Mark<'_>) {
        let (color, rectangle) = match mark {
            Mark::Rectangle(rect) => (None, Some(rect)),
            Mark::Tile(rect, color) => (Some(color), Some(self.underlapped(rect))),
            _ => (None, None),
        };
        if self.fills.last().is_none_or(|last| last.color != color) {
            self.fills.push(Fill { color, ..Fill::default() });
        }
        let (bounds, steps) = (self.bounds, self.steps);
        let Some(fill) = self.fills.last_mut() else { return };
        let snap = |at: Point| [at.x - bounds.x, at.y - bounds.y].map(|it| whole(it * steps));
        if let Some(rectangle) = rectangle {
            let [[x, y], _, [right, bottom], _] = rectangle.corners().map(snap);
            fill.rectangles.push(WholeRect { x, y, width: right - x, height: bottom - y });
        } else {
            let to_point = |[x, y]: [i64; 2]| Point::new(x as f64, y as f64);
            mark.outline(|it| fill.outlines.push(it.map_points(|at| to_point(snap(at)))));
        }
    }

    /// The quick way for a symbol that is nothing but rows of modules.
    fn whole_matrix<'a>(&self, symbol: &Symbol) -> Option<Figure<'a>> {
        let (modules, first) = symbol.as_grid().filter(|_| self.edges == Edges::Inset)?;
        let module = first.width.min(first.height) * self.steps;
        if modules.height() < 2 || module <= matrix::LEAST_MODULE as f64 {
            return None;
        }
        let edges = |count: usize, size: f64| -> Vec<_> {
            (0..=count).map(|index| whole(index as f64 * size * self.steps)).collect()
        };
        let (columns, rows) =
            (edges(modules.width(), first.width), edges(modules.height(), first.height));
        let rectangles = matrix::inset_modules(modules, &columns, &rows);
        self.figure(vec![Fill { rectangles, is_matrix: true, ..Fill::default() }])
    }

    /// Tiles cannot share a path, so each reaches under those that are painted after it.
    fn underlapped(&self, tile: Rect) -> Rect {
        let lap = tile.height / 2.0;
        let right = (tile.right() + lap).min(self.bounds.right());
        let bottom = (tile.bottom() + lap).min(self.bounds.bottom());
        Rect { width: right - tile.x, height: bottom - tile.y, ..tile }
    }

    /// What has been gathered.
    fn take<'a>(&mut self) -> Option<Figure<'a>> {
        let mut fills = std::mem::take(&mut self.fills);
        if self.edges == Edges::Inset {
            for fill in fills.iter_mut().filter(|fill| fill.color.is_none()) {
                inset::inset(&mut fill.rectangles);
            }
        }
        self.figure(fills)
    }

    /// Fills in the largest unit that keeps them whole: often the module.
    fn figure<'a>(&self, mut fills: Vec<Fill>) -> Option<Figure<'a>> {
        let unit = fills.iter().map(Fill::unit).reduce(greatest_common_divisor)?.max(1) as i64;
        let rectangles = fills.iter_mut().flat_map(|fill| &mut fill.rectangles);
        match unit {
            1 => {}
            // The usual unit of inset edges. A shift takes a fraction of the time of a division.
            2 => rectangles.for_each(|rect| *rect = rect.map(|number| number >> 1)),
            _ => rectangles.for_each(|rect| *rect = rect.map(|number| number / unit)),
        }
        let transform = Transform::scaling(unit as f64 / self.steps)
            .then(&Transform::translation(self.bounds.x, self.bounds.y))
            .then(&self.to_picture);
        Some(Figure::Fills(transform, fills))
    }
}

impl Fill {
    /// The greatest common divisor of its numbers.
    fn unit(&self) -> u64 {
        let (mut unit, mut rest) = (u64::from(!self.outlines.is_empty()), self.rectangles.iter());
        while !matches!(unit, 1 | 2) {
            let Some(rect) = rest.next() else { return unit };
            unit = rect
                .numbers()
                .map(i64::unsigned_abs)
                .into_iter()
                .fold(unit, greatest_common_divisor);
        }
        // With inset edges it is 1 or 2 after the first rectangle. From there it can only fall to 1,
        // and does if any number is odd, which takes no division to find.
        let all_bits = rest.fold(0, |bits, it| bits | it.x | it.y | it.width | it.height);
        if all_bits % 2 == 0 { unit } else { 1 }
    }
}

/// The nearest whole number. Without SSE4, a cast is much faster than a call to `floor`.
#[inline]
fn whole(steps: f64) -> i64 {
    // Off the half, so that two sums for the same edge round the same way.
    let raised = steps + 0.500_1;
    let truncated = raised as i64;
    truncated - i64::from(truncated as f64 > raised)
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { greatest_common_divisor(b % a, a) }
}

/// A number without the noise of floating-point arithmetic.
pub(crate) fn tidy(number: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (number * 1e9).round() / 1e9 + 0.0
}
