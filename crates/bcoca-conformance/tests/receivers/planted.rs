//! Pages as a receiver might make them: sound, or with one fault planted.

use bcoca::quiet_zone::{QuietZone, module_width};
use bcoca_core::{Color, Device, Mark, Object, Point, Rect, Symbol, Transform};
use bcoca_render::Scene;
use fastrand::Rng;

use crate::samples::{ORIGIN, Sample, is_postal};

const BLACK: Color = Color::Rgb([0; 3]);
const WHITE: Color = Color::Rgb([255; 3]);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Plant {
    Nothing,
    FlippedBar,
    OtherData,
    Shift,
    WrongSize,
    InkInTheQuietZone,
    BlankPage,
    SwappedPage,
    ForbiddenSymbol,
}

impl Plant {
    pub(crate) const ALL: [Self; 9] = [
        Self::Nothing,
        Self::FlippedBar,
        Self::OtherData,
        Self::Shift,
        Self::WrongSize,
        Self::InkInTheQuietZone,
        Self::BlankPage,
        Self::SwappedPage,
        Self::ForbiddenSymbol,
    ];

    /// Whether these faults are the right words for it.
    pub(crate) fn is_named_by(self, faults: &[String]) -> bool {
        let has = |names: &[&str]| faults.iter().any(|fault| names.contains(&&fault[..]));
        match self {
            Self::Nothing => faults.is_empty(),
            Self::FlippedBar => has(&["unreadable", "wrong-data", "damaged"]),
            Self::OtherData => faults == ["wrong-data"],
            Self::Shift => faults == ["moved"],
            Self::WrongSize => has(&["resized"]),
            Self::InkInTheQuietZone => faults == ["quiet-zone"],
            Self::BlankPage => faults == ["missing"],
            Self::SwappedPage => has(&["missing", "unreadable", "wrong-data"]),
            Self::ForbiddenSymbol => faults == ["unexpected"],
        }
    }
}

/// What a job asks for on one page, and what is drawn there.
pub(crate) struct Trial {
    pub(crate) sample: Sample,
    pub(crate) plant: Plant,
    object: Object,
    /// Painted over the object, in its L-units.
    patches: Vec<(Rect, Color)>,
}

impl Trial {
    /// `None` for ink in the quiet zone of a symbology that has none.
    pub(crate) fn new(
        sample: &Sample,
        plant: Plant,
        device: &Device,
        rng: &mut Rng,
    ) -> Option<Self> {
        let mut sample = sample.clone();
        let mut object = sample.object(device, Transform::IDENTITY);
        let symbol = &object.symbols()[0];
        let (bars, zone) = (symbol.bounds(), QuietZone::of(sample.symbology, symbol).advised);
        let (mils, mut patches) = (sample.bsd[17], Vec::new());
        let instead = |symbology, rng: &mut Rng| {
            let mut others = std::iter::repeat_with(|| Sample::random(symbology, mils, rng));
            let other = others.find(|other| other.data != sample.data).unwrap();
            Sample { degrees: sample.degrees, ..other }.object(device, Transform::IDENTITY)
        };
        match plant {
            Plant::Nothing => {
                // A block of ink stands just clear of the quiet zone, or of the bars.
                let clear = zone.right.max(2.0 * module_width(symbol)) + 20.0;
                patches.push((Rect::new(bars.right() + clear, bars.y, 100.0, bars.height), BLACK));
            }
            Plant::FlippedBar => patches.push(flip(sample.symbology, symbol, rng)),
            Plant::OtherData => object = instead(sample.symbology, rng),
            Plant::Shift => {
                let (distance, angle) = (0.04 + 0.4 * rng.f64() * rng.f64(), 6.3 * rng.f64());
                let shift = Transform::translation(distance * angle.cos(), distance * angle.sin());
                object = sample.object(device, shift);
            }
            Plant::WrongSize => {
                let scaled = Transform::translation(-ORIGIN[0], -ORIGIN[1])
                    .then(&Transform::scaling(if rng.bool() { 0.65 } else { 1.5 }))
                    .then(&Transform::translation(ORIGIN[0], ORIGIN[1]));
                object = sample.object(device, scaled);
            }
            Plant::InkInTheQuietZone => {
                let (width, height) = (0.3 * zone.left.min(zone.right), 0.3 * bars.height);
                let x = if rng.bool() {
                    bars.x - 0.7 * zone.left
                } else {
                    bars.right() + 0.4 * zone.right
                };
                patches.push((Rect::new(x, bars.y + height, width, height), BLACK));
                (width > 0.0).then_some(())?;
            }
            Plant::BlankPage => object.truncate(0),
            Plant::SwappedPage => {
                let other = if sample.symbology == "qr" { "data-matrix" } else { "qr" };
                object = Sample { degrees: sample.degrees, ..Sample::random(other, 20, rng) }
                    .object(device, Transform::IDENTITY);
            }
            // EC-0705, for a presentation space without a width, ends the object before any symbol.
            Plant::ForbiddenSymbol => sample.bsd[6..8].fill(0),
        }
        Some(Self { sample, plant, object, patches })
    }

    /// The page, with some text of the job's own.
    pub(crate) fn scene(&self) -> Scene<'_> {
        let [width, height] = self.sample.page_size();
        let mut scene = Scene::new(width, height);
        scene.add_label("Statement of account 1111 IIII", Point::new(0.9, 0.15), 9.0);
        scene.add_object(&self.object, |_| None);
        for &(Rect { x, y, width, height }, color) in &self.patches {
            let to_page = Transform::translation(x, y).then(&self.object.page_transform());
            scene.add_area(to_page, width, height, color);
        }
        scene
    }
}

/// Takes one module from a bar, or one hexagon, or changes how far up one postal bar reaches.
fn flip(symbology: &str, symbol: &Symbol, rng: &mut Rng) -> (Rect, Color) {
    let (bars, module) = (symbol.bounds(), module_width(symbol));
    let is_separator = |it: &Rect| symbology.starts_with("databar") && it.height < 2.0 * module;
    let marks = symbol.marks().filter_map(|mark| match mark {
        Mark::Rectangle(it) if is_separator(&it) || it.y < bars.y || it.y >= bars.bottom() => None,
        Mark::Rectangle(bar) => Some(bar),
        Mark::Hexagon(it) => Some(Rect::new(
            it.center.x - it.width / 2.0,
            it.center.y - it.width / 2.0,
            it.width,
            it.width,
        )),
        _ => None,
    });
    let bar = rng.choice(Vec::from_iter(marks)).unwrap();
    if is_postal(symbology) {
        let reach =
            if matches!(symbology, "postnet" | "planet") { 0.6 } else { 0.38 } * bars.height;
        let top = Rect::new(bar.x - 6.0, bars.y - 6.0, bar.width + 12.0, reach + 6.0);
        let grown = Rect { y: bars.y, height: bar.bottom() - bars.y, ..bar };
        return if bar.y < bars.y + 1.0 { (top, WHITE) } else { (grown, BLACK) };
    }
    (Rect { width: module.min(bar.width), ..bar }, WHITE)
}
