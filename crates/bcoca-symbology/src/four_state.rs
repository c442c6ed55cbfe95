//! Builds the bars of the postal codes.

use crate::Bar;
pub(crate) use crate::Bar::{Ascender as A, Descender as D, Full as F, Tracker as T};

/// The bar that has an ascender if bit 0 of `ascender` is set, and likewise a descender.
#[inline]
pub(crate) const fn bar(ascender: u8, descender: u8) -> Bar {
    match ascender & 1 | (descender & 1) << 1 {
        0 => T,
        1 => A,
        2 => D,
        _ => F,
    }
}
