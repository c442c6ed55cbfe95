//! Packs fields of any width into bytes, most significant bit first.

use alloc::vec::Vec;

/// Appends bits to a buffer that the encoder keeps.
pub(crate) struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    /// The low `count` bits are not yet stored.
    pending: u64,
    count: u32,
}

impl<'a> BitWriter<'a> {
    /// Starts `bytes` afresh.
    #[inline]
    pub(crate) fn new(bytes: &'a mut Vec<u8>) -> Self {
        bytes.clear();
        Self { bytes, pending: 0, count: 0 }
    }

    /// Appends `value` in `width` bits, at most 32.
    #[inline]
    pub(crate) fn push(&mut self, value: u32, width: u32) {
        debug_assert!(width <= 32 && u64::from(value) >> width == 0);
        self.pending = self.pending << width | u64::from(value);
        self.count += width;
        if self.count >= 32 {
            self.count -= 32;
            self.bytes.extend_from_slice(&((self.pending >> self.count) as u32).to_be_bytes());
        }
    }

    /// Bits written so far.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bytes.len() * 8 + self.count as usize
    }

    /// Fills the last byte with zeros and returns the number of bits written.
    #[inline]
    pub(crate) fn finish(self) -> usize {
        let len = self.len();
        let rest = ((self.pending << (32 - self.count)) as u32).to_be_bytes();
        self.bytes.extend_from_slice(&rest[..self.count.div_ceil(8) as usize]);
        len
    }
}
