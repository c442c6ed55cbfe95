//! A surface of one bit a pel.

use super::{Block, Depth, Ink, Raster, Surface};
use crate::contrast;
use crate::image::Pixel;
use crate::{Error, Scene};

/// Your own page buffer of one bit a pel: rows from the top, the high bit leftmost, 1 for ink.
#[derive(Debug)]
pub struct Bitmap<'a> {
    bytes: &'a mut [u8],
    width: u32,
    height: u32,
    stride: usize,
}

impl<'a> Bitmap<'a> {
    /// Borrows `height` rows of `width` pels, each `stride` bytes after the one before.
    ///
    /// # Errors
    /// If a row does not fit in `stride`, or the rows do not fit in `bytes`.
    pub fn new(bytes: &'a mut [u8], width: u32, height: u32, stride: usize) -> Result<Self, Error> {
        let needed = stride.checked_mul(height as usize);
        if width.div_ceil(8) as usize <= stride && needed.is_some_and(|it| it <= bytes.len()) {
            Ok(Self { bytes, width, height, stride })
        } else {
            Err(Error::BitmapSize)
        }
    }
}

/// Draws a scene over what a bitmap holds, with their top left corners together.
///
/// Dark marks set bits and light ones clear them. All other bits stay as they are.
///
/// # Errors
/// If `dpi` is 0, the scene is over a [limit](crate::limits), or a symbol needs color.
pub fn draw_bitmap(scene: &Scene<'_>, dpi: u16, bitmap: &mut Bitmap<'_>) -> Result<(), Error> {
    let (width, height) = (bitmap.width, bitmap.height);
    Raster::new(scene, dpi, Depth::Bilevel)?.draw(bitmap, width, height);
    Ok(())
}

impl Surface for Bitmap<'_> {
    #[inline]
    fn fill(&mut self, block: Block, ink: Ink) {
        let (left, right) = (block.left as usize, block.right as usize - 1);
        let (first, last) = (left / 8, right / 8);
        let (head, tail) = (0xFF_u8 >> (left % 8), 0xFF_u8 << (7 - right % 8));
        let bits = if ink.is_dark { 0xFF } else { 0 };
        let set = |byte: &mut u8, mask: u8| *byte = *byte & !mask | bits & mask;
        for start in block.rows().map(|y| y * self.stride) {
            match &mut self.bytes[start + first..=start + last] {
                [] => {}
                [only] => set(only, head & tail),
                [first, middle @ .., last] => {
                    set(first, head);
                    set(last, tail);
                    // Bars are narrow, and a call to `memset` would cost more than they do.
                    match middle {
                        [] => {}
                        [only] => *only = bits,
                        _ => middle.fill(bits),
                    }
                }
            }
        }
    }

    fn blend(&mut self, x: usize, y: usize, [r, g, b, alpha]: Pixel) {
        let (byte, bit) = (&mut self.bytes[y * self.stride + x / 8], 0x80 >> (x % 8));
        let beneath = if *byte & bit == 0 { u32::from(!alpha) } else { 0 };
        let is_dark = contrast::luma([r, g, b]) + beneath < contrast::DARK;
        *byte = if is_dark { *byte | bit } else { *byte & !bit };
    }
}
