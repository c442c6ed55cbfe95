//! Ultracode, the color matrix code.
//!
//! Clause numbers are those of AIM's public draft 0.98. Where Zint 2.16 follows a later edition, so
//! does this encoder; its symbols are of revision 1. No independent reader has confirmed them.

mod codewords;
mod layout;
mod modes;
mod moves;
mod patterns;
mod plan;
mod sequence;
mod tiles;

use alloc::vec::Vec;

pub use self::tiles::{Color, Tiles};
use crate::{Error, Message, StructuredAppend};

/// How much of a symbol corrects errors (Table 10).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    /// Detection only.
    Ec0,
    /// About 5 percent.
    Ec1,
    /// About 9 percent.
    #[default]
    Ec2,
    /// About 18 percent.
    Ec3,
    /// About 25 percent.
    Ec4,
    /// About 36 percent.
    Ec5,
}

/// Which encoding modes a symbol may use.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compaction {
    /// 8-bit, ASCII and C43, in whatever mix takes the fewest codewords.
    #[default]
    Shortest,
    /// 8-bit mode alone, on which the editions of the specification agree best.
    EightBit,
}

/// The choices for one symbol.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// The error correction level.
    pub level: Level,
    /// The encoding modes.
    pub compaction: Compaction,
    /// FNC1 in the first position: the data is GS1's, and byte 1D (GS) is the FNC1 separator.
    pub gs1: bool,
    /// FNC3 in the first position: the data programs the reader. Excludes `gs1`.
    pub reader_programming: bool,
    /// The symbol's place among up to 8.
    pub structured_append: Option<StructuredAppend>,
    /// What linked symbols have in common, from 1 to 80 088. Ignored without `structured_append`.
    pub file_number: Option<u32>,
}

/// Encodes Ultracode symbols.
///
/// # Examples
/// ```
/// use bcoca_symbology::Message;
/// use bcoca_symbology::ultracode::{Color, Encoder, Options, Tiles};
///
/// let mut symbol = Tiles::new();
/// Encoder::new().encode(Message::new(b"ULTRACODE"), &Options::default(), &mut symbol)?;
/// assert_eq!((symbol.height(), symbol.get(0, 0)), (13, Color::Black));
/// # Ok::<(), bcoca_symbology::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Encoder {
    writer: codewords::Writer,
    sequencer: sequence::Sequencer,
    tiles: Vec<u16>,
}

impl Encoder {
    /// An encoder that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Encodes `message` in a symbol of 2 to 5 rows of tiles, as its length requires.
    ///
    /// # Errors
    /// [`Error::Options`] for options out of range or an ECI above 811 799, and
    /// [`Error::TooMuchData`] if data and error correction need more than 282 codewords.
    pub fn encode(
        &mut self,
        message: Message<'_>,
        options: &Options,
        out: &mut Tiles,
    ) -> Result<(), Error> {
        let control_region = sequence::ControlRegion::new(options)?;
        let codewords = self.writer.write(message, options)?;
        let rows =
            self.sequencer.arrange(codewords, control_region, options.level, &mut self.tiles)?;
        layout::draw(&self.tiles, rows, out);
        Ok(())
    }
}
