//! The data with its escape sequences resolved, as the Reference's PDF417 description has them.

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::text::Class;
use super::{MAX_BYTES, codeword};
use crate::Error;

/// Codewords that go into the symbol as they are, with nothing between them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Escape {
    codewords: [u16; 3],
    count: usize,
}

impl Escape {
    pub(super) fn codewords(&self) -> &[u16] {
        &self.codewords[..self.count]
    }

    fn parse(cursor: &mut Cursor<'_>) -> Result<(Class, Self), Error> {
        let fault = cursor.fault(r"\\, a GLI, \903 to \912, \914 to \920, or \921 at the start");
        let first = cursor.codeword(|_| true).ok_or(fault)?;
        let (class, count) = match first {
            903..=912 | 914..=920 => (Class::Reserved, 1),
            codeword::GLI_USER_DEFINED | codeword::GLI_CHARACTER_SET => (Class::Gli, 2),
            codeword::GLI_GENERAL_PURPOSE => (Class::Gli, 3),
            _ => return Err(fault),
        };
        let mut codewords = [first; 3];
        for codeword in &mut codewords[1..count] {
            *codeword = cursor.data_codeword().ok_or(fault)?;
        }
        Ok((class, Self { codewords, count }))
    }
}

/// A list of items, each a byte or an escape.
#[derive(Debug, Clone, Default)]
pub(super) struct Content {
    pub(super) initializes_reader: bool,
    pub(super) classes: Vec<Class>,
    /// One for each item; 0 for an escape.
    pub(super) bytes: Vec<u8>,
    pub(super) escapes: Vec<Escape>,
}

impl Content {
    /// Replaces the content with that of `data`.
    pub(super) fn read(&mut self, data: &[u8], has_escapes: bool) -> Result<(), Error> {
        if data.len() > MAX_BYTES {
            return Err(Error::TooMuchData);
        }
        self.initializes_reader = false;
        self.classes.clear();
        self.bytes.clear();
        self.escapes.clear();
        if has_escapes && data.contains(&b'\\') {
            self.read_escaped(Cursor::new(data))
        } else {
            self.extend(data);
            Ok(())
        }
    }

    fn read_escaped(&mut self, mut cursor: Cursor<'_>) -> Result<(), Error> {
        self.initializes_reader = cursor.skip(codeword::READER_INITIALIZATION);
        loop {
            let mut characters = cursor.characters(|_| true);
            while let Some(backslash) = characters.iter().position(|&byte| byte == b'\\') {
                self.extend(&characters[..=backslash]);
                characters = &characters[backslash + 2..];
            }
            self.extend(characters);
            if cursor.is_at_end() {
                return Ok(());
            }
            let (class, escape) = Escape::parse(&mut cursor)?;
            self.classes.push(class);
            self.bytes.push(0);
            self.escapes.push(escape);
        }
    }

    fn extend(&mut self, bytes: &[u8]) {
        self.classes.extend(bytes.iter().map(|&byte| Class::of(byte)));
        self.bytes.extend_from_slice(bytes);
    }
}
