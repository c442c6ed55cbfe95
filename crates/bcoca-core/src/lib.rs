//! The BCOCA bar code object processor: BSD and BSA bytes in, marks and exceptions out.
//!
//! [`process`] is the short way. A [`Processor`] adds a choice of [`Device`], an [`Environment`],
//! symbols fed one at a time, and buffers that are reused, so that a valid symbol costs no
//! allocation.
//!
//! An exception is a value, not an `Err`: many have a standard action that carries on, so an
//! [`Object`] holds both symbols and exceptions.
//!
//! The crate does no I/O, keeps no global state, has no unsafe code and builds without `std`. No
//! input makes it panic. Clause and table numbers refer to the BCOCA Reference, AFPC-0005-11.
//!
//! # Features
//! `ultracode` adds `PrivateType::ultracode`, a symbology in color that BCOCA does not assign.

#![no_std]

extern crate alloc;

mod bsa;
mod bsd;
mod code_page;
mod color;
mod condition;
mod descriptor;
mod develop;
mod device;
mod environment;
mod exception;
mod family;
mod font;
pub mod generator;
mod geometry;
mod layout;
mod lenient;
mod mark;
mod object;
mod processor;
mod report;
mod scale;
mod subset;
mod symbol;
mod symbology;
mod types;

pub use bcoca_symbology::{Bar, Elements, Error as EncodeError, Modules};
pub use bsd::{Bsd, ShortBsd, UnitBase};
pub use color::{Color, TripletError};
pub use condition::{Condition, IpdsId, IpdsResponse};
pub use device::{Device, Feature, Rounding};
pub use environment::Environment;
pub use exception::Exception;
#[doc(hidden)]
pub use font::Typeface;
pub use font::{CharacterMetrics, Font, JobFont, UnusableFont};
pub use geometry::{Angle, PathSegment, Point, Rect, Transform};
pub use mark::{Hexagon, ImageMapping, ImagePlacement, Mark, Ring, Text};
pub use object::Object;
pub use processor::{Processor, process};
pub use subset::Subset;
pub use symbol::{Pattern, Symbol, Tiles};
pub use symbology::Symbology;
pub use types::private::{PrivateType, TypeIsAssigned};
