//! Turns a pattern and its sizes into marks, on demand.

use bcoca_symbology::{Bar, Elements, Modules};

use super::{Reduction, Symbol, Tiles};
use crate::scale::Scale;
use crate::{Color, Hexagon, Mark, Point, Rect, Ring};

/// The sizes at which a symbol's pattern is drawn, from the corner of its bounds.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) enum Shape {
    #[default]
    None,
    Grid(Grid),
    TwoLevel(TwoLevel),
    Postal(Postal),
    Honeycomb(Honeycomb),
    Tiles {
        module: f64,
    },
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) module: f64,
    pub(crate) row_height: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct TwoLevel {
    pub(crate) narrow: f64,
    pub(crate) wide: f64,
}

/// Each bar starts on the pel nearest its nominal place, so that the pitch holds overall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Postal {
    pub(crate) scale: Scale,
    pub(crate) pitch: f64,
    pub(crate) width: f64,
    pub(crate) ascender: f64,
    pub(crate) tracker: f64,
    pub(crate) descender: f64,
}

/// MaxiCode. Each centre is a whole number of pels from the first, so that all hexagons look alike.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Honeycomb {
    pub(crate) scale: Scale,
    /// Centre to centre along a row: W in the MaxiCode specification's Table 7.
    pub(crate) pitch: f64,
    pub(crate) hexagon_width: f64,
}

impl Shape {
    #[inline]
    pub(super) fn marks<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = Mark<'a>> {
        let Symbol { bounds, modules, elements, bars, tiles, reduction, .. } = symbol;
        let bar = |bar| Mark::Rectangle(reduction.bar(bar));
        let origin = Point::new(bounds.x, bounds.y);
        match *self {
            Self::None => Marks::None,
            Self::Grid(grid) if reduction.down.total > 0.0 => {
                Marks::Reduced(reduction.matrix(grid, origin, modules))
            }
            Self::Grid(grid) => Marks::Grid(grid.bars(origin, modules).map(bar)),
            Self::TwoLevel(sizes) => Marks::TwoLevel(sizes.bars(*bounds, elements).map(bar)),
            Self::Postal(ref sizes) => Marks::Postal(sizes.bars(origin, bars).map(bar)),
            Self::Honeycomb(ref sizes) => Marks::Honeycomb(sizes.marks(origin, modules, reduction)),
            Self::Tiles { module } => Marks::Tiles(tile_marks(module, origin, tiles)),
        }
    }
}

impl Grid {
    #[inline]
    pub(crate) fn row(
        self,
        origin: Point,
        modules: &Modules,
        y: usize,
    ) -> impl Iterator<Item = Rect> {
        modules.runs(y).map(move |run| {
            let (x, width) =
                (times(run.start, self.module), times(run.end - run.start, self.module));
            Rect::new(origin.x + x, origin.y, width, self.row_height)
        })
    }

    #[inline]
    fn bars(self, origin: Point, modules: &Modules) -> impl Iterator<Item = Rect> {
        (0..modules.height()).flat_map(move |y| {
            let left = Point::new(origin.x, origin.y + times(y, self.row_height));
            self.row(left, modules, y)
        })
    }
}

impl TwoLevel {
    #[inline]
    fn bars(self, bounds: Rect, elements: &Elements) -> impl Iterator<Item = Rect> {
        let Self { narrow, wide } = self;
        // Indexed by two bits: the bar's, and above it the following space's.
        let steps = [2.0 * narrow, wide + narrow, narrow + wide, 2.0 * wide];
        let (words, mut x) = (elements.words(), bounds.x);
        (0..elements.len().div_ceil(2)).map(move |bar| {
            let pair = (words[bar / 32] >> (bar % 32 * 2) & 3) as usize;
            let rect = Rect { x, width: [narrow, wide][pair & 1], ..bounds };
            x += steps[pair];
            rect
        })
    }
}

impl Postal {
    /// From the left of the first bar to the right of the last.
    pub(crate) fn span(&self, bars: usize) -> f64 {
        bars.checked_sub(1).map_or(0.0, |last| self.left(last) + self.width)
    }

    pub(crate) fn height(&self) -> f64 {
        self.ascender + self.tracker + self.descender
    }

    #[inline]
    fn left(&self, index: usize) -> f64 {
        self.scale.round(times(index, self.pitch))
    }

    #[inline]
    fn bars(&self, origin: Point, bars: &[Bar]) -> impl Iterator<Item = Rect> {
        let Self { ascender, tracker, descender, .. } = *self;
        let (top, middle) = (origin.y, origin.y + ascender);
        // Top and height, in the order of `Bar`.
        let spans = [
            (middle, tracker),
            (top, ascender + tracker),
            (middle, tracker + descender),
            (top, self.height()),
        ];
        bars.iter().enumerate().map(move |(index, &bar)| {
            let (y, height) = spans[bar as usize];
            Rect::new(origin.x + self.left(index), y, self.width, height)
        })
    }
}

impl Honeycomb {
    /// The finder's inner and outer radii in pitches: Table 8 of the MaxiCode specification, whose
    /// millimetres are for a pitch of 25.5 / 29 mm.
    const RINGS: [(f64, f64); 3] = [(0.51, 1.18), (1.86, 2.53), (3.20, 3.87)];
    const RING_UNIT: f64 = 29.0 / 25.5;

    /// From the inner edge of a dark ring to its outer edge, which is the same for all three.
    pub(super) fn ring_width(&self) -> f64 {
        let (inner, outer) = Self::RINGS[0];
        (outer - inner) * self.pitch * Self::RING_UNIT
    }

    pub(crate) fn size(&self) -> (f64, f64) {
        let last = self.offset(29, 32);
        (last.x + self.hexagon_width, last.y + self.hexagon_width * Hexagon::HEIGHT)
    }

    /// From the centre of the top left module to that of another.
    #[inline]
    fn offset(&self, column: usize, row: usize) -> Point {
        let x = times(2 * column + row % 2, self.pitch / 2.0);
        let y = times(row, self.pitch / Hexagon::HEIGHT);
        Point::new(self.scale.round(x), self.scale.round(y))
    }

    #[inline]
    fn marks<'a>(
        &'a self,
        origin: Point,
        modules: &'a Modules,
        reduction: &'a Reduction,
    ) -> impl Iterator<Item = Mark<'a>> {
        let width = self.hexagon_width;
        let first = Point::new(origin.x + width / 2.0, origin.y + width * Hexagon::HEIGHT / 2.0);
        let center = move |column, row| {
            let offset = self.offset(column, row);
            Point::new(first.x + offset.x, first.y + offset.y)
        };
        let hexagons = (0..modules.height()).flat_map(move |row| {
            let mut dark = modules.row(row)[0];
            (0..dark.count_ones()).map(move |_| {
                let column = dark.trailing_zeros() as usize;
                dark &= dark - 1;
                reduction.hexagon(Hexagon { center: center(column, row), width })
            })
        });
        let unit = self.pitch * Self::RING_UNIT;
        hexagons.chain(Self::RINGS.into_iter().map(move |(inner, outer)| {
            let center = center(14, 16);
            reduction.ring(Ring { center, inner_radius: inner * unit, outer_radius: outer * unit })
        }))
    }
}

fn tile_marks(module: f64, origin: Point, tiles: &Tiles) -> impl Iterator<Item = Mark<'_>> {
    tiles.rows().enumerate().flat_map(move |(row, colors)| {
        let (y, mut column) = (origin.y + times(row, module), 0);
        colors.chunk_by(|a, b| a == b).map(move |run| {
            let x = origin.x + times(column, module);
            column += run.len();
            Mark::Tile(Rect::new(x, y, times(run.len(), module), module), Color::Rgb(run[0]))
        })
    })
}

/// Converts through a signed integer, which takes one instruction.
#[inline]
fn times(count: usize, length: f64) -> f64 {
    count as i64 as f64 * length
}

/// The iterator of whichever shape a symbol has.
enum Marks<G, R, W, P, H, T> {
    None,
    Grid(G),
    Reduced(R),
    TwoLevel(W),
    Postal(P),
    Honeycomb(H),
    Tiles(T),
}

macro_rules! with_inner {
    ($marks:expr, $inner:ident => $call:expr, $empty:expr) => {
        match $marks {
            Marks::None => $empty,
            Marks::Grid($inner) => $call,
            Marks::Reduced($inner) => $call,
            Marks::TwoLevel($inner) => $call,
            Marks::Postal($inner) => $call,
            Marks::Honeycomb($inner) => $call,
            Marks::Tiles($inner) => $call,
        }
    };
}

impl<'a, G, R, W, P, H, T> Iterator for Marks<G, R, W, P, H, T>
where
    G: Iterator<Item = Mark<'a>>,
    R: Iterator<Item = Mark<'a>>,
    W: Iterator<Item = Mark<'a>>,
    P: Iterator<Item = Mark<'a>>,
    H: Iterator<Item = Mark<'a>>,
    T: Iterator<Item = Mark<'a>>,
{
    type Item = Mark<'a>;

    #[inline]
    fn next(&mut self) -> Option<Mark<'a>> {
        with_inner!(self, inner => inner.next(), None)
    }

    #[inline]
    fn fold<B, F: FnMut(B, Mark<'a>) -> B>(self, start: B, step: F) -> B {
        with_inner!(self, inner => inner.fold(start, step), start)
    }
}
