//! Lines up everything that is to be encoded: the header's characters, the data and the flags.

use alloc::vec::Vec;

use super::Options;
use super::modes::Bits;
use crate::{Error, Fnc1, Message, StructuredAppend};

/// A byte, or one of the two kinds of FLG(n): an index, and above it the number of an ECI.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Token(u32);

impl Token {
    pub(super) const FNC1: Self = Self(256);
    /// Equal to no token of any message.
    pub(super) const NONE: Self = Self(u32::MAX);
    const ECI: u32 = 257;
    pub(super) const INDICES: usize = 258;
    const INDEX_BITS: u32 = 9;

    pub(super) const fn byte(byte: u8) -> Self {
        Self(byte as u32)
    }

    pub(super) const fn eci(number: u32) -> Self {
        Self(number << Self::INDEX_BITS | Self::ECI)
    }

    /// A byte's value, and above 255 for a flag.
    pub(super) const fn index(self) -> usize {
        (self.0 % (1 << Self::INDEX_BITS)) as usize
    }

    pub(super) const fn is_flag(self) -> bool {
        self.0 > 255
    }

    pub(super) fn eci_number(self) -> Option<u32> {
        (self.0 >= Self::ECI).then_some(self.0 >> Self::INDEX_BITS)
    }
}

const GS: u8 = 0x1D;

/// What stands before the data, found valid.
pub(super) struct Header<'a> {
    structured_append: Option<(StructuredAppend, &'a [u8])>,
    fnc1: Option<Fnc1>,
}

impl<'a> Header<'a> {
    pub(super) fn new(options: &Options<'a>) -> Result<Self, Error> {
        let Options { structured_append, fnc1, .. } = *options;
        let allowed = match (structured_append, fnc1) {
            (Some((StructuredAppend { index, total }, _)), _)
                if !(2..=26).contains(&total) || !(1..=total).contains(&index) =>
            {
                "a structured append of 2 to 26 symbols, counted from 1"
            }
            (Some((_, id)), _) if id.contains(&b' ') => "a structured append ID without spaces",
            (_, Some(Fnc1::Industry(indicator @ 100..)))
                if !(indicator - 100).is_ascii_alphabetic() =>
            {
                "an application indicator of 0 to 99, or a letter plus 100"
            }
            _ => return Ok(Self { structured_append, fnc1 }),
        };
        Err(Error::Options { allowed })
    }

    /// The length of the only part that can be long.
    pub(super) fn len(&self) -> usize {
        self.structured_append.map_or(0, |(_, id)| id.len())
    }

    /// The bits before the first token, which the search may not rearrange. They end in Upper.
    pub(super) const fn opening(&self) -> Bits {
        match (self.structured_append, self.fnc1) {
            // Clause 8: M/L and U/L.
            (Some(_), _) => Bits::NONE.then(29, 5).then(29, 5),
            // P/S and FLG(0), as Zint has it. A latch to Digit first could save a bit, but the mark
            // is safest where any reader will look for it.
            (None, Some(Fnc1::Gs1)) => Bits::NONE.then(0, 5).then(0, 5).then(0, 3),
            (None, _) => Bits::NONE,
        }
    }

    /// Makes `tokens` the rest of this header and then `message`.
    pub(super) fn tokenize(&self, message: Message<'_>, tokens: &mut Vec<Token>) {
        tokens.clear();
        // Clause 8: the ID between spaces, then the place and the total as letters.
        if let Some((StructuredAppend { index, total }, id)) = self.structured_append {
            if !id.is_empty() {
                [b" ", id, b" "].into_iter().for_each(|bytes| extend(tokens, bytes));
            }
            extend(tokens, &[index, total].map(|number| b'A' + number - 1));
        }
        match self.fnc1 {
            Some(Fnc1::Industry(indicator)) => {
                match indicator {
                    100.. => extend(tokens, &[indicator - 100]),
                    _ => extend(tokens, &[b'0' + indicator / 10, b'0' + indicator % 10]),
                }
                tokens.push(Token::FNC1);
            }
            Some(Fnc1::Gs1) if self.structured_append.is_some() => tokens.push(Token::FNC1),
            Some(Fnc1::Gs1) | None => {}
        }

        let data_start = tokens.len();
        let mut position = 0;
        for eci in message.ecis() {
            extend(tokens, &message.bytes()[position..eci.position]);
            tokens.push(Token::eci(eci.number));
            position = eci.position;
        }
        extend(tokens, &message.bytes()[position..]);
        if self.fnc1.is_some() {
            let separators =
                tokens[data_start..].iter_mut().filter(|token| **token == Token::byte(GS));
            separators.for_each(|token| *token = Token::FNC1);
        }
    }
}

fn extend(tokens: &mut Vec<Token>, bytes: &[u8]) {
    tokens.extend(bytes.iter().map(|&byte| Token::byte(byte)));
}
