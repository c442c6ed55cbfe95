//! The Royal Mail Mailmark 4-state bar codes C and L (Royal Mail's encoding instructions).

mod fields;

use alloc::vec::Vec;

use crate::four_state::bar;
use crate::reed_solomon::{Field, ReedSolomon};
use crate::{Bar, Error};

/// x^5 + x^2 + 1.
const FIELD: Field = Field::Binary(0x25);
const MAX_GROUPS: usize = 26;
const BARS_IN_GROUP: usize = 3;

/// The six-bit symbols with an even number of ones, 0 and 63 left out, and those with an odd number.
const EVEN_SYMBOLS: [u8; 30] = symbols(0);
const ODD_SYMBOLS: [u8; 32] = symbols(1);

const fn symbols<const N: usize>(parity: u32) -> [u8; N] {
    let (mut symbols, mut count, mut symbol) = ([0; N], 0, 1_u8);
    while count < N {
        if symbol.count_ones() % 2 == parity {
            symbols[count] = symbol;
            count += 1;
        }
        symbol += 1;
    }
    symbols
}

/// The two bar codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// 22 characters, with a supply chain ID of 2 digits, in 66 bars.
    C,
    /// 26 characters, with a supply chain ID of 6 digits, in 78 bars.
    L,
}

/// How a kind's numbers become bars. It has as many characters as numbers and extender groups.
struct Layout {
    length: &'static str,
    /// The first data numbers are in base 30 and take even symbols; the others are in base 32.
    even_numbers: usize,
    data_numbers: usize,
    /// The extender group of each data and check number.
    groups: &'static [u8],
}

const LAYOUT_C: Layout = Layout {
    length: "22 characters",
    even_numbers: 9,
    data_numbers: 16,
    groups: &[3, 5, 7, 11, 13, 14, 16, 17, 19, 0, 1, 2, 4, 6, 8, 9, 10, 12, 15, 18, 20, 21],
};

const LAYOUT_L: Layout = Layout {
    length: "26 characters",
    even_numbers: 11,
    data_numbers: 19,
    groups: &[
        2, 5, 7, 8, 13, 14, 15, 16, 21, 22, 23, 0, 1, 3, 4, 6, 9, 10, 11, 12, 17, 18, 19, 20, 24,
        25,
    ],
};

impl Layout {
    fn symbols(&self, index: usize) -> &'static [u8] {
        if index < self.even_numbers { &EVEN_SYMBOLS } else { &ODD_SYMBOLS }
    }

    fn split(&self, mut value: u128, numbers: &mut [u8]) {
        for (index, number) in numbers.iter_mut().enumerate().rev() {
            let radix = self.symbols(index).len() as u128;
            (value, *number) = (value / radix, (value % radix) as u8);
        }
    }

    fn write(&self, numbers: &[u8], out: &mut Vec<Bar>) {
        out.clear();
        out.resize(self.groups.len() * BARS_IN_GROUP, Bar::Tracker);
        let (bars, _) = out.as_chunks_mut::<BARS_IN_GROUP>();
        for (index, (&number, &group)) in numbers.iter().zip(self.groups).enumerate() {
            let symbol = self.symbols(index)[usize::from(number)];
            let (high, low) = (symbol >> BARS_IN_GROUP, symbol);
            let (ascenders, descenders) = if group % 2 == 0 { (high, low) } else { (low, high) };
            bars[usize::from(group)] =
                [2, 1, 0].map(|bit| bar(ascenders >> bit, descenders >> bit));
        }
    }
}

/// Encodes Mailmark symbols.
#[derive(Debug, Clone)]
pub struct Encoder {
    code_c: ReedSolomon,
    code_l: ReedSolomon,
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Encoder {
    /// An encoder that has allocated nothing yet.
    pub const fn new() -> Self {
        Self { code_c: ReedSolomon::new(FIELD, 1), code_l: ReedSolomon::new(FIELD, 1) }
    }

    /// Encodes the fields of a Mailmark, in this order:
    ///
    /// | Field | Characters |
    /// |---|---|
    /// | Format | one of `0`-`4` |
    /// | Version ID | one of `1`-`4` |
    /// | Class | one of `0`-`9`, `A`-`E` |
    /// | Supply chain ID | 2 or 6 digits |
    /// | Item ID | 8 digits |
    /// | Destination | postcode and delivery point suffix, or `XY11` for abroad; spaces fill it to 9 |
    ///
    /// # Errors
    /// [`Error::Length`] unless `data` is as long as `kind` says, and [`Error::Character`] for a
    /// character that its field does not take.
    pub fn encode(&mut self, data: &[u8], kind: Kind, out: &mut Vec<Bar>) -> Result<(), Error> {
        let (layout, code) = match kind {
            Kind::C => (&LAYOUT_C, &mut self.code_c),
            Kind::L => (&LAYOUT_L, &mut self.code_l),
        };
        if data.len() != layout.groups.len() {
            return Err(Error::Length { found: data.len(), allowed: layout.length });
        }
        let numbers = &mut [0; MAX_GROUPS][..layout.groups.len()];
        let (data_numbers, check_numbers) = numbers.split_at_mut(layout.data_numbers);
        layout.split(fields::consolidate(data)?, data_numbers);
        code.bytes(data_numbers, check_numbers);
        layout.write(numbers, out);
        Ok(())
    }
}
