//! The sense data of a negative acknowledgment ("Sense Byte Information").

use bcoca_core::{Condition, IpdsId};

use super::check::Check;

/// The 24 bytes in which a printer reports an exception.
///
/// ```
/// use bcoca_stream::ipds::{Sense, meaning};
///
/// let bytes = b"\x08\x21\x01\0\xDE\0\0\x01\0\0\0\0\xD6\x81\0\0\0\x4A\0\0\0\0\0\x07";
/// let sense = Sense::parse(bytes).unwrap();
/// assert_eq!(sense.id().to_string(), "082100");
/// assert_eq!((sense.command_code(), sense.page_id()), (Some(0xD681), Some(7)));
/// assert!(meaning(sense.id()).unwrap().contains("character"));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sense([u8; Self::LENGTH]);

/// Where the printer was when it met an exception.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Whereabouts {
    pub(super) page_id: u32,
    pub(super) overlay: u16,
    pub(super) secure: bool,
    pub(super) segment: u16,
    pub(super) command: u16,
}

mod action {
    pub(super) const DATA_STREAM: u8 = 0x01;
    pub(super) const STORAGE: u8 = 0x0C;
    pub(super) const SECURE_OVERLAY: u8 = 0x1F;
}

/// Byte 4 of the formats that are about the data stream.
const DATA_EXCEPTION: u8 = 0xDE;
const GENERAL_FORMAT: u8 = 0;
const POSITION_FORMAT: u8 = 1;

impl Sense {
    /// Bytes of sense data.
    pub const LENGTH: usize = 24;

    /// Reads 24 bytes, or the three of a printer that reports only the exception ID.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        match *bytes {
            [first, second, last] => Some(Self::bare(IpdsId([first, second, last]))),
            _ => bytes.try_into().ok().map(Self),
        }
    }

    /// The exception ID: bytes 0, 1 and 19.
    pub fn id(&self) -> IpdsId {
        IpdsId([self.0[0], self.0[1], self.0[19]])
    }

    /// The code of the command that was being processed, if the sense format has it.
    pub fn command_code(&self) -> Option<u16> {
        self.has_format(&[GENERAL_FORMAT, POSITION_FORMAT]).then(|| self.word(12))
    }

    /// Bytes 16-17 of format 0: the number of the cause, or a value at fault.
    pub fn detail(&self) -> Option<u16> {
        self.has_format(&[GENERAL_FORMAT]).then(|| self.word(16))
    }

    /// The ID from the page's Begin Page, if the sense format has it. It is 0 outside a page.
    pub fn page_id(&self) -> Option<u32> {
        let [.., a, b, c, d] = self.0;
        self.has_format(&[GENERAL_FORMAT, POSITION_FORMAT, 7])
            .then(|| u32::from_be_bytes([a, b, c, d]))
    }

    /// All of it.
    pub fn as_bytes(&self) -> &[u8; Self::LENGTH] {
        &self.0
    }

    pub(super) fn new(id: IpdsId, at: Whereabouts, resource: Option<u16>, detail: u16) -> Self {
        const DATA_OBJECT: u8 = 0x10;
        let mut sense = Self::bare(id);
        sense.0[2] = match at.secure {
            _ if id == Check::Storage.id() => action::STORAGE,
            true => action::SECURE_OVERLAY,
            false => action::DATA_STREAM,
        };
        sense.0[4] = DATA_EXCEPTION;
        sense.set_word(8, at.overlay);
        sense.set_word(10, at.segment);
        sense.set_word(12, at.command);
        sense.0[20..].copy_from_slice(&at.page_id.to_be_bytes());
        if id == Condition::OutOfBounds.ipds_id() {
            sense.0[5] = POSITION_FORMAT;
        } else {
            sense.set_word(14, resource.unwrap_or(0));
            sense.set_word(16, detail);
            sense.0[18] = resource.map_or(0, |_| DATA_OBJECT);
        }
        sense.set_occurrences(1);
        sense
    }

    /// Counts `other` as one more occurrence, if it is the same in all else.
    pub(super) fn absorb(&mut self, mut other: Self) -> bool {
        let occurrences = self.word(6);
        other.set_occurrences(occurrences);
        let same = other == *self;
        if same {
            self.set_occurrences(occurrences.saturating_add(1));
        }
        same
    }

    fn bare(IpdsId([first, second, last]): IpdsId) -> Self {
        let mut bytes = [0; Self::LENGTH];
        (bytes[0], bytes[1], bytes[19]) = (first, second, last);
        Self(bytes)
    }

    fn set_occurrences(&mut self, count: u16) {
        self.set_word(6, count);
        if self.0[5] == POSITION_FORMAT {
            // The count for rules and bar codes.
            self.0[16] = u8::try_from(count).unwrap_or(u8::MAX);
        }
    }

    fn has_format(&self, formats: &[u8]) -> bool {
        self.0[4] == DATA_EXCEPTION && formats.contains(&self.0[5])
    }

    fn word(&self, at: usize) -> u16 {
        u16::from_be_bytes([self.0[at], self.0[at + 1]])
    }

    fn set_word(&mut self, at: usize, value: u16) {
        self.0[at..at + 2].copy_from_slice(&value.to_be_bytes());
    }
}
