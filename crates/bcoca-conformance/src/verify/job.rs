//! The `verify` command: every page of a job against the receiver's pictures, and the report.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use bcoca_core::{Device, Processor};
use bcoca_stream::{Page, Reader};
use rayon::prelude::*;
use serde::Serialize;

use super::{Fault, Latitude, Verdict};
use crate::pages::Pages;

/// Pages of the job that are read ahead. Each core has the picture of only one at a time.
const BATCH: usize = 256;

pub(crate) struct Job<'a> {
    pub(crate) path: &'a Path,
    pub(crate) resources: &'a [PathBuf],
    pub(crate) device: Device,
    pub(crate) latitude: Latitude,
    pub(crate) json: bool,
}

/// A line of `--json`. Scripts read it: add fields, but never rename or remove one.
#[derive(Serialize)]
struct Line<'a> {
    page: u64,
    offset: u64,
    index: usize,
    symbology: Option<&'a str>,
    faults: Vec<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    messages: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    forbidden: bool,
}

#[derive(Default)]
struct Tally {
    pages: usize,
    symbols: usize,
    faulty: usize,
    unjudged: usize,
    faults: BTreeMap<Fault, usize>,
    /// Each note is often true of all symbols of an object, so it is printed once.
    notes: BTreeMap<String, usize>,
    job_is_faulty: bool,
}

impl Job<'_> {
    /// Returns whether every symbol is sound and there is a picture for each page.
    pub(crate) fn verify(&self, pictures: &Pages, out: &mut impl Write) -> Result<bool> {
        let cannot_read = || format!("cannot read {}", self.path.display());
        let file = File::open(self.path).with_context(cannot_read)?;
        let reader =
            Reader::new(file, &self.device).with_context(cannot_read)?.with_sheet_objects();
        let mut reader = self.resources.iter().fold(reader, Reader::with_resource_folder);

        let (mut tally, mut more) = (Tally::default(), true);
        while more {
            let mut batch = Vec::new();
            while more && batch.len() < BATCH {
                let mut page = Page::new();
                more = reader.read_page(&mut page).with_context(cannot_read)?;
                for fault in page.faults() {
                    if fault.is_limit() {
                        bail!("{}: {fault}", self.path.display());
                    }
                    eprintln!("warning: {}: {fault}", self.path.display());
                    tally.job_is_faulty = true;
                }
                batch.push((tally.pages, page));
                tally.pages += usize::from(more);
            }
            let processor = || Processor::new(self.device.clone());
            let verdicts: Vec<_> = (batch.par_iter_mut().with_max_len(8))
                .map_init(processor, |processor, (index, page)| {
                    page.develop(processor);
                    self.page(page, *index, pictures)
                })
                .collect();
            for verdicts in verdicts {
                verdicts?.iter().try_for_each(|verdict| self.report(verdict, &mut tally, out))?;
            }
        }

        let counts_agree = pictures.len() == tally.pages;
        if !counts_agree {
            let (job, pictures) = (count(tally.pages, "page"), count(pictures.len(), "page"));
            eprintln!("error: the job has {job}, but the receiver made {pictures}");
        }
        if !self.json {
            tally.summarize(out)?;
        }
        Ok(counts_agree && tally.faulty + tally.unjudged == 0 && !tally.job_is_faulty)
    }

    fn page(&self, page: &Page, index: usize, pictures: &Pages) -> Result<Vec<Verdict>> {
        if page.all_objects().next().is_none() {
            return Ok(Vec::new());
        }
        let received = pictures.get(index, [page.width(), page.height()])?;
        super::page(page, received.as_ref(), self.latitude)
    }

    fn report(&self, verdict: &Verdict, tally: &mut Tally, out: &mut impl Write) -> Result<()> {
        let Verdict { page, offset, index, symbology, forbidden, ref findings, .. } = *verdict;
        let (faults, name) = (verdict.faults(), symbology.unwrap_or("unknown type"));
        let notes = verdict.notes.iter().map(|(_, note)| &note[..]);
        tally.add(&faults, notes.clone().map(|note| format!("{name}: {note}")));
        if self.json {
            let faults = faults.into_iter().map(Fault::name).collect();
            let (messages, notes) =
                (findings.iter().map(ToString::to_string).collect(), notes.collect());
            let line = Line { page, offset, index, symbology, faults, messages, notes, forbidden };
            return Ok(writeln!(out, "{}", serde_json::to_string(&line)?)?);
        }
        for finding in findings {
            writeln!(out, "page {page}, offset {offset}, symbol {index} ({name}): {finding}")?;
        }
        Ok(())
    }
}

impl Tally {
    fn add(&mut self, faults: &[Fault], notes: impl Iterator<Item = String>) {
        const MOST_NOTES: usize = 20;
        self.symbols += 1;
        match faults {
            [] => {}
            [Fault::Unjudged] => self.unjudged += 1,
            _ => self.faulty += 1,
        }
        for &fault in faults.iter().filter(|&&fault| fault != Fault::Unjudged) {
            *self.faults.entry(fault).or_default() += 1;
        }
        for note in notes {
            if self.notes.len() < MOST_NOTES || self.notes.contains_key(&note) {
                *self.notes.entry(note).or_default() += 1;
            }
        }
    }

    fn summarize(&self, out: &mut impl Write) -> Result<()> {
        for (note, &symbols) in &self.notes {
            writeln!(out, "note: {note} ({})", count(symbols, "symbol"))?;
        }
        let Self { faulty, unjudged, .. } = self;
        let (symbols, pages) = (count(self.symbols, "symbol"), count(self.pages, "page"));
        write!(
            out,
            "{symbols} on {pages}: {} sound, {faulty} faulty",
            self.symbols - faulty - unjudged
        )?;
        let kinds: Vec<_> =
            self.faults.iter().map(|(it, n)| format!("{n} {}", it.name())).collect();
        if !kinds.is_empty() {
            write!(out, " ({})", kinds.join(", "))?;
        }
        Ok(writeln!(out, ", {unjudged} unjudged")?)
    }
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
