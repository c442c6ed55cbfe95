//! Places a bar code object, develops its symbols, and gives its exceptions their IPDS responses.

use bcoca_core::{
    Bsd, Color, Environment, Exception, Feature, IpdsResponse, Mark, Rect, Transform,
};

use super::exceptions::Stop;
use super::{Interpreter, Load, Step};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Command, wrong_length};
use crate::ipds::control::{Area, Control};
use crate::ipds::handling::Remedy;
use crate::ipds::triplets::{self, Colored};
use crate::page::Response;
use crate::{ObjectArea, PlacedObject};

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
        self.load.add(Load { objects: 1, symbols: 0, bytes: data.len() })?;
        let skipping = |problem: Problem| problem.with_action("the bar code object is skipped");
        let control = Control::parse(data).map_err(skipping)?;
        let (logical_page, device) = (&self.scope.logical_page, self.processor.device());
        let position =
            control.position(logical_page, &self.scope.text, device).map_err(skipping)?;
        let area = control.area(logical_page, device)?;
        let (bsd, bsd_triplets) = control.descriptor();
        let bsd_offset =
            command.data_offset() + (data.len() - bsd.len() - bsd_triplets.len()) as u64;

        let bar_triplets = if device.supports(Feature::ColorTriplet) { bsd_triplets } else { &[] };
        let area_color = self.color(area.triplets, Colored::Area)?;
        let bar_color = self.color(bar_triplets, Colored::Bars)?;
        let environment = self.environment(&position, &area, bsd, bar_color);

        let placed = self.page.add_object(command.offset());
        let (transform, [width, height]) = (position.then(&self.scope.to_medium), area.size);
        placed.area = area_color.map(|color| ObjectArea { transform, width, height, color });
        placed.environment = environment;
        placed.push_part(bsd_offset, bsd);
        placed.developed = self.processor.begin(bsd, &environment, &mut placed.object).is_ok();
        self.bar_code_is_open = true;
        self.respond()
    }

    pub(super) fn write_bar_code(&mut self, command: &Command<'_>) -> Step {
        let bsa = command.data();
        if bsa.len() < BSA_HEADER_LENGTH {
            return Err(wrong_length(bsa, "5 or more").into());
        }
        self.load.add(Load { objects: 0, symbols: 1, bytes: bsa.len() })?;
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

    /// `position` takes the object area to the logical page.
    fn environment(
        &self,
        position: &Transform,
        area: &Area<'_>,
        bsd: &[u8],
        color: Option<Color>,
    ) -> Environment {
        let (scope, page) = (&self.scope, &self.page);
        let (Area { size: [width, height], offset, .. }, [logical_width, logical_height]) =
            (*area, scope.logical_page.size());
        let to_logical_page = Transform::translation(offset.x, offset.y).then(position);
        let mut environment = Environment::default()
            .with_object_area(Rect::new(-offset.x, -offset.y, width, height))
            .with_page(to_logical_page.then(&scope.to_medium), page.width, page.height);
        if scope.to_medium != Transform::IDENTITY
            || (logical_width, logical_height) != (page.width, page.height)
        {
            environment = environment.with_overlay(to_logical_page, logical_width, logical_height);
        }
        if let Some(points) = Bsd::parse(bsd).ok().and_then(|bsd| scope.fonts.get(bsd.font_id)) {
            environment = environment.with_mapped_font(points);
        }
        color.map_or(environment, |color| environment.with_color(color))
    }

    /// Judges the exceptions that the open object has gained.
    fn respond(&mut self) -> Step {
        let mut step = Ok(());
        while let Some(exception) = self.page.objects().last().and_then(unanswered) {
            let (id, detail) = (exception.condition().ipds_id(), exception.ipds_detail());
            let (remedy, response) = remedy(exception);
            step = step.and_then(|()| self.judge(id, remedy, None, detail));
            let fate = Response { action: self.page_fate(), terminates: true };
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
            match host_id.and_then(|id| self.resources.data_objects.get(id)) {
                Some(Some(_)) if images.iter().any(|(id, _)| *id == local_id) => {}
                Some(Some(bytes)) => images.push((local_id, bytes.clone())),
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
