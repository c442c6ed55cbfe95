//! Tells a host which resources the printer has ("XOA Request Resource List").

use super::{Kind, Resources};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::wrong_length;

/// The first byte of a reply: its entries are in the printer's own order.
pub(in crate::ipds) const ORDERING: u8 = 0xFF;
const ALL_RESOURCES: u8 = 0xFF;
const NOT_UNDERSTOOD: u8 = 0x00;
const END_OF_LIST: u8 = 0x01;

mod query {
    pub(super) const ACTIVATION: u8 = 0x05;
    pub(super) const GENERAL: u8 = 0xFF;
    /// Some printers take it for a general query, so some hosts send it.
    pub(super) const OLD_GENERAL: u8 = 0x00;
}

/// Resource ID formats.
mod format {
    pub(super) const HOST_ASSIGNED: u8 = 0x00;
    /// What a reply has in its place, for a resource that is present.
    pub(super) const PRESENT: u8 = 0x01;
}

/// Whether the data of the order asks for more of the list before.
pub(in crate::ipds) fn is_continuation(data: &[u8]) -> bool {
    matches!(data, [_, _, _, high, low, ..] if [*high, *low] != [0, 0])
}

impl Resources {
    /// The special data of the reply to the order with this data.
    pub(in crate::ipds) fn list(&self, data: &[u8]) -> Result<Vec<u8>, Problem> {
        let (&[_, _, query, _, _, ref entries @ ..], 8..) = (data, data.len()) else {
            return Err(wrong_length(data, "8 or more"));
        };
        if !matches!(query, query::ACTIVATION | query::GENERAL | query::OLD_GENERAL) {
            return Err(Check::ResourceQuery.reject("the query type", query, "X'05' or X'FF'"));
        }
        let (mut rest, mut reply) = (entries, vec![ORDERING]);
        while let Some(&length) = rest.first() {
            // The echo of an entry is a byte longer, so the longest cannot be answered.
            let entry = rest.split_off(..usize::from(length)).filter(|_| length < u8::MAX);
            match (entry, query == query::ACTIVATION) {
                (Some(&[_, kind, format]), false) if rest.is_empty() => {
                    self.list_all(kind, format, &mut reply)
                }
                (Some(&[_, kind, format, ref id @ ..]), is_activation)
                    if !id.is_empty() && (is_activation || rest.is_empty()) =>
                {
                    self.list_one(kind, format, id, &mut reply)
                }
                _ => {
                    let allowed = "one entry that ends the command, or in an activation query \
                                   entries that each name a resource";
                    return Err(Check::ResourceQuery.reject("an entry's length", length, allowed));
                }
            }
        }
        Ok(reply)
    }

    fn list_one(&self, kind: u8, format: u8, id: &[u8], reply: &mut Vec<u8>) {
        match (Kind::from_code(kind), format, id) {
            (Some(known), format::HOST_ASSIGNED, &[high, low]) => {
                let is_present = self.is_active(known, u16::from_be_bytes([high, low]));
                push_entry(
                    reply,
                    kind,
                    if is_present { format::PRESENT } else { format },
                    is_present,
                    id,
                );
            }
            _ => push_entry(reply, NOT_UNDERSTOOD, format, false, id),
        }
    }

    fn list_all(&self, kind: u8, format: u8, reply: &mut Vec<u8>) {
        let is_asked_for = |it: &Kind| kind == ALL_RESOURCES || kind == *it as u8;
        if format != format::HOST_ASSIGNED || !Kind::ALL.iter().any(is_asked_for) {
            return push_entry(reply, NOT_UNDERSTOOD, format, false, &[]);
        }
        let start = reply.len();
        for kind in Kind::ALL.into_iter().filter(is_asked_for) {
            for id in self.ids(kind) {
                push_entry(reply, kind as u8, format::PRESENT, true, &id.to_be_bytes());
            }
        }
        if reply.len() == start {
            push_entry(reply, kind, format, false, &[]);
        } else {
            reply.push(END_OF_LIST);
        }
    }
}

/// Resources are not measured, so each one that is present has the size 1.
fn push_entry(reply: &mut Vec<u8>, kind: u8, format: u8, is_present: bool, id: &[u8]) {
    reply.extend([4 + id.len() as u8, kind, format, is_present.into()]);
    reply.extend_from_slice(id);
}
