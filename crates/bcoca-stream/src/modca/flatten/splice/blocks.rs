//! Keeps the block descriptor words of z/OS true while records come and go.

use std::io::{self, Write};

use crate::modca::framing::DESCRIPTOR_WORD;

/// The flag of a word that has 31 bits of length, rather than 15 and two zero bytes.
const LARGE_BLOCK: u32 = 1 << 31;

/// An output that holds back the open block, if the input has blocks. As a [`Write`] it takes
/// what follows a record.
pub(super) struct Blocks<W> {
    output: W,
    open: Option<Block>,
    /// The longest block so far. No new one is longer, unless a single record is.
    longest: usize,
    bytes: Vec<u8>,
    /// Where each record begins in `bytes`.
    starts: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    word: u32,
    /// How many of its bytes have been kept.
    kept: usize,
    is_changed: bool,
}

impl Block {
    fn length(self) -> usize {
        (if self.word & LARGE_BLOCK == 0 { self.word >> 16 } else { self.word & !LARGE_BLOCK })
            as usize
    }

    fn word_for(self, length: usize) -> [u8; DESCRIPTOR_WORD] {
        let length = length as u32;
        (if self.word & LARGE_BLOCK == 0 { length << 16 } else { length | LARGE_BLOCK })
            .to_be_bytes()
    }
}

impl<W: Write> Blocks<W> {
    pub(super) fn new(output: W) -> Self {
        Self { output, open: None, longest: 0, bytes: Vec::new(), starts: Vec::new() }
    }

    pub(super) fn begin(&mut self, word: [u8; DESCRIPTOR_WORD]) -> io::Result<()> {
        self.close()?;
        let block = Block { word: u32::from_be_bytes(word), kept: 0, is_changed: false };
        (self.open, self.longest) = (Some(block), self.longest.max(block.length()));
        Ok(())
    }

    /// Writes a record of the input.
    pub(super) fn keep(&mut self, record: &[u8]) -> io::Result<()> {
        self.starts.extend(self.open.map(|_| self.bytes.len()));
        self.write_all(record)
    }

    /// Writes a new record.
    pub(super) fn add(&mut self, record: &[u8]) -> io::Result<()> {
        if self.open.is_none() {
            return self.output.write_all(record);
        }
        self.touch();
        self.starts.push(self.bytes.len());
        self.bytes.extend(record);
        Ok(())
    }

    /// Notes that the open block has lost or gained a record.
    pub(super) fn touch(&mut self) {
        self.open.iter_mut().for_each(|block| block.is_changed = true);
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.close()?;
        self.output.flush()
    }

    fn close(&mut self) -> io::Result<()> {
        match self.open.take() {
            Some(block) if block.is_changed => self.write_anew(block)?,
            Some(block) => {
                self.output.write_all(&block.word.to_be_bytes())?;
                self.output.write_all(&self.bytes)?;
            }
            None => {}
        }
        self.bytes.clear();
        self.starts.clear();
        Ok(())
    }

    /// Writes the records of a changed block in as many blocks as they need.
    fn write_anew(&mut self, block: Block) -> io::Result<()> {
        let mut ends = self.starts.iter().copied().skip(1).chain([self.bytes.len()]).peekable();
        let mut start = 0;
        while let Some(mut end) = ends.next().filter(|&end| end > start) {
            while let Some(next) = ends.next_if(|end| DESCRIPTOR_WORD + end - start <= self.longest)
            {
                end = next;
            }
            self.output.write_all(&block.word_for(DESCRIPTOR_WORD + end - start))?;
            self.output.write_all(&self.bytes[start..end])?;
            start = end;
        }
        Ok(())
    }
}

impl<W: Write> Write for Blocks<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.open {
            Some(block) if block.kept + bytes.len() <= block.length() => {
                block.kept += bytes.len();
                self.bytes.extend(bytes);
                Ok(bytes.len())
            }
            // What lies beyond a block's length is no part of it, and is not held back.
            _ => self.close().and_then(|()| self.output.write(bytes)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
