//! Words the faults of a BSA's data, and the errors of the encoders, as exceptions.

use alloc::format;

use bcoca_symbology::{Eci, Error};

use crate::code_page::{CP500, CodePage, looks_like_ascii};
use crate::{Condition, Exception};

/// A backslash and six digits.
pub(crate) const ECI_ESCAPE_LENGTH: usize = 7;

/// The data before and after translation. Encoders count in the one, and users in the other.
pub(crate) struct DataFaults<'a> {
    pub(crate) raw: &'a [u8],
    /// Where `raw` starts in the BSA.
    pub(crate) offset: usize,
    pub(crate) translated: &'a [u8],
    /// The type's own code page, if it has one.
    pub(crate) code_page: Option<&'static CodePage>,
    /// The raw byte that stands for a backslash, if `translated` has lost its escapes.
    pub(crate) backslash: Option<u8>,
}

impl DataFaults<'_> {
    /// There is too much data, or too little.
    #[cold]
    pub(crate) fn length(
        &self,
        condition: Condition,
        allowed: impl core::fmt::Display,
    ) -> Exception {
        let length = self.translated.len();
        let found = format_args!("{length} character{}", if length == 1 { "" } else { "s" });
        let exception =
            self.hinted(Exception::new(condition, (self.offset, "data"), found, allowed));
        exception.with_ipds_detail(
            matches!(condition, Condition::ContainerData | Condition::PackageData).into(),
        )
    }

    /// `position` counts in the translated data; the exception tells of the byte in the BSA.
    #[cold]
    pub(crate) fn character(
        &self,
        condition: Condition,
        position: usize,
        allowed: &str,
    ) -> Exception {
        let index = self.raw_position(position);
        let byte = self.raw.get(index).copied().filter(|_| position < self.translated.len());
        let found = match (byte, self.translated.get(position)) {
            (Some(byte), Some(&shown @ b' '..=b'~')) => {
                format!("X'{byte:02X}' ('{}') at position {index}", char::from(shown))
            }
            (Some(byte), _) => format!("X'{byte:02X}' at position {index}"),
            (None, _) => format!("its end at position {index}"),
        };
        let exception = Exception::new(condition, (self.offset + index, "data"), found, allowed);
        self.hinted(exception).with_ipds_detail(match condition {
            Condition::Character => byte.unwrap_or(0).into(),
            Condition::ContainerData | Condition::PackageData => 2,
            _ => 0,
        })
    }

    /// EC-2100 at the escape of the first of `ecis`, of which there must be one.
    #[cold]
    pub(crate) fn first_eci(&self, ecis: &[Eci], allowed: &str) -> Exception {
        let Eci { position, number } = ecis[0];
        let escapes = ecis.iter().take_while(|eci| eci.position == position).count();
        let index = self.raw_position(position) - escapes * ECI_ESCAPE_LENGTH;
        let found = format_args!("ECI {number:06} at position {index}");
        Exception::new(Condition::Character, (self.offset + index, "data"), found, allowed)
            .with_ipds_detail(self.raw[index].into())
    }

    /// The exception for an encoder's error, where the type has no condition of its own for it.
    #[cold]
    pub(crate) fn of_encoder(&self, error: Error) -> Exception {
        match error {
            Error::Length { allowed, .. } => self.length(Condition::DataLength, allowed),
            Error::Character { position, allowed } => {
                self.character(Condition::Character, position, allowed)
            }
            Error::Gs1 { position, ai, allowed } => {
                let bcd =
                    [1000, 100, 10, 1].iter().fold(0, |bcd, place| bcd << 4 | (ai / place % 10));
                self.character(Condition::Gs1Data, position, allowed).with_ipds_detail(bcd)
            }
            Error::Scheme { position } => {
                let allowed = "the characters of the encodation scheme that was asked for";
                self.character(Condition::EncodationScheme, position, allowed)
            }
            Error::CheckDigitIsTen => {
                let (found, allowed) =
                    ("a modulo 11 check digit of 10", "0 to 9 with this modifier");
                Exception::new(Condition::CheckDigit, (self.offset, "data"), found, allowed)
            }
            Error::Options { allowed } => self.length(Condition::DataLength, allowed),
            _ => self.length(Condition::DataLength, "what the largest symbol holds"),
        }
    }

    /// The same, for a type that has one condition for all bad data.
    #[cold]
    pub(crate) fn of_encoder_as(&self, condition: Condition, error: Error) -> Exception {
        match error {
            Error::Length { allowed, .. } => self.length(condition, allowed),
            Error::Character { position, allowed } => self.character(condition, position, allowed),
            other => self.of_encoder(other),
        }
    }

    /// The same, for a 2D type. `fixed` is the type's condition for too much data,
    /// if a size was asked for and the symbol may not grow.
    #[cold]
    pub(crate) fn of_matrix_encoder(&self, error: Error, fixed: Option<Condition>) -> Exception {
        match (error, fixed) {
            (Error::ExceedsSize | Error::TooMuchData, Some(condition)) => {
                self.length(condition, "what the size holds, since the too-much-data flag is set")
            }
            _ => self.of_encoder(error),
        }
    }

    /// Where a byte of the translated data stood before its escapes were resolved.
    fn raw_position(&self, position: usize) -> usize {
        let Some(backslash) = self.backslash else { return position };
        let (raw, mut index, mut passed) = (self.raw, 0, 0);
        loop {
            let (length, yields) = match raw.get(index..) {
                Some(&[first, second, ..]) if first == backslash && second == backslash => (2, 1),
                Some(&[first, ..]) if first == backslash => (ECI_ESCAPE_LENGTH, 0),
                _ => (1, 1),
            };
            if passed + yields > position {
                return index;
            }
            (index, passed) = (index + length, passed + yields);
        }
    }

    fn hinted(&self, exception: Exception) -> Exception {
        let raw = self.raw;
        match self.code_page {
            Some(code_page) if looks_like_ascii(raw) => exception.with_hint(&format!(
                "the data looks like ASCII, but this type takes EBCDIC code page {}",
                code_page.number
            )),
            Some(_) if raw.last().is_some_and(|&last| CP500.get(last) == b' ') => {
                exception.with_hint("the data ends in a blank")
            }
            _ => exception,
        }
    }
}
