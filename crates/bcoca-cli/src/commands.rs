//! One module for each command.

pub(crate) mod explain;
pub(crate) mod flatten;
pub(crate) mod list;
pub(crate) mod make;
pub(crate) mod preflight;
pub(crate) mod profile;
pub(crate) mod render;
pub(crate) mod stamp;
