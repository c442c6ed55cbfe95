//! Makes the object for one new symbol, and checks it where it will stand.
//!
//! Three rectangles matter. The *bars* go where the user says. The *marks*, which add the
//! human-readable text, must lie on the page. The *object area* lies around the marks, and its
//! corner is what MO:DCA positions; the BSA then gives the bars' offset from that corner.
//!
//! ```text
//! area's corner, on the page's grid of units
//!   +----------------------------+
//!   |  offset                    |
//!   |     `-> +-----------+      |
//!   |         | bars      |      |
//!   |         +-----------+      |
//!   |           text             |
//!   +----------------------------+
//! ```

use super::{Cause, Stamp};
use crate::generator::settings::{Draft, Input};
use crate::stream::{Page, Placement};
use crate::{Angle, Bsd, Device, Environment, Object, Point, Processor, Rect, Transform};

/// The L-unit of a new object, in inches, and so the least offset that a BSA can give.
const L_UNIT: f64 = 1.0 / 1440.0;
/// A printer of another resolution rounds the module to other pels, and draws a larger symbol. An
/// unpainted area costs nothing, so it has room for one that is larger by this factor.
const GROWTH: f64 = 1.5;
/// It also has this many inches to spare, for the rounding of positions and for overhanging glyphs.
const MARGIN: f64 = 0.05;

/// A checked object of one symbol, ready to be written.
#[derive(Debug)]
pub(super) struct Addition {
    pub(super) area: Placement,
    pub(super) draft: Draft,
    pub(super) bsa: Vec<u8>,
    /// The printer lacks its type.
    pub(super) is_image: bool,
    /// On the page, if they are upright there.
    bars: Option<Rect>,
}

impl Addition {
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.bars.zip(other.bars).is_some_and(|(a, b)| {
            let common = intersection(a, b);
            common.width.min(common.height) > L_UNIT
        })
    }
}

#[derive(Debug)]
pub(super) struct Press {
    printer: Processor,
    /// The same with all of the architecture, for images and for the job's own objects.
    pub(super) unrestricted: Processor,
    object: Object,
}

impl Press {
    pub(super) fn new(printer: &Device) -> Self {
        Self {
            printer: Processor::new(printer.clone()),
            unrestricted: Processor::new(printer.clone().unrestricted()),
            object: Object::new(),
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
            Some(_) => painted_area(&draft, processor.device())?,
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
        let bars = angle.is_right().then(|| bars_of(&self.object));
        Ok(Addition { area: placement.with_angle(angle), draft, bsa, is_image, bars })
    }

    /// Also says whether the symbol must be an image. That can depend on the data, which chooses
    /// the modifier.
    fn draft(&mut self, stamp: &Stamp, data: &str) -> Result<(Draft, bool), Cause> {
        let Self { printer, unrestricted, object } = self;
        let mut draft = |on: &mut Processor| {
            stamp.settings.draft(&stamp.symbology, Input::Text(data), on, object)
        };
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

/// An object area, in inches.
struct Area {
    /// On the page.
    corner: Point,
    angle: Angle,
    size: Point,
    /// Where the bars begin in it.
    offset: Point,
}

impl Area {
    /// `wanted` is measured from the bars' own top left corner, which is at `origin` on the page.
    fn around(wanted: Rect, origin: Point, angle: Angle, page: &Page) -> Self {
        let back = Transform::rotation(opposite(angle));
        let from_page = Transform::translation(-origin.x, -origin.y).then(&back);
        // Some interchange sets allow no area to begin off the page.
        let wanted = match angle.is_right() {
            true => intersection(wanted, from_page.bounds(&surface(page))),
            false => wanted,
        };
        // The page's units may be coarse, so the offset makes up for the rounding of the corner.
        let [across, down] = page.units_per_inch();
        let exact = Transform::rotation(angle).apply(Point::new(wanted.x, wanted.y));
        let round = |inches: f64, units: f64| (inches * units).round() / units;
        let corner = Point::new(round(origin.x + exact.x, across), round(origin.y + exact.y, down));
        let rounded = from_page.apply(corner);
        let whole = |inches: f64| round(inches, L_UNIT.recip()).max(L_UNIT);
        let offset = Point::new(whole(-rounded.x), whole(-rounded.y));
        let size = Point::new(whole(offset.x + wanted.right()), whole(offset.y + wanted.bottom()));
        Self { corner, angle, size, offset }
    }

    /// What a reader of the stamped job will give the processor.
    fn environment(&self, page: &Page) -> Environment {
        let shift = Transform::translation(self.corner.x, self.corner.y);
        let to_page = Transform::rotation(self.angle).then(&shift);
        let environment = Environment::default()
            .with_object_area(Rect::new(0.0, 0.0, self.size.x, self.size.y))
            .with_page(to_page, page.width(), page.height());
        let (side, to_side) = (page.side(), to_page.then(&page.to_side()));
        match side.is_size_known() {
            true => environment.with_medium(to_side, side.width(), side.height()),
            false => environment,
        }
    }
}

fn spacious_area(draft: &Draft) -> Rect {
    let Rect { x, y, width, height } = Transform::scaling(GROWTH).bounds(&draft.extent());
    Rect::new(x - MARGIN, y - MARGIN, width + 2.0 * MARGIN, height + 2.0 * MARGIN)
}

/// A painted area hides what is under it, so it just holds the quiet zones, as that of `make` does.
fn painted_area(draft: &Draft, device: &Device) -> Result<Rect, Cause> {
    let fitted = draft.clone().fit(device)?;
    let inches = |bytes: [u8; 2]| f64::from(u16::from_be_bytes(bytes)) * L_UNIT;
    let &[_flags, x0, x1, y0, y1, ..] = fitted.bsa() else { return Err("the BSA is short".into()) };
    Ok(Rect::new(-inches([x0, x1]), -inches([y0, y1]), fitted.width(), fitted.height()))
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

fn surface(page: &Page) -> Rect {
    Rect::new(0.0, 0.0, page.width(), page.height())
}

/// Its width or height is negative if they have nothing in common.
fn intersection(a: Rect, b: Rect) -> Rect {
    let (x, y) = (a.x.max(b.x), a.y.max(b.y));
    Rect::new(x, y, a.right().min(b.right()) - x, a.bottom().min(b.bottom()) - y)
}

fn opposite(angle: Angle) -> Angle {
    nearest_angle(-angle.degrees())
}

/// AFP gives angles in degrees and minutes.
pub(super) fn nearest_angle(degrees: f64) -> Angle {
    let minutes = (degrees * 60.0).round().rem_euclid(360.0 * 60.0) as u16;
    Angle::from_code((minutes / 60) << 7 | (minutes % 60) << 1).unwrap_or_default()
}
