//! How a connection begins and ends, and what the host owes meanwhile.

use super::link::Link;
use super::{Receiver, Turn};
use crate::ipds::reply::{Outgoing, Request};

/// What is known of the host of this connection.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Peer {
    /// Whether any of its commands has asked for a reply.
    pub(super) has_asked: bool,
    /// Whether the bytes that were fed are its last.
    pub(super) has_hung_up: bool,
    /// Whether the next NACK follows the one that is being sent, without a request.
    pub(super) takes_all_nacks: bool,
}

impl Receiver {
    /// Readies it for the bytes of a new TCP connection, and for a host that resends pages.
    ///
    /// The first bytes tell whether the host sends PPD/PPR records or bare commands, and the
    /// replies take the same form. Either way, no command that the host sent before it saw a NACK
    /// is carried out. With records, the host says when it has seen one. Without them, a NACK waits
    /// until the host asks for a reply.
    ///
    /// The pages of a sheet are also held back until it is full or ejected, since until then the
    /// host can discard them and send them again. Those that an earlier connection has left are
    /// discarded, as is its open page.
    #[must_use]
    pub fn over_tcp(mut self) -> Self {
        self.discard_input();
        self.interpreter.break_off();
        (self.link, self.peer, self.reply) = (Link::tcp(), Peer::default(), Outgoing::default());
        self.turn = self.interpreter.has_nacks().then_some(Turn::Unasked);
        self.interpreter.paper.holds_sheets = true;
        self
    }

    /// Says that no more bytes will come from the host. Take the events that this brings: among them
    /// are the NACKs that a host of bare commands has not asked for.
    ///
    /// A sheet that is not full is ejected. But if the host broke off, within a record, a command or
    /// a page or before it had answered a NACK, the pages that are held back are discarded with the
    /// open one. The host has not heard that they were committed, and will send them again.
    pub fn finish(&mut self) {
        self.peer.has_hung_up = true;
    }

    /// Acts on [`finish`](Self::finish), once all commands are taken.
    pub(super) fn hang_up(&mut self) {
        if self.is_cut_short() || self.link.is_unsettled() || !self.interpreter.is_at_home() {
            self.interpreter.break_off();
        }
        self.interpreter.paper.eject();
        self.release_nacks();
    }

    /// The connection has failed.
    pub(in crate::ipds) fn break_off(&mut self) {
        self.interpreter.break_off();
        self.release_nacks();
    }

    /// Once there are no more events: whether the host owes something, and so should be given a
    /// deadline. That is the rest of a command; [over TCP](Self::over_tcp), it is also the
    /// opening, the rest of a record, or the host's part in the report of an exception.
    pub fn is_waiting(&self) -> bool {
        self.is_cut_short() || self.link.is_waiting() || self.holds_nacks()
    }

    /// Whether the bytes so far end within a command or a record.
    pub(in crate::ipds) fn is_cut_short(&self) -> bool {
        self.cursor < self.input.len() && !self.out_of_step || self.link.is_within_record()
    }

    /// A number that grows with each record and each command.
    pub(in crate::ipds) fn progress(&self) -> u64 {
        self.link.records() + self.dropped + self.cursor as u64
    }

    fn holds_nacks(&self) -> bool {
        self.link.is_bare() && self.emptying_queue
    }

    /// Whether NACKs wait for a host that may never ask, because it sends a file and then listens.
    pub(in crate::ipds) fn may_have_listener(&self) -> bool {
        self.holds_nacks() && !self.peer.has_asked && !self.is_cut_short()
    }

    /// Sends all NACKs that wait for a host of bare commands to ask.
    pub(in crate::ipds) fn release_nacks(&mut self) {
        if self.link.is_bare() && self.interpreter.has_nacks() {
            (self.turn, self.peer.takes_all_nacks) = (Some(Turn::Asked(Request::default())), true);
        }
    }
}
