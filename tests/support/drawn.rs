//! Measures a processed object.

use bcoca::render::Scene;
use bcoca::{Mark, Object, PathSegment, Point, Rect, Symbol, Text};

use crate::Picture;

/// An object whose first symbol is measured from its origin: in pels, or in mils if the device has
/// no resolution.
#[derive(Debug)]
pub struct Drawn {
    /// The object itself.
    pub object: Object,
    dpi: u16,
}

impl Drawn {
    /// An object that was processed at this resolution.
    pub fn new(object: Object, resolution: Option<u16>) -> Self {
        Self { object, dpi: resolution.unwrap_or(1000) }
    }

    /// The first symbol.
    #[track_caller]
    pub fn symbol(&self) -> &Symbol {
        self.object.symbols().first().unwrap_or_else(|| panic!("{:?}", self.object.exceptions()))
    }

    /// The codes of the exceptions: 0x1100 for EC-1100.
    pub fn codes(&self) -> Vec<u16> {
        self.object.exceptions().iter().map(|it| it.condition().code()).collect()
    }

    /// Converts from L-units, and drops floating-point error.
    pub fn length(&self, units: f64) -> f64 {
        (units / self.symbol().units_per_inch() * f64::from(self.dpi) * 1e6).round() / 1e6
    }

    /// Converts a point of the presentation space.
    pub fn point(&self, point: Point) -> Point {
        let origin = self.symbol().bounds();
        Point::new(self.length(point.x - origin.x), self.length(point.y - origin.y))
    }

    /// Converts a rectangle of the presentation space.
    pub fn rect(&self, rect: Rect) -> Rect {
        let Point { x, y } = self.point(Point::new(rect.x, rect.y));
        Rect::new(x, y, self.length(rect.width), self.length(rect.height))
    }

    /// The width and height of the bars.
    pub fn size(&self) -> (f64, f64) {
        let Rect { width, height, .. } = self.rect(self.symbol().bounds());
        (width, height)
    }

    /// Around all marks.
    pub fn extent(&self) -> Rect {
        self.rect(self.symbol().extent())
    }

    /// Every rectangle, in the order of drawing.
    pub fn rectangles(&self) -> Vec<Rect> {
        let rectangle =
            |mark| if let Mark::Rectangle(it) = mark { Some(self.rect(it)) } else { None };
        self.symbol().marks().filter_map(rectangle).collect()
    }

    /// The rectangles outside the bars' bounds: Bearer Bars, Identification Bars and the zipper.
    pub fn ornaments(&self) -> Vec<Rect> {
        let (width, height) = self.size();
        let within = |it: &Rect| (0.0..width).contains(&it.x) && (0.0..height).contains(&it.y);
        self.rectangles().into_iter().filter(|it| !within(it)).collect()
    }

    /// The widths that the bars and spaces of a linear symbol have, from the narrowest.
    pub fn element_widths(&self) -> Vec<f64> {
        let bars = self.rectangles();
        let spaces = bars.windows(2).map(|pair| pair[1].x - pair[0].right());
        let mut widths: Vec<f64> = bars.iter().map(|bar| bar.width).chain(spaces).collect();
        widths.sort_by(f64::total_cmp);
        widths.dedup_by(|a, b| (*a - *b).abs() < 1e-4);
        widths.iter().map(|width| (width * 1e4).round() / 1e4).collect()
    }

    /// Every piece of text, with the rectangle around its ink.
    pub fn texts(&self) -> Vec<(Text<'_>, Rect)> {
        let text =
            |mark| if let Mark::Text(it) = mark { Some((it, self.ink(mark)?)) } else { None };
        self.symbol().marks().filter_map(text).collect()
    }

    /// Around the points on a mark's outline.
    pub fn ink(&self, mark: Mark<'_>) -> Option<Rect> {
        use PathSegment::{CubicTo, LineTo, MoveTo, QuadTo};
        let mut ink: Option<Rect> = None;
        mark.outline(|segment| {
            if let MoveTo(end) | LineTo(end) | QuadTo(_, end) | CubicTo(_, _, end) = segment {
                let point = Rect::new(end.x, end.y, 0.0, 0.0);
                ink = Some(ink.map_or(point, |ink| ink.union(&point)));
            }
        });
        ink.map(|ink| self.rect(ink))
    }

    /// A page just large enough for the symbol, and the part of it that has the symbol and its quiet
    /// zones, in inches.
    pub fn scene(&self) -> (Scene<'_>, Rect) {
        let part = self.object.page_transform().bounds(&self.symbol().extent_with_quiet_zones());
        let mut scene = Scene::new(part.right(), part.bottom());
        scene.add_object(&self.object, |_| None);
        (scene, part)
    }

    /// The symbol and its quiet zones, in black and white.
    pub fn picture(&self) -> Picture {
        let (scene, part) = self.scene();
        let bars = self.object.page_transform().bounds(&self.symbol().bounds());
        Picture::new(&scene, self.dpi, part, Point::new(bars.x, bars.y))
    }
}
