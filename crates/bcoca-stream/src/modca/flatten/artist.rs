//! Decides whether an object is to be replaced, and draws it in the axes of its object area.

use bcoca_core::{
    Color, Environment, Exception, Feature, Object, Point, Processor, Rect, Symbol, Transform,
};
use bcoca_render::Scene;

use super::{Error, Form, Options, Reason, goca, ioca};
use crate::modca::bar_code::BarCode;
use crate::{Page, PlacedObject};

/// IOCA's sizes and GOCA's coordinates end here, as do MO:DCA's offsets and units.
const MOST: u16 = i16::MAX as u16;

/// The data of the fields that describe and hold a replacement.
#[derive(Debug)]
pub(super) struct Picture {
    pub(super) descriptor: Vec<u8>,
    pub(super) data: Vec<u8>,
}

/// An object on whole pels, whose page is the replacement's presentation space.
pub(super) struct Canvas<'a> {
    pub(super) object: &'a Object,
    /// That of its marks. Unless it has images, the object itself is black, so that light bars are
    /// ink as well.
    pub(super) color: Color,
    pub(super) dpi: u16,
    pub(super) width: u16,
    pub(super) height: u16,
}

impl Canvas<'_> {
    pub(super) fn scene(&self) -> Scene<'_> {
        let mut scene = self.blank_scene();
        scene.add_object(self.object, |_| None);
        scene
    }

    pub(super) fn blank_scene<'a>(&self) -> Scene<'a> {
        let inches = |pels| f64::from(pels) / f64::from(self.dpi);
        Scene::new(inches(self.width), inches(self.height))
    }

    /// The unit base of ten inches, and the pels in it along X and Y.
    pub(super) fn units(&self) -> [u8; 5] {
        let [high, low] = (10 * self.dpi).to_be_bytes();
        [0x00, high, low, high, low]
    }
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

pub(super) struct Artist {
    pub(super) form: Form,
    dpi: u16,
    processor: Processor,
    printer: Option<Processor>,
    scratch: Object,
}

impl Artist {
    pub(super) fn new(options: &Options) -> Result<Self, Error> {
        let dpi = options.device.resolution().filter(|&dpi| dpi <= MOST / 10);
        Ok(Self {
            form: options.form,
            dpi: dpi.ok_or(Error::Resolution)?,
            processor: Processor::new(options.device.clone()),
            printer: options.printer.clone().map(Processor::new),
            scratch: Object::new(),
        })
    }

    pub(super) fn develop(&mut self, page: &mut Page) {
        page.develop(&mut self.processor);
    }

    /// The inches in a pel.
    pub(super) fn pel(&self) -> f64 {
        f64::from(self.dpi).recip()
    }

    /// Whether the printer needs a replacement. One that ends in an exception is always looked at.
    pub(super) fn is_wanted(&mut self, placed: &PlacedObject) -> bool {
        let Some(printer) = &mut self.printer else { return true };
        let (device, to_page) = (printer.device(), placed.environment.page_transform());
        let is_refused = !to_page.is_right_angled() && !device.supports(Feature::AnyAngle)
            || placed.site.has_negative_offset && !device.supports(Feature::NegativeOffsets);
        is_refused || placed.object.is_terminated() || {
            redevelop(printer, placed, &placed.environment, &mut self.scratch);
            !are_alike(&placed.object, &self.scratch)
        }
    }

    /// The most whole pels before the object's marks that are also whole units of its area. Left
    /// out of the picture, they spare the printer a large image for a small symbol.
    pub(super) fn blank(&self, object: &Object, bar_code: &BarCode) -> Option<([i32; 2], Point)> {
        let (units, position) = (bar_code.descriptor.sound()?.units, bar_code.position.sound()?);
        let extent = extents(object).reduce(|all, next| all.union(&next))?;
        let axis = |start: f64, unit: f64, content: i32| {
            let most = (((start - self.overhang()) / unit) as i32).min(i32::from(MOST) - content);
            let is_whole = |pels: f64| (pels - pels.round()).abs() < 1e-6;
            (1..=most.min(MOST.into()))
                .rfind(|&count| is_whole(f64::from(count) * unit / self.pel()))
                .unwrap_or(0)
        };
        let (unit, [x, y]) = (units.inches([1, 1]), position.content);
        let blank = [axis(extent.x, unit.x, x), axis(extent.y, unit.y, y)];
        Some(([x + blank[0], y + blank[1]], units.inches(blank)))
    }

    /// A resource's picture is held to the end of the job, and one in color is too large for that.
    pub(super) fn draw_resource(&mut self, placed: &PlacedObject) -> Result<Picture, Reason> {
        if has_images(&placed.object) {
            return Err(Reason::Image);
        }
        // An Include Object may replace the content offset, so no blank is left out.
        self.draw(placed, Point::default())
    }

    /// Draws the presentation space from `corner` on, which is in inches.
    pub(super) fn draw(&mut self, placed: &PlacedObject, corner: Point) -> Result<Picture, Reason> {
        let (symbols, has_images) = (placed.object.symbols(), has_images(&placed.object));
        if placed.object.is_terminated() {
            return Err(Reason::Terminated);
        } else if has_images && self.form == Form::Goca {
            return Err(Reason::Image);
        }
        let phase = self.phase(&placed.environment.page_transform());
        let to_picture = Transform::translation(phase.x - corner.x, phase.y - corner.y);
        let side = f64::from(MOST) * self.pel();
        let mut environment = placed.environment.with_page(to_picture, side, side);
        if !has_images {
            environment = environment.with_color(Color::Default);
        }
        redevelop(&mut self.processor, placed, &environment, &mut self.scratch);
        if self.scratch.is_terminated() {
            return Err(Reason::Size);
        }
        let all = extents(&self.scratch).fold(Rect::default(), |all, next| all.union(&next));
        let pels = |inches: f64| (((inches + self.overhang()) / self.pel()) as u16).clamp(1, MOST);
        let canvas = Canvas {
            object: &self.scratch,
            color: symbols.first().map_or(Color::Default, Symbol::color),
            dpi: self.dpi,
            width: pels(all.right() - corner.x),
            height: pels(all.bottom() - corner.y),
        };
        match self.form {
            Form::Ioca if has_images => ioca::draw_in_color(&canvas, placed),
            Form::Ioca => ioca::draw(&canvas),
            Form::Goca => goca::draw(&canvas),
        }
    }

    /// How far the presentation space lies from the nearest corner of a pel, along its own axes.
    /// A printer starts the picture at that corner, so its pels are those of the bar code.
    fn phase(&self, to_page: &Transform) -> Point {
        if !to_page.is_right_angled() {
            return Point::default();
        }
        let [cosine, sine, _, _, x, y] = to_page.matrix();
        let [x, y] = [x, y].map(|inches| inches - (inches / self.pel()).round() * self.pel());
        Point::new(cosine * x + sine * y, cosine * y - sine * x)
    }

    /// How far glyphs may reach past a symbol's extent, in inches.
    fn overhang(&self) -> f64 {
        0.02 + 3.0 * self.pel()
    }
}

/// Around the marks of each symbol, in inches of the presentation space.
pub(super) fn extents(object: &Object) -> impl Iterator<Item = Rect> {
    let inches = |it: &Symbol| Transform::scaling(it.units_per_inch().recip()).bounds(&it.extent());
    object.symbols().iter().map(inches)
}

fn has_images(object: &Object) -> bool {
    object.symbols().iter().any(|symbol| !symbol.images().is_empty())
}

fn redevelop(
    processor: &mut Processor,
    placed: &PlacedObject,
    environment: &Environment,
    object: &mut Object,
) {
    let mut parts = placed.parts.iter();
    let bsd = parts.next().unwrap_or_default();
    // A short BSD leaves the object terminated.
    let _ = processor.process(bsd, parts, environment, object);
}

fn are_alike(one: &Object, other: &Object) -> bool {
    let [these, those] = [one, other].map(|it| it.exceptions().iter().map(Exception::condition));
    let mut pairs = one.symbols().iter().zip(other.symbols());
    these.eq(those)
        && one.symbols().len() == other.symbols().len()
        && pairs.all(|(a, b)| a.color() == b.color() && a.marks().eq(b.marks()))
}
