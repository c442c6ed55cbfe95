//! Code 128 and GS1-128 (AIM USS-128, ISO/IEC 15417).
//!
//! Data is ASCII, with [`FNC1`] to [`FNC4`] for the function characters. GS1-128 is [`FNC1`] and an
//! element string, which [`gs1::elements`](crate::gs1::elements) checks.
//!
//! ```
//! use bcoca_symbology::Modules;
//! use bcoca_symbology::code128::{Encoder, StartRule};
//!
//! let mut modules = Modules::new();
//! Encoder::new().encode(b"AB123456", StartRule::Original, &mut modules)?;
//! // Start B, A, B, CODE C, three pairs of digits, the check character and the stop character.
//! assert_eq!(modules.width(), 8 * 11 + 13);
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod characters;
mod costs;
mod plan;

use self::characters::{CodeSet, PATTERNS, SHIFT, STOP, STOP_WIDTH, WIDTH};
use self::plan::Plan;
use crate::modules::RowWriter;
use crate::{Error, Modules};

/// Function character 1: marks a GS1-128 symbol, and ends an element of variable length.
pub const FNC1: u8 = 0x81;
/// Function character 2: the reader appends the next symbol's data to this one's.
pub const FNC2: u8 = 0x82;
/// Function character 3: the data initializes the reader.
pub const FNC3: u8 = 0x83;
/// Function character 4: the reader adds 128 to the next character. Two in a row switch that on or
/// off for all that follow, and a single one then makes an exception.
pub const FNC4: u8 = 0x84;

/// How the start character is chosen. The rest of the symbol is the shortest that can follow it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StartRule {
    /// The rule of 1986: set C if four digits lead, set A if a control character comes before any
    /// lower case, and otherwise set B.
    Original,
    /// The rule of 1993: set C also if [`FNC1`] and two digits lead, or two digits are all the data.
    Gs1,
}

impl StartRule {
    /// USS-128 Appendix G, rule 1.
    fn code_set(self, data: &[u8]) -> CodeSet {
        let digits = match (self, data) {
            (Self::Gs1, [FNC1, rest @ ..]) => rest.get(..2),
            (Self::Gs1, [_, _]) => Some(data),
            _ => data.get(..4),
        };
        if digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_digit)) {
            return CodeSet::C;
        }
        let in_one_set =
            |&&byte: &&u8| CodeSet::A.needs_shift(byte) || CodeSet::B.needs_shift(byte);
        match data.iter().find(in_one_set) {
            Some(&byte) if CodeSet::B.needs_shift(byte) => CodeSet::A,
            _ => CodeSet::B,
        }
    }
}

/// Encodes Code 128 symbols, keeping its buffers from one to the next.
#[derive(Debug, Clone, Default)]
pub struct Encoder {
    plan: Plan,
}

impl Encoder {
    /// An encoder that has not yet allocated.
    pub const fn new() -> Self {
        Self { plan: Plan::new() }
    }

    /// Fills `out` with one row, from the start character to the stop character.
    ///
    /// # Errors
    /// [`Error::Length`] beyond 65,535 characters; [`Error::Character`] for a byte that is neither
    /// ASCII nor a function character.
    pub fn encode(
        &mut self,
        data: &[u8],
        start: StartRule,
        out: &mut Modules,
    ) -> Result<(), Error> {
        validate(data)?;
        let mut set = start.code_set(data);
        let count = self.plan.search(data, set);
        let mut symbol = Symbol::start(set, count, out);
        let mut rest = data;
        while let Some(byte) = rest.first().copied() {
            if let Some(next) = self.plan.change(rest.len(), set) {
                set = next;
                symbol.push(set.code());
            }
            if let (CodeSet::C, [tens @ b'0'..=b'9', units, after @ ..]) = (set, rest) {
                symbol.push((tens - b'0') * 10 + (units - b'0'));
                rest = after;
            } else {
                if set.needs_shift(byte) {
                    symbol.push(SHIFT);
                }
                symbol.push(set.value(byte));
                rest = &rest[1..];
            }
        }
        symbol.finish();
        Ok(())
    }
}

fn validate(data: &[u8]) -> Result<(), Error> {
    if data.len() > usize::from(u16::MAX) {
        return Err(Error::Length { found: data.len(), allowed: "0 to 65535" });
    }
    // The common case, which takes a word at a time.
    if data.strip_prefix(&[FNC1]).unwrap_or(data).is_ascii() {
        return Ok(());
    }
    match data.iter().position(|byte| !matches!(*byte, 0..=0x7F | FNC1..=FNC4)) {
        Some(position) => Err(Error::Character { position, allowed: "ASCII and FNC1 to FNC4" }),
        None => Ok(()),
    }
}

/// Draws symbol characters and sums them for the check character (USS-128, 2.5).
struct Symbol<'a> {
    row: RowWriter<'a>,
    weight: u64,
    sum: u64,
}

impl<'a> Symbol<'a> {
    /// Begins a symbol with `count` characters between the start and check characters.
    #[inline]
    fn start(set: CodeSet, count: usize, out: &'a mut Modules) -> Self {
        out.reset((count + 2) * WIDTH + STOP_WIDTH, 1);
        let mut symbol = Self { row: out.row_writer(0), weight: 0, sum: set.start().into() };
        symbol.push(set.start());
        symbol
    }

    #[inline]
    fn push(&mut self, value: u8) {
        self.row.push(PATTERNS[usize::from(value)].into(), WIDTH);
        self.sum += self.weight * u64::from(value);
        self.weight += 1;
    }

    #[inline]
    fn finish(mut self) {
        self.push((self.sum % 103) as u8);
        self.row.push(STOP.into(), STOP_WIDTH);
    }
}
