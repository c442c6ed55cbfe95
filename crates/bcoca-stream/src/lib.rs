//! Finds BCOCA bar code objects in print streams and places them on their pages.

mod fault;
mod page;

pub use fault::Fault;
pub use page::{ObjectArea, Page, PlacedObject, Report};
