//! The inputs of a run, and how far it has come in them.

use std::fmt::{self, Display};

use bcoca_stream::Page;

use super::words::Escaped;

/// A page, counted through all of the inputs. It is small because each identifier keeps one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RunPage(u32);

#[derive(Debug)]
pub(super) struct Input {
    /// Fit to be shown.
    pub(super) name: String,
    /// The count at which its page 0 would be.
    start: u64,
    /// How many of its pages and pieces were checked.
    pub(super) pages: u64,
    pub(super) pieces: u64,
    /// Whether an identifier repeats within a piece without a finding.
    pub(super) has_repeats: bool,
    pub(super) is_damaged: bool,
}

#[derive(Debug, Default)]
pub(super) struct Inputs {
    pub(super) all: Vec<Input>,
    page: u64,
    piece: Option<u64>,
    piece_start: RunPage,
    /// The current sheet and its first page, in an input that does not tell its pieces.
    sheet: Option<(u64, RunPage)>,
}

impl Inputs {
    pub(super) fn begin(&mut self, name: &str) {
        let name = Escaped(name.as_bytes(), 120).to_string();
        let start = self.page;
        self.all.push(Input {
            name,
            start,
            pages: 0,
            pieces: 0,
            has_repeats: false,
            is_damaged: false,
        });
        (self.piece, self.sheet) = (None, None);
    }

    pub(super) fn current(&mut self) -> &mut Input {
        if self.all.is_empty() {
            self.begin("the input");
        }
        let last = self.all.len() - 1;
        &mut self.all[last]
    }

    /// Goes on to a page of the current input. Returns whether it is known to begin a piece.
    pub(super) fn turn_to(&mut self, page: &Page) -> bool {
        let (number, piece, sheet) = (page.number(), page.piece(), page.side().sheet());
        let before = self.piece.replace(piece);
        let is_new = before != Some(piece);
        let input = self.current();
        input.pages += 1;
        input.pieces += u64::from(is_new);
        self.page = input.start + number;
        if is_new {
            self.piece_start = self.page();
        }
        if !page.tells_its_piece() && self.sheet.is_none_or(|(last, _)| last != sheet) {
            self.sheet = Some((sheet, self.page()));
        }
        // A range of pages may begin within a piece, unless each earlier page was a piece.
        is_new && (before.is_some() || number == piece)
    }

    /// The count stops at four thousand million pages, where all further pieces become one.
    pub(super) fn page(&self) -> RunPage {
        RunPage(self.page.try_into().unwrap_or(u32::MAX))
    }

    pub(super) fn is_in_an_earlier_piece(&self, page: RunPage) -> bool {
        page < self.piece_start
    }

    pub(super) fn may_be_in_an_earlier_piece(&self, page: RunPage) -> bool {
        page < self.sheet.map_or(self.piece_start, |(_, start)| start)
    }

    /// The page's number, and its input if that is an earlier one.
    pub(super) fn name(&self, RunPage(page): RunPage) -> impl Display {
        let (earlier, later) =
            self.all.split_at(self.all.partition_point(|it| it.start < page.into()));
        fmt::from_fn(move |f| {
            let Some(input) = earlier.last() else { return Ok(()) };
            write!(f, "page {}", u64::from(page) - input.start)?;
            if later.is_empty() { Ok(()) } else { write!(f, " of {}", input.name) }
        })
    }
}
