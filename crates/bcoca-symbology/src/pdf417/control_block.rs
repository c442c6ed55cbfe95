//! The Macro PDF417 Control Block: from the Reference's text (Table 30) to codewords (Annex H).

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::compaction::{self, Compactor};
use super::content::Content;
use super::cursor::{Cursor, decimal};
use super::text::Class;
use super::{MAX_CODEWORDS, codeword};
use crate::Error;

const FILE_NAME: u16 = 0;
const SEGMENT_COUNT: u16 = 1;
const TIME_STAMP: u16 = 2;
const SENDER: u16 = 3;
const ADDRESSEE: u16 = 4;
const FILE_SIZE: u16 = 5;
const CHECKSUM: u16 = 6;

const MAX_SEGMENTS: u64 = 99_999;
/// The widths of the fields that have one.
const SHORT: usize = 5;
const LONG: usize = 11;

pub(super) enum Part<'a> {
    Codeword(u16),
    /// A number with leading zeros up to `width` digits.
    Fixed {
        value: u64,
        width: usize,
    },
    Digits(&'a [u8]),
    /// With its backslashes doubled.
    Text(&'a [u8]),
}

impl Part<'_> {
    /// Appends the codewords. A field's designator implies its compaction mode, so none is a latch.
    pub(super) fn write(
        self,
        content: &mut Content,
        compactor: &mut Compactor,
        out: &mut Vec<u16>,
    ) -> Result<(), Error> {
        match self {
            Self::Codeword(codeword) => out.push(codeword),
            Self::Fixed { mut value, width } => {
                let digits = &mut [0; LONG][..width];
                for digit in digits.iter_mut().rev() {
                    (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
                }
                compaction::numeric(digits, out);
            }
            Self::Digits(digits) => compaction::numeric(digits, out),
            Self::Text(text) => {
                content.read(text, true)?;
                compactor.text_field(content, out)?;
            }
        }
        if out.len() > MAX_CODEWORDS { Err(Error::TooMuchData) } else { Ok(()) }
    }
}

pub(super) struct ControlBlock<'a> {
    cursor: Cursor<'a>,
}

impl<'a> ControlBlock<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { cursor: Cursor::new(text) }
    }

    /// Gives each part in turn to `accept`.
    pub(super) fn parse(
        mut self,
        mut accept: impl FnMut(Part<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.cursor.is_at_end() {
            return Ok(());
        }
        if !self.cursor.skip(codeword::MACRO_BLOCK) {
            return Err(self.cursor.fault(r"\928 at the start"));
        }
        accept(Part::Codeword(codeword::MACRO_BLOCK))?;
        let index = self.number(SHORT, 1..=MAX_SEGMENTS, "a segment index from 1 to 99999")?;
        // The Reference counts segments from 1, and the symbol from 0.
        accept(Part::Fixed { value: index - 1, width: SHORT })?;
        while let Some(file_id) = self.cursor.data_codeword() {
            accept(Part::Codeword(file_id))?;
        }
        let mut allowed = r"a file ID of \000 to \899, then \923, \922 or the end";
        while self.cursor.skip(codeword::MACRO_FIELD) {
            let (designator, content) = self.optional_field(index)?;
            accept(Part::Codeword(codeword::MACRO_FIELD))?;
            accept(Part::Codeword(designator))?;
            accept(content)?;
            allowed = r"the field's own characters, then \923, \922 or the end";
        }
        if self.cursor.skip(codeword::MACRO_TERMINATOR) {
            accept(Part::Codeword(codeword::MACRO_TERMINATOR))?;
            allowed = r"nothing after \922";
        }
        if self.cursor.is_at_end() { Ok(()) } else { Err(self.cursor.fault(allowed)) }
    }

    fn optional_field(&mut self, index: u64) -> Result<(u16, Part<'a>), Error> {
        let fault = self.cursor.fault(r"a field designator from \000 to \006");
        let designator = self.cursor.data_codeword().ok_or(fault)?;
        let mut fixed = |width, range, allowed| {
            self.number(width, range, allowed).map(|value| Part::Fixed { value, width })
        };
        let content = match designator {
            FILE_NAME | SENDER | ADDRESSEE => {
                Part::Text(self.cursor.characters(|byte| Class::of(byte) != Class::Binary))
            }
            SEGMENT_COUNT => {
                fixed(SHORT, index..=MAX_SEGMENTS, "a segment count from the index to 99999")?
            }
            TIME_STAMP => fixed(LONG, 0..=u64::MAX, "a time stamp of 1 to 11 digits")?,
            CHECKSUM => fixed(SHORT, 0..=u16::MAX.into(), "a checksum from 0 to 65535")?,
            FILE_SIZE => match self.cursor.digits(usize::MAX) {
                [] => return Err(self.cursor.fault("a file size of 1 or more digits")),
                digits => Part::Digits(digits),
            },
            _ => return Err(fault),
        };
        Ok((designator, content))
    }

    fn number(
        &mut self,
        width: usize,
        range: RangeInclusive<u64>,
        allowed: &'static str,
    ) -> Result<u64, Error> {
        let fault = self.cursor.fault(allowed);
        let digits = self.cursor.digits(width);
        if !self.cursor.clone().digits(1).is_empty() {
            return Err(self.cursor.fault(allowed));
        }
        Some(decimal(digits))
            .filter(|value| !digits.is_empty() && range.contains(value))
            .ok_or(fault)
    }
}
