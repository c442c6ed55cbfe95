//! Where each codeword's six modules stand (Figures 4 and 5, checked against Zint 2.16).

use super::CODEWORDS;
use crate::Modules;

const COLUMNS: usize = 30;
const ROWS: usize = 33;

/// The symbol characters that are blocks of two columns by three rows, by their numbers from 1.
/// A 0 marks the finder pattern and the characters around it.
#[rustfmt::skip]
const BLOCKS: [[u8; 14]; ROWS / 3] = [
    [ 21,  22,  23,  24,  25,  26,  27,  28,  29,  30,  31,  32,  33,  34],
    [ 48,  47,  46,  45,  44,  43,  42,  41,  40,  39,  38,  37,  36,  35],
    [ 49,  50,  51,  52,  53,  54,  55,  56,  57,  58,  59,  60,  61,  62],
    [ 69,  68,  67,  66,  14,   0,   0,   0,   0,   0,  19,  65,  64,  63],
    [ 70,  71,  72,  18,  10,   0,   0,   0,   0,   0,  15,  73,  74,  75],
    [ 81,  80,  79,   0,   0,   0,   0,   0,   0,   0,   0,  78,  77,  76],
    [ 82,  83,  84,  17,  11,   0,   0,   0,   0,   0,  16,  85,  86,  87],
    [ 94,  93,  92,  91,  13,   0,   0,   0,   0,  12,  20,  90,  89,  88],
    [ 95,  96,  97,  98,  99, 100, 101, 102, 103, 104, 105, 106, 107, 108],
    [122, 121, 120, 119, 118, 117, 116, 115, 114, 113, 112, 111, 110, 109],
    [123, 124, 125, 126, 127, 128, 129, 130, 131, 132, 133, 134, 135, 136],
];

/// The other symbol characters, with the column and row of each bit from the most significant.
#[rustfmt::skip]
const SCATTERED: [(u8, [(u8, u8); 6]); 17] = [
    (  1, [(19, 15), (19, 17), (16,  9), (16, 10), (17, 11), (16, 11)]),
    (  2, [(13, 22), (12, 22), (13, 23), (12, 23), (17, 21), (16, 22)]),
    (  3, [(13,  9), (12,  9), (13, 10), (12, 10), (10, 12), (10, 20)]),
    (  4, [(18, 20), (19, 12), (18, 12), (19, 13), (18, 13), (19, 14)]),
    (  5, [(15, 23), (14, 23), (19, 18), (19, 19), (18, 19), (19, 20)]),
    (  6, [( 8, 15), ( 8, 17), (10, 21), (11, 23), (15, 22), (14, 22)]),
    (  7, [(15,  9), (14,  9), (15, 10), (14, 10), (10, 10), (10, 11)]),
    (  8, [(21, 17), (19,  9), (18,  9), (19, 10), (19, 11), (18, 11)]),
    (  9, [( 6, 15), ( 6, 16), ( 7, 17), ( 6, 17), (21, 15), (20, 15)]),
    (137, [(28,  1), (29,  2), (28,  2), (28,  3), (29,  4), (28,  4)]),
    (138, [(28,  5), (29,  6), (28,  6), (28,  7), (29,  8), (28,  8)]),
    (139, [(28,  9), (29, 10), (28, 10), (28, 11), (29, 12), (28, 12)]),
    (140, [(28, 13), (29, 14), (28, 14), (28, 15), (29, 16), (28, 16)]),
    (141, [(28, 17), (29, 18), (28, 18), (28, 19), (29, 20), (28, 20)]),
    (142, [(28, 21), (29, 22), (28, 22), (28, 23), (29, 24), (28, 24)]),
    (143, [(28, 25), (29, 26), (28, 26), (28, 27), (29, 28), (28, 28)]),
    (144, [(28, 29), (29, 30), (28, 30), (28, 31), (29, 32), (28, 32)]),
];

/// The dark modules of the six orientation patterns, and the two unused ones at the top right.
#[rustfmt::skip]
const ALWAYS_DARK: [(u8, u8); 13] = [
    (10, 9), (11, 9), (11, 10), (7, 15), (8, 16), (20, 16), (20, 17),
    (10, 22), (10, 23), (17, 22), (17, 23), (28, 0), (29, 0),
];

/// A block's three rows, 16 bits apart. In each, the more significant bit is on the right.
static BLOCK_ROWS: [u64; 256] = {
    let mut rows = [0; 256];
    let mut codeword = 0;
    while codeword < 64 {
        rows[codeword as usize] = codeword >> 4 | (codeword >> 2 & 3) << 16 | (codeword & 3) << 32;
        codeword += 1;
    }
    rows
};

pub(super) fn place(codewords: &[u8; CODEWORDS], out: &mut Modules) {
    let mut numbered = [0; 256];
    numbered[1..=CODEWORDS].copy_from_slice(codewords);
    let character = |number: u8| numbered[usize::from(number)];
    let side_by_side = |blocks: &[u8]| {
        blocks
            .iter()
            .rfold(0, |rows, &number| rows << 2 | BLOCK_ROWS[usize::from(character(number))])
    };

    out.reset(COLUMNS, ROWS);
    let rows = &mut out.words_mut()[..ROWS];
    for (band, blocks) in rows.as_chunks_mut::<3>().0.iter_mut().zip(&BLOCKS) {
        let (left, right) = (side_by_side(&blocks[..8]), side_by_side(&blocks[8..]));
        *band = [0, 16, 32].map(|row| left >> row & 0xFFFF | (right >> row & 0xFFFF) << 16);
    }
    for (number, modules) in SCATTERED {
        for (bit, (x, y)) in modules.into_iter().enumerate() {
            rows[usize::from(y)] |= u64::from(character(number) >> (5 - bit) & 1) << x;
        }
    }
    for (x, y) in ALWAYS_DARK {
        rows[usize::from(y)] |= 1 << x;
    }
}
