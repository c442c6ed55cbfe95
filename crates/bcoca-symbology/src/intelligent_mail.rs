//! The Intelligent Mail Barcode (USPS-B-3200). The steps are those of its section 2.2.

mod tables;

use alloc::vec::Vec;

use self::tables::{BARS, CHARACTER_MASK, CHARACTERS, CRC_BITS, CRC_OF_BYTE};
use crate::four_state::bar;
use crate::{Bar, Error, decimal};

const TRACKING_CODE_LEN: usize = 20;
const BINARY_DATA_BITS: usize = 102;

/// Codewords A to J.
const CODEWORDS: usize = 10;
const RADIX_A: u16 = 659;
const RADIX_B_TO_I: u64 = 1365;
const RADIX_J: u64 = 636;

/// Encodes a tracking code of 20 digits and a routing code of 0, 5, 9 or 11 digits as 65 bars.
///
/// # Errors
/// [`Error::Length`] for another length, and [`Error::Character`] for anything but digits or for a
/// second digit above 4.
pub fn encode(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    let binary_data = binary_data(data)?;
    let characters = characters(codewords(binary_data), frame_check_sequence(binary_data));
    let bit = |(character, bit): (u8, u8)| (characters[usize::from(character)] >> bit) as u8;
    out.clear();
    out.extend(BARS.iter().map(|&[descender, ascender]| bar(bit(ascender), bit(descender))));
    Ok(())
}

/// Step 1: all fields as one number.
fn binary_data(data: &[u8]) -> Result<u128, Error> {
    // Routing codes of each length are numbered after all the shorter ones.
    let shorter_routing_codes = match data.len() {
        20 => 0,
        25 => 1,
        29 => 1 + 100_000,
        31 => 1 + 100_000 + 1_000_000_000,
        found => return Err(Error::Length { found, allowed: "20, 25, 29 or 31 digits" }),
    };
    if data[0].is_ascii_digit() && !matches!(data[1], b'0'..=b'4') {
        return Err(Error::Character { position: 1, allowed: "digits 0-4" });
    }
    decimal::validate(data)?;
    let (tracking, routing) = data.split_at(TRACKING_CODE_LEN);
    let routing = shorter_routing_codes + decimal::number(routing);
    let barcode_id = decimal::number(&tracking[..1]) * 5 + decimal::number(&tracking[1..2]);
    let high = u128::from(routing * 50 + barcode_id);
    Ok(high * 10_u128.pow(18) + u128::from(decimal::number(&tracking[2..])))
}

/// Step 2: the CRC. Presetting its register to ones is the same as inverting the data's first bits.
fn frame_check_sequence(binary_data: u128) -> u16 {
    const ONES: u16 = (1 << CRC_BITS) - 1;
    let bytes = (binary_data ^ u128::from(ONES) << (BINARY_DATA_BITS - CRC_BITS)).to_be_bytes();
    bytes[bytes.len() - BINARY_DATA_BITS.div_ceil(8)..].iter().fold(0, |crc, &byte| {
        crc << 8 & ONES ^ CRC_OF_BYTE[usize::from((crc >> (CRC_BITS - 8)) as u8 ^ byte)]
    })
}

/// Step 3. One wide division parts A to E from F to J; the others fit a machine word.
fn codewords(binary_data: u128) -> [u16; CODEWORDS] {
    const F_TO_J: u128 = (RADIX_B_TO_I.pow(4) * RADIX_J) as u128;
    let (high, low) = ((binary_data / F_TO_J) as u64, (binary_data % F_TO_J) as u64);
    let digit = |number, place| (number / RADIX_B_TO_I.pow(place) % RADIX_B_TO_I) as u16;
    let [a, b, c, d, e] = [4, 3, 2, 1, 0].map(|place| digit(high, place));
    let [f, g, h, i] = [3, 2, 1, 0].map(|place| digit(low / RADIX_J, place));
    [a, b, c, d, e, f, g, h, i, (low % RADIX_J) as u16]
}

/// Steps 4 and 5: J shows the orientation, A takes the CRC's top bit, and each other bit inverts
/// a character.
fn characters(mut codewords: [u16; CODEWORDS], crc: u16) -> [u16; CODEWORDS] {
    codewords[CODEWORDS - 1] *= 2;
    codewords[0] += RADIX_A * (crc >> CODEWORDS);
    core::array::from_fn(|index| {
        CHARACTERS[usize::from(codewords[index])] ^ (CHARACTER_MASK * (crc >> index & 1))
    })
}
