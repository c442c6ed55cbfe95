//! Several readers of one input, each at its own place.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom};

use bcoca_core::Device;

use super::{Error, Options};
use crate::modca::fields::Fields;
use crate::modca::framing::Framing;
use crate::modca::records::Records;
use crate::{Reader, ipds};

/// An input that is known to be MO:DCA.
pub(super) struct Source<'a, R> {
    input: &'a RefCell<R>,
    framing: Framing,
}

pub(super) struct Cursor<'a, R> {
    input: &'a RefCell<R>,
    position: u64,
}

impl<'a, R: Read + Seek> Source<'a, R> {
    pub(super) fn new(input: &'a RefCell<R>) -> Result<Self, Error> {
        let mut head = Vec::new();
        Cursor { input, position: 0 }.take(Framing::SAMPLE).read_to_end(&mut head)?;
        // A reader tells what else it is, if it is no print stream.
        Reader::new(head.as_slice(), &Device::default())?;
        let search = || Framing::search(&head).filter(|_| !ipds::recognize(&head));
        Ok(Self { input, framing: Framing::recognize(&head).or_else(search).ok_or(Error::Ipds)? })
    }

    pub(super) fn bytes(&self) -> Cursor<'a, R> {
        Cursor { input: self.input, position: 0 }
    }

    pub(super) fn records(&self) -> Records<Cursor<'a, R>> {
        Records::new(self.bytes(), self.framing)
    }

    pub(super) fn fields(&self) -> Fields<Cursor<'a, R>> {
        Fields::new(self.bytes(), self.framing)
    }

    pub(super) fn reader(&self, options: &Options) -> Result<Reader<Cursor<'a, R>>, Error> {
        let reader = Reader::new(self.bytes(), &options.device)?;
        Ok(options.folders.iter().fold(reader, Reader::with_resource_folder))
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
