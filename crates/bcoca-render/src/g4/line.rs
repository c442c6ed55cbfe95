//! Group 4 coding of a line of text, from pieces of code that are made once for each glyph.
//!
//! Text changes at almost every row of pels, so a line of HRI has far more changing elements than
//! its bars have. But glyphs stand further apart than the vertical mode reaches. The modes within
//! one row of a glyph therefore do not depend on its neighbors, and can be kept as a [`Phrase`].
//!
//! Only the white run between two glyphs belongs to both. The horizontal mode spells it out in two
//! cases, which these rows of "5" and "7" show:
//!
//! ```text
//! reference   ..########....########..     V(0) codes the left edge of the 5. Its right edge has
//! coding      ..##................##..     moved too far, so the horizontal mode codes two runs:
//!                 |<--- white --->|        2 black pels, and the white ones up to the next ink.
//!
//! reference   ..##..........########..     Here the white run comes first: the horizontal mode
//! coding      ..##................##..     codes it, and then the 2 black pels of the 7.
//! ```
//!
//! In the first case the phrase of the 5 ends with the black run, and *owes* the white one. The
//! next glyph with ink in that row pays it, or else the end of the row does. So each row of a glyph
//! has two phrases: one for when a white run is owed to it, and one for when none is.

use std::mem;
use std::num::NonZeroU16;
use std::ops::Range;

use super::G4;
use super::modes::{self, ENDS, Mode, VERTICAL_REACH};
use super::writer::{BitWriter, Code, Color, LONGEST_MAKE_UP, MOST_BITS};

/// The least white between two glyphs, and after the last, in pels.
const GAP: u32 = VERTICAL_REACH + 1;

/// The code of one row of a glyph. Places are pels from the glyph's left edge.
///
/// It takes 16 bytes, so that the phrases of the ten digits stay in a processor's first cache.
#[derive(Debug, Clone, Copy)]
struct Phrase {
    /// Where the white run ends that must be written before the code, if one must.
    white_until: Option<u16>,
    /// The two parts of its [`Code`].
    bits: u64,
    length: u8,
    /// Where it leaves a0. A phrase without code leaves that where it was, and has `None`. Code
    /// ends at the right edge of a run, so never at 0.
    a0: Option<NonZeroU16>,
    /// Whether a white run from there is owed.
    owes: bool,
}

impl Phrase {
    /// One without code, after which as much is owed as before.
    fn silent(owes: bool) -> Self {
        Self { white_until: None, bits: 0, length: 0, a0: None, owes }
    }

    /// Codes the row as if the glyph were alone in a picture, [`GAP`] from each side, and leaves
    /// out what depends on those sides. `None` if the code is too long to be written at once.
    fn new(coding: &[u32], reference: &[u32], is_owed: bool) -> Option<Self> {
        let (mut phrase, width) = (Self::silent(false), coding[coding.len() - 1]);
        let mut words = Vec::new();
        if is_owed {
            if coding.len() == ENDS {
                return Some(Self::silent(true));
            }
            phrase.white_until = Some((coding[0] - GAP) as u16);
        }
        modes::choose(coding, reference, usize::from(is_owed), |mode| {
            let mut end = mode.end();
            match mode {
                Mode::Pass { .. } => words.push(Code::PASS),
                // The end of the row is the line's to code.
                Mode::Vertical { .. } if end == width => return,
                Mode::Vertical { code, .. } => words.push(code),
                // The white run comes from before the glyph, as it does for the 7 above.
                Mode::Horizontal { a0: 0, a1, a2, .. } => {
                    phrase.white_until = Some((a1 - GAP) as u16);
                    words.push(Code::run(Color::Black, a2 - a1));
                }
                Mode::Horizontal { color, a0, a1, a2 } => {
                    words.extend([Code::HORIZONTAL, Code::run(color, a1 - a0)]);
                    if a2 == width {
                        // The white run goes on past the glyph, as it does for the 5.
                        (phrase.owes, end) = (true, a1);
                    } else {
                        words.push(Code::run(color.opposite(), a2 - a1));
                    }
                }
            }
            phrase.a0 = NonZeroU16::new((end - GAP) as u16);
        });
        let length: u32 = words.iter().map(|word| word.length).sum();
        let code =
            (length <= MOST_BITS).then(|| words.into_iter().fold(Code::EMPTY, Code::then))?;
        Some(Self { bits: code.bits, length: length as u8, ..phrase })
    }
}

/// The phrases of a glyph.
#[derive(Debug)]
pub(crate) struct CodedGlyph {
    width: u32,
    /// Those of each of its rows and of the white row below them, for when no white run is owed.
    free: Vec<Phrase>,
    /// The same for when one is.
    owed: Vec<Phrase>,
}

impl CodedGlyph {
    /// From the changing elements of each row, in pels from the left edge. `None` for a glyph that
    /// is too wide or too intricate for phrases.
    pub(crate) fn new(width: u32, rows: &[Vec<u32>]) -> Option<Self> {
        if width + 2 * GAP >= LONGEST_MAKE_UP {
            return None;
        }
        let framed = |changes: &[u32]| -> Vec<_> {
            changes.iter().map(|x| x + GAP).chain([width + 2 * GAP; ENDS]).collect()
        };
        let mut reference = framed(&[]);
        let rows = rows.iter().map(Vec::as_slice).chain([&[][..]]).map(|changes| {
            let coding = framed(changes);
            let [free, owed] = [false, true].map(|it| Phrase::new(&coding, &reference, it));
            reference = coding;
            free.zip(owed)
        });
        let (free, owed) = rows.collect::<Option<_>>()?;
        Some(Self { width, free, owed })
    }
}

/// Glyphs from left to right that are far enough apart.
pub(crate) struct Line<'a> {
    /// Each with the column and the row of its top left corner.
    glyphs: Vec<(&'a CodedGlyph, u32, u32)>,
    /// The rows of its ink, and the white row below them.
    pub(crate) rows: Range<u32>,
}

impl<'a> Line<'a> {
    /// `None` unless all glyphs have phrases, and stand so in a picture of this width.
    pub(crate) fn new(
        glyphs: impl ExactSizeIterator<Item = (Option<&'a CodedGlyph>, u32, u32)>,
        width: u32,
    ) -> Option<Self> {
        let mut kept = Vec::with_capacity(glyphs.len());
        let (mut free_from, mut first_row, mut end_row) = (0, u32::MAX, 0);
        for (glyph, left, top) in glyphs {
            let glyph = glyph.filter(|_| left >= free_from)?;
            free_from = left + glyph.width + GAP;
            (first_row, end_row) = (first_row.min(top), end_row.max(top + glyph.free.len() as u32));
            kept.push((glyph, left, top));
        }
        let line = Self { glyphs: kept, rows: first_row..end_row };
        (free_from <= width && !line.rows.is_empty()).then_some(line)
    }
}

impl G4 {
    /// Adds a line whose rows have no other ink. Neither has the row above them.
    pub(crate) fn add_line(&mut self, line: &Line<'_>) {
        self.skip_to(line.rows.start);
        self.writer.in_registers(|writer| {
            line.rows.clone().for_each(|row| code_row(line, row, self.width, writer));
        });
        self.next_row = line.rows.end;
    }
}

#[inline(always)]
fn code_row(line: &Line<'_>, row: u32, width: u32, writer: &mut BitWriter) {
    // Most phrases have a few bits, and joining them costs less than writing each.
    let (mut joined, mut a0, mut is_owed) = (Code::EMPTY, 0, false);
    for &(glyph, left, top) in &line.glyphs {
        let index = row.wrapping_sub(top) as usize;
        let Some(mut phrase) = glyph.free.get(index) else { continue };
        if is_owed
            || phrase.white_until.is_some()
            || joined.length + u32::from(phrase.length) > MOST_BITS
        {
            writer.put(mem::replace(&mut joined, Code::EMPTY));
            if is_owed {
                phrase = &glyph.owed[index];
            }
            if let Some(ink) = phrase.white_until {
                // Where the run is owed, the code of its mode has been written.
                writer.put(if is_owed { Code::EMPTY } else { Code::HORIZONTAL });
                writer.put_run(Color::White, left + u32::from(ink) - a0);
            }
        }
        joined = joined.then(Code { bits: phrase.bits, length: phrase.length.into() });
        a0 = phrase.a0.map_or(a0, |end| left + u32::from(end.get()));
        is_owed = phrase.owes;
    }
    writer.put(joined);
    if is_owed {
        writer.put_run(Color::White, width - a0);
    } else {
        writer.put(Code::STRAIGHT_BELOW);
    }
}

#[cfg(test)]
mod tests {
    use super::{CodedGlyph, G4, GAP, Line};

    /// Rows of up to three runs, of which some are blank and some repeat the one above.
    fn scribble(width: u32, random: &mut fastrand::Rng) -> Vec<Vec<u32>> {
        let mut changes = Vec::new();
        let row = |_| {
            if random.bool() {
                let count = (2 * random.usize(..4)).min((width as usize).div_ceil(2) * 2);
                changes = random.choose_multiple(0..=width, count);
                changes.sort_unstable();
            }
            changes.clone()
        };
        (0..8).map(row).collect()
    }

    #[test]
    fn a_line_of_any_shapes_has_the_code_of_its_rows() {
        const HEIGHT: u32 = 14;
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..3000 {
            let (mut left, mut glyphs) = (random.u32(..6), Vec::new());
            let mut rows = vec![Vec::new(); HEIGHT as usize];
            for _ in 0..random.u8(1..6) {
                let (width, top) = (random.u32(1..16), random.u32(..6));
                let shape = scribble(width, &mut random);
                for (row, changes) in rows[top as usize..].iter_mut().zip(&shape) {
                    row.extend(changes.iter().map(|x| left + x));
                }
                glyphs.push((CodedGlyph::new(width, &shape), left, top));
                left += width + GAP + [0, 0, 1, 70, 2600][random.usize(..5)];
            }
            let [mut by_rows, mut by_phrases] = [(); 2].map(|()| G4::new(left));
            (0..).zip(&rows).for_each(|(y, changes)| by_rows.add_changes(y..y + 1, changes));
            let glyphs = glyphs.iter().map(|(glyph, left, top)| (glyph.as_ref(), *left, *top));
            by_phrases.add_line(&Line::new(glyphs, left).unwrap());
            assert_eq!(by_phrases.finish(HEIGHT), by_rows.finish(HEIGHT), "{rows:?}");
        }
    }
}
