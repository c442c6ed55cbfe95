//! Seeded data for the linear and postal codes.

use std::fmt::Debug;

use bcoca_symbology::Error;
use fastrand::Rng;

pub(crate) const DIGITS: &str = "0123456789";

pub(crate) fn text(rng: &mut Rng, len: usize, alphabet: &str) -> String {
    (0..len).map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())])).collect()
}

/// Up to 40 bytes, often valid or nearly valid for some symbology.
pub(crate) fn noise(rng: &mut Rng) -> Vec<u8> {
    let alphabet = [DIGITS, "0123", "0001", "0123456789ABD- "][rng.usize(..4)];
    let len = rng.usize(..=40);
    let mut data = text(rng, len, alphabet).into_bytes();
    for _ in 0..rng.usize(..3).min(len) {
        data[rng.usize(..len)] = rng.u8(..);
    }
    data
}

/// The position in an [`Error::Character`], which `result` must be.
#[track_caller]
pub(crate) fn bad_position<T: Debug>(result: Result<T, Error>) -> usize {
    match result {
        Err(Error::Character { position, .. }) => position,
        other => panic!("expected a bad character, got {other:?}"),
    }
}
