//! What one input may ask for in MO:DCA, besides what both envelopes limit.

use crate::limits::MIB;
pub(super) use crate::limits::{INCLUDE_DEPTH, PAGE_BYTES, RESOURCE_BYTES, SYMBOLS};

/// Includes and images on one page, whether they place anything or not. Each side that begins with
/// the page counts as one.
pub(super) const INCLUDES: usize = 50_000;

/// Bytes held for the images that QR Code with Image may call for.
pub(super) const IMAGE_BYTES: usize = 128 * MIB;

/// Bytes held for what fonts tell of the HRI's characters, and bytes in one font's file.
pub(super) const FONT_BYTES: usize = 32 * MIB;
pub(super) const FONT_FILE_BYTES: usize = 64 * MIB;

/// Bytes in the joined segments of one structured field.
pub(super) const SEGMENTED_BYTES: usize = MIB;

/// Overlays in the page modification controls of one medium map.
pub(super) const PMC_OVERLAYS: usize = 256;

/// TLEs in force on one page, and their bytes.
pub(super) const TAGS: usize = 1_000;
pub(super) const TAG_BYTES: usize = MIB / 4;

/// Bytes held for the TLEs of one document's index.
pub(super) const INDEX_TAG_BYTES: usize = 64 * MIB;

/// Page groups within page groups. The TLEs of a deeper one stay in force after its end.
pub(super) const GROUP_DEPTH: usize = 1_000;
