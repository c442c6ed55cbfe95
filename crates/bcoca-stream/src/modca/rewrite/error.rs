//! Why a file cannot be rewritten.

use std::io;

use crate::OpenError;

/// Why a file cannot be rewritten.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed, or a new object's values are out of range.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The input is no print stream.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// The input is IPDS.
    #[error("it is an IPDS stream, and only MO:DCA (AFP) files can be changed")]
    Ipds,
    /// The input has records of one length, and a new field does not fit in them.
    #[error("its records have a fixed length of {length} bytes, but a new field needs {needed}")]
    RecordLength {
        /// In bytes.
        length: usize,
        /// In bytes.
        needed: usize,
    },
    /// A document index would not be true of the output.
    #[error("the document index at byte {offset} cannot be kept true: {cause}")]
    Index {
        /// That of its Begin Document Index field.
        offset: u64,
        /// What stands in the way.
        cause: &'static str,
    },
    /// One change cannot be made.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

/// Why one change cannot be made.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The object belongs to an overlay, a page segment or a saved page.
    #[error("the bar code object lies in a resource that other pages may share")]
    Shared,
    /// The object's fields do not run soundly from its beginning to its end.
    #[error("the structured fields of the bar code object are damaged or incomplete")]
    Damaged,
    /// The page has no place for a new object.
    #[error("the page is included from a resource, or lacks a sound Page Descriptor or End Page")]
    NoEnd,
    /// The field has been copied already, or is not where it was when the page was read.
    #[error("a change is out of order, or the input has changed while it was read")]
    Misplaced,
}
