//! The bytes of a bar code object, with their places in the input.

use std::ops::Range;

/// The BSD with its triplets, then each BSA.
#[derive(Debug, Clone, Default)]
pub(crate) struct Parts {
    bytes: Vec<u8>,
    parts: Vec<Part>,
}

#[derive(Debug, Clone)]
struct Part {
    range: Range<usize>,
    offset: u64,
}

impl Parts {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.parts.clear();
    }

    /// Appends a part that begins at `offset` in the input.
    #[inline]
    pub(crate) fn push(&mut self, offset: u64, bytes: &[u8]) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(bytes);
        self.parts.push(Part { range: start..self.bytes.len(), offset });
    }

    /// Becomes a copy of `other`, in its own allocations.
    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.bytes.clone_from(&other.bytes);
        self.parts.clone_from(&other.parts);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.parts.iter().map(|part| &self.bytes[part.range.clone()])
    }

    /// Where a part begins in the input.
    pub(crate) fn offset(&self, index: usize) -> Option<u64> {
        self.parts.get(index).map(|part| part.offset)
    }

    pub(crate) fn count(&self) -> usize {
        self.parts.len()
    }

    pub(crate) fn data_bytes(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.bytes.capacity() + self.parts.capacity() * size_of::<Part>()
    }
}
