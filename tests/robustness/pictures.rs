//! Draws whatever was developed, in each picture format.

use std::io;

use bcoca::Object;
use bcoca::render::tiny_skia::Pixmap;
use bcoca::render::{self, Bitmap, Error, PdfPage, PdfWriter, Scene, TiffPage, TiffWriter};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Png,
    Svg,
    Pdf,
    Tiff,
    Bitmap,
    Pixmap,
}

/// The pels along each side of the caller's own buffers.
const SIDE: u32 = 256;

impl Format {
    pub(crate) const ALL: [Self; 6] =
        [Self::Png, Self::Svg, Self::Pdf, Self::Tiff, Self::Bitmap, Self::Pixmap];

    /// Returns whether it was drawn. Only a documented limit may prevent that.
    pub(crate) fn draw(self, scene: &Scene<'_>, dpi: u16) -> bool {
        match self.write(scene, dpi) {
            Ok(()) => true,
            Err(
                Error::PageSize { .. }
                | Error::PagePels { .. }
                | Error::PageModules { .. }
                | Error::PaintedPels { .. }
                | Error::NeedsColor,
            ) => false,
            Err(error) => panic!("{self:?}: {error}"),
        }
    }

    fn write(self, scene: &Scene<'_>, dpi: u16) -> Result<(), Error> {
        match self {
            Self::Png => render::write_png(scene, dpi, io::sink()),
            Self::Svg => render::write_svg(scene, io::sink()),
            Self::Pdf => {
                let mut writer = PdfWriter::new(io::sink());
                writer.add_page(PdfPage::new(scene)?)?;
                writer.finish().map(drop)
            }
            Self::Tiff => {
                let mut writer = TiffWriter::new(io::sink());
                writer.add_page(TiffPage::new(scene, dpi)?)?;
                writer.finish().map(drop)
            }
            Self::Bitmap => {
                let stride = SIDE as usize / 8;
                let mut bits = vec![0; stride * SIDE as usize];
                render::draw_bitmap(scene, dpi, &mut Bitmap::new(&mut bits, SIDE, SIDE, stride)?)
            }
            Self::Pixmap => {
                render::draw_pixmap(scene, dpi, &mut Pixmap::new(SIDE, SIDE).unwrap().as_mut())
            }
        }
    }
}

/// An object's symbols and their quiet zones, wherever they are.
pub(crate) fn cropped(object: &Object) -> Scene<'_> {
    let mut scene = Scene::new(1.0, 1.0);
    scene.add_object(object, |_| None);
    scene.crop();
    scene
}
