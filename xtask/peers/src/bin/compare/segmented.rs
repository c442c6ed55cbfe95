//! Seeded messages for MaxiCode and Aztec Code, in the forms that we and Zint take.

use anyhow::{Result, ensure};
use bcoca_symbology::{Eci, StructuredAppend};
use fastrand::Rng;
use peers::zint::Zint;
use zxingcpp::Barcode;

use crate::pieces::Piece;

/// Runs of the kinds of characters for which the two symbologies have modes.
pub fn runs(rng: &mut Rng, len: usize) -> Vec<u8> {
    let longest = [2, 6, 14, 80][rng.usize(..4)];
    let kinds = rng.u8(2..=9);
    let mut bytes = Vec::new();
    while bytes.len() < len {
        let kind = rng.u8(..kinds);
        bytes.extend((0..rng.usize(1..=longest)).map(|_| match kind {
            0 => rng.u8(b'0'..=b'9'),
            1 => rng.u8(b'A'..=b'Z'),
            2 => rng.u8(b'a'..=b'z'),
            3 => b"  ,.:\r\n\x1D"[rng.usize(..8)],
            4 => rng.u8(b' '..=b'@'),
            5 => rng.u8(..b' '),
            6 => rng.u8(0xC0..0xE0),
            7 => rng.u8(0xE0..),
            _ => rng.u8(..),
        }));
    }
    bytes.truncate(len);
    bytes
}

/// Up to three switches at different positions before `len`, with numbers of every length.
pub fn ecis(rng: &mut Rng, len: usize) -> Vec<Eci> {
    let mut positions = rng.choose_multiple(0..len, len.min(3));
    positions.truncate(rng.usize(..=3));
    positions.sort_unstable();
    let numbers = [3, 9, 26, 31, 32, 170, 899, 1023, 1024, 32_767, 32_768, 999_999];
    let eci = |position| Eci { position, number: numbers[rng.usize(..numbers.len())] };
    positions.into_iter().map(eci).collect()
}

/// Now and then, a place among up to `most` symbols. Zint is given it too.
pub fn structured_append(rng: &mut Rng, most: u8, zint: &mut Zint) -> Option<StructuredAppend> {
    let total = rng.u8(2..=most);
    let append = rng.bool().then_some(StructuredAppend { index: rng.u8(1..=total), total })?;
    (zint.structapp.index, zint.structapp.count) = (append.index.into(), total.into());
    Some(append)
}

/// `bytes` cut at each switch.
pub fn split<'a>(bytes: &'a [u8], ecis: &[Eci]) -> Vec<Piece<'a>> {
    let starts = [(0, 0)].into_iter().chain(ecis.iter().map(|eci| (eci.position, eci.number)));
    let ends = ecis.iter().map(|eci| eci.position).chain([bytes.len()]);
    let pieces = starts.zip(ends).map(|((start, number), end)| (&bytes[start..end], number));
    pieces.filter(|(piece, _)| !piece.is_empty()).collect()
}

/// Checks the symbology identifier, the reader programming flag and the structured append.
pub fn ensure_functions(
    read: &Barcode,
    identifier: &str,
    programs_reader: bool,
    append: Option<StructuredAppend>,
) -> Result<()> {
    let place = append.map_or((0, -1), |append| (append.index.into(), append.total.into()));
    let found = (
        read.symbology_identifier(),
        !read.extra_with_key("ReaderInit").is_empty(),
        (read.sequence_index() + 1, read.sequence_size()),
    );
    ensure!(found == (identifier.into(), programs_reader, place), "read with {found:?}");
    Ok(())
}
