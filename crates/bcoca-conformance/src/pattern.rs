//! A symbol's pattern apart from its size, whether it was encoded or seen.

use bcoca_core::Symbol;

use crate::kind::{Kind, Modular};

pub(crate) const DARK: u8 = b'1';
pub(crate) const LIGHT: u8 = b'0';
pub(crate) const NARROW: u8 = b'n';
pub(crate) const WIDE: u8 = b'w';

/// Rows of letters, as in a vector's `pattern`: `0` and `1`, `n` and `w`, or `F`, `A`, `D` and `T`.
///
/// A linear symbol's row runs from its first bar to its last. A stacked symbol has only its rows of
/// bars, each from the symbol's left edge to its last bar. A supplement is a row of its own.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Pattern(pub(crate) Vec<Vec<u8>>);

impl Pattern {
    pub(crate) fn of(symbol: &Symbol, kind: Kind) -> Self {
        let text = symbol.pattern().to_string();
        let rows: Vec<&[u8]> = text.lines().map(str::as_bytes).collect();
        let first = rows.first().copied().unwrap_or_default();
        let rows = match kind {
            Kind::Modular(_) => vec![trimmed(first)],
            Kind::WithSupplement => {
                // Only the gap before the supplement has more than four light modules.
                let gap = find(first, &[LIGHT; 5]).unwrap_or(first.len());
                vec![&first[..gap], trimmed(&first[gap..])]
            }
            Kind::Stacked { separator, .. } => {
                rows.into_iter().step_by(usize::from(separator) + 1).map(to_last_bar).collect()
            }
            _ => rows,
        };
        Self(rows.into_iter().map(Vec::from).collect())
    }

    pub(crate) fn from_fn(
        [width, height]: [usize; 2],
        mut is_dark: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        Self((0..height).map(|y| (0..width).map(|x| module(is_dark(x, y))).collect()).collect())
    }

    /// The length of the first row, and the number of rows.
    pub(crate) fn size(&self) -> [usize; 2] {
        [self.row(0).len(), self.0.len()]
    }

    /// Empty past the last.
    pub(crate) fn row(&self, y: usize) -> &[u8] {
        self.0.get(y).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_dark(&self, x: usize, y: usize) -> bool {
        self.row(y).get(x) == Some(&DARK)
    }

    /// In how many letters it differs from a pattern of the same shape.
    pub(crate) fn distance(&self, other: &Self) -> Option<usize> {
        let same_shape = self.0.iter().map(Vec::len).eq(other.0.iter().map(Vec::len));
        let pairs = self.0.iter().flatten().zip(other.0.iter().flatten());
        same_shape.then(|| pairs.filter(|(one, other)| one != other).count())
    }
}

pub(crate) fn module(is_dark: bool) -> u8 {
    if is_dark { DARK } else { LIGHT }
}

/// The number whose bits these are, from the most significant.
pub(crate) fn number(bits: impl IntoIterator<Item = bool>) -> u32 {
    bits.into_iter().fold(0, |value, bit| value << 1 | u32::from(bit))
}

/// The widths of a row's elements, in modules.
pub(crate) fn widths(row: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    row.chunk_by(|a, b| a == b).map(<[u8]>::len)
}

pub(crate) fn find(row: &[u8], piece: &[u8]) -> Option<usize> {
    row.windows(piece.len()).position(|window| window == piece)
}

pub(crate) fn to_last_bar(row: &[u8]) -> &[u8] {
    &row[..row.iter().rposition(|&module| module == DARK).map_or(0, |last| last + 1)]
}

pub(crate) fn trimmed(row: &[u8]) -> &[u8] {
    to_last_bar(&row[row.iter().take_while(|&&module| module == LIGHT).count()..])
}

/// Light modules before the first bar. GS1 DataBar begins with one (note 4 to BSA bytes 1-2).
pub(crate) fn leading_space(modular: Modular) -> f64 {
    if modular.is_databar() { 1.0 } else { 0.0 }
}
