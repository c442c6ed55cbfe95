//! The summary as one HTML page. The template escapes every value, and the page has no script.

use std::io::{self, Write};

use askama::Template;

use super::summary::{Entry, Summary};
use super::words::Count;
use super::{Rule, Severity};

/// An entry's text is at most some 15 kB, as all that comes from a job is cut short.
const MOST_ENTRIES: usize = 150;
const MOST_NAMES: usize = 5;

#[derive(Template)]
#[template(path = "preflight.html")]
struct Report<'a> {
    summary: &'a Summary,
    title: String,
    errors: u64,
    warnings: u64,
    entries: &'a [&'a Entry],
    left_out: usize,
    /// Those that the entries break.
    rules: Vec<Rule>,
}

impl Summary {
    /// Writes one self-contained page of under 5 MB. It has pictures if the run was made
    /// [`with_pictures`](super::Preflight::with_pictures).
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_html(&self, mut out: impl Write) -> io::Result<()> {
        let all = self.entries();
        let entries = &all[..all.len().min(MOST_ENTRIES)];
        let title = match &self.inputs.all[..] {
            inputs if inputs.len() > MOST_NAMES => Count(inputs.len() as u64, "input").to_string(),
            inputs => Vec::from_iter(inputs.iter().map(|input| &*input.name)).join(", "),
        };
        let report = Report {
            summary: self,
            title,
            errors: self.count(Severity::Error),
            warnings: self.count(Severity::Warning),
            entries,
            left_out: all.len() - entries.len(),
            rules: Rule::all()
                .filter(|&rule| entries.iter().any(|it| it.first.rule() == rule))
                .collect(),
        };
        out.write_all(report.render().map_err(io::Error::other)?.as_bytes())
    }
}
