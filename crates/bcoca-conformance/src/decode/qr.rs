//! QR Code.

use rxing::common::reedsolomon::PredefinedGenericGF::QrCodeField256;
use rxing::qrcode::cpp_port::decoder::DecodeBitStream;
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
    let result = DecodeBitStream(&bytes, version, level).ok().filter(|it| it.error().is_none());
    let content = result.map(|result| {
        let (data, append) = (result.content(), result.structuredAppend());
        let (index, count) = (append.index + 1, append.count);
        Content::of_bytes(data.bytes())
            .with(Some(result.symbologyIdentifier()).filter(|identifier| identifier != "]Q1"))
            .with(data.has_eci.then(|| format!("by its ECI {}", Content::new(result.text()))))
            .with((count > 0).then(|| format!("part {index} of {count}, parity {}", append.id)))
    });
    Some(Reading { codewords, content, errors, level: Some(level.to_string()) })
}
