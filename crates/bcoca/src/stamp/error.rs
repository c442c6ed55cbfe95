//! What stops a run, and what is only worth saying.

use std::{fmt, io};

use crate::stream::modca::rewrite;
use crate::stream::{Fault, PlacedObject};

/// Why one page cannot be stamped. Any error or string converts to it.
pub type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why a job cannot be stamped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// One page cannot be given the right symbols.
    #[error("page {page}, piece {piece}: {cause}")]
    #[non_exhaustive]
    Page {
        /// Which page of the job it is, from 1.
        page: u64,
        /// Which piece of the job it belongs to, from 1.
        piece: u64,
        /// What stands in the way.
        cause: Cause,
    },
    /// The job as a whole cannot be changed: it is not MO:DCA, say, or its index is unsound.
    #[error("{0}")]
    Job(Cause),
}

impl Error {
    pub(super) fn of_rewriter(error: rewrite::Error) -> Self {
        match error {
            rewrite::Error::Io(error) => Self::Io(error),
            other => Self::Job(other.into()),
        }
    }
}

/// Something that a person should look at before the job is printed. The run goes on.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// The input has a fault, which passes through.
    #[non_exhaustive]
    Fault {
        /// The page that it is on or before; `None` after the last.
        page: Option<u64>,
        /// The fault.
        fault: &'a Fault,
    },
    /// Something could not be checked, though nothing is known to be wrong.
    #[non_exhaustive]
    Note {
        /// The page that it is on or before; `None` after the last.
        page: Option<u64>,
        /// What it is.
        note: &'a Fault,
    },
    /// An object was to be removed or replaced, but lies in a resource that pages share. This is
    /// said once for each such object.
    #[non_exhaustive]
    Shared {
        /// The first page on which it was to go.
        page: u64,
        /// The object.
        object: &'a PlacedObject,
    },
    /// The bars of a new image lost only half of the narrowest, which is less than the device's bar
    /// width reduction.
    #[non_exhaustive]
    LimitedReduction {
        /// The page that it is on.
        page: u64,
    },
    /// The table has a row for each piece in turn, and rows are left over.
    #[non_exhaustive]
    SpareRows {
        /// Those of the table.
        rows: u64,
        /// Those of the job.
        pieces: u64,
    },
}

impl fmt::Display for Notice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault { page, fault } | Self::Note { page, note: fault } => {
                page.iter().try_for_each(|page| write!(f, "page {page}, "))?;
                write!(f, "offset {}: {fault}", fault.offset())
            }
            Self::Shared { page, object } => {
                write!(f, "page {page}, offset {}", object.offset())?;
                object.source().iter().try_for_each(|file| write!(f, " of {file}"))?;
                let name = object.object().and_then(|it| it.symbology_name()).unwrap_or("bar code");
                write!(f, ": this {name} object lies in a shared resource, so it is left as it is")
            }
            Self::LimitedReduction { page } => write!(
                f,
                "page {page}: the bar width reduction would take more than half of the narrowest \
                 bar of a new image; it is limited to that half"
            ),
            Self::SpareRows { rows, pieces } => write!(
                f,
                "the table has {rows} rows, but the job ends with piece {pieces}; if a piece is \
                 missing from the job, those after it got the wrong rows"
            ),
        }
    }
}
