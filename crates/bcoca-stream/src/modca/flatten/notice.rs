//! What flattening has to tell.

use std::{fmt, io};

use crate::modca::{limits, rewrite};
use crate::{Fault, OpenError, PlacedObject, Report};

/// Why a file was not flattened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The input is no print stream.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// The input is IPDS.
    #[error("it is an IPDS stream, and only MO:DCA (AFP) files can be flattened")]
    Ipds,
    /// The device has no resolution, or one that IOCA and GOCA cannot state.
    #[error("flattening needs a resolution of 1 to 3276 dpi")]
    Resolution,
    /// The input has records of one length, and a new field does not fit in them.
    #[error("its records have a fixed length of {length} bytes, but a new field needs {needed}")]
    #[non_exhaustive]
    RecordLength {
        /// In bytes.
        length: usize,
        /// In bytes.
        needed: usize,
    },
    /// A document index would not be true of the output.
    #[error("the document index at byte {offset} cannot be kept true: {cause}")]
    #[non_exhaustive]
    Index {
        /// That of its Begin Document Index field.
        offset: u64,
        /// What stands in the way.
        cause: &'static str,
    },
    /// The bar code objects of the inline resources would take too much memory.
    #[error("the bar codes of its resources pass the limit of {} bytes", limits::RESOURCE_BYTES)]
    Resources,
}

#[doc(hidden)]
impl From<rewrite::Error> for Error {
    fn from(error: rewrite::Error) -> Self {
        match error {
            rewrite::Error::Io(error) => Self::Io(error),
            rewrite::Error::Open(error) => Self::Open(error),
            rewrite::Error::Ipds => Self::Ipds,
            rewrite::Error::RecordLength { length, needed } => {
                Self::RecordLength { length, needed }
            }
            rewrite::Error::Index { offset, cause } => Self::Index { offset, cause },
            // Only whole objects are replaced, in order, so the input has changed meanwhile.
            rewrite::Error::Refused(refusal) => Self::Io(io::Error::other(refusal)),
        }
    }
}

/// Something in the input that its user should know of.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Notice<'a> {
    /// The page, from 1. For a resource it is one that uses it, if any does.
    pub page: Option<u64>,
    /// In bytes from the start of the input, or of `source`.
    pub offset: u64,
    /// The resource file that it is in, if the input does not hold it.
    pub source: Option<&'a str>,
    /// What it is.
    pub cause: Cause<'a>,
}

/// What a [`Notice`] is about.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Cause<'a> {
    /// A fault of the envelope. An object that it keeps from being drawn is left as it was.
    Fault(&'a Fault),
    /// An exception. Unless it terminates the object, the replacement shows its standard action.
    Exception(Report<'a>),
    /// A bar code object that is left as it was.
    Left(Reason),
    /// Something that could not be checked, if [`with_notes`](super::Options::with_notes) asks.
    Note(&'a Fault),
}

/// Why a bar code object is left as it was.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// An exception terminates it, in at least one of its uses.
    #[error("an exception terminates it")]
    Terminated,
    /// Its structured fields are damaged or incomplete.
    #[error("its structured fields are damaged or incomplete")]
    Damaged,
    /// It is a QR Code with Image in a resource or for GOCA, or an image cannot be drawn.
    #[error(
        "its QR Code has an image, which must be readable, in an object on a page, and go to IOCA"
    )]
    Image,
    /// Its modules have their own colors.
    #[error("its modules have their own colors, which only GOCA can hold")]
    Colors,
    /// Its marks reach beyond what the replacement can address, or are too many.
    #[error(
        "it is too large: an image has at most 32,767 pels a side and in color 16,777,216 in all, \
         and graphics at most 22.75 inches a side and 1,048,576 rectangles"
    )]
    Size,
    /// It is in a resource whose uses do not look alike.
    #[error("its includes give it different colors, sizes, fonts or bar reductions")]
    Varies,
    /// The mapping option of an Include Object would move or scale the replacement.
    #[error("an include of its page segment has a mapping option that would change its look")]
    Mapping,
    /// Its includes could not be told from another resource's.
    #[error("another resource has its name")]
    Name,
    /// Its Begin Resource, or an Include Object of it, is segmented.
    #[error("a field that gives its type is segmented")]
    Segmented,
    /// It, or an include of it, is in a resource file.
    #[error("it, or an include of it, is in a resource file")]
    External,
}

impl fmt::Display for Cause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(fault) => fault.fmt(f),
            Self::Note(note) => write!(f, "note: {note}"),
            Self::Exception(Report { exception, action, .. }) => {
                write!(f, "{}, {exception}; action: {action}", exception.condition())
            }
            Self::Left(reason) => write!(f, "the bar code object is left as it was: {reason}"),
        }
    }
}

pub(super) type Notify<'a> = dyn FnMut(Notice<'_>) + 'a;

impl Notice<'_> {
    pub(super) fn left(page: Option<u64>, offset: u64, reason: Reason) -> Self {
        Self { page, offset, source: None, cause: Cause::Left(reason) }
    }
}

pub(super) fn exceptions(page: Option<u64>, placed: &PlacedObject, notify: &mut Notify<'_>) {
    for report in placed.reports() {
        let (offset, source) = (report.offset, placed.source());
        notify(Notice { page, offset, source, cause: Cause::Exception(report) });
    }
}
