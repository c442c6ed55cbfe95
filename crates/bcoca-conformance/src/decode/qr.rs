//! QR Code. rxing gives the codewords. Its text fails at a percent sign after FNC1 and does not tell
//! the ECIs, so the modes of ISO/IEC 18004, 7.4, are read here.

use rxing::common::BitSource;
use rxing::common::reedsolomon::PredefinedGenericGF::QrCodeField256;
use rxing::qrcode::decoder::{BitMatrixParser, DataBlock};

use super::{Content, Reading, bit_matrix, correct_blocks};
use crate::pattern::Pattern;

pub(super) fn read(pattern: &Pattern) -> Option<Reading> {
    let mut parser = BitMatrixParser::new(bit_matrix(pattern)?).ok()?;
    let level = parser.readFormatInformation().ok()?.getErrorCorrectionLevel();
    let version = parser.readVersion().ok()?;
    let blocks = DataBlock::getDataBlocks(&parser.readCodewords().ok()?, version, level).ok()?;
    let blocks = blocks.iter().map(|block| (block.getCodewords(), block.getNumDataCodewords()));
    let (blocks, errors) = correct_blocks(QrCodeField256.into(), blocks)?;

    let codewords = blocks.concat();
    let bytes: Vec<u8> = codewords.iter().map(|&word| word as u8).collect();
    let content = content(&bytes, version.getVersionNumber());
    Some(Reading { codewords, content, errors, level: Some(level.to_string()) })
}

fn content(codewords: &[u8], version: u32) -> Option<Content> {
    const ALPHANUMERIC: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
    let mut bits = BitSource::new(codewords);
    let mut take = |width: usize| bits.readBits(width).ok().map(|value| value as usize);
    // The character count is longer from version 10, and again from 27.
    let size = usize::from(version >= 10) + usize::from(version >= 27);
    let (mut bytes, mut functions, mut has_fnc1) = (Vec::new(), Vec::new(), false);
    while let Some(mode @ 1..) = take(4) {
        match mode {
            1 => {
                for left in (1..=take(10 + 2 * size)?).rev().step_by(3) {
                    let digits = left.min(3);
                    bytes.extend(format!("{:0digits$}", take(3 * digits + 1)?).bytes());
                }
            }
            2 => {
                let mut text = String::new();
                for left in (1..=take(9 + 2 * size)?).rev().step_by(2) {
                    let value = take(if left > 1 { 11 } else { 6 })?;
                    for index in [value / 45, value % 45].into_iter().skip(usize::from(left == 1)) {
                        text.push((*ALPHANUMERIC.get(index)?).into());
                    }
                }
                if has_fnc1 {
                    // One percent sign is the separator, and two are a percent sign.
                    text = Vec::from_iter(text.split("%%").map(|it| it.replace('%', "\x1D")))
                        .join("%");
                }
                bytes.extend(text.bytes());
            }
            3 => {
                let (index, count, parity) = (take(4)? + 1, take(4)? + 1, take(8)?);
                functions.push(format!("part {index} of {count}, parity {parity}"));
            }
            4 => {
                for _ in 0..take(if size == 0 { 8 } else { 16 })? {
                    bytes.push(take(8)? as u8);
                }
            }
            5 | 9 => {
                has_fnc1 = true;
                functions.push(if mode == 5 {
                    "GS1".into()
                } else {
                    format!("industry FNC1 {}", take(8)?)
                });
            }
            7 => {
                let extra_bytes = (0..3).take_while(|_| take(1) == Some(1)).count();
                functions.push(format!(
                    "ECI {} from byte {}",
                    take(7 + 7 * extra_bytes)?,
                    bytes.len()
                ));
            }
            8 => {
                for _ in 0..take(8 + 2 * size)? {
                    let value = take(13)?;
                    let offset = ((value / 0xC0) << 8) + value % 0xC0;
                    let shift_jis = offset + if offset < 0x1F00 { 0x8140 } else { 0xC140 };
                    bytes.extend((shift_jis as u16).to_be_bytes());
                }
            }
            _ => return None,
        }
    }
    // The order of a structured append header, an ECI and FNC1 means nothing.
    functions.sort();
    Some(Content { functions, ..Content::of_bytes(&bytes) })
}
