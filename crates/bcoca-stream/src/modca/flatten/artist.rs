//! Decides whether an object is to be replaced, and draws it in the axes of its object area.

use bcoca_core::{Device, Exception, Feature, Object, Point, Processor, Rounding};
use bcoca_render::Stencil;
use byteorder::{BigEndian, ByteOrder};

use super::canvas::{self, Canvas, MOST, Picture};
use super::replacement::Replacement;
use super::{Error, Form, Options, Reason, goca, ioca};
use crate::modca::layout;
use crate::modca::site::Holder;
use crate::{Page, PlacedObject};

/// Where an Object Area Position has the offset of the object's content.
const CONTENT_OFFSET: usize = 13;

/// Draws bar code objects as images or graphics. Each thread has its own.
#[derive(Debug)]
pub struct Artist {
    pub(super) form: Form,
    dpi: u16,
    processor: Processor,
    printer: Option<Processor>,
    /// Where the printer rounds modules down, this draws the symbols that fit in no other way.
    narrower: Option<Processor>,
    /// What the printer makes of an object.
    printed: Object,
    stencil: Stencil,
}

impl Artist {
    /// One that draws images of what `device` draws.
    ///
    /// # Errors
    /// If the device has no resolution, or one over 3276 dpi.
    pub fn new(device: &Device) -> Result<Self, Error> {
        Self::with_options(&Options::new(device.clone()))
    }

    pub(super) fn with_options(options: &Options) -> Result<Self, Error> {
        let dpi = options.device.resolution().filter(|&dpi| dpi <= MOST / 10);
        let rounds_down =
            options.printer.as_ref().is_some_and(|it| it.rounding() == Rounding::Down);
        let narrower = || Processor::new(options.device.clone().with_rounding(Rounding::Down));
        Ok(Self {
            form: options.form,
            dpi: dpi.ok_or(Error::Resolution)?,
            processor: Processor::new(options.device.clone()),
            printer: options.printer.clone().map(Processor::new),
            narrower: rounds_down.then(narrower),
            printed: Object::new(),
            stencil: Stencil::default(),
        })
    }

    pub(super) fn develop(&mut self, page: &mut Page) {
        page.develop_or(&mut self.processor, self.narrower.as_mut());
    }

    /// The inches in a pel.
    pub(super) fn pel(&self) -> f64 {
        f64::from(self.dpi).recip()
    }

    /// Whether the printer needs a replacement. One that ends in an exception is always looked at.
    pub(super) fn is_wanted(&mut self, placed: &PlacedObject) -> bool {
        let Some(printer) = &mut self.printer else { return true };
        let device = printer.device();
        let is_refused = !device.supports_angle(placed.site.angle)
            || placed.site.has_negative_offset && !device.supports(Feature::NegativeOffsets);
        is_refused || placed.object.is_terminated() || {
            placed.develop_into(printer, &mut self.printed);
            !are_alike(&placed.object, &self.printed)
        }
    }

    /// The replacement of an object that stands in a page, or `None` if it needs none.
    pub(super) fn replace(&mut self, placed: &PlacedObject) -> Result<Option<Replacement>, Reason> {
        if !self.is_wanted(placed) {
            return Ok(None);
        }
        let Holder::Page { is_whole: true, area } = placed.site.holder else {
            return Err(Reason::Damaged);
        };
        let moved = area.and_then(|(units, mut position)| {
            let content = layout::read(&position[CONTENT_OFFSET..], layout::offsets)?;
            let blank = canvas::blank(&placed.object, units, content, self.dpi)?;
            BigEndian::write_i24(&mut position[CONTENT_OFFSET..], content[0] + blank[0]);
            BigEndian::write_i24(&mut position[CONTENT_OFFSET + 3..], content[1] + blank[1]);
            Some((position, units.inches(blank)))
        });
        let (position, corner) = moved.unzip();
        let picture = self.draw(placed, corner.unwrap_or_default())?;
        Ok(Some(Replacement { form: self.form, picture, position }))
    }

    /// The replacement of an object in a resource. An Include Object may give it another content
    /// offset, so no blank is left out, and other images, so it must have none.
    pub(super) fn replace_resource(
        &mut self,
        placed: &PlacedObject,
    ) -> Result<Replacement, Reason> {
        if has_images(&placed.object) {
            return Err(Reason::Image);
        }
        let picture = self.draw(placed, Point::default())?;
        Ok(Replacement { form: self.form, picture, position: None })
    }

    /// Draws the presentation space from `corner` on, which is in inches.
    pub(super) fn draw(&mut self, placed: &PlacedObject, corner: Point) -> Result<Picture, Reason> {
        if placed.object.is_terminated() {
            return Err(Reason::Terminated);
        }
        let canvas = Canvas::new(placed, corner, self.dpi)?;
        match (self.form, has_images(&placed.object)) {
            (Form::Ioca, false) => ioca::draw(&canvas, &mut self.stencil),
            (Form::Ioca, true) => ioca::draw_in_color(&canvas),
            (Form::Goca, false) => goca::draw(&canvas, &mut self.stencil),
            (Form::Goca, true) => Err(Reason::Image),
        }
    }
}

fn has_images(object: &Object) -> bool {
    object.symbols().iter().any(|symbol| !symbol.images().is_empty())
}

fn are_alike(one: &Object, other: &Object) -> bool {
    let [these, those] = [one, other].map(|it| it.exceptions().iter().map(Exception::condition));
    let mut pairs = one.symbols().iter().zip(other.symbols());
    these.eq(those)
        && one.symbols().len() == other.symbols().len()
        && pairs.all(|(a, b)| a.color() == b.color() && a.marks().eq(b.marks()))
}
