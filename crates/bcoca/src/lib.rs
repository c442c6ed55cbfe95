//! A processor for BCOCA, the bar code objects of AFP print streams.
//!
//! It parses the symbol descriptor (BSD) and data (BSA), encodes the symbology, places the symbol
//! and its human-readable text, and raises the EC-xxxx exceptions with their standard actions.
//!
//! ```
//! let bsd = bcoca::Bsd::new(0x01, 0x02).to_bytes(); // Code 39 with a check character
//! let bsa = [0x00, 0x01, 0x68, 0x00, 0x48, 0xC1, 0xC2, 0xC3]; // "ABC" at (360, 72)
//! let object = bcoca::process(&bsd, [bsa])?;
//! object.exceptions().iter().for_each(|exception| eprintln!("{exception}"));
//! object.symbols().iter().flat_map(|symbol| symbol.marks()).for_each(|mark| println!("{mark:?}"));
//! # assert_eq!(object.symbols()[0].hri(), Some("ABCX"));
//! # Ok::<(), bcoca::ShortBsd>(())
//! ```
//!
//! For many symbols, keep a [`Processor`] and an [`Object`]. No input makes this crate panic, and
//! it has no unsafe code.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `stream` | yes | `stream`: MO:DCA, IPDS and line data |
//! | `render` | yes | `render`: PNG, SVG, PDF, TIFF and the caller's own buffers |
//! | `images` | no | decoders for the images of QR Code with Image |
//! | `japanese` | no | the tables for QR Code conversions X'04' to X'09' in line data |
//! | `profile` | no | `profile`: device profiles, read from a file or asked of a printer |
//! | `stamp` | no | `stamp`: adds, replaces and removes bar codes in AFP jobs |
//! | `preflight` | no | `preflight`: which bar codes will fail in the mail stream |
//! | `ultracode` | no | Ultracode, to register as a private type |
//!
//! Without any feature it is `no_std` and needs only an allocator.

#![cfg_attr(not(any(feature = "stream", feature = "render")), no_std)]

#[cfg(feature = "preflight")]
pub mod preflight;
#[cfg(feature = "profile")]
pub mod profile;
// For `bcoca-conformance`, and no part of the API.
#[doc(hidden)]
pub mod quiet_zone;
#[cfg(all(feature = "stream", feature = "render"))]
mod scene;
#[cfg(feature = "stamp")]
pub mod stamp;
#[cfg(feature = "user-file")]
#[doc(hidden)]
pub mod user_file;

pub use bcoca_core::*;
#[cfg(feature = "render")]
#[doc(inline)]
pub use bcoca_render as render;
#[cfg(feature = "stream")]
#[doc(inline)]
pub use bcoca_stream as stream;
#[cfg(all(feature = "stream", feature = "render"))]
#[doc(inline)]
pub use bcoca_stream::modca::flatten::{self, flatten};
#[doc(inline)]
pub use bcoca_symbology as symbology;
#[cfg(all(feature = "stream", feature = "render"))]
pub use scene::{scene, side_scene};
#[cfg(feature = "user-file")]
#[doc(inline)]
pub use user_file::FileError;
