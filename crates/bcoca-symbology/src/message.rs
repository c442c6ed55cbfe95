//! What the 2D encoders have in common: their input and their special functions.

use crate::Error;

/// A switch of Extended Channel Interpretation within a [`Message`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Eci {
    /// The index of the first byte that it governs; at most the message's length.
    pub position: usize,
    /// The assignment number, up to 999 999.
    pub number: u32,
}

/// The bytes of a 2D symbol, with any ECI switches among them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Message<'a> {
    bytes: &'a [u8],
    ecis: &'a [Eci],
}

impl<'a> Message<'a> {
    /// A message in the symbology's default interpretation.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, ecis: &[] }
    }

    /// A message with ECI switches.
    ///
    /// # Errors
    /// [`Error::Options`] if the switches are out of order or out of range.
    pub fn with_ecis(bytes: &'a [u8], ecis: &'a [Eci]) -> Result<Self, Error> {
        let in_range = ecis.iter().all(|eci| eci.position <= bytes.len() && eci.number <= 999_999);
        if in_range && ecis.is_sorted_by_key(|eci| eci.position) {
            Ok(Self { bytes, ecis })
        } else {
            Err(Error::Options { allowed: "ECIs up to 999999, in order and within the data" })
        }
    }

    /// The bytes, without the switches.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The switches, in order.
    pub const fn ecis(&self) -> &'a [Eci] {
        self.ecis
    }
}

/// The standard that a 2D symbol declares its data to follow.
///
/// In either mode, byte 1D (GS) in the data is the FNC1 separator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fnc1 {
    /// FNC1 in the first position: GS1 application identifiers.
    Gs1,
    /// FNC1 in the second position, with its application indicator: 0 to 99, or an ASCII letter
    /// plus 100.
    Industry(u8),
}

/// A symbol's place in a sequence of linked symbols.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StructuredAppend {
    /// Which symbol this is, from 1.
    pub index: u8,
    /// How many there are, from 2.
    pub total: u8,
}
