//! Chooses the modes that give the shortest bit stream.
//!
//! Before each character, each mode either goes on with its open segment or starts a new one after
//! the cheapest closed route. Take `a123456`. A segment has an indicator of 4 bits. Text then takes
//! 6 bits for each character and for its terminator, and numeric mode 10 for each group of up to
//! three digits and for its terminator.
//!
//! ```text
//! closed after               a    a123    a123456
//! all in text               16      34         52
//! text, then numeric         -      40         50
//! ```
//!
//! A group is paid for at its first digit, so [`Numeric`] keeps a route for each length of the last
//! group. A mode with two sets keeps one for each set, since a switch costs bits.

use super::gs1;
use super::mode::{self, COUNT_BITS, Character, INDICATOR_BITS, Mode, Set};
use crate::Message;
use crate::square::{Cost, Plan, Route, Stretch};

/// GB 2312, GBK and GB 18030.
const CHINESE_ECIS: [u32; 3] = [29, 31, 32];

const FREE: Cost = Cost::bits(0);

/// Plans a message and returns its length in bits.
pub(super) fn plan(message: Message, gs1: bool, plan: &mut Plan<Mode>) -> usize {
    let segments = plan.search(message, &Mode::ALL, |stretch, routes| match stretch {
        _ if gs1 => walk_gs1(stretch.bytes, routes),
        Stretch { bytes, eci: Some(eci) } if CHINESE_ECIS.contains(&eci) => {
            walk_chinese(bytes, routes);
        }
        Stretch { bytes, .. } => walk_bytes(bytes, routes),
    });
    segments + if gs1 { 2 * gs1::BRACKET_BITS as usize } else { 0 }
}

fn walk_bytes(bytes: &[u8], routes: &mut [Route]) {
    let (mut numeric, mut text, mut binary) = (Numeric::NONE, TwoSets::NONE, Route::IMPOSSIBLE);
    let mut closed = Route::START;
    for (position, (&byte, route)) in bytes.iter().zip(routes).enumerate() {
        let (here, class) = (Here { closed, position }, &CLASSES[usize::from(byte)]);
        binary = here.binary(binary, 1);
        closed =
            binary.min(numeric.step(here, class.digit)).min(text.step(here, Mode::Text, class));
        *route = closed;
    }
}

fn walk_gs1(bytes: &[u8], routes: &mut [Route]) {
    let (mut numeric, mut text, mut binary) = (Numeric::NONE, TwoSets::NONE, Route::IMPOSSIBLE);
    let mut closed = Route::START;
    for (position, (&byte, route)) in bytes.iter().zip(routes).enumerate() {
        let (here, class) = (Here { closed, position }, &CLASSES[usize::from(byte)]);
        if byte == gs1::SEPARATOR {
            let ending_here = numeric.separator(here);
            let digit_follows = bytes.get(position + 1).is_some_and(u8::is_ascii_digit);
            closed = if digit_follows { Route::IMPOSSIBLE } else { ending_here };
            (text, binary) = (TwoSets::NONE, Route::IMPOSSIBLE);
        } else if Character::text(byte).is_some() {
            closed = numeric.step(here, class.digit).min(text.step(here, Mode::Text, class));
            binary = Route::IMPOSSIBLE;
        } else {
            binary = here.binary(binary, 1);
            (numeric, text, closed) = (Numeric::NONE, TwoSets::NONE, binary);
        }
        *route = closed;
    }
}

/// Steps over whole characters, so that no segment ends within one.
fn walk_chinese(bytes: &[u8], routes: &mut [Route]) {
    let (mut numeric, mut text, mut binary) = (Numeric::NONE, TwoSets::NONE, Route::IMPOSSIBLE);
    let (mut common, mut two_byte) = (TwoSets::NONE, Route::IMPOSSIBLE);
    let mut here = Here { closed: Route::START, position: 0 };
    while let rest @ [first, ..] = &bytes[here.position..] {
        let pair = rest.first_chunk().copied().filter(|&pair| mode::two_byte(pair).is_some());
        let is_four_byte = rest.first_chunk().copied().and_then(mode::four_byte).is_some();
        let len = if is_four_byte { 4 } else { 1 + usize::from(pair.is_some()) };
        let class = &CLASSES[usize::from(*first)];
        let region = Class::of(pair.and_then(Character::common_chinese), Mode::CommonChinese);

        binary = here.binary(binary, len);
        two_byte = two_byte.min(here.open(Mode::TwoByte)) + cost_if(pair.is_some(), Mode::TwoByte);
        let closed = binary
            .min(numeric.step(here, class.digit))
            .min(text.step(here, Mode::Text, class))
            .min(common.step(here, Mode::CommonChinese, &region))
            .min(two_byte + cost(Mode::TwoByte))
            .min(here.open(Mode::FourByte) + cost_if(is_four_byte, Mode::FourByte));
        here = Here { closed, position: here.position + len };
        routes[here.position - 1] = closed;
    }
}

/// The cost of one value in a mode: a character, a switch or a terminator.
const fn cost(mode: Mode) -> Cost {
    Cost::bits(mode.width())
}

const fn cost_if(possible: bool, mode: Mode) -> Cost {
    if possible { cost(mode) } else { Cost::NEVER }
}

/// What the search needs to know of a character.
#[derive(Debug, Clone, Copy)]
struct Class {
    /// Free for a digit.
    digit: Cost,
    /// Its cost in each set of a mode that has two.
    in_set: [Cost; 2],
}

impl Class {
    const fn of(character: Option<Character>, mode: Mode) -> Self {
        let mut in_set = [Cost::NEVER; 2];
        if let Some(Character { set, .. }) = character {
            in_set[set as usize] = cost(mode);
        }
        Self { digit: Cost::NEVER, in_set }
    }
}

/// The class of each byte, with the sets of text mode.
static CLASSES: [Class; 256] = {
    let mut classes = [Class::of(None, Mode::Text); 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        classes[byte as usize] = Class::of(Character::text(byte), Mode::Text);
        if byte.is_ascii_digit() {
            classes[byte as usize].digit = FREE;
        }
        byte += 1;
    }
    classes
};

/// The place before a character, and the cheapest route that closes there.
#[derive(Debug, Clone, Copy)]
struct Here {
    closed: Route,
    position: usize,
}

impl Here {
    #[inline]
    fn open(self, mode: Mode) -> Route {
        self.closed.open(self.position, mode as u8) + Cost::bits(INDICATOR_BITS)
    }

    /// Takes `len` bytes into an open binary segment or a new one. It needs no terminator.
    #[inline]
    fn binary(self, open: Route, len: usize) -> Route {
        open.min(self.open(Mode::Binary) + Cost::bits(COUNT_BITS)) + Cost::bits(8 * len as u32)
    }
}

/// The open numeric segments whose last group has 1, 2 and 3 digits.
#[derive(Debug)]
struct Numeric([Route; 3]);

impl Numeric {
    const NONE: Self = Self([Route::IMPOSSIBLE; 3]);

    /// Takes a character, and returns the cheapest route that closes after it.
    #[inline]
    fn step(&mut self, here: Here, digit: Cost) -> Route {
        let [one, two, three] =
            [self.new_group(here) + digit, self.0[0] + digit, self.0[1] + digit];
        self.0 = [one, two, three];
        one.min(two.min(three)) + cost(Mode::Numeric)
    }

    /// Takes FNC1, which is a whole group, and returns the route that closes after it.
    fn separator(&mut self, here: Here) -> Route {
        self.0 = [Route::IMPOSSIBLE, Route::IMPOSSIBLE, self.new_group(here)];
        self.0[2] + cost(Mode::Numeric)
    }

    #[inline]
    fn new_group(&self, here: Here) -> Route {
        self.0[2].min(here.open(Mode::Numeric)) + cost(Mode::Numeric)
    }
}

/// The open segments of text or common Chinese mode, by the set that they are in.
#[derive(Debug)]
struct TwoSets([Route; 2]);

impl TwoSets {
    const NONE: Self = Self([Route::IMPOSSIBLE; 2]);

    /// Takes a character, and returns the cheapest route that closes after it.
    #[inline]
    fn step(&mut self, here: Here, mode: Mode, class: &Class) -> Route {
        let ([one, two], switch) = (self.0, cost(mode));
        // Text always begins in Text1, but each Chinese region has an indicator.
        let to_two = if mode == Mode::Text { switch } else { FREE };
        let fresh = here.open(mode);
        self.0 = [
            fresh.min(one.min(two + switch)) + class.in_set[Set::One as usize],
            (fresh + to_two).min(two.min(one + switch)) + class.in_set[Set::Two as usize],
        ];
        self.0[0].min(self.0[1]) + cost(mode)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Eci;
    use crate::square::plain;

    const REGION_ONE: &[u8] = b"\xBA\xBA";
    const REGION_TWO: &[u8] = b"\xF7\xEB";
    const CHOICES: [&[u8]; 8] =
        [b"7", b"q", b"-", b"\xFF", REGION_ONE, REGION_TWO, b"\x9D\x68", b"\x81\x39\xEE\x39"];

    /// The length of one segment, in the best mode that has all of the characters.
    fn segment_bits(characters: &[&[u8]]) -> usize {
        let (bytes, count) = (characters.concat(), characters.len());
        let switches =
            |set: fn(&[u8]) -> bool| characters.chunk_by(|a, b| set(a) == set(b)).count() - 1;
        let text = count + usize::from(bytes[0] == b'-') + switches(|c| c == b"-");
        let is_common = characters.iter().all(|&c| c == REGION_ONE || c == REGION_TWO);
        let modes = [
            (bytes.iter().all(u8::is_ascii_digit), 10 * count.div_ceil(3) + 10),
            (bytes.is_ascii(), 6 * text + 6),
            (true, 13 + 8 * bytes.len()),
            (is_common, 12 * (count + switches(|c| c == REGION_ONE)) + 12),
            (characters.iter().all(|c| c.len() == 2), 15 * count + 15),
            (count == 1 && bytes.len() == 4, 21),
        ];
        modes.into_iter().filter_map(|(possible, bits)| possible.then_some(4 + bits)).min().unwrap()
    }

    #[test]
    fn the_worked_example() {
        let mut routes = [Route::START; 7];
        walk_bytes(b"a123456", &mut routes);
        assert_eq!([0, 3, 6].map(|last| routes[last].bits()), [16, 34, 50]);
    }

    #[test]
    fn no_segmentation_is_shorter() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (number, choices) in [(3, &CHOICES[..4]), (32, &CHOICES)].repeat(300) {
            let characters = plain::characters(&mut rng, choices);
            let (bytes, ecis) = (characters.concat(), [Eci { position: 0, number }]);
            let bits =
                plan(Message::with_ecis(&bytes, &ecis).unwrap(), false, &mut Plan::default());
            let of_segment = |range| segment_bits(&characters[range]);
            assert_eq!(bits, 12 + plain::shortest(characters.len(), of_segment));
        }
    }
}
