//! The dialogue with a host: bytes in, events out.

mod connection;
mod controls;
mod link;
mod outbox;

use bcoca_core::Device;

use super::check::{Check, Problem};
use super::command::{CLASS, Code, Command, Header, flag, xoa, xoh};
use super::identity;
use super::interpreter::{Ending, Included, Interpreter, Role};
use super::ppd::TransportError;
use super::reply::{Outgoing, Request, kind};
use super::resources::list;
use crate::Page;
use connection::Peer;
use link::{Link, Progress};
use outbox::Outbox;

/// What a [`Receiver`] has for its emulator.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A command that the receiver has accepted, unless it is part of a bar code object. The
    /// emulator carries out its own share of it: text, images, fonts, paper handling.
    Command(Command<'a>),
    /// A Write Text or another command that bears on where bar codes go, replayed from a page
    /// segment or from an overlay that may hold bar codes. It is shown so that the emulator can
    /// [supply the text position](Receiver::set_text_position).
    #[non_exhaustive]
    Included {
        /// The command, as it was downloaded.
        command: Command<'a>,
        /// The overlay whose logical page and fonts apply; `None` for the page's.
        overlay: Option<u16>,
    },
    /// A page to print. Its objects are developed.
    Page(&'a Page),
    /// A page that is not to be printed, by the host's order or its Exception-Handling Control.
    /// It has its exceptions and faults, but no symbols.
    Discarded(&'a Page),
    /// A positive Acknowledge Reply to send to the host. [Over TCP](Receiver::over_tcp) it may be
    /// in its record, or be an answer of the opening exchange.
    Ack(&'a [u8]),
    /// A negative one. See [`Receiver::discard_input`].
    Nack(&'a [u8]),
    /// The host has broken the framing of [a TCP connection](Receiver::over_tcp). Close it: the
    /// receiver ignores all further bytes.
    Broken(TransportError),
}

/// The bar code side of an IPDS printer, without I/O.
///
/// [`feed`](Self::feed) it what the host sends, cut anywhere, and call
/// [`next_event`](Self::next_event) until there is none. The events do not depend on the cuts.
///
/// ```
/// use bcoca_core::Device;
/// use bcoca_stream::ipds::{Event, Receiver};
///
/// let mut receiver = Receiver::new(Device::default());
/// receiver.feed(&[0x00, 0x05, 0xD6, 0xE4, 0x80]); // Sense Type and Model, with ARQ
/// let mut to_host = Vec::new();
/// while let Some(event) = receiver.next_event() {
///     match event {
///         Event::Ack(reply) | Event::Nack(reply) => to_host.extend_from_slice(reply),
///         Event::Page(page) => println!("{} bar code objects", page.objects().len()),
///         _ => {}
///     }
/// }
/// assert_eq!(to_host[2..6], [0xD6, 0xFF, 0x00, 0x41]);
/// ```
#[derive(Debug, Clone)]
pub struct Receiver {
    interpreter: Interpreter,
    link: Link,
    peer: Peer,
    /// Commands.
    input: Vec<u8>,
    /// Where in `input` the next command is.
    cursor: usize,
    /// How many bytes were fed before `input`.
    dropped: u64,
    /// Whether a bad length has made it unknown where commands begin.
    out_of_step: bool,
    /// The chance to reply that the last command has given.
    turn: Option<Turn>,
    /// Whether NACKs wait for the host to ask. No command is carried out meanwhile.
    emptying_queue: bool,
    reply: Outgoing,
    outbox: Outbox,
    /// What the last event borrowed.
    shown: Option<Shown>,
}

#[derive(Debug, Clone, Copy)]
enum Turn {
    /// The host goes on sending.
    Unasked,
    /// The host waits for the reply that has been started.
    Asked(Request),
}

/// An event, apart from what it borrows.
#[derive(Debug, Clone)]
enum Shown {
    /// By its place in `input`.
    Command(usize),
    Included(Included),
    Page(Ending),
    /// These two are the output of the link.
    Ack,
    Nack,
    Broken(TransportError),
}

impl Receiver {
    /// A printer in home state, which tells the host of a letter-size medium. Unless the host sets
    /// the medium's size, each page reaches from the medium's origin to the far corner of its logical
    /// page, or further if the bar code of an overlay lies there.
    pub fn new(device: Device) -> Self {
        Self::with(Interpreter::new(device, Role::Printer, None))
    }

    /// A printer whose medium, and so every page, has this size in inches. The host can make it
    /// smaller, or turn it.
    pub fn with_medium(device: Device, width: f64, height: f64) -> Self {
        Self::with(Interpreter::new(device, Role::Printer, Some([width, height])))
    }

    fn with(interpreter: Interpreter) -> Self {
        Self {
            interpreter,
            link: Link::default(),
            peer: Peer::default(),
            input: Vec::new(),
            cursor: 0,
            dropped: 0,
            out_of_step: false,
            turn: None,
            emptying_queue: false,
            reply: Outgoing::default(),
            outbox: Outbox::default(),
            shown: None,
        }
    }

    /// Adds bytes from the host. They are kept until [`next_event`](Self::next_event) takes them.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.drop_input(self.cursor);
        self.link.feed(bytes, &mut self.input);
    }

    /// The next event; `None` if more bytes are needed.
    pub fn next_event(&mut self) -> Option<Event<'_>> {
        self.step();
        self.event()
    }

    /// Moves on to the next event, and returns whether there is one.
    pub(super) fn step(&mut self) -> bool {
        self.shown = loop {
            if let Some(shown) = self.advance() {
                break Some(shown);
            }
            self.drop_input(self.cursor);
            match self.link.advance(&mut self.input) {
                Some(Progress::Commands) => {}
                Some(Progress::Answer) => break Some(Shown::Ack),
                Some(Progress::Broken(error)) => break Some(Shown::Broken(error)),
                None if std::mem::take(&mut self.peer.has_hung_up) => self.hang_up(),
                None => break None,
            }
        };
        self.shown.is_some()
    }

    /// The event that the last step came to.
    pub(super) fn event(&self) -> Option<Event<'_>> {
        Some(match self.shown.as_ref()? {
            &Shown::Command(start) => {
                Event::Command(Command::read(&self.input[start..], self.dropped + start as u64)?)
            }
            Shown::Included(included) => {
                Event::Included { command: included.command()?, overlay: included.overlay }
            }
            Shown::Page(Ending::Printed) => Event::Page(&self.outbox.shown),
            Shown::Page(Ending::Discarded) => Event::Discarded(&self.outbox.shown),
            Shown::Ack => Event::Ack(self.link.output()),
            Shown::Nack => Event::Nack(self.link.output()),
            &Shown::Broken(error) => Event::Broken(error),
        })
    }

    /// Drops the bytes that were fed but not yet taken; the next ones begin a command.
    ///
    /// IPDS has the printer and its transport drop all that the host sent before it saw a NACK.
    /// Only the transport knows where that ends: call this there, unless the receiver is
    /// [over TCP](Self::over_tcp). Otherwise the receiver drops the rest of a page that an exception
    /// has ended, and goes on with the next.
    pub fn discard_input(&mut self) {
        self.drop_input(self.input.len());
        self.out_of_step = false;
        self.interpreter.stop_discarding();
    }

    fn drop_input(&mut self, count: usize) {
        self.input.drain(..count);
        self.dropped += count as u64;
        self.cursor = 0;
    }

    /// Each command brings, in this order: itself, what it includes, the end of a page, a reply.
    fn advance(&mut self) -> Option<Shown> {
        loop {
            while let Some(included) = self.interpreter.next_included() {
                let code = included.command().and_then(|command| command.known_code());
                if !matches!(code, Some(Code::WriteBarCodeControl | Code::WriteBarCode)) {
                    return Some(Shown::Included(included));
                }
            }
            if matches!(self.turn, Some(Turn::Asked(_))) && self.interpreter.has_nacks() {
                // An ARQ ends page continuation.
                self.interpreter.abandon();
            }
            if let Some(ending) = self.outbox.next(&mut self.interpreter) {
                return Some(Shown::Page(ending));
            }
            if let Some(reply) = self.turn.take().and_then(|turn| self.reply_at(turn)) {
                return Some(reply);
            }
            let (header, start) = (self.next_header()?, self.cursor);
            if let Err(problem) = header.check_length() {
                self.interpreter.raise_damage(self.dropped + start as u64, problem);
                // Its flags may still be sound, and then the host waits for the NACK.
                let asks = self.link.is_bare()
                    && header.code.to_be_bytes()[0] == CLASS
                    && header.has(flag::ACKNOWLEDGE);
                let turn = if asks { Turn::Asked(Request::default()) } else { Turn::Unasked };
                (self.out_of_step, self.turn) = (true, Some(turn));
                continue;
            }
            self.cursor = Some(start + header.length).filter(|&end| end <= self.input.len())?;
            if self.take_command(start) {
                return Some(Shown::Command(start));
            }
        }
    }

    fn reply_at(&mut self, turn: Turn) -> Option<Shown> {
        if let Turn::Asked(_) = turn {
            // The host waits, so nothing that it sent before is still on its way.
            self.interpreter.stop_discarding();
        }
        let at_home = self.interpreter.is_at_home();
        if matches!(turn, Turn::Unasked) && self.link.holds_nacks() {
            self.emptying_queue = at_home && self.interpreter.has_nacks();
            return None;
        }
        let (shown, request) = match (at_home.then(|| self.interpreter.take_nack()).flatten(), turn)
        {
            (Some((sense, request)), _) => {
                self.emptying_queue = self.interpreter.has_nacks();
                self.reply.start(kind::NEGATIVE, sense.as_bytes());
                if self.link.purge() {
                    self.discard_input();
                }
                if std::mem::take(&mut self.peer.takes_all_nacks) {
                    self.release_nacks();
                }
                (Shown::Nack, request)
            }
            (None, Turn::Asked(request)) => (Shown::Ack, request),
            (None, Turn::Unasked) => return None,
        };
        self.link.wrap(self.reply.next_part(request, &self.interpreter.paper.counters));
        Some(shown)
    }

    /// The header at the cursor, which after a bad length first moves on to a sound one.
    fn next_header(&mut self) -> Option<Header> {
        loop {
            let header = Header::read(&self.input[self.cursor..])?;
            self.out_of_step &= !header.is_sound();
            if !self.out_of_step {
                return Some(header);
            }
            self.cursor += 1;
        }
    }

    /// Returns whether the emulator is to see it.
    fn take_command(&mut self, start: usize) -> bool {
        let Self { interpreter, reply, .. } = self;
        let Some(command) = Command::read(&self.input[start..], self.dropped + start as u64) else {
            return false;
        };
        let asked = command.wants_reply().then(|| Turn::Asked(Request::of(&command)));
        self.peer.has_asked |= asked.is_some();
        if self.emptying_queue {
            self.turn = asked;
            return false;
        }
        if interpreter.discards(&command) {
            // The NACK that was sent is the reply that the host waits for.
            if asked.is_some() {
                interpreter.stop_discarding();
            }
            return false;
        }
        self.turn = asked.or(Some(Turn::Unasked));
        // Where a command asks for more of a resource list in both ways, its own data counts.
        let is_continuation = command.has(flag::CONTINUATION) && !continues_list(&command);
        let prepared = if is_continuation {
            check_continuation(&command, reply)
        } else {
            start_reply(&command, interpreter, reply)
        };
        if let Err(problem) = prepared {
            interpreter.attend_to(&command);
            interpreter.raise(problem);
            return false;
        }
        if is_continuation {
            return false;
        }
        let in_bar_code = interpreter.state().is_bar_code();
        let is_ours = match command.known_code() {
            Some(Code::WriteBarCodeControl | Code::WriteBarCode) => true,
            Some(Code::End | Code::WriteMetadataControl | Code::WriteMetadata) => in_bar_code,
            _ => false,
        };
        interpreter.execute(&command) && !is_ours
    }
}

fn check_continuation(command: &Command<'_>, reply: &Outgoing) -> Result<(), Problem> {
    let (found, cause) = match (reply.has_more(), command.wants_reply()) {
        (true, true) => return Ok(()),
        (false, _) => ("it asks for more of a reply that is complete", 1),
        (true, false) => ("it asks for more of a reply, but without ARQ", 2),
    };
    Err(Check::Continuation
        .raise(found, "with ARQ, after a reply that is continued")
        .with_cause(cause))
}

/// Prepares the positive reply, and so drops what is left of the one before.
fn start_reply(
    command: &Command<'_>,
    interpreter: &Interpreter,
    reply: &mut Outgoing,
) -> Result<(), Problem> {
    let device = interpreter.device();
    match (command.known_code().filter(|_| command.wants_reply()), command.order()) {
        (Some(Code::SenseTypeAndModel), _) => {
            reply.start(kind::TYPE_AND_MODEL, &identity::type_and_model(device))
        }
        (Some(Code::ExecuteOrderHomeState), Some(xoh::OBTAIN_PRINTER_CHARACTERISTICS)) => {
            let fields = identity::characteristics(device, &interpreter.paper.medium);
            reply.start(kind::CHARACTERISTICS, &fields);
        }
        // An emulator that began the list may have the rest of it.
        _ if continues_list(command) => {
            if !reply.resume_list() && !reply.is_emulators {
                let found = "it asks for more of a list that is complete";
                return Err(Check::ResourceQuery.raise(found, "after a reply that is continued"));
            }
        }
        (Some(Code::ExecuteOrderAnystate), Some(xoa::REQUEST_RESOURCE_LIST)) => {
            reply.start(kind::RESOURCE_LIST, &interpreter.resources.list(command.data())?)
        }
        _ => reply.start(kind::PLAIN, &[]),
    }
    Ok(())
}

/// Whether it is a Request Resource List that asks for more of the list before.
fn continues_list(command: &Command<'_>) -> bool {
    command.wants_reply()
        && command.known_code() == Some(Code::ExecuteOrderAnystate)
        && command.order() == Some(xoa::REQUEST_RESOURCE_LIST)
        && list::is_continuation(command.data())
}
