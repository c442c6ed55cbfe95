//! Walks from record to record, and finds the way again after damage.

use std::io::Read;
use std::mem;

use super::damage;
use super::framing::{CERTAIN_GAP, Framing, LOOKAHEAD, MAX_HEADER, Record, is_line_end};
use crate::fault::{Fault, FaultKind, Faults};
use crate::window::Window;

const MAX_RECORD: usize = MAX_HEADER + u16::MAX as usize;

/// The sound records of an input.
///
/// A record is sound if another follows where its length says. Without that test, a BDA that had
/// lost or gained a byte would make a symbol that scans wrong.
#[derive(Debug)]
pub(super) struct Records<R> {
    /// Begins with the current record.
    pub(super) window: Window<R>,
    framing: Framing,
    /// The length of the current record, and of any filler that has been checked after it.
    held: usize,
    /// What followed the record before.
    usual_gap: Gap,
    /// Set whenever bytes are lost.
    pub(super) damaged: bool,
}

impl<R: Read> Records<R> {
    pub(super) fn new(input: R, framing: Framing) -> Self {
        let window = Window::new(input);
        Self { window, framing, held: 0, usual_gap: Gap::default(), damaged: false }
    }

    /// A short cut for most records. If it gives none, [`next`](Self::next) decides.
    #[inline(always)]
    pub(super) fn next_plain(&mut self) -> Option<Record> {
        self.window.consume(mem::take(&mut self.held));
        let record = self.framing.plain_record(self.window.bytes(), self.usual_gap.length)?;
        self.held = record.end + self.usual_gap.length;
        Some(record)
    }

    /// Passes over the plain records of text or image data that follow the current one. With the
    /// position in a register, this is faster than taking each.
    #[inline]
    pub(super) fn skip_continuous(&mut self) {
        let rest = self.window.bytes().get(self.held..).unwrap_or_default();
        self.held += self.framing.continuous_run(rest, self.usual_gap.length);
    }

    pub(super) fn next(&mut self, faults: &mut Faults) -> Option<Record> {
        self.window.consume(mem::take(&mut self.held));
        loop {
            let bytes = self.window.fill(LOOKAHEAD);
            match self.framing.record(bytes) {
                Some(record) => {
                    if self.is_sound(record) {
                        self.held = record.end;
                        return Some(record);
                    }
                    self.resynchronize(faults);
                }
                None if bytes.is_empty() => return None,
                None => match self.framing.filler(bytes) {
                    Some(count) if !self.framing.is_cut_header(bytes) => self.window.consume(count),
                    _ => self.resynchronize(faults),
                },
            }
        }
    }

    /// Makes [`next`](Self::next) give the current record again.
    pub(super) fn put_back(&mut self) {
        self.held = 0;
    }

    #[inline]
    fn is_sound(&mut self, record: Record) -> bool {
        let bytes = self.window.fill(record.end + LOOKAHEAD);
        let Some(after) = bytes.get(record.end..) else { return false };
        match self.framing.gap(after) {
            Some(length) if length == self.usual_gap.length => true,
            Some(length)
                if !self.usual_gap.suggests_damage(length, self.framing, record, bytes) =>
            {
                self.usual_gap = Gap { length, first: after.first().copied().unwrap_or(0) };
                true
            }
            Some(_) => false,
            // These hold no data worth doubting, unless they have swallowed other fields.
            None => {
                record.id.is_begin_or_end()
                    && self.framing.next_header(&bytes[..record.end]).is_none()
            }
        }
    }

    /// Skips to the next sound record.
    #[cold]
    fn resynchronize(&mut self, faults: &mut Faults) {
        let start = self.window.offset();
        let cause = damage::describe(self.framing, self.window.fill(MAX_RECORD + LOOKAHEAD));
        let resumes = loop {
            self.window.consume(1);
            let bytes = self.window.fill(LOOKAHEAD);
            if bytes.is_empty() {
                break false;
            }
            let record = self.framing.record(bytes).filter(Record::is_plausible);
            if record.is_some_and(|record| self.is_sound(record)) {
                break true;
            }
        };
        let (fault, end) =
            (Fault::new(start, cause).of_kind(FaultKind::Damage), self.window.offset());
        // Less cannot have held an End Page, a Begin Page and the environment that implies one.
        const PAGE_BOUNDARY: u64 = 4 * 8;
        faults.push(if resumes && end - start >= PAGE_BOUNDARY {
            fault.so(format_args!(
                "reading resumes at byte {end}; if a page began in the bytes that are skipped, the \
                 pages of later bar codes are wrong"
            ))
        } else if resumes {
            fault.so(format_args!("reading resumes at byte {end}"))
        } else {
            fault.so(format_args!("the last {} bytes are skipped", end - start))
        });
        self.damaged = true;
    }
}

/// The filler between two records.
#[derive(Debug, Clone, Copy, Default)]
struct Gap {
    length: usize,
    first: u8,
}

impl Gap {
    /// Whether it is likely damage that makes the gap after `record` differ from this one.
    #[cold]
    fn suggests_damage(self, found: usize, framing: Framing, record: Record, bytes: &[u8]) -> bool {
        if record.id.is_begin_or_end() || record.id.is_continuous() || found == CERTAIN_GAP {
            false
        } else if found < self.length {
            // The record has lost bytes, and taken in the line end.
            let lost = self.length - found;
            is_line_end(self.first) && lost <= 2 && bytes[record.end - lost] == self.first
        } else if self.length == 0 && framing.excludes_gap(found, record, bytes) {
            // It has taken in part of a block descriptor word, and the rest looks like filler.
            true
        } else {
            // Its last bytes, which look like filler, have been pushed out by inserted X'0D's.
            let is_exact = self.length == 0 || is_line_end(self.first);
            is_exact && found - self.length <= damage::count_crlf(&bytes[..=record.end])
        }
    }
}
