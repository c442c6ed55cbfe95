//! Why a picture was not made.

use std::io;

use crate::limits::{
    MAX_PAGE_INCHES, MAX_PAGE_MODULES, MAX_PAGE_PELS, MAX_PAINTED_PELS, MAX_SIDE_PELS,
};

/// Why a picture was not made. Only [`Io`](Self::Io) leaves part of a page written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The resolution is 0.
    #[error("the resolution is 0 dpi; it must be at least 1")]
    Resolution,
    /// A side of the page is not above 0, or is over [`MAX_PAGE_INCHES`].
    #[error(
        "the page is {width:?} by {height:?} inches; \
         each side must be above 0 and at most {MAX_PAGE_INCHES}"
    )]
    #[non_exhaustive]
    PageSize {
        /// In inches.
        width: f64,
        /// In inches.
        height: f64,
    },
    /// The page is over [`MAX_SIDE_PELS`] or [`MAX_PAGE_PELS`].
    #[error(
        "the page would be {width} by {height} pels, and the limits are {MAX_SIDE_PELS} a side \
         and {MAX_PAGE_PELS} in all; lower the resolution, crop it, or write PDF or SVG"
    )]
    #[non_exhaustive]
    PagePels {
        /// In pels.
        width: u32,
        /// In pels.
        height: u32,
    },
    /// The page's symbols are over [`MAX_PAGE_MODULES`].
    #[error("the symbols on the page have {modules} modules, and the limit is {MAX_PAGE_MODULES}")]
    #[non_exhaustive]
    PageModules {
        /// With the elements and bars.
        modules: u64,
    },
    /// What is on the page is over [`MAX_PAINTED_PELS`].
    #[error(
        "the symbols and areas on the page overlap to cover {pels} pels, and the limit is \
         {MAX_PAINTED_PELS}; lower the resolution, or write PDF or SVG"
    )]
    #[non_exhaustive]
    PaintedPels {
        /// Each counted as often as it may be painted.
        pels: u64,
    },
    /// Something in the scene has a negative size, or a size or place that no page could have.
    #[error("a symbol, area or label has a negative size, or an absurd size or place")]
    Geometry,
    /// A symbol's modules have their own colors, and the output has none.
    #[error(
        "a symbol on the page carries its data in colors, and this output is black and white; \
         write PNG, SVG or PDF"
    )]
    NeedsColor,
    /// The buffer of a [`Bitmap`](crate::Bitmap) does not hold its rows.
    #[error("the bitmap needs a stride of a byte for every 8 pels, and a stride for every row")]
    BitmapSize,
    /// A PDF or TIFF file was finished without a page.
    #[error("there is no page to write")]
    NoPages,
    /// The file would outgrow the offsets of its format.
    #[error("the file would pass the {limit} bytes that its format allows; write fewer pages")]
    #[non_exhaustive]
    FileSize {
        /// In bytes.
        limit: u64,
    },
}
