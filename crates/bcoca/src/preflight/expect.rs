//! `missing`: the symbols that the rules file expects, and the way of their counters to `sequence`.

use std::sync::Arc;

use bcoca_stream::{Face, Page};
use regex::bytes::{CaptureLocations, Regex};

use super::Rule;
use super::finding::{Check, Finding, Note, Place};
use super::sequence::{COUNTERS, Counters, is_on_each_sheet};
use super::subject::Subject;
use super::words::{Escaped, Quoted};
use crate::user_file::On;

const MISSING: Check = Check {
    rule: Rule::Missing,
    subject: "an expected symbol is missing",
    source: "the rules file",
    advice: "Add the symbol, or correct its data.",
};

/// One `[[expect]]` table. What it leaves out may be anything.
#[derive(Debug, Clone)]
pub(super) struct Expectation {
    pub(super) on: On,
    pub(super) symbology: Option<&'static str>,
    pub(super) pattern: Option<Regex>,
}

/// Follows one expectation through an input.
#[derive(Debug)]
pub(super) struct Watch {
    expectation: Expectation,
    /// Which of the rules file's it is.
    index: usize,
    /// The buffer for a match, and the number of each counter's group. `None` without counters.
    groups: Option<(CaptureLocations, [Option<usize>; 3])>,
    /// The page that is being looked at, with its sheet. A last page stays until its piece ends.
    page: Option<(u64, u64)>,
    is_found: bool,
    /// The data of a symbol there that does not match.
    mismatch: Option<Vec<u8>>,
    sightings: Vec<(Place, Result<Counters, Note>)>,
    /// The last counters, with their symbol and its sheet.
    last: Option<(Counters, Place, u64)>,
    /// Whether the input is read from its first page, so that its first counters must begin a piece.
    is_from_the_start: bool,
}

impl Watch {
    pub(super) fn new(index: usize, expectation: Expectation) -> Self {
        let groups = expectation.pattern.as_ref().and_then(|pattern| {
            let numbers =
                COUNTERS.map(|name| pattern.capture_names().position(|it| it == Some(name)));
            numbers.iter().any(Option::is_some).then(|| (pattern.capture_locations(), numbers))
        });
        Self {
            expectation,
            index,
            groups,
            page: None,
            is_found: false,
            mismatch: None,
            sightings: Vec::new(),
            last: None,
            is_from_the_start: false,
        }
    }

    pub(super) fn begin_input(&mut self) {
        (self.page, self.last, self.is_from_the_start) = (None, None, false);
    }

    pub(super) fn begin_page(
        &mut self,
        page: &Page,
        begins_piece: bool,
        findings: &mut Vec<Finding>,
    ) {
        if begins_piece {
            self.settle(findings);
        }
        self.is_from_the_start |= page.number() == 1;
        let is_wanted = match self.expectation.on {
            On::EveryPage | On::LastPage => true,
            On::FirstPage => begins_piece,
            On::FrontSides => page.side().face() == Face::Front,
        };
        self.page = is_wanted.then(|| (page.number(), page.side().sheet()));
        (self.is_found, self.mismatch) = (false, None);
        self.sightings.clear();
    }

    pub(super) fn see(&mut self, subject: &Subject<'_>, place: &Place) {
        let Expectation { symbology, pattern, .. } = &self.expectation;
        if self.page.is_none() || symbology.is_some_and(|name| name != subject.symbology) {
            return;
        }
        let data = subject.data();
        let is_match = match (pattern, &mut self.groups) {
            (Some(pattern), Some((found, numbers))) => {
                let is_match = pattern.captures_read(found, data).is_some();
                if is_match {
                    let texts = numbers
                        .map(|number| found.get(number?).map(|(start, end)| &data[start..end]));
                    self.sightings.push((place.clone(), Counters::read(texts)));
                }
                is_match
            }
            (pattern, _) => pattern.as_ref().is_none_or(|pattern| pattern.is_match(data)),
        };
        self.is_found |= is_match;
        if !self.is_found && self.mismatch.is_none() {
            self.mismatch = Some(data.to_vec());
        }
    }

    /// Returns whether a later finding may still be about this page.
    pub(super) fn end_page(&mut self, findings: &mut Vec<Finding>) -> bool {
        let has_sightings = !self.sightings.is_empty();
        if self.expectation.on == On::LastPage {
            return true;
        }
        self.settle(findings);
        has_sightings && self.last.as_ref().is_some_and(|(counters, ..)| counters.is_open())
    }

    pub(super) fn end_input(&mut self, findings: &mut Vec<Finding>) {
        self.settle(findings);
        let is_on_each_sheet = is_on_each_sheet(self.expectation.on);
        if let Some((counters, place, _)) =
            self.last.take().filter(|it| is_on_each_sheet && it.0.is_open())
        {
            findings.push(place.finding(self.own(counters.unfinished())));
        }
    }

    /// Judges the page that was looked at.
    fn settle(&mut self, findings: &mut Vec<Finding>) {
        let Some((page, sheet)) = self.page.take() else { return };
        if !self.is_found {
            let place = Place { page, symbology: self.expectation.symbology, ..Place::default() };
            findings.push(place.finding(self.own(self.missing())));
        }
        let mut sightings = std::mem::take(&mut self.sightings);
        for (place, counters) in sightings.drain(..) {
            // Sheets can be counted only from the first of a piece.
            let counters = counters.map(|counters| {
                let last = self.last.as_ref().map(|(last, _, on)| (last, *on == sheet));
                let is_counted = is_on_each_sheet(self.expectation.on) && self.is_from_the_start;
                if is_counted { counters.numbered(last) } else { counters }
            });
            let fault = match (counters, &self.last) {
                (Err(fault), _) => Some(fault),
                // A sheet may carry its symbol twice, as on its front and its back.
                (Ok(counters), Some((last, _, on))) if (counters, sheet) == (*last, *on) => None,
                (Ok(counters), last) => {
                    let before = last.as_ref().map(|(counters, ..)| counters);
                    let is_known = before.is_some() || self.is_from_the_start;
                    let fault =
                        counters.fault_after(before, self.expectation.on).filter(|_| is_known);
                    self.last = Some((counters, place.clone(), sheet));
                    fault
                }
            };
            findings.extend(fault.map(|fault| place.finding(self.own(fault))));
        }
        self.sightings = sightings;
    }

    /// Keeps its findings apart from those of the other expectations in the summary.
    fn own(&self, note: Note) -> Arc<Note> {
        Arc::new(Note { variant: self.index, ..note })
    }

    fn missing(&self) -> Note {
        let Expectation { on, symbology, pattern } = &self.expectation;
        let symbol = symbology.map_or("symbol".to_owned(), |name| format!("{name} symbol"));
        let found = match &self.mismatch {
            Some(data) => {
                format!("no {symbol} on the page matches, and the first has {}", Quoted(data))
            }
            None => format!("the page has no {symbol}"),
        };
        let pages = match on {
            On::EveryPage => "every page",
            On::FirstPage => "the first page of each piece",
            On::LastPage => "the last page of each piece",
            On::FrontSides => "every front side",
        };
        let data = pattern.as_ref().map_or(String::new(), |pattern| {
            format!(" that matches {}", Escaped(pattern.as_str().as_bytes(), 120))
        });
        MISSING.error(found, format_args!("one{data} on {pages}"))
    }
}
