//! Reads the TOML files that users write: device profiles and rules. Only this project's own
//! crates use it, and it may change in any release.

mod error;
mod text;
mod values;

pub use error::FileError;
use serde::de::DeserializeOwned;
pub use text::{NotUnicode, decode};
use toml::de::{DeTable, DeValue, Deserializer};
pub use values::{Length, On, did_you_mean, symbology_named};

/// The latest format that this release reads.
const FORMAT: i64 = 1;

/// The text of a user's file.
#[derive(Debug)]
pub struct UserFile {
    text: String,
}

impl UserFile {
    /// Decodes a file as any editor may have saved it.
    ///
    /// # Errors
    /// If a key or value is in a legacy code page, which the file does not name. In a comment
    /// that does no harm.
    pub fn new(bytes: &[u8]) -> Result<Self, FileError> {
        let text = decode(bytes).map(String::from).or_else(|error| {
            let text = String::from_utf8_lossy(bytes).into_owned();
            let spoilt = DeTable::parse(&text).map(|table| first_spoilt(table.get_ref()));
            match spoilt {
                Ok(None) => Ok(text),
                Ok(Some(offset)) => Err(NotUnicode { line: line_of(&text, offset) }),
                Err(_) => Err(error),
            }
        });
        let text = text.map_err(|error| FileError::new(Some(error.line), NotUnicode::ADVICE))?;
        // TOML knows neither the line ends of the classic Mac OS nor the end mark of DOS.
        Ok(Self { text: text.trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n") })
    }

    /// Checks `format`, and gives the other keys to `T`.
    ///
    /// # Errors
    /// With the line, and for an unknown key or word with the nearest known one.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, FileError> {
        let mut table = DeTable::parse(&self.text).map_err(|error| self.toml_error(&error))?;
        // A later format may have keys that this one lacks, so its number is checked first.
        let Some(format) = table.get_mut().remove("format") else {
            return Err(FileError::new(None, format!("it must begin with `format = {FORMAT}`")));
        };
        let number = format.get_ref().as_integer();
        let complaint = match number.map(|it| i64::from_str_radix(it.as_str(), it.radix())) {
            Some(Ok(1..=FORMAT)) => {
                return T::deserialize(Deserializer::from(table))
                    .map_err(|it| self.toml_error(&it));
            }
            Some(Ok(later @ 2..)) => {
                format!("format {later} needs a later release; this one reads format {FORMAT}")
            }
            _ => format!("`format` must be the number {FORMAT}"),
        };
        Err(self.error_at(format.span().start, complaint))
    }

    /// An error in the line of a value, given the start of its [`toml::Spanned::span`].
    pub fn error_at(&self, offset: usize, message: impl std::fmt::Display) -> FileError {
        FileError::new(Some(line_of(&self.text, offset)), message)
    }

    fn toml_error(&self, error: &toml::de::Error) -> FileError {
        let line = error.span().map(|span| line_of(&self.text, span.start));
        FileError::from_serde(line, error.message().trim_end())
    }
}

fn line_of(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// Where a key or a string has a character that could not be decoded.
fn first_spoilt(table: &DeTable<'_>) -> Option<usize> {
    fn in_value(value: &toml::Spanned<DeValue<'_>>) -> Option<usize> {
        match value.get_ref() {
            DeValue::String(text) => in_text(text, value.span().start),
            DeValue::Array(values) => values.iter().find_map(in_value),
            DeValue::Table(table) => first_spoilt(table),
            _ => None,
        }
    }
    fn in_text(text: &str, offset: usize) -> Option<usize> {
        text.contains(char::REPLACEMENT_CHARACTER).then_some(offset)
    }
    let places = table.iter().filter_map(|(key, value)| {
        in_text(key.get_ref(), key.span().start).or_else(|| in_value(value))
    });
    places.min()
}

#[cfg(test)]
mod tests;
