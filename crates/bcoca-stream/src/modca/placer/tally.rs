//! Counts what a page has asked for, against the limits.

use crate::fault::{Fault, Faults};
use crate::limits::{Excess, Load};
use crate::modca::bar_code::BarCode;
use crate::modca::limits;

#[derive(Debug, Clone, Copy, Default)]
pub(in crate::modca) struct Tally {
    load: Load,
    includes: usize,
    /// Whether a limit has been passed and reported.
    is_exceeded: bool,
}

impl Tally {
    pub(super) fn is_exceeded(&self) -> bool {
        self.is_exceeded
    }

    /// Whether the page may have this include, image or side.
    pub(super) fn admit_include(&mut self, offset: u64, bytes: usize, faults: &mut Faults) -> bool {
        self.includes += 1;
        let added = self.load.add(Load { bytes, ..Load::default() });
        let outcome = Excess::check(self.includes, limits::INCLUDES, "includes").and(added);
        self.judge(outcome, offset, faults) && !self.is_exceeded
    }

    /// Whether the page may have this object. Too many includes do not shut out its own objects.
    #[inline]
    pub(super) fn admit_object(&mut self, bar_code: &BarCode, faults: &mut Faults) -> bool {
        let more = Load { objects: 1, symbols: bar_code.symbols(), bytes: bar_code.data_bytes() };
        let outcome = self.load.add(more);
        self.judge(outcome, bar_code.offset, faults)
    }

    #[inline]
    fn judge(&mut self, outcome: Result<(), Excess>, offset: u64, faults: &mut Faults) -> bool {
        let Err(excess) = outcome else { return true };
        if !std::mem::replace(&mut self.is_exceeded, true) {
            let fault = Fault::new(offset, format_args!("the page passes the limit of {excess}"));
            faults.push(fault.so("those from here on are left out").at_limit());
        }
        false
    }
}
