//! From the bytes of a text file to its characters.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// A file is neither UTF-8 nor UTF-16.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NotUnicode {
    /// The first line that cannot be decoded, from 1.
    pub line: usize,
}

impl NotUnicode {
    pub(super) const ADVICE: &str = "this is not UTF-8; save the file as UTF-8";
}

impl fmt::Display for NotUnicode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, Self::ADVICE)
    }
}

impl std::error::Error for NotUnicode {}

/// UTF-8, or the UTF-16 that Windows tools write, with or without a byte-order mark. Our files
/// begin with an ASCII character, so UTF-16 without a mark shows its order by where the zero is.
///
/// # Errors
/// If the bytes are in another encoding.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, NotUnicode> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        let sound = text.lines().take_while(|line| !line.contains(char::REPLACEMENT_CHARACTER));
        return Err(NotUnicode { line: sound.count() + 1 });
    }
    Ok(text)
}
