//! The codes of the general-purpose data compaction field (ISO/IEC 24724, 7.2.5.5).

use super::plan::Plan;
use crate::bit_writer::BitWriter;
use crate::code128::FNC1;

/// Bits for two characters in numeric encodation.
pub(super) const PAIR_BITS: u32 = 7;
/// Bits for a last digit in numeric encodation, where the symbol has no room for a pair.
pub(super) const LAST_DIGIT_BITS: u32 = 4;

const PADDING: Code = Code::new(0b00100, 5);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Numeric,
    Alphanumeric,
    Iso646,
}

#[derive(Clone, Copy)]
pub(super) struct Code {
    value: u8,
    pub(super) bits: u8,
}

impl Code {
    const fn new(value: u8, bits: u8) -> Self {
        Self { value, bits }
    }

    #[inline]
    fn write(self, bits: &mut BitWriter) {
        bits.push(self.value.into(), self.bits.into());
    }
}

/// Stands for a character that a mode lacks. It is longer than any detour around it.
const MISSING: Code = Code::new(0, 100);

/// The codes of every byte in alphanumeric and in ISO/IEC 646 encodation.
pub(super) static CODES: [[Code; 2]; 256] = {
    let mut codes = [[MISSING; 2]; 256];
    let mut byte = 0;
    while byte < codes.len() {
        codes[byte] = [alphanumeric(byte as u8), iso_646(byte as u8)];
        byte += 1;
    }
    codes
};

/// Whether any mode has the byte.
pub(super) const fn has(byte: u8) -> bool {
    iso_646(byte).bits != MISSING.bits
}

/// Table 12. FNC1 is also a latch to numeric encodation.
const fn alphanumeric(byte: u8) -> Code {
    match byte {
        b'0'..=b'9' => Code::new(5 + (byte - b'0'), 5),
        FNC1 => Code::new(15, 5),
        b'A'..=b'Z' => Code::new(32 + (byte - b'A'), 6),
        b'*' => Code::new(58, 6),
        b','..=b'/' => Code::new(59 + (byte - b','), 6),
        _ => MISSING,
    }
}

/// Table 13, without the space, which no AI allows.
const fn iso_646(byte: u8) -> Code {
    match byte {
        b'0'..=b'9' | FNC1 => alphanumeric(byte),
        b'A'..=b'Z' => Code::new(64 + (byte - b'A'), 7),
        b'a'..=b'z' => Code::new(90 + (byte - b'a'), 7),
        b'!'..=b'"' => Code::new(232 + (byte - b'!'), 8),
        b'%'..=b'/' => Code::new(234 + (byte - b'%'), 8),
        b':'..=b'?' => Code::new(245 + (byte - b':'), 8),
        b'_' => Code::new(251, 8),
        _ => MISSING,
    }
}

impl Mode {
    /// The latch to `next`. From numeric to ISO/IEC 646 it is two latches.
    #[inline]
    pub(super) const fn latch(self, next: Self) -> Code {
        match (self, next) {
            (Self::Numeric, Self::Alphanumeric) => Code::new(0b0000, 4),
            (Self::Numeric, Self::Iso646) => Code::new(0b00100, 4 + 5),
            (Self::Alphanumeric | Self::Iso646, Self::Numeric) => Code::new(0b000, 3),
            (Self::Alphanumeric, Self::Iso646) | (Self::Iso646, Self::Alphanumeric) => {
                Code::new(0b00100, 5)
            }
            _ => Code::new(0, 0),
        }
    }
}

/// Writes `text` as `plan` has it, and pads the binary string to `capacity` bits or a little more.
#[inline]
pub(super) fn write(mut text: &[u8], plan: &Plan, capacity: usize, bits: &mut BitWriter) {
    let mut mode = Mode::Numeric;
    while let [byte, rest @ ..] = text {
        if let Some(next) = plan.latch(text.len(), mode) {
            mode.latch(next).write(bits);
            mode = next;
        }
        text = rest;
        if mode == Mode::Numeric {
            match text.split_off_first() {
                Some(second) => write_pair(*byte, *second, bits),
                None => write_last_digit(*byte, capacity - bits.len(), bits),
            }
        } else {
            CODES[usize::from(*byte)][usize::from(mode == Mode::Iso646)].write(bits);
            if *byte == FNC1 {
                mode = Mode::Numeric;
            }
        }
    }
    if mode == Mode::Numeric {
        mode.latch(Mode::Alphanumeric).write(bits);
    }
    while bits.len() < capacity {
        PADDING.write(bits);
    }
}

/// Numeric encodation counts FNC1 as the digit 10.
#[inline]
fn write_pair(first: u8, second: u8, bits: &mut BitWriter) {
    let value = |byte: u8| u32::from(byte - b'0').min(10);
    bits.push(11 * value(first) + value(second) + 8, PAIR_BITS);
}

fn write_last_digit(digit: u8, room: usize, bits: &mut BitWriter) {
    if room >= PAIR_BITS as usize {
        write_pair(digit, FNC1, bits);
    } else {
        bits.push(u32::from(digit - b'0') + 1, LAST_DIGIT_BITS);
    }
}
