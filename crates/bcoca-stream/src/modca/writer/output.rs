//! Turns values into the bytes of structured fields, refusing what does not fit.

use std::fmt::Display;
use std::io;
use std::ops::RangeInclusive;

use byteorder::{BigEndian, ByteOrder};

use crate::modca::framing::{CONTROL, INTRODUCER};
use crate::modca::id::Id;

/// The most data in a field of the IS/3 interchange set.
pub(in crate::modca) const MAX_DATA: usize = 32_752 - INTRODUCER;

pub(super) fn invalid(message: impl Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message.to_string())
}

/// Structured fields that are yet to be written.
#[derive(Debug, Default)]
pub(in crate::modca) struct Output(Vec<u8>);

impl Output {
    pub(in crate::modca) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The identifier and the data of each field.
    #[cfg(feature = "flatten")]
    pub(in crate::modca) fn fields(&self) -> impl Iterator<Item = (Id, &[u8])> {
        let mut rest = self.bytes();
        std::iter::from_fn(move || {
            let head = rest.split_off(..1 + INTRODUCER)?;
            let data =
                rest.split_off(..usize::from(BigEndian::read_u16(&head[1..])) - INTRODUCER)?;
            Some((Id(BigEndian::read_u16(&head[4..])), data))
        })
    }

    /// Appends a field whose data is `parts`, end to end.
    pub(in crate::modca) fn field(&mut self, id: Id, parts: &[&[u8]]) -> io::Result<()> {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        if length > MAX_DATA {
            return Err(invalid(format_args!(
                "a {id} holds at most {MAX_DATA} bytes, not {length}"
            )));
        }
        self.0.push(CONTROL);
        self.0.extend(id.introducer(length));
        parts.iter().for_each(|part| self.0.extend_from_slice(part));
        Ok(())
    }
}

/// Units in an inch.
#[derive(Debug, Clone, Copy)]
pub(in crate::modca) struct Scale(f64);

impl Scale {
    const FINE: Self = Self(1440.0);
    const COARSE: Self = Self(240.0);

    /// The finer of the two usual scales, if it reaches this many inches.
    pub(super) fn fitting(inches: f64) -> Self {
        if Self::FINE.count(inches) <= f64::from(i16::MAX) { Self::FINE } else { Self::COARSE }
    }

    /// Those of a page's X and Y axes.
    #[cfg(feature = "flatten")]
    pub(in crate::modca) fn of(units: crate::modca::measure::Units) -> [Self; 2] {
        let unit = units.inches([1, 1]);
        [unit.x, unit.y].map(|inches| Self(inches.recip()))
    }

    /// The nearest length that is a whole number of units.
    #[cfg(feature = "flatten")]
    pub(in crate::modca) fn round(self, inches: f64) -> f64 {
        self.count(inches) / self.0
    }

    /// The unit bases, of ten inches, and the units in them.
    pub(super) fn units(self) -> [u8; 6] {
        let [high, low] = ((10.0 * self.0) as u16).to_be_bytes();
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
            let [least, most] = [range.start(), range.end()].map(|end| end / self.0);
            let allowed = format_args!("MO:DCA allows {least:.3} to {most:.3} in");
            return Err(invalid(format_args!("the {name} is {inches} in, but {allowed}")));
        }
        let mut bytes = [0; 3];
        BigEndian::write_i24(&mut bytes, count as i32);
        Ok(bytes)
    }

    fn count(self, inches: f64) -> f64 {
        (inches * self.0).round()
    }
}
