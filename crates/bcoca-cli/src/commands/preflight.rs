//! `bcoca preflight`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{fs, mem};

use anyhow::{Context, Result};
use bcoca::Device;
use bcoca::preflight::{Finding, Preflight, Rules, Severity};
use bcoca::stream::{Page, Reader};
use clap::Args;

use crate::input;
use crate::options::InputOptions;
use crate::output::{self, OutputFile};
use crate::pipeline::{self, Job};
use crate::report::{self, Messages};
use crate::{Status, is_closed_pipe};

#[derive(Args)]
pub(crate) struct Arguments {
    /// MO:DCA or IPDS files; - is standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// A TOML file with the rules to turn off and the symbols to expect
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Print a line of JSON for each finding, in place of the summary
    #[arg(long)]
    json: bool,
    /// Also write a report with pictures, as one HTML page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    options: InputOptions,
}

/// An input that cannot be read does not keep the others from being checked.
pub(crate) fn run(arguments: &Arguments) -> Result<Status> {
    let Arguments { inputs, rules, json, html, options } = arguments;
    let device = options.device.device()?;
    let rules = rules.as_deref().map_or(Ok(Rules::default()), |path| read_rules(path, &device))?;
    inputs.iter().for_each(|input| output::protect(input));
    let piped = inputs.iter().find(|input| input::is_standard_input(input)).map(PathBuf::as_path);
    let report_file = html.as_deref().map(|path| OutputFile::create(path, piped)).transpose()?;
    let preflight = Preflight::new(rules.clone(), &device);
    let mut preflight = if html.is_some() { preflight.with_pictures() } else { preflight };
    let mut printer = Printer { is_open: *json, lines: Vec::new() };

    let mut status = Status::Clean;
    for path in inputs {
        let name = input::name(path);
        let file = (inputs.len() > 1).then_some(&*name);
        preflight.begin_input(&name);
        let mut last_page = 0;
        let outcome = pipeline::run(path, options, &InOrder(&rules), |batch| {
            for page in batch.take() {
                last_page = last_page.max(page.number());
                printer.add(preflight.check_page(page), file);
            }
            printer.flush()
        });
        // More pages may follow a range that was read to its end.
        if outcome.is_ok() && last_page < *options.pages.end() {
            printer.add(preflight.end_input(), file);
            printer.flush()?;
        }
        let outcome = outcome.unwrap_or_else(|error| {
            report::note(format_args!("{error:#}"));
            Status::Failed
        });
        if outcome != Status::Clean {
            preflight.mark_damaged();
        }
        status = status.max(outcome);
    }

    let summary = preflight.summary();
    if let Some(mut file) = report_file {
        summary.write_html(&mut file)?;
        file.commit()?;
    }
    if *json {
        summary.remarks().iter().for_each(report::note);
    } else {
        Printer { is_open: true, lines: summary.to_string().into_bytes() }.flush()?;
    }
    Ok(status.max(if summary.count(Severity::Error) > 0 { Status::Faulty } else { Status::Clean }))
}

fn read_rules(path: &Path, device: &Device) -> Result<Rules> {
    output::protect(path);
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Rules::read(&bytes, device).with_context(|| path.display().to_string())
}

/// Writes to standard output for as long as someone reads it. The run goes on after that, because
/// its status and its report are still wanted.
struct Printer {
    is_open: bool,
    lines: Vec<u8>,
}

impl Printer {
    fn add(&mut self, findings: &[Finding], file: Option<&str>) {
        for finding in findings.iter().filter(|_| self.is_open) {
            report::finding::write_finding(&mut self.lines, finding, file);
        }
    }

    fn flush(&mut self) -> Result<()> {
        let written = io::stdout().write_all(&self.lines);
        self.lines.clear();
        match written {
            Err(error) if is_closed_pipe(&error) => self.is_open = false,
            other => other?,
        }
        Ok(())
    }
}

/// The threads only develop the pages, because the rules must see them in order.
struct InOrder<'a>(&'a Rules);

/// Pages that were swapped for the spare ones here, so that none is copied or allocated anew.
#[derive(Default)]
struct Pages {
    pages: Vec<Page>,
    filled: usize,
}

impl Pages {
    fn take(&mut self) -> impl Iterator<Item = &Page> {
        // Spare buffers beyond a short batch would hold on to its large pages for good.
        self.pages.truncate(mem::take(&mut self.filled));
        self.pages.iter()
    }
}

impl Job for InOrder<'_> {
    type Batch = Pages;
    const BATCH_PAGES: usize = 64;

    fn configure<R: Read>(&self, reader: Reader<R>) -> Reader<R> {
        self.0.configure(reader)
    }

    fn prepare(&self, _: &Page, _: &mut Pages, _: &mut Messages<'_>) -> Result<()> {
        Ok(())
    }

    fn keep(&self, page: &mut Page, batch: &mut Pages) {
        if batch.pages.len() == batch.filled {
            batch.pages.push(Page::new());
        }
        mem::swap(page, &mut batch.pages[batch.filled]);
        batch.filled += 1;
    }
}
