//! What the end-to-end tests share. Objects are written here byte by byte, without the generator,
//! so that a fault of the generator cannot hide one of the processor.

mod case;
mod drawn;
pub mod ebcdic;
pub mod functions;
#[cfg(doctest)]
mod manual;
mod picture;
pub mod random;
mod samples;

pub use case::{Case, flag};
pub use drawn::Drawn;
pub use picture::{Picture, Scan};
pub use samples::{Sample, samples};

/// The resolutions of AFP printers.
pub const RESOLUTIONS: [u16; 3] = [240, 300, 600];

/// Asserts that two lengths differ by at most `tolerance`.
#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
