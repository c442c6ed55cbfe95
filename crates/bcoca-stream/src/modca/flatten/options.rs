//! What is replaced, and with what.

use std::io::{Read, Seek};
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use bcoca_core::Device;

use super::Error;
use crate::Reader;
use crate::modca::id::Id;
use crate::modca::rewrite::{Cursor, Lookup, Source};

/// What takes the place of a bar code object.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A bilevel image of function set 10, compressed with G4.
    #[default]
    Ioca,
    /// Graphics made of filled rectangles.
    Goca,
}

impl Form {
    /// The category code of its structured fields, and its object type in an Include Object.
    pub(super) const fn category(self) -> u8 {
        match self {
            Self::Ioca => 0xFB,
            Self::Goca => 0xBB,
        }
    }

    /// Its field that does what this one does for a bar code: the two have the same type code.
    pub(super) const fn counterpart(self, id: Id) -> Id {
        Id(id.0 & 0xFF00 | self.category() as u16)
    }

    /// Its code in a Resource Object Type triplet.
    pub(super) const fn resource_type(self) -> u8 {
        match self {
            Self::Ioca => 0x06,
            Self::Goca => 0x03,
        }
    }
}

/// How to [`flatten`](super::flatten) a file.
#[derive(Debug, Clone)]
pub struct Options {
    pub(super) device: Device,
    pub(super) printer: Option<Device>,
    pub(super) form: Form,
    pub(super) pages: RangeInclusive<u64>,
    pub(super) threads: NonZeroUsize,
    pub(super) gives_notes: bool,
    lookup: Lookup,
}

impl Options {
    pub(super) const ALL_PAGES: RangeInclusive<u64> = 1..=u64::MAX;

    /// Replaces every object with an image of what `device` draws. That should have the printer's
    /// resolution.
    pub fn new(device: Device) -> Self {
        Self {
            device,
            printer: None,
            form: Form::default(),
            pages: Self::ALL_PAGES,
            threads: NonZeroUsize::MIN,
            gives_notes: false,
            lookup: Lookup::default(),
        }
    }

    /// Sets what takes the objects' place.
    #[must_use]
    pub fn with_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Replaces only the objects that this printer would refuse, or draw in another way. Its
    /// resolution is taken to be the device's. An object cannot ask it for a bar width reduction,
    /// so all that the device reduces is replaced.
    #[must_use]
    pub fn with_printer(self, printer: Device) -> Self {
        let printer = printer.with_resolution(self.device.resolution()).with_bar_reduction([0; 2]);
        Self { printer: Some(printer), ..self }
    }

    /// Replaces only the objects of these pages, from 1, and of the resources that they use.
    #[must_use]
    pub fn with_pages(self, pages: RangeInclusive<u64>) -> Self {
        Self { pages, ..self }
    }

    /// Adds a folder of resources. Their objects are reported, but never replaced.
    #[must_use]
    pub fn with_resource_folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.lookup.folders.push(path.into());
        self
    }

    /// Chooses the form map, whose overlays print with the pages, as [`Reader::with_form_map`] does.
    #[must_use]
    pub fn with_form_map(mut self, file_or_name: impl Into<PathBuf>) -> Self {
        self.lookup.form_map = Some(file_or_name.into());
        self
    }

    /// Draws on up to this many threads, of which the caller's is one; the default is that alone.
    /// The output and the notices do not depend on it, and only the caller's thread reads, writes
    /// and notifies.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads, ..self }
    }

    /// Also gives notice of the pages' [notes](crate::Page::notes), as of a form map that is not
    /// given, whose bar codes then stay as they are.
    #[must_use]
    pub fn with_notes(self) -> Self {
        Self { gives_notes: true, ..self }
    }

    /// Tells `listener` of each resource file that is read.
    #[doc(hidden)]
    #[must_use]
    pub fn on_resource_file(mut self, listener: fn(&Path)) -> Self {
        self.lookup.on_resource_file = listener;
        self
    }

    pub(super) fn reader<'a, R: Read + Seek>(
        &self,
        source: &'a Source<R>,
    ) -> Result<Reader<Cursor<'a, R>>, Error> {
        Ok(self.lookup.apply(source.reader(&self.device)?))
    }
}
