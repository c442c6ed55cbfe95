//! Writes a plan as data codewords (ISO/IEC 20830, 5.4).

use alloc::vec::Vec;

use super::gs1;
use super::mode::{self, COUNT_BITS, Character, INDICATOR_BITS, Mode, Set};
use crate::bit_writer::BitWriter;
use crate::square::{Step, write_eci};

const ECI: u32 = 0b1000;

/// [`Character::text`] of each byte.
static TEXT: [Option<Character>; 256] = {
    let mut table = [None; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = Character::text(byte);
        byte += 1;
    }
    table
};

pub(super) fn write(steps: &[Step<Mode>], bytes: &[u8], gs1: bool, codewords: &mut Vec<u8>) {
    let mut bits = BitWriter::new(codewords);
    if gs1 {
        bits.push(gs1::INDICATOR, gs1::BRACKET_BITS);
    }
    for step in steps {
        match step {
            Step::Eci(number) => write_eci(&mut bits, ECI, *number),
            Step::Segment(mode, range) => segment(&mut bits, *mode, &bytes[range.clone()]),
        }
    }
    if gs1 {
        bits.push(gs1::TERMINATOR, gs1::BRACKET_BITS);
    }
    bits.finish();
}

fn segment(bits: &mut BitWriter, mode: Mode, bytes: &[u8]) {
    let pairs = bytes.as_chunks().0.iter().copied();
    let mut common_chinese = pairs.clone().filter_map(Character::common_chinese).peekable();
    let first_set = match mode {
        Mode::CommonChinese => common_chinese.peek().map_or(Set::One, |character| character.set),
        _ => Set::One,
    };
    bits.push(mode.indicator() + first_set as u32, INDICATOR_BITS);
    match mode {
        Mode::Numeric => numeric(bits, bytes),
        Mode::Text => {
            let characters = bytes.iter().filter_map(|&byte| TEXT[usize::from(byte)]);
            two_sets(bits, mode, first_set, characters);
        }
        Mode::Binary => {
            bits.push(bytes.len() as u32, COUNT_BITS);
            bytes.iter().for_each(|&byte| bits.push(byte.into(), mode.width()));
        }
        Mode::CommonChinese => two_sets(bits, mode, first_set, common_chinese),
        Mode::TwoByte => {
            let values = pairs.filter_map(mode::two_byte).chain([mode.terminator()]);
            values.for_each(|value| bits.push(value, mode.width()));
        }
        Mode::FourByte => {
            let values = bytes.as_chunks().0.iter().copied().filter_map(mode::four_byte);
            values.for_each(|value| bits.push(value, mode.width()));
        }
    }
}

/// The plan has put each separator after a full group.
fn numeric(bits: &mut BitWriter, mut bytes: &[u8]) {
    // How many digits the last group lacks. A separator counts as a full group.
    let mut lacking = 0;
    while let [first, ..] = *bytes {
        let (len, value) = if first == gs1::SEPARATOR {
            (1, gs1::FNC1)
        } else {
            let group = &bytes[..bytes.len().min(3)];
            lacking = 3 - group.len() as u32;
            (group.len(), group.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0')))
        };
        bits.push(value, Mode::Numeric.width());
        bytes = &bytes[len..];
    }
    bits.push(Mode::Numeric.terminator() - lacking, Mode::Numeric.width());
}

#[inline]
fn two_sets(
    bits: &mut BitWriter,
    mode: Mode,
    mut set: Set,
    characters: impl Iterator<Item = Character>,
) {
    for character in characters {
        // Without a branch, which would be hard to predict.
        let switches = u32::from(character.set != set);
        let prefix = switches * (mode.switch() << mode.width());
        bits.push(prefix | u32::from(character.value), (1 + switches) * mode.width());
        set = character.set;
    }
    bits.push(mode.terminator(), mode.width());
}
