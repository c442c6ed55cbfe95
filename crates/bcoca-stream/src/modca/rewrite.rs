//! Copies a MO:DCA file with changes. Flattening and stamping are both edits on it.
//!
//! The rewriter knows records, not pages. A [`Reader`](crate::Reader) on the same [`Source`] finds
//! the pages and their objects, and may run any distance ahead. The caller then names what is to
//! change, in the order of the input, and everything in between is copied in bulk.
//!
//! ```text
//! input -> Splicer -> Blocks -> Spool -> output
//!             |          |        `- holds back what follows a document index, to mend the index
//!             |          `- keeps block descriptor words true
//!             `- keeps, patches or discards each record, and adds new ones in the input's framing
//! ```
//!
//! This module serves the other `bcoca` crates, and is not part of the released interface.

mod blocks;
mod error;
mod index;
mod lookup;
mod source;
mod spans;
mod splicer;
mod spool;
mod wrapping;

use std::fmt;
use std::io::{Read, Seek, Write};

pub use self::error::{Error, Refusal};
pub use self::lookup::Lookup;
pub use self::source::{Cursor, Source};
pub(super) use self::splicer::Splicer;
use self::spool::Spool;
use super::id::Id;
use super::site::{Holder, PageEnd};
use super::writer::{self, Output, Scale};
use crate::{Page, PlacedObject, Placement};

/// Writes a copy of a [`Source`] in which objects are removed from pages and added to them.
///
/// Changes must come in the order of the input, so on each page the removals come first. Removing
/// the objects that were added gives the input back, byte for byte. After an error, what has been
/// written is of no use.
pub struct Rewriter<'a, R, W> {
    source: &'a Source<R>,
    pub(super) splicer: Splicer<'a, R, W>,
    /// The object that is being added.
    object: Output,
}

impl<'a, R: Read + Seek, W: Write> Rewriter<'a, R, W> {
    /// A rewriter at the start of its input. Give it a buffered `output`.
    ///
    /// # Errors
    /// If reading or writing fails.
    pub fn new(source: &'a Source<R>, output: W) -> Result<Self, Error> {
        let splicer = Splicer::new(source, Spool::from_first_index(output))?;
        Ok(Self { source, splicer, object: Output::default() })
    }

    /// Takes an object off its page: all of its fields, or the Include Object that names it.
    ///
    /// # Errors
    /// If it is [shared](PlacedObject::is_shared) or damaged, or reading or writing fails.
    pub fn remove(&mut self, placed: &PlacedObject) -> Result<(), Error> {
        let (offset, first, last) = match placed.site.holder {
            Holder::Page { is_whole: true, .. } => (placed.offset(), Id::BBC, Id::EBC),
            Holder::Include(offset) => (offset, Id::IOB, Id::IOB),
            Holder::Page { .. } => return Err(Refusal::Damaged.into()),
            Holder::Resource | Holder::File => return Err(Refusal::Shared.into()),
        };
        self.splicer.go_to(offset, first)?;
        Ok(self.splicer.remove_through(last)?)
    }

    /// Adds a bar code object after all that its page has. The area's origin is rounded to the
    /// page's units. The object has no name, so it clashes with none.
    ///
    /// # Errors
    /// If the page has no sound end; if the area is out of range, `bsd` is short, or a field does
    /// not fit the input's records; or if reading or writing fails.
    pub fn add_bar_code(
        &mut self,
        page: &Page,
        area: &Placement,
        bsd: &[u8],
        bsas: &[&[u8]],
    ) -> Result<(), Error> {
        self.add(page, |scales, object| Ok(writer::bar_code(area, scales, &[], bsd, bsas, object)?))
    }

    /// Adds the object whose fields `build` writes, given the scales of the page's axes.
    pub(super) fn add(
        &mut self,
        page: &Page,
        build: impl FnOnce([Scale; 2], &mut Output) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let PageEnd { offset, units } = page.end.ok_or(Refusal::NoEnd)?;
        self.object.clear();
        build(Scale::of(units), &mut self.object)?;
        self.splicer.go_to(offset, Id::EPG)?;
        self.splicer.insert(self.object.fields())
    }

    /// Copies the rest, makes each document index true of the output, and flushes that.
    ///
    /// # Errors
    /// If something has changed and an index cannot be mended, or if reading or writing fails.
    pub fn finish(self) -> Result<(), Error> {
        let has_changed = self.splicer.has_changed();
        let (mut output, held) = self.splicer.finish()?.into_parts()?;
        match held {
            Some(held) if has_changed => index::mend(self.source, held, &mut output)?,
            Some(mut held) => drop(std::io::copy(&mut held, &mut output)?),
            None => {}
        }
        Ok(output.flush()?)
    }
}

impl<R, W> fmt::Debug for Rewriter<'_, R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rewriter").finish_non_exhaustive()
    }
}
