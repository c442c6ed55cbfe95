//! What a new bar code looks like.

use crate::Symbology;
use crate::generator::Error;
use crate::generator::settings::Settings;

/// A symbology with its settings: everything about a new symbol but its data and its place.
#[derive(Debug, Clone)]
pub struct Stamp {
    pub(super) symbology: Symbology,
    pub(super) settings: Settings,
}

impl Stamp {
    /// A stamp with the symbology's defaults.
    pub fn new(symbology: &Symbology) -> Self {
        Self { symbology: *symbology, settings: Settings::default() }
    }

    /// Sets what a flag of `bcoca make` sets. The key has `_` for each `-`, as in a rules file, and
    /// a switch takes `true` or `false`.
    ///
    /// # Errors
    /// If there is no such key, or the value is not of its kind.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self, Error> {
        if key == "image" {
            let reason = "an image cannot be stamped, since it needs a resource of its own";
            return Err(Error::Invalid(reason.into()));
        }
        self.settings.set(key, value)?;
        Ok(self)
    }
}
