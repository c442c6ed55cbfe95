//! Writes tokens as planned (7.3.1.1), and reads the result back a word at a time.

use alloc::vec::Vec;

use super::modes::{BINARY_SHIFT, Bits, Class, MODES, Mode, Route, SHORT_SHIFT, pair_code};
use super::search::{Plan, Step};
use super::tokens::Token;
use crate::Eci;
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
/// padding of the last codeword.
pub(super) fn write(
    tokens: &[Token],
    ecis: &[Eci],
    structured_append: bool,
    plan: &Plan,
    bytes: &mut Vec<u8>,
) -> usize {
    let mut writer = BitWriter::new(bytes);
    if structured_append {
        // Clause 8: a detour that no other message takes.
        push(&mut writer, Mode::Upper.latch(Mode::Mixed));
        push(&mut writer, Mode::Mixed.latch(Mode::Upper));
    }
    let mut ecis = ecis.iter();
    let (mut position, mut mode) = (0, Mode::Upper);
    while let Some(&token) = tokens.get(position) {
        let routes = |class: Class| &ROUTES[class as usize][mode as usize];
        (mode, position) = match plan.step(position, mode) {
            Step::Single(next) => {
                let entry = token.entry();
                let Route { bits, table } = routes(entry.class)[next as usize];
                writer.push(bits.value | u32::from(entry.codes[table as usize]), bits.len);
                if token.is_flag() {
                    let eci = if token == Token::ECI { ecis.next() } else { None };
                    push(&mut writer, flag_argument(eci));
                }
                (next, position + 1)
            }
            Step::Pair(next) => {
                let Bits { value, len } = routes(Class::Flag)[next as usize].bits;
                writer
                    .push(value | pair_code(token, tokens[position + 1]).map_or(0, u32::from), len);
                (next, position + 2)
            }
            Step::Binary(next, len) => {
                push(&mut writer, mode.latch(next));
                push(&mut writer, binary_shift(len));
                tokens[position..][..len]
                    .iter()
                    .for_each(|byte| writer.push(byte.index() as u32, 8));
                (next, position + len)
            }
        };
    }
    finish(writer)
}

#[inline(always)]
fn push(writer: &mut BitWriter<'_>, bits: Bits) {
    writer.push(bits.value, bits.len);
}

/// The n of FLG(n), and n digits as Digit mode has them. FNC1 is FLG(0).
fn flag_argument(eci: Option<&Eci>) -> Bits {
    let Some(&Eci { number, .. }) = eci else { return Bits::NONE.then(0, 3) };
    let digits = number.max(1).ilog10() + 1;
    let places = (0..digits).rev().map(|place| number / 10u32.pow(place) % 10);
    places.fold(Bits::NONE.then(digits, 3), |bits, digit| bits.then(digit + 2, 4))
}

fn binary_shift(len: usize) -> Bits {
    match len {
        ..=SHORT_SHIFT => BINARY_SHIFT.then(len as u32, 5),
        _ => BINARY_SHIFT.then(0, 5).then((len - SHORT_SHIFT) as u32, 11),
    }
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
