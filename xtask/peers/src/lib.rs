//! The outside encoder and decoder, behind safe calls.

pub mod gs1;
pub mod linear;
pub mod zint;
pub mod zxing;
