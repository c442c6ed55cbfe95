//! Builds replies, in parts where the host takes only short ones ("Acknowledge Reply").

use super::command::{ACKNOWLEDGE_REPLY, Command, flag};
use super::counters::Counters;
use super::resources::list;

/// Acknowledge types, in their form with four bytes of counters.
pub(super) mod kind {
    pub(in crate::ipds) const PLAIN: u8 = 0x00;
    pub(in crate::ipds) const TYPE_AND_MODEL: u8 = 0x01;
    pub(in crate::ipds) const RESOURCE_LIST: u8 = 0x04;
    pub(in crate::ipds) const CHARACTERISTICS: u8 = 0x06;
    pub(in crate::ipds) const NEGATIVE: u8 = 0x80;
}

/// Turns an acknowledge type into its form with eighteen bytes of counters.
pub(super) const EIGHTEEN_COUNTER_BYTES: u8 = 0x40;

/// What a reply must know of the command that it answers.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Request {
    pub(super) correlation_id: Option<u16>,
    pub(super) takes_long_replies: bool,
}

impl Request {
    pub(super) fn of(command: &Command<'_>) -> Self {
        Self {
            correlation_id: command.correlation_id(),
            takes_long_replies: command.has(flag::LONG_REPLIES),
        }
    }
}

/// The reply that is being sent.
#[derive(Debug, Clone, Default)]
pub(super) struct Outgoing {
    kind: u8,
    /// The special data that no part has carried yet.
    unsent: Vec<u8>,
    part: Vec<u8>,
    /// Whether the emulator gave it.
    pub(super) is_emulators: bool,
}

impl Outgoing {
    pub(super) fn start(&mut self, kind: u8, special_data: &[u8]) {
        (self.kind, self.is_emulators) = (kind, false);
        self.unsent.clear();
        self.unsent.extend_from_slice(special_data);
    }

    /// Goes on with a resource list by the method in which each part begins anew with the ordering
    /// byte ("XOA Request Resource List"). Returns whether there is such a list.
    pub(super) fn resume_list(&mut self) -> bool {
        let has_more =
            self.has_more() && self.kind & !EIGHTEEN_COUNTER_BYTES == kind::RESOURCE_LIST;
        if has_more {
            self.unsent.insert(0, list::ORDERING);
        }
        has_more
    }

    pub(super) fn has_more(&self) -> bool {
        !self.unsent.is_empty()
    }

    pub(super) fn next_part(&mut self, request: Request, counters: &Counters) -> &[u8] {
        let part = &mut self.part;
        part.clear();
        part.extend([0, ACKNOWLEDGE_REPLY].map(u16::to_be_bytes).as_flattened());
        part.push(request.correlation_id.map_or(0, |_| flag::CORRELATION));
        part.extend(request.correlation_id.iter().flat_map(|id| id.to_be_bytes()));
        part.push(self.kind | EIGHTEEN_COUNTER_BYTES);
        counters.write(part);
        let room =
            usize::from(if request.takes_long_replies { u16::MAX } else { 256 }) - part.len();
        part.extend(self.unsent.drain(..room.min(self.unsent.len())));
        if !self.unsent.is_empty() {
            part[4] |= flag::CONTINUATION;
        }
        let length = part.len() as u16;
        part[..2].copy_from_slice(&length.to_be_bytes());
        part
    }
}
