//! Keeps the block descriptor words of z/OS true while records come and go.
//!
//! In a blocked file, each run of records starts with a word that gives the run's length. A block
//! that gains or loses a record is written anew, and cut so that it is no longer than the longest
//! block so far: the data set's block size is at least that.

use std::io::{self, Write};

use crate::modca::framing::DESCRIPTOR_WORD;

/// The flag of a word that has 31 bits of length, rather than 15 and two zero bytes.
const LARGE_BLOCK: u32 = 1 << 31;

/// The longest block that z/OS allows without that flag.
const LONGEST_BLOCK: usize = 32_760;

/// The longest large block that a reader takes: its word begins with X'80'.
const LONGEST_LARGE_BLOCK: usize = (1 << 24) - 1;

/// An output that holds back the open block, if the input has blocks.
pub(super) struct Blocks<W> {
    pub(super) output: W,
    open: Option<Block>,
    /// The longest block of the input so far.
    longest: usize,
    /// The records of the open block that are yet to be written.
    bytes: Vec<u8>,
    /// Where each of them begins in `bytes`.
    starts: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    word: u32,
    /// How many more bytes of the input belong to it.
    room: usize,
    /// No block that is cut from it is longer, unless a single record is.
    limit: usize,
    is_changed: bool,
}

impl Block {
    fn of(word: [u8; DESCRIPTOR_WORD]) -> Self {
        let word = u32::from_be_bytes(word);
        let length = if word & LARGE_BLOCK == 0 { word >> 16 } else { word & !LARGE_BLOCK };
        let limit = length as usize;
        Self { word, room: limit.saturating_sub(DESCRIPTOR_WORD), limit, is_changed: false }
    }

    fn is_large(self) -> bool {
        self.word & LARGE_BLOCK != 0
    }

    fn word_for(self, length: usize) -> [u8; DESCRIPTOR_WORD] {
        let length = length as u32;
        (if self.is_large() { length | LARGE_BLOCK } else { length << 16 }).to_be_bytes()
    }
}

impl<W: Write> Blocks<W> {
    pub(super) fn new(output: W) -> Self {
        Self { output, open: None, longest: 0, bytes: Vec::new(), starts: Vec::new() }
    }

    /// Ends the open block, and begins the one that has this word.
    pub(super) fn begin(&mut self, word: [u8; DESCRIPTOR_WORD]) -> io::Result<()> {
        self.close()?;
        let block = Block::of(word);
        self.longest = self.longest.max(block.limit);
        self.open = Some(Block { limit: self.longest, ..block });
        Ok(())
    }

    /// Makes the block that has this word a part of the open one.
    pub(super) fn join(&mut self, word: [u8; DESCRIPTOR_WORD]) {
        let block = Block::of(word);
        let limit = if block.is_large() { LONGEST_LARGE_BLOCK } else { LONGEST_BLOCK };
        self.open = Some(Block { limit, is_changed: true, ..block });
    }

    /// Whether a block is open and has a record.
    pub(super) fn has_records(&self) -> bool {
        !self.bytes.is_empty()
    }

    /// Writes a record of the input.
    pub(super) fn keep(&mut self, record: &[u8]) -> io::Result<()> {
        match &mut self.open {
            Some(block) if block.room > 0 => block.room = block.room.saturating_sub(record.len()),
            _ => self.close()?,
        }
        self.write(record)
    }

    /// Writes other bytes of the input: the filler after a record, or anything in a file that has
    /// no blocks. What lies beyond a block's length is no part of it, and is not held back.
    #[inline]
    pub(super) fn pass(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        if let Some(block) = &mut self.open {
            let within;
            (within, bytes) = bytes.split_at(block.room.min(bytes.len()));
            block.room -= within.len();
            self.bytes.extend(within);
            if bytes.is_empty() {
                return Ok(());
            }
            self.close()?;
        }
        self.output.write_all(bytes)
    }

    /// Writes a new record.
    pub(super) fn add(&mut self, record: &[u8]) -> io::Result<()> {
        self.discard(0);
        self.write(record)
    }

    /// Notes that the open block has changed, and that so many bytes of the input are left out.
    pub(super) fn discard(&mut self, count: usize) {
        if let Some(block) = &mut self.open {
            (block.room, block.is_changed) = (block.room.saturating_sub(count), true);
        }
    }

    /// Ends a block here. The rest of the open block becomes another.
    pub(super) fn cut(&mut self) -> io::Result<()> {
        self.discard(0);
        let open = self.open;
        self.close()?;
        self.open = open;
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<W> {
        self.close()?;
        Ok(self.output)
    }

    fn write(&mut self, record: &[u8]) -> io::Result<()> {
        if self.open.is_none() {
            return self.output.write_all(record);
        }
        self.starts.push(self.bytes.len());
        self.bytes.extend(record);
        Ok(())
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
            while let Some(next) = ends.next_if(|end| DESCRIPTOR_WORD + end - start <= block.limit)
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
