//! Messages for people. No control character from a file or its name reaches the terminal raw.

pub(crate) mod csv;
pub(crate) mod finding;
pub(crate) mod json;
mod tally;
pub(crate) mod text;

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write as _};

use bcoca::stream::{Page, PlacedObject, Report, Side};

pub(crate) use self::tally::{Counted, Tally};
use crate::Status;

/// Writes one line to standard error.
pub(crate) fn note(message: impl Display) {
    // There is nowhere left to say that this failed.
    let _ = writeln!(io::stderr(), "bcoca: {}", Printable(message));
}

/// Shows control characters as escapes.
pub(crate) struct Printable<T>(pub(crate) T);

impl<T: Display> Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|character| {
            if character.is_control() {
                write!(f, "\\x{:02X}", u32::from(character))
            } else {
                f.write_char(character)
            }
        })
    }
}

/// Where in an input something is.
pub(crate) struct Place<'a> {
    pub(crate) input: &'a str,
    pub(crate) page: Option<u64>,
    /// For what prints on a sheet but on no page.
    pub(crate) side: Option<Side>,
    pub(crate) offset: u64,
    /// The resource file that the offset counts in.
    pub(crate) source: Option<&'a str>,
}

impl Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.input)?;
        self.page.iter().try_for_each(|page| write!(f, "page {page}, "))?;
        self.side.iter().try_for_each(|side| write!(f, "{side}, "))?;
        write!(f, "offset {}", self.offset)?;
        self.source.iter().try_for_each(|source| write!(f, " of {source}"))
    }
}

/// An exception in full: its code, the field, what was found and allowed, and what was done.
pub(crate) struct Explained<'a>(pub(crate) Report<'a>);

impl Display for Explained<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { exception, action, .. } = self.0;
        write!(f, "{} in ", exception.condition())?;
        match exception.symbol() {
            Some(index) => write!(f, "symbol {index}"),
            None => f.write_str("the descriptor"),
        }?;
        write!(f, ", {exception}; action: {action}")
    }
}

/// What one thread has for standard error, and the worst that it has seen.
pub(crate) struct Messages<'a> {
    pub(crate) input: &'a str,
    text: String,
    status: Status,
}

impl<'a> Messages<'a> {
    pub(crate) fn new(input: &'a str) -> Self {
        Self { input, text: String::new(), status: Status::Clean }
    }

    pub(crate) fn status(&self) -> Status {
        self.status
    }

    pub(crate) fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub(crate) fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    pub(crate) fn add(&mut self, status: Status, message: impl Display) {
        self.raise(status);
        self.text += &format!("bcoca: {}\n", Printable(message));
    }

    pub(crate) fn place<'b>(&self, page: &Page, placed: &'b PlacedObject, offset: u64) -> Place<'b>
    where
        'a: 'b,
    {
        let side = (!placed.is_on_page()).then(|| placed.side());
        let page = Some(page.number()).filter(|_| !page.is_trailer());
        Place { input: self.input, page, side, offset, source: placed.source() }
    }

    pub(crate) fn faults(&mut self, page: &Page, number: Option<u64>) {
        let input = self.input;
        let place = |offset| Place { input, page: number, side: None, offset, source: None };
        for note in page.notes() {
            self.add(Status::Clean, format_args!("{}: note: {note}", place(note.offset())));
        }
        for fault in page.faults() {
            let place = place(fault.offset());
            let status = if fault.is_limit() { Status::Failed } else { Status::Faulty };
            let id = fault.ipds_id().map(|id| format!("IPDS exception {id}, ")).unwrap_or_default();
            self.add(status, format_args!("{place}: {id}{fault}"));
        }
    }

    pub(crate) fn exceptions(&mut self, page: &Page) {
        for placed in page.all_objects() {
            for report in placed.reports() {
                let place = self.place(page, placed, report.offset);
                self.add(Status::Faulty, format_args!("{place}: {}", Explained(report)));
            }
        }
    }
}
