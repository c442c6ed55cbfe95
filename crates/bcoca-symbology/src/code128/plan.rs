//! Finds the changes of code set that give the shortest symbol.
//!
//! Take `A1234`. A character, a pair of digits in set C and a change of set each cost one symbol
//! character. The table is filled from the right, with the least cost of the rest of the data:
//!
//! ```text
//! rest           A1234   1234   234   34   4
//! from set B         4      3     3    2   1
//! from set C         5      2     3    1   2
//! ```
//!
//! Before `1234`, set C is 2 and staying in set B would be 1 + 3, so the change to set C pays.
//! A column is kept as its least cost and an [`Outlook`], and `costs.rs` has a table that gives
//! each column from the one to its right.

use alloc::vec::Vec;

use super::characters::CodeSet;
use super::costs::{Class, Outlook, Step};
use super::{FNC1, FNC4};

/// For every character and code set, the best way on.
#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    /// The last character's comes first. The characters that lead in set C have none.
    steps: Vec<Step>,
    classes: Vec<Class>,
}

impl Plan {
    pub(super) const fn new() -> Self {
        Self { steps: Vec::new(), classes: Vec::new() }
    }

    /// Plans `data`, and returns how many symbol characters it takes after a start in set `start`.
    #[inline]
    pub(super) fn search(&mut self, mut data: &[u8], start: CodeSet) -> usize {
        // No change pays while set C can go on.
        let mut leading = 0;
        while start == CodeSet::C
            && let [b'0'..=b'9', b'0'..=b'9', rest @ ..] | [FNC1, rest @ ..] = data
        {
            (data, leading) = (rest, leading + 1);
        }
        if data.is_ascii() || !data.contains(&FNC4) {
            leading + search(data.iter().copied().map(Class::of), start, &mut self.steps)
        } else {
            self.classes.clear();
            self.classes.extend(classes_with_fnc4(data));
            leading + search(self.classes.iter().copied(), start, &mut self.steps)
        }
    }

    /// The set to change to from `set` when `remaining` characters are left, if a change pays.
    #[inline]
    pub(super) fn change(&self, remaining: usize, set: CodeSet) -> Option<CodeSet> {
        self.steps.get(remaining - 1)?.change(set)
    }
}

/// Fills `steps`, and returns the least cost of the data from set `start`.
#[inline]
fn search(
    data: impl DoubleEndedIterator<Item = Class>,
    start: CodeSet,
    steps: &mut Vec<Step>,
) -> usize {
    let (mut outlook, mut least) = (Outlook::END, 0);
    steps.clear();
    steps.extend(data.rev().map(|class| {
        let step = Step::new(class, outlook);
        (outlook, least) = (step.outlook, least + usize::from(step.cost));
        step
    }));
    least + usize::from(outlook.in_set(start))
}

/// The classes of data that has FNC4, whose meaning the choice of code sets must not change.
///
/// FNC4 does not act on set C, so no digit under its influence may join a pair. Nothing but a SHIFT
/// may come between FNC4 and its character, or between two FNC4s.
fn classes_with_fnc4(data: &[u8]) -> impl Iterator<Item = Class> {
    let (mut latched, mut pending) = (false, false);
    data.iter().map(move |&byte| {
        let class = match Class::of(byte) {
            Class::OnlyInA if pending => Class::BoundOnlyInA,
            Class::OnlyInB if pending => Class::BoundOnlyInB,
            _ if pending => Class::BoundInAAndB,
            Class::Digit if latched => Class::InAAndB,
            class => class,
        };
        if byte == FNC4 {
            (latched, pending) = (latched != pending, !pending);
        } else if byte.is_ascii() {
            pending = false;
        }
        class
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let (mut plan, data) = (Plan::new(), b"A1234");
        let mut row = |set| [0, 1, 2, 3, 4].map(|start| plan.search(&data[start..], set));
        assert_eq!([row(CodeSet::B), row(CodeSet::C)], [[4, 3, 3, 2, 1], [5, 2, 3, 1, 2]]);
        plan.search(data, CodeSet::B);
        assert_eq!(plan.change(4, CodeSet::B), Some(CodeSet::C));
    }
}
