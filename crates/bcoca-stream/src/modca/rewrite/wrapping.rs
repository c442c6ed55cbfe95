//! Wraps new structured fields as the input wraps its own.

use std::io::{self, Read};

use byteorder::{BigEndian, ByteOrder};

use super::Error;
use super::spans::{Span, Spans};
use crate::modca::framing::{CERTAIN_GAP, INTRODUCER, is_line_end};
use crate::modca::id::Id;

/// The longest field of the IS/1 interchange set, which every print server takes.
const LONGEST_FIELD: usize = 8192;

/// The wrapper of one record, as a model for others.
#[derive(Debug, Default)]
pub(super) struct Wrapping {
    /// The length of all of the input's records, if they are filled to one.
    fixed_length: Option<usize>,
    /// The bytes before the introducer, without any block descriptor word.
    head: Vec<u8>,
    /// How many bytes the length in `head` counts besides the field and its filler, if it has one.
    counted: Option<usize>,
    counts_filler: bool,
    /// What fills a record to `fixed_length`.
    filler: u8,
    /// What follows each record and its filler.
    separator: Vec<u8>,
}

impl Wrapping {
    /// One without a model as yet. It reads on for as long as the records are equally long.
    pub(super) fn new(mut spans: Spans<impl Read>) -> io::Result<Self> {
        let (mut fixed_length, mut before) = (None, None::<Span>);
        while let Some(span) = spans.next()? {
            if let Some(before) = before.replace(span).filter(|_| !span.follows_damage) {
                let stride = (span.start - before.start) as usize - before.block_word();
                if *fixed_length.get_or_insert(stride) != stride || stride > u16::MAX.into() {
                    return Ok(Self::default());
                }
            }
        }
        Ok(Self { fixed_length, ..Self::default() })
    }

    /// Whether so much filler after a record is the input's habit, which new records should follow.
    pub(super) fn is_usual_gap(&self, length: u64) -> bool {
        length <= self.fixed_length.unwrap_or(CERTAIN_GAP) as u64
    }

    /// Takes a record as the model. `bytes` run from after any block descriptor word to the next
    /// record.
    pub(super) fn imitate(&mut self, span: &Span, bytes: &[u8]) {
        let (record, gap) = bytes.split_at(span.record.end - span.block_word());
        let (head, field) = record.split_at(span.introducer() - span.block_word());
        let padding = match self.fixed_length {
            Some(_) => gap.iter().take_while(|&&byte| !is_line_end(byte)).count(),
            None => 0,
        };
        let counted =
            (span.record.field > 0).then(|| usize::from(BigEndian::read_u16(head)) - field.len());
        self.counts_filler = padding > 0 && counted.is_some_and(|it| it >= head.len() + padding);
        self.counted = counted.map(|it| if self.counts_filler { it - padding } else { it });
        self.filler = gap[..padding].first().copied().unwrap_or(0);
        head.clone_into(&mut self.head);
        gap[padding..].clone_into(&mut self.separator);
    }

    /// The most data for a field whose data may be cut anywhere.
    pub(super) fn capacity(&self) -> usize {
        let room = self.fixed_length.map_or(usize::MAX, |it| it.saturating_sub(self.overhead()));
        room.clamp(1, LONGEST_FIELD - INTRODUCER)
    }

    /// Fills `record` with a field in this wrapper.
    pub(super) fn wrap(&self, id: Id, data: &[u8], record: &mut Vec<u8>) -> Result<(), Error> {
        let (field, needed) = (INTRODUCER + data.len(), self.overhead() + data.len());
        let length = self.fixed_length.unwrap_or(needed);
        let Some(padding) = length.checked_sub(needed) else {
            return Err(Error::RecordLength { length, needed });
        };
        record.clone_from(&self.head);
        if let Some(counted) = self.counted {
            let length = counted + field + if self.counts_filler { padding } else { 0 };
            BigEndian::write_u16(record, length as u16);
        }
        record.extend(id.introducer(data.len()));
        record.extend(data);
        record.resize(record.len() + padding, self.filler);
        record.extend(&self.separator);
        Ok(())
    }

    fn overhead(&self) -> usize {
        self.head.len() + INTRODUCER + self.separator.len()
    }
}
