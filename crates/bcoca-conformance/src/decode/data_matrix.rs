//! Data Matrix. rxing gives the codewords. Its text drops the structured append header and garbles
//! bytes over 127 after Base 256, so the encodation schemes of ISO/IEC 16022, 5.2, are read here.

use rxing::common::reedsolomon::PredefinedGenericGF::DataMatrixField256;
use rxing::datamatrix::decoder::{BitMatrixParser, DataBlock};

use super::{Content, Reading, bit_matrix, correct_blocks};
use crate::pattern::Pattern;

const UNLATCH: u32 = 254;
const GROUP_SEPARATOR: u32 = 0x1D;

pub(super) fn read(pattern: &Pattern) -> Option<Reading> {
    let mut parser = BitMatrixParser::new(&bit_matrix(pattern)?).ok()?;
    let placed = parser.readCodewords().ok()?;
    // Encoders interleave the 144 by 144 symbol in two ways.
    let (blocks, errors) = [false, true].into_iter().find_map(|other_way| {
        let blocks = DataBlock::getDataBlocks(&placed, parser.getVersion(), other_way).ok()?;
        let blocks = blocks.iter().map(|block| (block.getCodewords(), block.getNumDataCodewords()));
        correct_blocks(DataMatrixField256.into(), blocks)
    })?;
    let longest = blocks.iter().map(Vec::len).max()?;
    let interleaved = (0..longest).flat_map(|at| blocks.iter().filter_map(move |it| it.get(at)));
    let codewords: Vec<u32> = interleaved.copied().collect();
    let content = Parser { codewords: &codewords, ..Parser::default() }.ascii();
    Some(Reading { codewords, content, errors, level: None })
}

#[derive(Default)]
struct Parser<'a> {
    codewords: &'a [u32],
    /// How many have been read.
    position: usize,
    bytes: Vec<u8>,
    functions: Vec<String>,
    upper_shift: bool,
}

impl Parser<'_> {
    fn take(&mut self) -> Option<u32> {
        self.codewords.get(self.position).copied().inspect(|_| self.position += 1)
    }

    fn rest(&self) -> &[u32] {
        &self.codewords[self.position..]
    }

    fn put(&mut self, value: u32) {
        self.bytes.push(value as u8 | u8::from(std::mem::take(&mut self.upper_shift)) << 7);
    }

    fn ascii(mut self) -> Option<Content> {
        let (mut first, mut trailer) = (1, &b""[..]);
        while let Some(word) = self.take() {
            match word {
                1..=128 => self.put(word - 1),
                129 => break,
                130..=229 => self.bytes.extend(format!("{:02}", word - 130).bytes()),
                230 => self.triples(b'A')?,
                231 => self.base_256()?,
                232 if self.position == first => self.functions.push("GS1".into()),
                232 if self.position == first + 1 => self.functions.push("industry FNC1".into()),
                232 => self.put(GROUP_SEPARATOR),
                233 => {
                    let (part, id) = (self.take()?, [self.take()?, self.take()?]);
                    let (index, count) = (part / 16 + 1, 17 - part % 16);
                    self.functions.push(format!("part {index} of {count}, file {id:?}"));
                    first = self.position + 1;
                }
                234 => self.functions.push("reader programming".into()),
                235 => self.upper_shift = true,
                236 | 237 => {
                    self.bytes.extend(format!("[)>\x1E{:02}\x1D", word - 231).bytes());
                    trailer = b"\x1E\x04";
                }
                238 => self.x12()?,
                239 => self.triples(b'a')?,
                240 => self.edifact(),
                241 => self.eci()?,
                // Some encoders unlatch in the last codeword, though the scheme has ended by itself.
                UNLATCH if self.rest().is_empty() => {}
                _ => return None,
            }
        }
        self.bytes.extend(trailer);
        Some(Content { functions: self.functions, ..Content::of_bytes(&self.bytes) })
    }

    /// The values of C40, Text or X12: three in each two codewords.
    fn values(&mut self) -> Vec<u32> {
        let mut values = Vec::new();
        while let [high @ ..UNLATCH, low, ..] = *self.rest() {
            let packed = (high * 256 + low).saturating_sub(1);
            values.extend([packed / 1600, packed / 40 % 40, packed % 40]);
            self.position += 2;
        }
        self.position += usize::from(self.rest().first() == Some(&UNLATCH));
        values
    }

    /// C40 or Text, whose basic sets have the letters from `a`.
    fn triples(&mut self, a: u8) -> Option<()> {
        const SHIFT_2: &[u8] = b"!\"#$%&'()*+,-./:;<=>?@[\\]^_";
        let mut shift = None;
        for value in self.values() {
            match (shift.take(), value) {
                (None, ..3) => shift = Some(value + 1),
                (None, _) => self.put(basic(value, a)?),
                (Some(1), ..32) => self.put(value),
                (Some(2), 27) => self.put(GROUP_SEPARATOR),
                (Some(2), 30) => self.upper_shift = true,
                (Some(2), _) => self.put((*SHIFT_2.get(value as usize)?).into()),
                (Some(3), 1..=26) => self.put(u32::from(a ^ 0x20) + value - 1),
                (Some(3), ..32) => self.put(0x60 + value),
                _ => return None,
            }
        }
        Some(())
    }

    fn x12(&mut self) -> Option<()> {
        for value in self.values() {
            let special = b"\r*>".get(value as usize).map(|&byte| byte.into());
            self.put(special.or_else(|| basic(value, b'A'))?);
        }
        Some(())
    }

    fn edifact(&mut self) {
        const END: u32 = 0x1F;
        while let [a, b, c, ..] = *self.rest() {
            for index in 0..4 {
                let value = (a << 16 | b << 8 | c) >> (18 - 6 * index) & 0x3F;
                if value == END {
                    // ASCII goes on with the next whole codeword.
                    self.position += (index + 1).min(3);
                    return;
                }
                self.put(if value < 0x20 { value | 0x40 } else { value });
            }
            self.position += 3;
        }
    }

    fn base_256(&mut self) -> Option<()> {
        let length = match self.unrandomized()? {
            0 => self.rest().len() as u32,
            short @ ..250 => short,
            long => 250 * (long - 249) + self.unrandomized()?,
        };
        (0..length).try_for_each(|_| self.unrandomized().map(|byte| self.put(byte)))
    }

    /// The next codeword, without the 255-state randomizing of Annex B.
    fn unrandomized(&mut self) -> Option<u32> {
        let word = self.take()?;
        Some((word + 255 - 149 * self.position as u32 % 255) % 256)
    }

    fn eci(&mut self) -> Option<()> {
        let mut next = || self.take()?.checked_sub(1);
        let number = match next()? {
            small @ ..127 => small,
            high @ ..191 => 127 + (high - 127) * 254 + next()?,
            high => 16_383 + (high - 191) * 64_516 + next()? * 254 + next()?,
        };
        self.functions.push(format!("ECI {number} from byte {}", self.bytes.len()));
        Some(())
    }
}

/// The space, digits and letters that C40, Text and X12 share.
fn basic(value: u32, a: u8) -> Option<u32> {
    match value {
        3 => Some(b' '.into()),
        4..14 => Some(u32::from(b'0') + value - 4),
        14..40 => Some(u32::from(a) + value - 14),
        _ => None,
    }
}
