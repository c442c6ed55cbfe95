//! Reads what a printer replies ("Acknowledge Reply").

use nom::combinator::cond;
use nom::number::complete::{be_u16, u8};
use nom::{IResult, Parser};

use crate::ipds::Sense;
use crate::ipds::command::{ACKNOWLEDGE_REPLY, HEADER_LENGTH, Header, flag};
use crate::ipds::counters::Counters;
use crate::ipds::file;
use crate::ipds::ppd::TransportError;
use crate::ipds::reply::{EIGHTEEN_COUNTER_BYTES, kind};

/// The acknowledge type of a reply that nobody asked for. It has no counters.
pub(super) const NULL: u8 = 0xFF;

/// A printer's positive reply, with its parts joined, and the NACKs that came before it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Reply {
    pub(super) kind: u8,
    pub(super) counters: Counters,
    pub(super) data: Vec<u8>,
    pub(super) nacks: Vec<Sense>,
}

impl Reply {
    /// The replies in a capture, with or without PPD/PPR records. NACKs that no positive reply
    /// follows make a last one, of the type `0xC0`. A host's commands, damage, and replies that lack
    /// a part are passed over.
    pub fn all_in(capture: &[u8]) -> Vec<Self> {
        let commands = file::unwrapped(capture);
        let (mut rest, mut replies, mut reply) = (&commands[..], Vec::new(), Self::default());
        // The kind of a reply that damage has interrupted. Its later parts are not a whole reply.
        let mut broken = None;
        while let Some(header) = Header::read(rest) {
            let length = match Part::read(rest) {
                Ok(Some((part, length))) => {
                    if reply.join(&part) {
                        let whole = std::mem::take(&mut reply);
                        replies.extend((broken.take() != Some(whole.kind)).then_some(whole));
                    }
                    length
                }
                _ if header.is_sound() && header.length <= rest.len() => {
                    if !header.has(flag::CONTINUATION) {
                        reply.data.clear();
                        broken = None;
                    }
                    header.length
                }
                _ => {
                    broken = broken.or((!reply.data.is_empty()).then_some(reply.kind));
                    reply.data.clear();
                    1
                }
            };
            rest = &rest[length..];
        }
        if !reply.nacks.is_empty() {
            replies.push(Self { kind: kind::NEGATIVE, data: Vec::new(), ..reply });
        }
        replies
    }

    /// Its acknowledge type, in the form with eighteen bytes of counters whichever the printer
    /// used: `0x40` for a plain reply, `0x41` for Sense Type and Model, and `0x46` for Obtain
    /// Printer Characteristics.
    pub fn acknowledge_type(&self) -> u8 {
        self.kind | EIGHTEEN_COUNTER_BYTES
    }

    /// The page and copy counters. Those of a printer that has only the stacker's are all alike.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The special data, which follows the counters.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The exceptions that the printer reported first. If there are any, it has dropped some of
    /// the commands. A host then gets a plain reply, which shows the printer to be ready for more.
    pub fn nacks(&self) -> &[Sense] {
        &self.nacks
    }

    /// Adds a part, and returns whether that makes the reply complete.
    pub(super) fn join(&mut self, part: &Part<'_>) -> bool {
        if part.kind == NULL {
            return false;
        }
        if part.kind != self.kind {
            self.data.clear();
        }
        (self.kind, self.counters) = (part.kind, part.counters);
        match part.sense {
            Some(sense) => self.nacks.push(sense),
            None => self.data.extend_from_slice(part.data),
        }
        part.sense.is_none() && !part.is_continued
    }
}

/// One Acknowledge Reply.
#[derive(Debug, Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) correlation_id: Option<u16>,
    pub(super) is_continued: bool,
    pub(super) kind: u8,
    counters: Counters,
    data: &'a [u8],
    /// That of a NACK.
    pub(super) sense: Option<Sense>,
}

impl<'a> Part<'a> {
    /// The one at the start of `bytes`, and its length; `None` if it is cut short.
    pub(super) fn read(bytes: &'a [u8]) -> Result<Option<(Self, usize)>, TransportError> {
        let Some(header) = Header::read(bytes) else { return Ok(None) };
        if header.code != ACKNOWLEDGE_REPLY || header.length <= HEADER_LENGTH {
            return Err(TransportError::NotAReply);
        }
        let Some(body) = bytes.get(HEADER_LENGTH..header.length) else { return Ok(None) };
        let (_, part) = Self::parse(header, body).map_err(|_| TransportError::NotAReply)?;
        Ok(Some((part, header.length)))
    }

    fn parse(header: Header, body: &'a [u8]) -> IResult<&'a [u8], Self, ()> {
        let (rest, (correlation_id, acknowledge_type)) =
            (cond(header.has(flag::CORRELATION), be_u16), u8).parse(body)?;
        let kind = acknowledge_type & !EIGHTEEN_COUNTER_BYTES;
        let (kind, (data, counters)) = match acknowledge_type {
            NULL => (NULL, (rest, Counters::default())),
            short if short == kind => (kind, Counters::short(rest)?),
            _ => (kind, Counters::long(rest)?),
        };
        let sense = (kind == kind::NEGATIVE).then(|| Sense::parse(data).ok_or(nom::Err::Error(())));
        let is_continued = header.has(flag::CONTINUATION);
        Ok((
            &[],
            Self { correlation_id, is_continued, kind, counters, data, sense: sense.transpose()? },
        ))
    }
}
