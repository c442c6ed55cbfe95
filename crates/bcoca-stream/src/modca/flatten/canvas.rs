//! Where a replacement lies in its object's presentation space, and how large it is.

use bcoca_core::{Color, Object, Point, Rect, Symbol, Transform};
use bcoca_render::Scene;

use super::Reason;
use crate::PlacedObject;
use crate::modca::measure::{Pair, Units};

/// IOCA's sizes and GOCA's coordinates end here, as do MO:DCA's offsets and units.
pub(super) const MOST: u16 = i16::MAX as u16;

/// The data of the fields that describe and hold a replacement.
#[derive(Debug)]
pub(super) struct Picture {
    pub(super) descriptor: Vec<u8>,
    pub(super) data: Vec<u8>,
}

/// The pels of a replacement, which runs along the axes of its object area.
pub(super) struct Canvas<'a> {
    pub(super) placed: &'a PlacedObject,
    /// From the object's L-units to inches on the canvas.
    pub(super) transform: Transform,
    /// How far the canvas lies from the nearest corner of a pel of the page, in pels. A printer
    /// starts the picture at that corner, so its pels are those that the bar code would have had.
    pub(super) phase: Point,
    /// That of the marks.
    pub(super) color: Color,
    pub(super) dpi: u16,
    pub(super) width: u16,
    pub(super) height: u16,
}

impl<'a> Canvas<'a> {
    /// One that covers the presentation space from `corner`, in inches, to past the last mark.
    pub(super) fn new(placed: &'a PlacedObject, corner: Point, dpi: u16) -> Result<Self, Reason> {
        let (pel, symbol) = (f64::from(dpi).recip(), placed.object.symbols().first());
        let phase = phase(&placed.environment.page_transform(), pel);
        let all = extents(&placed.object).fold(Rect::default(), |all, next| all.union(&next));
        let size = [all.right() - corner.x, all.bottom() - corner.y];
        // An origin that snaps to a pel may move to just before the presentation space.
        if all.x.min(all.y) < -pel || size[0].max(size[1]) > f64::from(MOST) * pel {
            return Err(Reason::Size);
        }
        let [width, height] = size.map(|it| (((it + overhang(pel)) / pel) as u16).clamp(1, MOST));
        let to_inches = Transform::scaling(symbol.map_or(1.0, Symbol::units_per_inch).recip());
        Ok(Self {
            placed,
            transform: to_inches
                .then(&Transform::translation(phase.x - corner.x, phase.y - corner.y)),
            phase: Point::new(phase.x / pel, phase.y / pel),
            color: symbol.map_or(Color::Default, Symbol::color),
            dpi,
            width,
            height,
        })
    }

    /// The object on a page that is the canvas. It is an error if an image cannot be drawn.
    pub(super) fn scene(&self) -> Result<Scene<'a>, Reason> {
        let (placed, inches) = (self.placed, |pels| f64::from(pels) / f64::from(self.dpi));
        let mut scene = Scene::new(inches(self.width), inches(self.height));
        let warnings = scene.add_object_at(&placed.object, self.transform, |id| placed.image(id));
        if warnings.is_empty() { Ok(scene) } else { Err(Reason::Image) }
    }
}

/// The blank before an object's marks that is whole pels and also whole units of its area, in
/// those units. Left out of the picture, it spares the printer a large image for a small symbol.
/// `content` is the offset that it will be added to.
pub(super) fn blank(object: &Object, units: Units, content: Pair, dpi: u16) -> Option<Pair> {
    let (pel, unit) = (f64::from(dpi).recip(), units.inches([1, 1]));
    let extent = extents(object).reduce(|all, next| all.union(&next))?;
    let axis = |start: f64, unit: f64, content: i32| {
        let most = (((start - overhang(pel)) / unit) as i32).min(i32::from(MOST) - content);
        let is_whole = |pels: f64| (pels - pels.round()).abs() < 1e-6;
        (1..=most.min(MOST.into()))
            .rfind(|&count| is_whole(f64::from(count) * unit / pel))
            .unwrap_or(0)
    };
    Some([axis(extent.x, unit.x, content[0]), axis(extent.y, unit.y, content[1])])
}

/// Around the marks of each symbol, in inches of the presentation space.
pub(super) fn extents(object: &Object) -> impl Iterator<Item = Rect> {
    let inches = |it: &Symbol| Transform::scaling(it.units_per_inch().recip()).bounds(&it.extent());
    object.symbols().iter().map(inches)
}

/// How far the presentation space lies from the nearest corner of a pel, in inches along its own
/// axes.
fn phase(to_page: &Transform, pel: f64) -> Point {
    if !to_page.is_right_angled() {
        return Point::default();
    }
    let [cosine, sine, _, _, x, y] = to_page.matrix();
    let [x, y] = [x, y].map(|inches| inches - (inches / pel).round() * pel);
    Point::new(cosine * x + sine * y, cosine * y - sine * x)
}

/// How far glyphs may reach past a symbol's extent, in inches.
fn overhang(pel: f64) -> f64 {
    0.02 + 3.0 * pel
}

/// A color as IOCA and GOCA give it.
pub(super) enum Ink {
    Default,
    /// A standard OCA value.
    Named([u8; 2]),
    /// The contents of a Color Specification triplet.
    Process(Vec<u8>),
}

impl From<Color> for Ink {
    fn from(color: Color) -> Self {
        const VALUES: usize = 12;
        let triplet = color.to_triplet();
        let bits: u8 = triplet[VALUES - 4..VALUES].iter().sum();
        match color {
            Color::Default => Self::Default,
            Color::Medium | Color::Named(_) => Self::Named([triplet[VALUES], triplet[VALUES + 1]]),
            _ => Self::Process(triplet[2..VALUES + usize::from(bits / 8)].to_vec()),
        }
    }
}
