//! A surface in color.

use tiny_skia::{BYTES_PER_PIXEL, PixmapMut};

use super::{Block, Depth, Ink, Raster, Surface};
use crate::image::{Pixel, scale};
use crate::{Error, Scene};

/// Draws a scene over what a pixmap holds, with their top left corners together.
///
/// The page itself is not painted, so a new pixmap stays transparent between the marks.
///
/// # Errors
/// If `dpi` is 0 or the scene is over a [limit](crate::limits).
pub fn draw_pixmap(scene: &Scene<'_>, dpi: u16, pixmap: &mut PixmapMut<'_>) -> Result<(), Error> {
    let (width, height) = (pixmap.width(), pixmap.height());
    Raster::new(scene, dpi, Depth::Color)?.draw(pixmap, width, height);
    Ok(())
}

impl Surface for PixmapMut<'_> {
    #[inline]
    fn fill(&mut self, block: Block, Ink { rgb: [r, g, b], .. }: Ink) {
        for y in block.rows() {
            row(self, y)[block.columns()].fill([r, g, b, u8::MAX]);
        }
    }

    fn blend(&mut self, x: usize, y: usize, pixel: Pixel) {
        for (beneath, over) in row(self, y)[x].iter_mut().zip(pixel) {
            *beneath = over.saturating_add(scale(*beneath, !pixel[3]));
        }
    }
}

#[inline]
fn row<'a>(pixmap: &'a mut PixmapMut<'_>, y: usize) -> &'a mut [Pixel] {
    let width = pixmap.width() as usize;
    &mut pixmap.data_mut().as_chunks_mut::<BYTES_PER_PIXEL>().0[y * width..][..width]
}
