//! The findings of a run for a person: one entry for each kind, however often it is found.

use std::fmt::{self, Display, Formatter};

use bcoca_core::Condition;
use rustc_hash::FxHashMap;

use super::finding::Finding;
use super::inputs::Inputs;
use super::picture::Picture;
use super::words::{Count, Escaped};
use super::{Rule, Severity};

/// How many of an entry's pages are named.
const FIRST_PAGES: usize = 5;
/// How many inputs get a remark of their own.
const MOST_REMARKS: usize = 20;

const UNSEEN: &str = "Preflight sees only bar code objects and their colored areas, and not the text, \
    images and graphics of a page. To find those in a quiet zone, give the printed pages to \
    `bcoca-conformance verify`.";

/// What makes two findings the same to a person.
type Kind = (Rule, Severity, &'static str, Option<&'static str>, Option<Condition>, usize);

/// All that a run has found so far. `Display` writes it as plain text.
#[derive(Debug, Default)]
pub struct Summary {
    pub(super) inputs: Inputs,
    pub(super) symbols: u64,
    entries: Vec<Entry>,
    places: FxHashMap<Kind, usize>,
}

/// The findings of one kind.
#[derive(Debug)]
pub(super) struct Entry {
    pub(super) first: Finding,
    pub(super) count: u64,
    /// The first pages that have it, each after the index of its input.
    pages: Vec<(usize, u64)>,
    has_more_pages: bool,
    pub(super) picture: Option<Picture>,
}

impl Summary {
    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> u64 {
        let entries = self.entries.iter().filter(|entry| entry.first.severity() == severity);
        entries.map(|entry| entry.count).sum()
    }

    /// Counts a finding in the current input. `picture` is called for the first of its kind.
    pub(super) fn add(&mut self, finding: &Finding, picture: impl FnOnce() -> Option<Picture>) {
        let note = &finding.note;
        let kind = (
            finding.rule(),
            note.severity,
            note.check.subject,
            finding.symbology(),
            note.condition,
            note.variant,
        );
        let index = *self.places.entry(kind).or_insert_with(|| {
            let (first, pages, picture) = (finding.clone(), Vec::new(), picture());
            self.entries.push(Entry { first, count: 0, pages, has_more_pages: false, picture });
            self.entries.len() - 1
        });
        let (entry, page) = (&mut self.entries[index], (self.inputs.all.len() - 1, finding.page()));
        entry.count += 1;
        if !entry.has_more_pages && !entry.pages.contains(&page) {
            entry.has_more_pages = entry.pages.len() == FIRST_PAGES;
            entry.pages.extend((!entry.has_more_pages).then_some(page));
        }
    }

    /// Errors first, and then in the order of the rules.
    pub(super) fn entries(&self) -> Vec<&Entry> {
        let mut entries = Vec::from_iter(&self.entries);
        entries
            .sort_by_key(|entry| (std::cmp::Reverse(entry.first.severity()), entry.first.rule()));
        entries
    }

    pub(super) fn pages(&self) -> u64 {
        self.inputs.all.iter().map(|input| input.pages).sum()
    }

    /// Such as "3 times, on pages 1, 2, 7 of job.afp".
    pub(super) fn whereabouts<'a>(&'a self, entry: &'a Entry) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            match entry.count {
                1 => f.write_str("once, on "),
                count => write!(f, "{count} times, on "),
            }?;
            for (index, pages) in entry.pages.chunk_by(|a, b| a.0 == b.0).enumerate() {
                let numbers: Vec<_> = pages.iter().map(|(_, page)| page.to_string()).collect();
                let (joint, plural) =
                    (if index > 0 { "; " } else { "" }, if pages.len() > 1 { "s" } else { "" });
                write!(
                    f,
                    "{joint}page{plural} {} of {}",
                    numbers.join(", "),
                    self.inputs.all[pages[0].0].name
                )?;
            }
            f.write_str(if entry.has_more_pages { ", and more" } else { "" })
        })
    }

    /// What the run could not check in these inputs, in sentences. A program that shows only the
    /// findings should show these too.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        for input in &self.inputs.all {
            let name = &input.name;
            if input.is_damaged {
                remarks.push(format!("Not all of {name} could be read and checked, so it may have more faults. `bcoca check` tells where."));
            }
            if input.has_repeats && input.pieces == 1 && input.pages > 1 {
                remarks.push(format!(
                    "All {} pages of {name} are one piece, so the postal identifier that repeats within it is not reported.",
                    input.pages
                ));
            }
        }
        if remarks.len() > MOST_REMARKS {
            let rest = remarks.drain(MOST_REMARKS..).count() as u64;
            remarks.push(format!("{} left out.", Count(rest, "more such remark")));
        }
        remarks
    }

    /// The remarks, and what no run can check.
    pub(super) fn reservations(&self) -> Vec<String> {
        let mut remarks = self.remarks();
        remarks.push(UNSEEN.to_owned());
        remarks
    }
}

impl Entry {
    /// What is wrong, and with which symbology.
    pub(super) fn heading(&self) -> impl Display {
        fmt::from_fn(|f| {
            match self.first.condition() {
                Some(condition) => write!(f, "{condition}"),
                None => f.write_str(self.first.note.check.subject),
            }?;
            // The subject of a payload's check is the name of a field.
            if matches!(self.first.rule(), Rule::Mailmark2d | Rule::SwissQr | Rule::EpcQr) {
                f.write_str(" is wrong")?;
            }
            self.first.symbology().map_or(Ok(()), |symbology| write!(f, " ({symbology})"))
        })
    }

    /// Where its first finding is.
    pub(super) fn first_place(&self) -> impl Display {
        fmt::from_fn(|f| {
            write!(f, "page {}", self.first.page())?;
            self.first.offset().map_or(Ok(()), |offset| write!(f, ", offset {offset}"))?;
            self.first
                .source()
                .map_or(Ok(()), |file| write!(f, " of {}", Escaped(file.as_bytes(), 120)))
        })
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for entry in self.entries() {
            writeln!(f, "{} {}: {}", entry.first.severity(), entry.first.rule(), entry.heading())?;
            writeln!(f, "  {}", self.whereabouts(entry))?;
            writeln!(f, "  {}: {}\n", entry.first_place(), entry.first.message())?;
        }
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|it| Count(self.count(it), it.name()));
        writeln!(
            f,
            "{errors} and {warnings} in {} on {}.",
            Count(self.symbols, "symbol"),
            Count(self.pages(), "page")
        )?;
        self.reservations().iter().try_for_each(|remark| writeln!(f, "{remark}"))
    }
}
