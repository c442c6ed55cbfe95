//! Checks a generated object and finds the space that it needs.

use alloc::vec::Vec;

use super::{BarCode, Data, Error, Hri};
use crate::symbology::{HeightRule, HriRule};
use crate::{Condition, Device, Environment, Object, Point, Processor, Rect, Symbology};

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

impl BarCode<'_> {
    /// Writes an object of one symbol that raises no exception on `device`, and places the symbol
    /// so that its HRI and quiet zones just fit.
    ///
    /// # Errors
    /// Those of [`bsd`](Self::bsd) and [`bsa`](Self::bsa), the first exception that it would raise,
    /// or [`Error::Invalid`] for a setting that the symbology would ignore.
    pub fn generate(&self, data: Data<'_>, device: &Device) -> Result<Generated, Error> {
        if let Some(setting) = self.ignored_setting() {
            return Err(super::invalid(format_args!("{} has no {setting}", self.symbology.name)));
        }
        // Of the errors, the one that got furthest into the data says the most.
        let reach = |error: &Error| match error {
            Error::Exception(exception) if exception.condition() != Condition::DataLength => {
                exception.offset()
            }
            _ => 0,
        };
        let mut best = self.fit(data, device);
        for &modifier in self.other_modifiers() {
            let Err(error) = &best else { break };
            match self.clone().with_modifier(modifier).fit(data, device) {
                Err(other) if reach(&other) <= reach(error) => {}
                better => best = better,
            }
        }
        best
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
            (None, 0x1F, _) => &[2, 3, 5, 6],
            (None, 0x22, _) => &[1, 2, 3],
            (None, 0x25, _) => &[1],
            _ => &[],
        }
    }

    fn fit(&self, data: Data<'_>, device: &Device) -> Result<Generated, Error> {
        let (bsd, trial) = (self.bsd()?, self.bsa(data, TRIAL_ORIGIN)?);
        let mut needed = space(&bsd, &trial, device.clone())?;
        for resolution in RESOLUTIONS {
            if let Ok(other) = space(&bsd, &trial, device.clone().with_resolution(Some(resolution)))
            {
                needed = needed.union(&other);
            }
        }
        let round_up = |inches: f64| (libm::floor(inches * GRID) + 1.0) / GRID;
        let origin =
            Point::new(round_up(TRIAL_ORIGIN.x - needed.x), round_up(TRIAL_ORIGIN.y - needed.y));
        Ok(Generated {
            bsa: self.bsa(data, origin)?,
            bsd,
            width: origin.x + round_up(needed.right() - TRIAL_ORIGIN.x),
            height: origin.y + round_up(needed.bottom() - TRIAL_ORIGIN.y),
        })
    }
}

/// The symbol with its quiet zones, in inches.
fn space(bsd: &[u8], bsa: &[u8], device: Device) -> Result<Rect, Error> {
    let (mut object, environment) = (Object::new(), Environment::default().with_mapped_font(None));
    Processor::new(device)
        .process(bsd, [bsa], &environment, &mut object)
        .map_err(super::invalid)?;
    match (object.exceptions(), object.symbols()) {
        ([], [symbol]) => Ok(object.page_transform().bounds(&symbol.extent_with_quiet_zones())),
        (exceptions, _) => Err(exceptions
            .first()
            .cloned()
            .map_or_else(|| super::invalid("no symbol"), Error::Exception)),
    }
}
