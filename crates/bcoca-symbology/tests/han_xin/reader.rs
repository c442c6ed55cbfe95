//! The conformance suite's Han Xin reader, made to accept only flawless symbols.
//!
//! `cargo xtask compare` has it read Zint's symbols.

#[path = "../../../bcoca-conformance/src/decode/han_xin/reader.rs"]
mod tolerant;

use bcoca_symbology::{Eci, Modules};

use self::tolerant::{Field, Message};

/// What a symbol holds.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) version: usize,
    /// From 1.
    pub(crate) level: usize,
    pub(crate) bytes: Vec<u8>,
    pub(crate) ecis: Vec<Eci>,
    pub(crate) gs1: bool,
    /// The fields of the bit stream, without the padding.
    pub(crate) values: Vec<usize>,
    /// Their length.
    pub(crate) bits: usize,
}

pub(crate) fn read(modules: &Modules) -> Reading {
    let (size, last) = (modules.width(), modules.width() - 1);
    assert_eq!(modules.height(), size);
    for (x, y) in (0..=8).flat_map(|i| [(i, 8), (8, i), (last - 8, i), (last - i, 8)]) {
        assert_eq!(modules.get(x, y), modules.get(last - x, last - y), "function information");
    }
    let symbol = tolerant::codewords(size, |x, y| modules.get(x, y), assert_no_errors).unwrap();
    let Message { bytes, ecis, gs1, values, bits } = tolerant::message(&symbol.data).unwrap();
    Reading { version: (size - 21) / 2, level: symbol.level, bytes, ecis, gs1, values, bits }
}

/// Asserts that a block is 0 at the first `check` powers of 2.
fn assert_no_errors(field: Field, block: &mut [u32], check: usize) -> Option<()> {
    let double = |value: u32| (value << 1).min(value << 1 ^ field as u32);
    for power in 1..=check {
        let times_root = |value| (0..power).fold(value, |value, _| double(value));
        assert_eq!(block.iter().fold(0, |sum, word| times_root(sum) ^ word), 0);
    }
    Some(())
}
