//! Holds back the output from the first document index on.
//!
//! An index comes before its document, so its values are known only when that has been written.
//! The output may be a pipe and the document larger than memory, so it waits in a temporary file.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

pub(super) struct Spool<W> {
    output: W,
    awaits_index: bool,
    held: Option<BufWriter<File>>,
}

impl<W: Write> Spool<W> {
    pub(super) fn from_first_index(output: W) -> Self {
        Self { output, awaits_index: true, held: None }
    }

    /// One that holds nothing back, for a copy that moves no field.
    pub(super) fn never(output: W) -> Self {
        Self { output, awaits_index: false, held: None }
    }

    /// Notes that an index is about to be written.
    pub(super) fn begin_index(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.awaits_index) {
            let file = tempfile::tempfile().map_err(explain)?;
            self.held = Some(BufWriter::with_capacity(1 << 16, file));
        }
        Ok(())
    }

    /// The output, and any file of what is still to be written to it, at that file's start.
    pub(super) fn into_parts(self) -> io::Result<(W, Option<File>)> {
        let rewind = |mut held: BufWriter<File>| {
            held.rewind()?;
            Ok(held.into_inner()?)
        };
        Ok((self.output, self.held.map(rewind).transpose().map_err(explain)?))
    }
}

impl<W: Write> Write for Spool<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.held {
            Some(held) => held.write_all(bytes).map_err(explain),
            None => self.output.write_all(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Without this, a full temporary folder would look like a fault of the output.
#[cold]
fn explain(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    let folder = folder.display();
    let message = format!("its document index needs a temporary file in {folder}: {error}");
    io::Error::new(error.kind(), message)
}
