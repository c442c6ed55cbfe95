//! `sequence`: the counters by which an inserter gathers the sheets of each piece.

use std::fmt::{self, Display, Formatter};

use super::Rule;
use super::finding::{Check, Note};
use super::words::{Quoted, number};
use crate::user_file::On;

/// The names of the pattern's groups.
pub(super) const COUNTERS: [&str; 3] = ["piece", "sheet", "sheets"];

const BREAK: Check = Check {
    rule: Rule::Sequence,
    subject: "the sequence is broken",
    source: "the rules file",
    advice: "Find the sheet that was lost or doubled, or correct the counters.",
};

pub(super) fn is_on_each_sheet(on: On) -> bool {
    matches!(on, On::EveryPage | On::FrontSides)
}

/// What one symbol says. A counter that the pattern lacks is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Counters {
    piece: Option<u64>,
    sheet: Option<u64>,
    sheets: Option<u64>,
    /// The greatest piece number that its digits hold, after which the counter starts again.
    last_piece: u64,
}

impl Counters {
    /// From the text of each of the [`COUNTERS`].
    pub(super) fn read(groups: [Option<&[u8]>; 3]) -> Result<Self, Note> {
        let [piece, sheet, sheets] = [0, 1, 2].map(|index| {
            let read = |text: &[u8]| {
                number(text.trim_ascii()).ok_or_else(|| {
                    let check = Check { advice: "Correct the data or the pattern.", ..BREAK };
                    let found = format_args!("`{}` is {}", COUNTERS[index], Quoted(text));
                    check.about("a counter is no number").error(found, "a decimal number")
                })
            };
            groups[index].map(read).transpose()
        });
        let digits = groups[0].map_or(0, <[u8]>::len).min(19);
        Ok(Self {
            piece: piece?,
            sheet: sheet?,
            sheets: sheets?,
            last_piece: 10_u64.pow(digits as u32) - 1,
        })
    }

    /// Symbols that tell their piece and its number of sheets, but not which sheet they are on,
    /// are numbered as they come. `before` has the last counters and whether this is their sheet.
    pub(super) fn numbered(self, before: Option<(&Self, bool)>) -> Self {
        let (Some(_), None, Some(_)) = (self.piece, self.sheet, self.sheets) else { return self };
        let sheet = match before.filter(|(before, _)| before.piece == self.piece) {
            Some((before, true)) => before.sheet,
            Some((before, false)) => before.next_sheet().sheet,
            None => Some(1),
        };
        Self { sheet, ..self }
    }

    /// Whether more sheets of its piece must follow, where every sheet has a symbol.
    pub(super) fn is_open(&self) -> bool {
        matches!((self.sheet, self.sheets), (Some(sheet), Some(sheets)) if sheet < sheets)
    }

    /// The fault if these are the last counters of a job.
    pub(super) fn unfinished(&self) -> Note {
        let found = format_args!("the job ends with {self}");
        BREAK.about("the last piece is incomplete").error(found, self.next_sheet())
    }

    fn next_sheet(&self) -> Self {
        Self { sheet: self.sheet.map(|sheet| sheet.saturating_add(1)), ..*self }
    }

    /// The fault if these counters follow `before`, or begin a job. `on` tells which sheets have
    /// a symbol at all.
    pub(super) fn fault_after(&self, before: Option<&Self>, on: On) -> Option<Note> {
        let is_sheet_right = match on {
            On::LastPage => {
                self.sheets.is_none() || self.sheet.is_none() || self.sheet == self.sheets
            }
            _ => self.sheet.is_none_or(|sheet| sheet == 1),
        };
        let can_begin = is_sheet_right && self.sheets != Some(0);
        let first = if on == On::LastPage { "the last sheet" } else { "sheet 1" };
        let Some(before) = before else {
            let found = format_args!("the job begins with {self}");
            return (!can_begin).then(|| BREAK.error(found, first));
        };

        let is_on_each_sheet = is_on_each_sheet(on);
        let must_go_on = is_on_each_sheet && before.is_open();
        let may_go_on =
            must_go_on || is_on_each_sheet && (before.sheet.is_none() || before.sheets.is_none());
        let is_next_piece = self.piece.zip(before.piece).is_none_or(|(piece, earlier)| {
            // Only a counter of a fixed width runs out.
            let has_run_out = earlier == before.last_piece && earlier == self.last_piece;
            piece.checked_sub(1) == Some(earlier) || has_run_out && piece <= 1
        });
        if may_go_on && *self == before.next_sheet() || !must_go_on && can_begin && is_next_piece {
            return None;
        }
        let expected = fmt::from_fn(|f| {
            if may_go_on {
                write!(f, "{}{}", before.next_sheet(), if must_go_on { "" } else { ", or " })?;
            }
            match (must_go_on, before.piece.map(|piece| piece.saturating_add(1)), before.sheet) {
                (true, ..) => Ok(()),
                (_, Some(piece), None) => write!(f, "piece {piece}"),
                (_, Some(piece), _) => write!(f, "{first} of piece {piece}"),
                (_, None, _) => f.write_str(first),
            }
        });
        Some(BREAK.error(format_args!("{self} follows {before}"), expected))
    }
}

impl Display for Counters {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(sheet) = self.sheet {
            write!(f, "sheet {sheet}")?;
            self.sheets.map_or(Ok(()), |sheets| write!(f, " of {sheets}"))?;
        }
        match (self.piece, self.sheet, self.sheets) {
            (Some(piece), Some(_), _) => write!(f, " in piece {piece}"),
            (Some(piece), None, Some(sheets)) => write!(f, "piece {piece} of {sheets} sheets"),
            (Some(piece), None, None) => write!(f, "piece {piece}"),
            (None, ..) => Ok(()),
        }
    }
}
