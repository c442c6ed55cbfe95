//! No input makes a library panic, hang or allocate without bound, or draw what it should not.
//! docs/robustness.md states the properties.

mod caps;
mod extremes;
mod harness;
mod memory;
mod mutations;
mod pictures;
mod scanning;
