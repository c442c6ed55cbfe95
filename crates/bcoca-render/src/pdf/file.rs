//! The file structure of PDF (ISO 32000-1, 7.5): a header, objects, and a table of their offsets.

use std::io::{BufWriter, IntoInnerError, Write};

use pdf_writer::{Chunk, Ref, Settings};

use crate::Error;

const HEADER: &[u8] = b"%PDF-1.4\n%\xE2\xE3\xCF\xD3\n";

/// An offset in the table has ten digits.
const MAX_OFFSET: u64 = 9_999_999_999;

pub(super) const COMPACT: Settings = Settings { pretty: false };

/// Enough for a page's dictionary, or for the operators between two paths. A small buffer is much
/// quicker to allocate than one of pdf-writer's usual size.
pub(super) const USUAL_BYTES: usize = 256;

#[derive(Debug)]
pub(super) struct File<W: Write> {
    out: BufWriter<W>,
    length: u64,
    /// Of the objects from number 1 on.
    offsets: Vec<u64>,
}

impl<W: Write> File<W> {
    /// A file whose objects up to `last_reserved` are yet to be written.
    pub(super) fn new(out: W, last_reserved: Ref) -> Self {
        Self { out: BufWriter::new(out), length: 0, offsets: vec![0; last_reserved.get() as usize] }
    }

    /// A number for an object that is written later.
    pub(super) fn reserve(&mut self) -> Ref {
        self.offsets.push(0);
        Ref::new(self.offsets.len() as i32)
    }

    /// Writes the one object that `make` makes, under a new number.
    pub(super) fn add(&mut self, make: impl FnOnce(&mut Chunk, Ref)) -> Result<Ref, Error> {
        let id = self.reserve();
        self.write(id, make).map(|()| id)
    }

    /// Writes the one object that `make` makes, under a reserved number.
    pub(super) fn write(
        &mut self,
        id: Ref,
        make: impl FnOnce(&mut Chunk, Ref),
    ) -> Result<(), Error> {
        if self.length == 0 {
            self.append(HEADER)?;
        }
        let mut chunk = Chunk::with_settings_and_capacity(COMPACT, USUAL_BYTES);
        make(&mut chunk, id);
        self.offsets[id.get() as usize - 1] = self.length;
        self.append(chunk.as_bytes())
    }

    pub(super) fn finish(mut self, catalog: Ref) -> Result<W, Error> {
        let (size, root, out) = (self.offsets.len() + 1, catalog.get(), &mut self.out);
        write!(out, "xref\n0 {size}\n0000000000 65535 f \n")?;
        for offset in &self.offsets {
            writeln!(out, "{offset:010} 00000 n ")?;
        }
        writeln!(out, "trailer\n<</Size {size}/Root {root} 0 R>>")?;
        writeln!(out, "startxref\n{}\n%%EOF", self.length)?;
        out.flush()?;
        Ok(self.out.into_inner().map_err(IntoInnerError::into_error)?)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.length += bytes.len() as u64;
        if self.length > MAX_OFFSET {
            return Err(Error::FileSize { limit: MAX_OFFSET });
        }
        Ok(self.out.write_all(bytes)?)
    }
}
