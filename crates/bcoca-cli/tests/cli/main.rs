//! Runs the `bcoca` command as a user would.

mod explain;
mod flatten;
mod list;
mod make;
mod render;
mod support;
