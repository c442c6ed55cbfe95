//! Copies the input record by record, with changes.

use std::io::{self, Read, Seek, Write};

use super::blocks::Blocks;
use super::spans::{Span, Spans};
use super::spool::Spool;
use super::wrapping::Wrapping;
use super::{Cursor, Error, Refusal, Source};
use crate::modca::id::Id;
use crate::window::Window;

/// How far the search for records may run ahead of the copy. Bytes that were read so recently are
/// still in the processor's cache.
const STRETCH: u64 = 64 << 10;

/// Stands before one record of the input, the *next*. All that comes before it has been written.
///
/// A record owns the filler that follows it, such as a line end: the two stay or go together.
pub(in crate::modca) struct Splicer<'a, R, W> {
    /// At `after`.
    spans: Spans<Cursor<'a, R>>,
    next: Option<Span>,
    /// The record after the next, which shows where the next one's filler ends.
    after: Option<Span>,
    /// The bytes that have been neither written nor discarded.
    input: Window<Cursor<'a, R>>,
    output: Blocks<Spool<W>>,
    wrapping: Wrapping,
    /// The record that is being added or patched.
    record: Vec<u8>,
    has_changed: bool,
}

impl<'a, R: Read + Seek, W: Write> Splicer<'a, R, W> {
    pub(super) fn new(source: &'a Source<R>, output: Spool<W>) -> io::Result<Self> {
        let mut spans = source.spans();
        let mut splicer = Self {
            next: spans.next()?,
            after: spans.next()?,
            spans,
            input: Window::new(source.bytes()),
            output: Blocks::new(output),
            wrapping: Wrapping::new(source.spans())?,
            record: Vec::new(),
            has_changed: false,
        };
        splicer.copy_to_next()?;
        splicer.imitate(splicer.usual_gap().unwrap_or(0))?;
        Ok(splicer)
    }

    pub(in crate::modca) fn next(&self) -> Option<Span> {
        self.next
    }

    pub(super) fn has_changed(&self) -> bool {
        self.has_changed
    }

    /// Copies all that lies before the field at `offset`, which must be an `id`. New fields then
    /// take its wrapper.
    pub(in crate::modca) fn go_to(&mut self, offset: u64, id: Id) -> Result<(), Error> {
        self.copy_before(offset)?;
        if !self.next.is_some_and(|next| (next.offset(), next.id()) == (offset, id)) {
            return Err(Refusal::Misplaced.into());
        }
        Ok(self.usual_gap().map_or(Ok(()), |gap| self.imitate(gap))?)
    }

    /// Copies the next record.
    pub(in crate::modca) fn keep(&mut self) -> io::Result<()> {
        let Some(span) = self.enter_block()? else { return Ok(()) };
        if span.id() == Id::BDI {
            self.output.output.begin_index()?;
        }
        let length = span.record.end - span.block_word();
        self.output.keep(exactly(&mut self.input, length)?)?;
        self.leave(length)
    }

    /// Copies the next record with a change to its field, which `change` gets from its introducer on.
    pub(super) fn patch<T>(&mut self, change: impl FnOnce(&mut [u8]) -> T) -> Result<T, Error> {
        let span = self.enter_block()?.ok_or(Refusal::Misplaced)?;
        exactly(&mut self.input, span.record.end - span.block_word())?.clone_into(&mut self.record);
        let outcome = change(&mut self.record[span.introducer() - span.block_word()..]);
        self.output.keep(&self.record)?;
        self.leave(self.record.len())?;
        Ok(outcome)
    }

    /// Copies the next record with new values for the bytes at these offsets of the input.
    pub(in crate::modca) fn set_bytes(
        &mut self,
        changes: impl Iterator<Item = (u64, u8)>,
    ) -> Result<(), Error> {
        let start = self.next.map_or(0, |span| span.start + span.introducer() as u64);
        self.patch(|field| {
            for (offset, byte) in changes {
                *field.get_mut(offset.checked_sub(start)? as usize)? = byte;
            }
            Some(())
        })?
        .ok_or(Refusal::Misplaced.into())
    }

    /// Copies the next record as a field of another kind.
    pub(in crate::modca) fn keep_as(&mut self, id: Id) -> Result<(), Error> {
        self.patch(|field| field[3..5].copy_from_slice(&id.0.to_be_bytes()))
    }

    /// Leaves the next record out. Any damage after it is not its own, and is copied.
    pub(in crate::modca) fn discard(&mut self) -> io::Result<()> {
        let Some(span) = self.enter_block()? else { return Ok(()) };
        let end = self.after.filter(|it| !it.follows_damage).map_or(span.end(), |it| it.start);
        self.has_changed = true;
        self.output.discard((end - self.input.offset()) as usize);
        transfer(&mut self.input, end, |_| Ok(()))?;
        self.leave(0)
    }

    /// Adds a field before the next record. Image or graphics data is cut into as many as it needs.
    pub(in crate::modca) fn add(&mut self, id: Id, data: &[u8]) -> Result<(), Error> {
        self.enter_block()?;
        self.has_changed = true;
        let capacity = if id.is_continuous() { self.wrapping.capacity() } else { data.len() };
        let mut rest = data;
        loop {
            let piece;
            (piece, rest) = rest.split_at(capacity.min(rest.len()));
            self.wrapping.wrap(id, piece, &mut self.record)?;
            self.output.add(&self.record)?;
            if rest.is_empty() {
                return Ok(());
            }
        }
    }

    /// Adds an object before the next record, in a way that [`Self::remove_through`] can undo.
    ///
    /// Only blocks make that hard. Between two blocks, the object gets blocks of its own. Within a
    /// block, its Begin field ends the first part, and its End field begins the second:
    ///
    /// ```text
    /// [PTX PTX EPG BPG]   becomes   [PTX PTX BBC] [BOG ... BDA] [EBC EPG BPG]
    /// ```
    ///
    /// Neither part is longer than the whole was, since no record is shorter than a Begin or End
    /// field without a name.
    pub(super) fn insert<'f>(
        &mut self,
        fields: impl Iterator<Item = (Id, &'f [u8])>,
    ) -> Result<(), Error> {
        self.enter_block()?;
        let is_within_block = self.output.has_records();
        let mut fields = fields.enumerate().peekable();
        while let Some((index, (id, data))) = fields.next() {
            if is_within_block && (index == 1 || fields.peek().is_none()) {
                self.output.cut()?;
            }
            self.add(id, data)?;
        }
        Ok(if is_within_block { Ok(()) } else { self.output.cut() }?)
    }

    /// Leaves out the records up to and with the field `last`. If they lie in their blocks as
    /// [`Self::insert`] puts them, the two parts become one block again.
    pub(super) fn remove_through(&mut self, last: Id) -> io::Result<()> {
        let begins_block = |span: Option<Span>| span.is_some_and(|it| it.block_word() > 0);
        self.enter_block()?;
        let may_rejoin = self.output.has_records() && begins_block(self.after);
        while let Some(span) = self.next {
            let is_last = span.id() == last && span.is_last_segment();
            if may_rejoin {
                match self.take_block_word(&span)? {
                    Some(word) => self.output.join(word),
                    None if is_last => self.output.cut()?,
                    None => {}
                }
            }
            self.discard()?;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<Spool<W>> {
        self.copy_before(u64::MAX)?;
        self.output.finish()
    }

    /// Passes over records and copies them in bulk, unless one needs more than that.
    fn copy_before(&mut self, offset: u64) -> io::Result<()> {
        while let Some(next) = self.next.filter(|next| next.end() <= offset) {
            if next.is_described() || next.id() == Id::BDI {
                self.copy_to_next()?;
                self.keep()?;
                continue;
            }
            if next.start - self.input.offset() > STRETCH {
                self.copy_to_next()?;
            }
            if self.after.is_some_and(|after| after.id().is_continuous() && after.end() <= offset) {
                self.spans.skip_continuous();
            }
            self.advance()?;
        }
        self.copy_to_next()
    }

    #[inline(always)]
    fn advance(&mut self) -> io::Result<()> {
        (self.next, self.after) = (self.after, self.spans.next()?);
        Ok(())
    }

    /// Moves past the rest of the next record, and copies what lies between it and the one after.
    fn leave(&mut self, rest: usize) -> io::Result<()> {
        self.input.consume(rest);
        self.advance()?;
        self.copy_to_next()
    }

    fn copy_to_next(&mut self) -> io::Result<()> {
        let end = self.next.map_or(u64::MAX, |next| next.start);
        transfer(&mut self.input, end, |bytes| self.output.pass(bytes))
    }

    /// Gives the next record, and opens the block that it begins, if any.
    #[inline]
    fn enter_block(&mut self) -> io::Result<Option<Span>> {
        if let Some(span) = self.next
            && let Some(word) = self.take_block_word(&span)?
        {
            self.output.begin(word)?;
        }
        Ok(self.next)
    }

    /// The next record's block descriptor word, unless it has none or that has been taken.
    #[inline]
    fn take_block_word(&mut self, next: &Span) -> io::Result<Option<[u8; 4]>> {
        if next.block_word() == 0 || self.input.offset() > next.start {
            return Ok(None);
        }
        let word = exactly(&mut self.input, next.block_word())?.first_chunk().copied();
        self.input.consume(next.block_word());
        Ok(word)
    }

    /// The length of the next record's filler, if new records may have the same.
    fn usual_gap(&self) -> Option<usize> {
        let gap = self.after.filter(|after| !after.follows_damage)?.start - self.next?.end();
        self.wrapping.is_usual_gap(gap).then_some(gap as usize)
    }

    /// Makes the next record, with so many bytes after it, the model for new ones.
    fn imitate(&mut self, gap: usize) -> io::Result<()> {
        if let Some(span) = self.enter_block()? {
            let length = span.record.end - span.block_word() + gap;
            self.wrapping.imitate(&span, exactly(&mut self.input, length)?);
        }
        Ok(())
    }
}

/// The next `count` bytes, which another cursor has seen already.
#[inline]
fn exactly(input: &mut Window<impl Read>, count: usize) -> io::Result<&[u8]> {
    if input.fill(count).len() < count {
        return Err(input.take_error().unwrap_or_else(cut_short));
    }
    Ok(&input.bytes()[..count])
}

/// Hands over the bytes up to the offset `end`, or for `u64::MAX` all that are left.
#[inline]
fn transfer(
    input: &mut Window<impl Read>,
    end: u64,
    mut take: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    while input.offset() < end {
        let wanted = usize::try_from(end - input.offset()).unwrap_or(usize::MAX);
        let count = input.fill(1).len().min(wanted);
        if count == 0 {
            return input.take_error().or((end < u64::MAX).then(cut_short)).map_or(Ok(()), Err);
        }
        take(&input.bytes()[..count])?;
        input.consume(count);
    }
    Ok(())
}

#[cold]
fn cut_short() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "it has become shorter while it was read")
}
