//! What was found of one symbol.

use std::fmt;

use bcoca_core::Rect;

/// Scripts and files of known failures have these names: add to them, but never change one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fault {
    Missing,
    Unreadable,
    WrongData,
    /// It scans as it should, but only by error correction or on some scan lines.
    Damaged,
    Moved,
    Resized,
    QuietZone,
    Unexpected,
    /// Nothing can be said of it, so it must not pass.
    Unjudged,
}

impl Fault {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Unreadable => "unreadable",
            Self::WrongData => "wrong-data",
            Self::Damaged => "damaged",
            Self::Moved => "moved",
            Self::Resized => "resized",
            Self::QuietZone => "quiet-zone",
            Self::Unexpected => "unexpected",
            Self::Unjudged => "unjudged",
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Finding {
    pub(crate) fault: Fault,
    pub(crate) message: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.fault.name(), self.message)
    }
}

/// A difference that does a symbol no harm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Departure {
    /// The Reference leaves the size to the receiver.
    OwnSize,
    /// The receiver did not follow a parameter.
    Parameter,
    /// The HRI is missing, unwanted or on the wrong side.
    Hri,
}

#[derive(Debug, Clone)]
pub(crate) struct Verdict {
    pub(crate) page: u64,
    /// Of the object in the job.
    pub(crate) offset: u64,
    /// Which BSA of the object, from 0.
    pub(crate) index: usize,
    pub(crate) symbology: Option<&'static str>,
    /// Whether the symbol must not be drawn.
    pub(crate) forbidden: bool,
    /// On the page, in inches.
    pub(crate) place: Rect,
    pub(crate) findings: Vec<Finding>,
    pub(crate) notes: Vec<(Departure, String)>,
}

impl Verdict {
    pub(super) fn add(&mut self, fault: Fault, message: impl Into<String>) {
        self.findings.push(Finding { fault, message: message.into() });
    }

    /// Each once.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        let mut faults: Vec<_> = self.findings.iter().map(|finding| finding.fault).collect();
        faults.sort();
        faults.dedup();
        faults
    }
}
