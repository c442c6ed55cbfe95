//! The rows of a whole page, for the cost of its ink.
//!
//! The page is cut into bands, and of each only the window around its items is drawn. Blank rows,
//! and rows that repeat the one above, are only counted.

use std::mem;

use tiny_skia::{BYTES_PER_PIXEL, PixmapMut};

use super::{Bitmap, Block, Raster};
use crate::Error;

/// How the pels of a row are stored. In both, white is all zeros.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// One bit, the high one leftmost.
    Bilevel,
    /// Three bytes: red, green and blue, each inverted.
    Color,
}

/// Rows that are all alike: `bytes` from byte `start` on, and white on either side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(crate) start: usize,
    pub(crate) bytes: &'a [u8],
    /// At least 1.
    pub(crate) count: usize,
}

impl Depth {
    /// The bytes that hold so many pels.
    pub(crate) fn bytes(self, pels: usize) -> usize {
        match self {
            Self::Bilevel => pels.div_ceil(8),
            Self::Color => pels * 3,
        }
    }

    /// Low enough that a band stays in the processor's cache.
    fn band_height(self) -> i32 {
        match self {
            Self::Bilevel => 256,
            Self::Color => 64,
        }
    }
}

impl Raster<'_> {
    /// Hands over every row of the page, from the top.
    pub(crate) fn rows(
        &self,
        mut take: impl FnMut(Rows<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut band, mut colors, mut next) = (Vec::new(), Vec::new(), 0);
        let depth = self.depth;
        let blank = |count| Rows { start: 0, bytes: &[], count };
        for window in self.windows() {
            let skipped = window.rows().start - mem::replace(&mut next, window.rows().end);
            if skipped > 0 {
                take(blank(skipped))?;
            }
            let stride = self.draw_band(&mut band, window)?;
            let mut rows = band.chunks(stride).peekable();
            while let Some(row) = rows.next() {
                let count = 1 + std::iter::from_fn(|| rows.next_if_eq(&row)).count();
                let bytes =
                    if depth == Depth::Color { inverted_rgb(row, &mut colors) } else { row };
                take(Rows { start: depth.bytes(window.columns().start), bytes, count })?;
            }
        }
        match self.height as usize - next {
            0 => Ok(()),
            rest => take(blank(rest)),
        }
    }

    /// For each band that has items, the block around them. It starts on a whole byte.
    fn windows(&self) -> impl Iterator<Item = Block> {
        let (page, height) = (Block::of_size(self.width, self.height), self.depth.band_height());
        (0..page.bottom).step_by(height as usize).filter_map(move |top| {
            let band = Block { top, bottom: top + height, ..page };
            let parts = self.items.iter().filter_map(|placed| placed.reach.within(band));
            parts.reduce(Block::union).map(|window| Block { left: window.left & !7, ..window })
        })
    }

    /// Draws a window on white, and returns the bytes in each of its rows.
    fn draw_band(&self, band: &mut Vec<u8>, window: Block) -> Result<usize, Error> {
        let (columns, rows) = (window.columns().len(), window.rows().len());
        let (width, height) = (columns as u32, rows as u32);
        band.clear();
        match self.depth {
            Depth::Bilevel => {
                let stride = columns.div_ceil(8);
                band.resize(stride * rows, 0);
                self.draw_window(&mut Bitmap::new(band, width, height, stride)?, window);
            }
            Depth::Color => {
                band.resize(columns * rows * BYTES_PER_PIXEL, u8::MAX);
                let pixmap = PixmapMut::from_bytes(band, width, height);
                self.draw_window(&mut pixmap.ok_or(Error::PagePels { width, height })?, window);
            }
        }
        Ok(band.len() / rows)
    }
}

fn inverted_rgb<'a>(rgba: &[u8], buffer: &'a mut Vec<[u8; 3]>) -> &'a [u8] {
    buffer.clear();
    buffer.extend(rgba.as_chunks().0.iter().map(|&[r, g, b, _]| [!r, !g, !b]));
    buffer.as_flattened()
}
