//! Turns a message into data codewords (4.4).

use super::code_set::{self, CodeSet, NUMERIC_DIGITS};
use super::search::{Plan, Step};
use crate::{Error, Message, StructuredAppend, decimal};

/// The longest message of any mode, which is all digits.
pub(super) const MAX_CHARACTERS: usize = 138;

/// The two codewords that start a symbol of a structured append (4.9.1).
pub(super) fn structured_append(append: StructuredAppend) -> Result<[u8; 2], Error> {
    let StructuredAppend { index, total } = append;
    if (2..=8).contains(&total) && (1..=total).contains(&index) {
        Ok([code_set::PAD, (index - 1) << 3 | (total - 1)])
    } else {
        Err(Error::Options { allowed: "a structured append of 2 to 8 symbols, counted from 1" })
    }
}

/// Fills `codewords` with the message and padding.
pub(super) fn encode(
    message: Message<'_>,
    structured_append: Option<[u8; 2]>,
    plan: &mut Plan,
    codewords: &mut [u8],
) -> Result<(), Error> {
    let bytes = message.bytes();
    if bytes.len() > MAX_CHARACTERS {
        return Err(Error::TooMuchData);
    }
    let mut writer = Writer { codewords, len: 0, set: CodeSet::A };
    if let Some(indicator) = structured_append {
        writer.push(&indicator)?;
    }
    let first_switch = message.ecis().first().map_or(bytes.len(), |eci| eci.position);
    let mut position = writer.start_in_set_a(&bytes[..first_switch])?;
    if position < bytes.len() {
        plan.search(message, position);
    }
    for eci in message.ecis() {
        writer.follow(plan, &bytes[..eci.position], position)?;
        writer.eci(eci.number)?;
        position = eci.position;
    }
    writer.follow(plan, bytes, position)?;
    writer.pad()
}

struct Writer<'a> {
    codewords: &'a mut [u8],
    len: usize,
    set: CodeSet,
}

impl Writer<'_> {
    #[inline]
    fn push(&mut self, codewords: &[u8]) -> Result<(), Error> {
        for &codeword in codewords {
            *self.codewords.get_mut(self.len).ok_or(Error::TooMuchData)? = codeword;
            self.len += 1;
        }
        Ok(())
    }

    /// Encodes the leading characters of Code Set A and returns their number. They need no search,
    /// because nothing is gained by leaving the set early.
    fn start_in_set_a(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        let mut rest = bytes;
        while let Some(value) = rest.first().and_then(|&byte| CodeSet::A.value(byte)) {
            if let Some((digits, later)) = rest.split_first_chunk()
                && all_digits(digits)
            {
                self.numeric_shift(digits)?;
                rest = later;
            } else {
                self.push(&[value])?;
                rest = &rest[1..];
            }
        }
        Ok(bytes.len() - rest.len())
    }

    /// Encodes `bytes` from `position` to their end as planned.
    fn follow(&mut self, plan: &Plan, bytes: &[u8], mut position: usize) -> Result<(), Error> {
        while position < bytes.len() {
            let (set, step) = plan.step(position, self.set);
            self.latch(set)?;
            let rest = &bytes[position..];
            position += match step {
                Step::Character => self.character(rest[0]),
                Step::DoubleShiftA => self.shift_to_a(code_set::DOUBLE_SHIFT_A, &rest[..2]),
                Step::TripleShiftA => self.shift_to_a(code_set::TRIPLE_SHIFT_A, &rest[..3]),
                Step::NumericShift => self.numeric_shift(&core::array::from_fn(|i| rest[i])),
            }?;
        }
        Ok(())
    }

    fn latch(&mut self, set: CodeSet) -> Result<(), Error> {
        let before = core::mem::replace(&mut self.set, set);
        if set == before { Ok(()) } else { self.push(before.latch(set)) }
    }

    /// Like the other steps, returns the number of bytes that it encoded.
    fn character(&mut self, byte: u8) -> Result<usize, Error> {
        match self.set.value(byte) {
            Some(value) => self.push(&[value])?,
            None => self.push(self.set.shifted(byte).as_slice().as_flattened())?,
        }
        Ok(1)
    }

    fn shift_to_a(&mut self, shift: u8, bytes: &[u8]) -> Result<usize, Error> {
        self.push(&[shift])?;
        for &byte in bytes {
            self.push(CodeSet::A.value(byte).as_slice())?;
        }
        Ok(bytes.len())
    }

    fn numeric_shift(&mut self, digits: &[u8; NUMERIC_DIGITS]) -> Result<usize, Error> {
        self.push(&[code_set::NUMERIC_SHIFT])?;
        self.number(decimal::number(digits) as u32, 5)?;
        Ok(NUMERIC_DIGITS)
    }

    /// Table 3.
    fn eci(&mut self, number: u32) -> Result<(), Error> {
        self.push(&[code_set::ECI])?;
        match number {
            0..32 => self.number(number, 1),
            32..1024 => self.number(0b10 << 10 | number, 2),
            1024..32768 => self.number(0b110 << 15 | number, 3),
            _ => self.number(0b1110 << 20 | number, 4),
        }
    }

    fn number(&mut self, number: u32, codewords: u32) -> Result<(), Error> {
        (0..codewords).rev().try_for_each(|i| self.push(&[(number >> (6 * i) & 63) as u8]))
    }

    fn pad(mut self) -> Result<(), Error> {
        match self.set {
            // A Pad in the first position would announce a structured append (4.4.4.8).
            _ if self.len == 0 => self.latch(CodeSet::B)?,
            // These two have no Pad.
            CodeSet::C | CodeSet::D if self.len < self.codewords.len() => self.latch(CodeSet::A)?,
            _ => {}
        }
        let pad = if self.set == CodeSet::E { code_set::PAD_IN_E } else { code_set::PAD };
        self.codewords[self.len..].fill(pad);
        Ok(())
    }
}

/// Tests eight at once, so that mixed letters and digits cost no mispredicted branches.
#[inline]
fn all_digits(&[ref first @ .., last]: &[u8; NUMERIC_DIGITS]) -> bool {
    const EACH: u64 = u64::MAX / 0xFF;
    let values = u64::from_ne_bytes(*first) ^ (EACH * 0x30);
    (values | values.wrapping_add(EACH * 6)) & (EACH * 0xF0) == 0 && last.is_ascii_digit()
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    /// Relaxes every edge from the start, with no shortcut for Code Set A.
    fn fewest_codewords(bytes: &[u8]) -> usize {
        let mut best = vec![[999; 5]; bytes.len() + 1];
        best[0][0] = 0;
        for i in 0..bytes.len() {
            let all = |len, test: fn(&u8) -> bool| {
                bytes[i..].get(..len).is_some_and(|run| run.iter().all(test))
            };
            let in_a = |byte: &u8| CodeSet::A.value(*byte).is_some();
            let cheapest = best[i].into_iter().min().unwrap();
            for (s, set) in CodeSet::ALL.into_iter().enumerate() {
                let here = best[i][s].min(cheapest + if s < 2 { 1 } else { 2 });
                for (possible, len, codewords) in [
                    (set.value(bytes[i]).is_some(), 1, 1),
                    (set.shifted(bytes[i]).is_some(), 1, 2),
                    (set == CodeSet::B && all(2, in_a), 2, 3),
                    (set == CodeSet::B && all(3, in_a), 3, 4),
                    (all(9, u8::is_ascii_digit), 9, 6),
                ] {
                    if possible {
                        best[i + len][s] = best[i + len][s].min(here + codewords);
                    }
                }
            }
        }
        best[bytes.len()].into_iter().min().unwrap()
    }

    #[test]
    fn the_fewest_codewords_are_found() {
        let kinds: [&[u8]; 8] =
            [b"09", b"0123456789/:", b"AZ", b"az", b" ,\r\x1D", b"\xC0", b"\xE0", b"\x04"];
        let (mut rng, mut plan) = (fastrand::Rng::with_seed(1), Plan::new());
        for _ in 0..3000 {
            let mut bytes = Vec::new();
            for _ in 0..rng.u8(1..7) {
                let (kind, longest) = (kinds[rng.usize(..kinds.len())], [3, 20][rng.usize(..2)]);
                bytes.extend((0..rng.usize(1..=longest)).map(|_| kind[rng.usize(..kind.len())]));
            }
            let mut fits =
                |len| encode(Message::new(&bytes), None, &mut plan, &mut vec![0; len]).is_ok();
            let fewest = fewest_codewords(&bytes);
            assert!(fits(fewest) && !fits(fewest - 1), "{}", bytes.escape_ascii());
        }
    }
}
