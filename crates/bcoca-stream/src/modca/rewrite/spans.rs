//! The records of an input, each with its place.

use std::io::{self, Read};
use std::mem;

use crate::fault::Faults;
use crate::modca::framing::{DESCRIPTOR_WORD, Framing, INTRODUCER, Record, flag};
use crate::modca::id::Id;
use crate::modca::records::Records;

/// A record, and where it is in the input.
#[derive(Debug, Clone, Copy)]
pub(in crate::modca) struct Span {
    pub(super) start: u64,
    pub(super) record: Record,
    /// Whether more than filler lies between the record before and this one.
    pub(super) follows_damage: bool,
}

impl Span {
    pub(in crate::modca) fn id(&self) -> Id {
        self.record.id
    }

    /// Whether its field ends with it, as one that is not segmented does.
    pub(in crate::modca) fn is_last_segment(&self) -> bool {
        self.record.flags & flag::SEGMENTED == 0
    }

    /// Where its field is, as a reader gives it: the X'5A', or else the introducer.
    pub(in crate::modca) fn offset(&self) -> u64 {
        self.start + self.record.field as u64
    }

    pub(super) fn end(&self) -> u64 {
        self.start + self.record.end as u64
    }

    /// Where its introducer is, from its start.
    pub(super) fn introducer(&self) -> usize {
        self.record.body - INTRODUCER
    }

    /// The length of its block descriptor word: 0 unless it begins a block.
    pub(super) fn block_word(&self) -> usize {
        self.record.field.saturating_sub(DESCRIPTOR_WORD)
    }

    /// Whether it has a record descriptor word, and so may lie in a block.
    pub(super) fn is_described(&self) -> bool {
        self.record.field >= DESCRIPTOR_WORD
    }
}

/// Finds the same records as a reader does, and leaves it to that to report damage.
pub(super) struct Spans<R>(Records<R>);

impl<R: Read> Spans<R> {
    pub(super) fn new(input: R, framing: Framing) -> Self {
        Self(Records::new(input, framing))
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> io::Result<Option<Span>> {
        match self.0.next_plain() {
            Some(record) => {
                Ok(Some(Span { start: self.0.window.offset(), record, follows_damage: false }))
            }
            None => self.next_with_care(),
        }
    }

    #[inline(never)]
    fn next_with_care(&mut self) -> io::Result<Option<Span>> {
        let Some(record) = self.0.next(&mut Faults::default()) else {
            return self.0.window.take_error().map_or(Ok(None), Err);
        };
        let follows_damage = mem::take(&mut self.0.damaged);
        Ok(Some(Span { start: self.0.window.offset(), record, follows_damage }))
    }

    /// Lets [`next`](Self::next) pass over the text or image data after the latest record.
    #[inline]
    pub(super) fn skip_continuous(&mut self) {
        self.0.skip_continuous();
    }

    /// The bytes of the latest record, from its start.
    pub(super) fn bytes(&self, span: &Span) -> &[u8] {
        &self.0.window.bytes()[..span.record.end]
    }
}
