//! Counts pages and sheets within each piece.
//!
//! The first sheet of a piece already says how many follow. So a second reader, the scout, runs to
//! the end of each piece before its first page is stamped. No page is held, and a piece may be as
//! long as the job.

use std::io::{self, Read};

use crate::stream::{Face, Page, Reader};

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

/// Gives each page of a job its position, in turn.
pub(super) struct Counting<R> {
    /// Without one, `pages` and `sheets` stay 0.
    scout: Option<Scout<R>>,
    /// That of the page before.
    position: Position,
}

impl<R: Read> Counting<R> {
    /// `scout` is another reader of the same job, at its start.
    pub(super) fn new(scout: Option<Reader<R>>) -> Self {
        let scout = scout.map(|reader| Scout { reader, page: Page::new() });
        Self { scout, position: Position::default() }
    }

    pub(super) fn next(&mut self, page: &Page) -> io::Result<Position> {
        let (position, side) = (&mut self.position, page.side());
        if page.piece() == position.piece {
            position.page += 1;
            position.sheet += side.sheet().saturating_sub(position.job_sheet);
        } else {
            (position.piece, position.page, position.sheet) = (page.piece(), 1, 1);
            position.shares_sheet = side.sheet() == position.job_sheet;
            if let Some(scout) = &mut self.scout {
                let (last_page, last_sheet) = scout.end_of_piece(page)?;
                position.pages = 1 + last_page.saturating_sub(page.number());
                position.sheets = 1 + last_sheet.saturating_sub(side.sheet());
            }
        }
        (position.job_page, position.job_sheet) = (page.number(), side.sheet());
        position.is_front = side.face() == Face::Front;
        Ok(*position)
    }
}

struct Scout<R> {
    reader: Reader<R>,
    page: Page,
}

impl<R: Read> Scout<R> {
    /// The last page and sheet of the piece that begins with `first`. The scout stops on the first
    /// page of the next piece, which the next call is given and so need not read again.
    fn end_of_piece(&mut self, first: &Page) -> io::Result<(u64, u64)> {
        let mut last = (first.number(), first.side().sheet());
        while self.reader.read_page(&mut self.page)? && self.page.piece() == first.piece() {
            last = (self.page.number(), self.page.side().sheet());
        }
        Ok(last)
    }
}
