//! Says before printing which bar codes will fail in the mail stream.
//!
//! A job can be free of exceptions and still have bars that are too fine or too pale, symbols
//! without their quiet zones, and data that a post or a bank refuses. Each such fault is a
//! [`Finding`] under one [`Rule`].
//!
//! ```no_run
//! use bcoca::preflight::{Preflight, Rules};
//! use bcoca::stream::Reader;
//! use bcoca::{Device, Processor};
//!
//! let device = Device::default().with_resolution(Some(600));
//! let mut preflight = Preflight::new(Rules::default(), &device);
//! let mut reader = Reader::new(std::fs::File::open("job.afp")?, &device)?;
//! let mut processor = Processor::new(device);
//! preflight.begin_input("job.afp");
//! while let Some(page) = reader.next_page()? {
//!     page.develop(&mut processor);
//!     for finding in preflight.check_page(page) {
//!         println!("page {}: {}", finding.page(), finding.message());
//!     }
//! }
//! preflight.end_input();
//! print!("{}", preflight.summary());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod contrast;
mod duplicate;
mod expect;
mod finding;
mod gs1;
mod html;
mod image_cover;
mod inputs;
mod layout;
mod memo;
mod payload;
mod picture;
mod postal_size;
mod resolution;
mod rule;
mod rules_file;
mod sequence;
mod sheet;
mod size;
mod subject;
mod summary;
mod words;

use std::sync::Arc;

use bcoca_core::Device;
use bcoca_stream::{Page, PlacedObject};

use self::duplicate::Duplicates;
use self::expect::Watch;
pub use self::finding::{Finding, Severity};
use self::finding::{Note, Place};
use self::gs1::Gs1;
use self::image_cover::ImageCover;
use self::layout::{Layouts, Purpose};
use self::picture::Easel;
use self::resolution::Resolutions;
pub use self::rule::Rule;
pub use self::rules_file::Rules;
use self::sheet::{Paper, Sheet};
use self::subject::Subject;
pub use self::summary::Summary;

/// One run over any number of inputs, which takes their pages in order.
///
/// Its memory does not grow with the job, but for under 32 bytes for each postal identifier.
#[derive(Debug)]
pub struct Preflight {
    rules: Rules,
    /// The size of the device's pel in inches; 0 without a resolution.
    pel: f64,
    layouts: Layouts,
    sheet: Sheet,
    image_cover: ImageCover,
    resolutions: Resolutions,
    gs1: Gs1,
    duplicates: Duplicates,
    watches: Vec<Watch>,
    /// Those of the latest call.
    findings: Vec<Finding>,
    summary: Summary,
    easel: Option<Easel>,
}

impl Preflight {
    /// `device` must be the one for which the pages are developed.
    pub fn new(mut rules: Rules, device: &Device) -> Self {
        let expectations = rules.expectations.drain(..).enumerate();
        Self {
            watches: expectations.map(|(index, it)| Watch::new(index, it)).collect(),
            rules,
            pel: device.resolution().map_or(0.0, |dpi| f64::from(dpi).recip()),
            layouts: Layouts::default(),
            sheet: Sheet::default(),
            image_cover: ImageCover::default(),
            resolutions: Resolutions::new(device),
            gs1: Gs1::default(),
            duplicates: Duplicates::default(),
            findings: Vec::new(),
            summary: Summary::default(),
            easel: None,
        }
    }

    /// Draws the first finding of each kind, for [`Summary::write_html`].
    #[must_use]
    pub fn with_pictures(self) -> Self {
        Self { easel: Some(Easel::default()), ..self }
    }

    /// Begins an input, which messages call `name`. Sequences start afresh, and duplicates are
    /// still sought among all inputs.
    pub fn begin_input(&mut self, name: &str) {
        self.summary.inputs.begin(name);
        self.sheet.clear();
        self.watches.iter_mut().for_each(Watch::begin_input);
        self.easel.iter_mut().for_each(Easel::forget);
    }

    /// Checks the next page, which must be [developed](Page::develop). A finding may be about an
    /// earlier page, such as one that has turned out to be the last of its piece.
    pub fn check_page(&mut self, page: &Page) -> &[Finding] {
        self.findings.clear();
        self.summary.inputs.current().is_damaged |=
            !page.faults().is_empty() || !page.notes().is_empty();
        let is_page = !page.is_trailer();
        if is_page {
            let begins_piece = self.summary.inputs.turn_to(page);
            for watch in &mut self.watches {
                watch.begin_page(page, begins_piece, &mut self.findings);
            }
        }
        self.sheet.turn_to(&page.side());
        for (index, placed) in page.all_objects().enumerate() {
            self.check_object(page, index, placed);
        }
        self.summary.inputs.current().has_repeats |= self.duplicates.take_passed_repeat();
        self.sheet.check(self.pel, &mut self.findings);
        self.gs1.end_page(&mut self.findings);
        let mut is_needed_later = false;
        for watch in self.watches.iter_mut().filter(|_| is_page) {
            is_needed_later |= watch.end_page(&mut self.findings);
        }
        self.record(Some(page));
        if let Some(easel) = &mut self.easel {
            // With N-up, the partition of a page is at most half of the side.
            let side = page.side();
            if is_needed_later || page.width() * page.height() < 0.6 * side.width() * side.height()
            {
                easel.keep(page);
            }
        }
        &self.findings
    }

    /// Returns what only the end of an input can show: that its last piece lacks a symbol or a
    /// sheet. Do not call it after reading only some of the pages.
    pub fn end_input(&mut self) -> &[Finding] {
        self.findings.clear();
        self.watches.iter_mut().for_each(|watch| watch.end_input(&mut self.findings));
        self.record(None);
        &self.findings
    }

    /// Has the summary say that not all of the current input could be read. The
    /// [faults](Page::faults) of a page that is checked do so by themselves.
    pub fn mark_damaged(&mut self) {
        self.summary.inputs.current().is_damaged = true;
    }

    /// All findings so far, by kind.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    fn check_object(&mut self, page: &Page, index: usize, placed: &PlacedObject) {
        let Some(object) = placed.object() else { return };
        let mut place = Place {
            page: page.number(),
            object: Some(index),
            offset: Some(placed.offset()),
            source: placed.source().map(Arc::from),
            symbol: None,
            symbology: object.symbology_name(),
        };
        let mut fits = true;
        for report in placed.reports() {
            fits &= !resolution::is_misfit(report.exception.condition());
            place.symbol = report.exception.symbol();
            self.findings.push(place.finding(Note::of_exception(&report)));
        }
        let paper = Paper::of(placed, page);
        if let Some(area) = placed.area() {
            self.sheet.add_area(paper, &area.transform.then(&placed.to_side()), area);
        }
        let to_side = picture::to_side(placed);
        for subject in Subject::all_of(placed) {
            place.symbol = Some(subject.symbol.index());
            let purpose = Purpose::of(&subject);
            let layout = self.layouts.of(&subject, purpose, self.pel);
            self.findings.extend(layout.notes.iter().map(|note| place.finding(Arc::clone(note))));
            if fits && self.rules.is_on(Rule::Resolution) {
                let note = self.resolutions.check(placed, &subject, &layout);
                self.findings.extend(note.map(|note| place.finding(note)));
            }
            if subject.has_bars() {
                self.summary.symbols += 1;
                self.check_contents(&subject, purpose, &place);
                for watch in self
                    .watches
                    .iter_mut()
                    .filter(|_| !page.is_trailer() && placed.prints_on(&page.side()))
                {
                    watch.see(&subject, &place);
                }
            }
            self.sheet.add_symbol(&subject, (paper, &to_side), layout, place.clone());
        }
    }

    /// The rules that look at a symbol's images and data.
    fn check_contents(&mut self, subject: &Subject<'_>, purpose: Purpose, place: &Place) {
        let findings = &mut self.findings;
        if !subject.symbol.images().is_empty() {
            findings.extend(self.image_cover.check(subject).map(|note| place.finding(note)));
        }
        if self.rules.is_on(Rule::Gs1) {
            self.gs1.check(subject, place, findings);
        }
        let payload = if let Purpose::Payload(payload) = purpose { Some(payload) } else { None };
        if let Some(payload) = payload {
            findings
                .extend(payload.check_data(subject).into_iter().map(|note| place.finding(note)));
        }
        if self.rules.is_on(Rule::Duplicate) {
            let note = self.duplicates.check(subject, payload, &self.summary.inputs);
            findings.extend(note.map(|note| place.finding(note)));
        }
    }

    /// Drops the findings of the rules that are off, and puts the rest in order and in the summary.
    fn record(&mut self, page: Option<&Page>) {
        if self.findings.is_empty() {
            return;
        }
        self.findings.retain(|finding| self.rules.is_on(finding.rule()));
        self.findings.sort_by_key(|it| (it.page(), it.place.object, it.symbol(), it.rule()));
        for finding in &self.findings {
            self.summary.add(finding, || self.easel.as_mut()?.draw(&finding.place, page));
        }
    }
}
