//! What is on one page, in the order in which it is painted.

use std::sync::Arc;

use bcoca_core::{
    Color, Font, ImagePlacement, Mark, Object, Pattern, Point, Rect, Symbol, Text, Transform,
};

use crate::Error;
use crate::contrast::Ground;
use crate::image::{Album, Image, ImageWarning, PlacedImage};
use crate::limits::{MAX_PAGE_INCHES, MAX_PAGE_MODULES};

pub(crate) const POINTS_PER_INCH: f64 = 72.0;

/// A white page and what is painted on it, in the order in which that is added.
///
/// Lengths are inches from the page's top left corner. Sizes are checked when the scene is drawn.
#[derive(Debug, Clone)]
pub struct Scene<'a> {
    /// The part of the page that a picture shows.
    view: Rect,
    items: Vec<Item<'a>>,
    album: Album<'a>,
    /// The latest area, by its index among the items.
    ground: Option<(usize, Ground)>,
}

/// A symbol, an area or a label.
#[derive(Debug, Clone)]
pub(crate) struct Item<'a> {
    pub(crate) content: Content<'a>,
    pub(crate) color: Color,
    /// Whether it is black in black and white.
    pub(crate) is_dark: bool,
    /// From the units of its marks to the page.
    pub(crate) transform: Transform,
    /// Around its marks, in their units.
    pub(crate) extent: Rect,
}

#[derive(Debug, Clone)]
pub(crate) enum Content<'a> {
    /// With those of its images that could be decoded, by local ID.
    Symbol(&'a Symbol, Vec<(u16, Arc<Image>)>),
    Area,
    Label {
        text: String,
        size: f64,
    },
}

impl<'a> Scene<'a> {
    /// An empty page of this many inches.
    pub fn new(width: f64, height: f64) -> Self {
        let view = Rect::new(0.0, 0.0, width, height);
        Self { view, items: Vec::new(), album: Album::default(), ground: None }
    }

    /// Adds an object's symbols, at its [`page_transform`](Object::page_transform).
    ///
    /// `images` gives the bytes for a local ID of QR Code with Image: a PNG, JPEG or TIFF file or
    /// an IOCA image segment. An image that cannot be drawn is left out, and a warning is returned.
    pub fn add_object(
        &mut self,
        object: &'a Object,
        images: impl Fn(u16) -> Option<&'a [u8]>,
    ) -> Vec<ImageWarning> {
        self.add_object_at(object, object.page_transform(), images)
    }

    /// As [`add_object`](Self::add_object), with another transform from its L-units to the page.
    #[doc(hidden)]
    pub fn add_object_at(
        &mut self,
        object: &'a Object,
        transform: Transform,
        images: impl Fn(u16) -> Option<&'a [u8]>,
    ) -> Vec<ImageWarning> {
        let mut warnings = Vec::new();
        for symbol in object.symbols() {
            let mut decoded = Vec::new();
            for &ImagePlacement { local_id, .. } in symbol.images() {
                let warning = |error| ImageWarning { symbol: symbol.index(), local_id, error };
                match self.album.open(images(local_id)) {
                    Ok(image) => decoded.push((local_id, image)),
                    Err(error) => warnings.push(warning(error)),
                }
            }
            let content = Content::Symbol(symbol, decoded);
            let (color, extent) = (symbol.color(), symbol.extent());
            let is_dark = self.set_against_ground(color, &transform.bounds(&extent));
            self.items.push(Item { content, color, is_dark, transform, extent });
        }
        warnings
    }

    /// Whether a symbol is dark. The area that it stands on takes the other tone.
    fn set_against_ground(&mut self, color: Color, bounds: &Rect) -> bool {
        let center = Point::new(bounds.x + bounds.width / 2.0, bounds.y + bounds.height / 2.0);
        let Some((index, area)) = self.ground.as_mut().filter(|(_, area)| area.holds(center))
        else {
            return { Ground::PAGE }.bear(color);
        };
        let is_dark = area.bear(color);
        self.items[*index].is_dark = area.is_dark;
        is_dark
    }

    /// Adds an opaque object area, with the transform that takes it to the page.
    pub fn add_area(&mut self, transform: Transform, width: f64, height: f64, color: Color) {
        let extent = Rect::new(0.0, 0.0, width, height);
        let ground = Ground::new(transform.bounds(&extent), color);
        self.ground = Some((self.items.len(), ground));
        self.items.push(Item {
            content: Content::Area,
            color,
            is_dark: ground.is_dark,
            transform,
            extent,
        });
    }

    /// Adds a black caption in the bold sans, from the left end of its base line. Control
    /// characters become spaces.
    pub fn add_label(&mut self, text: &str, origin: Point, points: f64) {
        /// How far the font's ink can reach past a line's base and ends, in ems.
        const OVERHANG: f64 = 0.4;
        const ASCENT: f64 = 1.1;
        let (text, size) = (text.replace(char::is_control, " "), points / POINTS_PER_INCH);
        let (overhang, ascent) = (OVERHANG * size, ASCENT * size);
        let width = label(&text, size).width + 2.0 * overhang;
        self.items.push(Item {
            content: Content::Label { text, size },
            color: Color::Default,
            is_dark: true,
            transform: Transform::translation(origin.x, origin.y),
            extent: Rect::new(-overhang, -ascent, width, ascent + overhang),
        });
    }

    /// Narrows the picture to the symbols added so far, with their quiet zones, and the labels.
    /// A page with neither stays whole.
    pub fn crop(&mut self) {
        /// Sixtieths of an inch are whole pels at 240, 300, 360, 600 and 1200 dpi alike.
        const STEPS: f64 = 60.0;
        const SLACK: f64 = 1e-6;
        let kept = self.items.iter().filter(|item| item.has_ink()).filter_map(Item::cropped);
        if let Some(kept) = kept.reduce(|all, next| all.union(&next)) {
            let [x, y] = [kept.x, kept.y].map(|edge| (edge * STEPS + SLACK).floor() / STEPS);
            let [right, bottom] =
                [kept.right(), kept.bottom()].map(|edge| (edge * STEPS - SLACK).ceil() / STEPS);
            self.view = Rect::new(x, y, right - x, bottom - y);
        }
    }

    /// The part of the page that a picture shows, if all of the scene can be drawn.
    pub(crate) fn checked_view(&self) -> Result<Rect, Error> {
        let Rect { width, height, .. } = self.view;
        let modules = self.items().filter_map(Item::symbol).map(modules_of).sum();
        if !self.items.iter().all(Item::is_sound) {
            Err(Error::Geometry)
        } else if modules > MAX_PAGE_MODULES {
            Err(Error::PageModules { modules })
        } else if [width, height].iter().all(|&side| side > 0.0 && side <= MAX_PAGE_INCHES) {
            Ok(self.view)
        } else {
            Err(Error::PageSize { width, height })
        }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(|item| item.has_ink())
    }

    pub(crate) fn is_black_and_white(&self) -> bool {
        let is_plain = |item: &Item<'_>| matches!(item.color.to_rgb(), [0, 0, 0] | [255, 255, 255]);
        self.items().all(is_plain) && !self.has_tiles() && self.album.is_black_and_white()
    }

    pub(crate) fn has_tiles(&self) -> bool {
        self.items().filter_map(Item::symbol).any(|it| matches!(it.pattern(), Pattern::Tiles(_)))
    }
}

impl Item<'_> {
    pub(crate) fn symbol(&self) -> Option<&Symbol> {
        if let Content::Symbol(symbol, _) = self.content { Some(symbol) } else { None }
    }

    #[inline]
    pub(crate) fn for_each_mark<'m>(&'m self, mut draw: impl FnMut(Mark<'m>)) {
        match &self.content {
            Content::Symbol(symbol, _) => symbol.marks().for_each(draw),
            Content::Area => draw(Mark::Rectangle(self.extent)),
            Content::Label { text, size } => draw(Mark::Text(label(text, *size))),
        }
    }

    /// The image that one of its marks stands for, if it could be decoded.
    pub(crate) fn image(&self, placement: &ImagePlacement) -> Option<PlacedImage<'_>> {
        let Content::Symbol(symbol, images) = &self.content else { return None };
        let (_, image) = images.iter().find(|(id, _)| *id == placement.local_id)?;
        PlacedImage::new(image, placement, symbol.units_per_inch())
    }

    /// Inches in a unit of its marks.
    pub(crate) fn scale(&self) -> f64 {
        let [x, y, ..] = self.transform.matrix();
        x.hypot(y)
    }

    fn has_ink(&self) -> bool {
        self.extent.width > 0.0 && self.extent.height > 0.0
    }

    /// What a cropped picture keeps of it.
    fn cropped(&self) -> Option<Rect> {
        let kept = match self.content {
            Content::Symbol(symbol, _) => symbol.extent_with_quiet_zones(),
            Content::Label { .. } => self.extent,
            Content::Area => return None,
        };
        Some(self.transform.bounds(&kept))
    }

    /// An area may overhang its page by far, so this refuses only what would upset the arithmetic.
    fn is_sound(&self) -> bool {
        const VAST: f64 = 1e9;
        let Rect { x, y, width, height } = self.transform.bounds(&self.extent);
        [x, y, width, height].iter().all(|length| length.abs() < VAST)
            && self.extent.width.min(self.extent.height) >= 0.0
            && (VAST.recip()..VAST).contains(&self.scale())
    }
}

/// A measure of a symbol's marks that does not have to make them.
fn modules_of(symbol: &Symbol) -> u64 {
    let modules = match symbol.pattern() {
        Pattern::Modules(modules) => modules.width() * modules.height(),
        Pattern::Elements(elements) => elements.len(),
        Pattern::Bars(bars) => bars.len(),
        Pattern::Tiles(tiles) => tiles.width() * tiles.rows().len(),
        _ => symbol.marks().count(),
    };
    modules as u64
}

fn label(text: &str, size: f64) -> Text<'_> {
    Text::new(text, Font::BoldSans, Point::default(), size)
}
