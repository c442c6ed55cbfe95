//! Writes a plan as data codewords (ISO/IEC 18004, 7.4).

use alloc::vec::Vec;

use super::Options;
use super::mode::{self, ALPHANUMERIC, INDICATOR_BITS, Mode, SEPARATOR, VersionGroup};
use super::version::Format;
use crate::bit_writer::BitWriter;
use crate::square::{Step, write_eci};
use crate::{Error, Fnc1, StructuredAppend};

// The indicators of Table 2 that begin no segment.
const TERMINATOR: u32 = 0b0000;
const STRUCTURED_APPEND: u32 = 0b0011;
const FNC1_FIRST: u32 = 0b0101;
const ECI: u32 = 0b0111;
const FNC1_SECOND: u32 = 0b1001;

const PAD_CODEWORDS: [u8; 2] = [0b1110_1100, 0b0001_0001];

/// A value and its width in bits, which is 0 for a field that is absent.
type Field = (u32, u32);

/// The special functions, as the fields that come before the data.
#[derive(Debug, Clone, Copy)]
pub(super) struct Header {
    structured_append: Field,
    fnc1: Field,
}

impl Header {
    pub(super) fn new(options: &Options) -> Result<Self, Error> {
        let structured_append = match options.structured_append {
            None => (0, 0),
            Some((StructuredAppend { index: index @ 1.., total: total @ 2..=16 }, parity))
                if index <= total =>
            {
                let sequence = u32::from((index - 1) << 4 | (total - 1));
                (STRUCTURED_APPEND << 16 | sequence << 8 | u32::from(parity), INDICATOR_BITS + 16)
            }
            Some(_) => return Err(Error::Options { allowed: "a place among 2 to 16 symbols" }),
        };
        let fnc1 = match options.fnc1 {
            None => (0, 0),
            Some(Fnc1::Gs1) => (FNC1_FIRST, INDICATOR_BITS),
            Some(Fnc1::Industry(application @ (0..=99 | 165..=190 | 197..=222))) => {
                (FNC1_SECOND << 8 | u32::from(application), INDICATOR_BITS + 8)
            }
            Some(Fnc1::Industry(_)) => {
                let allowed = "an application indicator of 0 to 99, or a letter plus 100";
                return Err(Error::Options { allowed });
            }
        };
        Ok(Self { structured_append, fnc1 })
    }

    pub(super) const fn has_fnc1(self) -> bool {
        self.fnc1.1 > 0
    }

    pub(super) const fn bits(self) -> usize {
        (self.structured_append.1 + self.fnc1.1) as usize
    }
}

/// Fills `codewords` to the capacity of a format that the plan fits.
pub(super) fn write(
    header: Header,
    steps: &[Step<Mode>],
    bytes: &[u8],
    format: Format,
    codewords: &mut Vec<u8>,
) {
    let group = VersionGroup::of(format.version);
    let mut stream = Stream { bits: BitWriter::new(codewords), group, fnc1: header.has_fnc1() };
    // FNC1 comes just before the first segment, after any ECI (7.4.8).
    let leading_ecis = steps.iter().take_while(|step| matches!(step, Step::Eci(_))).count();
    let (ecis, rest) = steps.split_at(leading_ecis);
    for ((value, width), steps) in [(header.structured_append, ecis), (header.fnc1, rest)] {
        stream.bits.push(value, width);
        for step in steps {
            match step {
                Step::Eci(number) => write_eci(&mut stream.bits, ECI, *number),
                Step::Segment(mode, range) => stream.segment(*mode, &bytes[range.clone()]),
            }
        }
    }
    stream.bits.push(TERMINATOR, INDICATOR_BITS);
    stream.bits.finish();
    // A full symbol cuts the terminator short (7.4.9).
    let mut padding = PAD_CODEWORDS.into_iter().cycle();
    codewords.resize_with(format.data_codewords(), || padding.next().unwrap_or_default());
}

/// The value of each alphanumeric character. The separator has that of `%`.
static VALUES: [u8; 256] = {
    let mut values = [0; 256];
    let mut value = 0;
    while value < ALPHANUMERIC.len() {
        values[ALPHANUMERIC[value] as usize] = value as u8;
        value += 1;
    }
    values[SEPARATOR as usize] = values[b'%' as usize];
    values
};

struct Stream<'a> {
    bits: BitWriter<'a>,
    group: VersionGroup,
    fnc1: bool,
}

impl Stream<'_> {
    fn segment(&mut self, mode: Mode, bytes: &[u8]) {
        match mode {
            Mode::Numeric => self.numeric(bytes),
            Mode::Alphanumeric if self.fnc1 => {
                let times = |byte| if byte == b'%' { 2 } else { 1 };
                let doubled = bytes.iter().flat_map(|&b| core::iter::repeat_n(b, times(b)));
                self.alphanumeric(doubled);
            }
            Mode::Alphanumeric => self.alphanumeric(bytes.iter().copied()),
            Mode::Byte => self.bytes(bytes),
            Mode::Kanji => self.kanji(bytes.as_chunks().0),
        }
    }

    fn begin(&mut self, mode: Mode, count: usize) {
        let width = mode.count_bits(self.group);
        self.bits.push(mode.indicator() << width | count as u32, INDICATOR_BITS + width);
    }

    fn numeric(&mut self, digits: &[u8]) {
        self.begin(Mode::Numeric, digits.len());
        for group in digits.chunks(3) {
            let value = group.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
            self.bits.push(value, 3 * group.len() as u32 + 1);
        }
    }

    fn alphanumeric(&mut self, characters: impl Iterator<Item = u8> + Clone) {
        self.begin(Mode::Alphanumeric, characters.clone().count());
        let mut values = characters.map(|character| u32::from(VALUES[usize::from(character)]));
        while let Some(first) = values.next() {
            match values.next() {
                Some(second) => self.bits.push(first * 45 + second, 11),
                None => self.bits.push(first, 6),
            }
        }
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.begin(Mode::Byte, bytes.len());
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.bits.push(u32::from_be_bytes(word), 32));
        rest.iter().for_each(|&byte| self.bits.push(byte.into(), 8));
    }

    fn kanji(&mut self, characters: &[[u8; 2]]) {
        self.begin(Mode::Kanji, characters.len());
        for value in characters.iter().filter_map(|&[lead, trail]| mode::kanji_value(lead, trail)) {
            self.bits.push(value, 13);
        }
    }
}
