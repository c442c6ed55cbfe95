//! Walks through a page, an overlay or a page segment, stopping at what may put bar codes on it.

use std::io::Read;
use std::mem;

use super::environment::ActiveEnvironment;
use super::fields::{Field, Fields};
use super::id::Id;
use super::include::may_hold_bar_codes;
use crate::fault::{Fault, Faults};

/// What the current field is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    BarCode,
    Include,
    /// The retired resource group of a page.
    ResourceGroup,
    /// A Tag Logical Element of a page.
    Tag,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Begun,
    Environment,
    /// From here on, font mappings are other objects' own.
    Objects,
}

#[derive(Debug)]
pub(super) struct Contents {
    begin: Id,
    offset: u64,
    stage: Stage,
    /// Whether the fields of a bar code object have been found outside one, since the last item.
    has_strays: bool,
}

impl Contents {
    /// The contents of the Begin field at `offset`.
    pub(super) fn new(begin: Id, offset: u64) -> Self {
        Self { begin, offset, stage: Stage::Begun, has_strays: false }
    }

    /// Moves to the next item, taking in the active environment group on the way.
    #[inline]
    pub(super) fn next<R: Read>(
        &mut self,
        fields: &mut Fields<R>,
        environment: &mut ActiveEnvironment,
        faults: &mut Faults,
    ) -> Option<Item> {
        self.has_strays = false;
        while let Some(id) = fields.advance(faults) {
            match id {
                Id::BBC => return self.reach(Item::BarCode, environment, faults),
                Id::IOB | Id::IPO | Id::IPS | Id::IPG if may_hold_bar_codes(&fields.current()) => {
                    return self.reach(Item::Include, environment, faults);
                }
                Id::BRG if self.begin == Id::BPG && self.stage == Stage::Begun => {
                    return Some(Item::ResourceGroup);
                }
                Id::TLE if self.begin == Id::BPG => return Some(Item::Tag),
                Id::BAG if self.stage == Stage::Begun => self.stage = Stage::Environment,
                Id::BOG | Id::EAG if self.stage != Stage::Begun => self.stage = Stage::Objects,
                Id::PGD | Id::MCF | Id::MCF1 | Id::MDR | Id::MPS
                    if self.stage != Stage::Objects =>
                {
                    environment.read(&fields.current(), faults);
                }
                Id::BDD | Id::BDA if !mem::replace(&mut self.has_strays, true) => {
                    faults.push(Fault::stray(&fields.current()));
                }
                _ if id.is_continuous() => fields.skip_continuous(),
                _ if id == self.begin.end() => {
                    self.check_surface(environment, faults);
                    return None;
                }
                // A second environment group shows that a page's end and the next's start are lost.
                _ if id.is_boundary()
                    || id == self.begin
                    || self.is_second_group(id, environment) =>
                {
                    fields.put_back();
                    break;
                }
                _ => {}
            }
        }
        faults.push(Fault::unended(self.begin, self.offset, fields.position()));
        None
    }

    fn is_second_group(&self, id: Id, environment: &ActiveEnvironment) -> bool {
        matches!(id, Id::BAG | Id::PGD) && !environment.surface.is_missing()
    }

    #[inline]
    fn reach(
        &mut self,
        item: Item,
        environment: &mut ActiveEnvironment,
        faults: &mut Faults,
    ) -> Option<Item> {
        self.stage = Stage::Objects;
        self.check_surface(environment, faults);
        Some(item)
    }

    /// A page segment has no surface of its own.
    #[inline]
    fn check_surface(&self, environment: &mut ActiveEnvironment, faults: &mut Faults) {
        if environment.surface.is_missing() && self.begin != Id::BPS {
            let (begin, needed) = (self.begin, Id::PGD);
            let message =
                format_args!("the {begin} has no active environment group with a {needed}");
            environment.set_surface(Err(Fault::new(self.offset, message)), faults);
        }
    }
}

/// Faults of nesting.
impl Fault {
    /// What began at `offset` stops at `end` without its End field.
    #[cold]
    pub(super) fn unended(begin: Id, offset: u64, end: u64) -> Self {
        let message = format_args!("the {begin} at byte {offset} has no End field to match");
        Self::new(end, message).so("what came before is kept")
    }

    #[cold]
    pub(super) fn stray(field: &Field<'_>) -> Self {
        field.fault("stands outside any bar code object").so("it and those with it are not drawn")
    }
}
