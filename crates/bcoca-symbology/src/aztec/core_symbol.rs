//! The finder pattern, and around it the orientation patterns and the mode message (7.1 and 7.2).

use super::size::{Core, Size};
use crate::Modules;
use crate::reed_solomon::{Field, plain};

/// Modules on a side.
const COMPACT: usize = 11;
const FULL_RANGE: usize = 15;

/// A rune is told from a symbol by every other bit of its mode message being inverted.
const RUNE_INVERSION: u64 = 0xAAA_AAAA;

/// For each side, clockwise from the top: the two modules before its part of the mode message,
/// starting at the corner, and the one after.
const ORIENTATION: [(u32, u32); 4] = [(0b11, 0), (0b11, 1), (0b00, 0), (0b00, 1)];

static COMPACT_MESSAGES: [[u64; 16]; 2] = mode_messages::<2, 5>();
static FULL_RANGE_MESSAGES: [[u64; 16]; 4] = mode_messages::<4, 6>();

/// Draws the core in the middle of `out`.
pub(super) fn draw(size: Size, data_words: usize, reader_initialization: bool, out: &mut Modules) {
    // Reader initialization sets the count's top bit, which no symbol of those sizes needs.
    let fields = |count_bits: usize| {
        let flag = usize::from(reader_initialization) << (count_bits - 1);
        (size.layers - 1) << count_bits | flag | (data_words - 1)
    };
    match size.core {
        Core::Compact => draw_core::<COMPACT>(mode_message(&COMPACT_MESSAGES, fields(6)), out),
        Core::FullRange => {
            draw_core::<FULL_RANGE>(mode_message(&FULL_RANGE_MESSAGES, fields(11)), out)
        }
    }
}

pub(super) fn draw_rune(value: u8, out: &mut Modules) {
    out.reset(COMPACT, COMPACT);
    draw_core::<COMPACT>(mode_message(&COMPACT_MESSAGES, value.into()) ^ RUNE_INVERSION, out);
}

fn draw_core<const SIDE: usize>(message: u64, out: &mut Modules) {
    let [top, right, bottom, left] = core::array::from_fn(|side| ring_side::<SIDE>(message, side));
    let last = SIDE - 1;
    let mut rows = const { finder_pattern::<SIDE>() };
    rows[0] = top.reverse_bits() >> (32 - last);
    rows[last] = bottom << 1;
    for i in 0..last {
        rows[last - 1 - i] |= (right >> i & 1) << last;
        rows[1 + i] |= left >> i & 1;
    }
    let corner = (out.width() - SIDE) / 2;
    for (y, row) in (corner..).zip(rows) {
        let modules = u128::from(row) << (corner % 64);
        for (word, part) in out.row_mut(y)[corner / 64..].iter_mut().zip([modules, modules >> 64]) {
            *word |= part as u64;
        }
    }
}

/// One side of the outermost ring, clockwise from its corner in the most significant bit.
fn ring_side<const SIDE: usize>(message: u64, side: usize) -> u32 {
    let quarter = |bits: usize| (message >> (bits * (3 - side))) as u32 & ((1 << bits) - 1);
    // In a full-range symbol the reference grid passes through the middle.
    let part = if SIDE == COMPACT { quarter(7) } else { quarter(10) >> 5 << 6 | quarter(10) & 31 };
    let (before, after) = ORIENTATION[side];
    before << (SIDE - 3) | part << 1 | after
}

/// Squares that are dark at an even distance from the center. The outermost ring is light.
const fn finder_pattern<const SIDE: usize>() -> [u32; SIDE] {
    let mut rows = [0; SIDE];
    let mut i = 0;
    while i < SIDE * SIDE {
        let (across, down) = ((i % SIDE).abs_diff(SIDE / 2), (i / SIDE).abs_diff(SIDE / 2));
        let distance = if across > down { across } else { down };
        rows[i / SIDE] |= (distance.is_multiple_of(2) as u32) << (i % SIDE);
        i += 1;
    }
    rows
}

/// `fields` and their check words. The code is linear, so each nibble adds its own share.
fn mode_message(messages: &[[u64; 16]], fields: usize) -> u64 {
    let nibbles = messages.iter().rev().enumerate();
    nibbles.fold(0, |message, (i, shares)| message ^ shares[fields >> (4 * i) & 15])
}

/// For each value of each of `DATA` nibbles, the mode message in which the others are 0.
const fn mode_messages<const DATA: usize, const CHECK: usize>() -> [[u64; 16]; DATA] {
    let mut messages = [[0; 16]; DATA];
    let mut i = 0;
    while i < DATA * 16 {
        let (mut data, mut check, mut generator) = ([0; DATA], [0; CHECK], [0; 16]);
        data[i / 16] = (i % 16) as u16;
        let generator = generator.split_at_mut(CHECK + 1).0;
        plain::check_words(Field::Binary(0x13), 1, &data, generator, &mut check);
        let mut word = 0;
        while word < DATA + CHECK {
            let nibble = if word < DATA { data[word] } else { check[word - DATA] };
            messages[i / 16][i % 16] = messages[i / 16][i % 16] << 4 | nibble as u64;
            word += 1;
        }
        i += 1;
    }
    messages
}
