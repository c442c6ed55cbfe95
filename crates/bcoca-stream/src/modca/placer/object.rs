//! Works out one object's place, and what else its environment gives it.

use bcoca_core::{Angle, Bsd, Color, Environment, Feature, JobFont, Point};

use super::{Frame, Placer};
use crate::fault::{Fault, FaultKind};
use crate::modca::area::Reference;
use crate::modca::bar_code::{BarCode, NOT_DRAWN};
use crate::modca::environment::Mandatory;
use crate::modca::id::Id;
use crate::modca::images::{ImageMapping, QR_CODE_WITH_IMAGE};
use crate::modca::include::Overrides;
use crate::modca::measure::{self, Surface};
use crate::modca::resource::Body;
use crate::modca::site::{Holder, Site};
use crate::placement::angles_of;
use crate::surroundings::{Plane, Surroundings};

/// An object area after any overrides. Lengths are in inches.
struct Area {
    /// On the page or overlay.
    origin: Point,
    angle: Angle,
    size: Point,
    /// Where the presentation space begins in it.
    content: Point,
    fill: Option<Color>,
}

impl Area {
    /// What neither the object nor an Include Object gives has the default of the latter.
    #[inline]
    fn new(bar_code: &BarCode, surface: &Surface, frame: &Frame<'_>) -> Self {
        let overrides = frame.overrides.unwrap_or(&Overrides::NONE);
        let descriptor = bar_code.descriptor.sound();
        let position = bar_code.position.sound().copied().unwrap_or_default();
        let offset = surface.units.inches(overrides.origin(position.origin));
        let base = match position.reference {
            Reference::Segment => frame.segment_origin,
            Reference::Surface => Point::default(),
        };
        let units = descriptor.map_or(surface.units, |descriptor| descriptor.units);
        let (fill, color) = descriptor.map_or((None, None), |it| (it.fill, it.color));
        Self {
            origin: Point::new(base.x + offset.x, base.y + offset.y),
            angle: overrides.angle.unwrap_or(position.angle),
            size: overrides.size.or(descriptor.map(|it| it.size)).unwrap_or(surface.size),
            content: overrides.content(units.inches(position.content)),
            fill: match overrides.reset {
                None => fill,
                Some(true) => fill.or(Some(Color::Medium)),
                Some(false) => color,
            },
        }
    }
}

impl Placer<'_> {
    #[inline]
    pub(in crate::modca) fn bar_code(&mut self, bar_code: &BarCode, frame: &Frame<'_>) {
        if !self.tally.admit_object(bar_code, self.faults) || !self.is_complete(bar_code, frame) {
            return;
        }
        let (Some(bsd), Some(surface)) = (bar_code.bsd.sound(), frame.environment.surface.sound())
        else {
            return;
        };
        let area = Area::new(bar_code, surface, frame);
        if let Err(fault) = self.check_support(&area, bar_code.offset) {
            return self.faults.push(fault.so(NOT_DRAWN).of_kind(FaultKind::Unsupported));
        }
        let fill = self.supported_fill(&area, bar_code.offset);
        let Area { origin, angle, content, size, .. } = area;
        let surroundings = Surroundings {
            content,
            area: Plane { transform: measure::placed_at(origin, angle), size },
            overlay: frame.overlay.map(|transform| Plane { transform, size: surface.size }),
            page: self.page.layer_size(),
            medium: self.medium.as_ref(),
        };
        let painted = fill.map(|color| surroundings.painted_area(color));
        let (environment, font) = self.given_by(surroundings.environment(), frame, bar_code, bsd);
        let placed = self.page.add_object(bar_code.offset);
        placed.parts.copy_from(&bar_code.parts);
        (placed.environment, placed.area, placed.source) =
            (environment, painted, frame.source.cloned());
        placed.font = font;
        placed.may_leave_paper =
            self.medium.is_some() && frame.overlay.is_some() && !placed.side().is_size_known();
        placed.site = Site {
            holder: holder(bar_code, frame),
            angle: area.angle,
            has_negative_offset: content.x.min(content.y) < 0.0,
        };
        if (bsd.type_code, bsd.modifier) == QR_CODE_WITH_IMAGE {
            self.attach_images(bar_code, frame);
        }
    }

    /// Adds the color and the font that an object gets from outside its BSD.
    #[inline]
    fn given_by(
        &mut self,
        mut environment: Environment,
        frame: &Frame<'_>,
        bar_code: &BarCode,
        bsd: &Bsd,
    ) -> (Environment, Option<JobFont>) {
        if let Some(color) = frame.overrides.and_then(|overrides| overrides.color) {
            environment = environment.with_color(color);
        }
        let own = bar_code.fonts.get(bsd.font_id).filter(|_| !frame.in_hard_segment);
        let Some(mapping) = own.or_else(|| frame.environment.fonts.get(bsd.font_id)) else {
            return (environment, None);
        };
        let mapped = self.library.font(mapping, bar_code.offset, self.faults);
        (environment.with_mapped_font(mapped.points), mapped.font)
    }

    /// Whether it has its mandatory fields, and they are sound.
    #[inline]
    fn is_complete(&mut self, bar_code: &BarCode, frame: &Frame<'_>) -> bool {
        let BarCode { descriptor, position, bsd, offset, .. } = bar_code;
        let needs_area = frame.overrides.is_none();
        let mut is_complete =
            !matches!(descriptor, Mandatory::Faulty) && !matches!(position, Mandatory::Faulty);
        for (id, is_missing) in [
            (Id::OBD, needs_area && descriptor.is_missing()),
            (Id::OBP, needs_area && position.is_missing()),
            (Id::BDD, bsd.is_missing()),
        ] {
            if is_missing {
                let fault = Fault::new(*offset, format_args!("the {} has no {id}", Id::BBC));
                self.faults.push(fault.so(NOT_DRAWN));
                is_complete = false;
            }
        }
        is_complete
    }

    #[inline]
    fn check_support(&self, area: &Area, offset: u64) -> Result<(), Fault> {
        if !self.device.supports_angle(area.angle) {
            let degrees = area.angle.degrees();
            let allowed = format!("this device has only {}", angles_of(self.device));
            return Err(Fault::new(
                offset,
                format_args!("the object area turns by {degrees:.2} degrees, but {allowed}"),
            ));
        }
        let Point { x, y } = area.content;
        if x.min(y) < 0.0 && !self.device.supports(Feature::NegativeOffsets) {
            let allowed = "this device has no negative offsets";
            return Err(Fault::new(
                offset,
                format_args!("the object's content is at ({x:.3}, {y:.3}) in, but {allowed}"),
            ));
        }
        Ok(())
    }

    /// The default color in place of another would hide the bars.
    #[inline]
    fn supported_fill(&mut self, area: &Area, offset: u64) -> Option<Color> {
        let color = area.fill?;
        if color != Color::Medium && !self.device.supports_color(color) {
            let message =
                format_args!("the object area has the color {color:?}, which this device lacks");
            let fault = Fault::new(offset, message).of_kind(FaultKind::Unsupported);
            self.faults.push(fault.so("the area is not painted"));
            return None;
        }
        Some(color)
    }

    /// Gives the last object its images. Those of an Include Object replace the object's own.
    fn attach_images(&mut self, bar_code: &BarCode, frame: &Frame<'_>) {
        let triplets = frame.overrides.map_or(&[][..], |overrides| overrides.triplets);
        if !triplets.is_empty()
            && !self.tally.admit_include(bar_code.offset, triplets.len(), self.faults)
        {
            return;
        }
        let is_replaced = ImageMapping::in_triplets(triplets).next().is_some();
        let own = bar_code.images().filter(|_| !is_replaced);
        for ImageMapping { local_id, kind, name } in ImageMapping::in_triplets(triplets).chain(own)
        {
            if !self.tally.admit_include(bar_code.offset, 0, self.faults) {
                return;
            }
            match self.library.find(kind, name, bar_code.offset, self.faults) {
                Ok(resource) => {
                    let placed = self.page.objects_mut().last_mut();
                    if let (Some(placed), Body::Image(bytes)) = (placed, &resource.body) {
                        placed.images.push((local_id, bytes.clone()));
                    }
                }
                Err(fault) => self.faults.push(fault.so("the QR Code is drawn without it")),
            }
        }
    }
}

#[inline]
fn holder(bar_code: &BarCode, frame: &Frame<'_>) -> Holder {
    let Some((_, includer)) = frame.within else {
        let units = bar_code.descriptor.sound().map(|descriptor| descriptor.units);
        let area = units.zip(bar_code.position.sound().and_then(|position| position.data));
        return Holder::Page { is_whole: bar_code.is_whole, area };
    };
    match frame.overrides.and_then(|overrides| overrides.bar_code_include) {
        Some(offset) if includer.within.is_none() => Holder::Include(offset),
        _ if includer.source.is_some() => Holder::File,
        _ => Holder::Resource,
    }
}
