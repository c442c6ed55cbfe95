//! Finds the mix of modes that takes the fewest codewords.
//!
//! A pass from the end of the data finds the cost of finishing from each mode at each position.
//! The plan then takes the cheapest move each time. C43 runs that differ only in the values they
//! have left lie side by side, so that a character moves them all at once.
//!
//! Take `ABCDEF` in 8-bit mode, where a letter is one codeword. C43 packs three values into two
//! codewords, and a temporary latch pays for all values of its run at once. So within such a run,
//! finishing is free if the values left are enough: from `EF` with 2 left, from `DEF` with 3, and
//! from `ABCDEF` with 6. Each letter thus moves the row of costs up by one lane. From 8-bit mode,
//! `DEF` costs 3, and `ABCDEF` costs 5: the latch, and four codewords for six values.

use alloc::vec::Vec;
use core::array;

use super::modes::{Base, Set, TEMPORARY_LENGTHS, TRIPLE, TRIPLE_CODEWORDS};
use super::moves::{Mode, Move, Run, Segment, Step};

/// Codewords. The type is signed since more processors take the minimum of many such at once.
type Cost = i16;
/// More than any data that may fit a symbol costs, with room for sums.
const UNREACHABLE: Cost = Cost::MAX / 2;

const BASES: [Base; 2] = [Base::EightBit, Base::Ascii];
const SETS: [Set; 2] = [Set::One, Set::Two];
const CALLERS: [Option<Base>; 3] = [None, Some(Base::EightBit), Some(Base::Ascii)];

/// A run has from 0 to 15 values left.
const LANES: usize = TEMPORARY_LENGTHS[3] as usize + 1;
/// A move takes up to two values, and may thereby overdraw an open run.
const OVERDRAFT: usize = 2;

/// The costs of finishing from one position.
#[derive(Debug, Clone, Copy)]
struct Costs {
    bases: [Cost; BASES.len()],
    /// By set, by caller, and by the values left, from -2.
    runs: [[[Cost; OVERDRAFT + LANES]; CALLERS.len()]; SETS.len()],
}

impl Costs {
    const NONE: Self = Self { bases: [UNREACHABLE; _], runs: [[[UNREACHABLE; _]; _]; _] };

    #[inline(always)]
    fn of(&self, mode: Mode) -> Cost {
        match mode {
            Mode::Base(mode) => self.bases[mode as usize],
            Mode::C43(Run { set, caller, left }) => {
                let caller = caller.map_or(0, |mode| 1 + mode as usize);
                self.runs[set as usize][caller][OVERDRAFT + usize::from(left)]
            }
        }
    }
}

/// The cost of finishing by `first`, given the costs from its position on.
#[inline(always)]
fn total(first: Move, costs: &[Costs]) -> Cost {
    Cost::from(first.cost) + costs[first.len].of(first.to)
}

/// Holds the search's memory from one symbol to the next.
#[derive(Debug, Clone, Default)]
pub(super) struct Planner {
    /// For each position, the end included.
    costs: Vec<Costs>,
}

impl Planner {
    /// The steps of a shortest encoding.
    pub(super) fn plan(&mut self, segment: &Segment<'_>) -> impl Iterator<Item = Step> {
        self.search(segment);
        let (mut position, mut mode) = (0, Mode::Base(segment.base));
        core::iter::from_fn(move || {
            let (_, best) = self.best_move(segment, position, mode)?;
            (position, mode) = (position + best.len, best.to);
            Some(best.step)
        })
    }

    fn search(&mut self, segment: &Segment<'_>) {
        self.costs.clear();
        self.costs.resize(segment.data.len() + 1, Costs::NONE);
        for position in (0..self.costs.len()).rev() {
            // Each stage builds on those before it.
            let costs = &mut self.costs[position..];
            continue_runs(segment, position, costs);
            leave_bases(segment, position, costs);
            end_runs(segment, position, costs);
        }
    }

    /// The first of the cheapest moves, with the cost of finishing by it. None at the goal.
    fn best_move(
        &self,
        segment: &Segment<'_>,
        position: usize,
        mode: Mode,
    ) -> Option<(Cost, Move)> {
        let mut best = None;
        if !segment.is_goal(position, mode) {
            segment.moves(position, mode, |candidate| {
                let cost = total(candidate, &self.costs[position..]);
                if cost < best.map_or(UNREACHABLE, |(least, _)| least) {
                    best = Some((cost, candidate));
                }
            });
        }
        best
    }
}

fn continue_runs(segment: &Segment<'_>, position: usize, costs: &mut [Costs]) {
    for set in SETS {
        let mut runs = [[UNREACHABLE; LANES]; CALLERS.len()];
        segment.texts(position, set, |text, len, next_set| {
            for (lanes, next) in runs.iter_mut().zip(&costs[len].runs[next_set as usize]) {
                let next = &next[OVERDRAFT - usize::from(text.values())..][..LANES];
                *lanes = array::from_fn(|left| lanes[left].min(next[left]));
            }
        });
        for (row, lanes) in costs[0].runs[set as usize].iter_mut().zip(runs) {
            row[OVERDRAFT..].copy_from_slice(&lanes);
        }
    }
}

fn leave_bases(segment: &Segment<'_>, position: usize, costs: &mut [Costs]) {
    costs[0].bases = BASES.map(|mode| {
        let mut least = if segment.is_goal(position, Mode::Base(mode)) { 0 } else { UNREACHABLE };
        segment.base_moves(position, mode, |first| least = least.min(total(first, costs)));
        least
    });
    costs[0].bases = BASES.map(|mode| {
        let changed = segment.change_of_base(mode).map_or(UNREACHABLE, |first| total(first, costs));
        changed.min(costs[0].of(Mode::Base(mode)))
    });
}

fn end_runs(segment: &Segment<'_>, position: usize, costs: &mut [Costs]) {
    const LAST_TRIPLE: usize = TRIPLE as usize;
    // Neither the set nor the pads change what ending costs.
    let ends = CALLERS.map(|caller| {
        let end = segment.end_of_run(position, Run { set: Set::One, caller, left: 0 });
        end.map_or(UNREACHABLE, |end| total(end, costs))
    });
    for rows in &mut costs[0].runs {
        for (row, end) in rows.iter_mut().zip(ends) {
            row[OVERDRAFT..][..LAST_TRIPLE].iter_mut().for_each(|cost| *cost = end.min(*cost));
        }
        // An open run that is overdrawn buys another triple, and has that many more values left.
        let [open, ..] = rows;
        for lane in 0..OVERDRAFT {
            open[lane] = open[lane + LAST_TRIPLE] + Cost::from(TRIPLE_CODEWORDS);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let (mut planner, base) = (Planner::default(), Base::EightBit);
        planner.search(&Segment { data: b"ABCDEF", base, gs1: false, is_last: true });
        let in_run = |left| Mode::C43(Run { set: Set::One, caller: Some(base), left });
        assert_eq!(
            [2, 3, 6].map(|left| planner.costs[6 - usize::from(left)].of(in_run(left))),
            [0; 3]
        );
        assert_eq!([3, 0].map(|position| planner.costs[position].of(Mode::Base(base))), [3, 5]);
    }

    /// If each cost is that of the best single move, they are the costs of the shortest paths.
    #[test]
    fn the_costs_agree_with_a_plain_look_at_every_move() {
        const PIECES: [&str; 12] =
            ["A", "BCDE", "f", "ghij", "1", "23", ",", "/", "$", "\n", ".html", "http://www."];
        let (mut rng, mut planner) = (fastrand::Rng::with_seed(43), Planner::default());
        for _ in 0..200 {
            let base = BASES[rng.usize(..2)];
            let pieces = (0..rng.usize(..16)).filter_map(|_| rng.choice(PIECES));
            let mut data: Vec<_> = pieces.flat_map(str::bytes).collect();
            if base == Base::EightBit {
                data.insert(rng.usize(..=data.len()), rng.u8(..));
            }
            let segment = Segment { data: &data, base, gs1: false, is_last: rng.bool() };
            planner.search(&segment);
            for (position, costs) in planner.costs.iter().enumerate() {
                for mode in modes_of(base).filter(|&mode| !segment.is_goal(position, mode)) {
                    let best = planner.best_move(&segment, position, mode);
                    let cost = costs.of(mode).min(UNREACHABLE);
                    assert_eq!(cost, best.map_or(UNREACHABLE, |(cost, _)| cost), "{mode:?}");
                }
            }
        }
    }

    fn modes_of(base: Base) -> impl Iterator<Item = Mode> {
        let bases = BASES.into_iter().skip(base as usize);
        let open = (0..TRIPLE).map(|left| (None, left));
        let temporary = bases.clone().flat_map(|mode| (0..16).map(move |left| (Some(mode), left)));
        let runs = open.chain(temporary);
        let runs = runs.flat_map(|(caller, left)| SETS.map(|set| Run { set, caller, left }));
        bases.map(Mode::Base).chain(runs.map(Mode::C43))
    }
}
