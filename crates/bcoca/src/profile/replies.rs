//! What a printer says of itself, asked for or found in a capture.

use std::io::{self, ErrorKind};
use std::net::ToSocketAddrs;
use std::time::Duration;

use bcoca_stream::ipds::{Claims, Connection, Reply};

use super::Profile;
use super::writer::ProfileText;
use crate::Device;

// Acknowledge types (IPDS Table 28).
const TYPE_AND_MODEL: u8 = 0x41;
const CHARACTERISTICS: u8 = 0x46;

/// How pcapng begins, and pcap in its two byte orders and time units. The packets' headers break
/// up a long reply, which would then be missed or misread.
const PACKET_FILES: [&[u8]; 5] = [
    b"\x0A\x0D\x0D\x0A",
    b"\xD4\xC3\xB2\xA1",
    b"\xA1\xB2\xC3\xD4",
    b"\x4D\x3C\xB2\xA1",
    b"\xA1\xB2\x3C\x4D",
];

/// A printer's replies to Sense Type and Model (STM) and Obtain Printer Characteristics (OPC).
///
/// ```no_run
/// use std::time::Duration;
///
/// use bcoca::profile::Replies;
///
/// let replies = Replies::ask("127.0.0.1:5001", Duration::from_secs(10))?;
/// println!("QR Code: {}", replies.device().supports_type(0x20, 0x02));
/// std::fs::write("printer.toml", replies.to_toml())?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Replies {
    text: String,
    profile: Profile,
}

impl Replies {
    /// Reads the special data of the two replies, which is what follows their counters. `opc` is
    /// empty for a printer that does not answer that order.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidData`] if either is not well formed.
    pub fn new(stm: &[u8], opc: &[u8]) -> io::Result<Self> {
        let claims = Claims::read(stm, opc).map_err(invalid)?;
        // The device is read from the text, so the two cannot differ.
        let text = ProfileText::new(&claims).to_string();
        Ok(Self { profile: Profile::read(text.as_bytes()).map_err(invalid)?, text })
    }

    /// Takes the last reply of each kind in a capture of IPDS, raw or in PPD/PPR records.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidData`] if it has no STM reply or one that is not well formed, or is a
    /// pcap file.
    pub fn in_capture(capture: &[u8]) -> io::Result<Self> {
        if PACKET_FILES.iter().any(|magic| capture.starts_with(magic)) {
            return Err(invalid("it holds network packets; save their TCP stream as raw bytes"));
        }
        let replies = Reply::all_in(capture);
        let last = |kind| replies.iter().rfind(|it| it.acknowledge_type() == kind).map(Reply::data);
        let stm = last(TYPE_AND_MODEL).ok_or_else(|| {
            invalid("it has no reply to Sense Type and Model; capture what the printer sends")
        })?;
        Self::new(stm, last(CHARACTERISTICS).unwrap_or_default())
    }

    /// Asks a printer over PPD/PPR. It sends those two commands and no other, so nothing is
    /// printed and no setting changes. `deadline` is the time allowed for each step.
    ///
    /// # Errors
    /// If the printer cannot be reached, stalls, or answers with something else.
    pub fn ask(address: impl ToSocketAddrs, deadline: Duration) -> io::Result<Self> {
        let mut printer = Connection::open(address, deadline)?;
        let stm = printer.type_and_model()?;
        match printer.characteristics() {
            Err(error) if error.kind() == ErrorKind::Unsupported => Self::new(&stm, &[]),
            opc => Self::new(&stm, &opc?),
        }
    }

    /// The device that they describe. What no reply tells is as in [`Device::new`].
    pub fn device(&self) -> Device {
        self.profile.device()
    }

    /// The text of a profile, with comments that say where each value came from.
    pub fn to_toml(&self) -> &str {
        &self.text
    }
}

fn invalid(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause)
}
