//! The outside encoder and decoder, behind safe calls.

pub mod aztec;
pub mod gs1;
pub mod linear;
pub mod maxicode;
pub mod zint;
pub mod zxing;
