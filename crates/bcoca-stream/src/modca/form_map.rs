//! Form maps, whose medium maps say how pages are laid on sheets [Form Map].

mod controls;
mod medium_map;

use std::io::Read;
use std::sync::Arc;

use controls::Controls;
pub(super) use controls::Eject;
pub(super) use medium_map::{CopySubgroup, MediumMap, Slot};

use super::fields::Fields;
use super::id::Id;
use super::name::Named;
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
