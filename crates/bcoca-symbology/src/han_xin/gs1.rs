//! GS1 mode: numeric and text segments between an indicator and a terminator.
//!
//! The facts rest on one source, the Streetblock/hanxin-decoder project's reading of
//! GB/T 21049-2022. What it leaves unclear is refused.

use super::mode::Character;
use crate::{Error, Message};

pub(super) const INDICATOR: u32 = 0b1110_0001;
pub(super) const TERMINATOR: u32 = 0b1111_1111;
/// The width of each of the two.
pub(super) const BRACKET_BITS: u32 = 8;

/// The byte that separates fields.
pub(super) const SEPARATOR: u8 = 0x1D;
/// The separator's value. It takes the place of a group of three digits.
pub(super) const FNC1: u32 = 1000;

pub(super) fn check(message: Message) -> Result<(), Error> {
    if !message.ecis().is_empty() {
        return Err(Error::Options { allowed: "ECIs or GS1 mode, but not both" });
    }
    let bytes = message.bytes();
    for (position, &byte) in bytes.iter().enumerate() {
        if byte == SEPARATOR {
            // A numeric segment must end in digits, which its terminator counts.
            if !bytes.get(position + 1).is_some_and(u8::is_ascii_digit) {
                let allowed = "a digit after a separator";
                return Err(Error::Character { position: position + 1, allowed });
            }
        } else if Character::text(byte).is_none() {
            return Err(Error::Character { position, allowed: "ASCII but for 1C, 1E and 1F" });
        }
    }
    Ok(())
}
