//! MSI, the modified Plessey code, with the check digits of the BCOCA Reference's Table 19.

use core::ops::RangeInclusive;

use crate::notation::{elements, table};
use crate::{Elements, Error, decimal};

/// Four bits for each digit, the highest first: `wn` is 1 and `nw` is 0.
#[rustfmt::skip]
const PATTERNS: [u64; 10] = table!([
    "nwnwnwnw", "nwnwnwwn", "nwnwwnnw", "nwnwwnwn", "nwwnnwnw",
    "nwwnnwwn", "nwwnwnnw", "nwwnwnwn", "wnnwnwnw", "wnnwnwwn",
], |pattern| elements(pattern));
const DIGIT_LEN: usize = 8;
const START: &str = "wn";
const STOP: &str = "nwn";

/// Digits in the longest symbol, check digits included.
const MAX_DIGITS: usize = 15;

/// The check digits that follow the data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// None, after 3 to 15 digits.
    None,
    /// One IBM modulo 10 digit, after 2 to 14 digits.
    Modulo10,
    /// Two IBM modulo 10 digits, after 1 to 13 digits.
    TwoModulo10,
    /// A modulo 11 digit and then an IBM modulo 10 digit, after 1 to 13 digits.
    Modulo11(Weights, Rule),
}

/// The weights of a modulo 11 sum, which repeat from the right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Weights {
    /// 2 to 7.
    Ibm,
    /// 2 to 9.
    Ncr,
}

/// How a modulo 11 remainder becomes a digit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The remainder itself; 10 is an error.
    Remainder,
    /// 11 minus the remainder, modulo 11; 10 is an error.
    Complement,
    /// 11 minus the remainder, modulo 11; 10 becomes 0.
    ComplementTenAsZero,
}

impl Check {
    /// The lengths of data that give 3 to 15 digits in all.
    const fn lengths(self) -> (RangeInclusive<usize>, &'static str) {
        match self {
            Self::None => (3..=15, "3 to 15 digits"),
            Self::Modulo10 => (2..=14, "2 to 14 digits"),
            Self::TwoModulo10 | Self::Modulo11(..) => (1..=13, "1 to 13 digits"),
        }
    }
}

/// Encodes `data` and its check digits.
///
/// # Errors
/// [`Error::Length`] outside the lengths that [`Check`] gives, [`Error::Character`] for anything but
/// digits, and [`Error::CheckDigitIsTen`] as [`Rule`] says.
pub fn encode(data: &[u8], check: Check, out: &mut Elements) -> Result<(), Error> {
    let (lengths, allowed) = check.lengths();
    if !lengths.contains(&data.len()) {
        return Err(Error::Length { found: data.len(), allowed });
    }
    encode_any_length(data, check, out)
}

/// [`encode`] without its limits on the length, which the bars do not need.
#[doc(hidden)]
pub fn encode_any_length(data: &[u8], check: Check, out: &mut Elements) -> Result<(), Error> {
    decimal::validate(data)?;
    let first_check = match check {
        Check::None | Check::Modulo10 => None,
        Check::TwoModulo10 => Some(modulo_10(data.iter())),
        Check::Modulo11(weights, rule) => Some(modulo_11(data, weights, rule)?),
    };
    let digits = data.iter().chain(&first_check);
    let last_check = (check != Check::None).then(|| modulo_10(digits.clone()));

    let count = data.len() + MAX_DIGITS - check.lengths().0.end();
    let mut row = out.writer(START.len() + count * DIGIT_LEN + STOP.len());
    row.push(const { elements(START) }, START.len());
    for &digit in digits.chain(&last_check) {
        row.push(PATTERNS[decimal::value(digit)], DIGIT_LEN);
    }
    row.push(const { elements(STOP) }, STOP.len());
    Ok(())
}

fn modulo_10<'a>(digits: impl DoubleEndedIterator<Item = &'a u8>) -> u8 {
    let weighted = digits.rev().zip([2, 1].into_iter().cycle());
    let products = weighted.map(|(&digit, weight)| decimal::value(digit) * weight);
    decimal::complement(products.map(|product| product / 10 + product % 10).sum())
}

fn modulo_11(digits: &[u8], weights: Weights, rule: Rule) -> Result<u8, Error> {
    let weights = match weights {
        Weights::Ibm => 2..=7,
        Weights::Ncr => 2..=9,
    };
    let weighted = digits.iter().rev().zip(weights.cycle());
    let sum: usize = weighted.map(|(&digit, weight)| decimal::value(digit) * weight).sum();
    let value = match rule {
        Rule::Remainder => sum % 11,
        Rule::Complement => (11 - sum % 11) % 11,
        Rule::ComplementTenAsZero => (11 - sum % 11) % 11 % 10,
    };
    b"0123456789".get(value).copied().ok_or(Error::CheckDigitIsTen)
}
