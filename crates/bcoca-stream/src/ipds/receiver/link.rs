//! The printer's side of a TCP connection: what stands between its bytes and the commands.

use crate::ipds::command::CLASS;
use crate::ipds::ppd::{self, Direction, Item, TransportError, Unpacker, request};

#[derive(Debug, Clone, Default)]
pub(super) struct Link {
    mode: Mode,
    records: Unpacker,
    /// The record that the last event lent out.
    output: Vec<u8>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    /// The emulator has a transport of its own, and feeds commands.
    #[default]
    Absent,
    /// The first bytes will tell.
    Undecided,
    /// Commands without records.
    Bare,
    /// Records, before the end of the opening exchange.
    Opening,
    Records,
    /// A NACK is on its way, and the host has not yet said that it has seen it.
    Purging,
    Broken,
}

/// What came of the bytes that were fed.
#[derive(Debug, Clone, Copy)]
pub(super) enum Progress {
    Commands,
    /// The [output](Link::output) is for the host.
    Answer,
    Broken(TransportError),
}

impl Link {
    pub(super) fn tcp() -> Self {
        Self { mode: Mode::Undecided, ..Self::default() }
    }

    /// Whether a NACK must wait until the host asks for a reply. Without records, nothing else
    /// shows where the commands that were sent before the NACK end.
    pub(super) fn holds_nacks(&self) -> bool {
        matches!(self.mode, Mode::Undecided | Mode::Bare | Mode::Opening | Mode::Purging)
    }

    pub(super) fn is_bare(&self) -> bool {
        self.mode == Mode::Bare
    }

    /// Whether the host owes its opening, or its word on a NACK.
    pub(super) fn is_waiting(&self) -> bool {
        matches!(self.mode, Mode::Undecided | Mode::Opening | Mode::Purging)
    }

    pub(super) fn is_within_record(&self) -> bool {
        !self.records.is_between_records()
    }

    /// Whether commands of the host's have been dropped, and it has not yet responded to that.
    pub(super) fn is_unsettled(&self) -> bool {
        matches!(self.mode, Mode::Purging | Mode::Broken)
    }

    /// How many records have begun.
    pub(super) fn records(&self) -> u64 {
        self.records.records()
    }

    pub(super) fn feed(&mut self, bytes: &[u8], commands: &mut Vec<u8>) {
        match self.mode {
            Mode::Absent | Mode::Bare => commands.extend_from_slice(bytes),
            Mode::Undecided | Mode::Opening | Mode::Records | Mode::Purging => {
                self.records.feed(bytes)
            }
            Mode::Broken => {}
        }
    }

    /// Takes one step, which may add to `commands`. `None` if more bytes are needed.
    pub(super) fn advance(&mut self, commands: &mut Vec<u8>) -> Option<Progress> {
        let progress = match self.mode {
            Mode::Undecided => self.decide(commands),
            Mode::Opening | Mode::Records | Mode::Purging => self.unpack(commands),
            Mode::Absent | Mode::Bare | Mode::Broken => return None,
        };
        progress.unwrap_or_else(|error| {
            *self = Self { mode: Mode::Broken, ..Self::default() };
            Some(Progress::Broken(error))
        })
    }

    fn decide(&mut self, commands: &mut Vec<u8>) -> Result<Option<Progress>, TransportError> {
        self.mode = match *self.records.unread() {
            [_, _, CLASS, ..] => {
                commands.extend_from_slice(std::mem::take(&mut self.records).unread());
                Mode::Bare
            }
            // The high byte of a record's length.
            [0, _, _, ..] => Mode::Opening,
            [_, _, _, ..] => return Err(TransportError::Foreign),
            _ => return Ok(None),
        };
        Ok(Some(Progress::Commands))
    }

    fn unpack(&mut self, commands: &mut Vec<u8>) -> Result<Option<Progress>, TransportError> {
        while let Some(item) = self.records.next_item()? {
            match item {
                Item::Ipds(_) if self.mode == Mode::Purging => {}
                Item::Ipds(bytes) => {
                    commands.extend_from_slice(bytes);
                    self.mode = Mode::Records;
                    return Ok(Some(Progress::Commands));
                }
                Item::Control(request::OPEN) => return Ok(Some(self.answer(request::OPENED))),
                Item::Control(request::START) => {
                    self.mode = Mode::Records;
                    return Ok(Some(self.answer(request::STARTED)));
                }
                Item::Control(request::RESUME) => self.mode = Mode::Records,
                Item::Control(_) => {}
            }
        }
        Ok(None)
    }

    fn answer(&mut self, code: u32) -> Progress {
        self.output.clear();
        ppd::push_control(&mut self.output, code);
        Progress::Answer
    }

    /// A NACK is being sent. Returns whether the commands that have arrived are to be dropped, as
    /// all will be until the host has seen it.
    pub(super) fn purge(&mut self) -> bool {
        if self.mode == Mode::Records {
            self.mode = Mode::Purging;
        }
        self.mode == Mode::Purging
    }

    /// Makes an Acknowledge Reply the output.
    pub(super) fn wrap(&mut self, reply: &[u8]) {
        self.output.clear();
        match self.mode {
            Mode::Records | Mode::Purging => {
                ppd::push_data(&mut self.output, Direction::ToHost, reply)
            }
            _ => self.output.extend_from_slice(reply),
        }
    }

    pub(super) fn output(&self) -> &[u8] {
        &self.output
    }
}
