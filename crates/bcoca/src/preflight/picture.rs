//! The report's pictures: a side of a sheet as SVG paths, with one spot marked.

use std::collections::VecDeque;
use std::fmt::Write;

use bcoca_core::{Color, Mark, PathSegment, Point, Rect, Symbol, Transform};
use bcoca_stream::{Page, PlacedObject};

use super::finding::Place;
use super::layout::{Purpose, quiet_zone};
use super::subject::Subject;
use super::words::Escaped;
use crate::quiet_zone::Margins;

// In bytes of SVG. With the limits on text in `html.rs`, they keep a report under 5 MB.
const ALL_PICTURES: usize = 2_000_000;
/// The marked symbol, which may be the largest QR Code.
const SUBJECT: usize = 300_000;
/// The rest of a sheet. Symbols beyond it are gray boxes, and beyond twice that left out.
const SCENERY: usize = 40_000;
/// What a shape takes besides its path.
const SHAPE: usize = 140;

/// How many earlier pages are kept. A side has at most four.
const EARLIER_PAGES: usize = 8;
const DATA_CHARACTERS: usize = 600;
const STAND_IN: &str = "#b8bec6";
const IMAGE: &str = "#ffb020cc";

/// Lengths are in inches.
#[derive(Debug)]
pub(super) struct Picture {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) shapes: Vec<Shape>,
    pub(super) spot: Option<Spot>,
    pub(super) data: Option<String>,
}

/// The attributes of an SVG path.
#[derive(Debug)]
pub(super) struct Shape {
    pub(super) transform: String,
    pub(super) fill: String,
    pub(super) path: String,
}

#[derive(Debug)]
pub(super) struct Spot {
    /// Around the marks and their quiet zone, with some of what surrounds them.
    pub(super) view: Rect,
    /// The corners of the quiet zone, as an SVG polygon has them. `None` if nothing was drawn.
    pub(super) zone: Option<String>,
}

/// Draws pictures until the report is full.
#[derive(Debug, Default)]
pub(super) struct Easel {
    /// Those that a later finding may be about, or may share a side with.
    earlier: VecDeque<Page>,
    bytes: usize,
}

impl Easel {
    pub(super) fn keep(&mut self, page: &Page) {
        self.earlier.truncate(EARLIER_PAGES - 1);
        self.earlier.push_front(page.clone());
    }

    pub(super) fn forget(&mut self) {
        self.earlier.clear();
    }

    pub(super) fn draw(&mut self, place: &Place, current: Option<&Page>) -> Option<Picture> {
        if self.bytes > ALL_PICTURES {
            return None;
        }
        let pages = || self.earlier.iter().rev().chain(current);
        let page = pages().rfind(|page| page.number() == place.page)?;
        let object = place.object.and_then(|index| page.all_objects().nth(index));
        let subject = object
            .and_then(|it| Subject::all_of(it).find(|it| Some(it.symbol.index()) == place.symbol));
        let side = object.map_or(page.side(), PlacedObject::side);

        let (mut shapes, mut scenery) = (Vec::new(), 0);
        for placed in pages().flat_map(Page::all_objects).filter(|it| it.prints_on(&side)) {
            if let Some(area) = placed.area().filter(|_| scenery < 2 * SCENERY) {
                let rect = Rect::new(0.0, 0.0, area.width, area.height);
                shapes.push(Shape::rectangle(
                    &area.transform.then(&placed.to_side()),
                    rect,
                    &hex(area.color),
                ));
                scenery += SHAPE;
            }
            for Subject { symbol, .. } in Subject::all_of(placed) {
                if subject.is_some_and(|it| std::ptr::eq(it.symbol, symbol)) {
                    shapes.extend(symbol_shapes(symbol, &to_side(placed), SUBJECT));
                } else if scenery < 2 * SCENERY {
                    let drawn =
                        symbol_shapes(symbol, &to_side(placed), SCENERY.saturating_sub(scenery));
                    scenery += bytes(&drawn);
                    shapes.extend(drawn);
                }
            }
        }
        let spot = object.map(|placed| spot(placed, subject.as_ref()));
        let data = subject.map(|it| Escaped(it.data(), DATA_CHARACTERS).to_string());
        self.bytes += bytes(&shapes);
        Some(Picture { width: side.width(), height: side.height(), shapes, spot, data })
    }
}

/// From the L-units of an object's marks to the paper.
pub(super) fn to_side(placed: &PlacedObject) -> Transform {
    placed.object().map_or(Transform::IDENTITY, |it| it.page_transform()).then(&placed.to_side())
}

fn bytes(shapes: &[Shape]) -> usize {
    shapes.iter().map(|shape| SHAPE + shape.path.len()).sum()
}

fn hex(color: Color) -> String {
    let [red, green, blue] = color.to_rgb();
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Without a symbol, the spot is the corner of the object.
fn spot(placed: &PlacedObject, subject: Option<&Subject<'_>>) -> Spot {
    let to_side = to_side(placed);
    let Some(subject @ Subject { symbol, .. }) = subject else {
        let corner = to_side.apply(Point::default());
        return Spot {
            view: Margins::new(0.3, 0.3).around(Rect::new(corner.x, corner.y, 0.0, 0.0)),
            zone: None,
        };
    };
    let (margins, inch) =
        (quiet_zone(subject, Purpose::of(subject)).advised, symbol.units_per_inch());
    let zone = margins.scaled(inch).around(symbol.bounds());
    let around = to_side.bounds(&zone.union(&symbol.extent()));
    let margin = 0.04 + 0.1 * around.width.max(around.height);
    let corners =
        zone.corners().map(|it| to_side.apply(it)).map(|it| format!("{:.4},{:.4}", it.x, it.y));
    Spot { view: Margins::new(margin, margin).around(around), zone: Some(corners.join(" ")) }
}

/// A path for each run of marks of one color, or a gray box if those take over `most` bytes.
fn symbol_shapes(symbol: &Symbol, to_side: &Transform, most: usize) -> Vec<Shape> {
    let (mut shapes, mut size) = (Vec::<Shape>::new(), 0);
    let ink = hex(symbol.color());
    // Tenths of a mil, so that whole numbers are exact enough.
    let scale = 10_000.0 / symbol.units_per_inch();
    let transform = matrix(&Transform::scaling(scale.recip()).then(to_side));
    for mark in symbol.marks() {
        if size >= most {
            return vec![Shape::rectangle(to_side, symbol.extent(), STAND_IN)];
        }
        if let Mark::Image(image) = mark {
            let area = Rect::new(0.0, 0.0, image.width, image.height);
            shapes.push(Shape::rectangle(&image.transform().then(to_side), area, IMAGE));
            size += 2 * SHAPE;
            continue;
        }
        let fill = if let Mark::Tile(_, color) = mark { &hex(color) } else { &ink };
        if shapes.last().is_none_or(|last| last.fill != *fill) {
            shapes.push(Shape {
                transform: transform.clone(),
                fill: fill.clone(),
                path: String::new(),
            });
            size += SHAPE;
        }
        let Some(Shape { path, .. }) = shapes.last_mut() else { continue };
        let (start, mut pen) = (path.len(), Pen { path, scale, at: [0; 2] });
        mark.outline(|segment| pen.draw(segment));
        size += path.len() - start;
    }
    if size > most { vec![Shape::rectangle(to_side, symbol.extent(), STAND_IN)] } else { shapes }
}

fn matrix(transform: &Transform) -> String {
    format!("matrix({})", transform.matrix().map(|number| format!("{:e}", number as f32)).join(" "))
}

impl Shape {
    fn rectangle(transform: &Transform, Rect { x, y, width, height }: Rect, fill: &str) -> Self {
        let path = format!("M{x:.4} {y:.4}h{width:.4}v{height:.4}h{:.4}z", -width);
        Self { transform: matrix(transform), fill: fill.to_owned(), path }
    }
}

/// Writes path data in whole numbers, with the short forms for level and upright lines.
struct Pen<'a> {
    path: &'a mut String,
    scale: f64,
    at: [i64; 2],
}

impl Pen<'_> {
    fn draw(&mut self, segment: PathSegment) {
        let (letter, points): (_, &[Point]) = match segment {
            PathSegment::MoveTo(end) => ('M', &[end]),
            PathSegment::LineTo(end) => ('l', &[end]),
            PathSegment::QuadTo(control, end) => ('q', &[control, end]),
            PathSegment::CubicTo(first, second, end) => ('c', &[first, second, end]),
            PathSegment::Close => return self.path.push('z'),
        };
        let from = if letter == 'M' { [0; 2] } else { self.at };
        for (index, point) in points.iter().enumerate() {
            self.at = [point.x, point.y].map(|length| (length * self.scale).round() as i64);
            // A string takes whatever it is given.
            let _ = match (letter, self.at[0] - from[0], self.at[1] - from[1]) {
                ('l', x, 0) => write!(self.path, "h{x}"),
                ('l', 0, y) => write!(self.path, "v{y}"),
                (_, x, y) => write!(self.path, "{}{x} {y}", if index == 0 { letter } else { ' ' }),
            };
        }
    }
}
