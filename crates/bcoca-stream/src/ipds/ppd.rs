//! The records of PPD/PPR, which carry IPDS over TCP, for the printer's side and the host's.
//!
//! The framing has no public specification. This is what Michael Knigge's ipdsbox infers from
//! traces. A record is its length, a request code and a payload, all in words of 32 bits:
//!
//! ```text
//! host                                      printer
//! 16, OPEN, 1, 2                       ->
//!                                      <-   16, OPENED, 1, 2
//! 8, START                             ->
//!                                      <-   8, STARTED
//! 16 + n, DATA, 1, n, n bytes of IPDS  ->
//!                                      <-   16 + n, DATA, 0, n, an Acknowledge Reply
//! 8, RESUME, if that was a NACK        ->
//! ```

use nom::number::complete::be_u32;
use nom::{IResult, Parser};

/// Request codes. The names are this library's own.
pub(super) mod request {
    pub(in crate::ipds) const OPEN: u32 = 0x01;
    pub(in crate::ipds) const OPENED: u32 = 0x02;
    pub(in crate::ipds) const START: u32 = 0x05;
    pub(in crate::ipds) const STARTED: u32 = 0x06;
    /// The host has seen a NACK: what follows is its response.
    pub(in crate::ipds) const RESUME: u32 = 0x0D;
    pub(in crate::ipds) const DATA: u32 = 0x0E;
}

const HEADER_LENGTH: u32 = 8;
pub(super) const DATA_HEADER_LENGTH: u32 = 16;
/// The longest record that a connection takes. No record is held whole, so this only serves to
/// tell a peer that speaks something else.
const MAX_LENGTH: u32 = 16 << 20;
/// The most IPDS that is put in one record: the longest Acknowledge Reply.
const MAX_SENT: usize = u16::MAX as usize;

/// Why a connection cannot go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TransportError {
    /// The first bytes of a connection are something else.
    #[error("the first bytes are neither a PPD/PPR record nor an IPDS command")]
    Foreign,
    /// A record states a length that is too small for its header, or over 16 MiB.
    #[error(
        "a PPD/PPR record has the length {0}; allowed: {HEADER_LENGTH} to {MAX_LENGTH}, and at \
         least {DATA_HEADER_LENGTH} with IPDS"
    )]
    RecordLength(u32),
    /// A record counts more or fewer bytes of IPDS than its length leaves room for.
    #[error("a PPD/PPR record of {length} bytes says that it holds {count} bytes of IPDS")]
    #[non_exhaustive]
    Count {
        /// The length of the record.
        length: u32,
        /// Its count of IPDS bytes.
        count: u32,
    },
    /// What the printer sent in a record is not an Acknowledge Reply.
    #[error("the printer sent something that is not an Acknowledge Reply")]
    NotAReply,
    /// The printer's reply goes on for more than 1 MiB or 4,096 parts, NACKs included.
    #[error("the printer's reply does not end")]
    EndlessReply,
    /// What a host was given to send is not a sequence of whole commands.
    #[error("the bytes to send are not whole IPDS commands, from offset {0} on")]
    NotCommands(usize),
    /// A host was given more to send before the printer had replied.
    #[error("the printer has not yet replied to the commands before")]
    OutOfTurn,
}

impl From<TransportError> for std::io::Error {
    fn from(error: TransportError) -> Self {
        use std::io::ErrorKind::{InvalidData, InvalidInput};
        let is_callers =
            matches!(error, TransportError::NotCommands(_) | TransportError::OutOfTurn);
        Self::new(if is_callers { InvalidInput } else { InvalidData }, error)
    }
}

/// The header of a record.
#[derive(Debug, Clone, Copy)]
pub(super) enum Record {
    /// So many bytes of IPDS follow its header.
    Data { count: u32 },
    /// Any other. The length is that of the whole record.
    Control { code: u32, length: u32 },
}

impl Record {
    /// The header at the start of `bytes`; `None` if that is cut short.
    pub(super) fn read(bytes: &[u8]) -> Option<Result<Self, TransportError>> {
        let (payload, (length, code)) = two_words(bytes).ok()?;
        let least = if code == request::DATA { DATA_HEADER_LENGTH } else { HEADER_LENGTH };
        if length < least {
            return Some(Err(TransportError::RecordLength(length)));
        }
        if code != request::DATA {
            return Some(Ok(Self::Control { code, length }));
        }
        let (_, (_direction, count)) = two_words(payload).ok()?;
        Some(if count == length - least {
            Ok(Self::Data { count })
        } else {
            Err(TransportError::Count { length, count })
        })
    }
}

fn two_words(bytes: &[u8]) -> IResult<&[u8], (u32, u32), ()> {
    (be_u32, be_u32).parse(bytes)
}

/// Which way a data record goes, as its third word says.
#[derive(Debug, Clone, Copy)]
pub(super) enum Direction {
    ToHost = 0,
    ToPrinter = 1,
}

/// Appends a record that carries no IPDS.
pub(super) fn push_control(out: &mut Vec<u8>, code: u32) {
    // What the two words of the first exchange mean is not known. Every trace has these.
    let payload: &[u32] =
        if matches!(code, request::OPEN | request::OPENED) { &[1, 2] } else { &[] };
    let length = HEADER_LENGTH + size_of_val(payload) as u32;
    out.extend([length, code].iter().chain(payload).flat_map(|word| word.to_be_bytes()));
}

/// Appends a data record. Some peers want whole commands in a record, so `ipds` is never split.
pub(super) fn push_data(out: &mut Vec<u8>, direction: Direction, ipds: &[u8]) {
    debug_assert!(ipds.len() <= MAX_SENT);
    let count = ipds.len() as u32;
    let header = [DATA_HEADER_LENGTH + count, request::DATA, direction as u32, count];
    out.extend_from_slice(header.map(u32::to_be_bytes).as_flattened());
    out.extend_from_slice(ipds);
}

/// What records bring.
#[derive(Debug, Clone, Copy)]
pub(super) enum Item<'a> {
    /// As much of a data record as has arrived.
    Ipds(&'a [u8]),
    /// The request code of any other record. Its payload is passed over.
    Control(u32),
}

/// Takes apart records that arrive cut anywhere.
#[derive(Debug, Clone, Default)]
pub(super) struct Unpacker {
    input: Vec<u8>,
    cursor: usize,
    /// Bytes before the next header.
    left: usize,
    /// Whether those are IPDS.
    in_data: bool,
    /// How many headers have been read.
    records: u64,
}

impl Unpacker {
    pub(super) fn feed(&mut self, bytes: &[u8]) {
        self.input.drain(..std::mem::take(&mut self.cursor));
        self.input.extend_from_slice(bytes);
    }

    pub(super) fn unread(&self) -> &[u8] {
        &self.input[self.cursor..]
    }

    pub(super) fn records(&self) -> u64 {
        self.records
    }

    pub(super) fn is_between_records(&self) -> bool {
        self.left == 0 && self.unread().is_empty()
    }

    /// `None` if more bytes are needed.
    pub(super) fn next_item(&mut self) -> Result<Option<Item<'_>>, TransportError> {
        loop {
            let (start, count) = (self.cursor, self.left.min(self.unread().len()));
            (self.cursor, self.left) = (start + count, self.left - count);
            if self.in_data && count > 0 {
                return Ok(Some(Item::Ipds(&self.input[start..self.cursor])));
            }
            let stated = self.unread().first_chunk().copied().map(u32::from_be_bytes);
            if let Some(length) = stated.filter(|it| !(HEADER_LENGTH..=MAX_LENGTH).contains(it)) {
                return Err(TransportError::RecordLength(length));
            }
            let Some(record) = Record::read(self.unread()).transpose()? else { return Ok(None) };
            self.records += 1;
            match record {
                Record::Data { count } => {
                    self.cursor += DATA_HEADER_LENGTH as usize;
                    (self.left, self.in_data) = (count as usize, true);
                }
                Record::Control { code, length } => {
                    (self.left, self.in_data) = (length as usize, false);
                    return Ok(Some(Item::Control(code)));
                }
            }
        }
    }
}
