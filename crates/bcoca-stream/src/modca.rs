//! MO:DCA, the format of AFP files. A [`Reader`](crate::Reader) reads it and a [`Writer`] writes it.
//!
//! Section names in brackets refer to the MO:DCA Reference, AFPC-0004-10.

// From bytes to structured fields.
mod damage;
mod fields;
mod framing;
mod id;
mod records;

// What the fields say.
mod area;
mod bar_code;
mod environment;
mod fonts;
mod form_map;
mod images;
mod include;
mod layout;
mod measure;
mod name;
mod tags;
mod triplet;

// From fields to pages.
mod contents;
mod file;
mod folders;
mod library;
mod limits;
mod media;
mod pageless;
mod pieces;
mod placer;
mod resource;
mod sheets;
mod site;

#[cfg(feature = "flatten")]
pub mod flatten;
#[cfg(feature = "flatten")]
#[doc(hidden)]
pub mod rewrite;
mod writer;

pub(crate) use file::FileReader;
pub(crate) use framing::Framing;
pub(crate) use pageless::refusal;
pub(crate) use site::{PageEnd, Site};
pub(crate) use tags::Tags;
pub use writer::Writer;
