//! The graph that the planner searches: where the encoder can be, and how it can go on.

use super::modes::{
    self, Base, GROUP_SEPARATOR, LATCH_ASCII, LATCH_OTHER_SET, SHIFT_OTHER_SET, SHIFT_SET_3, Set,
    TEMPORARY_LENGTHS, TRIPLE, TRIPLE_CODEWORDS, UNLATCH, URL_MACROS,
};

/// Data without an ECI switch in it. It starts in the symbol's base mode, and must be ASCII if that
/// mode is.
#[derive(Debug, Clone, Copy)]
pub(super) struct Segment<'a> {
    pub(super) data: &'a [u8],
    pub(super) base: Base,
    pub(super) gs1: bool,
    /// The last segment may end in any mode; the others return to `base`.
    pub(super) is_last: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Base(Base),
    C43(Run),
}

/// A place within a run of C43 values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) set: Set,
    /// The mode to which a temporary latch returns. Other runs are open, and end with [`UNLATCH`].
    pub(super) caller: Option<Base>,
    /// Values that are paid for and still to come: after a temporary latch those of the run, and
    /// otherwise those of the triple.
    pub(super) left: u8,
}

impl Run {
    const fn open(set: Set) -> Mode {
        Mode::C43(Self { set, caller: None, left: 0 })
    }
}

/// What a move writes.
#[derive(Debug, Clone, Copy)]
pub(super) enum Step {
    Codeword(u16),
    Text(Text),
    /// The end of a run: the values that fill its last triple, then perhaps [`UNLATCH`].
    End {
        pads: u8,
        unlatch: bool,
    },
}

/// A C43 value, after a shift or latch if there is one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Text {
    pub(super) prefix: Option<u8>,
    pub(super) value: u8,
}

impl Text {
    pub(super) const fn values(self) -> u8 {
        1 + self.prefix.is_some() as u8
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub(super) step: Step,
    /// The bytes that it takes.
    pub(super) len: usize,
    pub(super) to: Mode,
    /// The codewords that it commits to.
    pub(super) cost: u8,
}

impl Move {
    const fn codeword(codeword: u16, len: usize, to: Mode) -> Self {
        Self { step: Step::Codeword(codeword), len, to, cost: 1 }
    }
}

impl Segment<'_> {
    /// The codeword of one character in a base mode that has it.
    pub(super) fn codeword(&self, mode: Base, character: u8) -> u16 {
        let is_separator = self.gs1 && character == GROUP_SEPARATOR;
        if is_separator { mode.commands().fnc1 } else { character.into() }
    }

    pub(super) fn is_goal(&self, position: usize, mode: Mode) -> bool {
        position == self.data.len()
            && matches!(mode, Mode::Base(mode) if self.is_last || mode == self.base)
    }

    /// Shows `visit` every move from a mode.
    pub(super) fn moves(&self, position: usize, mode: Mode, mut visit: impl FnMut(Move)) {
        match mode {
            Mode::Base(mode) => {
                self.base_moves(position, mode, &mut visit);
                self.change_of_base(mode).into_iter().for_each(visit);
            }
            Mode::C43(run) => {
                self.end_of_run(position, run).into_iter().for_each(&mut visit);
                self.texts(position, run.set, |text, len, set| {
                    // An open run starts another triple when it needs one.
                    let more = u8::from(run.caller.is_none() && run.left < text.values());
                    if let Some(left) = (run.left + more * TRIPLE).checked_sub(text.values()) {
                        let to = Mode::C43(Run { set, left, ..run });
                        visit(Move {
                            step: Step::Text(text),
                            len,
                            to,
                            cost: more * TRIPLE_CODEWORDS,
                        });
                    }
                });
            }
        }
    }

    /// The moves that take characters in a base mode, or latch to C43.
    #[inline(always)]
    pub(super) fn base_moves(&self, position: usize, mode: Base, mut visit: impl FnMut(Move)) {
        let rest @ &[character, ..] = &self.data[position..] else { return };
        if mode == Base::EightBit || character.is_ascii() {
            visit(Move::codeword(self.codeword(mode, character), 1, Mode::Base(mode)));
        }
        let shortcut = match mode {
            Base::Ascii => modes::pair(rest).map(|pair| Move::codeword(pair, 2, Mode::Base(mode))),
            Base::EightBit => URL_MACROS
                .into_iter()
                .find(|(_, scheme)| scheme[0] == character && rest.starts_with(scheme))
                .map(|(latch, scheme)| Move::codeword(latch, scheme.len(), Run::open(Set::Two))),
        };
        shortcut.into_iter().for_each(&mut visit);
        for &(set, first_latch) in mode.commands().temporary_latches {
            for (latch, left) in (first_latch..).zip(TEMPORARY_LENGTHS) {
                let to = Mode::C43(Run { set, caller: Some(mode), left });
                let cost = 1 + left / TRIPLE * TRIPLE_CODEWORDS;
                visit(Move { cost, ..Move::codeword(latch, 0, to) });
            }
        }
        for (set, latch) in mode.commands().latches {
            visit(Move::codeword(latch, 0, Run::open(set)));
        }
    }

    /// The move between 8-bit mode and its ASCII submode.
    #[inline(always)]
    pub(super) fn change_of_base(&self, mode: Base) -> Option<Move> {
        (self.base == Base::EightBit).then_some(match mode {
            Base::EightBit => Move::codeword(LATCH_ASCII, 0, Mode::Base(Base::Ascii)),
            Base::Ascii => Move::codeword(UNLATCH, 0, Mode::Base(Base::EightBit)),
        })
    }

    /// The move that ends a run, if it is in its last triple. The symbol's end needs no unlatch.
    #[inline(always)]
    pub(super) fn end_of_run(&self, position: usize, run: Run) -> Option<Move> {
        let unlatch = run.caller.is_none() && (position < self.data.len() || !self.is_last);
        let step = Step::End { pads: run.left, unlatch };
        let to = Mode::Base(run.caller.unwrap_or(self.base));
        (run.left < TRIPLE).then_some(Move { step, len: 0, to, cost: unlatch.into() })
    }

    /// Shows `visit` each way to go on in a C43 set: its values, the bytes that it takes, and the
    /// set that it leaves latched.
    #[inline(always)]
    pub(super) fn texts(&self, position: usize, set: Set, mut visit: impl FnMut(Text, usize, Set)) {
        let rest = &self.data[position..];
        if let Some(value) = set.value(rest) {
            visit(Text { prefix: None, value }, 1, set);
        }
        if let Some(value) = set.other().value(rest) {
            visit(Text { prefix: Some(SHIFT_OTHER_SET), value }, 1, set);
            visit(Text { prefix: Some(LATCH_OTHER_SET), value }, 1, set.other());
        }
        for (value, len) in modes::set_3_matches(rest) {
            visit(Text { prefix: Some(SHIFT_SET_3), value }, len, set);
        }
    }
}
