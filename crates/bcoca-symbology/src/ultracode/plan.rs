//! Finds the mix of modes that takes the fewest codewords.
//!
//! The search is a shortest path over pairs of a position and a [`Mode`]. At each position it
//! leaves C43, changes between the base modes, enters C43 and takes characters, in that order, so
//! one pass is enough.

use alloc::vec::Vec;

use super::modes::{
    self, Base, GROUP_SEPARATOR, LATCH_ASCII, LATCH_OTHER_SET, SHIFT_OTHER_SET, SHIFT_SET_3, Set,
    TEMPORARY_LENGTHS, TRIPLE, UNLATCH, URL_MACROS, set_bits,
};

/// What one step of a plan writes.
#[derive(Debug, Clone, Copy)]
pub(super) enum Step {
    Codeword(u16),
    /// A C43 value, after a shift or latch if there is one.
    Value {
        prefix: Option<u8>,
        value: u8,
    },
    /// The end of a C43 run: the values that fill its last triple, then perhaps [`UNLATCH`].
    End {
        pads: u8,
        unlatch: bool,
    },
}

impl Step {
    const fn values(self) -> u8 {
        match self {
            Self::Codeword(_) => 0,
            Self::Value { prefix, .. } => 1 + prefix.is_some() as u8,
            Self::End { pads, .. } => pads,
        }
    }

    /// In thirds of a codeword.
    const fn cost(self) -> u16 {
        let has_codeword = matches!(self, Self::Codeword(_) | Self::End { unlatch: true, .. });
        3 * has_codeword as u16 + 2 * self.values() as u16
    }
}

/// Data without an ECI switch in it. It starts in the symbol's base mode.
#[derive(Debug, Clone, Copy)]
pub(super) struct Segment<'a> {
    pub(super) data: &'a [u8],
    pub(super) base: Base,
    pub(super) gs1: bool,
    /// The last segment may end in any mode; the others return to `base`.
    pub(super) is_last: bool,
}

impl Segment<'_> {
    /// The codeword of one character in a base mode that has it.
    pub(super) fn codeword(&self, mode: Base, character: u8) -> u16 {
        if self.gs1 && character == GROUP_SEPARATOR {
            mode.commands().fnc1
        } else {
            character.into()
        }
    }
}

#[derive(Debug, Clone, Copy)]
enum Mode {
    Base(Base),
    C43(Run),
}

/// A place within a run of C43 values.
#[derive(Debug, Clone, Copy)]
struct Run {
    set: Set,
    /// The mode to which a temporary latch returns. Other runs end with [`UNLATCH`].
    caller: Option<Base>,
    /// Values still to come: after a temporary latch in the run, and otherwise in the triple.
    left: u8,
}

impl Run {
    const fn open(set: Set) -> Self {
        Self { set, caller: None, left: 0 }
    }

    /// The run after so many more values, if it has room for them.
    fn after(self, values: u8) -> Option<Self> {
        let left = match self.caller {
            Some(_) => self.left.checked_sub(values)?,
            None => (self.left + TRIPLE - values) % TRIPLE,
        };
        Some(Self { left, ..self })
    }
}

impl Mode {
    const BASES: usize = 2;
    const OPEN_RUNS: usize = TRIPLE as usize;
    const TEMPORARY_RUNS: usize = TEMPORARY_LENGTHS[3] as usize + 1;
    const COUNT: usize = Self::BASES + 2 * (Self::OPEN_RUNS + Self::BASES * Self::TEMPORARY_RUNS);

    /// A number below [`Self::COUNT`], the base modes first.
    const fn index(self) -> usize {
        match self {
            Self::Base(base) => base as usize,
            Self::C43(Run { set, caller, left }) => {
                let earlier_runs = match caller {
                    None => 0,
                    Some(base) => Self::OPEN_RUNS + base as usize * Self::TEMPORARY_RUNS,
                };
                Self::BASES + 2 * (earlier_runs + left as usize) + set as usize
            }
        }
    }
}

/// The cheapest known way to a mode at a position.
#[derive(Debug, Clone, Copy)]
struct Node {
    position: u16,
    mode: Mode,
    cost: u16,
    step: Step,
    /// The position and the mode's index before the step.
    previous: (u16, u8),
}

/// Holds the search's memory from one symbol to the next.
#[derive(Debug, Clone, Default)]
pub(super) struct Planner {
    /// For each position, a bit for each mode that has been reached. Other nodes are stale.
    reached: Vec<u128>,
    nodes: Vec<[Node; Mode::COUNT]>,
    steps: Vec<Step>,
}

impl Planner {
    /// The steps of a shortest encoding. The data must suit its base mode and be short enough for
    /// costs and positions to fit 16 bits, as any that may fit a symbol is.
    pub(super) fn plan(&mut self, segment: Segment<'_>) -> &[Step] {
        self.start(segment);
        let len = segment.data.len();
        for position in 0..len {
            self.return_to_base(segment.base, position, true);
            self.enter_runs(position);
            self.take_in_base_modes(segment, position);
            self.take_in_runs(&segment.data[position..], position);
        }
        self.return_to_base(segment.base, len, !segment.is_last);
        let ends = [Base::EightBit, Base::Ascii].into_iter();
        let ends = ends.filter(|&mode| segment.is_last || mode == segment.base);
        let end = ends.filter_map(|mode| self.base_node(len, mode)).min_by_key(|node| node.cost);
        self.trace_back(end)
    }

    fn start(&mut self, segment: Segment<'_>) {
        let (mode, step) = (Mode::Base(segment.base), Step::End { pads: 0, unlatch: false });
        let start = Node { position: 0, mode, cost: 0, step, previous: (0, 0) };
        let positions = segment.data.len() + 1;
        self.reached.clear();
        self.reached.resize(positions, 0);
        self.nodes.resize(positions.max(self.nodes.len()), [start; Mode::COUNT]);
        self.nodes[0][mode.index()] = start;
        self.reached[0] = 1 << mode.index();
    }

    /// Ends the runs that can end here, and changes between 8-bit mode and its ASCII submode.
    fn return_to_base(&mut self, base: Base, position: usize, more_follows: bool) {
        for index in set_bits(self.reached[position]) {
            let node = self.nodes[position][index];
            if let Mode::C43(run @ Run { left: ..TRIPLE, .. }) = node.mode {
                let step =
                    Step::End { pads: run.left, unlatch: run.caller.is_none() && more_follows };
                self.follow(node, step, 0, Mode::Base(run.caller.unwrap_or(base)));
            }
        }
        if base == Base::EightBit {
            for (from, latch, to) in
                [(Base::Ascii, UNLATCH, base), (base, LATCH_ASCII, Base::Ascii)]
            {
                if let Some(node) = self.base_node(position, from) {
                    self.follow(node, Step::Codeword(latch), 0, Mode::Base(to));
                }
            }
        }
    }

    fn enter_runs(&mut self, position: usize) {
        for mode in [Base::EightBit, Base::Ascii] {
            let Some(node) = self.base_node(position, mode) else { continue };
            for (set, latch) in mode.commands().latches {
                self.follow(node, Step::Codeword(latch), 0, Mode::C43(Run::open(set)));
            }
            for &(set, first_latch) in mode.commands().temporary_latches {
                for (latch, left) in (first_latch..).zip(TEMPORARY_LENGTHS) {
                    let run = Run { set, caller: Some(mode), left };
                    self.follow(node, Step::Codeword(latch), 0, Mode::C43(run));
                }
            }
        }
    }

    fn take_in_base_modes(&mut self, segment: Segment<'_>, position: usize) {
        let rest = &segment.data[position..];
        let character = |mode| Step::Codeword(segment.codeword(mode, rest[0]));
        if let Some(node) = self.base_node(position, Base::EightBit) {
            self.follow(node, character(Base::EightBit), 1, node.mode);
            if let Some(&(latch, text)) = URL_MACROS.iter().find(|(_, text)| rest.starts_with(text))
            {
                self.follow(
                    node,
                    Step::Codeword(latch),
                    text.len(),
                    Mode::C43(Run::open(Set::Two)),
                );
            }
        }
        if let Some(node) = self.base_node(position, Base::Ascii) {
            if rest[0].is_ascii() {
                self.follow(node, character(Base::Ascii), 1, node.mode);
            }
            if let Some(pair) = modes::pair(rest) {
                self.follow(node, Step::Codeword(pair), 2, node.mode);
            }
        }
    }

    fn take_in_runs(&mut self, rest: &[u8], position: usize) {
        for set in [Set::One, Set::Two] {
            let step = |prefix, value| Step::Value { prefix, value };
            if let Some(value) = set.value(rest) {
                self.extend_runs(position, set, step(None, value), 1, set);
                let other = set.other();
                self.extend_runs(position, other, step(Some(SHIFT_OTHER_SET), value), 1, other);
                self.extend_runs(position, other, step(Some(LATCH_OTHER_SET), value), 1, set);
            }
            for (value, len) in modes::set_3_matches(rest) {
                self.extend_runs(position, set, step(Some(SHIFT_SET_3), value), len, set);
            }
        }
    }

    /// Takes `len` characters by `step` in every run that is in set `from`.
    #[inline(always)]
    fn extend_runs(&mut self, position: usize, from: Set, step: Step, len: usize, to: Set) {
        // The two sets have every other index.
        const EVEN_BITS: u128 = u128::MAX / 3;
        let runs = self.reached[position] & EVEN_BITS << Mode::C43(Run::open(from)).index();
        for index in set_bits(runs) {
            let node = self.nodes[position][index];
            if let Mode::C43(run) = node.mode
                && let Some(run) = run.after(step.values())
            {
                self.follow(node, step, len, Mode::C43(Run { set: to, ..run }));
            }
        }
    }

    fn base_node(&self, position: usize, mode: Base) -> Option<Node> {
        let index = Mode::Base(mode).index();
        (self.reached[position] >> index & 1 == 1).then(|| self.nodes[position][index])
    }

    /// Goes from `from` by a step that takes `len` characters, if no way to there is as cheap.
    #[inline(always)]
    fn follow(&mut self, from: Node, step: Step, len: usize, mode: Mode) {
        let (position, index) = (usize::from(from.position) + len, mode.index());
        let (reached, node) = (&mut self.reached[position], &mut self.nodes[position][index]);
        let cost = from.cost + step.cost();
        if *reached >> index & 1 == 0 || cost < node.cost {
            let previous = (from.position, from.mode.index() as u8);
            *node = Node { position: position as u16, mode, cost, step, previous };
            *reached |= 1 << index;
        }
    }

    fn trace_back(&mut self, end: Option<Node>) -> &[Step] {
        let before = |node: &Node| {
            let (position, index) = node.previous;
            Some(self.nodes[usize::from(position)][usize::from(index)])
        };
        // Only the start costs nothing.
        let path = core::iter::successors(end, before).take_while(|node| node.cost > 0);
        self.steps.clear();
        self.steps.extend(path.map(|node| node.step));
        self.steps.reverse();
        &self.steps
    }
}
