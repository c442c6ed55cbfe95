//! Places what a medium map adds to a sheet.

use std::fmt::Display;

use bcoca_core::Transform;

use super::{Frame, Placer};
use crate::Side;
use crate::fault::Fault;
use crate::modca::form_map::MediumMap;
use crate::modca::name::{Name, TOKEN};
use crate::modca::resource::{Body, Kind};
use crate::sheet::Layer;
use crate::surroundings::Plane;

impl Placer<'_> {
    /// Says what the next objects belong to, and what bounds them.
    pub(in crate::modca) fn enter_layer(&mut self, layer: Layer, medium: Plane) {
        self.page.set_layer(layer);
        self.medium = Some(medium);
    }

    /// Whether the page may bring another side with it.
    pub(in crate::modca) fn begin_side(&mut self, side: Side, map: &MediumMap) -> bool {
        let is_admitted = self.tally.admit_include(map.offset, 0, self.faults);
        if is_admitted {
            self.page.begin_side(side);
        }
        is_admitted
    }

    /// Places a medium overlay or a page overlay of `map`.
    pub(in crate::modca) fn form_overlay(
        &mut self,
        name: &[u8; TOKEN],
        to_page: Transform,
        map: &MediumMap,
    ) {
        let outer_file = self.faults.enter_file(map.source.clone());
        if self.tally.admit_include(map.offset, 0, self.faults) {
            let found = self.library.find(Kind::Overlay, Name(name), map.offset, self.faults);
            let placed = found.and_then(|resource| {
                let Body::Group(group) = &resource.body else { return Ok(()) };
                let frame = Frame::overlay(group, to_page);
                self.enter(&resource, group, frame, &frame, map.offset)
            });
            self.report(placed);
        }
        self.faults.enter_file(outer_file);
    }

    pub(in crate::modca) fn report_flaws(&mut self, map: &MediumMap) {
        map.flaws.iter().for_each(|flaw| self.map_fault(map, flaw));
    }

    pub(in crate::modca) fn map_fault(&mut self, map: &MediumMap, predicate: impl Display) {
        let message = format_args!("the medium map {:?} {predicate}", map.name);
        let fault = Fault::new(map.offset, message).with_doubt(crate::Doubt::Sheets);
        self.faults.push(fault.in_file(map.source.as_deref()));
    }
}
