//! The IPDS receiver, reader and writer, against commands that are built here from the Reference.

mod capture;
mod claims;
mod dialogue;
mod emulator;
mod exactly_once;
mod exceptions;
mod host;
mod limits;
mod placement;
mod printer;
mod resources;
mod robustness;
mod sheets;
mod sockets;
mod transport;
mod writer;
