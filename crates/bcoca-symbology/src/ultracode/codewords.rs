//! Writes a message as its start character and data region (6.2, 6.5, 6.6).

use alloc::vec::Vec;
use core::{iter, mem};

use super::modes::{self, Base, LATCH_OTHER_SET, MAX_BYTES_IN_CODEWORD, UNLATCH};
use super::moves::{Segment, Step, Text};
use super::plan::Planner;
use super::sequence::MAX_CODEWORDS;
use super::{Compaction, Options};
use crate::{Eci, Error, Message};

/// Start characters (Table 5). Those for URLs are Zint's; the draft reserves them.
const START_LATIN_1: u16 = 257;
const START_ASCII: u16 = 272;
const START_ASCII_GS1: u16 = 273;
const START_CHARACTER_SET: u16 = 275;
const START_BYTES: u16 = 280;
const START_URLS: [(u16, &[u8]); 2] = [(281, b"http://"), (282, b"https://")];

/// ECI switches in 8-bit mode (Table 9).
const ECI_CHARACTER_SET: u16 = 272;
const ECI_FOUR_DIGITS: u16 = 274;
const ECI_SIX_DIGITS: u16 = 275;
const MAX_ECI: u32 = 811_799;

/// The envelope of ISO/IEC 15434's format 06, for which one codeword stands.
const MACRO_06_HEADER: &[u8] = b"[)>\x1E06\x1D";
const MACRO_06_TRAILER: &[u8] = b"\x1E\x04";

#[derive(Debug, Clone, Default)]
pub(super) struct Writer {
    planner: Planner,
    best: Vec<u16>,
    candidate: Vec<u16>,
}

impl Writer {
    /// The start character, and then the data region.
    pub(super) fn write(
        &mut self,
        message: Message<'_>,
        options: &Options,
    ) -> Result<&[u16], Error> {
        validate(message, options)?;
        // Plain 8-bit mode comes first, so that it wins when compaction gains nothing.
        self.best.clear();
        self.try_mode(message, options, Base::EightBit, Compaction::EightBit);
        if options.compaction == Compaction::Shortest {
            self.try_mode(message, options, Base::EightBit, Compaction::Shortest);
            if message.ecis().is_empty() && message.bytes().is_ascii() {
                self.try_mode(message, options, Base::Ascii, Compaction::Shortest);
            }
        }
        Ok(&self.best)
    }

    /// Writes a symbol of one base mode, and keeps it if it is the shortest so far.
    fn try_mode(&mut self, message: Message<'_>, options: &Options, base: Base, modes: Compaction) {
        let out = &mut self.candidate;
        out.clear();
        let (bytes, ecis) = write_start(message, options, base, out);
        let mut start = 0;
        for eci in ecis.iter().map(Some).chain([None]) {
            let end = eci.map_or(bytes.len(), |eci| eci.position);
            let data = &bytes[mem::replace(&mut start, end)..end];
            let segment = Segment { data, base, gs1: options.gs1, is_last: eci.is_none() };
            match modes {
                Compaction::Shortest => write_steps(self.planner.plan(&segment), out),
                Compaction::EightBit => out.extend(data.iter().map(|&b| segment.codeword(base, b))),
            }
            if let Some(eci) = eci {
                write_eci(eci.number, out);
            }
        }
        if self.best.is_empty() || out.len() < self.best.len() {
            mem::swap(out, &mut self.best);
        }
    }
}

fn validate(message: Message<'_>, options: &Options) -> Result<(), Error> {
    if options.gs1 && options.reader_programming {
        Err(Error::Options { allowed: "GS1 data or reader programming, but not both" })
    } else if message.ecis().iter().any(|eci| eci.number > MAX_ECI) {
        Err(Error::Options { allowed: "ECIs up to 811799" })
    } else if message.bytes().len() > MAX_CODEWORDS * MAX_BYTES_IN_CODEWORD
        || message.ecis().len() > MAX_CODEWORDS
    {
        Err(Error::TooMuchData)
    } else {
        Ok(())
    }
}

/// Writes all that comes before the data, and returns the bytes and ECIs that it does not imply.
fn write_start<'a>(
    message: Message<'a>,
    options: &Options,
    base: Base,
    out: &mut Vec<u16>,
) -> (&'a [u8], &'a [Eci]) {
    let (mut bytes, mut ecis) = (message.bytes(), message.ecis());
    // The macros belong to the default character set (Table 9).
    let takes_macros = !options.gs1 && matches!(ecis, [] | [Eci { position: 0, number: 3 }]);
    let url = START_URLS.into_iter().find(|(_, scheme)| bytes.starts_with(scheme));
    match (base, url) {
        (Base::Ascii, _) => out.push(if options.gs1 { START_ASCII_GS1 } else { START_ASCII }),
        (Base::EightBit, Some((start, scheme))) if takes_macros && !options.reader_programming => {
            out.push(start);
            return (&bytes[scheme.len()..], &[]);
        }
        (Base::EightBit, _) => {
            ecis = write_eight_bit_start(ecis, out);
            out.extend(options.gs1.then_some(base.commands().fnc1));
        }
    }
    out.extend(options.reader_programming.then_some(base.commands().fnc3));
    let content =
        bytes.strip_prefix(MACRO_06_HEADER).and_then(|b| b.strip_suffix(MACRO_06_TRAILER));
    if takes_macros && let Some(content) = content {
        out.push(base.commands().macro_06);
        bytes = content;
    }
    (bytes, ecis)
}

/// Names a leading ECI in the start sequence where that can be done, and returns the other ECIs.
fn write_eight_bit_start<'a>(ecis: &'a [Eci], out: &mut Vec<u16>) -> &'a [Eci] {
    let [Eci { position: 0, number: number @ 3..=899 }, others @ ..] = ecis else {
        out.push(START_LATIN_1);
        return ecis;
    };
    match *number as u16 {
        // The parts of ISO/IEC 8859 in turn. There is no part 12, which ECI 14 would be.
        number @ 3..=13 => out.push(START_LATIN_1 + number - 3),
        number @ 15..=18 => out.push(START_LATIN_1 + number - 4),
        899 => out.push(START_BYTES),
        number => out.extend([START_CHARACTER_SET + number / 256, number % 256]),
    }
    others
}

fn write_eci(number: u32, out: &mut Vec<u16>) {
    let digits = |scale: u32| 128 + (number / scale % 100) as u16;
    match number {
        3..=898 => out.extend([ECI_CHARACTER_SET, number as u16 / 256, number as u16 % 256]),
        0..=2 | 899..=9999 => out.extend([ECI_FOUR_DIGITS, digits(100), digits(1)]),
        _ => out.extend([ECI_SIX_DIGITS, digits(10_000), digits(100), digits(1)]),
    }
}

fn write_steps(steps: impl Iterator<Item = Step>, out: &mut Vec<u16>) {
    let mut triple = Triple::default();
    for step in steps {
        match step {
            Step::Codeword(codeword) => out.push(codeword),
            Step::Text(Text { prefix, value }) => {
                triple.extend(prefix.into_iter().chain([value]), out)
            }
            Step::End { pads, unlatch } => {
                triple.extend(iter::repeat_n(LATCH_OTHER_SET, pads.into()), out);
                out.extend(unlatch.then_some(UNLATCH));
            }
        }
    }
}

/// C43 values that wait to become codewords.
#[derive(Default)]
struct Triple {
    values: [u8; 3],
    len: usize,
}

impl Triple {
    fn extend(&mut self, values: impl Iterator<Item = u8>, out: &mut Vec<u16>) {
        for value in values {
            self.values[self.len] = value;
            self.len = (self.len + 1) % self.values.len();
            if self.len == 0 {
                out.extend(modes::pack(self.values));
            }
        }
    }
}
