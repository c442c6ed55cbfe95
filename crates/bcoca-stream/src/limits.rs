//! What one input may ask for, in either envelope. Each limit lies well above real jobs.

pub(crate) const MIB: usize = 1 << 20;

/// Includes within includes. MO:DCA itself has two levels: an overlay's page segment.
pub(crate) const INCLUDE_DEPTH: usize = 16;

/// Bar code objects on one page.
pub(crate) const OBJECTS: usize = 50_000;

/// Symbols on one page.
pub(crate) const SYMBOLS: usize = 100_000;

/// Bytes of bar code objects and includes on one page, counted each time that they are placed.
pub(crate) const PAGE_BYTES: usize = 32 * MIB;

/// Bytes held for overlays, page segments, bar code objects and form maps. Their text, graphics
/// and images are not held.
pub(crate) const RESOURCE_BYTES: usize = 128 * MIB;

/// What a page has used of its limits.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Load {
    pub(crate) objects: usize,
    pub(crate) symbols: usize,
    pub(crate) bytes: usize,
}

/// A limit that has been passed. `Display` gives it, as in "100000 symbols".
#[derive(Debug, Clone, Copy, thiserror::Error)]
#[error("{limit} {what}")]
pub(crate) struct Excess {
    pub(crate) limit: usize,
    pub(crate) what: &'static str,
}

impl Excess {
    #[inline]
    pub(crate) fn check(count: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if count > limit { Err(Self { limit, what }) } else { Ok(()) }
    }
}

impl Load {
    #[inline]
    pub(crate) fn add(&mut self, more: Self) -> Result<(), Excess> {
        self.objects = self.objects.saturating_add(more.objects);
        self.symbols = self.symbols.saturating_add(more.symbols);
        self.bytes = self.bytes.saturating_add(more.bytes);
        Excess::check(self.objects, OBJECTS, "bar code objects")?;
        Excess::check(self.symbols, SYMBOLS, "symbols")?;
        Excess::check(self.bytes, PAGE_BYTES, "bytes of bar code objects and includes")
    }
}
