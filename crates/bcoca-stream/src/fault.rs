//! Faults of the envelope, as opposed to the exceptions of a bar code object.

use std::sync::Arc;
use std::{fmt, mem};

use bcoca_core::IpdsId;

/// Something wrong with the MO:DCA or IPDS around the bar codes. Reading goes on where it can.
///
/// `Display` says what was found, what is allowed and what was done.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub(crate) offset: u64,
    pub(crate) message: String,
    pub(crate) ipds_id: Option<IpdsId>,
    is_limit: bool,
}

impl Fault {
    #[cold]
    pub(crate) fn new(offset: u64, message: impl fmt::Display) -> Self {
        Self { offset, message: message.to_string(), ipds_id: None, is_limit: false }
    }

    /// Adds what was done about it.
    #[cold]
    pub(crate) fn so(self, consequence: impl fmt::Display) -> Self {
        Self { message: format!("{}; {consequence}", self.message), ..self }
    }

    /// Marks it as a refusal at one of the reader's limits.
    pub(crate) fn at_limit(self) -> Self {
        Self { is_limit: true, ..self }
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
        self.is_limit
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

/// The faults since the last page, bounded in number.
#[derive(Debug, Default)]
pub(crate) struct Faults {
    listed: Vec<Fault>,
    /// Where the first that was not listed is, and how many were not.
    unlisted: Option<(u64, u64)>,
    /// The resource file that is being read or placed.
    file: Option<Arc<str>>,
}

impl Faults {
    /// How many are listed for one page. The first refusal at a limit is listed in any case.
    const LIMIT: usize = 100;

    #[cold]
    pub(crate) fn push(&mut self, mut fault: Fault) {
        if let Some(file) = &self.file {
            fault.message = format!("in the resource file {file:?}: {}", fault.message);
        }
        // A resource that is placed several times has the same faults each time.
        if self.listed.contains(&fault) {
            return;
        }
        let is_first_limit = || fault.is_limit && !self.listed.iter().any(Fault::is_limit);
        if self.listed.len() < Self::LIMIT || is_first_limit() {
            self.listed.push(fault);
        } else {
            self.unlisted.get_or_insert((fault.offset, 0)).1 += 1;
        }
    }

    /// Lays the next faults to a resource file, or to the input. Returns what they were laid to.
    pub(crate) fn enter_file(&mut self, file: Option<Arc<str>>) -> Option<Arc<str>> {
        mem::replace(&mut self.file, file)
    }

    #[inline]
    pub(crate) fn move_to(&mut self, list: &mut Vec<Fault>) {
        list.append(&mut self.listed);
        if let Some((offset, count)) = self.unlisted.take() {
            list.push(Fault::new(offset, format_args!("{count} more faults are not listed")));
        }
    }
}
