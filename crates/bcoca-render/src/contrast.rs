//! What becomes black and what white, in an output that has no other colors.

use bcoca_core::{Color, Point, Rect};

/// The luma under which an area without a symbol, or a pixel of an image, is dark.
pub(crate) const DARK: u32 = 128;

/// ITU-R BT.601.
pub(crate) fn luma([r, g, b]: [u8; 3]) -> u32 {
    (299 * u32::from(r) + 587 * u32::from(g) + 114 * u32::from(b)) / 1000
}

/// What a symbol stands on: an object area, or the page.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ground {
    bounds: Rect,
    luma: u32,
    pub(crate) is_dark: bool,
    /// Once a symbol relies on its tone, that stays.
    is_settled: bool,
}

impl Ground {
    pub(crate) const PAGE: Self =
        Self { bounds: Rect::new(0.0, 0.0, 0.0, 0.0), luma: 255, is_dark: false, is_settled: true };

    pub(crate) fn new(bounds: Rect, color: Color) -> Self {
        let luma = luma(color.to_rgb());
        Self { bounds, luma, is_dark: luma < DARK, is_settled: false }
    }

    pub(crate) fn holds(&self, Point { x, y }: Point) -> bool {
        (self.bounds.x..self.bounds.right()).contains(&x)
            && (self.bounds.y..self.bounds.bottom()).contains(&y)
    }

    /// Takes a symbol of this color, and returns whether that is dark.
    pub(crate) fn bear(&mut self, color: Color) -> bool {
        let symbol = luma(color.to_rgb());
        if symbol == self.luma {
            return self.is_dark;
        }
        if !self.is_settled {
            (self.is_dark, self.is_settled) = (self.luma < symbol, true);
        }
        !self.is_dark
    }
}
