//! MaxiCode (ISO/IEC 16023), modes 2 to 6.
//!
//! ```
//! use bcoca_symbology::{Message, Modules, maxicode};
//!
//! let mut options = maxicode::Options::default();
//! options.mode = maxicode::Mode::NumericPostalCode;
//! let message = Message::new(b"152382802\x1D840\x1D001\x1D1Z00004951");
//! let mut modules = Modules::new();
//! maxicode::Encoder::new().encode(message, &options, &mut modules)?;
//! assert_eq!((modules.width(), modules.height()), (30, 33));
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod carrier;
mod code_set;
mod encodation;
mod placement;
mod search;

use alloc::vec::Vec;
use core::array;

use self::carrier::CarrierMessage;
use self::search::Plan;
use crate::reed_solomon::{Field, ReedSolomon};
use crate::{Eci, Error, Message, Modules, StructuredAppend};

/// Codewords in every symbol, and their parts (4.7).
const CODEWORDS: usize = 144;
const PRIMARY_DATA: usize = 10;
const PRIMARY: usize = 20;
const SECONDARY: usize = CODEWORDS - PRIMARY;

/// Data codewords in the secondary message with Standard and with Enhanced Error Correction.
const SEC_DATA: usize = 84;
const EEC_DATA: usize = 68;

/// How a symbol's data and error correction are arranged (4.8).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Mode 2: a Structured Carrier Message with a postal code of 1 to 9 digits.
    ///
    /// The data starts with the postal code, country code and service class, each ended by GS, and
    /// `[)>` RS `01` GS with a two-digit year may stand before them. A five-digit code in the
    /// United States (840) is filled to nine digits with zeros.
    NumericPostalCode = 2,
    /// Mode 3: as mode 2, with a postal code of printable characters from Code Set A, which is cut
    /// or padded to six.
    AlphanumericPostalCode = 3,
    /// Mode 4: 93 data codewords.
    #[default]
    Standard = 4,
    /// Mode 5: 77 data codewords, with Enhanced Error Correction throughout.
    FullEcc = 5,
    /// Mode 6: as mode 4, but the data programs the reader.
    ReaderProgramming = 6,
}

/// The choices for one symbol.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// The symbol mode.
    pub mode: Mode,
    /// The symbol's place among up to 8.
    pub structured_append: Option<StructuredAppend>,
}

/// Encodes MaxiCode symbols. Keep one for a run of symbols: it holds tables and buffers.
#[derive(Debug, Clone)]
pub struct Encoder {
    plan: Plan,
    reed_solomon: ReedSolomon,
    /// What is left of a Structured Carrier Message without its primary part.
    secondary_bytes: Vec<u8>,
    secondary_ecis: Vec<Eci>,
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Encoder {
    /// An encoder that has not yet allocated.
    pub const fn new() -> Self {
        Self {
            plan: Plan::new(),
            reed_solomon: ReedSolomon::new(Field::Binary(0x43), 1),
            secondary_bytes: Vec::new(),
            secondary_ecis: Vec::new(),
        }
    }

    /// Makes `out` the symbol's 33 rows of 30 hexagons, with the orientation modules but without
    /// the rings of the finder pattern.
    ///
    /// Odd rows, counting from 0, stand half a module to the right, and their last column is light.
    ///
    /// # Errors
    /// - [`Error::Options`] for a structured append that is out of range.
    /// - [`Error::Character`] in modes 2 and 3, if the primary message is malformed or has an ECI.
    /// - [`Error::TooMuchData`] if the mode's codewords cannot hold the message.
    pub fn encode(
        &mut self,
        message: Message<'_>,
        options: &Options,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let Options { mode, structured_append } = *options;
        let append = structured_append.map(encodation::structured_append).transpose()?;
        let mut data = [0; PRIMARY_DATA + SEC_DATA];
        let data =
            &mut data[..PRIMARY_DATA + if mode == Mode::FullEcc { EEC_DATA } else { SEC_DATA }];
        let (message, start) = match mode {
            Mode::NumericPostalCode | Mode::AlphanumericPostalCode => {
                let carrier = CarrierMessage::parse(message, mode)?;
                data[..PRIMARY_DATA].copy_from_slice(&carrier.primary);
                let secondary =
                    carrier.secondary(&mut self.secondary_bytes, &mut self.secondary_ecis);
                (secondary?, PRIMARY_DATA)
            }
            Mode::Standard | Mode::FullEcc | Mode::ReaderProgramming => {
                data[0] = mode as u8;
                (message, 1)
            }
        };
        encodation::encode(message, append, &mut self.plan, &mut data[start..])?;
        placement::place(&self.add_error_correction(data), out);
        Ok(())
    }

    /// The primary message has check words of its own, and the secondary message is two
    /// interleaved subsets (4.10).
    fn add_error_correction(&mut self, data: &[u8]) -> [u8; CODEWORDS] {
        let (primary, secondary) = data.split_at(PRIMARY_DATA);
        let mut codewords = [0; CODEWORDS];
        codewords[..PRIMARY_DATA].copy_from_slice(primary);
        self.reed_solomon.bytes(primary, &mut codewords[PRIMARY_DATA..PRIMARY]);

        codewords[PRIMARY..][..secondary.len()].copy_from_slice(secondary);
        let pairs = codewords[PRIMARY..].as_chunks_mut::<2>().0;
        let mut subsets: [[u8; SECONDARY / 2]; 2] =
            [array::from_fn(|i| pairs[i][0]), array::from_fn(|i| pairs[i][1])];
        for subset in &mut subsets {
            let (data, check) = subset.split_at_mut(secondary.len() / 2);
            self.reed_solomon.bytes(data, check);
        }
        for (i, pair) in pairs.iter_mut().enumerate() {
            *pair = [subsets[0][i], subsets[1][i]];
        }
        codewords
    }
}
