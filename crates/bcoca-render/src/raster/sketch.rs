//! Turns blocks into runs of ink, at a cost that follows the blocks and not their pels.
//!
//! At 600 dpi, each row of a symbol's modules is ten or more equal rows of pels. Rows can differ
//! only where a block begins or ends, so the rows between two such edges form a *layer*, and the
//! bitmap has just one row for each layer:
//!
//! ```text
//! row  pels       layer  bitmap     changes  count
//!  0   XX..XXXX    0     XX..XXXX   0 2 4 8    2
//!  1   XX..XXXX    0
//!  2   XX......    1     XX......   0 2        3
//!  3   XX......    1
//!  4   XX......    1
//! ```

use std::ops::Range;

use super::Block;
use crate::bit_row::columns_of;

/// A large picture is drawn in strips of this many words, which is a megabyte.
const STRIP_WORDS: usize = 1 << 17;

/// Each strip walks all the marks that reach it, so those of a very wide picture take more.
const LEAST_STRIP_ROWS: usize = 256;

/// With more blocks than this in a strip, few rows are alike, and each row becomes a layer.
const MOST_BLOCKS: usize = 1 << 16;

const WORD: usize = u64::BITS as usize;

/// The ink of one strip of a picture.
#[derive(Debug, Default)]
pub(super) struct Sketch {
    /// The picture's column and row at its top left corner.
    corner: (u32, u32),
    /// The blocks that are yet to be painted.
    blocks: Vec<Block>,
    /// The layer of each row of the strip, and then the number of layers.
    layers: Vec<u32>,
    /// Empty until the layers are settled. The low bit of a word is its leftmost pel.
    bitmap: Vec<u64>,
    /// The words in a row, which ends with at least one pel without ink.
    stride: usize,
}

impl Sketch {
    /// Cuts a window into strips that are small enough, from the top.
    pub(super) fn strips(window: Block) -> impl Iterator<Item = Block> {
        let height = LEAST_STRIP_ROWS.max(STRIP_WORDS / stride(window));
        let strip =
            move |top| Block { top, bottom: window.bottom.min(top + height as i32), ..window };
        (window.top..window.bottom).step_by(height).map(strip)
    }

    /// Begins a blank strip. Its blocks count from its own corner.
    pub(super) fn begin(&mut self, strip: Block) {
        (self.corner, self.stride) = ((strip.left as u32, strip.top as u32), stride(strip));
        self.bitmap.clear();
        self.layers.clear();
        self.layers.resize(strip.rows().len() + 1, 0);
    }

    #[inline]
    pub(super) fn add(&mut self, block: Block) {
        if self.blocks.len() == MOST_BLOCKS {
            self.make_room();
        }
        self.blocks.push(block);
    }

    /// Whether these rows of the picture lie in the strip, and are sure to have no ink.
    pub(super) fn is_blank(&self, rows: Range<i32>) -> bool {
        let [top, bottom] = [rows.start, rows.end].map(|row| row - self.corner.1 as i32);
        let is_within = top >= 0 && (bottom as usize) < self.layers.len();
        let is_clear = |block: &Block| block.bottom <= top || bottom <= block.top;
        is_within && self.bitmap.is_empty() && self.blocks.iter().all(is_clear)
    }

    /// Hands over each layer with ink as [`Stencil::trace`](super::Stencil::trace) does. `changes`
    /// is a buffer.
    pub(super) fn trace(
        &mut self,
        changes: &mut Vec<u32>,
        mut take: impl FnMut(Range<u32>, &[u32]),
    ) {
        if self.bitmap.is_empty() {
            self.find_layers();
        }
        self.paint();
        let (left, mut top) = self.corner;
        let heights = self.layers.chunk_by(u32::eq).map(|rows| rows.len() as u32);
        for (row, height) in self.bitmap.chunks_exact(self.stride).zip(heights) {
            find_changes(row, changes, |column| left + column);
            if !changes.is_empty() {
                take(top..top + height, changes);
            }
            top += height;
        }
    }

    fn find_layers(&mut self) {
        for block in &self.blocks {
            self.layers[block.top as usize] = 1;
            self.layers[block.bottom as usize] = 1;
        }
        self.number_layers();
    }

    /// Turns the flags of the rows that begin a layer into the layer of each row.
    fn number_layers(&mut self) {
        let rows = self.layers.len() - 1;
        (self.layers[0], self.layers[rows]) = (0, 1);
        let mut layer = 0;
        for row in &mut self.layers {
            layer += *row;
            *row = layer;
        }
        self.bitmap.resize(layer as usize * self.stride, 0);
    }

    fn paint(&mut self) {
        for block in self.blocks.drain(..) {
            let (left, right) = (block.left as usize, block.right as usize - 1);
            let (first, last) = (left / WORD, right / WORD);
            let (head, tail) = (u64::MAX << (left % WORD), u64::MAX >> (WORD - 1 - right % WORD));
            for layer in self.layers[block.top as usize]..self.layers[block.bottom as usize] {
                let row = layer as usize * self.stride;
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
            self.layers.fill(1);
            self.number_layers();
        }
        self.paint();
    }
}

fn stride(strip: Block) -> usize {
    strip.columns().len() / WORD + 1
}

/// A column is a change if it differs from the one to its left, which a shift lays over it.
#[inline]
pub(super) fn find_changes(row: &[u64], changes: &mut Vec<u32>, to_pel: impl Fn(u32) -> u32) {
    changes.clear();
    let (mut x, mut carry) = (0, 0);
    for &word in row {
        for column in columns_of(word ^ (word << 1 | carry)) {
            changes.push(to_pel(x + column));
        }
        (x, carry) = (x + u64::BITS, word >> (WORD - 1));
    }
}
