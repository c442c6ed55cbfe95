//! Checks a generated object and finds the space that it needs.

use alloc::vec::Vec;

use super::{BarCode, Data, Error, Hri, invalid, offsets, printed};
use crate::symbology::{HeightRule, HriRule};
use crate::{Device, Environment, Object, Point, Processor, Rect, Symbology};

/// Rounding to pels changes a symbol's size, so the space is made to suit the common printers too.
/// 0 stands for the exact size.
const RESOLUTIONS: [u16; 7] = [0, 180, 200, 240, 300, 360, 600];
/// Lengths are rounded up to this part of an inch, which is whole pels at most of those.
const GRID: f64 = 60.0;
/// Far enough from the edges for anything that stands above or to the left of the bars.
const TRIAL_ORIGIN: Point = Point::new(20.0, 20.0);

/// A valid object of one symbol.
#[derive(Debug, Clone, PartialEq)]
pub struct Generated {
    bsd: Vec<u8>,
    bsa: Vec<u8>,
    width: f64,
    height: f64,
}

impl Generated {
    /// The descriptor, with any triplet.
    pub fn bsd(&self) -> &[u8] {
        &self.bsd
    }

    /// The symbol data.
    pub fn bsa(&self) -> &[u8] {
        &self.bsa
    }

    /// The width in inches of an object area that holds the symbol and its quiet zones.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The height of that area.
    pub fn height(&self) -> f64 {
        self.height
    }
}

/// A valid object of one symbol that has no place yet. Lengths are in inches from the top left of
/// its bars.
#[derive(Debug, Clone, PartialEq)]
pub struct Draft {
    bsd: Vec<u8>,
    /// At the trial origin.
    bsa: Vec<u8>,
    extent: Rect,
    extent_with_quiet_zones: Rect,
}

impl Draft {
    /// The descriptor, with any triplet.
    pub fn bsd(&self) -> &[u8] {
        &self.bsd
    }

    /// The symbol data, with the bars at `origin` in the object area.
    ///
    /// # Errors
    /// If the origin does not fit its fields.
    pub fn bsa_at(&self, origin: Point) -> Result<Vec<u8>, Error> {
        let mut bsa = self.bsa.clone();
        bsa[1..5].copy_from_slice(&offsets(origin)?);
        Ok(bsa)
    }

    /// The rectangle around all of the marks.
    pub fn extent(&self) -> Rect {
        self.extent
    }

    /// The rectangle around all of the marks and the quiet zones.
    pub fn extent_with_quiet_zones(&self) -> Rect {
        self.extent_with_quiet_zones
    }

    /// Places the symbol so that its HRI and quiet zones just fit, on `device` and on the common
    /// printers.
    ///
    /// # Errors
    /// If the origin does not fit its fields.
    pub fn fit(self, device: &Device) -> Result<Generated, Error> {
        let (mut needed, mut object) = (self.extent_with_quiet_zones, Object::new());
        for resolution in RESOLUTIONS {
            let mut processor = Processor::new(device.clone().with_resolution(Some(resolution)));
            if let Ok(other) =
                Self::new(self.bsd.clone(), self.bsa.clone(), &mut processor, &mut object)
            {
                needed = needed.union(&other.extent_with_quiet_zones);
            }
        }
        // A length that lies on the grid gains a step, whichever way its arithmetic was rounded.
        let round_up = |inches: f64| (libm::floor(inches * GRID + 1e-6) + 1.0) / GRID;
        let origin = Point::new(round_up(-needed.x), round_up(-needed.y));
        Ok(Generated {
            bsa: self.bsa_at(origin)?,
            bsd: self.bsd,
            width: origin.x + round_up(needed.right()),
            height: origin.y + round_up(needed.bottom()),
        })
    }

    fn new(
        bsd: Vec<u8>,
        bsa: Vec<u8>,
        processor: &mut Processor,
        object: &mut Object,
    ) -> Result<Self, Error> {
        let environment = Environment::default().with_mapped_font(None);
        processor.process(&bsd, [&bsa], &environment, object).map_err(invalid)?;
        let ([], [symbol]) = (object.exceptions(), object.symbols()) else {
            let first = object.exceptions().first().cloned();
            return Err(first.map_or_else(|| invalid("no symbol"), Error::Exception));
        };
        let [extent, extent_with_quiet_zones] = [symbol.extent(), symbol.extent_with_quiet_zones()]
            .map(|extent| {
                let inches = object.page_transform().bounds(&extent);
                Rect { x: inches.x - TRIAL_ORIGIN.x, y: inches.y - TRIAL_ORIGIN.y, ..inches }
            });
        Ok(Self { bsd, bsa, extent, extent_with_quiet_zones })
    }
}

impl BarCode<'_> {
    /// Writes an object of one symbol that raises no exception on `device`, and places the symbol
    /// so that its HRI and quiet zones just fit.
    ///
    /// # Errors
    /// Those of [`bsd`](Self::bsd) and [`bsa`](Self::bsa), the first exception that it would raise,
    /// or [`Error::Invalid`] for a setting that the symbology would ignore.
    pub fn generate(&self, data: Data<'_>, device: &Device) -> Result<Generated, Error> {
        self.draft(data, &mut Processor::new(device.clone()), &mut Object::new())?.fit(device)
    }

    pub(super) fn draft(
        &self,
        data: Data<'_>,
        processor: &mut Processor,
        object: &mut Object,
    ) -> Result<Draft, Error> {
        self.check()?;
        let mut attempt = |bar_code: &Self| {
            Draft::new(bar_code.bsd()?, bar_code.bsa(data, TRIAL_ORIGIN)?, processor, object)
        };
        // Of the errors, the one that got furthest into the data says the most.
        let reach = |error: &Error| match error {
            Error::Exception(exception) if printed::is_of_length(exception) => 0,
            Error::Exception(exception) => exception.offset(),
            _ => usize::MAX,
        };
        let mut best = attempt(self);
        for &modifier in self.other_modifiers() {
            let Err(error) = &best else { break };
            match attempt(&self.clone().with_modifier(modifier)) {
                Err(other) if reach(&other) <= reach(error) => {}
                better => best = better,
            }
        }
        best.map_err(|error| match (error, data) {
            (Error::Exception(exception), Data::Text(text)) => {
                Error::Exception(printed::explain(exception, &self.symbology, self.modifier, text))
            }
            (error, _) => error,
        })
    }

    /// Refuses a setting that the symbology would ignore.
    pub(super) fn check(&self) -> Result<(), Error> {
        self.ignored_setting().map_or(Ok(()), |setting| {
            Err(invalid(format_args!("{} has no {setting}", self.symbology.name)))
        })
    }

    fn ignored_setting(&self) -> Option<&'static str> {
        const CODE_39: u8 = 0x01;
        let Symbology { code, height, ratio, hri, .. } = self.symbology;
        let is_movable = hri.is_some_and(|(_, rule)| rule == HriRule::Checked);
        let settings = [
            (self.height.is_some() && matches!(height, HeightRule::Ignored), "height to set"),
            (self.ratio.is_some() && ratio.is_none(), "wide-to-narrow ratio"),
            (self.asterisks && code != CODE_39, "asterisks"),
            (!matches!(self.hri, Hri::Default | Hri::None) && hri.is_none(), "HRI"),
            (self.hri == Hri::Above && !is_movable, "HRI above its bars"),
        ];
        settings.into_iter().find_map(|(ignored, name)| ignored.then_some(name))
    }

    /// What to try after the usual modifier, for the postal codes where it follows from the data.
    ///
    /// POSTNET of any length and Australia Post's proprietary encoding must be asked for: the one
    /// need not scan, and the other takes the digits 0 to 3 as bars.
    fn other_modifiers(&self) -> &'static [u8] {
        match (self.modifier, self.symbology.code, self.symbology.usual_modifier) {
            (None, 0x18, 0) => &[1, 2],
            (None, 0x1F, _) => &[2, 3, 5, 6, 8],
            (None, 0x22, _) => &[1, 2, 3],
            (None, 0x25, _) => &[1],
            _ => &[],
        }
    }
}
