//! Finds the changes of code set that give the shortest symbol.
//!
//! The search runs from the end of the data to its start. It knows four states: the three code sets,
//! and set C between the two digits of a pair. Costs are in symbol characters.

use alloc::vec::Vec;

use super::characters::CodeSet;
use super::{FNC1, FNC4};

/// The cost of what cannot be done: more than any detour around it.
const NEVER: u8 = 64;

/// What one character of the data costs in each of the ways to encode it.
#[derive(Debug, Clone, Copy)]
#[repr(align(8))]
struct Costs {
    in_a: u8,
    in_b: u8,
    alone_in_c: u8,
    /// As either half of a pair. The first half pays for the symbol character.
    in_pair: u8,
    /// A change of code set just before it.
    change: u8,
}

static COSTS: [Costs; 256] = {
    let mut costs = [Costs::of(0); 256];
    let mut byte = 0;
    while byte < costs.len() {
        costs[byte] = Costs::of(byte as u8);
        byte += 1;
    }
    costs
};

impl Costs {
    const fn of(byte: u8) -> Self {
        Self {
            in_a: 1 + CodeSet::A.needs_shift(byte) as u8,
            in_b: 1 + CodeSet::B.needs_shift(byte) as u8,
            alone_in_c: if byte == FNC1 { 1 } else { NEVER },
            in_pair: if byte.is_ascii_digit() { 0 } else { NEVER },
            change: 1,
        }
    }
}

/// The costs of data that has FNC4, whose meaning the choice of code sets must not change.
///
/// FNC4 does not act on set C, so no digit under its influence may join a pair. Nothing but a SHIFT
/// may come between FNC4 and its character, or between two FNC4s.
fn costs_with_fnc4(data: &[u8]) -> impl Iterator<Item = Costs> {
    let (mut latched, mut pending) = (false, false);
    data.iter().map(move |&byte| {
        let mut costs = Costs::of(byte);
        if latched || pending {
            costs.in_pair = NEVER;
        }
        if pending {
            costs.change = NEVER;
        }
        if byte == FNC4 {
            (latched, pending) = (latched != pending, !pending);
        } else if byte.is_ascii() {
            pending = false;
        }
        costs
    })
}

/// The least cost of the data from one character to the end.
#[derive(Debug, Clone, Copy)]
struct Step {
    /// With that character in set A, B or C.
    staying: [u32; 3],
    /// After a change to the best of them.
    changing: u32,
}

/// For every character and code set, the best way on.
#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    /// The last character's comes first.
    steps: Vec<Step>,
    fnc4_costs: Vec<Costs>,
}

impl Plan {
    pub(super) const fn new() -> Self {
        Self { steps: Vec::new(), fnc4_costs: Vec::new() }
    }

    /// Plans `data`, and returns how many symbol characters it takes after a start in set `start`.
    #[inline]
    pub(super) fn search(&mut self, data: &[u8], start: CodeSet) -> usize {
        let totals = if data.contains(&FNC4) {
            self.fnc4_costs.clear();
            self.fnc4_costs.extend(costs_with_fnc4(data));
            search(self.fnc4_costs.iter(), &mut self.steps)
        } else {
            search(data.iter().map(|&byte| &COSTS[usize::from(byte)]), &mut self.steps)
        };
        totals[start as usize] as usize
    }

    /// The set to change to from `set` when `remaining` characters are left, if a change pays.
    ///
    /// A change comes as late as it can, so a leading FNC1 always follows the start character.
    #[inline]
    pub(super) fn change(&self, remaining: usize, set: CodeSet) -> Option<CodeSet> {
        let Step { staying, changing } = &self.steps[remaining - 1];
        if staying[set as usize] <= *changing {
            return None;
        }
        [CodeSet::B, CodeSet::A, CodeSet::C].into_iter().min_by_key(|&set| staying[set as usize])
    }
}

/// Fills `steps`, and returns the least cost of all the data from each code set.
#[inline]
fn search<'a>(data: impl DoubleEndedIterator<Item = &'a Costs>, steps: &mut Vec<Step>) -> [u32; 3] {
    let (mut from_set, mut from_half_pair) = ([0; 3], u32::from(NEVER));
    steps.clear();
    steps.extend(data.rev().map(|costs| {
        let [a, b, c] = from_set;
        let in_pair = u32::from(costs.in_pair);
        let staying = [
            a + u32::from(costs.in_a),
            b + u32::from(costs.in_b),
            (c + u32::from(costs.alone_in_c)).min(from_half_pair + in_pair + 1),
        ];
        let changing = staying[0].min(staying[1]).min(staying[2]) + u32::from(costs.change);
        (from_set, from_half_pair) = (staying.map(|cost| cost.min(changing)), c + in_pair);
        Step { staying, changing }
    }));
    from_set
}
