//! Each rule of preflight on both sides of its limit, in jobs that go through the MO:DCA reader.

mod gs1;
mod image_cover;
mod job;
mod payloads;
mod pieces;
mod report;
mod sheet;
mod sizes;
