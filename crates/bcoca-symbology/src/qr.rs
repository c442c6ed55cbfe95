//! QR Code, Model 2 (ISO/IEC 18004).
//!
//! The default interpretation is Shift JIS (ECI 000020), as in the AIM specification that BCOCA
//! cites. Whatever the modes chosen, a reader returns the bytes that were given.
//!
//! ```
//! use bcoca_symbology::{Message, Modules, qr};
//!
//! let mut options = qr::Options::default();
//! options.level = qr::Level::Q;
//! let mut modules = Modules::new();
//! qr::Encoder::new().encode(Message::new(b"HELLO WORLD"), &options, &mut modules)?;
//! assert_eq!(modules.width(), 21);
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod bit_stream;
mod damage;
mod layout;
mod mask;
mod mode;
mod search;
mod version;

use alloc::vec::Vec;

use self::bit_stream::Header;
// For preflight, and no part of the API.
#[doc(hidden)]
pub use self::damage::{Damage, damage};
use self::mode::{Mode, VersionGroup};
use self::version::Format;
use crate::square::{Painter, Plan, Versions};
use crate::{Error, Fnc1, Message, Modules, StructuredAppend};

/// The level of error correction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    /// Recovers 7% of the codewords.
    L,
    /// Recovers 15%.
    #[default]
    M,
    /// Recovers 25%.
    Q,
    /// Recovers 30%.
    H,
}

/// The size and special functions of a symbol.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// The smallest version to use, 1 to 40.
    pub version: Option<u8>,
    /// Whether data that does not fit `version` is an error, rather than a reason to grow.
    pub fixed_size: bool,
    /// The level of error correction. Spare room never raises it.
    pub level: Level,
    /// The place in a sequence of up to 16 symbols, and the XOR of all bytes of the sequence.
    pub structured_append: Option<(StructuredAppend, u8)>,
    /// The standard that the data follows.
    pub fnc1: Option<Fnc1>,
}

/// Makes QR Code symbols. Keep one for many symbols: it holds buffers and a layout for each size.
#[derive(Debug, Clone, Default)]
pub struct Encoder {
    plan: Plan<Mode>,
    codewords: Vec<u8>,
    painter: Painter<Format>,
}

impl Encoder {
    /// An encoder that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Encodes a message in the smallest symbol that the options allow, without its quiet zone.
    ///
    /// # Errors
    /// [`Error::Options`] for an option out of range, [`Error::ExceedsSize`] if the data does not
    /// fit a fixed size, and [`Error::TooMuchData`] if it does not fit version 40.
    pub fn encode(
        &mut self,
        message: Message,
        options: &Options,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let versions = Versions::new(options.version, options.fixed_size, version::LAST)
            .ok_or(Error::Options { allowed: "versions 1 to 40" })?;
        let header = Header::new(options)?;
        let format =
            self.fit(message, header, &versions, options.level).ok_or(versions.overflow)?;
        bit_stream::write(header, self.plan.steps(), message.bytes(), format, &mut self.codewords);
        self.painter.paint(format, &mut self.codewords, out);
        Ok(())
    }

    /// Finds the first version that holds the message, and leaves the plan for it.
    fn fit(
        &mut self,
        message: Message,
        header: Header,
        versions: &Versions,
        level: Level,
    ) -> Option<Format> {
        if message.bytes().len() > Plan::<Mode>::MAX_BYTES {
            return None;
        }
        let at_least = search::lower_bound(message.bytes());
        VersionGroup::ALL.into_iter().find_map(|group| {
            let mut formats = (group.versions())
                .filter(|version| versions.range.contains(version))
                .map(|version| Format { version, level })
                .skip_while(|format| format.data_bits() < at_least)
                .peekable();
            formats.peek()?;
            let bits = header.bits() + search::plan(message, header, group, &mut self.plan);
            formats.find(|format| format.data_bits() >= bits)
        })
    }
}
