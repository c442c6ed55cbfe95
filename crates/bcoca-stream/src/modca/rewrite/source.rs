//! Several readers of one input, each at its own place.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom};

use bcoca_core::Device;

use super::Error;
use super::spans::Spans;
use crate::modca::fields::Fields;
use crate::modca::framing::Framing;
use crate::{Reader, ipds};

/// An input that is known to be MO:DCA, and can be read at several places at once.
#[derive(Debug)]
pub struct Source<R> {
    input: RefCell<R>,
    framing: Framing,
}

/// Reads a [`Source`] from its start, whatever its other readers do.
#[derive(Debug)]
pub struct Cursor<'a, R> {
    input: &'a RefCell<R>,
    position: u64,
}

impl<R: Read + Seek> Source<R> {
    /// Recognizes the input from its first bytes.
    ///
    /// # Errors
    /// If those cannot be read, or are not MO:DCA.
    pub fn new(input: R) -> Result<Self, Error> {
        let (input, mut head) = (RefCell::new(input), Vec::new());
        Cursor { input: &input, position: 0 }.take(Framing::SAMPLE).read_to_end(&mut head)?;
        // A reader tells what else it is, if it is no print stream.
        Reader::new(head.as_slice(), &Device::default())?;
        let search = || Framing::search(&head).filter(|_| !ipds::recognize(&head));
        Ok(Self { input, framing: Framing::recognize(&head).or_else(search).ok_or(Error::Ipds)? })
    }

    /// A reader of its pages, from the first.
    ///
    /// # Errors
    /// If reading fails.
    pub fn reader(&self, device: &Device) -> Result<Reader<Cursor<'_, R>>, Error> {
        Ok(Reader::new(self.bytes(), device)?.with_sheet_objects())
    }

    /// Another input in the same framing.
    pub(super) fn alike<T>(&self, input: T) -> Source<T> {
        Source { input: RefCell::new(input), framing: self.framing }
    }

    pub(super) fn bytes(&self) -> Cursor<'_, R> {
        Cursor { input: &self.input, position: 0 }
    }

    pub(super) fn spans(&self) -> Spans<Cursor<'_, R>> {
        Spans::new(self.bytes(), self.framing)
    }

    pub(in crate::modca) fn fields(&self) -> Fields<Cursor<'_, R>> {
        Fields::new(self.bytes(), self.framing)
    }
}

impl<R: Read + Seek> Read for Cursor<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = self.input.borrow_mut();
        input.seek(SeekFrom::Start(self.position))?;
        let count = input.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}
