//! The resources that a printer has of its own, and a host's requests for them ("Activate
//! Resource").

use nom::Parser;
use nom::bytes::complete::take;
use nom::number::complete::{be_u16, u8};

use super::{Kind, Resource, Resources};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::word;
use crate::ipds::equivalences::host_assigned;
use crate::ipds::interpreter::Role;

/// Resource ID formats.
mod format {
    /// Remote PrintManager's, which ends in a member name.
    pub(super) const REMOTE: u8 = 0x04;
    /// The same, with four bytes more.
    pub(super) const EXTENDED_REMOTE: u8 = 0x05;
    pub(super) const OBJECT_ID: u8 = 0x09;
}

/// The resource types and ID formats that can be activated.
pub(in crate::ipds) const ACTIVATIONS: [(Kind, u8); 4] = [
    (Kind::Segment, format::REMOTE),
    (Kind::Segment, format::EXTENDED_REMOTE),
    (Kind::Overlay, format::REMOTE),
    (Kind::DataObject, format::OBJECT_ID),
];

const EBCDIC_BLANK: u8 = 0x40;

/// An entry of an Activate Resource.
#[derive(Debug, Clone, Copy)]
struct Entry<'a> {
    kind: u8,
    host_id: u16,
    format: u8,
    flags: u8,
    /// With its triplets.
    resource_id: &'a [u8],
}

impl<'a> Entry<'a> {
    /// Takes one from `data`; `None` for a null entry.
    fn take(data: &mut &'a [u8]) -> Result<Option<Self>, Problem> {
        let length = word(data, 0).unwrap_or(0);
        let allowed = "2, or 12 or more, within the command";
        let invalid = || Check::ActivationEntry.reject("an entry's length", length, allowed);
        let entry = data.split_off(..usize::from(length)).ok_or_else(invalid)?;
        if length == 2 {
            return Ok(None);
        }
        let mut fields = (be_u16, u8, be_u16, u8, u8, take(4_u8), u8);
        let (resource_id, (_length, kind, host_id, _section, format, _, flags)) =
            fields.parse(entry).map_err(|_: nom::Err<()>| invalid())?;
        Ok(Some(Self { kind, host_id, format, flags, resource_id }))
    }

    /// The member name without the blanks after it, or the object ID.
    fn name(&self) -> Option<&'a [u8]> {
        const MEMBER_NAME: std::ops::Range<usize> = 74..82;
        match (self.format, self.resource_id) {
            (format::OBJECT_ID, id @ &[_, length, ..]) => id.get(..2 + usize::from(length)),
            (format::OBJECT_ID, _) => None,
            (_, id) => id.get(MEMBER_NAME).map(without_blanks),
        }
    }
}

fn without_blanks(mut name: &[u8]) -> &[u8] {
    while let [rest @ .., EBCDIC_BLANK] = name {
        name = rest;
    }
    name
}

impl Resources {
    /// Makes a resource resident, in place of any of its kind with that name.
    pub(in crate::ipds) fn add_resident(&mut self, name: &[u8], resource: Resource) {
        let kind = resource.kind();
        let name = if kind == Kind::DataObject { name } else { without_blanks(name) };
        self.residents.insert((kind, name.into()), resource);
    }

    /// Carries out the entries of an Activate Resource, but those of fonts.
    pub(in crate::ipds) fn activate_residents(
        &mut self,
        mut data: &[u8],
        role: Role,
    ) -> Result<(), Problem> {
        const NACK_IF_IT_FAILS: u8 = 0x10;
        while !data.is_empty() {
            let Some(entry) = Entry::take(&mut data)? else { continue };
            let kind = Kind::from_code(entry.kind)
                .filter(|&kind| ACTIVATIONS.contains(&(kind, entry.format)));
            let Some(kind) = kind.filter(|_| !entry.resource_id.is_empty()) else { continue };
            let id = host_assigned(entry.host_id, Check::ActivationEntry)?;
            let name = entry.name().ok_or_else(|| {
                Check::ActivationEntry.raise("a resource ID is cut short", "those of Table 22")
            })?;
            match self.residents.get(&(kind, name.into())) {
                _ if self.is_active(kind, id) => {}
                // Its bytes are held in any case, so they do not count against the limit.
                Some(resource) => self.insert(id, resource.clone(), 0),
                None if role == Role::Capture => self.insert(id, Resource::Unseen(kind), 0),
                None if entry.flags & NACK_IF_IT_FAILS != 0 => {
                    let found = format_args!("the {kind} for ID X'{id:04X}' is not resident");
                    return Err(Check::Activation.raise(found, "a resident one"));
                }
                None => {}
            }
        }
        Ok(())
    }
}
