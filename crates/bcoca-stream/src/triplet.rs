//! Triplets: parameters that begin with a byte of length and a byte of ID. MO:DCA, IPDS and line
//! data have the same form, and the same IDs for those that they share.

use bcoca_core::Color;

pub(crate) const COLOR_SPECIFICATION: u8 = Color::TRIPLET_ID;
pub(crate) const RESET_MIXING: u8 = 0x70;

/// One triplet, from its length byte.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Triplet<'a>(pub(crate) &'a [u8]);

impl<'a> Triplet<'a> {
    #[inline]
    pub(crate) fn id(self) -> u8 {
        self.0[1]
    }

    #[inline]
    pub(crate) fn contents(self) -> &'a [u8] {
        &self.0[2..]
    }
}

/// The triplets in `list`, up to the first whose length is under 2 or passes the list's end.
#[inline]
pub(crate) fn triplets(list: &[u8]) -> Triplets<'_> {
    Triplets(list)
}

#[derive(Debug, Clone)]
pub(crate) struct Triplets<'a>(&'a [u8]);

impl<'a> Triplets<'a> {
    /// What has not been taken. After the last triplet, it is empty unless a length is faulty.
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.0
    }
}

impl<'a> Iterator for Triplets<'a> {
    type Item = Triplet<'a>;

    #[inline]
    fn next(&mut self) -> Option<Triplet<'a>> {
        let length = self.0.first().copied().filter(|&length| length >= 2)?;
        self.0.split_off(..usize::from(length)).map(Triplet)
    }
}
