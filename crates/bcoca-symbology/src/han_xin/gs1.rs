//! GS1 mode: numeric, text and binary segments between an indicator and a terminator.
//!
//! The facts rest on two sources: the Streetblock/hanxin-decoder project's reading of
//! GB/T 21049-2022, and the output of BWIPP. Only BWIPP has binary segments here, and numeric ones
//! that end in a separator, so those are used only for data that has no other encoding.

pub(super) const INDICATOR: u32 = 0b1110_0001;
pub(super) const TERMINATOR: u32 = 0b1111_1111;
/// The width of each of the two.
pub(super) const BRACKET_BITS: u32 = 8;

/// The byte that separates fields.
pub(super) const SEPARATOR: u8 = 0x1D;
/// The separator's value. It takes the place of a group of three digits.
pub(super) const FNC1: u32 = 1000;
