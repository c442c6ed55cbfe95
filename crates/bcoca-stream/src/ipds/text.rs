//! Follows the current text position through Write Text commands (PTOCA, chapter 4).
//!
//! Without font metrics it cannot follow characters, so each coordinate is either known or not.
//! Faults in text are for the printer's text side to report; here they only lose the position.

mod backlog;

use bcoca_core::Angle;

use super::check::{Check, Problem};
use super::command::word;
use super::logical_page::{RIGHT_ANGLES, right_angle};

/// What begins a control sequence that is not chained to the one before.
const PREFIX: [u8; 2] = [0x2B, 0xD3];

/// Control sequence types, unchained.
mod control {
    pub(super) const UNICODE_COMPLEX_TEXT: u8 = 0x6A;
    pub(super) const GLYPH_LAYOUT_CONTROL: u8 = 0x6C;
    pub(super) const TEMPORARY_BASELINE_MOVE: u8 = 0x78;
    pub(super) const ENCRYPTED_DATA: u8 = 0x98;
    pub(super) const SET_INLINE_MARGIN: u8 = 0xC0;
    pub(super) const ABSOLUTE_MOVE_INLINE: u8 = 0xC6;
    pub(super) const RELATIVE_MOVE_INLINE: u8 = 0xC8;
    pub(super) const SET_BASELINE_INCREMENT: u8 = 0xD0;
    pub(super) const ABSOLUTE_MOVE_BASELINE: u8 = 0xD2;
    pub(super) const RELATIVE_MOVE_BASELINE: u8 = 0xD4;
    pub(super) const BEGIN_LINE: u8 = 0xD8;
    pub(super) const TRANSPARENT_DATA: u8 = 0xDA;
    pub(super) const REPEAT_STRING: u8 = 0xEE;
    pub(super) const SET_TEXT_ORIENTATION: u8 = 0xF6;
}

/// Where the first prefix is. In most text that is at the start, or nowhere.
fn find_prefix(text: &[u8]) -> Option<usize> {
    if text.starts_with(&PREFIX) {
        return Some(0);
    }
    memchr::memchr_iter(PREFIX[0], text).find(|&at| text[at..].starts_with(&PREFIX))
}

/// The direction of the I or B axis: a right angle from +Xp.
#[derive(Debug, Clone, Copy)]
struct Axis {
    quarter_turns: u8,
}

impl Axis {
    fn new(angle: Angle) -> Self {
        Self { quarter_turns: (angle.degrees() / 90.0) as u8 }
    }

    fn angle(self) -> Angle {
        Angle::from_degrees(90 * u16::from(self.quarter_turns))
    }

    /// The page coordinate that changes along it: 0 for Xp and 1 for Yp.
    fn index(self) -> usize {
        usize::from(self.quarter_turns % 2)
    }

    fn is_reversed(self) -> bool {
        self.quarter_turns >= 2
    }
}

/// The I,B coordinate system, whose origin is a corner of the logical page.
#[derive(Debug, Clone, Copy)]
pub(super) struct Axes {
    inline: Axis,
    baseline: Axis,
}

impl Axes {
    /// Reads two orientations, with `defaults` for those that are left out.
    pub(super) fn new(
        inline: Option<u16>,
        baseline: Option<u16>,
        defaults: Self,
    ) -> Result<Self, Problem> {
        let axis = |code: Option<u16>, default, check| {
            code.map_or(Ok(default), |code| right_angle(code, check).map(Axis::new))
        };
        let inline = axis(inline, defaults.inline, Check::InlineDirection)?;
        let baseline = axis(baseline, defaults.baseline, Check::BaselineDirection)?;
        if inline.index() == baseline.index() {
            let allowed = format_args!("{RIGHT_ANGLES}, across the inline direction");
            return Err(Check::BaselineDirection.reject(
                "the baseline direction",
                baseline.angle().code(),
                allowed,
            ));
        }
        Ok(Self { inline, baseline })
    }
}

impl Default for Axes {
    fn default() -> Self {
        Self { inline: Axis { quarter_turns: 0 }, baseline: Axis { quarter_turns: 1 } }
    }
}

/// How text starts on each page. `None` is a default of the printer's, which is not known here.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct TextDefaults {
    pub(super) axes: Axes,
    pub(super) inline: f64,
    pub(super) baseline: Option<f64>,
    pub(super) margin: f64,
    pub(super) increment: Option<f64>,
}

/// A coordinate along I or B.
#[derive(Debug, Clone, Copy)]
pub(super) enum Move {
    To(f64),
    By(f64),
}

/// The text state of a page or overlay. Lengths are L-units of its logical page.
#[derive(Debug, Clone)]
pub(super) struct Text {
    defaults: TextDefaults,
    extents: [f64; 2],
    /// `None` after an orientation that is not valid.
    axes: Option<Axes>,
    /// Xp and Yp, since a change of orientation leaves the point where it is.
    position: [Option<f64>; 2],
    margin: f64,
    increment: Option<f64>,
    /// Whether a Temporary Baseline Move is in effect. IPDS does not say if objects follow it.
    shifted: bool,
    /// Whether the emulator has given the position since the last Write Text.
    supplied: bool,
    chained: bool,
    /// The start of a control sequence that the next Write Text completes.
    unfinished: Vec<u8>,
    /// Whole commands that the fields above do not yet reflect.
    backlog: Vec<u8>,
}

impl Text {
    pub(super) fn new(defaults: TextDefaults, extents: [f64; 2]) -> Self {
        let TextDefaults { axes, inline, baseline, margin, increment } = defaults;
        let mut text = Self {
            defaults,
            extents,
            axes: Some(axes),
            position: [None; 2],
            margin,
            increment,
            shifted: false,
            supplied: false,
            chained: false,
            unfinished: Vec::new(),
            backlog: Vec::new(),
        };
        text.go(axes.inline, Some(Move::To(inline)));
        text.go(axes.baseline, baseline.map(Move::To));
        text
    }

    /// Xp and Yp of the current position, each if it is known.
    pub(super) fn position(&mut self) -> [Option<f64>; 2] {
        self.catch_up();
        let mut position = self.position;
        if let Some(axes) = self.axes.filter(|_| self.shifted && !self.supplied) {
            position[axes.baseline.index()] = None;
        }
        position
    }

    /// The point of the page that two moves lead to, and the direction of the I axis.
    pub(super) fn locate(&mut self, inline: Move, baseline: Move) -> Option<([f64; 2], Angle)> {
        let position = self.position();
        let (axes, mut point) = (self.axes?, [0.0; 2]);
        for (axis, step) in [(axes.inline, inline), (axes.baseline, baseline)] {
            point[axis.index()] = self.moved(position[axis.index()], axis, step)?;
        }
        Some((point, axes.inline.angle()))
    }

    pub(super) fn supply(&mut self, inline: f64, baseline: f64) {
        self.catch_up();
        let Some(axes) = self.axes else { return };
        for (axis, coordinate) in [(axes.inline, inline), (axes.baseline, baseline)] {
            self.go(axis, coordinate.is_finite().then_some(Move::To(coordinate)));
        }
        self.supplied = true;
    }

    pub(super) fn lose_position(&mut self) {
        self.catch_up();
        self.position = [None; 2];
        self.chained = false;
        self.unfinished.clear();
    }

    /// Another command has come, so what is left of the last Write Text will not be completed.
    pub(super) fn interrupt(&mut self) {
        if !self.backlog.is_empty() {
            return self.put_off_interruption();
        }
        if !self.unfinished.is_empty() && !self.supplied {
            self.lose_position();
        }
        self.chained = false;
        self.unfinished.clear();
    }

    /// Takes the data of a Write Text.
    pub(super) fn write(&mut self, data: &[u8]) {
        self.catch_up();
        if std::mem::take(&mut self.supplied) {
            // A supplied position has any temporary move in it, which the text may now undo.
            self.position = self.position();
        }
        if self.unfinished.is_empty() {
            let rest = self.follow(data);
            self.unfinished.extend_from_slice(rest);
        } else {
            let mut joined = std::mem::take(&mut self.unfinished);
            joined.extend_from_slice(data);
            joined.drain(..joined.len() - self.follow(&joined).len());
            self.unfinished = joined;
        }
    }

    /// Returns what is left: the start of a control sequence.
    fn follow<'a>(&mut self, mut text: &'a [u8]) -> &'a [u8] {
        loop {
            if !self.chained {
                let start = find_prefix(text);
                let characters =
                    start.unwrap_or(text.len() - usize::from(text.ends_with(&PREFIX[..1])));
                if characters > 0 {
                    self.pass_characters();
                }
                text = &text[characters..];
            }
            let sequence = if self.chained { Some(text) } else { text.strip_prefix(&PREFIX) };
            let Some(sequence @ &[length, kind, ..]) = sequence else { return text };
            if length < 2 {
                self.lose_position();
                return &[];
            }
            let Some((sequence, rest)) = sequence.split_at_checked(length.into()) else {
                return text;
            };
            self.chained = kind & 1 == 1;
            self.obey(kind & !1, &sequence[2..]);
            text = rest;
        }
    }

    fn obey(&mut self, kind: u8, parameters: &[u8]) {
        use control::*;
        let value = word(parameters, 0);
        let signed = value.map(|value| f64::from(value.cast_signed()));
        let setting = signed.filter(|_| value != Some(u16::MAX));
        let absolute = signed.filter(|&units| units >= 0.0).map(Move::To);
        match (kind, self.axes) {
            (SET_TEXT_ORIENTATION, _) => self.turn(parameters),
            (SET_INLINE_MARGIN, _) => self.margin = setting.unwrap_or(self.defaults.margin),
            (SET_BASELINE_INCREMENT, _) => self.increment = setting.or(self.defaults.increment),
            (TEMPORARY_BASELINE_MOVE, _) => match parameters.first() {
                Some(0x00) => {}
                direction => self.shifted = direction != Some(&0x01),
            },
            (ABSOLUTE_MOVE_INLINE, Some(axes)) => self.go(axes.inline, absolute),
            (ABSOLUTE_MOVE_BASELINE, Some(axes)) => self.go(axes.baseline, absolute),
            (RELATIVE_MOVE_INLINE, Some(axes)) => self.go(axes.inline, signed.map(Move::By)),
            (RELATIVE_MOVE_BASELINE, Some(axes)) => self.go(axes.baseline, signed.map(Move::By)),
            (BEGIN_LINE, Some(axes)) => {
                self.go(axes.inline, Some(Move::To(self.margin)));
                self.go(axes.baseline, self.increment.map(Move::By));
            }
            (
                TRANSPARENT_DATA | REPEAT_STRING | ENCRYPTED_DATA | UNICODE_COMPLEX_TEXT
                | GLYPH_LAYOUT_CONTROL,
                _,
            ) if !parameters.is_empty() => {
                self.pass_characters();
            }
            _ => {}
        }
    }

    fn turn(&mut self, parameters: &[u8]) {
        let setting = |at| word(parameters, at).filter(|&code| code != u16::MAX);
        self.position = self.position();
        self.axes = Axes::new(setting(0), setting(2), self.defaults.axes)
            .ok()
            .filter(|_| parameters.len() == 4);
        if self.axes.is_none() {
            self.position = [None; 2];
        }
    }

    fn pass_characters(&mut self) {
        if let Some(axes) = self.axes {
            self.go(axes.inline, None);
        }
    }

    /// Moves along an axis; by an unknown distance if `step` is `None`.
    fn go(&mut self, axis: Axis, step: Option<Move>) {
        let from = self.position[axis.index()];
        self.position[axis.index()] = step.and_then(|step| self.moved(from, axis, step));
    }

    fn moved(&self, from: Option<f64>, axis: Axis, step: Move) -> Option<f64> {
        match (step, axis.is_reversed()) {
            (Move::To(units), false) => Some(units),
            (Move::To(units), true) => Some(self.extents[axis.index()] - units),
            (Move::By(units), false) => Some(from? + units),
            (Move::By(units), true) => Some(from? - units),
        }
    }
}
