//! The C ABI of `bcoca`: a static and a shared library for the header `include/bcoca.h`.
//!
//! The header is generated from these modules, so their doc comments speak to a C programmer. Its
//! first lines state the rules of ownership and validity that every function here relies on.
//!
//! A handle crosses the boundary as `Option<&T>`, `Option<&mut T>` or `Option<Box<T>>`, each of
//! which is a nullable pointer. Only buffers and callbacks need `unsafe`. A number from C is never
//! taken as an `enum` or a `bool`, for which Rust allows only some values.
//!
//! # Features
//! `images`, which is on by default, adds the decoders for QR Code with Image: PNG, JPEG, TIFF and
//! IOCA.

#![expect(unsafe_code, reason = "exports unmangled functions, and takes buffers from C")]
#![warn(clippy::undocumented_unsafe_blocks)]

// The header has the functions in this order.
pub mod status;

pub mod buffer;
pub mod color;
pub mod device;
pub mod environment;
pub mod geometry;
pub mod string;

pub mod processor;

pub mod job_font;
pub mod object;
pub mod symbol;

pub mod mark;
pub mod outline;

pub mod exception;

pub mod receiver;

pub mod page;

pub mod bitmap;

mod number;
#[cfg(test)]
mod tests;
