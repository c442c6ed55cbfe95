//! Aztec Code (ISO/IEC 24778): compact and full-range symbols, and runes.
//!
//! ```
//! use bcoca_symbology::{Message, Modules, aztec};
//!
//! let mut modules = Modules::new();
//! aztec::Encoder::new().encode(Message::new(b"Code 2D!"), &Default::default(), &mut modules)?;
//! assert_eq!(modules.width(), 15);
//! # Ok::<(), bcoca_symbology::Error>(())
//! ```

mod bit_stream;
mod codewords;
mod core_symbol;
mod detours;
mod layers;
mod long_shifts;
mod modes;
mod search;
mod size;
#[cfg(test)]
mod tests;
mod tokens;

use alloc::vec::Vec;

use self::codewords::Codewords;
use self::detours::{Detours, Room};
use self::layers::Canvas;
use self::search::Plan;
use self::size::{Size, Sizes};
use self::tokens::Token;
use crate::{Error, Fnc1, Message, Modules, StructuredAppend};

/// The kind of symbol to make.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A core of 15 by 15 modules and 1 to 32 layers.
    FullRange,
    /// A core of 11 by 11 modules and 1 to 4 layers.
    Compact,
    /// Whichever of the two is smaller.
    #[default]
    Smallest,
}

/// The choices for one symbol.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The kind of symbol.
    pub format: Format,
    /// The least number of layers. It must be `None` with [`Format::Smallest`].
    pub layers: Option<u8>,
    /// Whether data that needs more than `layers` is refused. Ignored without `layers`.
    pub fixed_size: bool,
    /// The least share of all codewords that are check words, from 5 to 95 percent; `None` is 23.
    ///
    /// The share is rounded up and three are added. Any room left over also goes to check words.
    pub error_correction: Option<u8>,
    /// The standard that the data follows.
    pub fnc1: Option<Fnc1>,
    /// Whether the data programs the reader. This allows 1 compact or up to 22 full-range layers.
    pub reader_initialization: bool,
    /// The symbol's place among up to 26, and an ID that they share, which may be empty and has no
    /// spaces.
    pub structured_append: Option<(StructuredAppend, &'a [u8])>,
}

/// Encodes Aztec Code symbols. Keep one for a run of symbols: it holds tables and buffers.
#[derive(Debug, Clone, Default)]
pub struct Encoder {
    tokens: Vec<Token>,
    plan: Plan,
    detours: Detours,
    bits: Vec<u8>,
    codewords: Codewords,
    canvas: Canvas,
}

impl Encoder {
    /// An encoder that has not yet allocated.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `out` the smallest symbol that holds `message` and that the options allow.
    ///
    /// # Errors
    /// - [`Error::Options`] for an option out of range.
    /// - [`Error::ExceedsSize`] if the size is fixed and does not hold the message.
    /// - [`Error::TooMuchData`] if no symbol that the options allow holds it.
    pub fn encode(
        &mut self,
        message: Message<'_>,
        options: &Options<'_>,
        out: &mut Modules,
    ) -> Result<(), Error> {
        let sizes = Sizes::new(options)?;
        let size = self.fit(message, options, &sizes)?;
        let data_words = self.codewords.len();
        self.codewords.complete(size, &mut self.bits);
        self.canvas.draw(size, &self.bits, out);
        core_symbol::draw(size, data_words, options.reader_initialization, out);
        Ok(())
    }

    /// Makes the data codewords, and returns the first size that holds them.
    fn fit(
        &mut self,
        message: Message<'_>,
        options: &Options<'_>,
        sizes: &Sizes,
    ) -> Result<Size, Error> {
        let header = tokens::Header::new(options)?;
        // Nothing is denser than a pair of punctuation marks in five bits.
        let pairs = (header.len() + message.bytes().len() + message.ecis().len()) / 2;
        if pairs > sizes.most_bits() / 5 {
            return Err(sizes.overflow());
        }
        let Self { tokens, plan, detours, bits, codewords, .. } = self;
        header.tokenize(message, tokens);
        plan.search(tokens);
        let opening = header.opening();
        let len =
            bit_stream::write(opening, tokens, |position, mode| plan.step(position, mode), bits);

        for (size, words) in sizes.holding(len.max(1)) {
            let word_bits = size.word_bits();
            codewords.stuff(bits, len, word_bits);
            if codewords.len() <= words {
                return Ok(size);
            }
            if let Some(path) = detours.search(opening, tokens, plan, &Room { words, word_bits }) {
                let len = bit_stream::write(opening, tokens, |position, _| path[position], bits);
                codewords.stuff(bits, len, word_bits);
                return Ok(size);
            }
        }
        Err(sizes.overflow())
    }
}

/// Makes `out` the rune for `value`: a compact core of 11 by 11 modules with no layers (Annex A).
pub fn rune(value: u8, out: &mut Modules) {
    core_symbol::draw_rune(value, out);
}
