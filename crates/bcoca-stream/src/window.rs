//! The one buffer through which an input streams.

use std::fmt;
use std::io::{self, ErrorKind, Read};

/// Room for the longest record and more, yet small enough to stay in a processor's cache.
const CAPACITY: usize = 192 << 10;

/// The unread bytes of an input. An I/O error ends the input, and is kept until it is asked for.
pub(crate) struct Window<R> {
    input: R,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// Where the buffer begins in the input.
    base: u64,
    exhausted: bool,
    error: Option<io::Error>,
}

impl<R: Read> Window<R> {
    pub(crate) fn new(input: R) -> Self {
        let buffer = vec![0; CAPACITY].into_boxed_slice();
        Self { input, buffer, start: 0, end: 0, base: 0, exhausted: false, error: None }
    }

    /// The unread bytes: at least `count` of them, unless the input ends first.
    #[inline]
    pub(crate) fn fill(&mut self, count: usize) -> &[u8] {
        if self.end - self.start < count && !self.exhausted {
            self.refill(count);
        }
        self.bytes()
    }

    #[cold]
    fn refill(&mut self, count: usize) {
        self.buffer.copy_within(self.start..self.end, 0);
        self.base += self.start as u64;
        (self.start, self.end) = (0, self.end - self.start);
        while self.end < count && !self.exhausted {
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.exhausted = true,
                Ok(read) => self.end += read,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => (self.exhausted, self.error) = (true, Some(error)),
            }
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    #[inline]
    pub(crate) fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// Where the unread bytes begin in the input.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.base + self.start as u64
    }

    pub(crate) fn source(&mut self) -> &mut R {
        &mut self.input
    }

    /// Asks again of an input that had no more.
    pub(crate) fn reopen(&mut self) {
        self.exhausted = false;
    }

    pub(crate) fn take_error(&mut self) -> Option<io::Error> {
        self.error.take()
    }
}

impl<R> fmt::Debug for Window<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Window").field("base", &self.base).finish_non_exhaustive()
    }
}
