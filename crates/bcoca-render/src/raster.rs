//! Turns marks into pels, on the caller's surface or band by band for a file.

mod bands;
mod bitmap;
mod block;
mod glyphs;
mod grid;
mod outline;
mod painter;
mod pixmap;
mod shelf;
mod sketch;
mod stencil;

use bcoca_core::Transform;

pub(crate) use self::bands::{Depth, Rows};
pub use self::bitmap::{Bitmap, draw_bitmap};
use self::block::Block;
use self::painter::{Ink, Painter, Surface};
pub use self::pixmap::draw_pixmap;
pub use self::stencil::Stencil;
use crate::limits::{MAX_PAGE_PELS, MAX_PAINTED_PELS, MAX_SIDE_PELS};
use crate::scene::Item;
use crate::{Error, Scene};

/// A scene at a resolution, within the limits.
pub(crate) struct Raster<'a> {
    pub(crate) width: u32,
    pub(crate) height: u32,
    depth: Depth,
    items: Vec<Placed<'a>>,
}

struct Placed<'a> {
    item: &'a Item<'a>,
    /// From the units of its marks to pels.
    transform: Transform,
    /// The pels that it may touch.
    reach: Block,
}

impl Placed<'_> {
    /// At most: each of a symbol's images may cover as much as the symbol does.
    fn painted_pels(&self) -> u64 {
        let layers = 1 + self.item.symbol().map_or(0, |symbol| symbol.images().len());
        self.reach.columns().len() as u64 * self.reach.rows().len() as u64 * layers as u64
    }

    /// Draws it on a surface that stands for this part of the page.
    fn draw(&self, surface: &mut impl Surface, window: Block) {
        if let Some(clip) = self.reach.within(window) {
            let shift = Transform::translation((-window.left).into(), (-window.top).into());
            let clip = clip.shifted(-window.left, -window.top);
            Painter { surface, clip, transform: self.transform.then(&shift) }.paint(self.item);
        }
    }
}

impl<'a> Raster<'a> {
    pub(crate) fn new(scene: &'a Scene<'_>, dpi: u16, depth: Depth) -> Result<Self, Error> {
        if dpi == 0 {
            return Err(Error::Resolution);
        }
        let (view, dpi) = (scene.checked_view()?, f64::from(dpi));
        let [left, top, right, bottom] =
            [view.x, view.y, view.right(), view.bottom()].map(|edge| (edge * dpi + 1e-6).round());
        let [width, height] = [right - left, bottom - top].map(|side| (side as u32).max(1));
        if width.max(height) > MAX_SIDE_PELS || u64::from(width) * u64::from(height) > MAX_PAGE_PELS
        {
            return Err(Error::PagePels { width, height });
        }
        if depth == Depth::Bilevel && scene.has_tiles() {
            return Err(Error::NeedsColor);
        }
        let to_pels = Transform::scaling(dpi).then(&Transform::translation(-left, -top));
        // Glyphs move to whole pels, and may overhang the ends of their line.
        let (page, margin) = (Block::of_size(width, height), 2 + (dpi / 50.0) as i32);
        let items = scene.items().filter_map(|item| {
            let transform = item.transform.then(&to_pels);
            let reach = Block::covered_by(&transform.bounds(&item.extent)).widened(margin);
            Some(Placed { item, transform, reach: reach.within(page)? })
        });
        let items: Vec<_> = items.collect();
        match items.iter().map(Placed::painted_pels).fold(0, u64::saturating_add) {
            ..=MAX_PAINTED_PELS => Ok(Self { width, height, depth, items }),
            pels => Err(Error::PaintedPels { pels }),
        }
    }

    /// Whether it has nothing but dark marks, so that a [`Stencil`] has all of its black and white.
    pub(crate) fn is_all_ink(&self) -> bool {
        let has_images = |item: &Item<'_>| item.symbol().is_some_and(|it| !it.images().is_empty());
        self.items.iter().all(|placed| placed.item.is_dark && !has_images(placed.item))
    }

    /// Draws on a surface of this size, whose corner is the page's.
    fn draw(&self, surface: &mut impl Surface, width: u32, height: u32) {
        self.draw_window(surface, Block::of_size(width.min(self.width), height.min(self.height)));
    }

    /// Draws the part of the page that a surface stands for.
    fn draw_window(&self, surface: &mut impl Surface, window: Block) {
        self.items.iter().for_each(|placed| placed.draw(surface, window));
    }
}
