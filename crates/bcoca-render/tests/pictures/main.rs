//! Tests of every output, in one program so that they are linked once.

mod files;
mod geometry;
#[cfg(feature = "images")]
mod images;
mod scanning;
mod stencil;
mod support;
