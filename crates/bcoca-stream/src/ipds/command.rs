//! The command format and the command codes ("The IPDS Command Format", Appendix A).

use std::fmt;
use std::ops::RangeInclusive;

use nom::Parser;

use super::check::{Check, Problem};

/// Length, code and flags.
pub(super) const HEADER_LENGTH: usize = 5;
pub(super) const MAX_LENGTH: usize = 0x7FFF;
/// The first byte of every command code.
pub(super) const CLASS: u8 = 0xD6;
/// The valid host-assigned IDs (HAIDs).
pub(super) const HOST_IDS: RangeInclusive<u16> = 0x0001..=0x7EFF;

pub(super) mod flag {
    pub(in crate::ipds) const ACKNOWLEDGE: u8 = 0x80;
    pub(in crate::ipds) const CORRELATION: u8 = 0x40;
    pub(in crate::ipds) const CONTINUATION: u8 = 0x20;
    pub(in crate::ipds) const LONG_REPLIES: u8 = 0x10;
    pub(in crate::ipds) const RESERVED: u8 = 0x0F;
}

/// The orders of Execute Order Anystate that the receiver acts on.
pub(super) mod xoa {
    pub(in crate::ipds) const DISCARD_BUFFERED_DATA: u16 = 0xF200;
    pub(in crate::ipds) const REQUEST_RESOURCE_LIST: u16 = 0xF400;
    pub(in crate::ipds) const DISCARD_UNSTACKED_PAGES: u16 = 0xF500;
    pub(in crate::ipds) const EXCEPTION_HANDLING_CONTROL: u16 = 0xF600;
}

/// Those of Execute Order Home State.
pub(super) mod xoh {
    pub(in crate::ipds) const PRINT_BUFFERED_DATA: u16 = 0x0100;
    pub(in crate::ipds) const SPECIFY_GROUP_OPERATION: u16 = 0x0300;
    pub(in crate::ipds) const DEFINE_GROUP_BOUNDARY: u16 = 0x0400;
    pub(in crate::ipds) const ERASE_RESIDUAL_PRINT_DATA: u16 = 0x0500;
    pub(in crate::ipds) const ERASE_RESIDUAL_FONT_DATA: u16 = 0x0700;
    pub(in crate::ipds) const STACK_RECEIVED_PAGES: u16 = 0x0D00;
    pub(in crate::ipds) const EJECT_TO_FRONT_FACING: u16 = 0x1300;
    pub(in crate::ipds) const SET_MEDIA_ORIGIN: u16 = 0x1600;
    pub(in crate::ipds) const SET_MEDIA_SIZE: u16 = 0x1700;
    pub(in crate::ipds) const OBTAIN_PRINTER_CHARACTERISTICS: u16 = 0xF300;
    pub(in crate::ipds) const PAGE_COUNTERS_CONTROL: u16 = 0xF500;
}

macro_rules! codes {
    ($($byte:literal $name:ident $abbreviation:literal,)*) => {
        /// A command that a host can send, by the second byte of its code.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[expect(clippy::enum_variant_names, reason = "the Reference names Write Bar Code so")]
        pub(super) enum Code {
            $($name = $byte,)*
        }

        impl Code {
            pub(super) fn new(code: u16) -> Option<Self> {
                match code.to_be_bytes() {
                    $([CLASS, $byte] => Some(Self::$name),)*
                    _ => None,
                }
            }
        }

        impl fmt::Display for Code {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$name => $abbreviation,)*
                })
            }
        }
    };
}

codes! {
    0x01 ManageDialog "MID",
    0x02 ApplyFinishingOperations "AFO",
    0x03 NoOperation "NOP",
    0x08 SetPresentationEnvironment "SPE",
    0x0A ActivateSetupName "ASN",
    0x0F LoadFontIndex "LFI",
    0x19 LoadFontCharacterSetControl "LFCSC",
    0x1A LoadCodePageControl "LCPC",
    0x1B LoadCodePage "LCP",
    0x1D LoadEquivalence "LE",
    0x1E LoadSymbolSet "LSS",
    0x1F LoadFontControl "LFC",
    0x2D WriteText "WT",
    0x2E ActivateResource "AR",
    0x2F LoadFont "LF",
    0x33 ExecuteOrderAnystate "XOA",
    0x34 PresentationFidelityControl "PFC",
    0x3C WriteObjectContainerControl "WOCC",
    0x3D WriteImageControl "WIC",
    0x3E WriteImageControl2 "WIC2",
    0x3F LoadFontEquivalence "LFE",
    0x4C WriteObjectContainer "WOC",
    0x4D WriteImage "WI",
    0x4E WriteImage2 "WI2",
    0x4F DeactivateFont "DF",
    0x58 DeleteHomeStateMetadata "DHM",
    0x59 RequestResidentResourceList "RRRL",
    0x5A RemoveResidentResource "RRR",
    0x5B DeactivateFontComponent "DDOFC",
    0x5C DeactivateDataObjectResource "DDOR",
    0x5D End "END",
    0x5F BeginPageSegment "BPS",
    0x6B InvokeCmr "ICMR",
    0x6C DataObjectResourceEquivalence "DORE",
    0x6D LogicalPagePosition "LPP",
    0x6E DataObjectResourceEquivalence2 "DORE2",
    0x6F DeactivatePageSegment "DPS",
    0x7B RasterizePresentationObject "RPO",
    0x7C IncludeDataObject "IDO",
    0x7D IncludeOverlay "IO",
    0x7E IncludeSavedPage "ISP",
    0x7F IncludePageSegment "IPS",
    0x80 WriteBarCodeControl "WBCC",
    0x81 WriteBarCode "WBC",
    0x84 WriteGraphicsControl "WGC",
    0x85 WriteGraphics "WG",
    0x88 WriteTextControl "WTC",
    0x8A WriteMetadataControl "WMC",
    0x8B WriteMetadata "WM",
    0x8F ExecuteOrderHomeState "XOH",
    0x97 SetHomeState "SHS",
    0x9F LoadCopyControl "LCC",
    0xAF BeginPage "BP",
    0xBF EndPage "EP",
    0xCE DefineUserArea "DUA",
    0xCF LogicalPageDescriptor "LPD",
    0xDF BeginOverlay "BO",
    0xE4 SenseTypeAndModel "STM",
    0xEF DeactivateOverlay "DO",
}

/// The code of the one command that goes from printer to host.
pub(super) const ACKNOWLEDGE_REPLY: u16 = 0xD6FF;

/// The first five bytes of a command, unchecked.
#[derive(Debug, Clone, Copy)]
pub(super) struct Header {
    pub(super) length: usize,
    pub(super) code: u16,
    flags: u8,
}

impl Header {
    #[inline]
    pub(super) fn read(bytes: &[u8]) -> Option<Self> {
        let &[length_high, length_low, class, code, flags] = bytes.first_chunk()?;
        let length = u16::from_be_bytes([length_high, length_low]).into();
        Some(Self { length, code: u16::from_be_bytes([class, code]), flags })
    }

    pub(super) fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    pub(super) fn data_start(self) -> usize {
        HEADER_LENGTH + if self.has(flag::CORRELATION) { 2 } else { 0 }
    }

    pub(super) fn has_valid_length(self) -> bool {
        (self.data_start()..=MAX_LENGTH).contains(&self.length)
    }

    pub(super) fn check_length(self) -> Result<(), Problem> {
        if self.has_valid_length() {
            return Ok(());
        }
        let found = format_args!("the command length is {}", self.length);
        let allowed = format_args!("{} to {MAX_LENGTH}", self.data_start());
        Err(if self.length > MAX_LENGTH {
            Check::CommandLength.raise(found, allowed).with_cause(2)
        } else {
            Check::HeaderLength.raise(found, allowed)
        })
    }

    /// Whether it could be a command, if perhaps one of a later edition.
    pub(super) fn is_plausible(self) -> bool {
        self.has_valid_length() && self.code.to_be_bytes()[0] == CLASS
    }

    /// Whether it is like enough to a command to resume at after damage.
    pub(super) fn is_sound(self) -> bool {
        self.has_valid_length()
            && Code::new(self.code).is_some()
            && self.flags & flag::RESERVED == 0
    }
}

/// One IPDS command.
#[derive(Debug, Clone, Copy)]
pub struct Command<'a> {
    header: Header,
    bytes: &'a [u8],
    offset: u64,
}

impl<'a> Command<'a> {
    /// The command at the start of `bytes`, if all of it is there and its length is valid.
    #[inline]
    pub(super) fn read(bytes: &'a [u8], offset: u64) -> Option<Self> {
        let header = Header::read(bytes).filter(|header| header.has_valid_length())?;
        Some(Self { header, bytes: bytes.get(..header.length)?, offset })
    }

    /// Its command code, such as `0xD62D` for Write Text.
    pub fn code(&self) -> u16 {
        self.header.code
    }

    /// What follows the flags and the correlation ID.
    #[inline]
    pub fn data(&self) -> &'a [u8] {
        &self.bytes[self.header.data_start()..]
    }

    /// Where it begins, in bytes from the start of the input.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether its acknowledgment-required (ARQ) flag is set.
    pub fn wants_reply(&self) -> bool {
        self.has(flag::ACKNOWLEDGE)
    }

    pub(super) fn known_code(&self) -> Option<Code> {
        Code::new(self.header.code)
    }

    pub(super) fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    pub(super) fn data_offset(&self) -> u64 {
        self.offset + self.header.data_start() as u64
    }

    pub(super) fn has(&self, flag: u8) -> bool {
        self.header.has(flag)
    }

    pub(super) fn correlation_id(&self) -> Option<u16> {
        word(self.bytes, HEADER_LENGTH).filter(|_| self.has(flag::CORRELATION))
    }

    /// The order of an XOA or XOH command.
    pub(super) fn order(&self) -> Option<u16> {
        word(self.data(), 0)
    }
}

/// The big-endian 16 bits at `at`.
pub(super) fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_be_bytes)
}

/// The data of a command that has one length only.
pub(super) fn fixed<const N: usize>(data: &[u8]) -> Result<&[u8; N], Problem> {
    data.try_into().map_err(|_| wrong_length(data, N))
}

/// The fields of a command that has one length only.
#[inline]
pub(super) fn layout<'a, const N: usize, P: Parser<&'a [u8], Error = ()>>(
    data: &'a [u8],
    fields: P,
) -> Result<P::Output, Problem> {
    leading(fixed::<N>(data)?, fields).map(|(_, fields)| fields)
}

/// The fields at the start of `data`, after the bytes that follow them.
#[inline]
pub(super) fn leading<'a, P: Parser<&'a [u8], Error = ()>>(
    data: &'a [u8],
    mut fields: P,
) -> Result<(&'a [u8], P::Output), Problem> {
    fields.parse(data).map_err(|_| wrong_length(data, "enough for its fields"))
}

#[cold]
pub(super) fn wrong_length(data: &[u8], allowed: impl fmt::Display) -> Problem {
    let found = format_args!("it has {} bytes of data", data.len());
    Check::CommandLength.raise(found, allowed).with_cause(3)
}
