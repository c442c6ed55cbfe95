//! Makes the object for one new symbol, and checks it where it will stand.

use std::sync::Arc;

use super::area::{Area, L_UNIT, PaintedAreas, spacious_area};
use super::outline::Outline;
use super::{Cause, Stamp};
use crate::generator::settings::{Draft, Input};
use crate::stream::{Page, Placement};
use crate::{Angle, Bsd, Device, Object, Point, Processor, Rect, Transform};

/// A checked object of one symbol, ready to be written.
#[derive(Debug)]
pub(super) struct Addition {
    pub(super) area: Placement,
    pub(super) draft: Draft,
    pub(super) bsa: Vec<u8>,
    /// Whether it is written as a picture, and not as a bar code object.
    pub(super) is_image: bool,
    /// It is an image whose bars have lost less than the printer's bar width reduction.
    pub(super) is_reduction_limited: bool,
    /// What a QR Code with Image has in its middle.
    pub(super) inset: Option<(u16, Arc<[u8]>)>,
    /// The bars and the human-readable text.
    marks: Outline,
    /// Those, or the object area if that is painted.
    cover: Outline,
}

impl Addition {
    pub(super) fn covers(&self, earlier: &Self) -> bool {
        self.cover.overlaps(&earlier.marks)
    }
}

#[derive(Debug)]
pub(super) struct Press {
    printer: Processor,
    /// The same with all of the architecture, for images.
    unrestricted: Processor,
    /// For the job's own objects, which may fit only as the printer rounds their modules.
    pub(super) of_job: Processor,
    object: Object,
    painted: PaintedAreas,
}

impl Press {
    pub(super) fn new(printer: &Device) -> Self {
        Self {
            printer: Processor::new(printer.clone()),
            unrestricted: Processor::new(printer.clone().unrestricted()),
            of_job: Processor::new(
                printer.clone().unrestricted().with_rounding(printer.rounding()),
            ),
            object: Object::new(),
            painted: PaintedAreas::default(),
        }
    }

    pub(super) fn set(
        &mut self,
        page: &Page,
        stamp: &Stamp,
        data: &str,
        (at, angle): (Point, Angle),
    ) -> Result<Addition, Cause> {
        check_area(stamp, angle, self.printer.device())?;
        let (draft, is_image) = self.draft(stamp, data)?;
        let processor = if is_image { &mut self.unrestricted } else { &mut self.printer };

        // Until the area is known, rectangles are measured from the bars' own top left corner.
        let size = bars_of(&self.object);
        let turn = Transform::rotation(angle);
        let turned = turn.bounds(&Rect::new(0.0, 0.0, size.width, size.height));
        let origin = Point::new(at.x - turned.x, at.y - turned.y);
        let to_page = turn.then(&Transform::translation(origin.x, origin.y));
        check_on_page(to_page.bounds(&draft.extent()), page, processor.device())?;
        let wanted = match stamp.settings.background() {
            Some(_) => self.painted.area(&draft, processor.device())?,
            None => spacious_area(&draft),
        };
        let area = Area::around(wanted, origin, angle, page);
        let bsa = draft.bsa_at(area.offset)?;

        processor.process(draft.bsd(), [&bsa], &area.environment(page), &mut self.object)?;
        if let Some(exception) = self.object.exceptions().first() {
            return Err(format!("{}: {exception}", exception.condition()).into());
        }
        let placement = Placement::new(area.corner.x, area.corner.y, area.size.x, area.size.y);
        let placement =
            stamp.settings.background().into_iter().fold(placement, Placement::with_color);
        let marks = Outline { rect: draft.extent(), origin, angle };
        let cover =
            stamp.settings.background().map_or(marks, |_| Outline { rect: wanted, ..marks });
        Ok(Addition {
            is_reduction_limited: is_image
                && self.object.symbols().iter().any(|it| it.is_bar_reduction_limited()),
            area: placement.with_angle(angle),
            draft,
            bsa,
            is_image,
            inset: stamp.image.clone(),
            marks,
            cover,
        })
    }

    /// Also says whether the symbol must be an image. That can depend on the data, which chooses
    /// the modifier.
    fn draft(&mut self, stamp: &Stamp, data: &str) -> Result<(Draft, bool), Cause> {
        let Self { printer, unrestricted, object, .. } = self;
        let mut draft = |on: &mut Processor| {
            stamp.settings.draft(&stamp.symbology, Input::Text(data), on, object)
        };
        // As an object, it would need a resource in the job and a mapping in each page's environment.
        if stamp.image.is_some() {
            return Ok((draft(unrestricted)?, true));
        }
        let refusal = match draft(printer) {
            Ok(draft) => return Ok((draft, false)),
            Err(refusal) => refusal,
        };
        let draft = draft(unrestricted)?;
        let Bsd { type_code, modifier, .. } = Bsd::parse(draft.bsd())?;
        match printer.device().supports_type(type_code, modifier) {
            true => Err(refusal.into()),
            false => Ok((draft, true)),
        }
    }
}

/// What a printer refuses of any object area, an image's too.
fn check_area(stamp: &Stamp, angle: Angle, device: &Device) -> Result<(), Cause> {
    let lacks =
        |&color: &crate::Color| color != crate::Color::Medium && !device.supports_color(color);
    if !device.supports_angle(angle) {
        Err(format!("the device cannot turn an object by {} degrees", angle.degrees()).into())
    } else if stamp.settings.background().filter(lacks).is_some() {
        Err("the device lacks the color of the background".into())
    } else {
        Ok(())
    }
}

/// The processor would raise EC-1100, but in terms of an area that the user never sees.
fn check_on_page(marks: Rect, page: &Page, device: &Device) -> Result<(), Cause> {
    let slack = device.resolution().map_or(L_UNIT, |dpi| 0.5 / f64::from(dpi));
    let (width, height) = (page.width(), page.height());
    let room = [marks.x, marks.y, width - marks.right(), height - marks.bottom()];
    if room.iter().all(|&inches| inches >= -slack) {
        return Ok(());
    }
    let (Rect { x, y, .. }, right, bottom) = (marks, marks.right(), marks.bottom());
    Err(format!(
        "it would lie off the page, which is {width:.3} by {height:.3} in: it reaches from \
         ({x:.3}, {y:.3}) to ({right:.3}, {bottom:.3}) in"
    )
    .into())
}

/// Those of an object's only symbol, in inches on its page.
fn bars_of(object: &Object) -> Rect {
    let bars = object.symbols().first().map(|symbol| symbol.bounds());
    object.page_transform().bounds(&bars.unwrap_or_default())
}
