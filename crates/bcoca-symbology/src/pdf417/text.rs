//! Text Compaction (5.4.2): its sub-modes, and the shortest way to each character from each.
//!
//! A codeword holds two values from 0 to 29. All tables here are worked out at compile time.

use self::Set::{Alpha, Byte, Lower, Mixed, Punctuation};
use super::codeword::SHIFT_BYTE;

pub(super) const VALUE_BASE: u16 = 30;

/// The characters of each sub-mode by value. NUL stands for a latch.
const SUB_MODES: [(Set, &[u8]); 4] = [
    (Alpha, b"ABCDEFGHIJKLMNOPQRSTUVWXYZ "),
    (Lower, b"abcdefghijklmnopqrstuvwxyz "),
    (Mixed, b"0123456789&\r\t,:#-.$/+%*=^\0 "),
    (Punctuation, b";<>@[\\]_`~!\r\t,:\n-.$/\"|*()?{}'"),
];

// Latches and shifts, by the standard's names.
const PL: u8 = 25;
const LL: u8 = 27;
const AS: u8 = 27;
const ML: u8 = 28;
const AL: u8 = 28;
const PS: u8 = 29;
/// The only latch of the Punctuation sub-mode.
const PUNCTUATION_AL: u8 = 29;
/// Completes a codeword.
pub(super) const PAD: u8 = 29;

/// Where a character's values come from: a sub-mode, or the codeword after a byte shift.
#[derive(Debug, Clone, Copy)]
enum Set {
    Alpha,
    Lower,
    Mixed,
    Punctuation,
    Byte,
}

const fn latches(from: Set, to: Set) -> &'static [u8] {
    match (from, to) {
        (Alpha | Mixed, Lower) => &[LL],
        (Alpha | Lower, Mixed) => &[ML],
        (Alpha | Lower, Punctuation) => &[ML, PL],
        (Lower, Alpha) => &[ML, AL],
        (Mixed, Alpha) => &[AL],
        (Mixed, Punctuation) => &[PL],
        (Punctuation, Alpha) => &[PUNCTUATION_AL],
        (Punctuation, Lower) => &[PUNCTUATION_AL, LL],
        (Punctuation, Mixed) => &[PUNCTUATION_AL, ML],
        _ => &[],
    }
}

/// Items that are encoded alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Capital,
    Small,
    Space,
    Digit,
    MixedOnly,
    MixedOrPunctuation,
    PunctuationOnly,
    /// In no sub-mode.
    Binary,
    /// An escape that leaves the sub-mode as it is.
    Gli,
    /// An escape after which readers expect a latch.
    Reserved,
}

impl Class {
    const ALL: [Self; 10] = [
        Self::Capital,
        Self::Small,
        Self::Space,
        Self::Digit,
        Self::MixedOnly,
        Self::MixedOrPunctuation,
        Self::PunctuationOnly,
        Self::Binary,
        Self::Gli,
        Self::Reserved,
    ];

    #[inline]
    pub(super) fn of(byte: u8) -> Self {
        CHARACTERS[usize::from(byte)].class
    }

    #[inline]
    pub(super) const fn is_escape(self) -> bool {
        matches!(self, Self::Gli | Self::Reserved)
    }

    const fn is_in(self, set: Set) -> bool {
        matches!(
            (self, set),
            (Self::Capital | Self::Space, Alpha)
                | (Self::Small | Self::Space, Lower)
                | (Self::Space | Self::Digit | Self::MixedOnly | Self::MixedOrPunctuation, Mixed)
                | (Self::MixedOrPunctuation | Self::PunctuationOnly, Punctuation)
        )
    }
}

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Character {
    class: Class,
    /// For each [`Set`]. Only a whole byte takes the second value.
    values: [[u8; 2]; 5],
}

static CHARACTERS: [Character; 256] = {
    let mut characters = [Character::new(0); 256];
    let mut byte = 0;
    while byte < characters.len() {
        characters[byte] = Character::new(byte as u8);
        byte += 1;
    }
    characters
};

impl Character {
    const fn new(byte: u8) -> Self {
        let (mut values, mut is_in) = ([halves(byte as u16); 5], [false; 4]);
        let mut index = 0;
        while index < SUB_MODES.len() * VALUE_BASE as usize {
            let (set, characters) = SUB_MODES[index / VALUE_BASE as usize];
            let value = index % VALUE_BASE as usize;
            if value < characters.len() && characters[value] == byte && byte != 0 {
                (values[set as usize], is_in[set as usize]) = ([value as u8, 0], true);
            }
            index += 1;
        }
        let class = match is_in {
            [true, true, ..] => Class::Space,
            [true, ..] => Class::Capital,
            [_, true, ..] => Class::Small,
            _ if byte.is_ascii_digit() => Class::Digit,
            [.., true, false] => Class::MixedOnly,
            [.., true, true] => Class::MixedOrPunctuation,
            [.., false, true] => Class::PunctuationOnly,
            [.., false, false] => Class::Binary,
        };
        Self { class, values }
    }
}

/// Any codeword as two values, so that it can travel among those of the text.
pub(super) const fn halves(codeword: u16) -> [u8; 2] {
    [(codeword / VALUE_BASE) as u8, (codeword % VALUE_BASE) as u8]
}

/// A state is twice the sub-mode, plus 1 in the middle of a codeword. Text starts in state 0.
pub(super) const STATES: usize = 2 * SUB_MODES.len();

/// The values that carry one item and lead from one state to another.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The latches, shifts and pad before the item.
    pub(super) prefix: [u8; 5],
    pub(super) prefix_length: u8,
    /// With the item's own values; an escape's codewords are not counted.
    pub(super) length: u8,
    set: Set,
}

/// For each class, state before, and state after.
pub(super) static ROUTES: [[[Option<Route>; STATES]; STATES]; Class::ALL.len()] = {
    let mut routes = [[[None; STATES]; STATES]; Class::ALL.len()];
    let mut index = 0;
    while index < routes.len() * STATES * STATES {
        let (class, from, to) = (index / STATES / STATES, index / STATES % STATES, index % STATES);
        routes[class][from][to] = Route::shortest(Class::ALL[class], from, to);
        index += 1;
    }
    routes
};

impl Route {
    const fn shortest(class: Class, from: usize, to: usize) -> Option<Self> {
        let sub_mode = SUB_MODES[to / 2].0;
        let empty = Self { prefix: [0; 5], prefix_length: 0, length: 0, set: Byte };
        let latched = empty.then(latches(SUB_MODES[from / 2].0, sub_mode));
        let is_whole = (from + latched.length as usize).is_multiple_of(2);
        let ends_whole = to.is_multiple_of(2);
        let is_punctuation = matches!(sub_mode, Punctuation);

        if class.is_escape() {
            // A latch may complete the codeword before a GLI. A pad may not: it is a shift, and
            // readers apply it to the character after the GLI.
            let is_least = latched.length as usize == from % 2;
            let is_gli = matches!(class, Class::Gli);
            return if is_gli && is_least && ends_whole { Some(latched) } else { None };
        }
        if class.is_in(sub_mode) && is_whole != ends_whole {
            return Some(latched.ending_in(sub_mode));
        }
        if is_whole == ends_whole {
            if class.is_in(Punctuation) && !is_punctuation {
                return Some(latched.then(&[PS]).ending_in(Punctuation));
            }
            if matches!((class, sub_mode), (Class::Capital, Lower)) {
                return Some(latched.then(&[AS]).ending_in(Alpha));
            }
        }
        // In Punctuation the pad is a latch, so that way is another route.
        if ends_whole && (is_whole || !is_punctuation) {
            let whole = if is_whole { latched } else { latched.then(&[PAD]) };
            return Some(whole.then(&halves(SHIFT_BYTE)).ending_in(Byte));
        }
        None
    }

    const fn then(mut self, mut values: &[u8]) -> Self {
        while let [value, rest @ ..] = values {
            self.prefix[self.prefix_length as usize] = *value;
            self.prefix_length += 1;
            values = rest;
        }
        Self { length: self.prefix_length, ..self }
    }

    const fn ending_in(self, set: Set) -> Self {
        Self { set, length: self.length + if matches!(set, Byte) { 2 } else { 1 }, ..self }
    }

    pub(super) const fn shifts_to_byte(&self) -> bool {
        matches!(self.set, Byte)
    }

    /// What follows the prefix for this byte, as far as `length` reaches.
    #[inline]
    pub(super) fn values(&self, byte: u8) -> [u8; 2] {
        CHARACTERS[usize::from(byte)].values[self.set as usize]
    }
}
