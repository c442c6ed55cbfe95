//! The largest things that are drawn. Each is refused before any work is done on it.

/// The longest side of a page, in inches.
pub const MAX_PAGE_INCHES: f64 = 1000.0;

/// The longest side of a raster page, in pels: 436 inches at 600 dpi.
pub const MAX_SIDE_PELS: u32 = 1 << 18;

/// The most pels of a raster page. A0 at 1200 dpi has half as many.
pub const MAX_PAGE_PELS: u64 = 1 << 32;

/// The most pixels of one page's images together. An image that is placed again counts once.
pub const MAX_IMAGE_PIXELS: u64 = 1 << 25;
