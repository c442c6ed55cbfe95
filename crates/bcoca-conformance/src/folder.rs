//! The files that a folder on the command line stands for.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Those with one of these endings, by name.
pub(crate) fn files_in(folder: &Path, endings: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        // Editors and macOS leave hidden companions that have the same extension.
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if endings.iter().any(|ending| name.ends_with(ending)) && !name.starts_with('.') {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

/// A name that sorts page-9 before page-10.
pub(crate) fn with_padded_numbers(name: &str) -> Vec<u8> {
    let pieces = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = pieces.flat_map(|piece| {
        let zeros =
            if piece[0].is_ascii_digit() { 20_usize.saturating_sub(piece.len()) } else { 0 };
        std::iter::repeat_n(b'0', zeros).chain(piece.iter().copied())
    });
    padded.collect()
}
