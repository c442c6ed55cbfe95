//! POSTNET and PLANET, the two-state codes of the United States Postal Service.
//!
//! A tall bar is [`Bar::Full`] and a short one [`Bar::Descender`].

use alloc::vec::Vec;

use crate::four_state::{D, F};
use crate::{Bar, Error, decimal};

/// Two tall bars in five, of weights 7, 4, 2, 1 and 0; 7 + 4 stands for zero.
#[rustfmt::skip]
const POSTNET: [[Bar; 5]; 10] = [
    [F, F, D, D, D], [D, D, D, F, F], [D, D, F, D, F], [D, D, F, F, D], [D, F, D, D, F],
    [D, F, D, F, D], [D, F, F, D, D], [F, D, D, D, F], [F, D, D, F, D], [F, D, F, D, D],
];
const FRAME_BAR: Bar = F;
const PLANET_DIGITS: usize = 11;

/// Encodes any number of digits as POSTNET, with frame bars and the correction digit.
///
/// # Errors
/// [`Error::Character`] for anything but digits.
pub fn postnet(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    encode(data, |bar| bar, out)
}

/// Encodes 11 digits as PLANET, with frame bars and the check digit.
///
/// # Errors
/// [`Error::Length`] for another length, and [`Error::Character`] for anything but digits.
pub fn planet(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    if data.len() != PLANET_DIGITS {
        return Err(Error::Length { found: data.len(), allowed: "11 digits" });
    }
    planet_any_length(data, out)
}

/// [`planet`] without its limit on the length.
#[doc(hidden)]
pub fn planet_any_length(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    // PLANET's digits are POSTNET's with tall and short exchanged.
    encode(data, |bar| if bar == F { D } else { F }, out)
}

fn encode(data: &[u8], height: impl Fn(Bar) -> Bar, out: &mut Vec<Bar>) -> Result<(), Error> {
    decimal::validate(data)?;
    let check_digit = decimal::complement(data.iter().copied().map(decimal::value).sum());
    out.clear();
    out.push(FRAME_BAR);
    for &digit in data.iter().chain([&check_digit]) {
        out.extend(POSTNET[decimal::value(digit)].map(&height));
    }
    out.push(FRAME_BAR);
    Ok(())
}
