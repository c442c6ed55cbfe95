//! Turns marks into the figures that SVG and PDF both write.
//!
//! Viewers smooth the edge of each path, and leave a hairline where two paths meet. So a symbol's
//! bars are one path, and their edges are whole numbers, which meet exactly however they are read.

mod inset;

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
    pub(crate) rectangles: Vec<Rect>,
    pub(crate) outlines: Vec<PathSegment>,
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
        let mut fill = self.fills.pop_if(|last| last.color == color).unwrap_or_default();
        fill.color = color;
        if let Some(rectangle) = rectangle {
            let [near, _, far, _] = rectangle.corners().map(|corner| self.snap(corner));
            fill.rectangles.push(Rect::new(near.x, near.y, far.x - near.x, far.y - near.y));
        } else {
            mark.outline(|segment| fill.outlines.push(segment.map_points(|at| self.snap(at))));
        }
        self.fills.push(fill);
    }

    /// The quick way for a symbol that is nothing but rows of modules.
    fn whole_matrix<'a>(&self, symbol: &Symbol) -> Option<Figure<'a>> {
        let (modules, first) = symbol.as_grid().filter(|_| self.edges == Edges::Inset)?;
        if modules.height() < 2 || first.width.min(first.height) * self.steps <= inset::LEAST_MODULE
        {
            return None;
        }
        let edges = |count: usize, size: f64| -> Vec<_> {
            (0..=count).map(|index| self.whole_steps(index as f64 * size)).collect()
        };
        let (columns, rows) =
            (edges(modules.width(), first.width), edges(modules.height(), first.height));
        let rectangles = inset::inset_modules(modules, &columns, &rows);
        self.figure(vec![Fill { rectangles, ..Fill::default() }])
    }

    /// Tiles cannot share a path, so each reaches under those that are painted after it.
    fn underlapped(&self, tile: Rect) -> Rect {
        let lap = tile.height / 2.0;
        let right = (tile.right() + lap).min(self.bounds.right());
        let bottom = (tile.bottom() + lap).min(self.bounds.bottom());
        Rect { width: right - tile.x, height: bottom - tile.y, ..tile }
    }

    fn snap(&self, point: Point) -> Point {
        Point::new(
            self.whole_steps(point.x - self.bounds.x),
            self.whole_steps(point.y - self.bounds.y),
        )
    }

    fn whole_steps(&self, length: f64) -> f64 {
        // Off the half, so that two sums for the same edge round the same way.
        (length * self.steps + 0.500_1).floor()
    }

    /// What has been gathered.
    fn take<'a>(&mut self) -> Option<Figure<'a>> {
        let mut fills = std::mem::take(&mut self.fills);
        if self.edges == Edges::Inset {
            for fill in fills.iter_mut().filter(|fill| fill.color.is_none()) {
                fill.rectangles = inset::inset(&fill.rectangles);
            }
        }
        self.figure(fills)
    }

    /// Fills in the largest unit that keeps them whole: often the module.
    fn figure<'a>(&self, mut fills: Vec<Fill>) -> Option<Figure<'a>> {
        let unit = fills.iter().map(Fill::unit).reduce(greatest_common_divisor)?.max(1) as f64;
        for rect in fills.iter_mut().flat_map(|fill| &mut fill.rectangles) {
            *rect = Rect::new(rect.x / unit, rect.y / unit, rect.width / unit, rect.height / unit);
        }
        let transform = Transform::scaling(unit / self.steps)
            .then(&Transform::translation(self.bounds.x, self.bounds.y))
            .then(&self.to_picture);
        Some(Figure::Fills(transform, fills))
    }
}

impl Fill {
    fn unit(&self) -> u64 {
        let lengths = self.rectangles.iter().flat_map(|it| [it.x, it.y, it.width, it.height]);
        let for_outlines = u64::from(!self.outlines.is_empty());
        // Inset edges bring it down to 1 or 2 at once, and those need no division.
        lengths.map(|length| (length as i64).unsigned_abs()).fold(for_outlines, |unit, length| {
            match unit {
                1 => 1,
                2 => 2 - length % 2,
                _ => greatest_common_divisor(unit, length),
            }
        })
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { greatest_common_divisor(b % a, a) }
}

/// A number without the noise of floating-point arithmetic.
pub(crate) fn tidy(number: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (number * 1e9).round() / 1e9 + 0.0
}
