//! One step of the search for the shortest symbol, worked out at compile time for every case.
//!
//! The search runs from the end of the data to its start, and keeps the least cost of what it has
//! seen, in symbol characters, from each of four states: the three code sets, and set C between the
//! digits of a pair. Only the differences between those costs decide anything, and they are small.

use super::FNC1;
use super::characters::CodeSet;

/// The cost of what cannot be done: more than any detour around it.
const NEVER: u8 = 64;

/// All that the search needs to know of a character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Digit,
    Fnc1,
    InAAndB,
    OnlyInA,
    OnlyInB,
    /// The same three where the code set may not change just before the character.
    BoundInAAndB,
    BoundOnlyInA,
    BoundOnlyInB,
}

impl Class {
    const ALL: [Self; 8] = [
        Self::Digit,
        Self::Fnc1,
        Self::InAAndB,
        Self::OnlyInA,
        Self::OnlyInB,
        Self::BoundInAAndB,
        Self::BoundOnlyInA,
        Self::BoundOnlyInB,
    ];

    #[inline]
    pub(super) fn of(byte: u8) -> Self {
        static CLASSES: [Class; 256] = {
            let mut classes = [Class::InAAndB; 256];
            let mut byte = 0;
            while byte <= FNC1 {
                classes[byte as usize] = match byte {
                    b'0'..=b'9' => Class::Digit,
                    FNC1 => Class::Fnc1,
                    _ if CodeSet::B.needs_shift(byte) => Class::OnlyInA,
                    _ if CodeSet::A.needs_shift(byte) => Class::OnlyInB,
                    _ => Class::InAAndB,
                };
                byte += 1;
            }
            classes
        };
        CLASSES[usize::from(byte)]
    }

    /// The costs of the character in sets A and B, and of a change of set just before it.
    const fn costs(self) -> [u8; 3] {
        match self {
            Self::Digit | Self::Fnc1 | Self::InAAndB => [1, 1, 1],
            Self::OnlyInA => [1, 2, 1],
            Self::OnlyInB => [2, 1, 1],
            Self::BoundInAAndB => [1, 1, NEVER],
            Self::BoundOnlyInA => [1, 2, NEVER],
            Self::BoundOnlyInB => [2, 1, NEVER],
        }
    }
}

/// How much more the rest of the data costs from each state than from the best, in two bits each.
///
/// ```text
/// 7           6 5     4 3     2 1     0
/// | half a pair | set C | set B | set A |
/// ```
///
/// So there are only 256 outlooks, and a step of the search is one look into [`STEPS`].
#[derive(Debug, Clone, Copy)]
pub(super) struct Outlook(u8);

impl Outlook {
    /// At the end of the data, where no pair may be left open.
    pub(super) const END: Self = Self::new([0, 0, 0, NEVER], 0);
    /// No state that is worth entering lies this far behind the best.
    const HOPELESS: u8 = 3;

    const fn new(costs: [u8; 4], least: u8) -> Self {
        let (mut bits, mut state) = (0, 0);
        while state < costs.len() {
            bits |= min(costs[state] - least, Self::HOPELESS) << (2 * state);
            state += 1;
        }
        Self(bits)
    }

    #[inline]
    pub(super) const fn in_set(self, set: CodeSet) -> u8 {
        self.excess(set as u8)
    }

    const fn in_half_pair(self) -> u8 {
        self.excess(3)
    }

    #[inline]
    const fn excess(self, state: u8) -> u8 {
        match self.0 >> (2 * state) & 3 {
            Self::HOPELESS => NEVER,
            excess => excess,
        }
    }
}

/// What the search learns from one more character.
#[derive(Debug, Clone, Copy)]
#[repr(align(4))]
pub(super) struct Step {
    /// From this character on.
    pub(super) outlook: Outlook,
    /// How much the least cost has grown.
    pub(super) cost: u8,
    /// A bit for each code set that is better left before this character.
    leave: u8,
    best: CodeSet,
}

static STEPS: [[Step; 256]; Class::ALL.len()] = {
    let mut steps = [[Step::work_out(Class::Digit, Outlook::END); 256]; Class::ALL.len()];
    let mut index = 0;
    while index < 256 * Class::ALL.len() {
        let (class, rest) = (Class::ALL[index / 256], Outlook(index as u8));
        steps[class as usize][rest.0 as usize] = Step::work_out(class, rest);
        index += 1;
    }
    steps
};

impl Step {
    /// The step for a character of `class` before data with the outlook `rest`.
    #[inline]
    pub(super) fn new(class: Class, rest: Outlook) -> Self {
        STEPS[class as usize][usize::from(rest.0)]
    }

    /// The set to change to from `set` before this character, if a change pays.
    ///
    /// A change comes as late as it can, so a leading FNC1 always follows the start character.
    #[inline]
    pub(super) fn change(self, set: CodeSet) -> Option<CodeSet> {
        (self.leave & 1 << set as u8 != 0).then_some(self.best)
    }

    const fn work_out(class: Class, rest: Outlook) -> Self {
        let [in_a, in_b, change] = class.costs();
        let (a, b) = (in_a + rest.in_set(CodeSet::A), in_b + rest.in_set(CodeSet::B));
        // The second digit of a pair pays for both.
        let (c, half_pair) = match class {
            Class::Digit => (rest.in_half_pair(), 1 + rest.in_set(CodeSet::C)),
            Class::Fnc1 => (1 + rest.in_set(CodeSet::C), NEVER),
            _ => (NEVER, NEVER),
        };
        let least = min(a, min(b, c));
        let best = if least == b {
            CodeSet::B
        } else if least == a {
            CodeSet::A
        } else {
            CodeSet::C
        };
        let changing = least + change;
        let leave =
            (a > changing) as u8 | ((b > changing) as u8) << 1 | ((c > changing) as u8) << 2;
        let costs = [min(a, changing), min(b, changing), min(c, changing), half_pair];
        let cost = min(least, half_pair);
        Self { outlook: Outlook::new(costs, cost), cost, leave, best }
    }
}

const fn min(a: u8, b: u8) -> u8 {
    if a < b { a } else { b }
}
