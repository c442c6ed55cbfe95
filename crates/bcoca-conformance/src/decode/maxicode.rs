//! MaxiCode (ISO/IEC 16023).

use rxing::common::reedsolomon::PredefinedGenericGF::MaxicodeField64;
use rxing::maxicode::decoder::{BitMatrixParser, decoded_bit_stream_parser};

use super::{Content, Reading, bit_matrix, correct};
use crate::pattern::Pattern;

/// The primary message has ten data and ten check codewords.
const PRIMARY: usize = 10;
const FULL_ECC: u32 = 5;
const READER_PROGRAMMING: u32 = 6;

pub(super) fn read(pattern: &Pattern) -> Option<Reading> {
    let placed = BitMatrixParser::new(&bit_matrix(pattern)?).readCodewords().map(u32::from);
    let (primary, secondary) = placed.split_at(2 * PRIMARY);
    let mut codewords = primary.to_vec();
    let mut errors = correct(MaxicodeField64, &mut codewords, PRIMARY)?;
    codewords.truncate(PRIMARY);
    let mode = Some(codewords[0] % 16).filter(|mode| (2..=READER_PROGRAMMING).contains(mode))?;

    // The odd and the even codewords of the secondary message are a block each.
    let check = if mode == FULL_ECC { 28 } else { 20 };
    let mut halves =
        [0, 1].map(|first| Vec::from_iter(secondary[first..].iter().step_by(2).copied()));
    for half in &mut halves {
        errors += correct(MaxicodeField64, half, check)?;
        half.truncate(half.len() - check);
    }
    codewords.extend(halves[0].iter().zip(&halves[1]).flat_map(|(&odd, &even)| [odd, even]));

    // rxing knows nothing of mode 6, whose message is laid out as that of mode 4.
    let bytes: Vec<u8> = codewords.iter().map(|&word| word as u8).collect();
    let like = if mode == READER_PROGRAMMING { 4 } else { mode as u8 };
    let result = decoded_bit_stream_parser::decode(&bytes, like).ok();
    let content = result.map(|it| Content::new(it.getText()).with(Some(format!("mode {mode}"))));
    Some(Reading { codewords, content, errors, level: None })
}
