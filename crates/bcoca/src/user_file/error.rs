//! What is wrong with a user's file, in the user's words rather than serde's.

use std::fmt;

use super::did_you_mean;

/// Why a device profile or a rules file cannot be read. `Display` gives the line and the cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileError {
    line: Option<usize>,
    message: String,
}

impl FileError {
    #[doc(hidden)]
    pub fn new(line: Option<usize>, message: impl fmt::Display) -> Self {
        Self { line, message: message.to_string() }
    }

    /// serde lists the known names after an unknown one, each between backticks.
    pub(super) fn from_serde(line: Option<usize>, message: &str) -> Self {
        for (prefix, noun) in [("unknown field `", "key"), ("unknown variant `", "value")] {
            let parts = message.strip_prefix(prefix).and_then(|it| it.rsplit_once("`, expected "));
            if let Some((name, known)) = parts {
                let advice = did_you_mean(name, known.split('`').skip(1).step_by(2));
                return Self::new(line, format_args!("unknown {noun} `{name}`; {advice}"));
            }
        }
        let plain = [
            ("missing field", "missing key"),
            ("expected u8", "expected a whole number from 0 to 255"),
            ("expected u16", "expected a whole number from 0 to 65535"),
            ("expected u32", "expected a whole number that is not negative"),
            ("expected u64", "expected a whole number that is not negative"),
            ("expected usize", "expected a whole number that is not negative"),
            ("expected f64", "expected a number"),
            ("wanted string or table", "expected a word in quotes"),
            ("expected a boolean", "expected true or false"),
            ("expected a sequence", "expected a list in square brackets"),
        ];
        let reword = |message: String, &(from, to)| message.replace::<&str>(from, to);
        Self::new(line, plain.iter().fold(message.to_owned(), reword))
    }

    /// The line that is wrong, from 1, unless the fault is that of the whole file.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

impl std::error::Error for FileError {}
