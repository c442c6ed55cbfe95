//! The dialogue with a host: bytes in, events out.

mod link;

use bcoca_core::{Device, IpdsId};

use super::capabilities;
use super::check::{Check, Problem};
use super::command::{Code, Command, Header, flag, order};
use super::counters::{Counters, Station};
use super::handling::{Handling, Remedy};
use super::interpreter::{Ending, Included, Interpreter};
use super::ppd::TransportError;
use super::reply::{Outgoing, Request, kind};
use super::state::State;
use crate::Page;
use link::{Link, Progress};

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
    pages_printed: u16,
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
    /// A printer in home state. Each page reaches from the medium's origin to the far corner of its
    /// logical page; the host is told of a letter-size medium.
    pub fn new(device: Device) -> Self {
        Self::with(Interpreter::new(device, Handling::PRINTER, None))
    }

    /// A printer whose medium, and so every page, has this size in inches.
    pub fn with_medium(device: Device, width: f64, height: f64) -> Self {
        Self::with(Interpreter::new(device, Handling::PRINTER, Some([width, height])))
    }

    fn with(interpreter: Interpreter) -> Self {
        Self {
            interpreter,
            link: Link::default(),
            input: Vec::new(),
            cursor: 0,
            dropped: 0,
            out_of_step: false,
            turn: None,
            emptying_queue: false,
            reply: Outgoing::default(),
            pages_printed: 0,
            shown: None,
        }
    }

    /// Readies it for the bytes of a new TCP connection, and for a host that resends pages.
    ///
    /// The first bytes tell whether the host sends PPD/PPR records or bare commands, and the
    /// replies take the same form. Either way, no command that the host sent before it saw a NACK
    /// is carried out. With records, the host says when it has seen one. Without them, a NACK waits
    /// until the host asks for a reply.
    #[must_use]
    pub fn over_tcp(mut self) -> Self {
        self.discard_input();
        self.link = Link::tcp();
        self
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

    /// Once there are no more events: whether the host owes something, and so should be given a
    /// deadline. That is the rest of a command; [over TCP](Self::over_tcp), it is also the first
    /// bytes, the rest of a record, or the host's part in the report of an exception.
    pub fn is_waiting(&self) -> bool {
        self.is_within_command() || self.link.is_waiting() || self.holds_nack()
    }

    pub(super) fn is_within_command(&self) -> bool {
        self.cursor < self.input.len()
    }

    /// A number that grows with each record and each command.
    pub(super) fn progress(&self) -> u64 {
        self.link.records() + self.dropped + self.cursor as u64
    }

    fn holds_nack(&self) -> bool {
        self.link.holds_nacks() && self.emptying_queue
    }

    /// Sends a NACK that waits for the host to ask, and returns whether there is one.
    pub(super) fn release_nack(&mut self) -> bool {
        let holds_nack = self.holds_nack();
        self.turn = holds_nack.then_some(Turn::Asked(Request::default()));
        holds_nack
    }

    /// Moves on to the next event, and returns whether there is one.
    pub(super) fn step(&mut self) -> bool {
        if let Some(Shown::Page(_)) = self.shown.take() {
            self.interpreter.page.clear();
        }
        self.shown = loop {
            if let Some(shown) = self.advance() {
                break Some(shown);
            }
            self.drop_input(self.cursor);
            match self.link.advance(&mut self.input) {
                Some(Progress::Commands) => {}
                Some(Progress::Answer) => break Some(Shown::Ack),
                Some(Progress::Broken(error)) => break Some(Shown::Broken(error)),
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
            Shown::Page(Ending::Printed) => Event::Page(&self.interpreter.page),
            Shown::Page(Ending::Discarded) => Event::Discarded(&self.interpreter.page),
            Shown::Ack => Event::Ack(self.link.output()),
            Shown::Nack => Event::Nack(self.link.output()),
            &Shown::Broken(error) => Event::Broken(error),
        })
    }

    /// Sets the current text position, in L-units along I and B. Call it after the event of a Write
    /// Text: the receiver follows moves but has no fonts, so after characters it does not know the
    /// inline coordinate. An object that needs an unknown coordinate raises X'0860..00'.
    pub fn set_text_position(&mut self, inline: f64, baseline: f64) {
        self.interpreter.text().supply(inline, baseline);
    }

    /// After an [`Event::Command`] that [wants a reply](Command::wants_reply), sets that reply in
    /// place of the receiver's own: its acknowledge type, such as `0x41` for Sense Type and Model,
    /// and its special data. At any other time it does nothing.
    pub fn answer(&mut self, acknowledge_type: u8, special_data: &[u8]) {
        if let (Some(Shown::Command(_)), Some(Turn::Asked(_))) = (&self.shown, self.turn) {
            self.reply.start(acknowledge_type, special_data);
        }
    }

    /// After an [`Event::Command`] or [`Event::Included`], reports an exception that the emulator
    /// has found in it, as one without an AEA or a PCA. At any other time it does nothing.
    pub fn reject(&mut self, id: IpdsId) {
        if let Some(Shown::Command(_) | Shown::Included(_)) = self.shown {
            let message = "the emulator rejects it".into();
            self.interpreter.raise(Problem {
                id,
                remedy: Remedy::Refusal,
                action: "",
                message,
                cause: 0,
                resource: None,
            });
        }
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
            if let Some(ending) = self.interpreter.take_ending() {
                self.pages_printed =
                    self.pages_printed.wrapping_add((ending == Ending::Printed).into());
                return Some(Shown::Page(ending));
            }
            if let Some(reply) = self.turn.take().and_then(|turn| self.reply_at(turn)) {
                return Some(reply);
            }
            let (header, start) = (self.next_header()?, self.cursor);
            if let Err(problem) = header.check_length() {
                self.interpreter.raise_damage(self.dropped + start as u64, problem);
                (self.out_of_step, self.turn) = (true, Some(Turn::Unasked));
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
        let at_home = self.interpreter.state() == State::HOME;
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
                (Shown::Nack, request)
            }
            (None, Turn::Asked(request)) => (Shown::Ack, request),
            (None, Turn::Unasked) => return None,
        };
        let counters = Counters::all(Station { pages: self.pages_printed, copies: 0 });
        self.link.wrap(self.reply.next_part(request, &counters));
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
        if command.has(flag::CONTINUATION) {
            if let Err(problem) = check_continuation(&command, reply) {
                interpreter.attend_to(&command);
                interpreter.raise(problem);
            }
            return false;
        }
        start_reply(&command, interpreter, reply);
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
fn start_reply(command: &Command<'_>, interpreter: &Interpreter, reply: &mut Outgoing) {
    let device = interpreter.device();
    match (command.known_code().filter(|_| command.wants_reply()), command.order()) {
        (Some(Code::SenseTypeAndModel), _) => {
            reply.start(kind::TYPE_AND_MODEL, &capabilities::type_and_model(device))
        }
        (Some(Code::ExecuteOrderHomeState), Some(order::OBTAIN_PRINTER_CHARACTERISTICS)) => {
            reply.start(
                kind::CHARACTERISTICS,
                &capabilities::characteristics(device, interpreter.medium()),
            );
        }
        _ => reply.start(kind::PLAIN, &[]),
    }
}
