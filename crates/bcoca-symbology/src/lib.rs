//! Bar code encoders: data in, patterns out.
//!
//! This crate knows nothing of BCOCA, EBCDIC or physical sizes. Each symbology is one module, which
//! fills a buffer that the caller keeps from symbol to symbol:
//!
//! | Buffer | Symbologies |
//! |---|---|
//! | [`Modules`] | multi-width linear, stacked and matrix codes |
//! | [`Elements`] | two-level codes, whose elements are narrow or wide |
//! | `Vec<`[`Bar`]`>` | postal codes, whose bars differ in height |
//! | `ultracode::Tiles` | Ultracode, whose modules have colors (with the `ultracode` feature) |
//!
//! No input makes an encoder panic, and none allocates once its buffers have grown to the symbol's
//! size. After an [`Error`] the buffer's content is unspecified.
//!
//! # Features
//! `ultracode` adds the Ultracode encoder.

#![no_std]

extern crate alloc;

mod alphabet;
pub mod data_matrix;
pub mod pdf417;

mod bar;
mod bit_writer;
mod decimal;
mod elements;
mod error;
mod four_state;
mod message;
mod modules;
mod notation;
mod reed_solomon;
mod square;

pub mod han_xin;
pub mod qr;

pub mod australia_post;
pub mod aztec;
pub mod codabar;
pub mod code39;
pub mod code93;
pub mod intelligent_mail;
pub mod japan_post;
pub mod mailmark;
pub mod maxicode;
pub mod msi;
pub mod postnet;
pub mod royal_mail;
pub mod two_of_five;
#[cfg(feature = "ultracode")]
pub mod ultracode;
pub mod upc_ean;

pub mod code128;
pub mod databar;
pub mod gs1;

pub use bar::Bar;
pub use elements::Elements;
pub use error::Error;
pub use message::{Eci, Fnc1, Message, StructuredAppend};
pub use modules::{Modules, Runs};
