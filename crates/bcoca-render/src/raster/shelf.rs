//! Parts a page into shelves: stretches of rows that no item crosses into or out of.
//!
//! Rows are coded from the top, across the whole page. On a shelf of its own, a symbol can still be
//! coded in the way that suits it.

use super::{Block, Placed, Raster};

pub(super) struct Shelf<'s, 'a> {
    pub(super) items: &'s [Placed<'a>],
    /// Around their reaches.
    pub(super) window: Block,
}

impl<'a> Raster<'a> {
    /// From the top. The items lose the order in which they are painted.
    pub(super) fn shelves(&mut self) -> impl Iterator<Item = Shelf<'_, 'a>> {
        self.items.sort_unstable_by_key(|placed| placed.reach.top);
        let mut rest = &self.items[..];
        std::iter::from_fn(move || {
            let (mut window, mut count) = (rest.first()?.reach, 1);
            while let Some(next) = rest.get(count).filter(|next| next.reach.top < window.bottom) {
                (window, count) = (window.union(next.reach), count + 1);
            }
            Some(Shelf { items: rest.split_off(..count)?, window })
        })
    }
}
