//! A Han Xin reader for tests, as no outside one is at hand. It accepts only flawless symbols.
//!
//! It shares only the tables with the encoder. `cargo xtask compare` has it read Zint's symbols.

#[path = "../../src/han_xin/tables.rs"]
mod tables;

use bcoca_symbology::{Eci, Modules};

/// What a symbol holds.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) version: usize,
    /// From 1.
    pub(crate) level: usize,
    pub(crate) bytes: Vec<u8>,
    pub(crate) ecis: Vec<Eci>,
    pub(crate) gs1: bool,
    /// The fields of the bit stream, without the padding.
    pub(crate) values: Vec<usize>,
    /// Their length.
    pub(crate) bits: usize,
}

pub(crate) fn read(modules: &Modules) -> Reading {
    let (version, level, mask) = function_information(modules);
    assert_eq!([modules.width(), modules.height()], [21 + 2 * version; 2]);
    let data = data_codewords(&codewords(modules, version, mask), version, level);
    let bits = data.iter().flat_map(|&byte| (0..8).rev().map(move |i| byte >> i & 1 == 1));
    Parser { bits: bits.collect(), reading: Reading { version, level, ..Reading::default() } }.run()
}

fn number(bits: &[bool]) -> usize {
    bits.iter().fold(0, |value, &bit| value << 1 | usize::from(bit))
}

/// Asserts that a block is 0 at the first `check` powers of 2 in the field of `polynomial`.
fn assert_no_errors(block: &[usize], check: usize, polynomial: usize) {
    let double = |value: usize| (value << 1).min(value << 1 ^ polynomial);
    for power in 1..=check {
        let times_root = |value| (0..power).fold(value, |value, _| double(value));
        assert_eq!(block.iter().fold(0, |sum, word| times_root(sum) ^ word), 0);
    }
}

/// The version, the level and the mask.
fn function_information(modules: &Modules) -> (usize, usize, usize) {
    let last = modules.width() - 1;
    let bit = |i: usize| {
        let (x, y) = match i {
            0..=8 => (i, 8),
            9..=16 => (8, 16 - i),
            17..=25 => (last - 8, i - 17),
            _ => (last + i - 33, 8),
        };
        assert_eq!(modules.get(x, y), modules.get(last - x, last - y));
        modules.get(x, y)
    };
    let bits: Vec<_> = (0..34).map(bit).collect();
    assert_no_errors(&Vec::from_iter(bits[..28].chunks(4).map(number)), 4, 0x13);
    (number(&bits[..8]) - 20, number(&bits[8..10]) + 1, number(&bits[10..12]))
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

/// All codewords, in the order of placement.
fn codewords(modules: &Modules, version: usize, mask: usize) -> Vec<usize> {
    let size = modules.width();
    let mut bits = Vec::new();
    for (i, j) in (1..=size).flat_map(|i| (1..=size).map(move |j| (i, j))) {
        if !is_function(version, size - j, i - 1) {
            let sums = [1, i + j, (i + j) % 3 + j % 3, i % j + j % i + i % 3 + j % 3];
            bits.push(modules.get(j - 1, i - 1) ^ (sums[mask] % 2 == 0));
        }
    }
    bits.chunks_exact(8).map(number).collect()
}

fn data_codewords(placed: &[usize], version: usize, level: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..placed.len()).collect();
    order.sort_by_key(|index| index % 13);
    let mut stream = vec![0; placed.len()];
    order.into_iter().zip(placed).for_each(|(index, &codeword)| stream[index] = codeword);

    let (mut rest, mut data) = (&stream[..], Vec::new());
    for &(count, data_len, check_len) in tables::BLOCKS[version - 1][level - 1] {
        for _ in 0..count {
            let block = rest.split_off(..usize::from(data_len + check_len)).unwrap();
            assert_no_errors(block, check_len.into(), 0x163);
            data.extend(&block[..data_len.into()]);
        }
    }
    assert!(rest.is_empty());
    data
}

struct Parser {
    bits: Vec<bool>,
    reading: Reading,
}

impl Parser {
    fn run(mut self) -> Reading {
        let mut in_gs1 = false;
        while self.bits[self.reading.bits..].contains(&true) {
            match self.take(4) {
                1 => self.numeric(in_gs1),
                2 => self.text(),
                3 => self.binary(),
                15 if in_gs1 && self.take(4) == 15 => in_gs1 = false,
                indicator if in_gs1 => panic!("mode {indicator} within GS1 mode"),
                indicator @ (4 | 5) => self.common_chinese(indicator == 5),
                6 => self.two_byte(),
                7 => self.four_byte(),
                8 => self.eci(),
                14 if self.take(4) == 1 => (in_gs1, self.reading.gs1) = (true, true),
                indicator => panic!("mode {indicator}"),
            }
        }
        assert!(!in_gs1);
        self.reading
    }

    fn take(&mut self, width: usize) -> usize {
        let value = number(&self.bits[self.reading.bits..][..width]);
        self.reading.bits += width;
        self.reading.values.push(value);
        value
    }

    fn put<const N: usize>(&mut self, bytes: [usize; N]) {
        self.reading.bytes.extend(bytes.map(|byte| u8::try_from(byte).unwrap()));
    }

    fn numeric(&mut self, in_gs1: bool) {
        let mut group = self.take(10);
        while group < 1021 {
            let next = self.take(10);
            if in_gs1 && group == 1000 && (next <= 1000 || next == 1023) {
                self.put([0x1D]);
            } else {
                let len = if next < 1021 { 3 } else { next - 1020 };
                let digits = format!("{group:0len$}");
                assert_eq!(digits.len(), len);
                self.reading.bytes.extend(digits.bytes());
            }
            group = next;
        }
    }

    fn text(&mut self) {
        let all = (0..=0x1B).chain(0x20..=0x7F);
        let (mut set, mut other): (Vec<u8>, Vec<u8>) = all.partition(u8::is_ascii_alphanumeric);
        loop {
            match self.take(6) {
                63 => return,
                62 => (set, other) = (other, set),
                value => self.reading.bytes.push(set[value]),
            }
        }
    }

    fn binary(&mut self) {
        for _ in 0..self.take(13) {
            let byte = self.take(8);
            self.put([byte]);
        }
    }

    fn common_chinese(&mut self, mut region_two: bool) {
        let one: Vec<_> = (0xB0..=0xD7).chain([0xA1, 0xA2, 0xA3, 0xA8]).collect();
        loop {
            match self.take(12) {
                4095 => return,
                4094 => region_two = !region_two,
                value if region_two => self.put([0xD8 + value / 94, 0xA1 + value % 94]),
                value => self.put([one[value / 94], 0xA1 + value % 94]),
            }
        }
    }

    fn two_byte(&mut self) {
        while let value @ ..32767 = self.take(15) {
            let trail = 0x40 + value % 190;
            self.put([0x81 + value / 190, trail + usize::from(trail >= 0x7F)]);
        }
    }

    fn four_byte(&mut self) {
        let n = self.take(21);
        self.put([0x81 + n / 12600, 0x30 + n / 1260 % 10, 0x81 + n / 10 % 126, 0x30 + n % 10]);
    }

    fn eci(&mut self) {
        let extra_bytes = (0..3).take_while(|_| self.take(1) == 1).count();
        let number = self.take(7 + 7 * extra_bytes) as u32;
        self.reading.ecis.push(Eci { position: self.reading.bytes.len(), number });
    }
}
