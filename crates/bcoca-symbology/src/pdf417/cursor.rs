//! Reads the backslash notation that the data and the control block share.

use super::BASE;
use crate::Error;

const ESCAPE_LENGTH: usize = br"\000".len();

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    rest: &'a [u8],
    position: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { rest: text, position: 0 }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// The error for what stands here.
    pub(super) fn fault(&self, allowed: &'static str) -> Error {
        Error::Character { position: self.position, allowed }
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.position += length;
        taken
    }

    /// Takes an escape sequence, if one stands here and its codeword is `wanted`.
    pub(super) fn codeword(&mut self, wanted: impl FnOnce(u16) -> bool) -> Option<u16> {
        let digits = self.rest.get(..ESCAPE_LENGTH)?.strip_prefix(b"\\")?;
        let codeword = digits.iter().all(u8::is_ascii_digit).then(|| decimal(digits) as u16)?;
        wanted(codeword).then(|| {
            self.take(ESCAPE_LENGTH);
            codeword
        })
    }

    /// Takes the escape sequence of a codeword that is no function.
    pub(super) fn data_codeword(&mut self) -> Option<u16> {
        self.codeword(|codeword| codeword < BASE)
    }

    /// Takes the escape sequence of this codeword, if it stands here.
    pub(super) fn skip(&mut self, expected: u16) -> bool {
        self.codeword(|codeword| codeword == expected).is_some()
    }

    /// Takes up to `most` digits.
    pub(super) fn digits(&mut self, most: usize) -> &'a [u8] {
        self.take(self.rest.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count())
    }

    /// Takes the `wanted` characters up to the next escape sequence. Backslashes stay doubled.
    pub(super) fn characters(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let mut rest = self.rest;
        loop {
            rest = match rest {
                [b'\\', b'\\', rest @ ..] => rest,
                [byte, rest @ ..] if *byte != b'\\' && wanted(*byte) => rest,
                _ => return self.take(self.rest.len() - rest.len()),
            };
        }
    }
}

/// The value of up to 19 digits.
pub(super) fn decimal(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'))
}
