//! The grades of a whole suite, counted by section and by subset, and as the terminal shows them.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::trial::SUBSETS;
use super::{Grade, Outcome};
use crate::verify::job::count;

pub(crate) struct Scorecard<'a> {
    pub(crate) outcomes: Vec<Outcome<'a>>,
    /// The entries of the file of known failures that no longer hold.
    pub(crate) changes: Vec<String>,
    /// What is wrong with the run as a whole. It fails the run.
    pub(crate) error: Option<String>,
    pub(crate) judged_pages: bool,
    pub(crate) judged_exceptions: bool,
}

/// How many of some vectors have each grade, in the order of [`Grade::ALL`].
pub(super) struct Row<'a> {
    pub(super) name: &'a str,
    pub(super) counts: [usize; 6],
}

impl Grade {
    pub(super) const ALL: [Self; 6] =
        [Self::Passed, Self::Failed, Self::Known, Self::Differs, Self::Unjudged, Self::Skipped];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Known => "known",
            Self::Differs => "differs",
            Self::Unjudged => "unjudged",
            Self::Skipped => "skipped",
        }
    }
}

impl<'a> Scorecard<'a> {
    pub(crate) fn passes(&self) -> bool {
        self.error.is_none() && self.with_grade(Grade::Failed).next().is_none()
    }

    pub(super) fn with_grade(&self, grade: Grade) -> impl Iterator<Item = &Outcome<'a>> {
        self.outcomes.iter().filter(move |outcome| outcome.grade == grade)
    }

    fn row<'n>(&self, name: &'n str, belongs: impl Fn(&Outcome<'_>) -> bool) -> Row<'n> {
        Row {
            name,
            counts: Grade::ALL.map(|grade| self.with_grade(grade).filter(|it| belongs(it)).count()),
        }
    }

    pub(super) fn total(&self) -> Row<'static> {
        self.row("all", |_| true)
    }

    pub(super) fn sections(&self) -> Vec<Row<'a>> {
        let mut names: Vec<_> = self.outcomes.iter().map(|it| &it.case.section[..]).collect();
        names.sort_by_cached_key(|name| crate::folder::with_padded_numbers(name));
        names.dedup();
        names.into_iter().map(|name| self.row(name, |it| it.case.section == name)).collect()
    }

    pub(super) fn subsets(&self) -> Vec<Row<'static>> {
        SUBSETS.into_iter().map(|name| self.row(name, |it| it.subset == name)).collect()
    }

    /// What the grades do not cover, in whole sentences.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut reasons = BTreeMap::<_, usize>::new();
        for reason in self.with_grade(Grade::Skipped).filter_map(|it| it.remark.as_deref()) {
            *reasons
                .entry(reason.split([':', '(']).next().unwrap_or(reason).trim())
                .or_default() += 1;
        }
        let skipped = reasons.into_iter().map(|(reason, vectors)| {
            let each = if vectors == 1 { "" } else { ", each" };
            format!("Skipped {}{each} because {reason}.", count(vectors, "vector"))
        });
        let mut caveats: Vec<_> = skipped.collect();
        let mut add = |applies: bool, states: &dyn Fn(&Outcome<'_>) -> bool, words: &str| {
            let vectors = self.with_grade(Grade::Passed).filter(|it| applies && states(it)).count();
            caveats.extend((vectors > 0).then(|| {
                format!("Not judged in {} that passed: {words}.", count(vectors, "vector"))
            }));
        };
        add(
            !self.judged_exceptions,
            &|it| !it.case.exceptions.is_empty(),
            "the exceptions, which need --reports",
        );
        add(
            !self.judged_pages,
            &|it| !it.case.symbols.is_empty() || it.case.same_as.is_some(),
            "the symbols, which need the pages",
        );
        let states_looks =
            |outcome: &Outcome<'_>| outcome.case.symbols.iter().any(|it| it.states_looks());
        add(
            self.judged_pages,
            &states_looks,
            "text, fonts, colors, images and marks beside the bars",
        );
        caveats
    }

    pub(crate) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        for grade in [Grade::Unjudged, Grade::Differs, Grade::Failed] {
            for outcome in self.with_grade(grade) {
                let (case, heading) = (outcome.case, grade.name().to_uppercase());
                writeln!(out, "{heading} page {}: {}", outcome.page, printable(&case.to_string()))?;
                writeln!(
                    out,
                    "  {}",
                    printable(&format!("{}; source: {}", case.section, case.source))
                )?;
                outcome
                    .lines()
                    .iter()
                    .try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
                writeln!(out)?;
            }
        }
        let tables = [("Section", self.sections()), ("Subset", self.subsets())];
        let names = tables.iter().flat_map(|(_, rows)| rows).map(|row| row.name.chars().count());
        let width = names.max().unwrap_or(0);
        for (heading, rows) in &tables {
            let columns = Grade::ALL.map(|grade| format!("{:>9}", grade.name())).concat();
            writeln!(out, "{heading:width$}{columns}")?;
            for Row { name, counts } in rows {
                let cells = counts
                    .map(|it| if it == 0 { format!("{:>9}", ".") } else { format!("{it:>9}") });
                writeln!(out, "{:width$}{}", printable(name), cells.concat())?;
            }
            writeln!(out)?;
        }
        for line in self.changes.iter().chain(&self.caveats()).chain(&self.error) {
            writeln!(out, "{}", printable(line))?;
        }
        let totals = self.total().counts.into_iter().zip(Grade::ALL);
        writeln!(
            out,
            "{}",
            Vec::from_iter(totals.map(|(n, grade)| format!("{n} {}", grade.name()))).join(", ")
        )
    }
}

/// Control characters as escapes: a terminal would obey them, and XML has no place for them.
pub(super) fn printable(text: &str) -> String {
    let is_unfit = |it: char| it.is_control() || matches!(it, '\u{FFFE}' | '\u{FFFF}');
    text.chars()
        .map(|it| if is_unfit(it) { it.escape_default().to_string() } else { it.into() })
        .collect()
}
