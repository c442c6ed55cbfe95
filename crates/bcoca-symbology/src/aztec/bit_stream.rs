//! Writes tokens as planned (7.3.1.1), and reads the result back a word at a time.

use alloc::vec::Vec;

use super::modes::{Bits, Class, MODES, Mode, Route, binary_shift, pair_code};
use super::search::Step;
use super::tokens::Token;
use crate::bit_writer::BitWriter;

/// Every route, by class and by the modes before and after. Those that do not exist are empty.
static ROUTES: [[[Route; MODES.len()]; MODES.len()]; Class::ALL.len()] = {
    const N: usize = MODES.len();
    let mut routes = [[[Route { bits: Bits::NONE, table: Mode::Upper }; N]; N]; Class::ALL.len()];
    let mut i = 0;
    while i < Class::ALL.len() * N * N {
        let (class, from, to) = (i / N / N, i / N % N, i % N);
        if let Some(route) = Class::ALL[class].route(MODES[from], MODES[to]) {
            routes[class][from][to] = route;
        }
        i += 1;
    }
    routes
};

/// Makes `bytes` the bit stream and returns its length in bits. Ones follow it, which are the
/// padding of the last codeword. `step` is asked at each position and mode on the way.
pub(super) fn write(
    opening: Bits,
    tokens: &[Token],
    mut step: impl FnMut(usize, Mode) -> Step,
    bytes: &mut Vec<u8>,
) -> usize {
    let mut writer = BitWriter::new(bytes);
    writer.push(opening.value, opening.len);
    let (mut position, mut mode) = (0, Mode::Upper);
    while position < tokens.len() {
        let step = step(position, mode);
        write_step(step, mode, &tokens[position..], |bits| writer.push(bits.value, bits.len));
        (position, mode) = (position + step.tokens(), step.mode());
    }
    finish(writer)
}

/// Gives `push` the bits of a step that starts in `mode` with the first of `tokens`.
#[inline(always)]
pub(super) fn write_step(step: Step, mode: Mode, tokens: &[Token], mut push: impl FnMut(Bits)) {
    let route = |class: Class| ROUTES[class as usize][mode as usize][step.mode() as usize];
    let with_code = |bits: Bits, code: u8| Bits { value: bits.value | u32::from(code), ..bits };
    let token = tokens[0];
    match step {
        Step::Single(_) => {
            let Route { bits, table } = route(token.entry().class);
            push(with_code(bits, token.entry().codes[table as usize]));
            if token.is_flag() {
                push(flag_argument(token));
            }
        }
        Step::Pair(_) => {
            push(with_code(route(Class::Flag).bits, pair_code(token, tokens[1]).unwrap_or(0)));
        }
        Step::Binary(next, len) => {
            push(mode.latch(next));
            push(binary_shift(len.into()));
            tokens[..len.into()]
                .iter()
                .for_each(|byte| push(Bits::NONE.then(byte.index() as u32, 8)));
        }
    }
}

/// The n of FLG(n), and n digits as Digit mode has them. FNC1 is FLG(0).
fn flag_argument(flag: Token) -> Bits {
    let Some(number) = flag.eci_number() else { return Bits::NONE.then(0, 3) };
    let digits = number.max(1).ilog10() + 1;
    let places = (0..digits).rev().map(|place| number / 10u32.pow(place) % 10);
    places.fold(Bits::NONE.then(digits, 3), |bits, digit| bits.then(digit + 2, 4))
}

/// Ends a stream with enough ones that [`peek`] can start at any of its bits, and returns its
/// length without them.
#[inline]
pub(super) fn finish(mut writer: BitWriter<'_>) -> usize {
    let len = writer.len();
    writer.push(u32::MAX, 32);
    writer.push(u32::MAX, 32);
    writer.finish();
    len
}

/// The most bits that [`peek`] gives.
pub(super) const PEEK_BITS: usize = 56;

/// `len` bits of a finished stream from bit `position`, the last of them least significant.
#[inline]
pub(super) fn peek(bytes: &[u8], position: usize, len: usize) -> u64 {
    let window = bytes[position / 8..].first_chunk().map_or(0, |&chunk| u64::from_be_bytes(chunk));
    window << (position % 8) >> (64 - len)
}
