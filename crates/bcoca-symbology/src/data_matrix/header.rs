//! The codewords of the special functions, which stand before the data (5.2.4.7 to 5.2.4.10).

use alloc::vec::Vec;

use super::characters::{self, Alphabet, codeword, digit_pair};
use super::{Function, Options, Scheme};
use crate::{Eci, Error, Message, StructuredAppend};

/// What a reader puts around the data for each macro codeword (Table 3).
const MACRO_HEADERS: [(u8, &[u8]); 2] =
    [(codeword::MACRO_05, b"[)>\x1E05\x1D"), (codeword::MACRO_06, b"[)>\x1E06\x1D")];
const MACRO_TRAILER: &[u8] = b"\x1E\x04";

/// The part of a message that the header leaves to the encodation schemes.
pub(super) struct Body<'a> {
    /// The message up to the body's end, so that positions are the caller's.
    pub(super) bytes: &'a [u8],
    pub(super) start: usize,
    pub(super) ecis: &'a [Eci],
    pub(super) alphabet: &'static Alphabet,
}

pub(super) fn write<'a>(
    message: Message<'a>,
    options: &Options,
    out: &mut Vec<u8>,
) -> Result<Body<'a>, Error> {
    let (bytes, ecis) = (message.bytes(), message.ecis());
    let mut body = Body { bytes, start: 0, ecis, alphabet: &characters::PLAIN };
    if let Some((place, file)) = options.structured_append {
        out.extend(structured_append(place, file, options.function)?);
    }
    match options.function {
        Some(function @ (Function::Gs1 | Function::Industry)) => {
            if function == Function::Industry {
                out.push(body.take_application_indicator()?);
            }
            out.push(codeword::FNC1);
            body.alphabet = &characters::WITH_FNC1;
        }
        Some(Function::ReaderProgramming) => out.push(codeword::READER_PROGRAMMING),
        Some(Function::Macro05) => out.push(codeword::MACRO_05),
        Some(Function::Macro06) => out.push(codeword::MACRO_06),
        None if out.is_empty() && options.scheme == Scheme::Auto => out.extend(body.take_macro()),
        None => {}
    }
    Ok(body)
}

/// Clause 5.6.
fn structured_append(
    StructuredAppend { index, total }: StructuredAppend,
    file: [u8; 2],
    function: Option<Function>,
) -> Result<[u8; 4], Error> {
    let allowed = if !(2..=16).contains(&total) || !(1..=total).contains(&index) {
        "a structured append of 2 to 16 symbols, counted from 1"
    } else if !file.iter().all(|value| (1..=254).contains(value)) {
        "file identification values from 1 to 254"
    } else if !matches!(function, None | Some(Function::Gs1 | Function::Industry)) {
        "a structured append without reader programming or a macro"
    } else {
        let sequence_indicator = (index - 1) << 4 | (17 - total);
        return Ok([codeword::STRUCTURED_APPEND, sequence_indicator, file[0], file[1]]);
    };
    Err(Error::Options { allowed })
}

impl Body<'_> {
    /// Takes the one codeword that stands before an FNC1 in the second position.
    fn take_application_indicator(&mut self) -> Result<u8, Error> {
        let indicator;
        (indicator, self.start) = match *self.bytes {
            [letter, ..] if letter.is_ascii_alphabetic() => (self.alphabet.get(letter).ascii, 1),
            [tens @ b'0'..=b'9', units @ b'0'..=b'9', ..] => (digit_pair(tens, units), 2),
            _ => {
                let position = self.bytes.first().is_some_and(u8::is_ascii_digit).into();
                let allowed = "an application indicator of one letter or two digits";
                return Err(Error::Character { position, allowed });
            }
        };
        Ok(indicator)
    }

    /// Takes a header and trailer that the data spells out, and gives the macro that restores them.
    fn take_macro(&mut self) -> Option<u8> {
        let bytes = self.bytes.strip_suffix(MACRO_TRAILER)?;
        let (codeword, header) = MACRO_HEADERS.iter().find(|(_, text)| bytes.starts_with(text))?;
        let inside = header.len()..=bytes.len();
        self.ecis.iter().all(|eci| inside.contains(&eci.position)).then(|| {
            (self.bytes, self.start) = (bytes, header.len());
            *codeword
        })
    }
}
