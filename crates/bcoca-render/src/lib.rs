//! Draws BCOCA bar code objects as PNG, SVG, PDF and G4 TIFF, or into your own page buffer.
//!
//! Put a page's objects in a [`Scene`], and give that to a writer.
//!
//! ```
//! use bcoca_core::Bsd;
//! use bcoca_render::{Scene, write_png};
//!
//! // Code 39 "ABC", half an inch from the corner.
//! let bsa = b"\x00\x02\xD0\x02\xD0\xC1\xC2\xC3";
//! let object = bcoca_core::process(&Bsd::new(0x01, 0x01).to_bytes(), [bsa])?;
//! let mut scene = Scene::new(8.5, 11.0);
//! scene.add_object(&object, |_| None);
//! let mut png = Vec::new();
//! write_png(&scene, 600, &mut png)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Output | Call |
//! |---|---|
//! | PNG | [`write_png`] |
//! | SVG | [`write_svg`] |
//! | PDF | [`PdfPage`], [`PdfWriter`] |
//! | G4 TIFF | [`TiffPage`], [`TiffWriter`] |
//! | Your 1-bit buffer | [`draw_bitmap`] |
//! | Your tiny-skia pixmap | [`draw_pixmap`] |
//!
//! # Pels
//! Draw at the resolution of the [`Device`](bcoca_core::Device) that made the objects, or at a
//! multiple of it: only then is every bar a whole number of pels. A mark takes the pels whose
//! centres it covers, so nothing is anti-aliased and all raster outputs have the same pels.
//!
//! # Black and white
//! In TIFF and in a [`Bitmap`], dark colors become black and light ones white. An area or an
//! image is dark under half the luma of white. Of a symbol and its object area or the page, the
//! darker becomes black and the lighter white, so that no symbol is lost. A symbol whose modules
//! have their own colors is refused.
//!
//! # Features
//! `images` adds the decoders for QR Code with Image: PNG, JPEG, TIFF and IOCA.

mod bit_row;
mod contrast;
mod deflate;
mod error;
mod g4;
mod glyph;
mod image;
pub mod limits;
mod pdf;
mod png;
mod raster;
mod scene;
mod svg;
mod tiff;
mod vector;

pub use tiny_skia;

pub use self::error::Error;
pub use self::image::{ImageError, ImageWarning};
pub use self::pdf::{PdfPage, PdfWriter};
pub use self::png::write_png;
#[doc(hidden)]
pub use self::raster::Stencil;
pub use self::raster::{Bitmap, draw_bitmap, draw_pixmap};
pub use self::scene::Scene;
pub use self::svg::write_svg;
pub use self::tiff::{TiffPage, TiffWriter};
