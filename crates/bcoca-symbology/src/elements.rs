//! The narrow and wide elements of a two-level symbol.

use core::fmt::{self, Write};

use crate::Modules;
use crate::modules::RowWriter;

/// The bars and spaces of a two-level symbol in turn, from the first bar to the last.
///
/// Intercharacter gaps are narrow spaces. `Display` writes `n` or `w` for each element.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Elements {
    wide: Modules,
}

impl Elements {
    /// No elements.
    pub const fn new() -> Self {
        Self { wide: Modules::new() }
    }

    /// The number of bars and spaces.
    #[inline]
    pub const fn len(&self) -> usize {
        self.wide.width()
    }

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether element `index` is wide. Even indices are bars.
    #[inline]
    pub fn is_wide(&self, index: usize) -> bool {
        self.wide.get(index, 0)
    }

    /// Element `index` in bit `index % 64` of word `index / 64`, set where it is wide.
    #[inline]
    pub fn words(&self) -> &[u64] {
        self.wide.row(0)
    }

    /// Makes this `len` narrow elements, keeping its allocation.
    #[inline]
    pub fn reset(&mut self, len: usize) {
        self.wide.reset(len, 1);
    }

    /// Makes one element wide. An index beyond the last is ignored.
    pub fn widen(&mut self, index: usize) {
        self.wide.set(index, 0);
    }

    /// Starts a symbol of `len` elements; the writer takes 1 for wide.
    #[inline]
    pub(crate) fn writer(&mut self, len: usize) -> RowWriter<'_> {
        self.reset(len);
        self.wide.row_writer(0)
    }
}

impl fmt::Display for Elements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.len()).try_for_each(|i| f.write_char(if self.is_wide(i) { 'w' } else { 'n' }))
    }
}
