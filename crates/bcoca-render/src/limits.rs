//! The largest things that are drawn. Each is refused before any work is done on it.

/// The longest side of a page, in inches.
pub const MAX_PAGE_INCHES: f64 = 1000.0;

/// The longest side of a raster page, in pels: 436 inches at 600 dpi.
pub const MAX_SIDE_PELS: u32 = 1 << 18;

/// The most pels of a raster page. A0 at 1200 dpi has half as many.
pub const MAX_PAGE_PELS: u64 = 1 << 32;

/// The most modules, elements and bars of one page's symbols together: 267 of the largest QR Code
/// symbols, or 40,000 of 200 modules. A few bytes can ask for such a symbol.
pub const MAX_PAGE_MODULES: u64 = 1 << 23;

/// The most pels in the rectangles around a raster page's symbols, images and areas together. That
/// is a letter page at 600 dpi, painted over 255 times.
pub const MAX_PAINTED_PELS: u64 = 1 << 33;

/// The most pixels of one page's images together. An image that is placed again counts once.
pub const MAX_IMAGE_PIXELS: u64 = 1 << 25;
