//! The versions that a symbol may take.

use core::ops::RangeInclusive;

use crate::Error;

/// The versions that the options leave open.
#[derive(Debug, Clone)]
pub(crate) struct Versions {
    pub(crate) range: RangeInclusive<u8>,
    /// What to report if none of them holds the data.
    pub(crate) overflow: Error,
}

impl Versions {
    /// `None` if `version` is not from 1 to `last`.
    pub(crate) fn new(version: Option<u8>, fixed_size: bool, last: u8) -> Option<Self> {
        let first = version.unwrap_or(1);
        (1..=last).contains(&first).then_some(if fixed_size && version.is_some() {
            Self { range: first..=first, overflow: Error::ExceedsSize }
        } else {
            Self { range: first..=last, overflow: Error::TooMuchData }
        })
    }
}
