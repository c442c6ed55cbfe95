//! A symbol's pattern, apart from its size.

use alloc::vec::Vec;
use core::fmt::{self, Write};

use bcoca_symbology::{Bar, Elements, Modules};

/// What an encoder made of the data.
///
/// `Display` writes lines of `0` and `1` for modules, `n` and `w` for elements, `F`, `A`, `D` and
/// `T` for postal bars, and for tiles lines of the initials of the nearest of `KBGCRMYW`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern<'a> {
    /// Rows of dark and light modules.
    Modules(&'a Modules),
    /// Narrow and wide bars and spaces.
    Elements(&'a Elements),
    /// Bars of different heights.
    Bars(&'a [Bar]),
    /// Rows of colored modules.
    Tiles(&'a Tiles),
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) enum PatternKind {
    #[default]
    Modules,
    Elements,
    Bars,
    Tiles,
}

impl fmt::Display for Pattern<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Modules(modules) => modules.fmt(f),
            Self::Elements(elements) => elements.fmt(f),
            Self::Bars(bars) => bars.iter().try_for_each(|bar| f.write_char(bar.letter())),
            Self::Tiles(tiles) => tiles.rows().enumerate().try_for_each(|(y, row)| {
                f.write_str(if y == 0 { "" } else { "\n" })?;
                row.iter().try_for_each(|&[r, g, b]| {
                    let corner = (r >> 7) << 2 | (g >> 7) << 1 | b >> 7;
                    f.write_char(b"KBGCRMYW"[usize::from(corner)].into())
                })
            }),
        }
    }
}

/// Rows of square modules that each have an RGB color.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tiles {
    width: usize,
    colors: Vec<[u8; 3]>,
}

impl Tiles {
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        self.colors.capacity() * size_of::<[u8; 3]>()
    }

    /// Makes this a grid of the given size, with `color(x, y)` for each tile.
    pub fn fill(
        &mut self,
        width: usize,
        height: usize,
        mut color: impl FnMut(usize, usize) -> [u8; 3],
    ) {
        self.width = width;
        self.colors.clear();
        for y in 0..height {
            self.colors.extend((0..width).map(|x| color(x, y)));
        }
    }

    /// Tiles in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[[u8; 3]]> {
        self.colors.chunks(self.width.max(1))
    }
}
