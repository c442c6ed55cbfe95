//! What QR Code and Han Xin have in common.
//!
//! Both cut a message into segments ([`Plan`]), take the first version that holds them
//! ([`Versions`]), lay the codewords around fixed patterns ([`Template`]) and keep the mask with
//! the lowest penalty ([`Candidates`]). A [`Painter`] takes the last two steps.

mod candidates;
mod frame;
mod painter;
#[cfg(test)]
pub(crate) mod plain;
mod plan;
mod tally;
mod template;
mod versions;

pub(crate) use candidates::{Candidates, Join};
pub(crate) use frame::{Cell, DARK, LIGHT, cell};
pub(crate) use painter::{Format, Painter};
pub(crate) use plan::{Cost, Plan, Route, Step, Stretch, write_eci};
pub(crate) use template::{Block, Sketch, Template};
pub(crate) use versions::Versions;
