//! The attributes that are in force on a page [Tag Logical Element (TLE)].

use std::sync::OnceLock;

use super::triplet::{self, Triplet, fqn, triplets};
use crate::code_page::CodePage;

/// A stack of TLEs, from the outermost. They are decoded only if someone asks, and then not by the
/// thread that reads.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tags {
    /// The triplets of each, one after the other.
    bytes: Vec<u8>,
    /// Where each ends in `bytes`, and the code page that it inherits.
    entries: Vec<(usize, Option<CodePage>)>,
    decoded: OnceLock<Vec<Attribute>>,
}

/// What a TLE says, without the blanks and NULs that pad it.
#[derive(Debug, Clone)]
struct Attribute {
    name: String,
    value: String,
    /// The value has bytes that stand for no known character.
    is_spelled_out: bool,
}

impl Tags {
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let decoded = self.decoded.get_or_init(|| self.decode());
        decoded.iter().map(|it| (it.name.as_str(), it.value.as_str()))
    }

    pub(crate) fn is_spelled_out(&self, name: &str) -> bool {
        let decoded = self.decoded.get_or_init(|| self.decode());
        decoded.iter().any(|it| it.is_spelled_out && it.name == name)
    }

    pub(super) fn count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn data_bytes(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn push(&mut self, data: &[u8], inherited: Option<CodePage>) {
        self.bytes.extend_from_slice(data);
        self.entries.push((self.bytes.len(), inherited));
    }

    pub(super) fn append(&mut self, other: &Self) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(&other.bytes);
        self.entries.extend(other.entries.iter().map(|&(end, inherited)| (start + end, inherited)));
    }

    /// Drops the TLE that `newer` would hide, if it is not among the first `kept`.
    pub(super) fn drop_namesake(&mut self, newer: &[u8], kept: usize) {
        let name = triplet::find_name(newer, fqn::ATTRIBUTE);
        let mut start = self.entries[..kept].last().map_or(0, |entry| entry.0);
        for index in kept..self.entries.len() {
            let end = self.entries[index].0;
            if triplet::find_name(&self.bytes[start..end], fqn::ATTRIBUTE) == name {
                self.bytes.drain(start..end);
                self.entries.remove(index);
                return self.entries[index..].iter_mut().for_each(|later| later.0 -= end - start);
            }
            start = end;
        }
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.entries.truncate(count);
        self.bytes.truncate(self.entries.last().map_or(0, |entry| entry.0));
    }

    /// Becomes a copy of `other`, in its own allocations.
    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self) {
        if !(self.entries.is_empty() && other.entries.is_empty()) {
            self.bytes.clone_from(&other.bytes);
            self.entries.clone_from(&other.entries);
            self.decoded = OnceLock::new();
        }
    }

    fn decode(&self) -> Vec<Attribute> {
        let (mut decoded, mut start) = (Vec::<Attribute>::new(), 0);
        for &(end, inherited) in &self.entries {
            if let Some(attribute) = attribute(&self.bytes[start..end], inherited) {
                match decoded.iter_mut().find(|other| other.name == attribute.name) {
                    Some(other) => *other = attribute,
                    None => decoded.push(attribute),
                }
            }
            start = end;
        }
        decoded
    }
}

fn attribute(data: &[u8], inherited: Option<CodePage>) -> Option<Attribute> {
    let (mut code_page, mut name, mut value) = (inherited, None, (None, &[][..]));
    for triplet in triplets(data) {
        code_page = declared(triplet).or(code_page);
        match (triplet.as_name(), triplet.0) {
            (Some((fqn::ATTRIBUTE, bytes)), _) => name = name.or(Some((code_page, bytes))),
            (_, [_, triplet::ATTRIBUTE_VALUE, _, _, bytes @ ..]) => value = (code_page, bytes),
            _ => {}
        }
    }
    let name = name?;
    let decode = |(code_page, bytes): (Option<CodePage>, &[u8])| {
        let decoded = code_page.unwrap_or_else(|| infer(name.1, bytes)).decode(bytes);
        let is_spelled_out = decoded.is_err();
        let (Ok(mut text) | Err(mut text)) = decoded;
        text.truncate(text.trim_end_matches([' ', '\0']).len());
        (text, is_spelled_out)
    };
    let (value, is_spelled_out) = decode(value);
    Some(Attribute { name: decode(name).0, value, is_spelled_out })
}

/// [Coded Graphic Character Set Global Identifier Triplet X'01']. Both of its forms end with the
/// number, and the two kinds of number agree wherever both exist.
pub(super) fn declared(triplet: Triplet<'_>) -> Option<CodePage> {
    let &[_, triplet::CHARACTER_SET, _, _, high, low, ..] = triplet.0 else { return None };
    Some(u16::from_be_bytes([high, low])).filter(|it| (1..u16::MAX).contains(it)).map(CodePage)
}

/// Some producers write ASCII or Unicode and declare nothing. The attribute's name shows it, since
/// EBCDIC has its letters and digits above X'7F'.
fn infer(name: &[u8], text: &[u8]) -> CodePage {
    match name {
        [0, 1..=u8::MAX, ..] => CodePage::UTF_16,
        _ if !name.is_ascii() || !name.iter().any(u8::is_ascii_alphanumeric) => CodePage::DEFAULT,
        _ if str::from_utf8(text).is_ok() => CodePage::UTF_8,
        _ => CodePage::WINDOWS_LATIN_1,
    }
}
