//! Copies the input record by record, with changes.

mod blocks;

use std::io::{self, BufReader, Read, Seek, Write};

use self::blocks::Blocks;
use super::artist::Picture;
use super::cursor::{Cursor, Source};
use super::wrapping::{self, Span, Wrapping};
use super::{Error, Form};
use crate::modca::area::Position;
use crate::modca::framing::flag;
use crate::modca::id::Id;
use crate::modca::records::Records;
use crate::modca::triplet::MAPPING_OPTION;

/// The mapping option that neither moves nor scales an image or graphics.
pub(super) const POSITION_AND_TRIM: u8 = 0x10;

/// How far before the end of an introducer its category code is.
const CATEGORY: usize = 4;

/// The most filler after a record that new records repeat.
const LONGEST_GAP: u64 = 1 << 15;

pub(super) struct Replacement<'a> {
    pub(super) form: Form,
    pub(super) picture: &'a Picture,
    /// The data of a new Object Area Position.
    pub(super) position: Option<[u8; Position::LENGTH]>,
}

pub(super) struct Splicer<'a, R, W> {
    records: Records<Cursor<'a, R>>,
    fixed_length: Option<usize>,
    /// At the start of `next`.
    input: BufReader<Cursor<'a, R>>,
    output: Blocks<W>,
    next: Option<Span>,
    /// New bytes for the next record, by their offsets in the input.
    patches: Vec<(u64, u8)>,
    /// The record that was taken last.
    bytes: Vec<u8>,
}

impl<'a, R: Read + Seek, W: Write> Splicer<'a, R, W> {
    pub(super) fn new(source: &Source<'a, R>, output: W) -> io::Result<Self> {
        let mut records = source.records();
        let mut splicer = Self {
            next: Span::next(&mut records)?,
            records,
            fixed_length: wrapping::fixed_length(source.records())?,
            input: BufReader::with_capacity(1 << 16, source.bytes()),
            output: Blocks::new(output),
            patches: Vec::new(),
            bytes: Vec::new(),
        };
        splicer.copy_gap(0)?;
        Ok(splicer)
    }

    /// Changes one byte of a record that has not been copied.
    pub(super) fn patch(&mut self, offset: u64, byte: u8) -> io::Result<()> {
        self.copy_before(offset)?;
        self.patches.push((offset, byte));
        Ok(())
    }

    /// Replaces the sound bar code object at `offset`. Its name, its area, its comments and its
    /// metadata stay.
    pub(super) fn replace(&mut self, offset: u64, new: &Replacement<'_>) -> Result<(), Error> {
        // The two kinds of object have the same type codes for fields that do the same.
        let counterpart = |id: Id| Id(id.0 & 0xFF00 | u16::from(new.form.category()));
        self.copy_before(offset)?;
        let Some(wrapping) = self.begin_object(new.form)? else { return Ok(()) };
        let mut in_metadata = false;
        while let Some(span) = self.take()? {
            let id = span.record.id;
            let is_last_segment = span.record.flags & flag::SEGMENTED == 0;
            let mut add = |id, data: &[u8]| -> Result<(), Error> {
                Ok(self.output.add(&wrapping.wrap(id, data)?)?)
            };
            in_metadata = id == Id::BOC || in_metadata && id != Id::EOC;
            match (id, &new.position) {
                (Id::EBC, _) => {
                    let mut pieces = new.picture.data.chunks(wrapping.capacity());
                    pieces.try_for_each(|piece| add(counterpart(Id::BDA), piece))?;
                    self.bytes[span.record.body - CATEGORY] = new.form.category();
                    return Ok(self.keep(&span)?);
                }
                (Id::BDD, _) if is_last_segment => {
                    add(counterpart(Id::MBC), &[0, 5, 3, MAPPING_OPTION, POSITION_AND_TRIM])?;
                    add(counterpart(Id::BDD), &new.picture.descriptor)?;
                }
                (Id::OBP, Some(data)) if !in_metadata && is_last_segment => add(id, data)?,
                (Id::OBP, Some(_)) | (Id::MCF | Id::MCF1 | Id::MDR, _) if !in_metadata => {}
                (Id::MBC | Id::BDD | Id::BDA, _) => {}
                _ => {
                    self.keep(&span)?;
                    continue;
                }
            }
            self.output.touch();
            io::copy(&mut self.gap(span.end()), &mut io::sink())?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.copy_before(u64::MAX)?;
        self.output.finish()
    }

    /// Copies a Begin Bar Code Object as the beginning of its replacement.
    fn begin_object(&mut self, form: Form) -> io::Result<Option<Wrapping>> {
        let Some(span) = self.take()? else { return Ok(None) };
        let mut gap = Vec::new();
        let longest = self.fixed_length.map_or(LONGEST_GAP, |length| length as u64);
        self.gap(span.end()).take(longest).read_to_end(&mut gap)?;
        self.bytes[span.record.body - CATEGORY] = form.category();
        self.output.keep(&self.bytes[span.block_word()..])?;
        self.output.write_all(&gap)?;
        self.copy_gap(span.end() + gap.len() as u64)?;
        Ok(Some(Wrapping::of(&span, &self.bytes, &gap, self.fixed_length)))
    }

    fn copy_before(&mut self, offset: u64) -> io::Result<()> {
        while self.next.is_some_and(|span| span.end() <= offset) {
            if let Some(span) = self.take()? {
                self.keep(&span)?;
            }
        }
        Ok(())
    }

    /// Reads the next record, and patches it.
    fn take(&mut self) -> io::Result<Option<Span>> {
        let Some(span) = self.next else { return Ok(None) };
        self.next = Span::next(&mut self.records)?;
        self.bytes.resize(span.record.end, 0);
        self.input.read_exact(&mut self.bytes)?;
        for (offset, byte) in self.patches.drain(..) {
            let index = offset.wrapping_sub(span.start) as usize;
            self.bytes.get_mut(index).into_iter().for_each(|old| *old = byte);
        }
        if let Some(&word) = self.bytes[..span.block_word()].first_chunk() {
            self.output.begin(word)?;
        }
        Ok(Some(span))
    }

    /// Writes the record that was taken, and what follows it.
    fn keep(&mut self, span: &Span) -> io::Result<()> {
        self.output.keep(&self.bytes[span.block_word()..])?;
        self.copy_gap(span.end())
    }

    /// The filler or damage from `offset`, where the input is, to the next record.
    fn gap(&mut self, offset: u64) -> impl Read {
        let length = self.gap_length(offset);
        (&mut self.input).take(length)
    }

    fn copy_gap(&mut self, offset: u64) -> io::Result<()> {
        match self.gap_length(offset) {
            0 => Ok(()),
            length => io::copy(&mut (&mut self.input).take(length), &mut self.output).map(drop),
        }
    }

    fn gap_length(&self, offset: u64) -> u64 {
        self.next.map_or(u64::MAX, |next| next.start.saturating_sub(offset))
    }
}
