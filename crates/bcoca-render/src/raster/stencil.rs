//! Finds where a scene has marks, whatever their colors, as runs of ink or in Group 4 coding.
//!
//! It takes each [shelf](super::shelf) in the quickest way that applies:
//!
//! | On the shelf | Way |
//! |---|---|
//! | One upright 2D symbol | Its rows of modules are used as they are: a [`Grid`] |
//! | Text with rows of its own | In Group 4, its glyphs have their code already: a [`Line`] |
//! | All else | Its blocks are painted on a [`Sketch`] |

use std::ops::Range;
use std::sync::Arc;

use super::glyphs::GlyphPels;
use super::grid::Grid;
use super::shelf::Shelf;
use super::sketch::Sketch;
use super::{Block, Depth, Ink, Raster, Surface};
use crate::g4::{G4, Line};
use crate::image::Pixel;
use crate::{Error, Scene};

/// More glyphs than this are not one line of HRI, and are painted as they come.
const MOST_GLYPHS: usize = 1024;

/// The buffers for finding where a scene has marks. Images are left out.
#[derive(Debug, Default)]
pub struct Stencil {
    strip: Strip,
    changes: Vec<u32>,
    /// Those of a [`Grid`].
    edges: [Vec<u32>; 2],
}

impl Stencil {
    /// Hands over, from the top, rows that are all alike, with the columns at which their ink
    /// begins and ends in turn. The rows that it passes over have no ink.
    ///
    /// # Errors
    /// If `dpi` is 0, the scene is over a [limit](crate::limits), or a symbol needs color.
    pub fn trace(
        &mut self,
        scene: &Scene<'_>,
        dpi: u16,
        mut take: impl FnMut(Range<u32>, &[u32]),
    ) -> Result<(), Error> {
        for shelf in Raster::new(scene, dpi, Depth::Bilevel)?.shelves() {
            if let Some(grid) = lone_grid(&shelf, &mut self.edges) {
                grid.trace(&mut self.changes, &mut take);
                continue;
            }
            for window in Sketch::strips(shelf.window) {
                self.strip.draw(&shelf, window);
                paint(&self.strip.glyphs, &mut self.strip.sketch);
                self.strip.sketch.trace(&mut self.changes, &mut take);
            }
        }
        Ok(())
    }

    /// The ink of a scene in Group 4 coding.
    ///
    /// # Errors
    /// As for [`trace`](Self::trace).
    pub fn to_g4(&mut self, scene: &Scene<'_>, dpi: u16) -> Result<Vec<u8>, Error> {
        Ok(self.code(Raster::new(scene, dpi, Depth::Bilevel)?))
    }

    pub(crate) fn code(&mut self, mut raster: Raster<'_>) -> Vec<u8> {
        let (mut g4, width, height) = (G4::new(raster.width), raster.width, raster.height);
        for shelf in raster.shelves() {
            match lone_grid(&shelf, &mut self.edges) {
                Some(grid) if g4.add_grid(grid.modules, grid.columns, grid.rows) => {}
                Some(grid) => {
                    grid.trace(&mut self.changes, |rows, changes| g4.add_changes(rows, changes));
                }
                None => Sketch::strips(shelf.window).for_each(|window| {
                    self.strip.draw(&shelf, window);
                    self.code_strip(window, width, &mut g4);
                }),
            }
        }
        g4.finish(height)
    }

    fn code_strip(&mut self, window: Block, width: u32, g4: &mut G4) {
        let Strip { sketch, glyphs } = &mut self.strip;
        let corners = glyphs.iter().map(|(pels, (x, y))| {
            let bounds = pels.bounds.shifted(window.left + x, window.top + y);
            (pels.coded(), bounds.left as u32, bounds.top as u32)
        });
        let is_alone =
            |line: &Line<'_>| sketch.is_blank(line.rows.start as i32 - 1..line.rows.end as i32);
        let mut line = Line::new(corners, width).filter(is_alone);
        if line.is_none() {
            paint(glyphs, sketch);
        }
        sketch.trace(&mut self.changes, |rows, changes| {
            if let Some(line) = line.take_if(|line| line.rows.start < rows.start) {
                g4.add_line(&line);
            }
            g4.add_changes(rows, changes);
        });
        if let Some(line) = line {
            g4.add_line(&line);
        }
    }
}

fn lone_grid<'a>(shelf: &Shelf<'_, 'a>, edges: &'a mut [Vec<u32>; 2]) -> Option<Grid<'a>> {
    if let [placed] = shelf.items { Grid::of(placed, edges) } else { None }
}

/// A glyph, and the pel of the strip at which its origin is.
type PlacedGlyph = (Arc<GlyphPels>, (i32, i32));

/// The marks in some rows of a shelf, with the glyphs kept apart.
#[derive(Debug, Default)]
struct Strip {
    sketch: Sketch,
    glyphs: Vec<PlacedGlyph>,
}

impl Strip {
    fn draw(&mut self, shelf: &Shelf<'_, '_>, window: Block) {
        self.sketch.begin(window);
        self.glyphs.clear();
        shelf.items.iter().for_each(|placed| placed.draw(self, window));
    }
}

fn paint(glyphs: &[PlacedGlyph], sketch: &mut Sketch) {
    for &(ref pels, (x, y)) in glyphs {
        pels.blocks.iter().for_each(|block| sketch.add(block.shifted(x, y)));
    }
}

impl Surface for Strip {
    #[inline]
    fn fill(&mut self, block: Block, _: Ink) {
        self.sketch.add(block);
    }

    fn blend(&mut self, _: usize, _: usize, _: Pixel) {}

    #[inline]
    fn take_glyph(&mut self, pels: &Arc<GlyphPels>, origin: (i32, i32)) -> bool {
        let has_room = self.glyphs.len() < MOST_GLYPHS;
        self.glyphs.extend(has_room.then(|| (Arc::clone(pels), origin)));
        has_room
    }
}
