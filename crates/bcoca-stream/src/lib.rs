//! Finds BCOCA bar code objects in print streams and places them on their pages.
//!
//! # Features
//! - `flatten` adds `modca::flatten`, which replaces bar code objects with images or graphics.
//! - `japanese` adds the tables for QR Code conversions X'04' to X'09' in line data.

mod code_page;
mod fault;
mod foreign;
pub mod ipds;
mod limits;
pub mod line_data;
pub mod modca;
mod page;
mod parts;
mod placement;
mod reader;
mod sheet;
mod surroundings;
mod triplet;
mod window;

#[doc(hidden)]
pub use fault::Doubt;
pub use fault::{Fault, FaultKind};
pub use page::{ObjectArea, Page, PlacedObject, Report};
pub use placement::Placement;
pub use reader::{OpenError, Reader};
pub use sheet::{Face, Side, SideGatherer, WholeSide};
