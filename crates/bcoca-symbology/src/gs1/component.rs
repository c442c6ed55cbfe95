//! The parts of an AI's value: their characters, lengths and check characters.

use crate::code128::FNC1;

/// A place in a value, and what should have stood there.
pub(super) struct Fault {
    pub(super) offset: usize,
    pub(super) allowed: &'static str,
}

/// The character sets of the GS1 General Specifications, by the Syntax Dictionary's letters.
#[derive(Clone, Copy)]
pub(super) enum CharacterSet {
    /// Digits.
    N,
    /// Character set 82.
    X,
    /// Character set 39.
    Y,
    /// Base 64 for URLs.
    Z,
}

/// For each byte, a bit for every [`CharacterSet`] that has it.
static MEMBERSHIP: [u8; 256] = {
    let mut membership = [0; 256];
    let sets = [CharacterSet::N, CharacterSet::X, CharacterSet::Y, CharacterSet::Z];
    let mut sets = sets.as_slice();
    while let [set, other_sets @ ..] = sets {
        let mut characters = set.characters();
        while let [byte, others @ ..] = characters {
            membership[*byte as usize] |= 1 << *set as u8;
            characters = others;
        }
        sets = other_sets;
    }
    membership
};

impl CharacterSet {
    /// A component of just `len` characters.
    pub(super) const fn exactly(self, len: u8) -> Component {
        Component { set: self, least: len, most: len, is_optional: false, check: None }
    }

    /// A component of 1 to `len` characters. Only the last of a value can be one.
    pub(super) const fn up_to(self, len: u8) -> Component {
        Component { least: 1, ..self.exactly(len) }
    }

    const fn characters(self) -> &'static [u8] {
        match self {
            Self::N => b"0123456789",
            Self::X => {
                b"!\"%&'()*+,-./0123456789:;<=>?ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"
            }
            Self::Y => b"#-/0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ",
            Self::Z => b"-0123456789=ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz",
        }
    }

    const fn in_words(self) -> &'static str {
        match self {
            Self::N => "digits 0-9",
            Self::X => "letters, digits and !\"%&'()*+,-./:;<=>?_",
            Self::Y => "capital letters, digits and #-/",
            Self::Z => "letters, digits and -_=",
        }
    }

    #[inline]
    fn contains(self, byte: u8) -> bool {
        MEMBERSHIP[usize::from(byte)] & 1 << self as u8 != 0
    }
}

/// One part of a value.
pub(super) struct Component {
    set: CharacterSet,
    least: u8,
    most: u8,
    is_optional: bool,
    check: Option<Check>,
}

impl Component {
    /// The value may end before this component.
    pub(super) const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub(super) const fn ending_in(self, check: Check) -> Self {
        Self { check: Some(check), ..self }
    }

    pub(super) const fn is_fixed(&self) -> bool {
        self.least == self.most && !self.is_optional
    }

    /// Checks the component that `data` begins with, and returns its length.
    #[inline]
    pub(super) fn measure(&self, data: &[u8]) -> Result<usize, Fault> {
        let most = &data[..data.len().min(self.most.into())];
        let len = most.iter().position(|&byte| !self.set.contains(byte)).unwrap_or(most.len());
        let fault = |allowed| Err(Fault { offset: len, allowed });
        match (most.get(len), self.check) {
            (Some(&byte), _) if byte != FNC1 => fault(self.set.in_words()),
            _ if len == 0 && self.is_optional => Ok(0),
            _ if len < self.least.into() => fault("more data, since the value is too short"),
            (_, Some(check)) => check.verify(&most[..len]).map(|()| len),
            (_, None) => Ok(len),
        }
    }
}

/// What ends a component and depends on the rest of it (GS1 General Specifications, 7.9).
#[derive(Clone, Copy)]
pub(super) enum Check {
    /// The modulo 10 digit.
    CheckDigit,
    /// The two modulo 1021 characters of alphanumeric keys.
    CheckPair,
}

impl Check {
    #[inline]
    fn verify(self, component: &[u8]) -> Result<(), Fault> {
        let (is_right, len, allowed) = match self {
            Self::CheckDigit => (has_check_digit(component), 1, "the modulo 10 check digit"),
            Self::CheckPair => (has_check_pair(component), 2, "the pair of check characters"),
        };
        if is_right {
            Ok(())
        } else {
            Err(Fault { offset: component.len().saturating_sub(len), allowed })
        }
    }
}

#[inline]
fn has_check_digit(digits: &[u8]) -> bool {
    let value = |digit: &u8| u32::from(digit - b'0');
    let (first, pairs) = digits.as_rchunks();
    let weighted = pairs.iter().map(|[left, right]| 3 * value(left) + value(right));
    first.iter().map(value).chain(weighted).sum::<u32>().is_multiple_of(10)
}

fn has_check_pair(characters: &[u8]) -> bool {
    const PRIMES: [usize; 23] =
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83];
    const SET_32: &[u8; 32] = b"23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
    let Some((key, pair)) = characters.split_last_chunk() else { return false };
    let value = |byte| CharacterSet::X.characters().partition_point(|other| other < byte);
    let sum: usize = key.iter().rev().zip(PRIMES).map(|(byte, prime)| value(byte) * prime).sum();
    *pair == [SET_32[sum % 1021 / 32], SET_32[sum % 1021 % 32]]
}
