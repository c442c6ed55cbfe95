//! The searches and the drawing against plain versions.

use alloc::vec;
use alloc::vec::Vec;

use fastrand::Rng;

use super::bit_stream::{self, write_step};
use super::codewords::Codewords;
use super::detours::{Detours, Room};
use super::layers::Canvas;
use super::modes::{Bits, LONG_SHIFT, MODES, Mode, pair_code};
use super::search::{Plan, Step};
use super::size::{Core, Size};
use super::tokens::Token;
use crate::Modules;

/// Table 2: the bits of the latches from each of Upper, Lower, Mixed, Digit and Punct to each.
const LATCH_BITS: [[usize; 5]; 5] =
    [[0, 5, 5, 5, 10], [9, 0, 5, 5, 10], [5, 5, 0, 10, 5], [4, 9, 9, 0, 14], [5, 10, 10, 10, 0]];

fn tokens(rng: &mut Rng, len: usize, longest_run: usize) -> Vec<Token> {
    let kinds: [&[u8]; 8] =
        [b"AOZ", b"aoz", b"069", b"@\x7F", b"!}", b"\r\n.,: ", b"\0\x80\xFF", b"A@a\xFF\x1D"];
    let mut tokens = Vec::new();
    while tokens.len() < len {
        let kind = kinds[rng.usize(..kinds.len())];
        tokens.extend((0..rng.usize(1..=longest_run)).map(|_| {
            match kind[rng.usize(..kind.len())] {
                0x1D if rng.u8(..8) == 0 => Token::FNC1,
                byte => Token::byte(byte),
            }
        }));
    }
    tokens.truncate(len);
    tokens
}

/// Every step that can start `tokens` in `mode`, and its bits.
fn steps(tokens: &[Token], mode: Mode) -> Vec<(Step, usize)> {
    let has = |mode| tokens[0].entry().codes[mode as usize] != 0;
    let in_punct = has(Mode::Punct) || tokens[0].is_flag();
    let argument = if tokens[0].is_flag() { 3 } else { 0 };
    let bytes = tokens.iter().take(LONG_SHIFT).take_while(|token| !token.is_flag()).count();
    let mut steps = Vec::new();
    for next in MODES {
        let latch = LATCH_BITS[mode as usize][next as usize];
        let code = latch + if next == Mode::Digit { 4 } else { 5 };
        let punct = code + if next == Mode::Punct { 0 } else { 5 };
        if has(next) {
            steps.push((Step::Single(next), code));
        } else if in_punct {
            steps.push((Step::Single(next), punct + argument));
        } else if has(Mode::Upper) && matches!(next, Mode::Lower | Mode::Digit) {
            steps.push((Step::Single(next), code + 5));
        }
        if tokens.len() > 1 && pair_code(tokens[0], tokens[1]).is_some() {
            steps.push((Step::Pair(next), punct));
        }
        if matches!(next, Mode::Upper | Mode::Lower | Mode::Mixed) {
            let bits = |len| latch + if len < 32 { 10 } else { 21 } + 8 * len;
            steps.extend((1..=bytes).map(|len| (Step::Binary(next, len as u16), bits(len))));
        }
    }
    steps
}

fn fewest_bits(tokens: &[Token]) -> usize {
    let mut rest = vec![[0; 5]; tokens.len() + 1];
    for i in (0..tokens.len()).rev() {
        let total = |(step, bits): (Step, _)| bits + rest[i + step.tokens()][step.mode() as usize];
        rest[i] = MODES.map(|mode| steps(&tokens[i..], mode).into_iter().map(total).min().unwrap());
    }
    rest[0][Mode::Upper as usize]
}

#[test]
fn the_search_finds_the_fewest_bits() {
    let mut rng = Rng::with_seed(1);
    let mut messages: Vec<_> =
        (0..600).map(|i| tokens(&mut rng, i % 150, [1, 3, 9, 70][i % 4])).collect();
    // Longer than one Binary Shift, with capitals near where it must end.
    let long = (0..2130).map(|i| Token::byte(if (2060..2063).contains(&i) { b'A' } else { 0x80 }));
    messages.push(long.collect());
    let (mut plan, mut stream) = (Plan::default(), Vec::new());
    for tokens in messages {
        plan.search(&tokens);
        let len = bit_stream::write(Bits::NONE, &tokens, |i, mode| plan.step(i, mode), &mut stream);
        assert_eq!(len, fewest_bits(&tokens), "{tokens:?}");
    }
}

/// Tries every path, stuffing a bit at a time. `stream` holds the bits so far.
fn some_path_fits(tokens: &[Token], mode: Mode, stream: &[bool], room: &Room) -> bool {
    let capacity = room.words * room.word_bits;
    if stream.len() > capacity || tokens.is_empty() {
        return stream.len() <= capacity;
    }
    steps(tokens, mode).into_iter().any(|(step, _)| {
        let mut stream = stream.to_vec();
        write_step(step, mode, tokens, |bits| {
            for i in (0..bits.len).rev() {
                let bit = bits.value >> i & 1 == 1;
                stream.push(bit);
                let word = stream.chunks_exact(room.word_bits).remainder();
                if word.len() == room.word_bits - 1 && word.iter().all(|&other| other == bit) {
                    stream.push(!bit);
                }
            }
        });
        some_path_fits(&tokens[step.tokens()..], step.mode(), &stream, room)
    })
}

#[test]
fn a_detour_is_found_wherever_one_saves_a_codeword() {
    let mut rng = Rng::with_seed(2);
    let (mut plan, mut detours) = (Plan::default(), Detours::default());
    let (mut codewords, mut stream) = (Codewords::default(), Vec::new());
    let mut saved = 0;
    for i in 0..1500 {
        let (tokens, word_bits) = (tokens(&mut rng, 1 + i % 5, 2), 6 + i % 2 * 2);
        let mut words = |step: &dyn Fn(usize, Mode) -> Step| {
            let len = bit_stream::write(Bits::NONE, &tokens, step, &mut stream);
            codewords.stuff(&stream, len, word_bits);
            codewords.len()
        };
        plan.search(&tokens);
        let room = Room { words: words(&|i, mode| plan.step(i, mode)) - 1, word_bits };
        let path = detours.search(Bits::NONE, &tokens, &plan, &room);
        assert_eq!(path.is_some(), some_path_fits(&tokens, Mode::Upper, &[], &room), "{tokens:?}");
        if let Some(path) = path {
            assert!(words(&|i, _| path[i]) <= room.words);
            saved += 1;
        }
    }
    assert!(saved > 10, "only {saved} messages had a detour");
}

/// Walks the spiral a module at a time, turning the symbol a quarter for each side.
fn plain_layers(size: Size, side: usize, stream: &[u8]) -> Modules {
    let on_grid =
        |i: usize| size.core == Core::FullRange && i.abs_diff(side / 2).is_multiple_of(16);
    let free: Vec<_> = (0..side).filter(|&i| !on_grid(i)).collect();
    let mut bits = stream.iter().flat_map(|byte| (0..8).rev().map(move |i| byte >> i & 1 == 1));
    let mut modules = Modules::new();
    modules.reset(side, side);
    for edge in (0..2 * size.layers).step_by(2) {
        for turns in 0..4 {
            for along in edge..free.len() - edge - 2 {
                for across in [edge, edge + 1] {
                    let start = (free[across], free[along]);
                    let (x, y) = (0..turns).fold(start, |(x, y), _| (y, side - 1 - x));
                    bits.next().unwrap().then(|| modules.set(x, y));
                }
            }
        }
    }
    for line in (0..side).filter(|&i| on_grid(i)) {
        for i in (side / 2 % 2..side).step_by(2) {
            modules.set(line, i);
            modules.set(i, line);
        }
    }
    modules
}

#[test]
fn layers_are_wound_as_a_module_at_a_time_would() {
    // Table 1.
    let compact = [15, 19, 23, 27];
    let full_range = [
        19, 23, 27, 31, 37, 41, 45, 49, 53, 57, 61, 67, 71, 75, 79, 83, 87, 91, 95, 101, 105, 109,
        113, 117, 121, 125, 131, 135, 139, 143, 147, 151,
    ];
    let (mut rng, mut canvas, mut modules) = (Rng::with_seed(3), Canvas::default(), Modules::new());
    for (core, sides) in [(Core::Compact, &compact[..]), (Core::FullRange, &full_range)] {
        for (layers, &side) in (1..).zip(sides) {
            let size = Size { core, layers };
            let stream: Vec<_> = (0..size.bits() / 8 + 8).map(|_| rng.u8(..)).collect();
            canvas.draw(size, &stream, &mut modules);
            assert_eq!(modules, plain_layers(size, side, &stream), "{size:?}");
        }
    }
}
