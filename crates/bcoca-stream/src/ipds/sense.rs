//! The sense data of a negative acknowledgment ("Sense Byte Information").

use bcoca_core::{Condition, IpdsId};

use super::catalog::{self, action, class};
use super::command::Code;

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

/// What the sense data says of an exception itself.
#[derive(Debug, Clone, Copy)]
pub(super) struct Occurrence {
    pub(super) id: IpdsId,
    pub(super) action_code: u8,
    /// The data object resource concerned.
    pub(super) resource: Option<u16>,
    /// The number of its cause, or a value at fault.
    pub(super) detail: u16,
}

/// Where the printer was when it met an exception.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Whereabouts {
    pub(super) page_id: u32,
    pub(super) overlay: u16,
    pub(super) secure: bool,
    pub(super) segment: u16,
    pub(super) command: u16,
}

/// Byte 4 of the formats that are about the data stream.
const DATA_EXCEPTION: u8 = 0xDE;
const GENERAL_FORMAT: u8 = 0;
const POSITION_FORMAT: u8 = 1;
const DEVICE_FORMAT: u8 = 2;
/// For the devices before and after a printer, whose exception IDs have this second byte.
const UP3I_FORMAT: u8 = 8;
const UP3I: u8 = 0x7E;
/// The bytes of format 1 that count faults of position, for each kind of data.
const POSITION_COUNTS: std::ops::Range<usize> = 14..18;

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

    /// Byte 2, which tells the host how to recover, such as `0x01` for a fault in the data stream.
    /// A printer that reports only the exception ID has none.
    pub fn action_code(&self) -> Option<u8> {
        Some(self.0[2]).filter(|&code| code != 0)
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

    /// "Formats for Sense Bytes 4-18 and 20-23".
    pub(super) fn new(occurrence: Occurrence, at: Whereabouts) -> Self {
        const DATA_OBJECT: u8 = 0x10;
        let Occurrence { id, action_code, resource, detail } = occurrence;
        let mut sense = Self::bare(id);
        let is_secure = at.secure && action_code == action::DATA_STREAM;
        (sense.0[2], sense.0[5]) =
            (if is_secure { action::SECURE_OVERLAY } else { action_code }, format(id));
        if sense.0[5] == DEVICE_FORMAT {
            return sense;
        }
        sense.0[4] = DATA_EXCEPTION;
        sense.0[20..].copy_from_slice(&at.page_id.to_be_bytes());
        if sense.0[5] == UP3I_FORMAT {
            sense.set_word(6, at.command);
            return sense;
        }
        for (offset, value) in [(6, 1), (8, at.overlay), (10, at.segment), (12, at.command)] {
            sense.set_word(offset, value);
        }
        if sense.0[5] == POSITION_FORMAT {
            sense.0[position_count(id, at.command)] = 1;
        } else {
            sense.set_word(14, resource.unwrap_or(0));
            sense.set_word(16, detail);
            sense.0[18] = resource.map_or(0, |_| DATA_OBJECT);
        }
        sense
    }

    /// Counts `other` as one more occurrence, if it is the same in all else.
    pub(super) fn absorb(&mut self, mut other: Self) -> bool {
        if !self.has_format(&[GENERAL_FORMAT, POSITION_FORMAT]) {
            return other == *self;
        }
        let counts = if self.0[5] == POSITION_FORMAT { POSITION_COUNTS } else { 0..0 };
        let mut sum = *self;
        sum.set_word(6, self.word(6).saturating_add(1));
        other.set_word(6, self.word(6));
        for at in counts {
            sum.0[at] = self.0[at].saturating_add(std::mem::replace(&mut other.0[at], self.0[at]));
        }
        let same = other == *self;
        if same {
            *self = sum;
        }
        same
    }

    fn bare(IpdsId([first, second, last]): IpdsId) -> Self {
        let mut bytes = [0; Self::LENGTH];
        (bytes[0], bytes[1], bytes[19]) = (first, second, last);
        Self(bytes)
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

fn format(id: IpdsId) -> u8 {
    use class::{EQUIPMENT, EQUIPMENT_AND_INTERVENTION, GENERAL, INTERVENTION, NOTIFICATION};
    match id.0 {
        [
            NOTIFICATION | GENERAL | EQUIPMENT | INTERVENTION | EQUIPMENT_AND_INTERVENTION,
            UP3I,
            0,
        ] => UP3I_FORMAT,
        [NOTIFICATION | EQUIPMENT | INTERVENTION | EQUIPMENT_AND_INTERVENTION, ..] => DEVICE_FORMAT,
        _ if catalog::is_position_check(id) => POSITION_FORMAT,
        _ => GENERAL_FORMAT,
    }
}

/// Which of the position counts a fault in this command adds to.
fn position_count(id: IpdsId, command: u16) -> usize {
    use Code::*;
    let [text, image, bars, graphics] = [0, 1, 2, 3].map(|index| POSITION_COUNTS.start + index);
    match Code::new(command) {
        _ if id == Condition::OutOfBounds.ipds_id() => bars,
        Some(WriteText | WriteTextControl) => text,
        Some(WriteGraphics | WriteGraphicsControl) => graphics,
        _ => image,
    }
}
