//! Device profiles: short TOML files that say what one printer draws.
//!
//! ```
//! use bcoca::profile::Profile;
//!
//! let file = "format = 1\nsubset = 'bcd1'\nresolution = 300\ntypes = ['code128', '1C:00']";
//! let device = Profile::read(file.as_bytes())?.device();
//! assert!(device.supports_type(0x1C, 0x00) && !device.supports_type(0x20, 0x02));
//! # Ok::<(), bcoca::FileError>(())
//! ```
//!
//! [`Replies`] gets the same from the printer itself, and writes the file.

mod keys;
mod replies;
mod summary;
#[cfg(test)]
mod tests;
mod writer;

#[doc(hidden)]
pub use keys::OcaColor;
use keys::{BarReduction, Ends, Function, Orientation, Types};
pub use replies::Replies;
use serde::Deserialize;
use toml::Spanned;

use crate::user_file::UserFile;
use crate::{Device, FileError, Rounding, Subset};

/// The keys of a profile, which are also those of `device` in a conformance vector. `Display`
/// gives them in a few words.
// Users keep these files: add keys, but never rename or remove one.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Profile {
    #[serde(with = "keys::SubsetName")]
    subset: Subset,
    lenient: bool,
    /// 0 for a device without pels.
    resolution: Option<u16>,
    with: Vec<Function>,
    without: Vec<Function>,
    types: Vec<Types>,
    without_types: Vec<Types>,
    orientations: Option<Spanned<Vec<Orientation>>>,
    colors: Option<Vec<OcaColor>>,
    module_widths: Option<Spanned<Ends<u8>>>,
    element_heights: Option<Spanned<Ends<u16>>>,
    ratios: Option<Spanned<Ends<u16>>>,
    max_linear_length: Option<usize>,
    #[serde(with = "keys::RoundingName")]
    rounding: Rounding,
    bar_reduction: Option<Spanned<BarReduction>>,
}

impl Profile {
    /// Reads a profile's file, in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// A wrong key or value is named with its line.
    pub fn read(bytes: &[u8]) -> Result<Self, FileError> {
        let file = UserFile::new(bytes)?;
        let profile: Self = file.parse()?;
        match profile.slip() {
            Some((offset, message)) => Err(file.error_at(offset, message)),
            None => Ok(profile),
        }
    }

    /// Replaces the subset, and keeps what the other keys add to it or take from it.
    #[must_use]
    pub fn with_subset(self, subset: Subset) -> Self {
        Self { subset, ..self }
    }

    /// The device that it describes.
    pub fn device(&self) -> Device {
        let mut device =
            Device::new(self.subset).with_lenient(self.lenient).with_rounding(self.rounding);
        for (functions, supported) in [(&self.with, true), (&self.without, false)] {
            for function in functions {
                device = device.with_feature(function.feature, supported);
            }
        }
        // After the functions, since it takes `any-angle` away.
        if let Some(angles) = &self.orientations {
            device = device.with_orientations(angles.get_ref().iter().map(|it| it.0));
        }
        for (list, supported) in [(&self.types, true), (&self.without_types, false)] {
            for (type_code, modifier) in list.iter().flat_map(Types::pairs) {
                device = device.with_type(type_code, modifier, supported);
            }
        }
        if self.resolution.is_some() {
            device = device.with_resolution(self.resolution);
        }
        if let Some(colors) = &self.colors {
            device = device.with_colors(colors.iter().map(|it| it.color));
        }
        if let Some([least, most]) = ends(&self.module_widths) {
            device = device.with_module_widths(least..=most);
        }
        if let Some([least, most]) = ends(&self.element_heights) {
            device = device.with_element_heights(least..=most);
        }
        if let Some([least, most]) = ends(&self.ratios) {
            device = device.with_ratios(least..=most);
        }
        if let Some(length) = self.max_linear_length {
            device = device.with_max_linear_length(length);
        }
        device.with_bar_reduction(value(&self.bar_reduction).map_or([0; 2], |it| it.0))
    }

    /// A value that `Device` would quietly amend, with its place. Vectors may have such values.
    fn slip(&self) -> Option<(usize, String)> {
        fn range<T: Copy + Into<u16>>(
            key: &str,
            range: &Option<Spanned<Ends<T>>>,
            floor: u16,
            unit: &str,
        ) -> Option<(usize, String)> {
            let Ends { pair, has_more } = value(range)?;
            let [least, most] = pair.map(Into::into);
            let message = format!("`{key}` is [least, greatest] in {unit}, from {floor} up");
            (has_more || least < floor || least > most)
                .then_some((range.as_ref()?.span().start, message))
        }
        let no_angle = self.orientations.as_ref().filter(|it| it.get_ref().is_empty());
        let reduction = self.bar_reduction.as_ref().filter(|it| it.get_ref().0 != [0; 2]);
        let no_pels = reduction.filter(|_| self.resolution == Some(0));
        range("module_widths", &self.module_widths, 1, "mils")
            .or_else(|| range("element_heights", &self.element_heights, 1, "mils"))
            .or_else(|| range("ratios", &self.ratios, 100, "hundredths"))
            .or_else(|| Some((no_angle?.span().start, "`orientations` needs an angle".into())))
            .or_else(|| Some((no_pels?.span().start, "`bar_reduction` needs a resolution".into())))
    }
}

fn value<T: Copy>(key: &Option<Spanned<T>>) -> Option<T> {
    key.as_ref().map(|value| *value.get_ref())
}

fn ends<T: Copy>(key: &Option<Spanned<Ends<T>>>) -> Option<[T; 2]> {
    value(key).map(|ends| ends.pair)
}
