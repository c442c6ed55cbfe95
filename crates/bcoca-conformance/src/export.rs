//! The suite as files to send to another receiver. Page N of each is vector N.

mod envelope;
mod expected_page;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use bcoca_core::{Object, Symbol};
use bcoca_render::PdfWriter;
use bcoca_stream::{ipds, modca};
use serde::Serialize;

use self::envelope::write_page;
use crate::check;
use crate::suite::Case;
use crate::vector::{Action, Code};

/// XOA Exception-Handling Control: report every exception, take the alternate exception actions,
/// continue the page and print it.
const REPORT_AND_CONTINUE: [u8; 10] = [0x00, 0x0A, 0xD6, 0x33, 0x00, 0xF6, 0x00, 0xC1, 0x00, 0x03];

/// The two files that a receiver can be given.
#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Stream {
    /// suite.afp
    Afp,
    /// suite.ipds
    Ipds,
}

pub(crate) struct Export {
    pub(crate) afp: Vec<u8>,
    pub(crate) ipds: Vec<u8>,
    pdf: Vec<u8>,
    pub(crate) index: Vec<Entry>,
}

/// A line of the index. Scripts read it: add fields, but never rename or remove one.
#[derive(Serialize)]
pub(crate) struct Entry {
    page: usize,
    file: String,
    group: String,
    name: String,
    section: String,
    source: String,
    device: String,
    exceptions: Vec<IndexedException>,
    /// Whether this processor, which drew the expected page, meets the vector.
    passes: bool,
    /// Why the page is blank in that file, if it is.
    pub(crate) not_in_afp: Option<String>,
    pub(crate) not_in_ipds: Option<String>,
}

#[derive(Serialize)]
struct IndexedException {
    code: String,
    ipds: String,
    terminates: bool,
}

impl Export {
    pub(crate) fn new(cases: &[Case]) -> Result<Self> {
        let objects: Vec<_> = cases.iter().map(|case| case.process(&case.input)).collect();
        let image = expected_page::test_image()?;
        let mut afp = afp_writer(&objects)?;
        let mut ipds = ipds::Writer::new(REPORT_AND_CONTINUE.to_vec());
        let (mut pdf, mut index) = (PdfWriter::new(Vec::new()), Vec::new());

        for (case, object) in cases.iter().zip(&objects) {
            let entry = Entry {
                not_in_afp: write_page(&mut afp, case, None)?,
                not_in_ipds: write_page(&mut ipds, case, lacks_image(object))?,
                ..Entry::new(index.len() + 1, case)
            };
            let page = expected_page::draw(case, object, &entry, &image);
            pdf.add_page(page.with_context(|| format!("cannot draw {case}"))?)?;
            index.push(entry);
        }
        Ok(Self { afp: afp.finish()?, ipds: ipds.finish()?, pdf: pdf.finish()?, index })
    }

    pub(crate) fn save(&self, folder: &Path) -> Result<()> {
        let mut index = Vec::new();
        for entry in &self.index {
            serde_json::to_writer(&mut index, entry)?;
            index.push(b'\n');
        }
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let files = [
            ("suite.afp", &self.afp),
            ("suite.ipds", &self.ipds),
            ("expected.pdf", &self.pdf),
            ("index.jsonl", &index),
        ];
        files.into_iter().try_for_each(|(name, bytes)| crate::save(&folder.join(name), bytes))
    }
}

/// A stream with only the page of this case. The inner error is why that page is blank.
pub(crate) fn single_page(case: &Case, stream: Stream) -> Result<Result<Vec<u8>, String>> {
    let object = case.process(&case.input);
    let (reason, bytes) = match stream {
        Stream::Afp => {
            let mut afp = afp_writer([&object])?;
            (write_page(&mut afp, case, None)?, afp.finish()?)
        }
        Stream::Ipds => {
            let mut ipds = ipds::Writer::new(REPORT_AND_CONTINUE.to_vec());
            (write_page(&mut ipds, case, lacks_image(&object))?, ipds.finish()?)
        }
    };
    Ok(reason.map_or(Ok(bytes), Err))
}

/// The commands of each page of suite.ipds, in such a way that any of them can be sent alone.
pub(crate) fn ipds_pages(cases: &[Case]) -> Result<Vec<Vec<u8>>> {
    const END_PAGE: [u8; 2] = [0xD6, 0xBF];
    let mut ipds = ipds::Writer::new(Vec::new());
    for case in cases {
        write_page(&mut ipds, case, lacks_image(&case.process(&case.input)))?;
    }
    let (all, mut pages, mut page) = (ipds.finish()?, Vec::new(), REPORT_AND_CONTINUE.to_vec());
    let mut rest = &all[..];
    while let [high, low, code @ ..] = rest {
        let (command, after) = rest.split_at(u16::from_be_bytes([*high, *low]).into());
        page.extend(command);
        if code.starts_with(&END_PAGE) {
            pages.push(std::mem::replace(&mut page, REPORT_AND_CONTINUE.to_vec()));
        }
        rest = after;
    }
    Ok(pages)
}

/// A writer that has an image for each local ID that these objects use.
fn afp_writer<'a>(objects: impl IntoIterator<Item = &'a Object>) -> Result<modca::Writer<Vec<u8>>> {
    let mut afp = modca::Writer::new(Vec::new());
    for local_id in objects.into_iter().flat_map(image_ids).collect::<BTreeSet<_>>() {
        let image = expected_page::test_image()?;
        afp.add_image(local_id, &image).context("cannot map all of the image local IDs")?;
    }
    Ok(afp)
}

fn lacks_image(object: &Object) -> Option<&'static str> {
    image_ids(object).next().map(|_| "it needs an image resource")
}

impl Entry {
    fn new(page: usize, case: &Case) -> Self {
        let exceptions = case.exceptions.iter().map(|expected| {
            let Code(condition) = expected.code;
            IndexedException {
                code: condition.to_string(),
                ipds: condition.ipds_id().to_string(),
                terminates: expected.action == Action::Terminate,
            }
        });
        Self {
            page,
            file: case.file.clone(),
            group: case.group.clone(),
            name: case.name.clone(),
            section: case.section.clone(),
            source: case.source.clone(),
            device: case.device.to_string(),
            exceptions: exceptions.collect(),
            passes: check::differences(case).is_empty(),
            not_in_afp: None,
            not_in_ipds: None,
        }
    }
}

fn image_ids(object: &Object) -> impl Iterator<Item = u16> {
    object.symbols().iter().flat_map(Symbol::images).map(|image| image.local_id)
}
