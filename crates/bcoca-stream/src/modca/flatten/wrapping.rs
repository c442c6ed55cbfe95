//! Wraps new structured fields as the input wraps its own.

use std::io::{self, Read};
use std::mem;

use byteorder::{BigEndian, ByteOrder};

use super::Error;
use crate::fault::Faults;
use crate::modca::framing::{DESCRIPTOR_WORD, INTRODUCER, Record, is_line_end};
use crate::modca::id::Id;
use crate::modca::records::Records;

/// The longest field of the IS/1 interchange set, which every print server takes.
const LONGEST_FIELD: usize = 8192;

/// A record, and where it is in the input.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub(super) start: u64,
    pub(super) record: Record,
}

impl Span {
    pub(super) fn next<R: Read>(records: &mut Records<R>) -> io::Result<Option<Self>> {
        match records.next(&mut Faults::default()) {
            Some(record) => Ok(Some(Self { start: records.window.offset(), record })),
            None => records.window.take_error().map_or(Ok(None), Err),
        }
    }

    pub(super) fn end(&self) -> u64 {
        self.start + self.record.end as u64
    }

    /// The length of its block descriptor word: 0 unless it begins a block.
    pub(super) fn block_word(&self) -> usize {
        self.record.field.saturating_sub(DESCRIPTOR_WORD)
    }
}

/// The length of all of an input's records, if they are filled to one.
pub(super) fn fixed_length<R: Read>(mut records: Records<R>) -> io::Result<Option<usize>> {
    let (mut length, mut before) = (None, None::<Span>);
    while let Some(span) = Span::next(&mut records)? {
        if let Some(before) = before.replace(span).filter(|_| !mem::take(&mut records.damaged)) {
            let stride = (span.start - before.start) as usize - before.block_word();
            if *length.get_or_insert(stride) != stride {
                return Ok(None);
            }
        }
    }
    Ok(length)
}

/// The wrapper of one record, as a model for others.
#[derive(Debug)]
pub(super) struct Wrapping {
    /// The bytes before the introducer, without any block descriptor word.
    head: Vec<u8>,
    /// How many bytes the length in `head` counts besides the field and its filler, if it has one.
    counted: Option<usize>,
    counts_filler: bool,
    /// What fills a record to `fixed_length`.
    filler: u8,
    /// What follows each record and its filler.
    separator: Vec<u8>,
    fixed_length: Option<usize>,
}

impl Wrapping {
    /// `bytes` are the record's, and `gap` is what follows it.
    pub(super) fn of(span: &Span, bytes: &[u8], gap: &[u8], fixed_length: Option<usize>) -> Self {
        let introducer = span.record.body - INTRODUCER;
        let head = bytes[span.block_word()..introducer].to_vec();
        let padding = match fixed_length {
            Some(_) => gap.iter().take_while(|&&byte| !is_line_end(byte)).count(),
            None => 0,
        };
        let field = span.record.end - introducer;
        let counted =
            (span.record.field > 0).then(|| usize::from(BigEndian::read_u16(&head)) - field);
        let counts_filler = padding > 0 && counted.is_some_and(|it| it >= head.len() + padding);
        Self {
            counted: counted.map(|it| if counts_filler { it - padding } else { it }),
            counts_filler,
            head,
            filler: gap[..padding].first().copied().unwrap_or(0),
            separator: gap[padding..].to_vec(),
            fixed_length,
        }
    }

    /// The most data in a field.
    pub(super) fn capacity(&self) -> usize {
        let room = self.fixed_length.map_or(usize::MAX, |it| it.saturating_sub(self.overhead()));
        room.clamp(1, LONGEST_FIELD - INTRODUCER)
    }

    pub(super) fn wrap(&self, id: Id, data: &[u8]) -> Result<Vec<u8>, Error> {
        let (field, needed) = (INTRODUCER + data.len(), self.overhead() + data.len());
        let length = self.fixed_length.unwrap_or(needed);
        let padding = length.checked_sub(needed).ok_or(Error::RecordLength { length, needed })?;
        let mut record = self.head.clone();
        if let Some(counted) = self.counted {
            let length = counted + field + if self.counts_filler { padding } else { 0 };
            BigEndian::write_u16(&mut record, length as u16);
        }
        let ([high, low], [type_code, category]) =
            ((field as u16).to_be_bytes(), id.0.to_be_bytes());
        record.extend([high, low, Id::CLASS, type_code, category, 0, 0, 0]);
        record.extend(data);
        record.resize(record.len() + padding, self.filler);
        record.extend(&self.separator);
        Ok(record)
    }

    fn overhead(&self) -> usize {
        self.head.len() + INTRODUCER + self.separator.len()
    }
}
