//! The line with which `check` ends on a terminal, so that a clean job differs from one that has
//! no bar codes.

use std::fmt::{self, Display};
use std::ops::AddAssign;

use bcoca::stream::{Page, PlacedObject};

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tally {
    pages: u64,
    symbols: u64,
    pub(crate) exceptions: u64,
}

impl Tally {
    /// `page` must be developed.
    pub(crate) fn count(&mut self, page: &Page) {
        self.pages += u64::from(!page.is_trailer());
        for object in page.all_objects().filter_map(PlacedObject::object) {
            self.symbols += object.symbols().len() as u64;
            self.exceptions += object.exceptions().len() as u64;
        }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.pages += other.pages;
        self.symbols += other.symbols;
        self.exceptions += other.exceptions;
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (pages, symbols) = (Counted(self.pages, "page"), Counted(self.symbols, "symbol"));
        write!(f, "{pages}, {symbols}, {}", Counted(self.exceptions, "exception"))
    }
}

/// A number and its noun, as in "1 page" and "2 pages".
pub(crate) struct Counted(pub(crate) u64, pub(crate) &'static str);

impl Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}
