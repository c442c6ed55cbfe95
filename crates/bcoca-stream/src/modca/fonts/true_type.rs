//! TrueType and OpenType fonts, which a mapping names by their full font name.

use bcoca_core::JobFont;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

/// The fonts of a collection that are looked at.
const MAX_FONTS: usize = 64;
/// The languages in which a font's name is kept, and the characters of each name.
const MAX_NAMES: usize = 32;
const MAX_NAME_LENGTH: usize = 125;

/// One font of a file, and its full names as keys.
#[derive(Debug)]
pub(super) struct Face {
    names: Vec<String>,
    pub(super) font: JobFont,
}

impl Face {
    pub(super) fn is_named(&self, key: &str) -> bool {
        self.names.iter().any(|name| name == key)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.font.heap_bytes() + self.names.iter().map(String::len).sum::<usize>()
    }
}

/// A full font name in a form to compare. Fonts differ in whether theirs ends in "Regular".
pub(super) fn key(name: &str) -> String {
    let key = name.to_lowercase().replace([' ', '-'], "");
    key.strip_suffix("regular").unwrap_or(&key).into()
}

/// The keys of each font in a file.
pub(super) fn names(file: &[u8]) -> impl Iterator<Item = Vec<String>> {
    FontRef::fonts(file).take(MAX_FONTS).map(|font| {
        let names = font.iter().flat_map(|font| font.localized_strings(StringId::FULL_NAME));
        let names = names.map(|name| name.chars().take(MAX_NAME_LENGTH).collect::<String>());
        names.take(MAX_NAMES).map(|name| key(&name)).collect()
    })
}

/// The fonts in a file that can draw an HRI. The file itself is not kept.
pub(super) fn faces(file: &[u8]) -> Vec<Face> {
    let face = |(names, index)| Some(Face { names, font: JobFont::from_file(file, index).ok()? });
    names(file).zip(0..).filter_map(face).collect()
}
