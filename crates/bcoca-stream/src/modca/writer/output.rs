//! Turns values into the bytes of structured fields, refusing what does not fit.

use std::fmt::Display;
use std::io;
use std::ops::RangeInclusive;

use byteorder::{BigEndian, ByteOrder};

use crate::modca::framing::{CONTROL, INTRODUCER};
use crate::modca::id::Id;

/// The most data in a field of the IS/3 interchange set.
pub(super) const MAX_DATA: usize = 32_752 - INTRODUCER;

pub(super) fn invalid(message: impl Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message.to_string())
}

/// Structured fields that are yet to be written.
#[derive(Debug, Default)]
pub(super) struct Output(Vec<u8>);

impl Output {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Appends a field whose data is `parts`, end to end.
    pub(super) fn field(&mut self, id: Id, parts: &[&[u8]]) -> io::Result<()> {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        if length > MAX_DATA {
            return Err(invalid(format_args!(
                "a {id} holds at most {MAX_DATA} bytes, not {length}"
            )));
        }
        let [high, low] = ((INTRODUCER + length) as u16).to_be_bytes();
        let [type_code, category] = id.0.to_be_bytes();
        self.0.extend_from_slice(&[CONTROL, high, low, Id::CLASS, type_code, category, 0, 0, 0]);
        parts.iter().for_each(|part| self.0.extend_from_slice(part));
        Ok(())
    }
}

/// Units in an inch.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scale(u16);

impl Scale {
    const FINE: Self = Self(1440);
    const COARSE: Self = Self(240);

    /// The finer of the two usual scales, if it reaches this many inches.
    pub(super) fn fitting(inches: f64) -> Self {
        if Self::FINE.count(inches) <= f64::from(i16::MAX) { Self::FINE } else { Self::COARSE }
    }

    /// The unit bases, of ten inches, and the units in them.
    pub(super) fn units(self) -> [u8; 6] {
        let [high, low] = (10 * self.0).to_be_bytes();
        [0, 0, high, low, high, low]
    }

    pub(super) fn extent(self, inches: f64, name: &str) -> io::Result<[u8; 3]> {
        self.measure(inches, name, 1.0..=i16::MAX.into())
    }

    pub(super) fn offset(self, inches: f64, name: &str) -> io::Result<[u8; 3]> {
        self.measure(inches, name, i16::MIN.into()..=i16::MAX.into())
    }

    fn measure(self, inches: f64, name: &str, range: RangeInclusive<f64>) -> io::Result<[u8; 3]> {
        let count = self.count(inches);
        if !range.contains(&count) {
            let [least, most] = [range.start(), range.end()].map(|end| end / f64::from(self.0));
            let allowed = format_args!("MO:DCA allows {least:.3} to {most:.3} in");
            return Err(invalid(format_args!("the {name} is {inches} in, but {allowed}")));
        }
        let mut bytes = [0; 3];
        BigEndian::write_i24(&mut bytes, count as i32);
        Ok(bytes)
    }

    fn count(self, inches: f64) -> f64 {
        (inches * f64::from(self.0)).round()
    }
}
