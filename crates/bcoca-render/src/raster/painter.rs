//! Draws an item's marks as blocks of pels.

use std::sync::Arc;

use bcoca_core::{ImagePlacement, Mark, Point, Rect, Text, Transform};

use super::block::{Block, pel_at};
use super::glyphs::{self, GlyphPels};
use super::outline;
use crate::glyph;
use crate::image::{Pixel, PlacedImage};
use crate::scene::Item;

/// Pels to draw on. Every block and pel that it is given lies on it.
pub(super) trait Surface {
    fn fill(&mut self, block: Block, ink: Ink);

    /// Lays a pixel of an image, with its colors multiplied by its alpha, over a pel.
    fn blend(&mut self, x: usize, y: usize, pixel: Pixel);

    /// Offers a whole glyph with its origin at this pel, and returns whether the surface has taken
    /// it. If not, it gets the glyph's blocks.
    fn take_glyph(&mut self, _: &Arc<GlyphPels>, _: (i32, i32)) -> bool {
        false
    }
}

/// A color, and what it becomes in black and white.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ink {
    pub(super) rgb: [u8; 3],
    pub(super) is_dark: bool,
}

pub(super) struct Painter<'s, S> {
    pub(super) surface: &'s mut S,
    pub(super) clip: Block,
    /// From the units of the marks to the surface's pels.
    pub(super) transform: Transform,
}

impl<S: Surface> Painter<'_, S> {
    pub(super) fn paint(&mut self, item: &Item<'_>) {
        let ink = Ink { rgb: item.color.to_rgb(), is_dark: item.is_dark };
        item.for_each_mark(|mark| match mark {
            Mark::Rectangle(rect) => self.rectangle(&rect, ink),
            Mark::Tile(rect, color) => self.rectangle(&rect, Ink { rgb: color.to_rgb(), ..ink }),
            Mark::Hexagon(hexagon) => self.polygon(hexagon.corners(), ink),
            Mark::Text(text) => self.text(&text, ink),
            Mark::Image(placement) => {
                if let Some(image) = item.image(placement) {
                    self.image(placement, &image);
                }
            }
            _ => {
                let mut segments = Vec::new();
                mark.outline(|segment| segments.push(segment));
                self.stamp(&outline::blocks(&segments, &self.transform, self.clip), (0, 0), ink);
            }
        });
    }

    #[inline]
    fn rectangle(&mut self, rect: &Rect, ink: Ink) {
        if self.transform.is_right_angled() {
            self.fill(Block::covered_by(&self.transform.bounds(rect)), ink);
        } else {
            self.polygon(rect.corners(), ink);
        }
    }

    fn polygon<const N: usize>(&mut self, corners: [Point; N], ink: Ink) {
        let corners = corners.map(|corner| self.transform.apply(corner));
        self.clip.scan(corners, |run| self.surface.fill(run, ink));
    }

    fn text(&mut self, text: &Text<'_>, ink: Ink) {
        let line = glyph::line_transform(text).then(&self.transform);
        if !glyphs::are_kept(&line) {
            for (_, glyph, x) in glyph::set(text) {
                let place = Transform::translation(x, 0.0).then(&line);
                self.stamp(&outline::blocks(&glyph.outline, &place, self.clip), (0, 0), ink);
            }
            return;
        }
        glyphs::set(text, &line, |pels, x| {
            let origin = pel_at(line.apply(Point::new(x, 0.0)));
            let is_whole = self.clip.contains(pels.bounds.shifted(origin.0, origin.1));
            if !(is_whole && self.surface.take_glyph(pels, origin)) {
                self.stamp(&pels.blocks, origin, ink);
            }
        });
    }

    fn image(&mut self, placement: &ImagePlacement, image: &PlacedImage<'_>) {
        let to_pels = placement.transform().then(&self.transform);
        let sampler = image.sampler(&to_pels);
        self.clip.scan(image.shown.corners().map(|corner| to_pels.apply(corner)), |run| {
            let y = run.top as usize;
            run.columns().for_each(|x| self.surface.blend(x, y, sampler.pel(x, y)));
        });
    }

    fn stamp(&mut self, blocks: &[Block], (x, y): (i32, i32), ink: Ink) {
        for block in blocks {
            self.fill(block.shifted(x, y), ink);
        }
    }

    #[inline]
    fn fill(&mut self, block: Block, ink: Ink) {
        if let Some(block) = block.within(self.clip) {
            self.surface.fill(block, ink);
        }
    }
}
