//! Faults of the envelope, as opposed to the exceptions of a bar code object.

use std::fmt;

use bcoca_core::IpdsId;

/// Something wrong with the MO:DCA or IPDS around the bar codes. Reading goes on where it can.
///
/// `Display` says what was found, what is allowed and what was done.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub(crate) offset: u64,
    pub(crate) message: String,
    pub(crate) ipds_id: Option<IpdsId>,
}

impl Fault {
    #[cold]
    pub(crate) fn new(offset: u64, message: impl fmt::Display) -> Self {
        Self { offset, message: message.to_string(), ipds_id: None }
    }

    /// Where it is, in bytes from the start of the input.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The exception that an IPDS printer reports for it, if any.
    pub fn ipds_id(&self) -> Option<IpdsId> {
        self.ipds_id
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}
