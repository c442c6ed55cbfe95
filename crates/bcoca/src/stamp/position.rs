//! The counters of a page.

/// Where a page stands in its piece and in the job. Every counter starts at 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// Which piece of the job it belongs to.
    pub piece: u64,
    /// Which page of the piece it is.
    pub page: u64,
    /// How many pages the piece has.
    pub pages: u64,
    /// Which sheet of the piece it prints on.
    pub sheet: u64,
    /// How many sheets the piece has.
    pub sheets: u64,
    /// Which page of the job it is.
    pub job_page: u64,
    /// Which sheet of the job it prints on.
    pub job_sheet: u64,
    /// Whether it prints on the front of that sheet.
    pub is_front: bool,
    /// Whether the form map begins its piece on the last sheet of the piece before. An inserter
    /// cannot part two such pieces.
    pub shares_sheet: bool,
}

/// A number of a [`Position`] that a template can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Counter {
    Piece,
    Page,
    Pages,
    Sheet,
    Sheets,
    JobPage,
    JobSheet,
}

impl Counter {
    pub(super) const ALL: [Self; 7] = {
        use Counter::{JobPage, JobSheet, Page, Pages, Piece, Sheet, Sheets};
        [Piece, Page, Pages, Sheet, Sheets, JobPage, JobSheet]
    };

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Piece => "piece",
            Self::Page => "page",
            Self::Pages => "pages",
            Self::Sheet => "sheet",
            Self::Sheets => "sheets",
            Self::JobPage => "job_page",
            Self::JobSheet => "job_sheet",
        }
    }

    pub(super) fn of(self, position: &Position) -> u64 {
        match self {
            Self::Piece => position.piece,
            Self::Page => position.page,
            Self::Pages => position.pages,
            Self::Sheet => position.sheet,
            Self::Sheets => position.sheets,
            Self::JobPage => position.job_page,
            Self::JobSheet => position.job_sheet,
        }
    }
}
