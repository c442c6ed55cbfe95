//! The Australia Post 4-state bar code (Customer Barcoding Technical Specifications).

use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::four_state::{A, D, F, T};
use crate::reed_solomon::{Field, ReedSolomon};
use crate::{Bar, Error, decimal};

/// The bars that the specification numbers 0 to 3.
const BARS: [Bar; 4] = [F, A, D, T];
const START_STOP: [Bar; 2] = [A, T];
const FILLER: Bar = T;

/// The C table, in the order of its bars: 000, 001, 002, 003, 010 and so on to 333.
static C_TABLE: Alphabet = Alphabet::new(
    b"ABC DEF#GHIabcdeJKLfMNOgPQRhijklSTUmVWXnYZ0opqrs123t456u789vwxyz",
    "0-9, A-Z, a-z, space and #",
);
static DIGITS: Alphabet = Alphabet::new(b"0123456789", "digits 0-9");
static BAR_NUMBERS: Alphabet = Alphabet::new(b"0123", "digits 0-3");

const SORTING_CODE_LEN: usize = 8;
/// Bars of the format control code and the sorting code.
const HEADER_BARS: usize = 20;
/// A Reed-Solomon symbol is three bars.
const TRIPLE: usize = 3;
const MAX_DATA_SYMBOLS: usize = 17;
const PARITY_SYMBOLS: usize = 4;
/// x^6 + x + 1.
const FIELD: Field = Field::Binary(0x43);

/// The kind of symbol. The data of each begins with an 8-digit sorting code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Standard Customer Barcode: 37 bars.
    Standard,
    /// Customer Barcode 2: 52 bars, 16 of them for customer information.
    Customer2(Table),
    /// Customer Barcode 3: 67 bars, 31 of them for customer information.
    Customer3(Table),
    /// Reply Paid Barcode: 37 bars.
    ReplyPaid,
}

/// How the customer information becomes bars.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Table {
    /// Two bars for each digit.
    N,
    /// Three bars for each digit, letter, space or `#`.
    C,
    /// One bar for each digit: 0 full, 1 ascender, 2 descender, 3 tracker.
    Bars,
}

impl Format {
    /// The two digits of the format control code.
    pub const fn control_code(self) -> &'static str {
        match self {
            Self::Standard => "11",
            Self::Customer2(_) => "59",
            Self::Customer3(_) => "62",
            Self::ReplyPaid => "45",
        }
    }

    /// Bars between the sorting code and the parity bars.
    const fn customer_bars(self) -> usize {
        match self {
            Self::Standard | Self::ReplyPaid => 1,
            Self::Customer2(_) => 16,
            Self::Customer3(_) => 31,
        }
    }

    const fn max_len(self) -> (usize, &'static str) {
        match self {
            Self::Standard | Self::ReplyPaid => (8, "8 digits"),
            Self::Customer2(Table::N) => (16, "8 to 16 digits"),
            Self::Customer2(Table::C) => (13, "8 to 13 characters"),
            Self::Customer2(Table::Bars) => (24, "8 to 24 digits"),
            Self::Customer3(Table::N) => (23, "8 to 23 digits"),
            Self::Customer3(Table::C) => (18, "8 to 18 characters"),
            Self::Customer3(Table::Bars) => (39, "8 to 39 digits"),
        }
    }
}

/// Encodes Australia Post symbols.
#[derive(Debug, Clone)]
pub struct Encoder {
    code: ReedSolomon,
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Encoder {
    /// An encoder that has allocated nothing yet.
    pub const fn new() -> Self {
        Self { code: ReedSolomon::new(FIELD, 1) }
    }

    /// Encodes a sorting code and any customer information after it. Filler bars make up what the
    /// customer information leaves of its field.
    ///
    /// # Errors
    /// [`Error::Length`] if the sorting code is short or the customer information too long, and
    /// [`Error::Character`] for a character that its field does not take.
    pub fn encode(&mut self, data: &[u8], format: Format, out: &mut Vec<Bar>) -> Result<(), Error> {
        let (max_len, allowed) = format.max_len();
        if !(SORTING_CODE_LEN..=max_len).contains(&data.len()) {
            return Err(Error::Length { found: data.len(), allowed });
        }
        out.clear();
        out.extend(START_STOP);
        write_digits(format.control_code().bytes().map(decimal::value), out);
        write_digits(DIGITS.values(&data[..SORTING_CODE_LEN])?, out);
        if let Format::Customer2(table) | Format::Customer3(table) = format {
            write_customer_information(data, table, out)?;
        }
        out.resize(START_STOP.len() + HEADER_BARS + format.customer_bars(), FILLER);
        for symbol in self.parity(&out[START_STOP.len()..]) {
            out.extend(triple(symbol.into()));
        }
        out.extend(START_STOP);
        Ok(())
    }

    fn parity(&mut self, bars: &[Bar]) -> [u8; PARITY_SYMBOLS] {
        let symbols = &mut [0; MAX_DATA_SYMBOLS][..bars.len() / TRIPLE];
        for (symbol, bars) in symbols.iter_mut().zip(bars.chunks(TRIPLE)) {
            *symbol = bars.iter().fold(0, |symbol, &bar| symbol * 4 + number(bar));
        }
        let mut parity = [0; PARITY_SYMBOLS];
        self.code.bytes(symbols, &mut parity);
        parity
    }
}

fn write_customer_information(data: &[u8], table: Table, out: &mut Vec<Bar>) -> Result<(), Error> {
    let field = SORTING_CODE_LEN..data.len();
    match table {
        Table::N => write_digits(DIGITS.values_at(data, field)?, out),
        Table::C => out.extend(C_TABLE.values_at(data, field)?.flat_map(triple)),
        Table::Bars => out.extend(BAR_NUMBERS.values_at(data, field)?.map(|number| BARS[number])),
    }
    Ok(())
}

/// The N table: 00, 01, 02, 10 and so on to 30, which is counting in base 3.
fn write_digits(values: impl Iterator<Item = usize>, out: &mut Vec<Bar>) {
    values.for_each(|value| out.extend([BARS[value / 3], BARS[value % 3]]));
}

fn triple(symbol: usize) -> [Bar; TRIPLE] {
    [symbol / 16, symbol / 4, symbol].map(|number| BARS[number % 4])
}

/// A bar's place in [`BARS`].
const fn number(bar: Bar) -> u8 {
    match bar {
        F => 0,
        A => 1,
        D => 2,
        T => 3,
    }
}
