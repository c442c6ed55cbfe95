//! Reads what a pattern holds. rxing does so wherever it can do it without loss.
//!
//! A pattern that was seen is only ever compared with the expected one as the same decoder reads
//! it, so each decoder may word the content in its own way.

pub(crate) mod aztec;
mod code128;
mod data_matrix;
mod databar;
mod han_xin;
mod linear;
mod maxicode;
pub(crate) mod pdf417;
mod qr;

use std::fmt;
use std::ops::Range;

use rxing::common::BitMatrix;
use rxing::common::reedsolomon::{GenericGFRef, ReedSolomonDecoder};

use crate::guard;
use crate::kind::{Kind, Matrix, Modular};
use crate::pattern::Pattern;

/// What a pattern that scans holds.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    /// The data codewords, after error correction.
    pub(crate) codewords: Vec<u32>,
    /// `None` if the codewords use something that the decoder does not know.
    pub(crate) content: Option<Content>,
    /// How many codewords had to be corrected.
    pub(crate) errors: usize,
    /// The level of error correction, where the job names one.
    pub(crate) level: Option<String>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Content {
    /// The data. A byte that is not known to be text is the character with its number.
    pub(crate) text: String,
    /// All else that a scanner reports, in words: FNC1, an ECI, a structured append header.
    pub(crate) functions: Vec<String>,
}

/// `None` if it does not scan.
pub(crate) fn read(kind: Kind, pattern: &Pattern) -> Option<Reading> {
    let read = || match kind {
        Kind::TwoLevel(code) => linear::two_level(code, pattern.row(0)),
        Kind::Modular(modular) => linear::modular(modular, pattern.row(0)),
        Kind::WithSupplement => linear::with_supplement(pattern),
        Kind::Stacked { rows, .. } => linear::modular(rows, &databar::unstacked(rows, pattern)?),
        Kind::Postal(postal) => linear::postal(postal, pattern.row(0)),
        Kind::Matrix(Matrix::Aztec) => aztec::read(pattern),
        Kind::Matrix(Matrix::DataMatrix) => data_matrix::read(pattern),
        Kind::Matrix(Matrix::HanXin) => han_xin::read(pattern),
        Kind::Matrix(Matrix::Qr) => qr::read(pattern),
        Kind::MaxiCode => maxicode::read(pattern),
        Kind::Pdf417 => pdf417::read(pattern),
    };
    // A blank between the finder patterns is all zeros, which every Reed-Solomon code accepts.
    let is_blank = |it: &Reading| {
        it.content.is_none()
            && !it.codewords.is_empty()
            && it.codewords.iter().all(|&word| word == 0)
    };
    guard::decoder(read).ok().flatten().filter(|reading| !is_blank(reading))
}

/// The part of a row of modules that is a symbol, where other ink is too close to tell by the gap.
pub(crate) fn frame(modular: Modular, row: &[u8]) -> Range<usize> {
    match modular {
        Modular::Code128 => code128::frame(row),
        Modular::DataBarExpanded => databar::expanded_frame(row),
        _ => None,
    }
    .unwrap_or(0..row.len())
}

impl Reading {
    /// Of a symbology without error correction.
    fn plain(text: impl Into<String>) -> Self {
        Self { content: Some(Content::new(text)), ..Self::default() }
    }
}

impl Content {
    fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), functions: Vec::new() }
    }

    fn of_bytes(bytes: &[u8]) -> Self {
        Self::new(bytes.iter().copied().map(char::from).collect::<String>())
    }

    /// Text that rxing converted from an ECI's character set. It drops or replaces what is not
    /// valid there, and such text would hide a difference.
    fn unless_lossy(text: &str) -> Option<Self> {
        (!text.is_empty() && !text.contains(char::REPLACEMENT_CHARACTER)).then(|| Self::new(text))
    }

    fn with(mut self, function: Option<impl ToString>) -> Self {
        self.functions.extend(function.map(|function| function.to_string()));
        self
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 100;
        let shown: String = self.text.chars().take(SHOWN).collect();
        write!(f, "{shown:?}{}", if shown.len() < self.text.len() { "..." } else { "" })?;
        if self.functions.is_empty() {
            Ok(())
        } else {
            write!(f, " ({})", self.functions.join(", "))
        }
    }
}

fn bit_matrix(pattern: &Pattern) -> Option<BitMatrix> {
    let [width, height] = pattern.size();
    let mut matrix = BitMatrix::new(width as u32, height as u32).ok()?;
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        matrix.set_bool(x as u32, y as u32, pattern.is_dark(x, y));
    }
    Some(matrix)
}

/// Corrects a Reed-Solomon block that ends in so many `check` words. Returns how many were wrong.
fn correct(field: impl Into<GenericGFRef>, block: &mut [u32], check: usize) -> Option<usize> {
    let mut words: Vec<i32> = block.iter().map(|&word| word as i32).collect();
    let errors = ReedSolomonDecoder::new(field.into()).decode(&mut words, check as i32).ok()?;
    block.iter_mut().zip(words).for_each(|(word, right)| *word = right as u32);
    Some(errors)
}

/// The data words of each block after correction, and how many words were wrong in all.
fn correct_blocks<'a>(
    field: GenericGFRef,
    blocks: impl Iterator<Item = (&'a [u8], u32)>,
) -> Option<(Vec<Vec<u32>>, usize)> {
    let mut errors = 0;
    let corrected = blocks.map(|(block, data)| {
        let mut words: Vec<u32> = block.iter().map(|&word| word.into()).collect();
        errors += correct(field, &mut words, block.len() - data as usize)?;
        words.truncate(data as usize);
        Some(words)
    });
    Some((corrected.collect::<Option<_>>()?, errors))
}
