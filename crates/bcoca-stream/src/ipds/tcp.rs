//! A [`Host`] and a [`Receiver`] on blocking TCP sockets, each with a deadline.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use super::{Event, Host, Receiver, Reply};

const SENSE_TYPE_AND_MODEL: [u8; 5] = [0x00, 0x05, 0xD6, 0xE4, 0x00];
const OBTAIN_PRINTER_CHARACTERISTICS: [u8; 7] = [0x00, 0x07, 0xD6, 0x8F, 0x00, 0xF3, 0x00];

/// How long a host that has never asked for a reply is silent before it is taken to be listening.
const SILENCE: Duration = Duration::from_secs(1);

/// A host's connection to a printer, in PPD/PPR.
///
/// ```no_run
/// use std::time::Duration;
///
/// use bcoca_stream::ipds::Connection;
///
/// let mut printer = Connection::open("127.0.0.1:5001", Duration::from_secs(30))?;
/// let reply = printer.send(&std::fs::read("job.ipds")?)?;
/// println!("{} pages, {} exceptions", reply.counters().received, reply.nacks().len());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Connection {
    socket: Socket,
    host: Host,
}

impl Connection {
    /// The port on which printers listen, unless they are set up otherwise.
    pub const PORT: u16 = 5001;

    /// The host and port of `HOST[:PORT]`, as people type it. An IPv6 address that has a port
    /// stands in square brackets.
    ///
    /// # Errors
    /// If the host is missing or the port is not a number.
    #[doc(hidden)]
    pub fn address(text: &str) -> io::Result<(&str, u16)> {
        let (host, port) = match text.rsplit_once(':') {
            Some((host, port)) if host.ends_with(']') || !host.contains(':') => {
                (host, port.parse().ok())
            }
            _ => (text, Some(Self::PORT)),
        };
        let host = host.trim_start_matches('[').trim_end_matches(']');
        let invalid = || io::Error::new(ErrorKind::InvalidInput, "expected HOST or HOST:PORT");
        port.filter(|_| !host.is_empty()).map(|port| (host, port)).ok_or_else(invalid)
    }

    /// Connects, makes the opening exchange, and drops the NACKs that the printer has left from
    /// before, such as the one that says it was switched on.
    ///
    /// `deadline` is the time allowed for connecting, for the opening, and for each later call.
    ///
    /// # Errors
    /// If no address takes the connection; otherwise as for [`send`](Self::send).
    pub fn open(address: impl ToSocketAddrs, deadline: Duration) -> io::Result<Self> {
        let mut stream = Err(io::Error::new(ErrorKind::InvalidInput, "the name has no address"));
        for address in address.to_socket_addrs()? {
            stream = stream.or_else(|_| TcpStream::connect_timeout(&address, deadline));
        }
        let socket = Socket::new(stream?, "the printer", deadline)?;
        let mut connection = Self { socket, host: Host::new() };
        connection.send(&SENSE_TYPE_AND_MODEL)?;
        Ok(connection)
    }

    /// Sends whole commands, as [`Host::send`] does, and waits for the reply to the last.
    ///
    /// # Errors
    /// [`ErrorKind::TimedOut`] at the deadline, [`ErrorKind::UnexpectedEof`] if the printer hangs
    /// up, and a [`TransportError`](super::TransportError) if it breaks the protocol. A NACK is not
    /// an error: see [`Reply::nacks`].
    pub fn send(&mut self, commands: &[u8]) -> io::Result<Reply> {
        self.host.send(commands)?;
        let start = Instant::now();
        loop {
            if let Some(reply) = self.host.next_reply()? {
                return Ok(reply);
            }
            self.socket.write(&self.host.take_output(), start)?;
            match self.socket.read(Some(start), self.socket.deadline)? {
                [] => return Err(hung_up("the printer hung up before it replied")),
                bytes => self.host.feed(bytes),
            }
        }
    }

    /// The special data of the printer's reply to Sense Type and Model.
    ///
    /// # Errors
    /// As for [`send`](Self::send), and if the printer replies with something else.
    pub fn type_and_model(&mut self) -> io::Result<Vec<u8>> {
        self.query(&SENSE_TYPE_AND_MODEL, 0x41, "Sense Type and Model")
    }

    /// The special data of its reply to Obtain Printer Characteristics.
    ///
    /// # Errors
    /// As for [`type_and_model`](Self::type_and_model). The kind is [`ErrorKind::Unsupported`] if
    /// the printer only acknowledges the order, as one does that lacks it.
    pub fn characteristics(&mut self) -> io::Result<Vec<u8>> {
        self.query(&OBTAIN_PRINTER_CHARACTERISTICS, 0x46, "Obtain Printer Characteristics")
    }

    fn query(&mut self, command: &[u8], acknowledge_type: u8, name: &str) -> io::Result<Vec<u8>> {
        let reply = self.send(command)?;
        if let Some(sense) = reply.nacks().first() {
            let id = sense.id();
            return Err(io::Error::other(format!(
                "the printer answers {name} with exception {id}"
            )));
        }
        if reply.acknowledge_type() != acknowledge_type {
            let message = format!("the printer does not answer {name}");
            return Err(io::Error::new(ErrorKind::Unsupported, message));
        }
        Ok(reply.data().to_vec())
    }
}

/// A [`Receiver`] that serves one host on a socket. It reads, and sends the replies.
///
/// ```
/// use std::net::TcpListener;
/// use std::time::Duration;
///
/// use bcoca_core::Device;
/// use bcoca_stream::ipds::{Connection, Event, Printer, Receiver};
///
/// let deadline = Duration::from_secs(30);
/// let listener = TcpListener::bind("127.0.0.1:0")?;
/// let address = listener.local_addr()?;
/// let host = std::thread::spawn(move || Connection::open(address, deadline)?.type_and_model());
///
/// let receiver = Receiver::new(Device::default());
/// let mut printer = Printer::new(receiver, listener.accept()?.0, deadline)?;
/// while let Some(event) = printer.next_event()? {
///     if let Event::Page(page) = event {
///         println!("{} bar code objects", page.objects().len());
///     }
/// }
/// assert_eq!(host.join().unwrap()?[0], 0xFF);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Printer {
    socket: Socket,
    receiver: Receiver,
    /// How the connection has ended, which is told after the last events.
    end: Option<io::Result<()>>,
}

impl Printer {
    /// Serves the host at the other end of `stream`, as [`Receiver::over_tcp`] describes.
    ///
    /// A host may rest between commands for as long as it likes. `deadline` is the time that it
    /// has for whatever the receiver [waits for](Receiver::is_waiting), and to take a reply.
    ///
    /// A host of bare commands that has never asked for a reply gets its NACKs after a second of
    /// silence, and may then go on.
    ///
    /// # Errors
    /// If the socket cannot be set up.
    pub fn new(receiver: Receiver, stream: TcpStream, deadline: Duration) -> io::Result<Self> {
        let socket = Socket::new(stream, "the host", deadline)?;
        Ok(Self { socket, receiver: receiver.over_tcp(), end: None })
    }

    /// The receiver, to answer or reject the command of the last event.
    pub fn receiver(&mut self) -> &mut Receiver {
        &mut self.receiver
    }

    /// Waits for the next event; `None` once the host has hung up. A reply has been sent by the
    /// time that its event is returned.
    ///
    /// # Errors
    /// [`ErrorKind::TimedOut`] at the deadline, [`ErrorKind::UnexpectedEof`] if the host hangs up
    /// within a command or a record, and a [`TransportError`](super::TransportError) if it breaks
    /// the protocol. The pages that are not committed are [discarded](Event::Discarded) first.
    pub fn next_event(&mut self) -> io::Result<Option<Event<'_>>> {
        // Since when the host has owed the same thing. A trickle of bytes does not restart it.
        let mut owed: Option<(u64, Instant)> = None;
        loop {
            if !self.receiver.step() {
                if let Some(end) = &mut self.end {
                    return std::mem::replace(end, Ok(())).map(|()| None);
                }
                let progress = self.receiver.progress();
                owed = self.receiver.is_waiting().then(|| {
                    owed.filter(|(then, _)| *then == progress).unwrap_or((progress, Instant::now()))
                });
                self.read(owed.map(|(_, since)| since));
            } else if let Some(Event::Broken(error)) = self.receiver.event() {
                self.fail(error.into());
            } else {
                break;
            }
        }
        let event = self.receiver.event();
        if let Some(Event::Ack(reply) | Event::Nack(reply)) = event {
            let written = self.socket.write(reply, Instant::now());
            // A host that has ended need not be there to read.
            if self.end.is_none() {
                written?;
            }
        }
        Ok(event)
    }

    /// Tells the receiver what the host does next.
    fn read(&mut self, owed_since: Option<Instant>) {
        let (may_listen, deadline) = (self.receiver.may_have_listener(), self.socket.deadline);
        let patience = if may_listen { SILENCE.min(deadline) } else { deadline };
        match self.socket.read(owed_since, patience) {
            Ok([]) if self.receiver.is_cut_short() => {
                self.fail(hung_up("the host hung up within a command or a record"))
            }
            Ok([]) => {
                self.end = Some(Ok(()));
                self.receiver.finish();
            }
            Ok(bytes) => self.receiver.feed(bytes),
            Err(error) if may_listen && error.kind() == ErrorKind::TimedOut => {
                self.receiver.release_nacks()
            }
            Err(error) => self.fail(error),
        }
    }

    fn fail(&mut self, error: io::Error) {
        self.end = Some(Err(error));
        self.receiver.break_off();
    }
}

/// A stream whose reads and writes end at a deadline.
#[derive(Debug)]
struct Socket {
    stream: TcpStream,
    peer: &'static str,
    deadline: Duration,
    buffer: Box<[u8]>,
}

impl Socket {
    fn new(stream: TcpStream, peer: &'static str, deadline: Duration) -> io::Result<Self> {
        // Each side waits for the other's short records, so none may be held back.
        stream.set_nodelay(true)?;
        Ok(Self { stream, peer, deadline, buffer: vec![0; 64 << 10].into() })
    }

    /// Some bytes, or none if the peer has hung up. `patience` counts from `start`, if given.
    fn read(&mut self, start: Option<Instant>, patience: Duration) -> io::Result<&[u8]> {
        loop {
            let left = start.map(|start| self.time_left(start, patience)).transpose()?;
            self.stream.set_read_timeout(left)?;
            match self.stream.read(&mut self.buffer) {
                Ok(count) => return Ok(&self.buffer[..count]),
                Err(error) if is_early_return(&error) => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn write(&mut self, mut bytes: &[u8], start: Instant) -> io::Result<()> {
        while !bytes.is_empty() {
            self.stream.set_write_timeout(Some(self.time_left(start, self.deadline)?))?;
            match self.stream.write(bytes) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => bytes = &bytes[count..],
                Err(error) if is_early_return(&error) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn time_left(&self, start: Instant, deadline: Duration) -> io::Result<Duration> {
        let peer = self.peer;
        deadline.checked_sub(start.elapsed()).filter(|left| !left.is_zero()).ok_or_else(|| {
            io::Error::new(ErrorKind::TimedOut, format!("{peer} has stalled for {deadline:?}"))
        })
    }
}

/// Whether a call ended by a signal or by its timeout, which systems report in two ways.
fn is_early_return(error: &io::Error) -> bool {
    let is_timeout = if cfg!(windows) { ErrorKind::TimedOut } else { ErrorKind::WouldBlock };
    error.kind() == is_timeout || error.kind() == ErrorKind::Interrupted
}

fn hung_up(message: &str) -> io::Error {
    io::Error::new(ErrorKind::UnexpectedEof, message)
}
