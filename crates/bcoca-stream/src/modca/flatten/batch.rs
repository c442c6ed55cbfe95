//! A run of pages, and the replacements that a thread has drawn for them.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::RangeInclusive;

use super::replacement::Replacement;
use super::resources::Resources;
use super::{Artist, Reason};
use crate::{Page, Reader};

// A batch ends at either of these. It is then long enough that handing it from thread to thread
// costs little, and short enough to stay in a processor's cache.
const PAGES: usize = 32;
const BSDS_AND_BSAS: usize = 256;

/// Once its pictures have this many bytes, the rest are drawn only as they are written.
const PICTURE_BYTES: usize = 2 << 20;

/// What becomes of an object that stands in a page: `None` if it needs no replacement.
pub(super) type Verdict = Result<Option<Replacement>, Reason>;

#[derive(Default)]
pub(super) struct Batch {
    pub(super) pages: Vec<Page>,
    /// Whether the last of `pages` is no page, but what follows the input's last one.
    pub(super) has_trailer: bool,
    /// For the first objects that stand in those pages, in their order.
    pub(super) verdicts: VecDeque<Verdict>,
}

impl Batch {
    /// Takes the next of the selected pages. Returns whether any may follow.
    pub(super) fn read(
        &mut self,
        reader: &mut Reader<impl Read>,
        selected: &RangeInclusive<u64>,
    ) -> io::Result<bool> {
        let (mut count, mut parts) = (0, 0);
        while count < PAGES && parts < BSDS_AND_BSAS && !self.has_trailer {
            if count == self.pages.len() {
                self.pages.push(Page::new());
            }
            let page = &mut self.pages[count];
            self.has_trailer = !reader.read_page(page)?;
            if self.has_trailer || selected.contains(&page.number()) {
                parts += page.objects().iter().map(|it| it.parts.count()).sum::<usize>();
                count += 1;
            }
        }
        self.pages.truncate(count);
        Ok(!self.has_trailer)
    }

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
