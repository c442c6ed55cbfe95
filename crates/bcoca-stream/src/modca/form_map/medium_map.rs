//! A medium map as a plan of one sheet: its copies, and the places that pages fill in turn
//! [Medium Map; Page Position (PGP) Format 2].

use std::hash::Hasher;
use std::io::Read;
use std::sync::Arc;

use bcoca_core::{Angle, Point, Transform};

use super::controls::{
    Controls, CopyCount, Eject, MAX_IDS, MAX_MEDIUM_OVERLAYS, Modification, PagePosition,
};
use crate::Face;
use crate::fault::{Fault, Faults};
use crate::modca::fields::Fields;
use crate::modca::id::Id;
use crate::modca::measure::{self, Pair, Units};
use crate::modca::name::{Name, TOKEN};

#[derive(Debug)]
pub(in crate::modca) struct MediumMap {
    pub(in crate::modca) name: String,
    pub(in crate::modca) offset: u64,
    /// Its file, if the input does not hold it.
    pub(in crate::modca) source: Option<Arc<str>>,
    pub(in crate::modca) eject: Eject,
    /// In inches, along each axis for which it is given.
    pub(in crate::modca) size: [Option<f64>; 2],
    /// `None` without N-up.
    pub(in crate::modca) partitions: Option<u8>,
    /// Whether each slot names its partition, so that a page may reach out of it.
    pub(in crate::modca) is_explicit: bool,
    pub(in crate::modca) copies: Vec<CopySubgroup>,
    pub(in crate::modca) slots: Vec<Slot>,
    /// What is wrong with it, as the rest of a sentence about it.
    pub(in crate::modca) flaws: Vec<String>,
    medium_level: u64,
}

/// One side of a run of like copies.
#[derive(Debug)]
pub(in crate::modca) struct CopySubgroup {
    pub(in crate::modca) face: Face,
    pub(in crate::modca) earlier_copies: u16,
    pub(in crate::modca) repeats: u16,
    pub(in crate::modca) is_constant: bool,
    pub(in crate::modca) overlays: Vec<[u8; TOKEN]>,
    has_preprinted_form: bool,
}

/// A place for a page.
#[derive(Debug)]
pub(in crate::modca) struct Slot {
    pub(in crate::modca) face: Face,
    /// From 0.
    pub(in crate::modca) partition: u8,
    /// From the page to the partition.
    pub(in crate::modca) to_partition: Transform,
    pub(in crate::modca) from_partition: Transform,
    /// If not, it stays blank but for its overlays.
    pub(in crate::modca) takes_page: bool,
    /// Each with its transform to the page.
    pub(in crate::modca) overlays: Vec<([u8; TOKEN], Transform)>,
}

impl MediumMap {
    /// Reads a medium map that stands in a document, from the current field, its BMM.
    pub(in crate::modca) fn read_internal<R: Read>(
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) -> Self {
        Self::read(Controls::default(), fields, faults)
    }

    /// `controls` are those of the document environment group.
    pub(super) fn read<R: Read>(
        mut controls: Controls,
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) -> Self {
        let begin = fields.current();
        let (name, offset) = (Name::of(begin.data, TOKEN).decode(), begin.offset);
        let eject = Eject::parse(begin.data.get(TOKEN..).unwrap_or_default());
        while let Some(id) = fields.advance(faults).filter(|&id| id != Id::BMM.end()) {
            if id.is_boundary() || id == Id::BMM || id == Id::BFM.end() {
                fields.put_back();
                faults.push(Fault::unended(Id::BMM, offset, fields.position()));
                break;
            }
            controls.read(&fields.current(), faults);
        }
        let mut map = Self {
            name,
            offset,
            source: faults.file(),
            eject,
            size: controls.medium.map_or([None; 2], |medium| medium.size),
            partitions: None,
            is_explicit: false,
            copies: Vec::new(),
            slots: Vec::new(),
            flaws: Vec::new(),
            medium_level: controls.medium_level.finish(),
        };
        map.plan_copies(&controls);
        map.plan_slots(&controls);
        map
    }

    /// Whether it lets any page print.
    pub(in crate::modca) fn takes_pages(&self) -> bool {
        self.slots.iter().any(|slot| slot.takes_page)
    }

    /// Whether its pages may go on a sheet that was begun under `earlier`.
    pub(in crate::modca) fn may_follow(&self, earlier: &Self) -> bool {
        self.partitions.is_some()
            && (self.medium_level, self.is_explicit) == (earlier.medium_level, earlier.is_explicit)
    }

    pub(super) fn bytes(&self) -> usize {
        let copies = self.copies.iter().map(|it| size_of_val(it) + size_of_val(&*it.overlays));
        let slots = self.slots.iter().map(|it| size_of_val(it) + size_of_val(&*it.overlays));
        let texts = self.flaws.iter().chain([&self.name]).map(String::len);
        size_of::<Self>() + copies.chain(slots).chain(texts).sum::<usize>()
    }

    /// [Medium Copy Count (MCC)]: in duplex, the subgroups make fronts and backs in turn.
    fn plan_copies(&mut self, controls: &Controls) {
        if controls.has_more_copies {
            self.add_flaw(format!("has over {MAX_IDS} copy subgroups; the rest are not checked"));
        }
        let only = [CopyCount::default()];
        let counts = if controls.copies.is_empty() { &only } else { &controls.copies[..] };
        let (mut counts, mut earlier_copies) = (counts.iter(), 0_u16);
        while let Some(count) = counts.next() {
            let front = self.modification(controls, count);
            self.partitions = self.partitions.or(front.partitions);
            let back = front
                .is_duplex
                .then(|| self.modification(controls, counts.next().unwrap_or(count)));
            for (face, modification) in [(Face::Front, Some(front)), (Face::Back, back)] {
                let Some(modification) = modification else { continue };
                let ids = modification.overlays.iter().chain(&modification.preprinted_form);
                let overlays = ids.filter_map(|&id| self.overlay_name(controls, id)).collect();
                self.copies.push(CopySubgroup {
                    face,
                    earlier_copies,
                    repeats: count.repeats,
                    is_constant: modification.is_constant,
                    overlays,
                    has_preprinted_form: modification.preprinted_form.is_some(),
                });
            }
            earlier_copies = earlier_copies.saturating_add(count.repeats).saturating_add(1);
        }
    }

    fn modification(&mut self, controls: &Controls, count: &CopyCount) -> Modification {
        let id = count.modification;
        let found = controls.modifications.iter().find(|it| it.id == id);
        if found.is_none() && id != 0 {
            self.add_flaw(format!("has no {} {id}; the defaults are used", Id::MMC));
        }
        if found.is_some_and(|it| it.has_more_overlays) {
            self.add_flaw(format!(
                "calls for over {MAX_MEDIUM_OVERLAYS} overlays on a side; the rest are not checked"
            ));
        }
        found.cloned().unwrap_or_default()
    }

    fn overlay_name(&mut self, controls: &Controls, id: u8) -> Option<[u8; TOKEN]> {
        let found = controls.overlay_names.iter().find(|entry| entry.0 == id);
        if found.is_none() {
            self.add_flaw(format!(
                "calls for medium overlay {id}, which no {} names; it is not checked",
                Id::MMO
            ));
        }
        found.map(|entry| entry.1)
    }

    fn plan_slots(&mut self, controls: &Controls) {
        let given = controls.positions.iter().copied();
        self.is_explicit = self.partitions.is_some() && given.clone().any(|it| it.partition > 0);
        let count = self.partitions.unwrap_or(1);
        let mut positions = Vec::new();
        if self.is_explicit {
            positions.extend(given);
            // Explicit placement ignores the Constant Forms Control.
            self.copies.iter_mut().for_each(|copy| copy.is_constant = false);
        } else {
            for face in [Face::Front, Face::Back] {
                let own = given.clone().find(|it| it.face == face).or(given.clone().next());
                let own = own.unwrap_or_default();
                let pmc = own.pmc.filter(|_| self.partitions.is_some());
                let position = |partition| PagePosition { face, partition, flags: 0, pmc, ..own };
                positions.extend((1..=count).map(position));
            }
        }
        for position in positions {
            let mut copies = self.copies.iter().filter(|it| it.face == position.face).peekable();
            let exists = copies.peek().is_some() && (1..=count).contains(&position.partition);
            if let Some(first) = copies.find(|it| !it.is_constant).filter(|_| exists) {
                let slot = self.slot(controls, &position, first.has_preprinted_form);
                self.slots.push(slot);
            } else if self.is_explicit && !exists {
                let PagePosition { face, partition, .. } = position;
                self.add_flaw(format!(
                    "puts a page in partition {partition} of the {face}, which its sheets lack; \
                     that place is passed over"
                ));
            }
        }
    }

    /// [Page Modification Control (PMC)]: a page takes one preprinted form, and none if its side
    /// has one.
    fn slot(&mut self, controls: &Controls, position: &PagePosition, mut has_form: bool) -> Slot {
        let has = |flag| position.flags & flag != 0;
        let origin = self.inches(controls, position.origin, None);
        let base =
            if has(PagePosition::OVERLAYS_FROM_PARTITION) { origin } else { Point::default() };
        let mut overlays = Vec::new();
        for overlay in controls.page_overlays.iter().filter(|_| !has(PagePosition::NO_OVERLAYS)) {
            let is_selected = position.pmc.is_none_or(|id| id == overlay.pmc);
            if is_selected && !(overlay.is_preprinted_form && has_form) {
                has_form |= overlay.is_preprinted_form;
                let Point { x, y } = self.inches(controls, overlay.origin, overlay.units);
                let to_page = measure::placed_at(Point::new(x - base.x, y - base.y), overlay.angle);
                overlays.push((overlay.name, to_page));
            }
        }
        let back = Transform::rotation(Angle::from_degrees(360 - position.angle.degrees() as u16));
        Slot {
            face: position.face,
            partition: position.partition - 1,
            to_partition: measure::placed_at(origin, position.angle),
            from_partition: Transform::translation(-origin.x, -origin.y).then(&back),
            takes_page: !has(PagePosition::NO_PAGE),
            overlays,
        }
    }

    fn inches(&mut self, controls: &Controls, pair: Pair, units: Option<Units>) -> Point {
        let units = units.or(controls.medium.map(|medium| medium.units));
        let has_overlays = !controls.page_overlays.is_empty()
            || self.copies.iter().any(|copy| !copy.overlays.is_empty());
        if units.is_none() && pair != [0, 0] && has_overlays {
            self.add_flaw(format!("has no {} with valid units; its offsets count as 0", Id::MDD));
        }
        units.map_or(Point::default(), |units| units.inches(pair))
    }

    fn add_flaw(&mut self, flaw: String) {
        if !self.flaws.contains(&flaw) {
            self.flaws.push(flaw);
        }
    }
}
