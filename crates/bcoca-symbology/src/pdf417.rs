//! PDF417, full and truncated, with Macro PDF417 (ISO/IEC 15438).
//!
//! ```
//! use bcoca_symbology::{Modules, pdf417};
//!
//! let mut options = pdf417::Options::default();
//! (options.columns, options.security_level) = (3, 1);
//! let mut symbol = Modules::new();
//! pdf417::Encoder::new().encode(b"PDF417", &options, &mut symbol)?;
//! assert_eq!((symbol.height(), symbol.width()), (3, 120));
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod compaction;
mod content;
mod control_block;
mod cursor;
mod rows;
mod search;
mod symbol_characters;
mod text;

use alloc::vec::Vec;

use self::compaction::Compactor;
use self::content::Content;
use self::control_block::ControlBlock;
use crate::reed_solomon::{Field, ReedSolomon};
use crate::{Error, Modules};

/// The function codewords (5.4.1).
mod codeword {
    pub(super) const LATCH_TEXT: u16 = 900;
    pub(super) const PAD: u16 = LATCH_TEXT;
    pub(super) const LATCH_BYTE: u16 = 901;
    pub(super) const LATCH_NUMERIC: u16 = 902;
    pub(super) const SHIFT_BYTE: u16 = 913;
    pub(super) const READER_INITIALIZATION: u16 = 921;
    pub(super) const MACRO_TERMINATOR: u16 = 922;
    pub(super) const MACRO_FIELD: u16 = 923;
    /// For a multiple of six bytes.
    pub(super) const LATCH_BYTE_GROUPS: u16 = 924;
    pub(super) const GLI_USER_DEFINED: u16 = 925;
    pub(super) const GLI_GENERAL_PURPOSE: u16 = 926;
    pub(super) const GLI_CHARACTER_SET: u16 = 927;
    pub(super) const MACRO_BLOCK: u16 = 928;
}

/// Codewords below this one are data in every compaction mode.
const BASE: u16 = 900;
const MAX_CODEWORDS: usize = 928;
/// No codeword stands for more than four bytes of data or control block.
const MAX_BYTES: usize = 4 * MAX_CODEWORDS;
const MIN_ROWS: u8 = 3;
const MAX_ROWS: u8 = 90;

/// The shape, error correction and special functions of a symbol.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Data symbol characters in a row, 1 to 30. It has no default.
    pub columns: u8,
    /// The fewest rows: 3 to 90, and times `columns` at most 928. More are added as the data needs.
    pub rows: Option<u8>,
    /// 0 to 8. Level `n` adds 2<sup>`n` + 1</sup> check codewords.
    pub security_level: u8,
    /// Whether to leave out the right row indicator, and cut the stop pattern to one bar.
    pub truncated: bool,
    /// Whether a backslash in the data starts an escape sequence.
    ///
    /// | Sequence | Meaning |
    /// |---|---|
    /// | `\\` | a backslash |
    /// | `\927\nnn`, `\926\nnn\nnn`, `\925\nnn` | a GLI (ECI), each `nnn` up to 899 |
    /// | `\903` to `\912`, `\914` to `\920` | that reserved codeword |
    /// | `\921`, only at the start | reader initialization |
    pub escapes: bool,
    /// The Macro PDF417 Control Block, as [`check_control_block`] describes it; empty for none.
    pub control_block: &'a [u8],
}

impl Options<'_> {
    fn check(&self) -> Result<(), Error> {
        let rows = self.rows.unwrap_or(MIN_ROWS);
        let allowed = if !(1..=30).contains(&self.columns) {
            "1 to 30 columns"
        } else if !(MIN_ROWS..=MAX_ROWS).contains(&rows) {
            "3 to 90 rows"
        } else if usize::from(rows) * usize::from(self.columns) > MAX_CODEWORDS {
            "rows times columns up to 928"
        } else if self.security_level > 8 {
            "security levels 0 to 8"
        } else if check_control_block(self.control_block).is_err() {
            "a well-formed Macro PDF417 Control Block"
        } else {
            return Ok(());
        };
        Err(Error::Options { allowed })
    }

    /// The codewords in the smallest allowed symbol that holds `needed`.
    fn capacity_for(&self, needed: usize) -> Result<usize, Error> {
        let columns = usize::from(self.columns);
        let rows = needed.div_ceil(columns).max(self.rows.unwrap_or(MIN_ROWS).into());
        let fits = rows <= MAX_ROWS.into() && rows * columns <= MAX_CODEWORDS;
        fits.then_some(rows * columns).ok_or(Error::TooMuchData)
    }
}

/// Checks the text of a Macro PDF417 Control Block. Empty text stands for no block.
///
/// The text is `\928`, the segment index from 1 to 99999, the file ID as any number of `\000` to
/// `\899`, any optional fields, and in the last segment `\922`. An optional field is `\923` and
/// then one of these:
///
/// | Designator | Field | Content |
/// |---|---|---|
/// | `\000`, `\003`, `\004` | file name, sender, addressee | HT, LF, CR and ASCII 32 to 126 |
/// | `\001` | segment count | 1 to 5 digits, no less than the index |
/// | `\002` | time stamp | 1 to 11 digits |
/// | `\005` | file size | 1 or more digits |
/// | `\006` | checksum | 1 to 5 digits, up to 65535 |
///
/// A backslash in a text field is written `\\`. The symbol holds the index less one, as
/// ISO/IEC 15438 counts segments from 0.
///
/// # Errors
/// [`Error::Character`] at the first fault.
pub fn check_control_block(text: &[u8]) -> Result<(), Error> {
    ControlBlock::new(text).parse(|_| Ok(()))
}

/// Encodes PDF417 symbols. Keep one for many symbols: it reuses its buffers.
#[derive(Debug, Clone)]
pub struct Encoder {
    content: Content,
    compactor: Compactor,
    codewords: Vec<u16>,
    reed_solomon: ReedSolomon,
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Encoder {
    /// An encoder that has not yet allocated.
    pub fn new() -> Self {
        Self {
            content: Content::default(),
            compactor: Compactor::default(),
            codewords: Vec::new(),
            reed_solomon: ReedSolomon::new(Field::Prime(929), 1),
        }
    }

    /// Encodes `data` into `out`, one row of modules for each row of the symbol, without a quiet
    /// zone.
    ///
    /// # Errors
    /// - [`Error::Options`] if an option is out of range, or the control block is malformed.
    /// - [`Error::Character`] at the backslash of an escape sequence that is not allowed.
    /// - [`Error::TooMuchData`] if the symbol would pass 90 rows or 928 codewords.
    pub fn encode(
        &mut self,
        data: &[u8],
        options: &Options<'_>,
        out: &mut Modules,
    ) -> Result<(), Error> {
        options.check()?;
        let Self { content, compactor, codewords, reed_solomon } = self;
        // The symbol length descriptor comes first.
        codewords.clear();
        codewords.push(0);
        content.read(data, options.escapes)?;
        codewords.extend(content.initializes_reader.then_some(codeword::READER_INITIALIZATION));
        compactor.data(content, codewords)?;
        let data_end = codewords.len();
        ControlBlock::new(options.control_block)
            .parse(|part| part.write(content, compactor, codewords))?;

        let check_count = 2 << options.security_level;
        let capacity = options.capacity_for(codewords.len() + check_count)?;
        let pad_count = capacity - check_count - codewords.len();
        codewords.resize(capacity, codeword::PAD);
        let (message, check) = codewords.split_at_mut(capacity - check_count);
        // Pads go between the data and the control block.
        message[data_end..].rotate_right(pad_count);
        message[0] = message.len() as u16;
        reed_solomon.words(message, check);
        rows::draw(codewords, options, out);
        Ok(())
    }
}
