//! Puts off following a capture's text until something needs the position.
//!
//! Most of a job is Write Text commands, and most bar codes are placed without regard to them. To
//! copy a command costs a fraction of what it does to read its controls, and the copies are dropped
//! with the page. So each method of [`Text`] that reads or changes its state must first
//! [catch up](Text::catch_up).

use super::Text;
use crate::ipds::command::{CLASS, Code, Command, HEADER_LENGTH};

/// The most bytes that are put off.
const MAX_BACKLOG: usize = 256 << 10;

/// Stands in the backlog for any command that came between two of text.
const INTERRUPTION: [u8; HEADER_LENGTH] =
    [0, HEADER_LENGTH as u8, CLASS, Code::NoOperation as u8, 0];

impl Text {
    /// Takes a whole Write Text, with its header, to be followed if the need arises.
    #[inline]
    pub(in crate::ipds) fn put_off(&mut self, command: &[u8]) {
        self.backlog.extend_from_slice(command);
        if self.backlog.len() > MAX_BACKLOG {
            self.catch_up();
        }
    }

    pub(super) fn put_off_interruption(&mut self) {
        self.put_off(&INTERRUPTION);
    }

    /// Follows the commands that were put off.
    pub(super) fn catch_up(&mut self) {
        if self.backlog.is_empty() {
            return;
        }
        let mut backlog = std::mem::take(&mut self.backlog);
        let mut rest = &backlog[..];
        while let Some(command) = Command::read(rest, 0) {
            match command.known_code() {
                Some(Code::WriteText) => self.write(command.data()),
                _ => self.interrupt(),
            }
            rest = &rest[command.bytes().len()..];
        }
        backlog.clear();
        self.backlog = backlog;
    }

    /// Takes over the memory of the page before, so that no page allocates its own.
    pub(in crate::ipds) fn recycle(&mut self, earlier: Self) {
        self.backlog = earlier.backlog;
        self.backlog.clear();
    }
}
