//! What one input may ask for. Each limit lies well above real jobs.

const MIB: usize = 1 << 20;

/// Includes within includes. MO:DCA itself has two levels: an overlay's page segment.
pub(super) const INCLUDE_DEPTH: usize = 16;

/// Includes and images on one page, whether they place anything or not.
pub(super) const INCLUDES: usize = 50_000;

/// Bar code objects on one page.
pub(super) const OBJECTS: usize = 50_000;

/// Symbols on one page.
pub(super) const SYMBOLS: usize = 100_000;

/// Bytes of bar code objects and includes on one page, counted each time that they are placed.
pub(super) const PAGE_BYTES: usize = 32 * MIB;

/// Bytes held for overlays, page segments, bar code objects and form maps. Their text, graphics
/// and images are not held.
pub(super) const RESOURCE_BYTES: usize = 128 * MIB;

/// Bytes held for the images that QR Code with Image may call for.
pub(super) const IMAGE_BYTES: usize = 128 * MIB;

/// Bytes in the joined segments of one structured field.
pub(super) const SEGMENTED_BYTES: usize = MIB;

/// Overlays in the page modification controls of one medium map.
pub(super) const PMC_OVERLAYS: usize = 256;
