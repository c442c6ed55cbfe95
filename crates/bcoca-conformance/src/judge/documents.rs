//! A scorecard as JUnit XML and as one HTML page. The templates escape all that they are given.

use anyhow::Result;
use askama::Template;

use super::scorecard::{Row, Scorecard, printable};
use super::{Grade, Outcome};

#[derive(Template)]
#[template(path = "junit.xml")]
struct Junit<'a> {
    total: Counts,
    sections: Vec<(&'a str, Counts, Vec<&'a Outcome<'a>>)>,
    error: Option<&'a str>,
}

/// JUnit has no more grades than these, and a vector that differs has not failed.
struct Counts {
    tests: usize,
    failures: usize,
    skipped: usize,
}

impl From<&Row<'_>> for Counts {
    fn from(row: &Row<'_>) -> Self {
        let [_passed, failures, known, _differs, unjudged, skipped] = row.counts;
        Self { tests: row.counts.iter().sum(), failures, skipped: known + unjudged + skipped }
    }
}

#[derive(Template)]
#[template(path = "scorecard.html")]
struct Html<'a> {
    card: &'a Scorecard<'a>,
    totals: Vec<(&'static str, usize)>,
    remarks: Vec<String>,
    tables: [(&'static str, Vec<Row<'a>>); 2],
    /// Each with its grade's name and a heading.
    lists: Vec<(&'static str, &'static str, Vec<&'a Outcome<'a>>)>,
}

impl Scorecard<'_> {
    pub(crate) fn to_junit(&self) -> Result<String> {
        let sections = self.sections().into_iter().map(|row| {
            let outcomes = self.outcomes.iter().filter(|it| it.case.section == row.name);
            (row.name, Counts::from(&row), outcomes.collect())
        });
        let total = Counts::from(&self.total());
        Ok(Junit { total, sections: sections.collect(), error: self.error.as_deref() }.render()?)
    }

    pub(crate) fn to_html(&self) -> Result<String> {
        let headings = [
            (Grade::Failed, "Failures"),
            (Grade::Differs, "Differences that the Reference allows"),
            (Grade::Unjudged, "What could not be judged"),
            (Grade::Known, "Known failures"),
        ];
        let lists = headings.map(|(grade, heading)| {
            (grade.name(), heading, Vec::from_iter(self.with_grade(grade)))
        });
        let html = Html {
            card: self,
            totals: Grade::ALL.map(Grade::name).into_iter().zip(self.total().counts).collect(),
            remarks: [self.changes.clone(), self.caveats()].concat(),
            tables: [("Subset", self.subsets()), ("Section", self.sections())],
            lists: lists.into_iter().filter(|(.., outcomes)| !outcomes.is_empty()).collect(),
        };
        Ok(html.render()?)
    }
}
