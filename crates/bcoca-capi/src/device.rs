//! What the receiver supports.

use bcoca::profile::Profile;
use bcoca::{Device, PrivateType};

use crate::buffer::items;
use crate::color::Color;
use crate::number::{constant, range, within};
use crate::status::{Error, Result, Status, amend, value};

/// A level of BCOCA support.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum Subset {
    /// All of the architecture.
    Full = 0,
    /// What every receiver supports.
    Bcd1 = 1,
    /// What the MO:DCA IS/3 interchange set needs.
    Bcd2 = 2,
}

/// A function that the Reference leaves optional.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum Feature {
    /// The desired symbol width, BSD bytes 10-11.
    DesiredWidth = 1,
    /// The small sizes of the fixed-size types.
    SmallSymbols = 2,
    /// The flag that presents the HRI alone.
    SymbolSuppression = 3,
    /// The X'4E' triplet after the BSD.
    ColorTriplet = 4,
    /// Font local IDs X'00' and X'80' to X'FE'.
    AllFontIds = 5,
    /// The choice of Data Matrix encodation scheme.
    EncodationSchemes = 6,
    /// The too-much-data flag of Data Matrix and QR Code.
    TooMuchDataFlag = 7,
    /// Object and image areas at any angle.
    AnyAngle = 8,
    /// Negative offsets of a presentation space in its area, and of an image from its QR Code.
    NegativeOffsets = 9,
    /// Both unit bases and any number of units in them.
    AllUnits = 10,
    /// Any standard OCA value as the BSD's color.
    OcaColors = 11,
}

const SUBSETS: &[(i32, bcoca::Subset)] = &[
    (Subset::Full as i32, bcoca::Subset::Full),
    (Subset::Bcd1 as i32, bcoca::Subset::Bcd1),
    (Subset::Bcd2 as i32, bcoca::Subset::Bcd2),
];

pub(crate) const FEATURES: &[(i32, bcoca::Feature)] = &[
    (Feature::DesiredWidth as i32, bcoca::Feature::DesiredWidth),
    (Feature::SmallSymbols as i32, bcoca::Feature::SmallSymbols),
    (Feature::SymbolSuppression as i32, bcoca::Feature::SymbolSuppression),
    (Feature::ColorTriplet as i32, bcoca::Feature::ColorTriplet),
    (Feature::AllFontIds as i32, bcoca::Feature::AllFontIds),
    (Feature::EncodationSchemes as i32, bcoca::Feature::EncodationSchemes),
    (Feature::TooMuchDataFlag as i32, bcoca::Feature::TooMuchDataFlag),
    (Feature::AnyAngle as i32, bcoca::Feature::AnyAngle),
    (Feature::NegativeOffsets as i32, bcoca::Feature::NegativeOffsets),
    (Feature::AllUnits as i32, bcoca::Feature::AllUnits),
    (Feature::OcaColors as i32, bcoca::Feature::OcaColors),
];

/// A 600 dpi device that accepts exactly this bcoca_subset. A setter that fails leaves it as it
/// was. What is made from a device takes a copy, so set it up first.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_new(subset: i32) -> Option<Box<Device>> {
    value(|| Ok(Some(Box::new(Device::new(constant(subset, "subset", SUBSETS)?)))))
}

/// The device that a profile describes, from the bytes of its file. If a key or value is wrong it
/// returns NULL, and bcoca_last_error names the line.
///
/// # Safety
/// `profile` holds `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_device_from_profile(
    profile: *const u8,
    length: usize,
) -> Option<Box<Device>> {
    value(|| {
        // SAFETY: the caller vouches for the array.
        let profile = Profile::read(unsafe { items(profile, length, "profile") }?);
        let profile = profile.map_err(|error| Error::new(Status::InvalidArgument, error))?;
        Ok(Some(Box::new(profile.device())))
    })
}

/// Frees a device.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_free(device: Option<Box<Device>>) {
    drop(device);
}

/// Sets the pels in an inch, up to 65535. With 0, nothing is snapped and sizes are exact.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_resolution(device: Option<&mut Device>, dpi: i32) -> Status {
    amend(device, |device| Ok(device.with_resolution(Some(within(dpi, "dpi", 0..=u16::MAX)?))))
}

/// Unless `lenient` is 0, the device raises the same exceptions and draws whenever a symbol can
/// be made that scans as the intended data, inside its area.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_lenient(device: Option<&mut Device>, lenient: i32) -> Status {
    amend(device, |device| Ok(device.with_lenient(lenient != 0)))
}

/// Adds a bcoca_feature, or removes it if `supported` is 0.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_feature(
    device: Option<&mut Device>,
    feature: i32,
    supported: i32,
) -> Status {
    amend(device, |device| {
        Ok(device.with_feature(constant(feature, "feature", FEATURES)?, supported != 0))
    })
}

/// Limits the colors to these and the default. Others raise EC-0500.
///
/// # Safety
/// `colors` holds `count` colors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_device_set_colors(
    device: Option<&mut Device>,
    colors: *const Color,
    count: usize,
) -> Status {
    amend(device, |device| {
        // SAFETY: the caller vouches for the array.
        let colors = unsafe { items(colors, count, "colors") }?;
        let colors: Result<Vec<_>> = colors.iter().map(|color| color.checked()).collect();
        Ok(device.with_colors(colors?))
    })
}

/// Limits the module width, within 1 to 254 mils. Others raise EC-0600.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_module_widths(
    device: Option<&mut Device>,
    least: i32,
    most: i32,
) -> Status {
    amend(device, |device| Ok(device.with_module_widths(range(least, most, 1..=254)?)))
}

/// Limits the element height, within 1 to 65535 mils. Others raise EC-0700.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_element_heights(
    device: Option<&mut Device>,
    least: i32,
    most: i32,
) -> Status {
    amend(device, |device| Ok(device.with_element_heights(range(least, most, 1..=u16::MAX)?)))
}

/// Sets the wide-to-narrow ratios, within 100 to 65535 hundredths; 200 to 300 unless set. Others
/// raise EC-0900.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_ratios(
    device: Option<&mut Device>,
    least: i32,
    most: i32,
) -> Status {
    amend(device, |device| Ok(device.with_ratios(range(least, most, 100..=u16::MAX)?)))
}

/// Sets how many characters a linear or postal symbol may have. More raise EC-0C00.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_set_max_linear_length(
    device: Option<&mut Device>,
    length: usize,
) -> Status {
    amend(device, |device| Ok(device.with_max_linear_length(length)))
}

/// Registers Ultracode, the color symbology, under a type code that BCOCA does not assign.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_device_add_ultracode(
    device: Option<&mut Device>,
    type_code: i32,
) -> Status {
    amend(device, |device| {
        let type_code = within(type_code, "type_code", 0..=u8::MAX)?;
        let added = device.with_private_type(type_code, PrivateType::ultracode());
        added.map_err(|assigned| Error::new(Status::InvalidArgument, assigned))
    })
}
