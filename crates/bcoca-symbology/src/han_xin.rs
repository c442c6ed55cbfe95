//! Han Xin Code (ISO/IEC 20830).
//!
//! The default interpretation is ISO 8859-1. The Chinese modes serve the data that follows ECI 29
//! (GB 2312), 31 (GBK) or 32 (GB 18030).
//!
//! ```
//! use bcoca_symbology::{Message, Modules, han_xin};
//!
//! let options = han_xin::Options::default();
//! let mut modules = Modules::new();
//! han_xin::Encoder::new().encode(Message::new(b"AFP Consortium"), &options, &mut modules)?;
//! assert_eq!(modules.width(), 23);
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod bit_stream;
mod gs1;
mod layout;
mod mask;
mod mode;
mod search;
#[doc(hidden)]
pub mod tables;
mod version;

use alloc::vec::Vec;

use self::mode::Mode;
use self::version::Format;
use crate::square::{Painter, Plan, Versions};
use crate::{Error, Message, Modules};

/// The level of error correction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    /// Recovers 8% of the codewords.
    L1,
    /// Recovers 15%.
    #[default]
    L2,
    /// Recovers 23%.
    L3,
    /// Recovers 30%.
    L4,
}

/// The size and special functions of a symbol.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// The smallest version to use, 1 to 84.
    pub version: Option<u8>,
    /// Whether data that does not fit `version` is an error, rather than a reason to grow.
    pub fixed_size: bool,
    /// The level of error correction. Spare room never raises it.
    pub level: Level,
    /// GS1 mode. The data has no ECIs, and byte 1D is its separator.
    pub gs1: bool,
}

/// Makes Han Xin symbols. Keep one for many symbols: it holds buffers and a layout for each size.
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
    /// [`Error::Options`] for a version out of range or an ECI in GS1 mode, [`Error::ExceedsSize`]
    /// if the data does not fit a fixed size, and [`Error::TooMuchData`] if it does not fit
    /// version 84.
    pub fn encode(
        &mut self,
        message: Message,
        options: &Options,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let Options { version, fixed_size, level, gs1 } = *options;
        let Versions { range, overflow } = Versions::new(version, fixed_size, version::LAST)
            .ok_or(Error::Options { allowed: "versions 1 to 84" })?;
        if message.bytes().len() > Plan::<Mode>::MAX_BYTES {
            return Err(overflow);
        }
        if gs1 && !message.ecis().is_empty() {
            return Err(Error::Options { allowed: "ECIs or GS1 mode, but not both" });
        }
        let bits = search::plan(message, gs1, &mut self.plan);
        let mut formats = range.map(|version| Format { version, level });
        let format = formats.find(|format| 8 * format.data_codewords() >= bits).ok_or(overflow)?;
        bit_stream::write(self.plan.steps(), message.bytes(), gs1, &mut self.codewords);
        self.codewords.resize(format.data_codewords(), 0);
        self.painter.paint(format, &mut self.codewords, out);
        Ok(())
    }
}
