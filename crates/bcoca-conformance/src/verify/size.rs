//! Whether a symbol has a size that a conforming receiver may give it. Lengths are in inches.

use bcoca::quiet_zone::module_width;
use bcoca_core::Condition;

use super::expected::Expected;
use super::{Departure, Fault, Latitude, Verdict};
use crate::decode::{aztec, pdf417};
use crate::kind::{Kind, Matrix, Modular, Postal};
use crate::locate::Sighting;

/// The resolutions of AFP devices. A picture need not have that of the device that drew it.
const RESOLUTIONS: [f64; 7] = [240.0, 300.0, 360.0, 480.0, 600.0, 720.0, 1200.0];
/// The note to BSD byte 17: many receivers have no module under 9 mils, and use their smallest.
const SMALLEST_MODULE: f64 = 0.009;
/// How far from Table 13's a default module width may be without `--own-defaults`.
const USUAL_DEFAULTS: [f64; 2] = [0.7, 1.35];
/// The least share of the recommended height that passes for a receiver's default.
const LOWEST_DEFAULT: f64 = 0.25;

struct Check<'a> {
    expected: &'a Expected<'a>,
    sighting: &'a Sighting,
    latitude: Latitude,
    verdict: &'a mut Verdict,
    /// Of the picture.
    pel: f64,
    /// The largest that the receiver may have.
    coarsest_pel: f64,
    /// As they were measured.
    module: f64,
    row_height: f64,
}

pub(super) fn check(
    expected: &Expected<'_>,
    sighting: &Sighting,
    resolution: f64,
    latitude: Latitude,
    verdict: &mut Verdict,
) {
    let pel = resolution.recip();
    let coarsest_pel = pel.max(RESOLUTIONS[0].recip());
    let (module, row_height) = (sighting.module * pel, sighting.row_height * pel);
    let mut check =
        Check { expected, sighting, latitude, verdict, pel, coarsest_pel, module, row_height };
    match expected.kind {
        Kind::Postal(Postal::Japan) => check.japan_post(),
        Kind::Postal(_) | Kind::MaxiCode => check.fixed_size(),
        _ => {
            check.module();
            check.wide_element();
            check.height();
            check.rows_and_columns();
        }
    }
}

impl Check<'_> {
    fn resized(&mut self, what: &str, found: f64, expected: f64) {
        self.verdict.add(Fault::Resized, sizes(what, found, expected));
    }

    fn note(&mut self, departure: Departure, what: &str, found: f64, expected: f64) {
        self.verdict.notes.push((departure, sizes(what, found, expected)));
    }

    /// Table 12 gives targets within each symbology's tolerance. That is about a tenth of the pitch
    /// and a sixth of the height, either way from the optimal size.
    fn fixed_size(&mut self) {
        let (expected, bsd) = (self.expected, self.expected.object.bsd());
        // The small size is the lower end of the tolerance, and a receiver need not have it.
        let may_be_small = !matches!(bsd.module_width, 0 | u8::MAX) || bsd.symbol_width != 0;
        let (widest, highest) = if may_be_small { (1.21, 1.39) } else { (1.11, 1.17) };
        if !(0.88..=widest).contains(&(self.module / expected.module)) {
            self.resized("pitch", self.module, expected.module);
        }
        let (height, ours, blur) =
            (self.sighting.bounds.height * self.pel, expected.inches[1], 1.5 * self.pel);
        if !(0.83 * ours - blur..=highest * ours + blur).contains(&height) {
            self.resized("height", height, ours);
        }
    }

    /// The pitch is two modules and a long bar six, each of which a receiver may round.
    fn japan_post(&mut self) {
        let (pitch, ours) = (self.module, self.expected.module);
        // Japan Post allows 8 to 11.5 points, and Table 13 recommends 10.
        let is_default = self.expected.object.bsd().module_width == u8::MAX;
        let is_allowed = is_default && (0.78..=1.17).contains(&(pitch / ours));
        if !is_allowed && (pitch - ours).abs() > 1.5 * self.coarsest_pel {
            self.resized("pitch", pitch, ours);
        }
        if (self.row_height - 3.0 * pitch).abs() > 0.4 * pitch + 2.0 * self.pel {
            self.resized("height", self.row_height, 3.0 * pitch);
        }
    }

    /// Whether the module is this wide, as nearly as the picture can tell.
    fn module_is(&self, width: f64) -> bool {
        let modules = self.sighting.bounds.width / self.sighting.module;
        let blur = if self.sighting.wide.is_some() { 0.25 } else { 1.5 / modules };
        (self.module - width).abs() <= 0.01 * width + blur * self.pel
    }

    /// Whether it is a width in whole pels that a receiver may make of this one.
    fn module_is_rounded_from(&self, width: f64) -> bool {
        let pels = |dpi: f64| [(width * dpi + 1e-6).floor() / dpi, (width * dpi).round() / dpi];
        let own = self.pel.recip();
        let rounded = RESOLUTIONS.into_iter().chain([own]).flat_map(pels);
        rounded.chain([width, (width * own - 1e-6).ceil() / own]).any(|it| self.module_is(it))
    }

    fn module(&mut self) {
        let (expected, bsd) = (self.expected, self.expected.object.bsd());
        let (found, ours) = (self.module, expected.module);
        if self.module_is(ours) {
            return;
        }
        let has_desired_width = bsd.symbol_width != 0
            && !expected.raised(&[Condition::DesiredWidth, Condition::DesiredWidthTooSmall]);
        if has_desired_width {
            // The widest whole pels that fit. The receiver's own encodation may be longer.
            let (width, unit) =
                (self.sighting.bounds.width * self.pel, expected.symbol.units_per_inch());
            let fitting = f64::from(bsd.symbol_width) / unit * found / width;
            let just_under = |most: f64| (most - self.coarsest_pel..=1.01 * most).contains(&found);
            if just_under(fitting) || just_under(ours + self.pel / 2.0) {
                return;
            }
        }

        let asked = f64::from(bsd.module_width) / 1000.0;
        let is_allowed = if bsd.module_width == u8::MAX {
            let recommended = if has_desired_width { self.recommended_module() } else { ours };
            let [least, most] = USUAL_DEFAULTS.map(|share| share * recommended);
            self.latitude.own_defaults || (least..=most).contains(&found)
        } else {
            let is_smallest = (asked..=SMALLEST_MODULE + self.coarsest_pel).contains(&found);
            !self.latitude.device_is_known
                && (self.module_is_rounded_from(asked)
                    || asked < SMALLEST_MODULE && is_smallest
                    || expected.raised(&[Condition::ModuleWidth])
                        && self.module_is_rounded_from(ours))
        };
        if !is_allowed {
            let is_as_asked =
                bsd.module_width != u8::MAX && !has_desired_width && !self.latitude.device_is_known;
            self.resized("module", found, if is_as_asked { asked } else { ours });
        } else if has_desired_width {
            let note =
                format!("it ignores the desired symbol width: {}", sizes("module", found, ours));
            self.verdict.notes.push((Departure::Parameter, note));
        } else if bsd.module_width == u8::MAX && (found - ours).abs() > self.coarsest_pel {
            self.note(Departure::OwnSize, "default module", found, ours);
        }
    }

    /// The module of a receiver that ignores the desired symbol width, as it may.
    fn recommended_module(&self) -> f64 {
        let mut bsd = *self.expected.object.bsd();
        (bsd.symbol_width, bsd.x_extent, bsd.y_extent) = (0, u16::MAX, u16::MAX);
        let object = bcoca_core::process(&bsd.to_bytes(), [self.expected.bsa]).unwrap_or_default();
        object.symbols().first().map_or(0.0, |it| module_width(it) / it.units_per_inch())
    }

    fn wide_element(&mut self) {
        let Some(wide) = self.sighting.wide.map(|pels| pels * self.pel) else { return };
        let value = self.expected.object.bsd().wide_to_narrow;
        // The decimal point follows the first digit (BSD bytes 21-22).
        let ratio = f64::from(value) / f64::from(10_u32.pow(value.checked_ilog10().unwrap_or(0)));
        let is_default = value == u16::MAX || self.expected.raised(&[Condition::WideToNarrow]);
        let [least, most] = if is_default { [2.0, 3.0] } else { [ratio; 2] };
        // It may be rounded from the narrow element as drawn, or as the BSD has it.
        let slack = 0.8 * self.coarsest_pel + 0.5 * self.pel;
        let fits = |narrow: f64| (least * narrow - slack..=most * narrow + slack).contains(&wide);
        if !fits(self.module) && !fits(self.expected.module) {
            self.resized("wide element", wide, wide.clamp(least * self.module, most * self.module));
        }
    }

    fn height(&mut self) {
        let (expected, bsd, found) = (self.expected, self.expected.object.bsd(), self.row_height);
        let ours = expected.row_height;
        let in_proportion = ours * self.module / expected.module;
        let rows = match expected.kind {
            Kind::Matrix(_) | Kind::Pdf417 => self.sighting.pattern.0.len(),
            _ => 1,
        };
        let blur = 2.0 * self.pel / rows as f64;
        let is_fixed = matches!(expected.kind, Kind::Matrix(_))
            || matches!(expected.symbology, "databar-stacked" | "databar-expanded-stacked");
        let is_default = bsd.element_height == u16::MAX
            || expected.raised(&[Condition::ElementHeight, Condition::DataBarHeight]);

        if is_fixed {
            if (found - in_proportion).abs() > 0.06 * in_proportion + blur {
                self.resized("row height", found, in_proportion);
            }
        } else if is_default {
            let least = match expected.kind {
                Kind::Modular(it) | Kind::Stacked { rows: it, .. } if it.is_databar() => {
                    0.94 * in_proportion
                }
                _ => LOWEST_DEFAULT * ours,
            };
            if found < least - blur {
                self.resized("height", found, ours);
            } else if (found - ours).abs() > 0.15 * ours + blur {
                self.note(Departure::OwnSize, "default height", found, ours);
            }
        } else {
            // The element height may be rounded to pels before it is multiplied.
            let multiplier = f64::from(bsd.height_multiplier.max(1));
            let asked =
                f64::from(bsd.element_height) * multiplier / expected.symbol.units_per_inch();
            let slack = multiplier * self.coarsest_pel + blur;
            // The height of UPC and EAN includes the digits, whose font is the receiver's.
            let has_digits =
                matches!(expected.kind, Kind::Modular(Modular::Retail) | Kind::WithSupplement);
            let least = if has_digits { asked - 18.0 * expected.module } else { asked }.min(ours);
            if !(least - slack..=asked.max(ours) + slack).contains(&found) {
                self.resized("height", found, ours);
            }
        }
    }

    /// A receiver whose encodation is longer than ours may need a larger symbol, unless the
    /// too-much-data flag forbids that. None may draw a smaller one than the BSA asks for.
    fn rows_and_columns(&mut self) {
        const TOO_MUCH_DATA: u8 = 0x20;
        let (expected, seen) = (self.expected, &self.sighting.pattern);
        let (ours, found) = (expected.pattern.size(), seen.size());
        let byte = |at: usize| usize::from(expected.bsa.get(at).copied().unwrap_or(0));
        let square = |side: usize| [if matches!(byte(7), 0 | 0xFF) { 0 } else { side }; 2];
        let is_fixed = byte(5) as u8 & TOO_MUCH_DATA != 0;
        let (asked, fixed) = match expected.kind {
            Kind::Matrix(Matrix::Qr) => (square(17 + 4 * byte(7)), [is_fixed; 2]),
            Kind::Matrix(Matrix::HanXin) => (square(21 + 2 * byte(7)), [is_fixed; 2]),
            Kind::Matrix(Matrix::Aztec) => {
                (square(aztec::side(expected.object.bsd().modifier == 1, byte(7))), [is_fixed; 2])
            }
            Kind::Matrix(Matrix::DataMatrix) => {
                ([6, 8].map(|at| byte(at) << 8 | byte(at + 1)), [is_fixed; 2])
            }
            Kind::Pdf417 => ([ours[0], byte(7)], [true, false]),
            _ => return,
        };
        // A value that this processor did not meet either is invalid, and does not count.
        let breaks = |axis: usize| {
            (1..=ours[axis]).contains(&asked[axis])
                && (found[axis] < asked[axis]
                    || fixed[axis] && asked[axis] == ours[axis] && found[axis] != ours[axis])
        };
        let words = |pattern| match (expected.kind, pdf417::columns(pattern), pattern.size()) {
            (Kind::Pdf417, Some(columns), [_, rows]) => {
                format!("{rows} rows of {columns} characters")
            }
            (.., [columns, rows]) => format!("{rows} rows of {columns} modules"),
        };
        let message = || format!("it has {}, not {}", words(seen), words(&expected.pattern));
        if breaks(0) || breaks(1) {
            self.verdict.add(Fault::Resized, message());
        } else if found != ours {
            self.verdict.notes.push((Departure::OwnSize, message()));
        }
    }
}

fn sizes(what: &str, found: f64, expected: f64) -> String {
    if expected < 0.1 {
        format!("its {what} is {:.1} mils, not {:.1}", 1000.0 * found, 1000.0 * expected)
    } else {
        format!("its {what} is {found:.3} in, not {expected:.3}")
    }
}
