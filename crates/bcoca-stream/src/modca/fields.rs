//! Structured fields: records without their extensions and padding, and with segments joined.

use std::io::{self, Read};
use std::mem;
use std::ops::Range;

use super::framing::{Framing, Record, flag};
use super::id::Id;
use super::limits;
use super::records::Records;
use crate::fault::{Fault, FaultKind, Faults};

/// One structured field.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Field<'a> {
    pub(crate) id: Id,
    /// Where its X'5A', or else its introducer, is in the input.
    pub(crate) offset: u64,
    /// Where its data is in the input.
    pub(crate) data_offset: u64,
    pub(crate) data: &'a [u8],
}

impl Field<'_> {
    /// A fault whose message has this field as its subject.
    #[cold]
    pub(super) fn fault(&self, predicate: impl std::fmt::Display) -> Fault {
        Fault::new(self.offset, format_args!("the {} {predicate}", self.id))
    }
}

/// A cursor over the structured fields of an input.
#[derive(Debug)]
pub(crate) struct Fields<R> {
    records: Records<R>,
    id: Id,
    offset: u64,
    data_offset: u64,
    /// The data within the window, unless it is `joined`.
    data: Option<Range<usize>>,
    joined: Vec<u8>,
    is_put_back: bool,
}

impl<R: Read> Fields<R> {
    pub(crate) fn new(input: R, framing: Framing) -> Self {
        Self {
            records: Records::new(input, framing),
            id: Id::default(),
            offset: 0,
            data_offset: 0,
            data: None,
            joined: Vec::new(),
            is_put_back: false,
        }
    }

    /// Moves to the next sound field. `None` at the end of the input.
    #[inline(always)]
    pub(crate) fn advance(&mut self, faults: &mut Faults) -> Option<Id> {
        if mem::take(&mut self.is_put_back) {
            return Some(self.id);
        }
        self.records.damaged = false;
        let Some(record) = self.records.next_plain() else { return self.advance_with_care(faults) };
        self.set_current(record);
        Some(record.id)
    }

    /// Lets [`advance`](Self::advance) pass over the text or image data after the current field.
    #[inline]
    pub(crate) fn skip_continuous(&mut self) {
        self.records.skip_continuous();
    }

    #[inline(never)]
    fn advance_with_care(&mut self, faults: &mut Faults) -> Option<Id> {
        loop {
            let record = self.records.next(faults)?;
            self.set_current(record);
            match self.unpack(record, faults) {
                Ok(()) => return Some(self.id),
                Err(fault) => faults.push(fault.so("it is skipped")),
            }
            self.records.damaged = true;
        }
    }

    /// The field that [`advance`](Self::advance) last moved to.
    #[inline]
    pub(crate) fn current(&self) -> Field<'_> {
        let data = match self.data.clone() {
            Some(range) => self.records.window.bytes().get(range).unwrap_or_default(),
            None => &self.joined,
        };
        Field { id: self.id, offset: self.offset, data_offset: self.data_offset, data }
    }

    /// Makes [`advance`](Self::advance) give the current field again.
    pub(crate) fn put_back(&mut self) {
        self.is_put_back = true;
    }

    /// Whether bytes were lost just before the current field, or before the end of the input.
    #[inline]
    pub(crate) fn follows_damage(&self) -> bool {
        self.records.damaged
    }

    /// Whether the current field is this one, and nothing was lost before it.
    pub(crate) fn has_reached(&self, id: Id) -> bool {
        self.id == id && !self.follows_damage()
    }

    /// Where the current record begins, or the length of an input that has ended.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        self.records.window.offset()
    }

    /// The I/O error that ended the input, if one did.
    pub(crate) fn take_error(&mut self) -> Option<io::Error> {
        self.records.window.take_error()
    }

    #[inline]
    fn set_current(&mut self, record: Record) {
        (self.id, self.offset) = (record.id, self.position() + record.field as u64);
        self.set_data(record.body..record.end);
    }

    #[inline]
    fn set_data(&mut self, range: Range<usize>) {
        self.data_offset = self.position() + range.start as u64;
        self.data = Some(range);
    }

    fn unpack(&mut self, record: Record, faults: &mut Faults) -> Result<(), Fault> {
        self.set_data(self.data_of(record)?);
        if record.flags & flag::SEGMENTED == 0 || record.id.is_continuous() {
            return Ok(());
        }
        let was_damaged = mem::take(&mut self.records.damaged);
        self.join(record, faults)?;
        self.records.damaged = was_damaged;
        Ok(())
    }

    /// [Structured Field Segmentation]. After a fault the rest is still read, so that no later
    /// segment passes for a whole field.
    fn join(&mut self, mut segment: Record, faults: &mut Faults) -> Result<(), Fault> {
        self.data = None;
        self.joined.clear();
        let mut result = Ok(());
        loop {
            result = result.and_then(|()| self.append(segment));
            if segment.flags & flag::SEGMENTED == 0 {
                return result;
            }
            let mut rest = std::iter::from_fn(|| self.records.next(faults));
            match rest.find(|record| record.id != Id::NOP) {
                Some(next) if next.id == self.id => segment = next,
                _ => {
                    self.records.put_back();
                    return Err(self
                        .current()
                        .fault("is segmented, but its last segment is missing")
                        .of_kind(FaultKind::Damage));
                }
            }
        }
    }

    fn append(&mut self, segment: Record) -> Result<(), Fault> {
        let range = self.data_of(segment)?;
        if self.records.damaged {
            return Err(self
                .current()
                .fault("is segmented, and there is damage among its segments")
                .of_kind(FaultKind::Damage));
        }
        if self.joined.len() + range.len() > limits::SEGMENTED_BYTES {
            let limit = limits::SEGMENTED_BYTES;
            let predicate = format_args!("has segments of more than {limit} bytes, the limit");
            return Err(self.current().fault(predicate).at_limit());
        }
        self.joined.extend_from_slice(&self.records.window.bytes()[range]);
        Ok(())
    }

    /// [Structured Field Introducer Extension; Structured Field Padding]
    fn data_of(&self, record: Record) -> Result<Range<usize>, Fault> {
        let body = &self.records.window.bytes()[record.body..record.end];
        let extension = match body {
            _ if record.flags & flag::EXTENDED == 0 => Some(0),
            [length @ 1..=u8::MAX, ..] => Some(usize::from(*length)),
            _ => None,
        };
        let padding = match body {
            _ if record.flags & flag::PADDED == 0 => Some(0),
            [.., length @ 1..=u8::MAX] => Some(usize::from(*length)),
            [.., high, low, 0] => {
                Some(u16::from_be_bytes([*high, *low]).into()).filter(|&n| n >= 3)
            }
            _ => None,
        };
        match extension.zip(padding) {
            Some((extension, padding)) if extension + padding <= body.len() => {
                Ok(record.body + extension..record.end - padding)
            }
            _ => Err(self.current().fault("has an extension or padding that does not fit in it")),
        }
    }
}
