//! The overlays that a form map adds to pages [Form Map; Medium Map].

mod controls;

use std::io::Read;
use std::sync::Arc;

use bcoca_core::{Angle, Point, Transform};
use controls::{Controls, Modification, PagePosition, Side};

use super::fields::Fields;
use super::id::Id;
use super::measure::{self, Pair, Units};
use super::name::{Name, Named, TOKEN};
use super::resource::Budget;
use crate::fault::{Fault, Faults};

#[derive(Debug)]
pub(super) struct FormMap(Named<Arc<MediumMap>>);

impl FormMap {
    /// Reads from the current field, a BFM, to the form map's end.
    pub(super) fn read<R: Read>(
        fields: &mut Fields<R>,
        budget: &mut Budget,
        faults: &mut Faults,
    ) -> Self {
        let offset = fields.current().offset;
        let (mut maps, mut shared) = (Named::new(), Controls::default());
        while let Some(id) = fields.advance(faults) {
            match id {
                Id::BMM => {
                    let map = MediumMap::read(shared.clone(), fields, faults);
                    if budget.spend(map.bytes()) {
                        maps.push(map.name.clone(), Arc::new(map));
                    }
                }
                // The document environment group.
                Id::MMO | Id::MDD | Id::PGP | Id::PGP1 => shared.read(&fields.current(), faults),
                _ if id == Id::BFM.end() => return Self(maps),
                _ if id.is_boundary() => {
                    fields.put_back();
                    break;
                }
                _ => {}
            }
        }
        faults.push(Fault::unended(Id::BFM, offset, fields.position()));
        Self(maps)
    }

    /// The medium map that each document starts with.
    pub(super) fn first(&self) -> Option<&Arc<MediumMap>> {
        self.0.at(0)
    }

    pub(super) fn find(&self, name: &str) -> Option<&Arc<MediumMap>> {
        self.0.find(name)
    }
}

/// An overlay that a medium map adds to a page.
#[derive(Debug, Clone, Copy)]
pub(super) struct FormOverlay {
    pub(super) name: [u8; TOKEN],
    /// From the overlay to the page, or why it has no place there.
    pub(super) to_page: Result<Transform, &'static str>,
}

#[derive(Debug)]
pub(super) struct MediumMap {
    pub(super) name: String,
    pub(super) offset: u64,
    /// The overlays of each page of a sheet.
    pages: Vec<Vec<FormOverlay>>,
}

impl MediumMap {
    /// Reads a medium map that stands in a document, from the current field, its BMM.
    pub(super) fn read_internal<R: Read>(fields: &mut Fields<R>, faults: &mut Faults) -> Self {
        Self::read(Controls::default(), fields, faults)
    }

    fn read<R: Read>(mut controls: Controls, fields: &mut Fields<R>, faults: &mut Faults) -> Self {
        let begin = fields.current();
        let (name, offset) = (Name::of(begin.data, TOKEN).decode(), begin.offset);
        while let Some(id) = fields.advance(faults).filter(|&id| id != Id::BMM.end()) {
            if id.is_boundary() || id == Id::BMM || id == Id::BFM.end() {
                fields.put_back();
                faults.push(Fault::unended(Id::BMM, offset, fields.position()));
                break;
            }
            controls.read(&fields.current(), faults);
        }
        Self { name, offset, pages: Sheet::new(&controls).pages() }
    }

    /// The overlays of the page that has `index` pages between it and the map's invocation.
    pub(super) fn overlays(&self, index: u64) -> &[FormOverlay] {
        let slot = index.checked_rem(self.pages.len() as u64);
        slot.map_or(&[], |slot| &self.pages[slot as usize])
    }

    fn bytes(&self) -> usize {
        let overlays = self.pages.iter().map(|page| size_of_val(page) + size_of_val(&**page));
        size_of::<Self>() + self.name.len() + overlays.sum::<usize>()
    }
}

/// Lays out the first copy of a sheet [Page Position (PGP) Format 2].
struct Sheet<'a> {
    controls: &'a Controls,
    sides: &'static [Side],
    /// `None` without N-up.
    partitions: Option<u8>,
}

impl<'a> Sheet<'a> {
    fn new(controls: &'a Controls) -> Self {
        let Modification { duplex, partitions, .. } = controls.modification(Side::Front);
        let sides: &[_] = if duplex { &[Side::Front, Side::Back] } else { &[Side::Front] };
        Self { controls, sides, partitions }
    }

    fn pages(&self) -> Vec<Vec<FormOverlay>> {
        let positions = self.positions();
        let mut pages = vec![Vec::new(); positions.len().max(1)];
        for &side in self.sides {
            let first = positions.iter().position(|position| position.side == side);
            let to_page = match first {
                None => Err("it is on a side of the sheet that carries no page"),
                Some(_) if self.partitions > Some(1) => Err("its sheet holds several pages (N-up)"),
                Some(index) => self.medium_to_page(&positions[index]),
            };
            let overlays = self.controls.medium_overlays(side);
            pages[first.unwrap_or(0)].extend(overlays.map(|name| FormOverlay { name, to_page }));
        }
        for (page, position) in pages.iter_mut().zip(&positions) {
            page.extend(self.page_overlays(position));
        }
        pages
    }

    /// The position of each page of a sheet, in the order in which pages fill them.
    fn positions(&self) -> Vec<PagePosition> {
        let given = self.controls.positions.iter().copied();
        if self.partitions.is_some() && given.clone().any(|position| position.is_explicit) {
            return given.filter(|position| position.takes_page).collect();
        }
        let variable =
            self.sides.iter().filter(|&&side| !self.controls.modification(side).constant);
        let of_side = |&side: &Side| {
            let position = given.clone().find(|it| it.side == side).or(given.clone().next());
            let PagePosition { origin, angle, pmc, .. } = position.unwrap_or_default();
            let pmc = pmc.filter(|_| self.partitions.is_some());
            let position = PagePosition { side, origin, angle, pmc, ..PagePosition::default() };
            std::iter::repeat_n(position, self.partitions.unwrap_or(1).into())
        };
        variable.flat_map(of_side).collect()
    }

    fn medium_to_page(&self, position: &PagePosition) -> Result<Transform, &'static str> {
        let origin = self.inches(position.origin, None)?;
        let back = Angle::from_degrees(360 - position.angle.degrees() as u16);
        Ok(Transform::translation(-origin.x, -origin.y).then(&Transform::rotation(back)))
    }

    /// [Page Modification Control (PMC)]
    fn page_overlays(&self, position: &PagePosition) -> impl Iterator<Item = FormOverlay> {
        let all = self.controls.page_overlays.iter().filter(|_| position.takes_overlays);
        all.filter(|overlay| position.pmc.is_none_or(|id| id == overlay.pmc)).map(|overlay| {
            let base = if position.overlays_from_partition { position.origin } else { [0, 0] };
            let to_page = self.inches(overlay.origin, overlay.units).and_then(|origin| {
                let base = self.inches(base, None)?;
                Ok(measure::placed_at(
                    Point::new(origin.x - base.x, origin.y - base.y),
                    overlay.angle,
                ))
            });
            FormOverlay { name: overlay.name, to_page }
        })
    }

    fn inches(&self, pair: Pair, units: Option<Units>) -> Result<Point, &'static str> {
        match units.or(self.controls.units) {
            Some(units) => Ok(units.inches(pair)),
            None if pair == [0, 0] => Ok(Point::default()),
            None => Err("its medium map has no Medium Descriptor (MDD) with valid units"),
        }
    }
}
