//! Faults of the envelope, as opposed to the exceptions of a bar code object.

use std::sync::Arc;
use std::{fmt, mem};

use bcoca_core::IpdsId;

use crate::Page;

/// Something wrong with the MO:DCA or IPDS around the bar codes. Reading goes on where it can.
///
/// `Display` says what was found, what is allowed and what was done.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub(crate) offset: u64,
    pub(crate) message: String,
    pub(crate) ipds_id: Option<IpdsId>,
    kind: FaultKind,
    doubt: Option<Doubt>,
}

/// What a reader can only assume after a [`Fault`]. This serves stamping, which must not guess, and
/// is not part of the released interface.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// Where pieces begin and end.
    Pieces,
    /// How pages lie on sheets.
    Sheets,
    /// Which TLEs are in force.
    Tles,
}

/// What sort of thing a [`Fault`] is, for a program to act on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// Bytes are lost or changed, or the input is cut short.
    Damage,
    /// A structured field or a command breaks a rule of its envelope, or is missing.
    Syntax,
    /// An overlay, a medium map or another resource is missing or cannot be used.
    Resource,
    /// The input asks for something that the device lacks.
    Unsupported,
    /// Something could not be checked.
    Unchecked,
    /// The input asks for more than one of the reader's limits allows.
    Limit,
}

impl Fault {
    #[cold]
    pub(crate) fn new(offset: u64, message: impl fmt::Display) -> Self {
        Self {
            offset,
            message: message.to_string(),
            ipds_id: None,
            kind: FaultKind::Syntax,
            doubt: None,
        }
    }

    /// Adds what was done about it.
    #[cold]
    pub(crate) fn so(self, consequence: impl fmt::Display) -> Self {
        Self { message: format!("{}; {consequence}", self.message), ..self }
    }

    /// Marks it as a refusal at one of the reader's limits.
    pub(crate) fn at_limit(self) -> Self {
        self.of_kind(FaultKind::Limit)
    }

    /// A new fault is one of [syntax](FaultKind::Syntax).
    pub(crate) fn of_kind(self, kind: FaultKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_doubt(self, doubt: Doubt) -> Self {
        Self { doubt: Some(doubt), ..self }
    }

    /// What it leaves in doubt, if anything.
    #[doc(hidden)]
    pub fn doubt(&self) -> Option<Doubt> {
        self.doubt
    }

    /// Names the resource file that its offset counts in, if it is not in the input.
    pub(crate) fn in_file(self, file: Option<&str>) -> Self {
        let Some(file) = file else { return self };
        Self { message: format!("in the resource file {file:?}: {}", self.message), ..self }
    }

    /// What sort of fault it is.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }

    /// Where it is, in bytes from the start of the input, or of the resource file that its message
    /// begins by naming.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The exception that an IPDS printer reports for it, if any.
    pub fn ipds_id(&self) -> Option<IpdsId> {
        self.ipds_id
    }

    /// Whether the input asked for more than one of the reader's limits allows. Real jobs do not,
    /// so a caller may well stop here rather than read on.
    pub fn is_limit(&self) -> bool {
        self.kind == FaultKind::Limit
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

/// The faults since the last page, bounded in number.
#[derive(Debug, Clone, Default)]
pub(crate) struct Faults {
    listed: Vec<Fault>,
    notes: Vec<Fault>,
    /// Where the first that was not listed is, and how many were not.
    unlisted: Option<(u64, u64)>,
    /// The resource file that is being read or placed.
    file: Option<Arc<str>>,
}

impl Faults {
    /// How many are listed for one page. The first refusal at a limit is listed in any case.
    const LIMIT: usize = 100;

    #[cold]
    pub(crate) fn push(&mut self, fault: Fault) {
        let fault = fault.in_file(self.file.as_deref());
        // A resource that is placed several times has the same faults each time.
        if self.listed.contains(&fault) {
            return;
        }
        let is_first_limit = || fault.is_limit() && !self.listed.iter().any(Fault::is_limit);
        if self.listed.len() < Self::LIMIT || is_first_limit() {
            self.listed.push(fault);
        } else {
            self.unlisted.get_or_insert((fault.offset, 0)).1 += 1;
        }
    }

    /// Adds something that could not be checked, though nothing is known to be wrong.
    #[cold]
    pub(crate) fn note(&mut self, note: Fault) {
        if self.notes.len() < Self::LIMIT {
            self.notes.push(note.of_kind(FaultKind::Unchecked));
        }
    }

    /// The resource file that is being read or placed.
    pub(crate) fn file(&self) -> Option<Arc<str>> {
        self.file.clone()
    }

    /// Lays the next faults to a resource file, or to the input. Returns what they were laid to.
    pub(crate) fn enter_file(&mut self, file: Option<Arc<str>>) -> Option<Arc<str>> {
        mem::replace(&mut self.file, file)
    }

    #[inline]
    pub(crate) fn move_to(&mut self, page: &mut Page) {
        if self.listed.is_empty() && self.notes.is_empty() {
            return;
        }
        page.faults.append(&mut self.listed);
        page.notes.append(&mut self.notes);
        if let Some((offset, count)) = self.unlisted.take() {
            let fault = Fault::new(offset, format_args!("{count} more faults are not listed"));
            page.faults.push(fault.of_kind(FaultKind::Unchecked));
        }
    }
}
