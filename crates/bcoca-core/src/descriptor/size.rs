//! The BSD's sizes: desired width, module width, element height and wide-to-narrow ratio.

use alloc::vec::Vec;

use super::MAX_MEASURE;
use crate::exception::Field;
use crate::scale::Scale;
use crate::symbology::{HeightRule, ModuleRule};
use crate::{Bsd, Condition, Device, Exception, Feature, Symbology};

/// Lets a height that is meant to equal a limit pass despite floating-point error.
const SLACK: f64 = 1e-6;

/// Nominal sizes in L-units, not yet snapped to pels.
#[derive(Debug, Clone)]
pub(crate) struct Sizes {
    pub(crate) desired_width: Option<u16>,
    /// 0 for a type of fixed size.
    pub(crate) module: f64,
    /// The narrowest and widest module that the device and the symbology allow.
    pub(crate) module_range: (f64, f64),
    /// A desired width overrides byte 17, so a fault there counts only if the byte is needed.
    pub(crate) module_fault: Option<Exception>,
    /// Whether byte 17 asks for the small size of Table 12.
    pub(crate) small: bool,
    /// The element height times the multiplier; `None` for the default.
    pub(crate) height: Option<f64>,
    /// 1 for a type that has no wide elements.
    pub(crate) ratio: f64,
}

pub(super) fn desired_width(
    bsd: &Bsd,
    device: &Device,
    exceptions: &mut Vec<Exception>,
) -> Option<u16> {
    if bsd.symbol_width == 0 || !device.supports(Feature::DesiredWidth) {
        return None;
    }
    let field = Field::new(10, "desired symbol width", bsd.symbol_width);
    field
        .within((0, MAX_MEASURE), Condition::DesiredWidth)
        .map_err(|fault| exceptions.push(fault))
        .ok()
}

impl Sizes {
    #[inline]
    pub(super) fn validate(
        bsd: &Bsd,
        symbology: &Symbology,
        desired_width: Option<u16>,
        device: &Device,
        scale: &Scale,
        exceptions: &mut Vec<Exception>,
    ) -> Self {
        let mut sizes = Self {
            desired_width,
            module: 0.0,
            module_range: (0.0, 0.0),
            module_fault: None,
            small: !matches!(bsd.module_width, 0 | u8::MAX),
            height: None,
            ratio: 1.0,
        };
        if let ModuleRule::Free { default, range } = symbology.module {
            sizes.set_module(bsd.module_width, default, range, device, scale);
        }
        if desired_width.is_none() {
            exceptions.extend(sizes.module_fault.take());
        }
        sizes.height = height(bsd, symbology.height, device, scale, exceptions);
        if desired_width.is_none()
            && let Some(fault) = sizes.height_fault(symbology.height, sizes.module, scale)
        {
            exceptions.push(fault);
            sizes.height = None;
        }
        if let Some(default) = symbology.ratio {
            sizes.ratio = ratio(bsd, default, device, exceptions);
        }
        sizes
    }

    #[inline]
    fn set_module(
        &mut self,
        byte: u8,
        default: u8,
        range: (u8, u8),
        device: &Device,
        scale: &Scale,
    ) {
        let least = scale.mils(range.0.max(device.module_widths.0)).max(scale.pel);
        let most = scale.mils(range.1.min(device.module_widths.1)).max(least);
        let asked = scale.mils(if byte == u8::MAX { default } else { byte });
        self.module_range = (least, most);
        self.module = asked.clamp(least, most);
        if byte != u8::MAX && (asked - self.module).abs() > asked * SLACK {
            let [least, most, used] = [least, most, self.module].map(|width| width / scale.mils(1));
            let allowed = format_args!("{least:.1} to {most:.0} mils, or X'FF'");
            let fault = Field::new(17, "module width", byte).raise(Condition::ModuleWidth, allowed);
            self.module_fault = Some(fault.carrying_on(format_args!("use {used:.1} mils")));
        }
    }

    /// EC-0805, if the height is too low for a GS1 DataBar symbol with this module width.
    #[inline]
    pub(crate) fn height_fault(
        &self,
        rule: HeightRule,
        module: f64,
        scale: &Scale,
    ) -> Option<Exception> {
        let HeightRule::AtLeastModules(modules) = rule else { return None };
        let least = f64::from(modules) * module;
        let height = self.height.filter(|height| height + SLACK < least)?;
        let [height, least] = [height, least].map(|length| length * scale.inches_per_unit);
        Some(Exception::new(
            Condition::DataBarHeight,
            (18, "element height times multiplier"),
            format_args!("{height:.3} in"),
            format_args!("at least {modules} modules, {least:.3} in"),
        ))
    }
}

#[inline]
fn height(
    bsd: &Bsd,
    rule: HeightRule,
    device: &Device,
    scale: &Scale,
    exceptions: &mut Vec<Exception>,
) -> Option<f64> {
    if matches!(rule, HeightRule::Ignored) || bsd.element_height == u16::MAX {
        return None;
    }
    let multiplier = f64::from(bsd.height_multiplier.max(1));
    let (mut least, mut most) = (1.0, f64::from(MAX_MEASURE));
    let mut narrow = |(low, high): (u16, u16), divisor: f64| {
        least = (scale.mils(low) / divisor).max(least);
        most = (scale.mils(high) / divisor).min(most).max(least);
    };
    if let Some(range) = device.element_heights {
        narrow(range, 1.0);
    }
    if let HeightRule::Prescribed { range, .. } = rule {
        narrow(range, multiplier);
    }
    let asked = f64::from(bsd.element_height);
    let used = asked.clamp(least, most);
    if (asked - used).abs() > SLACK {
        let allowed = format_args!("{least:.0} to {most:.0} L-units, or X'FFFF'");
        let fault = Field::new(18, "element height", bsd.element_height)
            .raise(Condition::ElementHeight, allowed);
        exceptions.push(fault.carrying_on(format_args!("use {used:.0} L-units")));
    }
    let field = Field::new(20, "height multiplier", bsd.height_multiplier);
    exceptions.extend(field.within((1, 255), Condition::HeightMultiplier).err());
    Some(used * multiplier)
}

#[inline]
fn ratio(bsd: &Bsd, default: f64, device: &Device, exceptions: &mut Vec<Exception>) -> f64 {
    let value = bsd.wide_to_narrow;
    if value == u16::MAX {
        return default;
    }
    // The decimal point follows the first significant digit.
    let divisor = 10_u32.pow(value.checked_ilog10().unwrap_or(0));
    let [least, most] = [device.ratios.0, device.ratios.1].map(u32::from);
    if value <= MAX_MEASURE
        && (least * divisor..=most * divisor).contains(&(100 * u32::from(value)))
    {
        return f64::from(value) / f64::from(divisor);
    }
    let [least, most] = [least, most].map(|hundredths| f64::from(hundredths) / 100.0);
    let allowed = format_args!("{least:.2} to {most:.2} with the point left out, or X'FFFF'");
    let fault =
        Field::new(21, "wide-to-narrow ratio", value).raise(Condition::WideToNarrow, allowed);
    exceptions.push(fault.carrying_on(format_args!("use the default ratio, {default}")));
    default
}
