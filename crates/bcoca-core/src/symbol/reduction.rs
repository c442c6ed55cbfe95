//! Bar width reduction: makes the bars thinner by as much as the printer's ink will spread.
//!
//! A bar is one run of dark modules, and loses the same at any width. Where modules are square,
//! the dark shape loses an edge all round, but nothing where two modules join. Each row is then
//! drawn as a core, with a joint to the next row under the modules that are dark in both:
//!
//! ```text
//! modules     marks
//! ####..      ### ..   core of row 0
//! ####..      #   ..   joint, as high as the reduction
//! ##....      # ....   core of row 1
//! ##....        ....
//! ```
//!
//! Ink that spreads by the same amount restores the symbol exactly.

use bcoca_symbology::Modules;

use super::{Grid, Shape, Symbol};
use crate::scale::Scale;
use crate::{Hexagon, Mark, Point, Rect, Ring, Transform};

/// What a bar loses along one of the symbol's axes, in L-units.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Cut {
    /// At its left or top. The rest is at its other edge, which loses an odd pel.
    before: f64,
    pub(super) total: f64,
}

/// What the marks of one symbol lose.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Reduction {
    pub(super) across: Cut,
    pub(super) down: Cut,
    pub(super) is_limited: bool,
}

impl Symbol {
    /// Sets the reduction of a symbol that has been laid out. `pels` are along the page's axes.
    /// Only the modules of a `matrix` symbol carry data in their height.
    #[cold]
    pub(crate) fn reduce(
        &mut self,
        pels: [u8; 2],
        to_page: &Transform,
        scale: &Scale,
        matrix: bool,
    ) {
        let Some(narrowest) = self.narrowest_bar().filter(|_| scale.pel > 0.0) else { return };
        let most = libm::floor(narrowest / scale.pel / 2.0 + 1e-6);
        // A dot of ink is an ellipse on the page's axes. These are its sizes along the symbol's.
        let ([cosine, sine, ..], [x, y]) = (to_page.matrix(), pels.map(f64::from));
        let [across, down] = [(cosine, sine), (sine, cosine)]
            .map(|(along_x, along_y)| libm::round(libm::hypot(x * along_x, y * along_y)));
        let asked = match self.shape {
            // A hexagon and a ring have one width, and must not lose more than spreads.
            Shape::Honeycomb(_) => [across.min(down), 0.0],
            Shape::Grid(_) if matrix => [across, down],
            _ => [across, 0.0],
        };
        let [across, down] = asked.map(|pels| pels.min(most)).map(|pels| Cut {
            before: libm::floor(pels / 2.0) * scale.pel,
            total: pels * scale.pel,
        });
        self.reduction = Reduction { across, down, is_limited: asked[0].max(asked[1]) > most };
        // Beside a shape, the rectangles carry no data. Only the sides of a box of Bearer Bars
        // are reduced, since they would spread into the quiet zones.
        let is_bar =
            |it: &&mut Rect| matches!(self.shape, Shape::None) || it.height == self.bounds.height;
        self.rectangles.iter_mut().filter(is_bar).for_each(|bar| *bar = self.reduction.bar(*bar));
    }

    /// `None` if it has no bars. Tiles have no spaces that could gain.
    fn narrowest_bar(&self) -> Option<f64> {
        match self.shape {
            Shape::Grid(grid) => Some(grid.module),
            Shape::TwoLevel(sizes) => Some(sizes.narrow),
            Shape::Postal(sizes) => Some(sizes.width),
            Shape::Honeycomb(sizes) => Some(sizes.hexagon_width.min(sizes.ring_width())),
            Shape::Tiles { .. } => None,
            Shape::None => self.rectangles.iter().map(|bar| bar.width).reduce(f64::min),
        }
    }
}

impl Reduction {
    #[inline]
    pub(super) fn bar(&self, bar: Rect) -> Rect {
        Rect { x: bar.x + self.across.before, width: bar.width - self.across.total, ..bar }
    }

    #[inline]
    pub(super) fn hexagon(&self, hexagon: Hexagon) -> Mark<'static> {
        Mark::Hexagon(Hexagon { width: hexagon.width - self.across.total, ..hexagon })
    }

    #[inline]
    pub(super) fn ring(&self, ring: Ring) -> Mark<'static> {
        let half = self.across.total / 2.0;
        let (inner_radius, outer_radius) = (ring.inner_radius + half, ring.outer_radius - half);
        Mark::Ring(Ring { inner_radius, outer_radius, ..ring })
    }

    /// The cores and joints of a matrix symbol.
    pub(super) fn matrix<'a>(
        &'a self,
        grid: Grid,
        origin: Point,
        modules: &'a Modules,
    ) -> impl Iterator<Item = Mark<'a>> {
        let core_height = grid.row_height - self.down.total;
        (0..modules.height()).flat_map(move |row| {
            let top = origin.y + row as f64 * grid.row_height + self.down.before;
            let band = move |y, height| {
                move |run: core::ops::Range<usize>| {
                    let [x, width] = [run.start, run.len()].map(|it| it as f64 * grid.module);
                    Mark::Rectangle(self.bar(Rect::new(origin.x + x, y, width, height)))
                }
            };
            let next_row = (row + 1 < modules.height()).then_some(row + 1);
            let joints = next_row.into_iter().flat_map(move |next| shared_runs(modules, row, next));
            (modules.runs(row).map(band(top, core_height)))
                .chain(joints.map(band(top + core_height, self.down.total)))
        })
    }
}

/// The runs of modules that are dark in both rows.
fn shared_runs(
    modules: &Modules,
    row: usize,
    other: usize,
) -> impl Iterator<Item = core::ops::Range<usize>> {
    modules.runs(row).flat_map(move |mut rest| {
        core::iter::from_fn(move || {
            let start = rest.find(|&column| modules.get(column, other))?;
            let end = rest.find(|&column| !modules.get(column, other)).unwrap_or(rest.end);
            Some(start..end)
        })
    })
}
