//! Places a bar code object, develops its symbols, and gives its exceptions their IPDS responses.

use bcoca_core::{Bsd, Color, Exception, Feature, IpdsResponse, Mark, Point, Rect, Transform};

use super::exceptions::{Stop, fate};
use super::{Interpreter, Step};
use crate::ipds::catalog::action;
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Command, wrong_length};
use crate::ipds::control::Control;
use crate::ipds::handling::Remedy;
use crate::ipds::resources::{Kind, Resource};
use crate::ipds::sense::Occurrence;
use crate::ipds::triplets::{self, Colored};
use crate::limits::Load;
use crate::page::Response;
use crate::surroundings::{Plane, Surroundings};
use crate::{Fault, PlacedObject};

/// Flags and origin.
const BSA_HEADER_LENGTH: usize = 5;
/// Type and modifier.
const QR_CODE_WITH_IMAGE: (u8, u8) = (0x20, 0x12);

const DROP_SYMBOL: Response =
    Response { action: "drop this symbol and go on with the next", terminates: false };

impl Interpreter {
    pub(super) fn begin_bar_code(&mut self, command: &Command<'_>) -> Step {
        self.bar_code_is_open = false;
        let data = command.data();
        self.weigh(Load { objects: 1, symbols: 0, bytes: data.len() })?;
        let skipping = |problem: Problem| problem.with_action("the bar code object is skipped");
        let control = Control::parse(data).map_err(skipping)?;
        control.check_plain()?;
        let (logical_page, device) = (&self.scope.logical_page, self.processor.device());
        let position =
            control.position(logical_page, &mut self.scope.text, device).map_err(skipping)?;
        let area = control.area(logical_page, device)?;
        let (bsd, bsd_triplets) = control.descriptor();
        let descriptor_start = data.len() - bsd.len() - bsd_triplets.len();

        let bar_triplets = if device.supports(Feature::ColorTriplet) { bsd_triplets } else { &[] };
        let area_color = self.color(area.triplets, Colored::Area)?;
        let bar_color = self.color(bar_triplets, Colored::Bars)?;

        let medium = self.medium_bounds();
        let surroundings = Surroundings {
            content: area.offset,
            area: Plane { transform: position, size: Point::new(area.size[0], area.size[1]) },
            overlay: self.logical_page_bounds(medium.is_some()),
            page: self.page.size(),
            medium: medium.as_ref(),
        };
        let mut environment = surroundings.environment();
        if let Some(points) = Bsd::parse(bsd).ok().and_then(|bsd| self.scope.fonts.get(bsd.font_id))
        {
            environment = environment.with_mapped_font(points);
        }
        let environment = bar_color.map_or(environment, |color| environment.with_color(color));

        self.has_overlay_objects |= self.scope.overlay != 0;
        let placed = self.page.add_object(command.offset());
        placed.area = area_color.map(|color| surroundings.painted_area(color));
        placed.environment = environment;
        let descriptor = &data[descriptor_start..][..bsd.len() + bar_triplets.len()];
        placed.push_part(command.data_offset() + descriptor_start as u64, descriptor);
        placed.developed = self.processor.begin(bsd, &environment, &mut placed.object).is_ok();
        self.bar_code_is_open = true;
        self.respond()
    }

    pub(super) fn write_bar_code(&mut self, command: &Command<'_>) -> Step {
        let bsa = command.data();
        if bsa.len() < BSA_HEADER_LENGTH {
            return Err(wrong_length(bsa, "5 or more").into());
        }
        self.weigh(Load { objects: 0, symbols: 1, bytes: bsa.len() })?;
        let Some(placed) = self.page.objects_mut().last_mut().filter(|_| self.bar_code_is_open)
        else {
            return Ok(());
        };
        placed.push_part(command.data_offset(), bsa);
        let earlier = placed.object.symbols().len();
        self.processor.develop(bsa, &mut placed.object);
        let step = self.respond().and_then(|()| self.attach_images(earlier));
        if let (Err(_), Some(placed)) = (&step, self.page.objects_mut().last_mut()) {
            placed.object.truncate(earlier);
        }
        step
    }

    fn color(&mut self, list: &[u8], colored: Colored) -> Result<Option<Color>, Stop> {
        let mut problems = Vec::new();
        let color = triplets::color(list, colored, self.processor.device(), &mut problems);
        problems.into_iter().try_for_each(|problem| self.report(problem))?;
        Ok(color)
    }

    /// The printable part of the medium, where that is not simply the page.
    fn medium_bounds(&self) -> Option<Plane> {
        let (area, page) = (self.printable_area(), self.page.size());
        (area != Rect::new(0.0, 0.0, page.x, page.y)).then(|| Plane {
            transform: Transform::translation(-area.x, -area.y),
            size: Point::new(area.width, area.height),
        })
    }

    /// The current logical page, where the page does not stand for it.
    fn logical_page_bounds(&self, has_medium: bool) -> Option<Plane> {
        let ([width, height], transform) = (self.scope.logical_page.size(), self.scope.to_medium);
        let size = Point::new(width, height);
        (has_medium || transform != Transform::IDENTITY || size != self.page.size())
            .then_some(Plane { transform, size })
    }

    /// Judges the exceptions that the open object has gained.
    fn respond(&mut self) -> Step {
        let mut step = Ok(());
        while let Some(exception) = self.page.objects_mut().last().and_then(unanswered) {
            let (id, detail) = (exception.condition().ipds_id(), exception.ipds_detail());
            let occurrence =
                Occurrence { id, action_code: action::DATA_STREAM, resource: None, detail };
            let (remedy, response) = remedy(exception);
            step = step.and_then(|()| self.judge(occurrence, remedy));
            let fate = Response { action: fate(self.faulty_ending()), terminates: true };
            let Some(placed) = self.page.objects_mut().last_mut() else { break };
            placed.responses.push(if step.is_ok() { response } else { Some(fate) });
            if step.is_ok() && response.is_some() {
                placed.object.resume();
            }
        }
        step
    }

    /// Finds the images of the open object's symbol at this index, if it has such a symbol.
    fn attach_images(&mut self, symbol: usize) -> Step {
        let Some(PlacedObject { object, images, .. }) = self.page.objects_mut().last_mut() else {
            return Ok(());
        };
        if (object.bsd().type_code, object.bsd().modifier) != QR_CODE_WITH_IMAGE {
            return Ok(());
        }
        let mut problems = Vec::new();
        for mark in object.symbols().get(symbol).into_iter().flat_map(|symbol| symbol.marks()) {
            let Mark::Image(image) = mark else { continue };
            let local_id = image.local_id;
            let host_id = self.scope.images.get(local_id);
            match host_id.and_then(|id| self.resources.get(Kind::DataObject, id)) {
                Some(Resource::Image(_)) if images.iter().any(|(id, _)| *id == local_id) => {}
                Some(Resource::Image(bytes)) => images.push((local_id, bytes.clone())),
                Some(Resource::Unseen(_)) => {
                    let message =
                        format_args!("image X'{local_id:04X}' is resident in the printer");
                    let note = Fault::new(self.current.offset, message);
                    self.faults.note(note.so("the symbol is presented without it"));
                }
                resource => problems.push(no_image(local_id, host_id, resource.is_some())),
            }
        }
        problems.into_iter().try_for_each(|problem| self.report(problem))
    }
}

fn unanswered(placed: &PlacedObject) -> Option<&Exception> {
    placed.object.exceptions().get(placed.responses.len())
}

/// What IPDS allows after an exception, and the response if that differs from the standard action.
fn remedy(exception: &Exception) -> (Remedy, Option<Response>) {
    let condition = exception.condition();
    match condition.ipds_response() {
        _ if condition.terminates() && !exception.terminates() => (Remedy::Leniency, None),
        IpdsResponse::Substitute => (Remedy::Both, None),
        IpdsResponse::SkipObject => (Remedy::Continuation, None),
        IpdsResponse::SkipSymbol | IpdsResponse::OutOfBounds => {
            (Remedy::Continuation, Some(DROP_SYMBOL))
        }
        // Any font that is mapped is presented in a resident style, so the cause that has an AEA,
        // a font that is not activated, never arises.
        _ => (Remedy::None, None),
    }
}

#[cold]
fn no_image(local_id: u16, host_id: Option<u16>, is_active: bool) -> Problem {
    let image = format!("image X'{local_id:04X}'");
    let Some(host_id) = host_id else {
        let found = format_args!("{image} has no equivalence entry");
        return Check::ImageMissing
            .raise(found, "a local ID that a DORE or DORE2 maps")
            .with_cause(1);
    };
    let found = format_args!("{image} is mapped to resource X'{host_id:04X}'");
    let problem = if is_active {
        Check::ImageType.raise(found, "a presentation object, which that is not")
    } else {
        Check::ImageMissing.raise(found, "an active resource, which that is not").with_cause(2)
    };
    problem.with_resource(host_id)
}
