//! A reader of Han Xin Code (ISO/IEC 20830), which no outside decoder at hand knows.
//!
//! It shares only the tables with the encoder, whose tests include this file.

use bcoca_symbology::Eci;
use bcoca_symbology::han_xin::tables;

/// The fields of the Reed-Solomon codes, by their polynomials. The first root is 2 in both.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Field {
    /// Of the function information.
    Nibbles = 0x13,
    Bytes = 0x163,
}

#[derive(Debug)]
pub(crate) struct Codewords {
    /// Of error correction, from 1.
    pub(crate) level: usize,
    pub(crate) data: Vec<u32>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    pub(crate) bytes: Vec<u8>,
    pub(crate) ecis: Vec<Eci>,
    pub(crate) gs1: bool,
    /// The fields of the bit stream, without the padding.
    pub(crate) values: Vec<usize>,
    /// Their length.
    pub(crate) bits: usize,
}

/// Reads a symbol with so many modules on a side. `repair` is given each Reed-Solomon block and its
/// number of check words, and returns `None` if it cannot make the block sound.
pub(crate) fn codewords(
    size: usize,
    is_dark: impl Fn(usize, usize) -> bool,
    mut repair: impl FnMut(Field, &mut [u32], usize) -> Option<()>,
) -> Option<Codewords> {
    let last = size.checked_sub(1).filter(|last| *last >= 22)?;
    // The function information is there twice: around the upper finders, and turned half around.
    let copies = [false, true].map(|turned| {
        let bit = |i: usize| {
            let (x, y) = match i {
                0..=8 => (i, 8),
                9..=16 => (8, 16 - i),
                17..=25 => (last - 8, i - 17),
                _ => (last + i - 33, 8),
            };
            if turned { is_dark(last - x, last - y) } else { is_dark(x, y) }
        };
        let mut nibbles = words(&Vec::from_iter((0..28).map(bit)), 4);
        repair(Field::Nibbles, &mut nibbles, 4).map(|()| [0, 1, 2].map(|i| nibbles[i] as usize))
    });
    let [high, low, format] = copies.into_iter().flatten().next()?;
    let version = (high * 16 + low).checked_sub(20).filter(|version| size == 21 + 2 * version)?;
    let (level, mask) = (format / 4 + 1, format % 4);

    let mut bits = Vec::new();
    for (i, j) in (1..=size).flat_map(|i| (1..=size).map(move |j| (i, j))) {
        if !is_function(version, size - j, i - 1) {
            let sums = [1, i + j, (i + j) % 3 + j % 3, i % j + j % i + i % 3 + j % 3];
            bits.push(is_dark(j - 1, i - 1) ^ (sums[mask] % 2 == 0));
        }
    }
    // The codewords are placed in thirteen passes.
    let placed = words(&bits, 8);
    let mut order: Vec<_> = (0..placed.len()).collect();
    order.sort_by_key(|index| index % 13);
    let mut stream = vec![0; placed.len()];
    order.into_iter().zip(placed).for_each(|(index, codeword)| stream[index] = codeword);

    let (mut rest, mut data) = (&mut stream[..], Vec::new());
    for &(count, data_len, check_len) in tables::BLOCKS.get(version - 1)?[level - 1] {
        for _ in 0..count {
            let block = rest.split_off_mut(..usize::from(data_len + check_len))?;
            repair(Field::Bytes, block, check_len.into())?;
            data.extend(&block[..data_len.into()]);
        }
    }
    rest.is_empty().then_some(Codewords { level, data })
}

/// `None` if the bit stream is faulty, or has the Unicode or the URI mode.
pub(crate) fn message(data: &[u32]) -> Option<Message> {
    let bits = data.iter().flat_map(|&byte| (0..8).rev().map(move |i| byte >> i & 1 == 1));
    Parser { bits: bits.collect(), message: Message::default() }.run()
}

fn words(bits: &[bool], width: usize) -> Vec<u32> {
    let word = |bits: &[bool]| bits.iter().fold(0, |value, &bit| value << 1 | u32::from(bit));
    bits.chunks_exact(width).map(word).collect()
}

/// Whether a module, `u` from the right edge and `y` from the top, belongs to a function pattern.
fn is_function(version: usize, u: usize, y: usize) -> bool {
    let last = 20 + 2 * version;
    if u.min(last - u) <= 8 && y.min(last - y) <= 8 {
        return true;
    }
    let Some(&(k, m)) = tables::ALIGNMENT.get(version.wrapping_sub(4)) else { return false };
    let (k, m) = (usize::from(k), usize::from(m));
    let region = |at: usize| if at == last { m + 1 } else { (at / k).min(m) };
    let is_line = |at: usize| at == last || at == region(at) * k;
    let is_lined = |i: usize, j: usize| (i + j).is_multiple_of(2) && i + j > 0;
    let is_dark = |u, y| {
        let (i, j) = (region(u), region(y));
        (is_line(u) || is_line(y)) && is_lined(i, j)
            || is_line(u) && is_line(y) && i > 0 && is_lined(i - 1, j)
    };
    let is_assistant = |across: usize, along: usize| {
        let near = along.saturating_sub(1)..=last.min(along + 1);
        near.filter(|&at| is_line(at))
            .map(region)
            .any(|i| across <= 1 && i % 2 == 1 || across >= last - 1 && (i + m) % 2 == 1)
    };
    let is_shadow = u > 0 && y > 0 && is_dark(u - 1, y - 1);
    is_dark(u, y) || is_shadow || is_assistant(u, y) || is_assistant(y, u)
}

struct Parser {
    bits: Vec<bool>,
    message: Message,
}

impl Parser {
    fn run(mut self) -> Option<Message> {
        let mut in_gs1 = false;
        while self.bits[self.message.bits..].contains(&true) {
            match self.take(4)? {
                1 => self.numeric(in_gs1)?,
                2 => self.text()?,
                15 if in_gs1 && self.take(4)? == 15 => in_gs1 = false,
                3 => self.binary()?,
                _ if in_gs1 => return None,
                indicator @ (4 | 5) => self.common_chinese(indicator == 5)?,
                6 => self.two_byte()?,
                7 => self.four_byte()?,
                8 => self.eci()?,
                14 if self.take(4)? == 1 => (in_gs1, self.message.gs1) = (true, true),
                _ => return None,
            }
        }
        (!in_gs1).then_some(self.message)
    }

    fn take(&mut self, width: usize) -> Option<usize> {
        let value = words(self.bits[self.message.bits..].get(..width)?, width)[0] as usize;
        self.message.bits += width;
        self.message.values.push(value);
        Some(value)
    }

    fn put<const N: usize>(&mut self, bytes: [usize; N]) -> Option<()> {
        for byte in bytes {
            self.message.bytes.push(byte.try_into().ok()?);
        }
        Some(())
    }

    /// Groups of three digits. The terminator tells how many the last one has.
    fn numeric(&mut self, in_gs1: bool) -> Option<()> {
        let mut group = self.take(10)?;
        while group < 1021 {
            let next = self.take(10)?;
            if in_gs1 && group == 1000 && (next <= 1000 || next == 1023) {
                self.put([0x1D])?;
            } else {
                let len = if next < 1021 { 3 } else { next - 1020 };
                let digits = Some(format!("{group:0len$}")).filter(|digits| digits.len() == len)?;
                self.message.bytes.extend(digits.bytes());
            }
            group = next;
        }
        Some(())
    }

    fn text(&mut self) -> Option<()> {
        let all = (0..=0x1B).chain(0x20..=0x7F);
        let (mut set, mut other): (Vec<u8>, Vec<u8>) = all.partition(u8::is_ascii_alphanumeric);
        loop {
            match self.take(6)? {
                63 => return Some(()),
                62 => (set, other) = (other, set),
                value => self.message.bytes.push(set[value]),
            }
        }
    }

    fn binary(&mut self) -> Option<()> {
        (0..self.take(13)?).try_for_each(|_| self.take(8).and_then(|byte| self.put([byte])))
    }

    fn common_chinese(&mut self, mut region_two: bool) -> Option<()> {
        let one: Vec<_> = (0xB0..=0xD7).chain([0xA1, 0xA2, 0xA3, 0xA8]).collect();
        loop {
            match self.take(12)? {
                4095 => return Some(()),
                4094 => region_two = !region_two,
                value if region_two => self.put([0xD8 + value / 94, 0xA1 + value % 94])?,
                value => self.put([one[value / 94], 0xA1 + value % 94])?,
            }
        }
    }

    fn two_byte(&mut self) -> Option<()> {
        while let value @ ..32767 = self.take(15)? {
            let trail = 0x40 + value % 190;
            self.put([0x81 + value / 190, trail + usize::from(trail >= 0x7F)])?;
        }
        Some(())
    }

    fn four_byte(&mut self) -> Option<()> {
        let n = self.take(21)?;
        self.put([0x81 + n / 12600, 0x30 + n / 1260 % 10, 0x81 + n / 10 % 126, 0x30 + n % 10])
    }

    fn eci(&mut self) -> Option<()> {
        let extra_bytes = (0..3).take_while(|_| self.take(1) == Some(1)).count();
        let number = self.take(7 + 7 * extra_bytes)? as u32;
        self.message.ecis.push(Eci { position: self.message.bytes.len(), number });
        Some(())
    }
}
