//! The data of a BSA: its translation, and the exceptions that the encoders' errors become.

use alloc::format;

use bcoca_symbology::Error;

use super::Job;
use crate::code_page::{CP500, looks_like_ascii};
use crate::exception::Step;
use crate::{Condition, Exception};

const EBCDIC_BLANK: u8 = 0x40;

impl<'a> Job<'a> {
    /// What follows the parameters that have been read.
    #[inline]
    pub(crate) fn raw_data(&self) -> &'a [u8] {
        &self.bsa[self.cursor..]
    }

    /// Translates the data of a linear or postal type into the symbol, whatever its length.
    #[inline]
    pub(crate) fn translate(&mut self) {
        let mut raw = self.raw_data();
        if self.repair.trim {
            let blank = if self.repair.ascii { b' ' } else { EBCDIC_BLANK };
            raw = &raw[..raw.iter().rposition(|&byte| byte != blank).map_or(0, |last| last + 1)];
        }
        match self.descriptor.symbology.code_page {
            Some(code_page) if !self.repair.ascii => {
                code_page.translate(raw, &mut self.symbol.data)
            }
            _ => self.symbol.data.extend_from_slice(raw),
        }
    }

    /// [`translate`](Self::translate), for a type whose length only the device limits.
    #[inline]
    pub(crate) fn translate_limited(&mut self) -> Step {
        self.translate();
        let most = self.device.max_linear_length;
        if self.symbol.data.len() > most {
            return Err(self.length_fault(
                Condition::DataLength,
                format_args!("at most {most} on this device"),
            ));
        }
        Ok(())
    }

    /// EC-0C00 unless the data has exactly this many digits.
    pub(crate) fn require_digits(&self, count: usize) -> Step {
        if self.symbol.data.len() == count {
            Ok(())
        } else {
            Err(self.length_fault(Condition::DataLength, format_args!("{count} digits")))
        }
    }

    #[cold]
    pub(crate) fn length_fault(
        &self,
        condition: Condition,
        allowed: impl core::fmt::Display,
    ) -> Exception {
        let length = self.symbol.data.len();
        let found = format_args!("{length} character{}", if length == 1 { "" } else { "s" });
        let exception =
            self.hinted(Exception::new(condition, (self.cursor, "data"), found, allowed));
        exception.with_ipds_detail(
            matches!(condition, Condition::ContainerData | Condition::PackageData).into(),
        )
    }

    /// `position` counts in the symbol's data; the exception tells of the byte in the BSA.
    #[cold]
    pub(crate) fn character_fault(
        &self,
        condition: Condition,
        position: usize,
        allowed: &str,
    ) -> Exception {
        let raw = self.raw_data();
        let index = self.raw_position(position);
        let byte = raw.get(index).copied().filter(|_| position < self.symbol.data.len());
        let found = match (byte, self.symbol.data.get(position)) {
            (Some(byte), Some(&shown @ b' '..=b'~')) => {
                format!("X'{byte:02X}' ('{}') at position {index}", char::from(shown))
            }
            (Some(byte), _) => format!("X'{byte:02X}' at position {index}"),
            (None, _) => format!("its end at position {index}"),
        };
        let exception = Exception::new(condition, (self.cursor + index, "data"), found, allowed);
        self.hinted(exception).with_ipds_detail(match condition {
            Condition::Character => byte.unwrap_or(0).into(),
            Condition::ContainerData | Condition::PackageData => 2,
            _ => 0,
        })
    }

    /// The exception for an encoder's error, where the type has no condition of its own for it.
    #[cold]
    pub(crate) fn data_fault(&self, error: Error) -> Exception {
        match error {
            Error::Length { allowed, .. } => self.length_fault(Condition::DataLength, allowed),
            Error::Character { position, allowed } => {
                self.character_fault(Condition::Character, position, allowed)
            }
            Error::Gs1 { position, ai, allowed } => {
                let bcd =
                    [1000, 100, 10, 1].iter().fold(0, |bcd, place| bcd << 4 | (ai / place % 10));
                self.character_fault(Condition::Gs1Data, position, allowed).with_ipds_detail(bcd)
            }
            Error::Scheme { position } => {
                let allowed = "the characters of the encodation scheme that was asked for";
                self.character_fault(Condition::EncodationScheme, position, allowed)
            }
            Error::CheckDigitIsTen => {
                let (found, allowed) =
                    ("a modulo 11 check digit of 10", "0 to 9 with this modifier");
                Exception::new(Condition::CheckDigit, (self.cursor, "data"), found, allowed)
            }
            Error::Options { allowed } => self.length_fault(Condition::DataLength, allowed),
            _ => self.length_fault(Condition::DataLength, "what the largest symbol holds"),
        }
    }

    /// The same, for a type that has one condition for all bad data.
    #[cold]
    pub(crate) fn own_fault(&self, condition: Condition, error: Error) -> Exception {
        match error {
            Error::Length { allowed, .. } => self.length_fault(condition, allowed),
            Error::Character { position, allowed } => {
                self.character_fault(condition, position, allowed)
            }
            other => self.data_fault(other),
        }
    }

    /// Where a byte of the symbol's data stood before its escapes were resolved.
    fn raw_position(&self, position: usize) -> usize {
        let Some(backslash) = self.escapes else { return position };
        let (raw, mut index, mut passed) = (self.raw_data(), 0, 0);
        loop {
            let (length, yields) = match raw.get(index..) {
                Some(&[first, second, ..]) if first == backslash && second == backslash => (2, 1),
                Some(&[first, ..]) if first == backslash => (crate::types::ECI_ESCAPE_LENGTH, 0),
                _ => (1, 1),
            };
            if passed + yields > position {
                return index;
            }
            (index, passed) = (index + length, passed + yields);
        }
    }

    fn hinted(&self, exception: Exception) -> Exception {
        let raw = self.raw_data();
        match self.descriptor.symbology.code_page {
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
