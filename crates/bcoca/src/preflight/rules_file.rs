//! The user's rules file. It is a stored format: every later release must read format 1.

use std::io::Read;

use bcoca_stream::Reader;
use regex::bytes::RegexBuilder;
use serde::Deserialize;
use toml::Spanned;

use super::Rule;
use super::expect::Expectation;
use super::sequence::COUNTERS;
use crate::user_file::{On, UserFile, did_you_mean, symbology_named};
use crate::{Device, FileError};

/// The rules that are turned off, and the symbols that the user expects. The default has every
/// rule on and expects nothing.
#[derive(Debug, Clone, Default)]
pub struct Rules {
    /// A bit for each [`Rule`].
    off: u32,
    duplex: bool,
    piece_level: Option<usize>,
    pub(super) expectations: Vec<Expectation>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    off: Vec<Spanned<String>>,
    #[serde(default)]
    duplex: bool,
    piece_level: Option<usize>,
    #[serde(default)]
    expect: Vec<Expect>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expect {
    #[serde(default)]
    on: On,
    symbology: Option<Spanned<String>>,
    pattern: Option<Spanned<String>>,
}

impl Rules {
    /// Reads a rules file. `device` knows the names of any private symbologies.
    ///
    /// # Errors
    /// With the line that is wrong, and for an unknown name the nearest known one.
    pub fn read(bytes: &[u8], device: &Device) -> Result<Self, FileError> {
        let file = UserFile::new(bytes)?;
        let File { off, duplex, piece_level, expect } = file.parse()?;
        let mut rules = Self { duplex, piece_level, ..Self::default() };
        for name in &off {
            rules.off |= 1 << checked(&file, name, rule_named)? as u32;
        }
        for Expect { on, symbology, pattern } in expect {
            let name = |name: &str| Ok(symbology_named(device, name)?.name());
            let symbology = symbology.map(|it| checked(&file, &it, name)).transpose()?;
            let pattern = pattern.map(|it| checked(&file, &it, compile)).transpose()?;
            rules.expectations.push(Expectation { on, symbology, pattern });
        }
        Ok(rules)
    }

    /// Tells a reader what the file says of sheets and pieces.
    pub fn configure<R: Read>(&self, mut reader: Reader<R>) -> Reader<R> {
        if self.duplex {
            reader = reader.with_duplex(true);
        }
        match self.piece_level {
            Some(level) => reader.with_piece_level(level),
            None => reader,
        }
    }

    #[inline]
    pub(super) fn is_on(&self, rule: Rule) -> bool {
        self.off & 1 << rule as u32 == 0
    }
}

/// Gives an error the line of the value that caused it.
fn checked<T>(
    file: &UserFile,
    value: &Spanned<String>,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Result<T, FileError> {
    read(value.get_ref()).map_err(|message| file.error_at(value.span().start, message))
}

fn rule_named(name: &str) -> Result<Rule, String> {
    Rule::named(name).ok_or_else(|| {
        format!("unknown rule `{name}`; {}", did_you_mean(name, Rule::all().map(Rule::name)))
    })
}

/// A symbol's data is bytes, so `.` matches any byte and `\d` an ASCII digit.
fn compile(pattern: &str) -> Result<regex::bytes::Regex, String> {
    let regex = RegexBuilder::new(pattern).unicode(false).dot_matches_new_line(true).build();
    let regex = regex.map_err(|error| {
        // The lines before the last repeat the pattern and point into it.
        let error = error.to_string();
        let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
        format!("the pattern is no regular expression: {cause}")
    })?;
    // A misspelt counter would otherwise go unchecked in silence.
    match regex.capture_names().flatten().find(|name| !COUNTERS.contains(name)) {
        Some(name) => Err(format!("unknown group `{name}`; {}", did_you_mean(name, COUNTERS))),
        None => Ok(regex),
    }
}
