//! Why data cannot be encoded.

/// Why data cannot be encoded. Positions count bytes of the data from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The symbology does not take this many characters. Checked before the characters are.
    #[error("{found} characters; allowed: {allowed}")]
    Length {
        /// The length of the data.
        found: usize,
        /// The lengths that the symbology takes, in words.
        allowed: &'static str,
    },
    /// The first character that is not valid where it stands.
    #[error("invalid character at position {position}; allowed: {allowed}")]
    Character {
        /// Where it stands; the data's length if something is missing at the end.
        position: usize,
        /// What may stand there, in words.
        allowed: &'static str,
    },
    /// The data breaks a rule of the GS1 application identifiers.
    #[error("invalid GS1 data at position {position}; allowed: {allowed}")]
    Gs1 {
        /// Where the fault is; the data's length if something is missing at the end.
        position: usize,
        /// The application identifier as a number, or 0 where none was recognised.
        ai: u16,
        /// What may stand there, in words.
        allowed: &'static str,
    },
    /// The encodation scheme that the caller forced lacks a character.
    #[error("the character at position {position} is not in the chosen encodation scheme")]
    Scheme {
        /// Where the character stands.
        position: usize,
    },
    /// A modulo 11 check digit came out as 10, which no digit can show.
    #[error("the modulo 11 check digit is 10")]
    CheckDigitIsTen,
    /// The data does not fit the size that was asked for, and the symbol may not grow.
    #[error("the data does not fit the requested symbol size")]
    ExceedsSize,
    /// The data does not fit the largest symbol that the options allow.
    #[error("the data does not fit the largest symbol")]
    TooMuchData,
    /// An option is out of range, or two exclude each other.
    #[error("invalid option; allowed: {allowed}")]
    Options {
        /// What the symbology takes, in words.
        allowed: &'static str,
    },
}
