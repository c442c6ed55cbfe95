//! The ways of laying pages on sheets under which the rules would mislead an inserter.

use super::Rules;
use super::{Counter, Field, On, Position};

pub(super) struct SheetCheck {
    /// Whether a rule has `{sheet}` or `{sheets}`.
    counts: bool,
    /// Whether a rule is for the front sides.
    marks_fronts: bool,
    /// The sheet of the job that the page before printed on.
    last_sheet: u64,
}

impl SheetCheck {
    pub(super) fn new(rules: &Rules) -> Self {
        let is_count =
            |field: &Field| matches!(field, Field::Counter(Counter::Sheet | Counter::Sheets));
        let marks_fronts = rules.uses(On::FrontSides, &[]);
        Self { counts: rules.fields().any(is_count), marks_fronts, last_sheet: 0 }
    }

    /// Takes each page in turn.
    pub(super) fn check(&mut self, position: &Position) -> Result<(), &'static str> {
        let fed = position.job_sheet.saturating_sub(self.last_sheet);
        self.last_sheet = position.job_sheet;
        if position.shares_sheet && (self.counts || self.marks_fronts) {
            Err(
                "the form map begins this piece on the last sheet of the piece before, so no count \
                 of its sheets would be true; the job must invoke a medium map before each piece",
            )
        } else if self.counts && position.page == 1 && fed > 1 {
            Err(
                "the form map prints a sheet without pages before this piece, and the job does not \
                 say which piece that sheet counts in",
            )
        } else if self.marks_fronts && fed > 0 && !position.is_front {
            Err(
                "the form map puts no page on the front of this page's sheet, so that front cannot \
                 be stamped",
            )
        } else {
            Ok(())
        }
    }
}
