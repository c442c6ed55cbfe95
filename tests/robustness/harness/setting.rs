//! The devices and environments that inputs are tried in.

use bcoca_core::{
    Angle, Color, Device, Environment, Feature, PrivateType, Rect, Subset, Transform,
};

/// The low three bits choose a device, and the next two the environment of a lone object.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Setting(pub(crate) u8);

/// A type code that BCOCA does not assign.
pub(crate) const ULTRACODE: u8 = 0xE0;

impl Setting {
    pub(crate) const PRINTER: Self = Self(0);
    /// Without a resolution, and with Ultracode.
    pub(crate) const EXACT: Self = Self(1);
    pub(crate) const COARSEST: Self = Self(6);
    /// With no limit on linear data.
    pub(crate) const FINEST: Self = Self(7);

    pub(crate) const PAGE: Rect = Rect::new(0.0, 0.0, 8.5, 11.0);

    pub(crate) fn device(self) -> Device {
        let at = |dpi| Device::default().with_resolution(dpi);
        match self.0 % 8 {
            0 => at(Some(600)),
            1 => at(None).with_private_type(ULTRACODE, PrivateType::ultracode()).unwrap(),
            2 => at(Some(300)).with_lenient(true),
            3 => Device::new(Subset::Bcd1).with_resolution(Some(240)),
            4 => Device::new(Subset::Bcd2).with_resolution(Some(360)),
            5 => at(Some(144))
                .with_colors([Color::Named(2)])
                .with_module_widths(14..=21)
                .with_element_heights(100..=1000)
                .with_ratios(100..=900)
                .with_feature(Feature::AnyAngle, false)
                .with_feature(Feature::SmallSymbols, false),
            6 => at(Some(1)),
            _ => at(Some(u16::MAX)).with_max_linear_length(usize::MAX),
        }
    }

    /// The object area, as seen from the presentation space, and its angle on the page.
    pub(crate) fn object_area(self) -> Option<(Rect, Angle)> {
        match self.0 / 8 % 4 {
            0 => None,
            1 => Some((Rect::new(0.0, 0.0, 4.0, 3.0), Angle::from_degrees(0))),
            2 => Some((Rect::new(-0.25, 0.125, 5.0, 2.5), Angle::from_degrees(90))),
            _ => Some((Rect::new(0.0, 0.0, 20.0, 20.0), Angle::from_degrees(33))),
        }
    }

    pub(crate) fn environment(self) -> Environment {
        let Some((area, angle)) = self.object_area() else { return Environment::default() };
        let to_page = Transform::rotation(angle).then(&Transform::translation(4.001, 1.003));
        Environment::default()
            .with_object_area(area)
            .with_page(to_page, Self::PAGE.width, Self::PAGE.height)
            .with_mapped_font(Some(9.0))
    }
}
