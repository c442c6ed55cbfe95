//! The bar code side of an IPDS printer.
//!
//! A [`Receiver`] takes a host's commands and gives back replies and finished pages, and a [`Host`]
//! is the other side of that dialogue. Neither does I/O: [`Printer`] and [`Connection`] run them on
//! TCP sockets. A [`Writer`] makes IPDS, and [`Sense`] reads what a printer reports. To read a
//! capture of IPDS, use the crate's `Reader`.
//!
//! Section names in the comments are those of the IPDS Reference, AFPC-0001-12.

mod capabilities;
mod catalog;
mod check;
mod command;
mod control;
mod copy_control;
mod counters;
mod equivalences;
mod file;
mod handling;
mod host;
mod identity;
mod interpreter;
mod logical_page;
mod medium;
mod paper;
mod ppd;
mod receiver;
mod reply;
mod resources;
mod sense;
mod state;
mod tcp;
mod text;
mod triplets;
mod writer;

#[doc(hidden)]
pub use capabilities::Claims;
pub use capabilities::{opc_fields, stm_vectors};
pub use check::meaning;
pub use command::Command;
pub use counters::{Counters, Station};
pub(crate) use file::{FileReader, recognize};
pub use host::{Host, Reply};
pub use ppd::TransportError;
pub use receiver::{Event, Receiver};
pub use sense::Sense;
pub use tcp::{Connection, Printer};
pub use writer::Writer;
