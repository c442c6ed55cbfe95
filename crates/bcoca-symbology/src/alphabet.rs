//! The character sets of the linear and postal codes.

use core::ops::Range;

use crate::Error;

/// Gives each character of a set its value: its place in the set.
pub(crate) struct Alphabet {
    values: [u8; 256],
    allowed: &'static str,
}

impl Alphabet {
    const ABSENT: u8 = u8::MAX;

    /// The set of `characters`, which error messages describe as `allowed`.
    pub(crate) const fn new(characters: &[u8], allowed: &'static str) -> Self {
        let mut values = [Self::ABSENT; 256];
        let mut value = 0;
        while value < characters.len() {
            values[characters[value] as usize] = value as u8;
            value += 1;
        }
        Self { values, allowed }
    }

    /// Gives small letters the values of the capitals.
    pub(crate) const fn ignoring_case(mut self) -> Self {
        let mut letter = b'a';
        while letter <= b'z' {
            self.values[letter as usize] = self.values[letter.to_ascii_uppercase() as usize];
            letter += 1;
        }
        self
    }

    /// The value of the character at `position`, which must be there.
    #[inline]
    pub(crate) fn value_at(&self, data: &[u8], position: usize) -> Result<usize, Error> {
        match data.get(position).map(|&character| self.values[usize::from(character)]) {
            None | Some(Self::ABSENT) => Err(Error::Character { position, allowed: self.allowed }),
            Some(value) => Ok(value.into()),
        }
    }

    /// The values of all characters.
    #[inline]
    pub(crate) fn values(
        &self,
        data: &[u8],
    ) -> Result<impl DoubleEndedIterator<Item = usize> + Clone, Error> {
        self.values_at(data, 0..data.len())
    }

    /// The values of the characters at `positions`, which must all be there.
    #[inline]
    pub(crate) fn values_at(
        &self,
        data: &[u8],
        positions: Range<usize>,
    ) -> Result<impl DoubleEndedIterator<Item = usize> + Clone, Error> {
        for position in positions.clone() {
            self.value_at(data, position)?;
        }
        Ok(data[positions].iter().map(|&character| self.values[usize::from(character)].into()))
    }
}
