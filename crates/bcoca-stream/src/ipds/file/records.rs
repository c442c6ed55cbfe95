//! Takes IPDS out of the PPD/PPR records that carry it over TCP; raw IPDS passes through.

use std::collections::VecDeque;
use std::io::{self, Read};

use crate::ipds::ppd::{self, Record};
use crate::window::Window;

const DATA_HEADER_LENGTH: usize = ppd::DATA_HEADER_LENGTH as usize;
/// The records around the data are a few words long.
const MAX_CONTROL_LENGTH: u32 = 256;

/// The record at the start of `bytes`. A capture may be damaged, so one that is unlike any that
/// hosts are known to send is not believed.
fn sound_record(bytes: &[u8]) -> Option<Record> {
    Record::read(bytes)?.ok().filter(|record| match *record {
        Record::Data { .. } => true,
        Record::Control { code, length } => {
            matches!(code, 0x01..=0xFF) && length <= MAX_CONTROL_LENGTH
        }
    })
}

/// Whether an input begins with a record. No command does, since none has length 0.
pub(super) fn recognize(head: &[u8]) -> bool {
    sound_record(head).is_some()
}

/// The IPDS bytes of an input. They end early at a damaged record, until that gap is taken.
#[derive(Debug)]
pub(super) struct Records<R> {
    input: Window<R>,
    /// Bytes of IPDS before the next record header.
    left: u64,
    delivered: u64,
    /// Where each record's IPDS begins among the bytes delivered and in the input.
    starts: VecDeque<(u64, u64)>,
    gap: Option<u64>,
}

impl<R: Read> Records<R> {
    pub(super) fn new(input: R) -> Self {
        Self {
            input: Window::new(input),
            left: 0,
            delivered: 0,
            starts: VecDeque::new(),
            gap: None,
        }
    }

    /// Where a byte that was delivered is in the input. Positions must be asked for in order.
    pub(super) fn offset_of(&mut self, position: u64) -> u64 {
        while self.starts.get(1).is_some_and(|&(start, _)| start <= position) {
            self.starts.pop_front();
        }
        self.starts.front().map_or(position, |(start, offset)| offset + (position - start))
    }

    /// The offset of the damage that has stopped the bytes, if that is what did.
    pub(super) fn take_gap(&mut self) -> Option<u64> {
        self.gap.take()
    }

    /// Moves to the IPDS of the next record, unless the end or damage comes first.
    fn next_record(&mut self) {
        while self.left == 0 && self.gap.is_none() {
            self.input.fill(MAX_CONTROL_LENGTH as usize);
            let (bytes, offset) = (self.input.bytes(), self.input.offset());
            match sound_record(bytes) {
                Some(Record::Data { count }) => {
                    self.input.consume(DATA_HEADER_LENGTH);
                    self.left = count.into();
                    self.starts
                        .extend((count > 0).then_some((self.delivered, self.input.offset())));
                }
                Some(Record::Control { length, .. }) if length as usize <= bytes.len() => {
                    self.input.consume(length as usize)
                }
                None if offset == 0 => self.left = u64::MAX,
                _ if bytes.is_empty() => break,
                _ => self.skip_damage(),
            }
        }
    }

    fn skip_damage(&mut self) {
        self.gap = Some(self.input.offset());
        while !self.input.bytes().is_empty()
            && !matches!(sound_record(self.input.bytes()), Some(Record::Data { .. }))
        {
            self.input.consume(1);
            self.input.fill(DATA_HEADER_LENGTH);
        }
    }
}

impl<R: Read> Read for Records<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.next_record();
        self.input.take_error().map_or(Ok(()), Err)?;
        let is_bare = self.left > 0 && self.starts.is_empty();
        if is_bare && self.input.bytes().is_empty() {
            // Without records there is nothing to take out, so the bytes skip this buffer.
            return self.input.source().read(out);
        }
        self.input.fill(1);
        self.input.take_error().map_or(Ok(()), Err)?;
        let bytes = self.input.bytes();
        if bytes.is_empty() && self.left > 0 && !is_bare {
            (self.gap, self.left) = (Some(self.input.offset()), 0);
        }
        let count = bytes.len().min(out.len()).min(self.left.try_into().unwrap_or(usize::MAX));
        out[..count].copy_from_slice(&bytes[..count]);
        self.input.consume(count);
        self.left -= count as u64;
        self.delivered += count as u64;
        Ok(count)
    }
}
