//! Turns marks into runs of ink, at a cost that follows the marks and not their pels.
//!
//! At 600 dpi, each row of a symbol's modules is ten or more equal rows of pels. Rows can differ
//! only where a block begins or ends, so the rows between two such edges form a *band*, and the
//! bitmap has just one row for each band:
//!
//! ```text
//! row  pels       band   bitmap     changes  count
//!  0   XX..XXXX    0     XX..XXXX   0 2 4 8    2
//!  1   XX..XXXX    0
//!  2   XX......    1     XX......   0 2        3
//!  3   XX......    1
//!  4   XX......    1
//! ```
//!
//! The usual picture is one 2D symbol. Its rows of modules are such a bitmap already, with a column
//! for each module in place of each pel, so they are used as they are.

use super::{Block, Depth, Grid, Ink, Raster, Surface};
use crate::image::Pixel;
use crate::{Error, Scene};

/// A large picture is drawn in strips of at most this many words, which is a megabyte.
const STRIP_WORDS: usize = 1 << 17;

/// With more blocks than this in a strip, few rows are alike, and each row becomes a band.
const MOST_BLOCKS: usize = 1 << 16;

const WORD: usize = u64::BITS as usize;

/// The buffers for finding where a scene has marks, whatever their colors. Images are left out.
#[derive(Debug, Default)]
pub struct Stencil {
    /// The blocks that are yet to be painted.
    blocks: Vec<Block>,
    /// The band of each row of the strip, and then the number of bands.
    bands: Vec<u32>,
    /// Empty until the bands are settled. The low bit of a word is its leftmost pel.
    bitmap: Vec<u64>,
    /// The words in a row, which ends with at least one pel without ink.
    stride: usize,
    changes: Vec<u32>,
    /// Those of a [`Grid`].
    edges: [Vec<u32>; 2],
}

impl Stencil {
    /// Hands over the rows from the top, as the columns at which ink begins and ends in turn, and
    /// how many rows are so.
    ///
    /// # Errors
    /// If `dpi` is 0, the scene is over a [limit](crate::limits), or a symbol needs color.
    pub fn trace(
        &mut self,
        scene: &Scene<'_>,
        dpi: u16,
        take: impl FnMut(&[u32], usize),
    ) -> Result<(), Error> {
        self.trace_raster(&Raster::new(scene, dpi, Depth::Bilevel)?, take);
        Ok(())
    }

    pub(crate) fn trace_raster(
        &mut self,
        raster: &Raster<'_>,
        mut take: impl FnMut(&[u32], usize),
    ) {
        if let Some(grid) = Grid::of(raster, &mut self.edges) {
            return trace_grid(&grid, raster.height, &mut self.changes, take);
        }
        let page = Block::of_size(raster.width, raster.height);
        self.stride = raster.width as usize / WORD + 1;
        let height = STRIP_WORDS / self.stride;
        for top in (0..page.bottom).step_by(height) {
            let strip = Block { top, bottom: page.bottom.min(top + height as i32), ..page };
            self.bitmap.clear();
            self.bands.clear();
            self.bands.resize(strip.rows().len() + 1, 0);
            raster.draw_window(self, strip);
            if self.bitmap.is_empty() {
                self.find_bands();
            }
            self.paint();
            let counts = self.bands.chunk_by(u32::eq).map(<[u32]>::len);
            for (row, count) in self.bitmap.chunks_exact(self.stride).zip(counts) {
                find_changes(row, &mut self.changes, |column| column);
                take(&self.changes, count);
            }
        }
    }

    pub(crate) fn grid<'a>(&'a mut self, raster: &Raster<'a>) -> Option<Grid<'a>> {
        Grid::of(raster, &mut self.edges)
    }

    fn find_bands(&mut self) {
        for block in &self.blocks {
            self.bands[block.top as usize] = 1;
            self.bands[block.bottom as usize] = 1;
        }
        self.number_bands();
    }

    /// Turns the flags of the rows that begin a band into the band of each row.
    fn number_bands(&mut self) {
        let rows = self.bands.len() - 1;
        (self.bands[0], self.bands[rows]) = (0, 1);
        let mut band = 0;
        for row in &mut self.bands {
            band += *row;
            *row = band;
        }
        self.bitmap.resize(band as usize * self.stride, 0);
    }

    fn paint(&mut self) {
        for block in self.blocks.drain(..) {
            let (left, right) = (block.left as usize, block.right as usize - 1);
            let (first, last) = (left / WORD, right / WORD);
            let (head, tail) = (u64::MAX << (left % WORD), u64::MAX >> (WORD - 1 - right % WORD));
            for band in self.bands[block.top as usize]..self.bands[block.bottom as usize] {
                let row = band as usize * self.stride;
                // Most blocks lie in one word or two, and a branch between those cases would often
                // be mispredicted. A block in one word is therefore painted twice.
                let (head, tail) =
                    if first == last { (head & tail, head & tail) } else { (head, tail) };
                self.bitmap[row + first] |= head;
                self.bitmap[row + last] |= tail;
                if last > first + 1 {
                    self.bitmap[row + first + 1..row + last].fill(u64::MAX);
                }
            }
        }
    }

    #[cold]
    fn make_room(&mut self) {
        if self.bitmap.is_empty() {
            self.bands.fill(1);
            self.number_bands();
        }
        self.paint();
    }
}

impl Surface for Stencil {
    #[inline]
    fn fill(&mut self, block: Block, _: Ink) {
        if self.blocks.len() == MOST_BLOCKS {
            self.make_room();
        }
        self.blocks.push(block);
    }

    fn blend(&mut self, _: usize, _: usize, _: Pixel) {}
}

fn trace_grid(
    Grid { modules, columns, rows }: &Grid<'_>,
    height: u32,
    changes: &mut Vec<u32>,
    mut take: impl FnMut(&[u32], usize),
) {
    let mut take = |changes: &[u32], count| (count > 0).then(|| take(changes, count as usize));
    take(&[], rows[0]);
    for (y, edges) in rows.windows(2).enumerate() {
        find_changes(modules.row(y), changes, |column| columns[column as usize]);
        // No light module follows a row that fills its last word.
        changes.extend(columns.last().filter(|_| changes.len() % 2 == 1));
        take(changes, edges[1] - edges[0]);
    }
    take(&[], height - rows[modules.height()]);
}

/// A column is a change if it differs from the one to its left, which a shift lays over it.
#[inline]
fn find_changes(row: &[u64], changes: &mut Vec<u32>, to_pel: impl Fn(u32) -> u32) {
    changes.clear();
    let (mut x, mut carry) = (0, 0);
    for &word in row {
        let mut differing = word ^ (word << 1 | carry);
        while differing != 0 {
            changes.push(to_pel(x + differing.trailing_zeros()));
            differing &= differing - 1;
        }
        (x, carry) = (x + u64::BITS, word >> (WORD - 1));
    }
}
