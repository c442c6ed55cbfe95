//! The Rust code in the README and the guides, compiled and run as tests.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/devices.md")]
mod devices {}

#[doc = include_str!("../../docs/emulators.md")]
mod emulators {}

#[doc = include_str!("../../docs/fonts.md")]
mod fonts {}

#[doc = include_str!("../../docs/stamping.md")]
mod stamping {}

#[doc = include_str!("../../docs/symbologies.md")]
mod symbologies {}

#[doc = include_str!("../../docs/transforms.md")]
mod transforms {}
