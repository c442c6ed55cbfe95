//! Inputs for the linear and postal codes, and Zint's symbols in the forms that we give them.

use std::ops::RangeInclusive;

use bcoca_symbology::{Bar, Elements};
use fastrand::Rng;

use crate::zint::Zint;

pub const DIGITS: &[u8] = b"0123456789";

/// Random characters of `alphabet`.
pub fn text(rng: &mut Rng, lengths: RangeInclusive<usize>, alphabet: &[u8]) -> Vec<u8> {
    (0..rng.usize(lengths)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

/// A two-level symbol. Whatever is wider than one module is wide.
pub fn elements(zint: &Zint) -> Elements {
    let edges: Vec<_> = zint.modules().runs(0).flat_map(|bar| [bar.start, bar.end]).collect();
    let mut elements = Elements::new();
    elements.reset(edges.len() - 1);
    (0..elements.len()).filter(|&i| edges[i + 1] - edges[i] > 1).for_each(|i| elements.widen(i));
    elements
}

/// A postal symbol, which Zint draws in two or three rows with a bar in every other column.
pub fn bars(zint: &Zint) -> Vec<Bar> {
    let modules = zint.modules();
    let bar = |x| match (modules.get(x, 0), modules.get(x, modules.height() - 1)) {
        (false, false) => Bar::Tracker,
        (true, false) => Bar::Ascender,
        (false, true) => Bar::Descender,
        (true, true) => Bar::Full,
    };
    (0..modules.width()).step_by(2).map(bar).collect()
}
