//! Turns content into codewords, along the path that the search found (5.4.2 to 5.4.4).

use alloc::vec::Vec;
use core::ops::Range;
use core::slice;

use super::content::{Content, Escape};
use super::cursor::decimal;
use super::search::{Modes, Search, State};
use super::text::{self, ROUTES, VALUE_BASE};
use super::{BASE, codeword};
use crate::Error;

/// The most values for one item: a latch and a GLI of three codewords.
const MAX_ITEM_VALUES: usize = 7;

#[derive(Debug, Clone, Default)]
pub(super) struct Compactor {
    search: Search,
    values: Vec<u8>,
}

impl Compactor {
    /// Appends the fewest codewords that carry `content`.
    pub(super) fn data(&mut self, content: &Content, out: &mut Vec<u16>) -> Result<(), Error> {
        self.compact(content, Modes::All, out)
    }

    /// Appends a control block's field, all of whose characters Text Compaction has.
    pub(super) fn text_field(&mut self, field: &Content, out: &mut Vec<u16>) -> Result<(), Error> {
        self.compact(field, Modes::TextOnly, out)
    }

    fn compact(
        &mut self,
        content: &Content,
        modes: Modes,
        out: &mut Vec<u16>,
    ) -> Result<(), Error> {
        let states = self.search.run(&content.classes, modes)?;
        // The buffer only grows, as each run overwrites what it uses.
        self.values.resize(self.values.len().max((states.len() + 1) * MAX_ITEM_VALUES), 0);
        let escapes = content.escapes.iter();
        let mut writer = Writer { content, states, escapes, values: &mut self.values, out };
        let mut start = 0;
        while start < states.len() {
            start = writer.run(start);
        }
        Ok(())
    }
}

struct Writer<'a> {
    content: &'a Content,
    states: &'a [State],
    /// Those not yet written.
    escapes: slice::Iter<'a, Escape>,
    values: &'a mut [u8],
    out: &'a mut Vec<u16>,
}

impl<'a> Writer<'a> {
    /// Writes the run of one mode that begins at `start`, and returns its end.
    fn run(&mut self, start: usize) -> usize {
        let state = self.states[start];
        if state.in_text().is_some() {
            return self.text(start);
        }
        let length = self.states[start..].iter().take_while(|&&next| next == state).count();
        let run = start..start + length;
        match state {
            State::BYTE => bytes(&self.content.bytes[run], self.out),
            State::NUMERIC => {
                self.out.push(codeword::LATCH_NUMERIC);
                numeric(&self.content.bytes[run], self.out);
            }
            _ => self.escapes(run),
        }
        start + length
    }

    fn escapes(&mut self, run: Range<usize>) {
        self.out.extend(self.escapes.by_ref().take(run.len()).flat_map(Escape::codewords));
    }

    fn text(&mut self, start: usize) -> usize {
        // A symbol starts in Text Compaction.
        self.out.extend((start > 0).then_some(codeword::LATCH_TEXT));
        let Content { classes, bytes, .. } = self.content;
        let items = classes[start..].iter().zip(&bytes[start..]).zip(&self.states[start..]);
        let (mut from, mut length, mut end) = (0, 0, start);
        for ((&class, &byte), state) in items {
            let Some(to) = state.in_text() else { break };
            let Some(route) = &ROUTES[class as usize][from][to] else { break };
            // Whole arrays are quicker to copy, and the next item overwrites any excess.
            let values = &mut self.values[length..][..MAX_ITEM_VALUES];
            values[..route.prefix.len()].copy_from_slice(&route.prefix);
            values[route.prefix_length.into()..][..2].copy_from_slice(&route.values(byte));
            length += usize::from(route.length);
            if class.is_escape() {
                length = self.escape_in_text(length);
            }
            (from, end) = (to, end + 1);
        }
        self.values[length] = text::PAD;
        let (pairs, _) = self.values[..=length].as_chunks();
        let join = |&[high, low]: &[u8; 2]| u16::from(high) * VALUE_BASE + u16::from(low);
        self.out.extend(pairs.iter().map(join));
        end
    }

    /// Puts the next escape after `length` values, and returns their new number.
    #[cold]
    fn escape_in_text(&mut self, length: usize) -> usize {
        let codewords = self.escapes.next().map_or(&[][..], Escape::codewords);
        for (pair, &codeword) in self.values[length..].as_chunks_mut().0.iter_mut().zip(codewords) {
            *pair = text::halves(codeword);
        }
        length + 2 * codewords.len()
    }
}

/// Byte Compaction with its latch: six bytes in five codewords, and any rest one for one.
fn bytes(bytes: &[u8], out: &mut Vec<u16>) {
    let (groups, rest) = bytes.as_chunks::<6>();
    out.push(if rest.is_empty() { codeword::LATCH_BYTE_GROUPS } else { codeword::LATCH_BYTE });
    for group in groups {
        let value = group.iter().fold(0, |value, &byte| value << 8 | u64::from(byte));
        out.extend(in_base_900::<5>(value));
    }
    out.extend(rest.iter().copied().map(u16::from));
}

/// Numeric Compaction without a latch: each 44 digits, after a leading 1, as a number in base 900.
pub(super) fn numeric(digits: &[u8], out: &mut Vec<u16>) {
    /// The number is held three codewords to a limb, and takes nine digits at a time.
    const LIMB: u64 = (BASE as u64).pow(3);
    for group in digits.chunks(44) {
        let count = group.len() / 3 + 1;
        // The least significant first.
        let limbs = &mut [1, 0, 0, 0, 0][..count.div_ceil(3)];
        for digits in group.chunks(9) {
            let (scale, mut carry) = (10u64.pow(digits.len() as u32), decimal(digits));
            for limb in limbs.iter_mut() {
                let sum = *limb * scale + carry;
                (carry, *limb) = (sum / LIMB, sum % LIMB);
            }
        }
        let codewords = limbs.iter().rev().flat_map(|&limb| in_base_900::<3>(limb));
        out.extend(codewords.skip(3 * limbs.len() - count));
    }
}

/// The most significant first.
fn in_base_900<const N: usize>(mut value: u64) -> [u16; N] {
    let mut codewords = [0; N];
    for codeword in codewords.iter_mut().rev() {
        (*codeword, value) = ((value % u64::from(BASE)) as u16, value / u64::from(BASE));
    }
    codewords
}
