//! What a new bar code looks like.

use std::sync::Arc;

use crate::Symbology;
use crate::generator::Error;
use crate::generator::settings::{IMAGE_ID, Settings};

/// A symbology with its settings: everything about a new symbol but its data and its place.
#[derive(Debug, Clone)]
pub struct Stamp {
    pub(super) symbology: Symbology,
    pub(super) settings: Settings,
    /// The local ID and the file of a QR Code with Image.
    pub(super) image: Option<(u16, Arc<[u8]>)>,
}

impl Stamp {
    /// A stamp with the symbology's defaults.
    pub fn new(symbology: &Symbology) -> Self {
        Self { symbology: *symbology, settings: Settings::default(), image: None }
    }

    /// Sets what a flag of `bcoca make` sets. The key has `_` for each `-`, as in a rules file, and
    /// a switch takes `true` or `false`. With `image`, which names a file, the whole symbol is
    /// stamped as one picture; that needs the feature `images`.
    ///
    /// # Errors
    /// If there is no such key, the value is not of its kind, or the image cannot be read.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self, Error> {
        self.settings.set(key, value)?;
        if key == "image" {
            let file = std::fs::read(value).map_err(|error| {
                Error::Invalid(format!("cannot read the image {value}: {error}"))
            })?;
            self.image = Some((IMAGE_ID, file.into()));
        }
        Ok(self)
    }
}
