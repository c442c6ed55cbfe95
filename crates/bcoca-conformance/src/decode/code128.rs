//! Code 128's symbol characters as data. rxing's own text leaves the function characters out.

use std::ops::Range;

use bcoca_symbology::code128::{FNC1, FNC2, FNC3, FNC4};

use super::{Content, Reading};

const CHARACTER: usize = 11;
const STARTS: [&[u8]; 3] = [b"11010000100", b"11010010000", b"11010011100"];
const STOP: &[u8] = b"1100011101011";

#[derive(Clone, Copy, PartialEq)]
enum CodeSet {
    A,
    B,
    C,
}

/// From a start character to the stop character that is a whole number of characters later.
pub(super) fn frame(row: &[u8]) -> Option<Range<usize>> {
    let is_start = |at: &usize| STARTS.iter().any(|start| row[*at..].starts_with(start));
    (0..row.len()).filter(is_start).find_map(|start| {
        let stop = (start..row.len()).step_by(CHARACTER).find(|&at| row[at..].starts_with(STOP))?;
        Some(start..stop + STOP.len())
    })
}

/// `values` are those of all symbol characters, from the start to the stop (USS-128, Table 2).
pub(super) fn read(values: &[u8]) -> Option<Reading> {
    use CodeSet::{A, B, C};
    let [start, values @ .., _check, _stop] = values else { return None };
    let mut set = *[A, B, C].get(usize::from(start.checked_sub(103)?))?;
    let (mut data, mut shifted) = (Vec::new(), false);
    for &value in values {
        let now = match (std::mem::take(&mut shifted), set) {
            (true, A) => B,
            (true, _) => A,
            (false, set) => set,
        };
        match (now, value) {
            (_, 102) => data.push(FNC1),
            (C, ..100) => data.extend([b'0' + value / 10, b'0' + value % 10]),
            (A, 64..96) => data.push(value - 64),
            (_, ..96) => data.push(value + b' '),
            (_, 96) => data.push(FNC3),
            (_, 97) => data.push(FNC2),
            (_, 98) => shifted = true,
            (_, 99) => set = C,
            (A, 101) | (B, 100) => data.push(FNC4),
            (_, 100) => set = B,
            (_, 101) => set = A,
            _ => return None,
        }
    }
    Some(Reading { content: Some(Content::of_bytes(&data)), ..Reading::default() })
}
