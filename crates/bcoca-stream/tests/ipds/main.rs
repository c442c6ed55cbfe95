//! The IPDS receiver, reader and writer, against commands that are built here from the Reference.

mod capture;
mod dialogue;
mod exceptions;
mod host;
mod limits;
mod placement;
mod printer;
mod resources;
mod robustness;
mod sockets;
mod transport;
mod writer;
