//! Counts, for each mask, the cells that have its bit set.

use super::frame::Cell;

/// A number for each mask.
pub(crate) type Counts = [u32; 8];

/// Cells that are added side by side.
const LANES: usize = 16;
/// The most that a counter of four bits holds.
const NIBBLE: usize = 15;

/// Counts a whole number of [`GRAIN`](super::frame::GRAIN)s.
pub(super) fn tally(cells: &[Cell]) -> Counts {
    let mut counts = [0; 8];
    let (rows, _) = cells.as_chunks::<LANES>();
    for rows in rows.chunks(NIBBLE * NIBBLE) {
        let mut bytes = [[0u8; LANES]; 8];
        for rows in rows.chunks(NIBBLE) {
            for (mask, nibbles) in tally_in_nibbles(rows).iter().enumerate() {
                for lane in 0..LANES {
                    bytes[mask][lane] = bytes[mask][lane].wrapping_add(nibbles[lane] & 0xF);
                    bytes[mask + 4][lane] = bytes[mask + 4][lane].wrapping_add(nibbles[lane] >> 4);
                }
            }
        }
        for (count, bytes) in counts.iter_mut().zip(bytes) {
            *count += bytes.into_iter().map(u32::from).sum::<u32>();
        }
    }
    counts
}

/// Entry `m` counts mask `m` in its low nibbles and mask `m + 4` in its high ones.
fn tally_in_nibbles(rows: &[[Cell; LANES]]) -> [[u8; LANES]; 4] {
    let mut nibbles = [[0u8; LANES]; 4];
    for row in rows {
        for (mask, nibbles) in nibbles.iter_mut().enumerate() {
            for lane in 0..LANES {
                nibbles[lane] = nibbles[lane].wrapping_add(row[lane] >> mask & 0x11);
            }
        }
    }
    nibbles
}
