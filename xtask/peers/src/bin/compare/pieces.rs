//! Seeded data in pieces, each under an ECI of its own.

#[path = "../../../../../crates/bcoca-symbology/tests/mixed/mod.rs"]
pub mod mixed;

use anyhow::{Result, ensure};
use fastrand::Rng;
use zxingcpp::Barcode;

/// Bytes and their ECI; 0 for none, which only the first may have.
pub type Piece<'a> = (&'a [u8], u32);

/// Cuts `data` into up to three pieces, none empty, with ECIs from `numbers`.
pub fn cut<'a>(rng: &mut Rng, mut data: &'a [u8], numbers: &[u32]) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    while !data.is_empty() {
        let piece;
        let length = if pieces.len() == 2 { data.len() } else { rng.usize(1..=data.len()) };
        (piece, data) = data.split_at(length);
        let is_default = pieces.is_empty() && rng.bool();
        pieces.push((piece, if is_default { 0 } else { numbers[rng.usize(..numbers.len())] }));
    }
    pieces
}

/// `bytes` with each backslash doubled.
pub fn escaped(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == b'\\')))
}

/// Checks that the reader found these bytes, and each ECI in its place.
pub fn check(read: &Barcode, pieces: &[Piece<'_>]) -> Result<()> {
    let bytes: Vec<u8> = pieces.iter().flat_map(|piece| piece.0).copied().collect();
    ensure!(
        read.bytes() == bytes,
        "{} reads as {}",
        bytes.escape_ascii(),
        read.bytes().escape_ascii()
    );
    let mut transmitted = Vec::new();
    for (bytes, eci) in pieces.iter().filter(|piece| piece.1 != 0) {
        transmitted.extend(format!("\\{eci:06}").bytes().chain(escaped(bytes)));
    }
    let found = read.bytes_eci();
    ensure!(read.has_eci() != transmitted.is_empty(), "an ECI too many or too few");
    ensure!(found.ends_with(&transmitted), "{pieces:?} reads as {}", found.escape_ascii());
    Ok(())
}
