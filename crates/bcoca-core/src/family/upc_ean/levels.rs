//! Shares the element height of a UPC or EAN symbol among its bars and its digits.
//!
//! ```text
//! 0          | |||| | |||| |    1 2     the supplement's digits
//! top        | |||| | |||| |   | |||    the supplement's bars
//! short      | |||| | |||| |   | |||    the foot of a UPC supplement
//! long       | 1234 | 5678 |   | |||    the foot of an EAN supplement
//! height       1234   5678
//! ```

use core::ops::Range;

use bcoca_symbology::upc_ean::Main;

use crate::Font;
use crate::layout::Layout;
use crate::scale::Scale;

// Lengths are in modules.
/// A digit of the HRI is as wide as the bars that encode it.
pub(super) const DIGIT_WIDTH: f64 = 7.0;
/// From the bars to the digits.
pub(super) const GAP: f64 = 1.0;
const GUARD_DESCENT: f64 = 5.0;
/// How much lower than the whole a supplement's bars are. Table 13 has a total height of 1020 mils
/// for a module of 13, and supplements of 770 and 840 mils.
const UPC_SUPPLEMENT_LOSS: f64 = (1020.0 - 770.0) / 13.0;
const EAN_SUPPLEMENT_LOSS: f64 = (1020.0 - 840.0) / 13.0;

/// The most of the height that a line of digits may take. Bars that are much lower do not scan.
const DIGITS_SHARE: f64 = 1.0 / 3.0;

/// Distances below the symbol's origin, in L-units.
pub(super) struct Levels {
    /// The foot of the short bars, and of the long ones.
    pub(super) short: f64,
    pub(super) long: f64,
    /// From the top of the supplement's bars to their foot.
    pub(super) supplement: Range<f64>,
    pub(super) digits: DigitLine,
}

/// The measures of a line of digits.
#[derive(Clone, Copy)]
pub(super) struct DigitLine {
    /// What stands for the module in the digits' size. It is less in a low symbol.
    pub(super) unit: f64,
    /// From the foot of the short bars to the base line.
    pub(super) drop: f64,
    /// From the top of the supplement's bars to its base line.
    pub(super) rise: f64,
    /// With its gap to the bars.
    height: f64,
}

/// The em of digits of this width.
pub(super) fn em(digit_width: f64) -> f64 {
    digit_width / Font::OcrB.width("0")
}

impl DigitLine {
    #[inline]
    fn new(unit: f64, scale: &Scale) -> Self {
        let (reach, em) = (Font::OcrB.reach("0"), em(DIGIT_WIDTH * unit));
        let overshoot = scale.ceil(reach.descent * em);
        let drop = scale.ceil(GAP * unit + reach.ascent * em);
        Self { unit, drop, rise: GAP * unit + overshoot, height: drop + overshoot }
    }

    /// The largest line that takes at most `room`, if the device's pels are fine enough for one.
    fn within(room: f64, scale: &Scale) -> Option<Self> {
        let reach = Font::OcrB.reach("0");
        let units = GAP + (reach.ascent + reach.descent) * em(DIGIT_WIDTH);
        // `new` rounds two lengths up.
        let unit = (room - 2.0 * scale.pel) / units;
        (unit > 0.0).then(|| Self::new(unit, scale))
    }
}

impl Levels {
    /// The element height of a main symbol includes its HRI (BSD bytes 18-19). The bars are the
    /// same without the HRI, unless the symbol is so low that they need the room.
    #[inline]
    pub(super) fn new(layout: &Layout<'_>, module: f64, main: Option<Main>) -> Self {
        let (scale, height) = (layout.scale(), layout.element_height(0.0, module));
        let usual = DigitLine::new(module, scale);
        let digits = match main {
            Some(_) if usual.height <= DIGITS_SHARE * height => Some(usual),
            Some(_) if usual.height < height && layout.header.hri => {
                DigitLine::within(DIGITS_SHARE * height, scale)
            }
            // A supplement alone, or note 1: the height is the bars', and any digits are outside.
            _ => None,
        };
        let Some(digits) = digits else {
            return Self { short: height, long: height, supplement: 0.0..height, digits: usual };
        };
        let short = height - digits.height;
        let long = short + scale.floor(GUARD_DESCENT * digits.unit);

        let is_upc = matches!(main, Some(Main::UpcA | Main::UpcE));
        let (foot, loss) =
            if is_upc { (short, UPC_SUPPLEMENT_LOSS) } else { (long, EAN_SUPPLEMENT_LOSS) };
        let sizes = &layout.descriptor.sizes;
        let nominal = if sizes.desired_width.is_some() { module } else { sizes.module };
        let top = (foot - scale.floor(height - loss * nominal)).max(digits.height);
        // In a low symbol, the supplement takes all that its own digits leave.
        let supplement = if foot - top < height / 2.0 { digits.height..height } else { top..foot };
        Self { short, long, supplement, digits }
    }
}
