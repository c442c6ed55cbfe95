//! A run of pages, and the replacements that a thread has drawn for them.

use std::collections::VecDeque;

use super::replacement::Replacement;
use super::resources::Resources;
use super::{Artist, Reason};
use crate::Page;

/// Once its pictures have this many bytes, the rest are drawn only as they are written.
const PICTURE_BYTES: usize = 2 << 20;

/// What becomes of an object that stands in a page: `None` if it needs no replacement.
pub(super) type Verdict = Result<Option<Replacement>, Reason>;

#[derive(Default)]
pub(super) struct Batch {
    /// The last batch ends with the input's trailer.
    pub(super) pages: Vec<Page>,
    /// For the first objects that stand in those pages, in their order.
    pub(super) verdicts: VecDeque<Verdict>,
}

impl Batch {
    /// The costly step, which any thread can take.
    pub(super) fn draw(&mut self, artist: &mut Artist, resources: &Resources) {
        self.pages.iter_mut().for_each(|page| artist.develop(page));
        let mut bytes = 0;
        for placed in self.pages.iter().flat_map(Page::objects) {
            if bytes > PICTURE_BYTES {
                break;
            } else if resources.is_of_page(placed) {
                let verdict = artist.replace(placed);
                bytes += verdict.iter().flatten().map(|it| it.picture.data.len()).sum::<usize>();
                self.verdicts.push_back(verdict);
            }
        }
    }
}
