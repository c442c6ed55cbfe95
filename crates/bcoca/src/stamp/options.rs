//! What a run needs to know besides its rules.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use super::Error;
use crate::Device;
use crate::stream::Reader;
use crate::stream::modca::rewrite::{Cursor, Lookup, Source};

/// The printer, and how the job is read.
#[derive(Debug, Clone)]
pub struct Options {
    pub(super) printer: Device,
    lookup: Lookup,
    duplex: bool,
    piece_level: u8,
}

impl Options {
    /// New symbols are checked on `printer`. One of a type that it lacks is stamped as an image.
    pub fn new(printer: Device) -> Self {
        Self { printer, lookup: Lookup::default(), duplex: false, piece_level: 1 }
    }

    /// Adds a folder in which to look for the resources that the input lacks.
    #[must_use]
    pub fn with_resource_folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.lookup.folders.push(path.into());
        self
    }

    /// Names the form map that the job will be printed with: a file, or a resource.
    #[must_use]
    pub fn with_form_map(mut self, file_or_name: impl Into<PathBuf>) -> Self {
        self.lookup.form_map = Some(file_or_name.into());
        self
    }

    /// Says that a sheet has two pages, where no form map says otherwise.
    #[must_use]
    pub fn with_duplex(self, duplex: bool) -> Self {
        Self { duplex, ..self }
    }

    /// Says what a piece is: 0 for a document, 1 for an outermost page group, which is the
    /// default, 2 for a page group within that, and so on.
    #[must_use]
    pub fn with_piece_level(self, piece_level: u8) -> Self {
        Self { piece_level, ..self }
    }

    /// For the command, which must not write over a file that it has read.
    #[doc(hidden)]
    #[must_use]
    pub fn on_resource_file(mut self, on_resource_file: fn(&Path)) -> Self {
        self.lookup.on_resource_file = on_resource_file;
        self
    }

    /// The job's own bar codes are read whether the printer can draw them or not.
    pub(super) fn reader<'a, R: Read + Seek>(
        &self,
        source: &'a Source<R>,
    ) -> Result<Reader<Cursor<'a, R>>, Error> {
        let reader =
            source.reader(&self.printer.clone().unrestricted()).map_err(Error::of_rewriter)?;
        let reader = reader.with_duplex(self.duplex).with_piece_level(self.piece_level.into());
        Ok(self.lookup.apply(reader))
    }
}
