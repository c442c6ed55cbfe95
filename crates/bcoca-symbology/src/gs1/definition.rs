//! The definitions of application identifiers, and the way from an AI to its own.

use core::ops::RangeInclusive;

use super::component::{Component, Fault};
use super::table::DEFINITIONS;
use super::withdrawn::{WITHDRAWN, last_of_run};

/// A run of AIs and the form of their values.
pub(super) struct Definition {
    ais: RangeInclusive<u16>,
    components: &'static [Component],
}

/// For each AI as a number, the place of its definition; for any other number, a place beyond.
static PLACES: [u8; 10_000] = {
    assert!(DEFINITIONS.len() + WITHDRAWN.len() <= u8::MAX as usize);
    let mut places = [u8::MAX; 10_000];
    let mut place = 0;
    while let Some(Definition { ais, .. }) = Definition::at(place) {
        let mut ai = *ais.start();
        while ai <= last_of_run(*ais.end()) {
            places[ai as usize] = place as u8;
            ai += 1;
        }
        place += 1;
    }
    places
};

impl Definition {
    pub(super) const fn new(ais: RangeInclusive<u16>, components: &'static [Component]) -> Self {
        Self { ais, components }
    }

    /// The places count through [`DEFINITIONS`] and then [`WITHDRAWN`].
    #[inline]
    const fn at(place: usize) -> Option<&'static Self> {
        if place < DEFINITIONS.len() {
            Some(&DEFINITIONS[place])
        } else if place - DEFINITIONS.len() < WITHDRAWN.len() {
            Some(&WITHDRAWN[place - DEFINITIONS.len()])
        } else {
            None
        }
    }

    /// Whether all values have one length. Only the last component can vary or end a value early.
    #[inline]
    pub(super) fn is_fixed(&self) -> bool {
        self.components.last().is_some_and(Component::is_fixed)
    }

    /// The AI that `data` begins with, and its definition. No AI is the beginning of another.
    #[inline]
    pub(super) fn leading(data: &[u8]) -> Option<(u16, &'static Self)> {
        let digit = |index: usize| data.get(index).filter(|byte| byte.is_ascii_digit());
        let mut ai = u16::from(digit(0)? - b'0');
        for digits in 2..=4 {
            ai = ai * 10 + u16::from(digit(digits - 1)? - b'0');
            if let Some(definition) = Self::at(PLACES[usize::from(ai)].into()) {
                return (definition.digits() == digits).then_some((ai, definition));
            }
        }
        None
    }

    /// The length of the AI. Only AIs of two digits begin with 0.
    #[inline]
    pub(super) const fn digits(&self) -> usize {
        match *self.ais.start() {
            0..100 => 2,
            100..1000 => 3,
            _ => 4,
        }
    }

    /// Checks the value that `data` begins with, and returns its length.
    #[inline]
    pub(super) fn measure(&self, data: &[u8]) -> Result<usize, Fault> {
        self.components.iter().try_fold(0, |offset, component| {
            match component.measure(&data[offset..]) {
                Ok(len) => Ok(offset + len),
                Err(fault) => Err(Fault { offset: offset + fault.offset, ..fault }),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;
    use crate::gs1::has_predefined_length;

    /// The lengths of AI and value together, from the GS1 General Specifications.
    fn predefined_length(ai: &str) -> usize {
        match ai[..2].parse().unwrap() {
            0 => 20,
            1..=3 | 41 => 16,
            11..=19 => 8,
            20 => 4,
            31..=36 => 10,
            _ => panic!("{ai} has no predefined length"),
        }
    }

    #[test]
    fn every_ai_is_found_and_keeps_its_predefined_length() {
        for number in
            DEFINITIONS.iter().chain(&WITHDRAWN).flat_map(|definition| definition.ais.clone())
        {
            let ai = format!("{number:02}");
            let (found, definition) = Definition::leading(ai.as_bytes()).unwrap();
            assert_eq!(found, number);
            if has_predefined_length(ai.as_bytes()) {
                let len = predefined_length(&ai) - ai.len();
                assert_eq!(definition.measure(&[b'0'; 30]).ok(), Some(len), "{ai}");
                assert!(definition.measure(&[b'0'; 30][..len - 1]).is_err(), "{ai}");
            }
        }
    }
}
