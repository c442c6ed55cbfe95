//! Tells Western text in Windows-1252 from other text that has been read as that.
//!
//! A file does not name its code page, and nearly any bytes are valid Windows-1252. So a cell is
//! refused only for what Western text does not have.

use encoding_rs::WINDOWS_1252;

/// The letters that German and the Nordic languages heap up, as in `Ääpälä`.
const HEAPED: &str = "äöüßåæøðþÄÖÜÅÆØÐÞ";
/// The punctuation and signs that stand at Western words.
const SIGNS: &str = "«»‹›‘’‚“”„–—…€£°ºª®™¡¿";

pub(super) fn is_misread(cell: &str) -> bool {
    !cell.is_ascii()
        // The five bytes that Windows-1252 leaves undefined.
        && (cell.contains(|character: char| character.is_control() && !character.is_ascii())
            || cell.split_whitespace().any(is_foreign_word)
            || is_utf_8(cell))
}

/// Cyrillic, Greek or Chinese shows as words of little but characters beyond ASCII.
fn is_foreign_word(word: &str) -> bool {
    let is_telling = |&it: &char| !it.is_ascii() && !HEAPED.contains(it) && !SIGNS.contains(it);
    let telling = word.chars().filter(is_telling).count();
    let is_mixed = word.contains(|it: char| it.is_ascii_alphabetic());
    let has_signs = word.contains(|it: char| matches!(it, '\u{A1}'..='\u{BF}') && is_telling(&it));
    // The second byte of a Japanese or Chinese character may be an ASCII letter.
    match is_mixed {
        true => has_signs && telling >= 3,
        false => telling >= 3 && word.chars().filter(|it| !it.is_ascii()).count() >= 4,
    }
}

/// A cell of UTF-8 in a file that is not, such as `RenÃ©`. Other Western pairs that happen to be
/// valid UTF-8, such as `É’` and `ß“`, begin with other letters.
fn is_utf_8(cell: &str) -> bool {
    cell.contains(['Â', 'Ã', 'Ä', 'Å', 'Ð', 'Ñ', 'â'])
        && str::from_utf8(&WINDOWS_1252.encode(cell).0).is_ok()
}
