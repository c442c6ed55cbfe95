//! Finds BCOCA bar code objects in print streams and places them on their pages.

mod fault;
mod foreign;
pub mod ipds;
pub mod line_data;
pub mod modca;
mod page;
mod parts;
mod placement;
mod reader;

pub use fault::Fault;
pub use page::{ObjectArea, Page, PlacedObject, Report};
pub use placement::Placement;
pub use reader::{OpenError, Reader};
