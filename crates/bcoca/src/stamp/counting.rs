//! Reads a job's pages, and counts pages and sheets within each piece.
//!
//! The first sheet of a piece already says how many follow, so the end of the piece must be found
//! first. A short piece is read ahead and held. For a long one a second reader, the scout, goes over
//! the input again. It only ever moves forward, so it costs at most one more pass in all.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::mem;

use super::Position;
use crate::stream::{Face, Page, Reader};

/// How many pages are read ahead. Of a page, only its TLEs and bar code objects are held.
const HELD_PAGES: usize = 16;
/// Nothing is read ahead of a page with more symbols than this, or more bytes in their data.
const LIGHT_SYMBOLS: usize = 64;
const LIGHT_BYTES: usize = 64 << 10;

/// Gives each page of a job with its position, in turn.
pub(super) struct Counting<R> {
    reader: Reader<R>,
    /// The pages that `reader` has given early. The last may be the trailer.
    ahead: VecDeque<Page>,
    /// Buffers for them.
    spare: Vec<Page>,
    /// Without one nothing is read ahead, and `pages` and `sheets` stay 0.
    scout: Option<Reader<R>>,
    /// That of the page before.
    position: Position,
}

impl<R: Read> Counting<R> {
    /// Both readers are at the start of the same job.
    pub(super) fn new(reader: Reader<R>, scout: Option<Reader<R>>) -> Self {
        let (ahead, spare) = (VecDeque::new(), Vec::new());
        Self { reader, ahead, spare, scout, position: Position::default() }
    }

    /// Fills `page`. At the end of the job that is the trailer, which has no position.
    pub(super) fn next(&mut self, page: &mut Page) -> io::Result<Option<Position>> {
        match self.ahead.pop_front() {
            Some(held) => self.spare.push(mem::replace(page, held)),
            None => drop(self.reader.read_page(page)?),
        }
        if page.is_trailer() {
            return Ok(None);
        }
        let (mut position, side) = (self.position, page.side());
        if page.piece() == position.piece {
            position.page += 1;
            position.sheet += side.sheet().saturating_sub(position.job_sheet);
        } else {
            (position.piece, position.page, position.sheet) = (page.piece(), 1, 1);
            position.shares_sheet = side.sheet() == position.job_sheet;
            if self.scout.is_some() {
                let (last_page, last_sheet) = self.end_of_piece(page)?;
                position.pages = 1 + last_page.saturating_sub(page.number());
                position.sheets = 1 + last_sheet.saturating_sub(side.sheet());
            }
        }
        (position.job_page, position.job_sheet) = (page.number(), side.sheet());
        position.is_front = side.face() == Face::Front;
        self.position = position;
        Ok(Some(position))
    }

    /// The last page and sheet of the piece that begins with `first`. Reading ahead never passes the
    /// first page of the next piece, so nothing is held when this is called.
    fn end_of_piece(&mut self, first: &Page) -> io::Result<(u64, u64)> {
        let place = |page: &Page| (page.number(), page.side().sheet());
        let mut last = place(first);
        while self.ahead.len() < HELD_PAGES && is_light(self.ahead.back().unwrap_or(first)) {
            let mut page = self.spare.pop().unwrap_or_default();
            if !self.reader.read_page(&mut page)? || page.piece() != first.piece() {
                self.ahead.push_back(page);
                return Ok(last);
            }
            last = place(&page);
            self.ahead.push_back(page);
        }
        // The scout may lag by many pieces. It stops on the first page of the next one, which a
        // later call is given and so need not read again.
        let mut page = self.spare.pop().unwrap_or_default();
        if let Some(scout) = &mut self.scout {
            while scout.read_page(&mut page)? && page.piece() <= first.piece() {
                last = last.max(place(&page));
            }
        }
        self.spare.push(page);
        Ok(last)
    }
}

fn is_light(page: &Page) -> bool {
    let mut bsas = page.all_objects().flat_map(|object| object.bsas());
    let bytes: usize = bsas.by_ref().take(LIGHT_SYMBOLS).map(<[u8]>::len).sum();
    bytes <= LIGHT_BYTES && bsas.next().is_none() && page.all_objects().nth(LIGHT_SYMBOLS).is_none()
}
