//! One sheet that a medium map makes, while its slots are being filled.

use std::mem;
use std::sync::Arc;

use bcoca_core::{Point, Transform};

use super::paper::Paper;
use crate::modca::form_map::{CopySubgroup, MediumMap, Slot};
use crate::modca::placer::Placer;
use crate::sheet::Layer;
use crate::{Face, Side};

#[derive(Debug)]
pub(super) struct Sheet {
    number: u64,
    map: Arc<MediumMap>,
    paper: Paper,
    /// The first slot that has not been passed.
    next: usize,
    /// Whether each face has had a page, if only a blank one.
    has_page: [bool; 2],
}

impl Sheet {
    /// Prints the constant sides. `page` is the size of the pages that are to come.
    pub(super) fn begin(
        number: u64,
        map: Arc<MediumMap>,
        page: Point,
        placer: &mut Placer<'_>,
    ) -> Self {
        let paper = Paper::new(&map, page);
        let sheet = Self { number, map, paper, next: 0, has_page: [false; 2] };
        for copy in sheet.map.copies.iter().filter(|copy| copy.is_constant) {
            sheet.begin_side(copy, None, placer);
        }
        sheet
    }

    /// Goes on under another medium map, if that would make the same sheet.
    pub(super) fn continue_with(&mut self, map: &Arc<MediumMap>) -> bool {
        let may_follow = map.may_follow(&self.map);
        if may_follow {
            self.map = map.clone();
        }
        may_follow
    }

    /// Passes over slots up to the next on this face. `false` if there is none.
    pub(super) fn skip_to(&mut self, face: Face) -> bool {
        let found = self.map.slots.iter().skip(self.next).position(|slot| slot.face == face);
        self.next += found.unwrap_or(0);
        found.is_some()
    }

    /// Puts the page in the next slot that takes one, and prints the blank pages before that.
    /// `false` if there is none.
    pub(super) fn place_page(&mut self, placer: &mut Placer<'_>) -> bool {
        while let Some(slot) = self.map.slots.get(self.next) {
            self.next += 1;
            let is_first = !mem::replace(&mut self.has_page[slot.face as usize], true);
            let copies =
                self.map.copies.iter().filter(|it| it.face == slot.face && !it.is_constant);
            let Some(side) = copies.clone().next().map(|copy| self.side(copy)) else { continue };
            let to_side = self.paper.to_side(slot);
            if slot.takes_page {
                placer.page.lie_on(side, to_side);
            }
            let has_side_alone = slot.takes_page && self.map.partitions.unwrap_or(1) == 1;
            for (index, copy) in copies.enumerate().filter(|_| is_first) {
                self.begin_side(copy, (has_side_alone && index == 0).then_some(slot), placer);
            }
            if slot.takes_page {
                placer.enter_layer(Layer::Page, self.paper.page_bounds(slot));
                self.print_page_overlays(slot, Transform::IDENTITY, placer);
                return true;
            }
            placer.enter_layer(Layer::BlankPage(side), self.paper.side_bounds(Transform::IDENTITY));
            self.print_page_overlays(slot, to_side, placer);
        }
        false
    }

    /// Prints a side's medium overlays. They join the picture of the page in `under`, if any.
    fn begin_side(&self, copy: &CopySubgroup, under: Option<&Slot>, placer: &mut Placer<'_>) {
        let side = self.side(copy);
        if !placer.begin_side(side, &self.map) {
            return;
        }
        let (layer, from_side, to_side) = match under {
            Some(slot) => (Layer::UnderPage, slot.from_partition, slot.to_partition),
            None => (Layer::Medium(side), Transform::IDENTITY, Transform::IDENTITY),
        };
        placer.enter_layer(layer, self.paper.side_bounds(to_side));
        for name in &copy.overlays {
            placer.form_overlay(name, from_side, &self.map);
        }
    }

    fn print_page_overlays(&self, slot: &Slot, from_page: Transform, placer: &mut Placer<'_>) {
        for (name, to_page) in &slot.overlays {
            placer.form_overlay(name, to_page.then(&from_page), &self.map);
        }
    }

    fn side(&self, copy: &CopySubgroup) -> Side {
        Side {
            earlier_copies: copy.earlier_copies,
            repeats: copy.repeats,
            is_constant: copy.is_constant,
            is_size_known: self.paper.is_known(),
            ..Side::new(self.number, copy.face, self.paper.size)
        }
    }
}
