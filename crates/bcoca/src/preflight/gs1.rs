//! `gs1`: element strings against today's rules.
//!
//! An element string is an application identifier (AI) of two to four digits and its value. The
//! processor draws all that the BCOCA Reference takes, which follows earlier specifications and
//! checks nothing in a two-dimensional symbol. What GS1 now asks beyond that is found here.

mod coupon;
mod entry;
mod linter;
mod table;

use std::ops::Range;
use std::sync::Arc;

use bcoca_symbology::Error;
use bcoca_symbology::gs1::{elements, has_predefined_length};

use self::entry::{Ais, Entry, Groups, digits};
use super::Rule;
use super::finding::{Check, Finding, Note, Place};
use super::memo::Memo;
use super::subject::{CODE_128, DATABAR, Subject};
use super::words::{Count, Quoted};

const VALUE: Check = Check {
    rule: Rule::Gs1,
    subject: "a value is wrong",
    source: table::SOURCE,
    advice: "Correct the data.",
};
const UNKNOWN: Check = Check {
    subject: "an identifier is withdrawn or unknown",
    advice: "Use an identifier that GS1 has now.",
    ..VALUE
};
const NO_ELEMENT: Check = Check {
    subject: "the data is no element string",
    advice: "Leave out any parentheses, which belong only in the text, or do not mark it as GS1's.",
    ..VALUE
};
const SEPARATOR: Check = Check {
    subject: "an FNC1 is missing",
    advice: "Put FNC1 after the value, or put the element last.",
    ..VALUE
};
const EXCLUDED: Check = Check {
    subject: "two identifiers exclude each other",
    advice: "Leave one of them out.",
    ..VALUE
};
const REQUIRED: Check = Check {
    subject: "a required identifier is missing",
    advice: "Add it, unless another label on the same item has it.",
    ..VALUE
};

/// The AI of a GTIN.
const GTIN: u16 = 1;

#[derive(Debug, Default)]
pub(super) struct Gs1 {
    /// The AIs of the current symbol, with where their values are in its data.
    own: Vec<(u16, &'static Entry, Range<usize>)>,
    /// GS1 counts pairs over all symbols on an item, for which the page stands here.
    on_page: Vec<u16>,
    /// The AIs whose partners were not on the page when their symbol was read.
    lonely: Vec<(u16, &'static Entry, Place)>,
    wordings: Memo<u16, Arc<Note>>,
}

impl Gs1 {
    pub(super) fn check(
        &mut self,
        subject: &Subject<'_>,
        place: &Place,
        findings: &mut Vec<Finding>,
    ) {
        if subject.is_gtin() {
            self.see(GTIN);
        }
        let Some((data, separator)) = subject.gs1_data() else { return };
        // The processor has checked the form of the values in the types that hold only GS1 data.
        let is_well_formed =
            matches!((subject.bsd.type_code, subject.bsd.modifier), (CODE_128, 3..) | (DATABAR, _));
        let mut raise = |note: Note| findings.push(place.finding(note));
        self.own.clear();
        let mut start = 0;
        while start < data.len() {
            let rest = &data[start..];
            let field = rest.split(|&byte| byte == separator).next().unwrap_or(rest);
            let Some((ai, entry)) = Entry::leading(field) else {
                raise(unknown(field));
                start += field.len() + 1;
                continue;
            };
            let (digits, mut end) = (digits(ai), field.len());
            if entry.has_fixed_length() && end > digits + entry.greatest_length() {
                end = digits + entry.greatest_length();
                if !has_predefined_length(field) {
                    let found =
                        format_args!("the next element follows the value of ({ai}) directly");
                    raise(
                        SEPARATOR.warning(found, "FNC1 there, as readers do not know its length"),
                    );
                }
            }
            let value = start + digits..start + end;
            let fault = value_fault(ai, entry, &field[..end], is_well_formed);
            for note in fault.into_iter().chain(self.clash(ai, entry, &value, data)) {
                raise(Note { variant: ai.into(), ..note });
            }
            self.own.push((ai, entry, value));
            self.see(ai);
            if !self.has_partners(entry) {
                self.lonely.push((ai, entry, place.clone()));
            }
            start += end + usize::from(end == field.len());
        }
    }

    /// Reports the AIs whose partners are nowhere on the page.
    pub(super) fn end_page(&mut self, findings: &mut Vec<Finding>) {
        for (ai, entry, place) in &self.lonely {
            if !self.has_partners(entry) {
                let note = self.wordings.get(*ai, || {
                    let found = format_args!("({ai:02}) has no partner on the page");
                    let note = REQUIRED.warning(found, Groups(entry.requires));
                    Arc::new(Note { variant: (*ai).into(), ..note })
                });
                findings.push(place.finding(Arc::clone(note)));
            }
        }
        self.lonely.clear();
        self.on_page.clear();
    }

    fn see(&mut self, ai: u16) {
        if !self.on_page.contains(&ai) {
            self.on_page.push(ai);
        }
    }

    fn has_partners(&self, entry: &Entry) -> bool {
        let is_there = |ais: &Ais| self.on_page.iter().any(|ai| ais.contains(ai));
        entry.requires.is_empty() || entry.requires.iter().any(|group| group.iter().all(is_there))
    }

    /// An earlier element of the same symbol that this one cannot stand with. Two symbols are not
    /// compared, because a sheet of labels is for many items.
    fn clash(&self, ai: u16, entry: &Entry, value: &Range<usize>, data: &[u8]) -> Option<Note> {
        let excludes = |entry: &Entry, ai: u16| entry.excludes.iter().any(|ais| ais.contains(&ai));
        self.own.iter().find_map(|(other, other_entry, other_value)| {
            if *other == ai {
                let found = format_args!("({ai:02}) has two different values");
                let differ = data[value.clone()] != data[other_value.clone()];
                return differ.then(|| EXCLUDED.error(found, "one value for each identifier"));
            }
            let is_excluded = excludes(entry, *other) || excludes(other_entry, ai);
            let found = format_args!("the symbol has both ({other:02}) and ({ai:02})");
            is_excluded.then(|| EXCLUDED.error(found, "only one of them"))
        })
    }
}

/// Digits may be an AI that is withdrawn, or newer than the table. Nothing else ever is one.
fn unknown(field: &[u8]) -> Note {
    if field.iter().take(2).all(u8::is_ascii_digit) {
        let found = format_args!("{} begins with no identifier of today", Quoted(field));
        return UNKNOWN.warning(found, "an application identifier that is in use");
    }
    let found = format_args!("{} stands where an element begins", Quoted(field));
    NO_ELEMENT.error(found, "the digits of an application identifier")
}

fn value_fault(ai: u16, entry: &Entry, element: &[u8], is_well_formed: bool) -> Option<Note> {
    let mut value = &element[digits(ai)..];
    let fault = |part: &[u8], expected: &dyn std::fmt::Display| {
        Some(VALUE.error(format_args!("({ai:02}) has {}", Quoted(part)), expected))
    };
    let most = entry.greatest_length();
    if value.len() > most {
        return fault(
            value,
            &format_args!("at most {} before FNC1", Count(most as u64, "character")),
        );
    }
    if !is_well_formed && let Some(Err(Error::Gs1 { allowed, .. })) = elements(element).next() {
        return fault(value, &allowed);
    }
    entry.components.iter().find_map(|component| {
        let part =
            value.split_off(..component.length.min(value.len())).filter(|it| !it.is_empty())?;
        fault(part, &component.linters.iter().find_map(|linter| linter.fault(part))?)
    })
}
