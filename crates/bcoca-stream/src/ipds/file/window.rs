//! A buffer that can look far ahead in a stream.

use std::io::{self, Read};

/// How much is asked of the source at a time.
const CHUNK: usize = 128 << 10;

#[derive(Debug)]
pub(super) struct Window<R> {
    source: R,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// How many bytes have been consumed.
    position: u64,
    exhausted: bool,
}

impl<R: Read> Window<R> {
    pub(super) fn new(source: R) -> Self {
        Self {
            source,
            buffer: vec![0; CHUNK].into(),
            start: 0,
            end: 0,
            position: 0,
            exhausted: false,
        }
    }

    /// Reads until `count` bytes are in view, or the source has no more.
    pub(super) fn fill(&mut self, count: usize) -> io::Result<()> {
        while self.end - self.start < count && !self.exhausted {
            if self.end == self.buffer.len() {
                self.buffer.copy_within(self.start.., 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(read) => (self.end, self.exhausted) = (self.end + read, read == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub(super) fn consume(&mut self, count: usize) {
        self.start += count;
        self.position += count as u64;
    }

    pub(super) fn position(&self) -> u64 {
        self.position
    }

    pub(super) fn source(&mut self) -> &mut R {
        &mut self.source
    }

    /// Asks again of a source that had no more.
    pub(super) fn reopen(&mut self) {
        self.exhausted = false;
    }
}
