//! Grades what another receiver made of the exported suite: its pages, its exceptions, or both.

mod documents;
mod exceptions;
pub(crate) mod known;
pub(crate) mod reports;
pub(crate) mod scorecard;
mod thumbnails;
pub(crate) mod trial;

use anyhow::Result;
use bcoca_core::Device;
use rayon::prelude::*;

pub(crate) use self::exceptions::Raised;
use self::reports::Reports;
use self::thumbnails::Thumbnails;
use self::trial::Trial;
use crate::export::Stream;
use crate::pages::Pages;
use crate::suite::Case;
use crate::verify::job::count;
use crate::verify::{self, Departure, Fault, Latitude};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Grade {
    Passed,
    Failed,
    /// It failed just as the file of known failures says.
    Known,
    /// It differs where the Reference leaves a choice.
    Differs,
    Unjudged,
    Skipped,
}

/// One way in which a receiver's work is not as expected.
#[derive(Debug, Clone)]
pub(crate) struct Difference {
    /// Files of known failures have these names: add to them, but never change one.
    pub(crate) name: &'static str,
    pub(crate) message: String,
    /// Whether the Reference rules it out, given that the vector is the Reference's.
    pub(crate) is_binding: bool,
}

/// The grade of one vector.
pub(crate) struct Outcome<'a> {
    pub(crate) case: &'a Case,
    /// From 1.
    pub(crate) page: usize,
    pub(crate) subset: &'static str,
    pub(crate) grade: Grade,
    pub(crate) differences: Vec<Difference>,
    /// Why it has its grade, where the differences do not tell.
    pub(crate) remark: Option<String>,
    pub(crate) thumbnails: Option<Thumbnails>,
    /// Whether its picture is under 200 dpi.
    pub(crate) is_coarse: bool,
}

pub(crate) struct Judge<'a> {
    pub(crate) stream: Stream,
    /// The receiver's, if it is known.
    pub(crate) device: Option<&'a Device>,
    pub(crate) pages: Option<&'a Pages>,
    pub(crate) reports: Option<&'a Reports>,
    pub(crate) tolerance: f64,
    pub(crate) wants_thumbnails: bool,
}

impl Judge<'_> {
    pub(crate) fn grade_all<'c>(&self, cases: &'c [Case]) -> Result<Vec<Outcome<'c>>> {
        let numbered = cases.par_iter().enumerate().with_max_len(8);
        numbered.map(|(index, case)| self.grade(index + 1, case)).collect()
    }

    fn grade<'c>(&self, page: usize, case: &'c Case) -> Result<Outcome<'c>> {
        let mut outcome = Outcome {
            case,
            page,
            subset: trial::subset(case),
            grade: Grade::Skipped,
            differences: Vec::new(),
            remark: None,
            thumbnails: None,
            is_coarse: false,
        };
        let trial = match Trial::new(case, self.stream, self.device)? {
            Ok(trial) => trial,
            Err(reason) => return Ok(Outcome { remark: Some(reason), ..outcome }),
        };
        if let Some(reports) = self.reports {
            outcome.differences = exceptions::compare(&trial, reports.of_page(page));
        }
        let size = [trial.page.width(), trial.page.height()];
        let received = self.pages.map(|pages| pages.get(page - 1, size)).transpose()?;
        let mut verdicts = Vec::new();
        if let Some(received) = &received {
            let latitude = Latitude {
                device_is_known: self.device.is_some(),
                own_defaults: true,
                tolerance: self.tolerance,
                page_is_bare: true,
            };
            outcome.is_coarse = received.as_ref().is_some_and(|it| it.is_coarse(size));
            verdicts = verify::page(&trial.page, received.as_ref(), latitude)?;
        }
        outcome.differences.extend(verdicts.iter().flat_map(|it| differences(case, it)));

        outcome.settle(trial.may_be_another_device);
        if self.wants_thumbnails && matches!(outcome.grade, Grade::Failed | Grade::Differs) {
            let thumbnails =
                received.map(|it| Thumbnails::new(&trial.page, &verdicts, it.as_ref()));
            outcome.thumbnails = thumbnails.transpose()?;
        }
        Ok(outcome)
    }
}

/// Why a run must not pass even if no vector fails: the receiver was not really put to the test.
pub(crate) fn shortcoming(outcomes: &[Outcome<'_>]) -> Option<String> {
    let coarse = outcomes.iter().filter(|it| it.grade == Grade::Unjudged && it.is_coarse).count();
    if coarse > 0 {
        let vectors = count(coarse, "vector");
        return Some(format!("Pictures under 200 dpi leave {vectors} unjudged."));
    }
    let is_judged = |it: &Outcome<'_>| !matches!(it.grade, Grade::Unjudged | Grade::Skipped);
    (!outcomes.iter().any(is_judged)).then(|| "No vector was judged.".into())
}

fn differences(case: &Case, verdict: &verify::Verdict) -> Vec<Difference> {
    let difference = |name, message, is_binding| Difference {
        name,
        message: format!("symbol {}: {message}", verdict.index),
        is_binding,
    };
    // A size of the receiver's own choice is worth a line only where the vector is about sizes.
    let states_size = case.symbols.get(verdict.index).is_some_and(|it| {
        it.bounds.is_some() || it.bar_widths.is_some() || it.columns.or(it.rows).is_some()
    });
    let faults = verdict
        .findings
        .iter()
        .map(|it| difference(it.fault.name(), &it.message, it.fault != Fault::Unjudged));
    let notes = verdict.notes.iter().filter_map(|(departure, note)| match departure {
        Departure::Parameter => Some(difference("parameter", note, true)),
        Departure::Hri => Some(difference("hri", note, true)),
        Departure::OwnSize => states_size.then(|| difference("own-size", note, false)),
    });
    faults.chain(notes).collect()
}

impl Outcome<'_> {
    fn settle(&mut self, may_be_another_device: bool) {
        let is_unjudged = |it: &Difference| it.name == Fault::Unjudged.name();
        let breaks_a_rule = self.differences.iter().any(|it| it.is_binding);
        self.grade = if self.differences.is_empty() {
            Grade::Passed
        } else if breaks_a_rule && may_be_another_device {
            let device = &self.case.device;
            self.remark = Some(format!("it assumes another device ({device}); give --device"));
            Grade::Skipped
        } else if breaks_a_rule && self.case.source != "ruling" {
            Grade::Failed
        } else if !breaks_a_rule && self.differences.iter().any(is_unjudged) {
            Grade::Unjudged
        } else {
            Grade::Differs
        };
    }

    /// The names of the differences that fail it, each once.
    pub(crate) fn faults(&self) -> Vec<&'static str> {
        let binding = self.differences.iter().filter(|it| it.is_binding);
        let mut names: Vec<_> = binding.map(|it| it.name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The differences and the remark, in words.
    pub(crate) fn lines(&self) -> Vec<String> {
        let shown = self.differences.iter().filter(|_| self.grade != Grade::Skipped);
        shown.map(|it| format!("{}: {}", it.name, it.message)).chain(self.remark.clone()).collect()
    }
}
