//! Runs the `bcoca` command as a user would.

mod devices;
mod explain;
mod flatten;
mod list;
mod make;
mod output;
mod render;
mod sheets;
mod stamp;
mod support;
