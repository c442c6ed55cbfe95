//! PDF417 (ISO/IEC 15438).

use rxing::pdf417::PDF417RXingResultMetadata;
use rxing::pdf417::decoder::decoded_bit_stream_parser;
use rxing::pdf417::decoder::ec::error_correction;
use rxing::pdf417::pdf_417_common::getCodeword;

use super::{Content, Reading};
use crate::pattern::{DARK, Pattern, number};

/// Modules in a symbol character.
pub(crate) const CHARACTER: usize = 17;
pub(crate) const START: &[u8] = b"11111111010101000";
pub(crate) const STOP: &[u8] = b"111111101000101001";

/// Data characters in a row. Truncated PDF417 has no right row indicator, and one bar for a stop.
pub(crate) fn columns(pattern: &Pattern) -> Option<usize> {
    let is_whole = pattern.0.iter().any(|row| row.ends_with(STOP));
    (pattern.size()[0] / CHARACTER).checked_sub(if is_whole { 4 } else { 2 })
}

pub(super) fn read(pattern: &Pattern) -> Option<Reading> {
    let (columns, rows) = (columns(pattern)?, pattern.0.len());
    let word = |row: &[u8], index: usize| {
        let modules = row.chunks_exact(CHARACTER).nth(index)?;
        u32::try_from(getCodeword(number(modules.iter().map(|&it| it == DARK)))).ok()
    };
    // The indicators give the rows, the level and the columns in turn (5.11.3).
    let level = pattern.0.iter().skip(1).step_by(3).find_map(|row| word(row, 1))? % 30 / 3;
    let (last_row, last_column) = (rows as u32 - 1, columns.checked_sub(1)? as u32);
    let facts = [last_row / 3, 3 * level + last_row % 3, last_column];
    let is_sound = |(y, row): (usize, &Vec<u8>)| {
        let indicator = |turn: usize| Some(30 * (y / 3) as u32 + facts[(y + turn) % 3]);
        let ends_well = match row.len() / CHARACTER - columns {
            2 => row.ends_with(&[DARK]),
            _ => row.ends_with(STOP) && word(row, columns + 2) == indicator(2),
        };
        row.starts_with(START) && word(row, 1) == indicator(0) && ends_well
    };
    let unsound_rows = pattern.0.iter().enumerate().filter(|&row| !is_sound(row)).count();

    let data = |row| (2..2 + columns).map(move |index| word(row, index).unwrap_or(0));
    let mut codewords: Vec<_> = pattern.0.iter().flat_map(|row| data(row)).collect();
    let check = 2 << level;
    let length = codewords.len().checked_sub(check)?;
    let errors = error_correction::decode(&mut codewords, check as u32, &mut []).ok()?;
    (codewords.first() == Some(&(length as u32))).then_some(())?;

    let content = decoded_bit_stream_parser::decode(&codewords, "").ok().and_then(|result| {
        let other = result.getOther()?;
        let block = other.downcast_ref::<PDF417RXingResultMetadata>()?;
        let is_macro = !block.getFileId().is_empty();
        Some(Content::unless_lossy(result.getText())?.with(is_macro.then(|| control_block(block))))
    });
    codewords.truncate(length);
    let level = Some(level.to_string());
    Some(Reading { codewords, content, errors: errors + unsound_rows, level })
}

fn control_block(block: &PDF417RXingResultMetadata) -> String {
    let (index, file) = (block.getSegmentIndex() + 1, block.getFileId());
    let texts = [block.getFileName(), block.getSender(), block.getAddressee()];
    let (count, checksum) = (block.getSegmentCount() as i64, block.getChecksum().into());
    let numbers = [count, block.getTimestamp(), block.getFileSize(), checksum];
    let last = if block.isLastSegment() { " (the last)" } else { "" };
    format!("segment {index}{last} of file {file}, optional fields {texts:?} {numbers:?}")
}
