//! The names of resources [External Resource Naming Conventions].

use std::collections::HashMap;
use std::fmt::Write;

use super::triplet::{self, fqn};

/// Bytes in the name that starts a Begin or Include field.
pub(super) const TOKEN: usize = 8;

/// The runs of code page 500 that ASCII also has.
const EBCDIC: [(u8, &str); 13] = [
    (0x40, " "),
    (0x4A, "[.<(+!&"),
    (0x5A, "]$*);^-/"),
    (0x6B, ",%_>?"),
    (0x79, "`:#@'=\""),
    (0x81, "abcdefghi"),
    (0x91, "jklmnopqr"),
    (0xA1, "~stuvwxyz"),
    (0xC0, "{ABCDEFGHI"),
    (0xD0, "}JKLMNOPQR"),
    (0xE0, "\\"),
    (0xE2, "STUVWXYZ"),
    (0xF0, "0123456789"),
];

/// A name as the data stream has it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Name<'a>(pub(super) &'a [u8]);

impl<'a> Name<'a> {
    /// The name of a field whose triplets start at `triplets`: one of them may replace its token.
    pub(super) fn of(data: &'a [u8], triplets: usize) -> Self {
        let triplets = data.get(triplets..).unwrap_or_default();
        Self(triplet::find_name(triplets, fqn::REPLACEMENT).or(data.get(..TOKEN)).unwrap_or(data))
    }

    /// Appends it without its padding.
    ///
    /// The encoding is told from the bytes: the triplet that declares it may stand on any
    /// enclosing object, and producers often leave it out.
    pub(super) fn decode_into(self, text: &mut String) {
        let start = text.len();
        let (pairs, odd) = self.0.as_chunks::<2>();
        if odd.is_empty() && pairs.iter().any(|pair| matches!(pair, [0, 1..=u8::MAX])) {
            let characters = char::decode_utf16(pairs.iter().copied().map(u16::from_be_bytes));
            text.extend(characters.map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)));
        } else if self.0.is_ascii() && self.0.iter().any(u8::is_ascii_alphanumeric) {
            text.extend(self.0.iter().copied().map(char::from));
        } else {
            self.0.iter().for_each(|&byte| push_ebcdic(byte, text));
        }
        text.truncate(start + text[start..].trim_end_matches([' ', '\0']).len());
    }

    pub(super) fn decode(self) -> String {
        let mut text = String::new();
        self.decode_into(&mut text);
        text
    }
}

/// Things in the order of the data stream, which can also be found by name.
#[derive(Debug)]
pub(super) struct Named<T> {
    items: Vec<T>,
    indices: HashMap<String, usize>,
}

impl<T> Named<T> {
    pub(super) fn new() -> Self {
        Self { items: Vec::new(), indices: HashMap::new() }
    }

    /// Of two with one name, the first is found.
    pub(super) fn push(&mut self, name: String, item: T) {
        self.indices.entry(name).or_insert(self.items.len());
        self.items.push(item);
    }

    pub(super) fn at(&self, index: usize) -> Option<&T> {
        self.items.get(index)
    }

    pub(super) fn find(&self, name: &str) -> Option<&T> {
        self.at(*self.indices.get(name)?)
    }
}

/// What a code point of code page 500 is in ASCII.
pub(super) fn ascii_of(byte: u8) -> Option<u8> {
    let (first, run) = EBCDIC.iter().rev().find(|run| run.0 <= byte)?;
    run.as_bytes().get(usize::from(byte - first)).copied()
}

/// Any other code point is spelled out, so that different names stay different.
fn push_ebcdic(byte: u8, text: &mut String) {
    match ascii_of(byte) {
        Some(ascii) => text.push(ascii.into()),
        None if byte == 0 => text.push('\0'),
        // Writing to a string cannot fail.
        None => _ = write!(text, "%{byte:02X}"),
    }
}
