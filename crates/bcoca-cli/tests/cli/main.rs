//! Runs the `bcoca` command as a user would.

mod devices;
mod explain;
mod flatten;
mod list;
mod make;
mod output;
mod preflight;
mod render;
mod sheets;
mod stamp;
mod support;
mod tutorial;
