//! GS1 DataBar Expanded and Expanded Stacked (ISO/IEC 24724, clause 7).
//!
//! The element string becomes a binary string: an encodation `method` with its compressed fields,
//! then the `general_purpose` field by its `plan`. Every twelve bits are a data character. The
//! characters form `pairs` around finder patterns, and those fill the `rows`.

mod characters;
mod general_purpose;
mod method;
mod pairs;
mod plan;
mod rows;

use alloc::vec::Vec;

use self::method::Method;
use self::plan::Plan;
use crate::bit_writer::BitWriter;
use crate::code128::FNC1;
use crate::{Error, Modules, gs1};

/// Bits in a data character.
const CHARACTER_BITS: usize = 12;
/// Symbol characters in a symbol, with the check character.
const FEWEST_CHARACTERS: usize = 4;
const MOST_CHARACTERS: usize = 22;
/// No longer element string fits, whatever its method.
const LONGEST_TEXT: usize = 77;

/// Encodes GS1 DataBar Expanded symbols, keeping its buffers from one to the next.
#[derive(Debug, Clone, Default)]
pub struct Encoder {
    /// The element string, with FNC1 only where a reader needs it.
    text: Vec<u8>,
    plan: Plan,
    binary: Vec<u8>,
}

impl Encoder {
    /// An encoder that has not yet allocated.
    pub const fn new() -> Self {
        Self { text: Vec::new(), plan: Plan::new(), binary: Vec::new() }
    }

    /// Encodes an element string as [`gs1::elements`] takes it, after any number of FNC1s.
    ///
    /// With `characters_per_row`, an even number from 2 to 20, a symbol of more symbol characters is
    /// stacked: `out` has a row of bars, then three rows of separator before each further one.
    ///
    /// # Errors
    /// [`Error::Options`], [`Error::Gs1`] and [`Error::TooMuchData`]; [`Error::Character`] for `#`,
    /// which AI 8010 allows and this symbology lacks.
    pub fn expanded(
        &mut self,
        data: &[u8],
        characters_per_row: Option<u8>,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let per_row = per_row(characters_per_row)?;
        self.read(data)?;
        self.draw(|text| Method::choose(text), per_row, out)
    }

    /// [`expanded`](Self::expanded) for data that need not be valid element strings. Nothing is
    /// compressed, since a reader would restore a check digit or a date that the data lacks.
    #[doc(hidden)]
    pub fn expanded_verbatim(
        &mut self,
        data: &[u8],
        characters_per_row: Option<u8>,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let per_row = per_row(characters_per_row)?;
        if let Some(position) = data.iter().position(|&byte| !general_purpose::has(byte)) {
            return Err(Error::Character { position, allowed: "the characters of GS1 data" });
        }
        self.text.clear();
        for field in data.split(|&byte| byte == FNC1).filter(|field| !field.is_empty()) {
            self.text.extend(field.iter().chain([&FNC1]));
        }
        self.text.pop();
        if self.text.len() > LONGEST_TEXT {
            return Err(Error::TooMuchData);
        }
        self.draw(|text| (Method::General, text), per_row, out)
    }

    /// Checks `data` and keeps its text.
    fn read(&mut self, data: &[u8]) -> Result<(), Error> {
        let start = data.iter().take_while(|&&byte| byte == FNC1).count();
        self.text.clear();
        for element in gs1::elements_from(data, start) {
            let element = element?;
            self.text.extend_from_slice(element.text());
            if self.text.len() > LONGEST_TEXT {
                return Err(Error::TooMuchData);
            }
            if !gs1::has_predefined_length(element.ai()) {
                self.text.push(FNC1);
            }
        }
        self.text.pop_if(|last| *last == FNC1);
        if data.contains(&b'#') {
            let position = data.iter().take_while(|&&byte| byte != b'#').count();
            return Err(Error::Character { position, allowed: "any GS1 character but #" });
        }
        Ok(())
    }

    /// Makes the binary string of the text by the method that `choose` gives, and then its rows.
    #[inline]
    fn draw(
        &mut self,
        choose: impl Fn(&[u8]) -> (Method<'_>, &[u8]),
        per_row: usize,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let (method, general) = choose(&self.text);
        let characters = symbol_characters(method.bits() + self.plan.search(general), per_row)?;
        let mut bits = BitWriter::new(&mut self.binary);
        method.write(characters, &mut bits);
        general_purpose::write(general, &self.plan, (characters - 1) * CHARACTER_BITS, &mut bits);
        bits.finish();
        let mut pairs = [pairs::Pair::EMPTY; MOST_CHARACTERS / 2];
        rows::lay_out(pairs::fill(&mut pairs, &self.binary, characters), per_row / 2, out);
        Ok(())
    }
}

fn per_row(characters: Option<u8>) -> Result<usize, Error> {
    match characters {
        None => Ok(MOST_CHARACTERS),
        Some(count @ 2..=20) if count.is_multiple_of(2) => Ok(count.into()),
        Some(_) => Err(Error::Options { allowed: "2, 4 and so on to 20 characters a row" }),
    }
}

/// The size of the smallest symbol for a binary string. No row has just one character (7.2.8).
fn symbol_characters(bits: usize, per_row: usize) -> Result<usize, Error> {
    let count = (1 + bits.div_ceil(CHARACTER_BITS)).max(FEWEST_CHARACTERS);
    if count > MOST_CHARACTERS {
        return Err(Error::TooMuchData);
    }
    Ok(count + usize::from(count % per_row == 1))
}
