//! The host's side of a dialogue with a printer, without I/O.

mod reply;

use std::mem;

use super::command::{CLASS, Code, HEADER_LENGTH, Header, MAX_LENGTH, flag};
use super::ppd::{self, Direction, Item, TransportError, Unpacker, request};
pub use reply::Reply;
use reply::{NULL, Part};

/// The most special data that is joined into one reply.
const MAX_REPLY_BYTES: usize = 1 << 20;
/// The most Acknowledge Replies that are taken for one request.
const MAX_PARTS: usize = 4096;
/// The bytes of a correlation ID.
const ID_LENGTH: usize = 2;

/// The host's side of PPD/PPR, without I/O. [`Connection`](super::Connection) runs one over TCP.
///
/// [`send`](Self::send) it some commands. Then write what [`take_output`](Self::take_output) gives
/// to the printer, and [`feed`](Self::feed) it what the printer sends, until
/// [`next_reply`](Self::next_reply) has the reply. It makes the opening exchange, asks for the
/// rest of a long reply, and after a NACK asks again until the printer has no more of them.
///
/// ```
/// use bcoca_core::Device;
/// use bcoca_stream::ipds::{Event, Host, Receiver};
///
/// let (mut host, mut printer) = (Host::new(), Receiver::new(Device::default()).over_tcp());
/// host.send(&[0x00, 0x05, 0xD6, 0xE4, 0x00])?; // Sense Type and Model
/// let reply = loop {
///     printer.feed(&host.take_output());
///     while let Some(event) = printer.next_event() {
///         if let Event::Ack(bytes) | Event::Nack(bytes) = event {
///             host.feed(bytes);
///         }
///     }
///     if let Some(reply) = host.next_reply()? {
///         break reply;
///     }
/// };
/// assert_eq!(reply.acknowledge_type(), 0x41);
/// # Ok::<(), bcoca_stream::ipds::TransportError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Host {
    records: Unpacker,
    /// The IPDS of the records, from the first reply that has not been read.
    replies: Vec<u8>,
    output: Vec<u8>,
    /// The record that the opening exchange waits for, and the output that waits for its end.
    opening: Option<(u32, Vec<u8>)>,
    /// Of the last command that asked for a reply.
    correlation_id: u16,
    /// What has come of the reply that is awaited, and in how many parts.
    awaited: Option<(Reply, usize)>,
    error: Option<TransportError>,
}

impl Default for Host {
    fn default() -> Self {
        Self::new()
    }
}

impl Host {
    /// A host whose output begins the opening exchange.
    pub fn new() -> Self {
        let mut output = Vec::new();
        ppd::push_control(&mut output, request::OPEN);
        Self {
            records: Unpacker::default(),
            replies: Vec::new(),
            output,
            opening: Some((request::OPENED, Vec::new())),
            correlation_id: 0,
            awaited: None,
            error: None,
        }
    }

    /// Sends whole commands, and asks for one reply to them all.
    ///
    /// The last command gets the acknowledgment-required flag and a correlation ID, and the others
    /// lose that flag. Without any command, a No Operation asks.
    ///
    /// # Errors
    /// If the bytes are not whole commands, or the reply to those before has not been taken.
    /// Nothing is sent then.
    pub fn send(&mut self, commands: &[u8]) -> Result<(), TransportError> {
        if self.awaited.is_some() {
            return Err(self.error.unwrap_or(TransportError::OutOfTurn));
        }
        let mut commands = split(commands)?;
        let has_room = |(header, command): &mut (Header, &[u8])| {
            header.has(flag::CORRELATION) || command.len() + ID_LENGTH <= MAX_LENGTH
        };
        let last = commands.pop_if(has_room);
        for (_, command) in commands {
            let out = self.queue();
            ppd::push_data(out, Direction::ToPrinter, command);
            let flags = out.len() - command.len() + HEADER_LENGTH - 1;
            out[flags] &= !flag::ACKNOWLEDGE;
        }
        match last {
            Some((header, command)) => self.ask(header.code, 0, &command[header.data_start()..]),
            None => self.prompt(0),
        }
        self.awaited = Some((Reply::default(), 0));
        Ok(())
    }

    /// The bytes to write to the printer. [`send`](Self::send) and
    /// [`next_reply`](Self::next_reply) both add to them.
    pub fn take_output(&mut self) -> Vec<u8> {
        mem::take(&mut self.output)
    }

    /// Adds bytes from the printer, cut anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        if self.error.is_none() {
            self.records.feed(bytes);
        }
    }

    /// The reply to the commands that were sent; `None` if more bytes are needed.
    ///
    /// # Errors
    /// If the printer breaks the protocol. The connection is then of no more use.
    pub fn next_reply(&mut self) -> Result<Option<Reply>, TransportError> {
        self.error.map_or_else(|| self.read_replies(), Err).inspect_err(|&error| {
            self.error = Some(error);
        })
    }

    fn read_replies(&mut self) -> Result<Option<Reply>, TransportError> {
        while self.awaited.is_some() {
            let replies = mem::take(&mut self.replies);
            let (mut rest, mut complete) = (&replies[..], None);
            while complete.is_none()
                && let Some((part, length)) = Part::read(rest)?
            {
                (rest, complete) = (&rest[length..], self.take_part(&part)?);
            }
            self.replies = rest.to_vec();
            if complete.is_some() {
                return Ok(complete);
            }
            match self.records.next_item()? {
                Some(Item::Ipds(bytes)) => self.replies.extend_from_slice(bytes),
                Some(Item::Control(code)) => self.go_on_opening(code),
                None => break,
            }
        }
        Ok(None)
    }

    fn go_on_opening(&mut self, code: u32) {
        match self.opening.take_if(|(awaited, _)| *awaited == code) {
            Some((request::OPENED, held)) => {
                ppd::push_control(&mut self.output, request::START);
                self.opening = Some((request::STARTED, held));
            }
            Some((_, held)) => self.output.extend(held),
            None => {}
        }
    }

    /// Returns the reply, if this part completes it.
    fn take_part(&mut self, part: &Part<'_>) -> Result<Option<Reply>, TransportError> {
        let Some((reply, parts)) = &mut self.awaited else { return Ok(None) };
        *parts += 1;
        if *parts > MAX_PARTS || reply.data.len() > MAX_REPLY_BYTES {
            return Err(TransportError::EndlessReply);
        }
        // A NACK has the ID of the command at fault. Any other reply with an earlier ID answers a
        // request that a NACK has overtaken.
        let is_stale = part.correlation_id.is_some_and(|id| id != self.correlation_id);
        if part.kind == NULL || part.sense.is_none() && is_stale {
            return Ok(None);
        }
        if reply.join(part) {
            return Ok(self.awaited.take().map(|(reply, _)| reply));
        }
        if part.sense.is_some() {
            // The printer has no more NACKs once it replies positively ("General Rules for
            // Exceptions").
            ppd::push_control(self.queue(), request::RESUME);
            self.prompt(0);
        } else {
            // Under the same ID, since a printer may echo that of either request.
            self.correlation_id = self.correlation_id.wrapping_sub(1);
            self.prompt(flag::CONTINUATION);
        }
        Ok(None)
    }

    fn prompt(&mut self, flags: u8) {
        self.ask(u16::from_be_bytes([CLASS, Code::NoOperation as u8]), flags, &[]);
    }

    /// Sends a command that asks for a reply, under the next correlation ID.
    fn ask(&mut self, code: u16, flags: u8, data: &[u8]) {
        self.correlation_id = self.correlation_id.wrapping_add(1);
        let length = (HEADER_LENGTH + ID_LENGTH + data.len()) as u16;
        // Without the flag for long replies, which is reserved on the printers that lack them.
        let flags = [flags | flag::ACKNOWLEDGE | flag::CORRELATION];
        let [length, code, id] = [length, code, self.correlation_id].map(u16::to_be_bytes);
        let command = [&length[..], &code, &flags, &id, data].concat();
        ppd::push_data(self.queue(), Direction::ToPrinter, &command);
    }

    /// Where records go that must follow the opening exchange.
    fn queue(&mut self) -> &mut Vec<u8> {
        self.opening.as_mut().map_or(&mut self.output, |(_, held)| held)
    }
}

fn split(bytes: &[u8]) -> Result<Vec<(Header, &[u8])>, TransportError> {
    let (mut rest, mut commands) = (bytes, Vec::new());
    while !rest.is_empty() {
        let error = TransportError::NotCommands(bytes.len() - rest.len());
        let header = Header::read(rest).filter(|header| header.has_valid_length()).ok_or(error)?;
        commands.push((header, rest.split_off(..header.length).ok_or(error)?));
    }
    Ok(commands)
}
