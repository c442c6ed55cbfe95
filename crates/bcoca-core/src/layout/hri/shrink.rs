//! Finds room for an HRI that crosses an edge as it was first set.
//!
//! The first setting is quick: it takes a rough rectangle for the ink, and a size that suits the
//! bars. Only if that does not fit is the ink measured. If the ink does not fit either, and the
//! device chooses the font, it chooses the largest that does (chapter 3, and BSD byte 14).

use crate::layout::Layout;
use crate::symbol::{Line, Symbol};
use crate::symbology::Family;
use crate::{Font, Point, Rect};

/// The least em that is still easy to read, in inches: six points.
const LEGIBLE_EM: f64 = 6.0 / 72.0;
/// USPS allows no smaller text than capitals of 0.09 inches.
const USPS_EM: f64 = 0.09 / Font::BOLD_CAP_HEIGHT;
/// Halving the range of sizes this often finds the largest to about a thousandth.
const HALVINGS: usize = 10;

/// How the lines of an HRI move when they shrink.
#[derive(Clone, Copy)]
enum Anchor {
    /// The HRI stands alone, and keeps its reference point.
    Origin,
    /// Its nearest ink moves from the level `ink` to `edge`, where the gap to the bars ends.
    Gap { edge: f64, ink: f64, is_above: bool },
}

impl Layout<'_> {
    /// Leaves the symbol's text as large as `fits` allows of the extent, or else at its least size.
    #[cold]
    pub(crate) fn make_room(&self, symbol: &mut Symbol, fits: impl Fn(Rect) -> bool) {
        let rough = hri_extent(symbol);
        symbol.measure_ink();
        let Some((rough, ink)) = rough.zip(hri_extent(symbol)) else { return };
        if symbol.extent.is_none_or(&fits) || self.is_within_total_height() {
            return;
        }
        let anchor = if self.header.suppress_symbol {
            Anchor::Origin
        } else if ink.y < symbol.bounds.y {
            Anchor::Gap { edge: rough.bottom(), ink: ink.bottom(), is_above: true }
        } else {
            Anchor::Gap { edge: rough.y, ink: ink.y, is_above: false }
        };
        let (bars, hri_length) = (symbol.bounds, symbol.hri_length.unwrap_or(0));
        let resized = |line: &Line, factor| match line.range.start < hri_length {
            true => self.resized(line, factor, anchor, bars),
            false => line.clone(),
        };
        let fits_at = |factor| symbol.extent_with(|line| resized(line, factor)).is_none_or(&fits);
        let (mut fitting, mut too_large) = (self.least_factor(symbol), 1.0);
        if fits_at(fitting) {
            for _ in 0..HALVINGS {
                let middle = (fitting + too_large) / 2.0;
                *(if fits_at(middle) { &mut fitting } else { &mut too_large }) = middle;
            }
        }
        symbol.lines.iter_mut().for_each(|line| *line = resized(line, fitting));
        symbol.extent = symbol.extent_with(Line::clone);
    }

    /// The digits of a main UPC or EAN symbol are part of it: the symbology gives their size and
    /// place, and the element height includes them (BSD bytes 18-19).
    fn is_within_total_height(&self) -> bool {
        let symbology = &self.descriptor.symbology;
        matches!(symbology.family, Family::UpcEan)
            && !symbology.name.contains("supplement")
            && !self.header.suppress_symbol
    }

    /// By how much the HRI may shrink.
    fn least_factor(&self, symbol: &Symbol) -> f64 {
        if self.descriptor.font.size.is_some() {
            return 1.0;
        }
        let least = if self.hri_typeface().style == Font::BoldSans { USPS_EM } else { LEGIBLE_EM };
        (self.scale().inches(least) / super::hri_size(symbol)).min(1.0)
    }

    fn resized(&self, line: &Line, factor: f64, anchor: Anchor, bars: Rect) -> Line {
        let origin = match anchor {
            Anchor::Origin => line.origin,
            Anchor::Gap { edge, ink, is_above } => {
                // The base line stays on a pel, and the rounding is away from the bars.
                let distance = edge + (line.origin.y - ink) * factor - bars.y;
                let scale = self.scale();
                let y =
                    bars.y + if is_above { -scale.ceil(-distance) } else { scale.ceil(distance) };
                let spare = line.width() * (1.0 - factor);
                let inset = match self.descriptor.symbology.family {
                    Family::IntelligentMail => 0.0,
                    // A line that the left edge has pushed aside stays there until it is centered.
                    Family::DataBar if line.origin.x == 0.0 => {
                        (bars.x + (bars.width - line.width() + spare) / 2.0).max(0.0)
                    }
                    _ => spare / 2.0,
                };
                Point::new(line.origin.x + inset, y)
            }
        };
        Line { origin, size: line.size * factor, ..line.clone() }
    }
}

fn hri_extent(symbol: &Symbol) -> Option<Rect> {
    let lines = symbol.lines.iter().filter(|line| symbol.is_hri(line));
    lines.map(Line::extent).reduce(|all, line| all.union(&line))
}
