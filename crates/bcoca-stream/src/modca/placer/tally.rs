//! Counts what a page has asked for, against the limits.

use crate::fault::{Fault, Faults};
use crate::modca::bar_code::BarCode;
use crate::modca::limits;

#[derive(Debug, Default)]
pub(super) struct Tally {
    includes: usize,
    objects: usize,
    symbols: usize,
    bytes: usize,
    /// Whether a limit has been passed and reported.
    is_exceeded: bool,
}

impl Tally {
    pub(super) fn is_exceeded(&self) -> bool {
        self.is_exceeded
    }

    /// Whether the page may have this include or image.
    pub(super) fn admit_include(&mut self, offset: u64, bytes: usize, faults: &mut Faults) -> bool {
        self.includes += 1;
        self.bytes = self.bytes.saturating_add(bytes);
        let counts = [(self.includes, limits::INCLUDES, "includes"), self.byte_count()];
        self.check(counts, offset, faults) && !self.is_exceeded
    }

    /// Whether the page may have this object. Too many includes do not shut out its own objects.
    #[inline]
    pub(super) fn admit_object(&mut self, bar_code: &BarCode, faults: &mut Faults) -> bool {
        self.objects += 1;
        self.symbols = self.symbols.saturating_add(bar_code.symbols());
        self.bytes = self.bytes.saturating_add(bar_code.data_bytes());
        let counts = [
            (self.objects, limits::OBJECTS, "bar code objects"),
            (self.symbols, limits::SYMBOLS, "symbols"),
            self.byte_count(),
        ];
        self.check(counts, bar_code.offset, faults)
    }

    fn byte_count(&self) -> (usize, usize, &'static str) {
        (self.bytes, limits::PAGE_BYTES, "bytes of bar code objects and includes")
    }

    #[inline]
    fn check<const N: usize>(
        &mut self,
        counts: [(usize, usize, &str); N],
        offset: u64,
        faults: &mut Faults,
    ) -> bool {
        let Some((_, limit, what)) = counts.into_iter().find(|(count, limit, _)| count > limit)
        else {
            return true;
        };
        if !std::mem::replace(&mut self.is_exceeded, true) {
            let fault =
                Fault::new(offset, format_args!("the page passes the limit of {limit} {what}"));
            faults.push(fault.so("those from here on are left out").at_limit());
        }
        false
    }
}
