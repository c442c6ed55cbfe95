//! A grid of colored modules.

use alloc::vec::Vec;
use core::fmt::{self, Write};

/// The color of a module.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Color {
    /// The background, and the light modules of the finder and clock tracks.
    White,
    /// The border, and the dark modules of the finder and clock tracks.
    Black,
    /// A tile color.
    Cyan,
    /// A tile color.
    Magenta,
    /// A tile color.
    Yellow,
    /// A tile color.
    Green,
}

impl Color {
    /// Red, green and blue in sRGB (D.1.2).
    pub const fn rgb(self) -> [u8; 3] {
        match self {
            Self::White => [255, 255, 255],
            Self::Black => [0, 0, 0],
            Self::Cyan => [0, 255, 255],
            Self::Magenta => [255, 0, 255],
            Self::Yellow => [255, 255, 0],
            Self::Green => [0, 255, 0],
        }
    }

    const fn letter(self) -> char {
        match self {
            Self::White => 'W',
            Self::Black => 'K',
            Self::Cyan => 'C',
            Self::Magenta => 'M',
            Self::Yellow => 'Y',
            Self::Green => 'G',
        }
    }
}

/// The square modules of a symbol, without its quiet zone of one module.
///
/// `Display` writes a line of the letters `WKCMYG` for each row.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tiles {
    /// Row after row.
    colors: Vec<Color>,
    width: usize,
    height: usize,
}

impl Tiles {
    /// An empty grid.
    pub const fn new() -> Self {
        Self { colors: Vec::new(), width: 0, height: 0 }
    }

    /// Modules in a row.
    pub const fn width(&self) -> usize {
        self.width
    }

    /// Modules in a column.
    pub const fn height(&self) -> usize {
        self.height
    }

    /// The color in column `x` of row `y`. All outside the grid is white.
    #[inline]
    pub fn get(&self, x: usize, y: usize) -> Color {
        if x < self.width && y < self.height {
            self.colors[y * self.width + x]
        } else {
            Color::White
        }
    }

    /// Makes this an all-white grid of the given size, keeping its allocation.
    pub(super) fn reset(&mut self, width: usize, height: usize) {
        (self.width, self.height) = (width, height);
        self.colors.clear();
        self.colors.resize(width * height, Color::White);
    }

    pub(super) fn set(&mut self, x: usize, y: usize, color: Color) {
        self.colors[y * self.width + x] = color;
    }
}

impl fmt::Display for Tiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..self.height {
            if y > 0 {
                f.write_char('\n')?;
            }
            (0..self.width).try_for_each(|x| f.write_char(self.get(x, y).letter()))?;
        }
        Ok(())
    }
}
