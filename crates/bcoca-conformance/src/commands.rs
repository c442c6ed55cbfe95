//! Opens what each command names, and prints what comes of it. Each returns whether all is well.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bcoca::profile::Profile;
use bcoca_core::Device;

use crate::drive::{self, Printer};
use crate::export::{Export, Stream};
use crate::judge::known::KnownFailures;
use crate::judge::reports::Reports;
use crate::judge::scorecard::Scorecard;
use crate::judge::{Judge, shortcoming};
use crate::options::{self, Command, Grading};
use crate::pages::Pages;
use crate::suite::{self, Case};
use crate::verify::Latitude;
use crate::verify::job::{Job, count};
use crate::{check, save};

pub(crate) fn execute(command: Command, out: &mut impl Write) -> Result<bool> {
    match command {
        Command::Run(vectors) => Ok(run(&suite::load(&vectors.paths)?, out)?),
        Command::Export { vectors, output } => export(&vectors.paths, &output, out),
        Command::Verify(options) => verify(&options, out),
        Command::Judge(options) => judge(&options, out),
        Command::Drive(options) => drive(&options, out),
    }
}

fn run(cases: &[Case], out: &mut impl Write) -> io::Result<bool> {
    let mut failed = 0;
    for case in cases {
        let differences = check::differences(case);
        if !differences.is_empty() {
            failed += 1;
            writeln!(out, "FAILED {case}\n  {}; source: {}", case.section, case.source)?;
            differences.iter().try_for_each(|difference| writeln!(out, "  {difference}"))?;
            writeln!(out)?;
        }
    }
    writeln!(out, "{} passed, {failed} failed", cases.len() - failed)?;
    Ok(failed == 0)
}

fn export(vectors: &[PathBuf], folder: &Path, out: &mut impl Write) -> Result<bool> {
    let cases = suite::load(vectors)?;
    // The expected pages are this processor's, so an export is good only if the vectors pass.
    let passed = run(&cases, out)?;
    Export::new(&cases)?.save(folder)?;
    if vectors.is_empty() {
        suite::save_built_in(&folder.join("vectors"))?;
    }
    writeln!(out, "wrote {}, with a page for each vector", folder.display())?;
    Ok(passed)
}

fn verify(options: &options::Verify, out: &mut impl Write) -> Result<bool> {
    let device = read_device(options.device.as_deref())?;
    let latitude = Latitude {
        device_is_known: device.is_some(),
        own_defaults: options.own_defaults,
        tolerance: options.tolerance.inches,
        page_is_bare: false,
    };
    let (path, resources, json) = (&options.job, &options.resources, options.json);
    let job = Job { path, resources, device: device.unwrap_or_default(), latitude, json };
    job.verify(&Pages::open(&options.pages, &[])?, out)
}

fn judge(options: &options::Judge, out: &mut impl Write) -> Result<bool> {
    let (cases, grading) = (suite::load(&options.vectors.paths)?, &options.grading);
    let inputs = options.vectors.paths.iter().chain(&options.pages).chain(&options.reports);
    let known = prepare(grading, inputs)?;
    let device = read_device(grading.device.as_deref())?;
    let sizes = Vec::from_iter(
        cases.iter().map(|it| [it.environment.page.width, it.environment.page.height]),
    );
    let pages =
        (!options.pages.is_empty()).then(|| Pages::open(&options.pages, &sizes)).transpose()?;
    let reports = options.reports.as_ref().map(|it| Reports::read(it, cases.len())).transpose()?;
    let judge = Judge {
        stream: options.stream,
        device: device.as_ref(),
        pages: pages.as_ref(),
        reports: reports.as_ref(),
        tolerance: options.tolerance.inches,
        wants_thumbnails: grading.html.is_some(),
    };
    grade(&judge, &cases, known, grading, out)
}

fn drive(options: &options::Drive, out: &mut impl Write) -> Result<bool> {
    let (cases, grading) = (suite::load(&options.vectors.paths)?, &options.grading);
    let known = prepare(grading, options.vectors.paths.iter())?;
    let device = read_device(grading.device.as_deref())?;
    let mut printer =
        Printer::connect(&options.printer, Duration::from_secs(options.timeout.into()))?;
    let device = device.map_or_else(|| printer.device(), Ok)?;
    let pages = printer.announce(&cases, &device, out)?;
    if options.dry_run {
        return Ok(true);
    }
    if !options.yes {
        drive::confirm()?;
    }
    let reports = printer.print(&cases, &pages)?;
    let judge = Judge {
        stream: Stream::Ipds,
        device: Some(&device),
        pages: None,
        reports: Some(&reports),
        tolerance: 0.0,
        wants_thumbnails: false,
    };
    grade(&judge, &cases, known, grading, out)
}

/// Finds out what is wrong with the files of a grading before any page is judged or printed.
fn prepare<'a>(
    grading: &'a Grading,
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<Option<KnownFailures>> {
    let inputs = inputs.chain(&grading.device).chain(&grading.known);
    let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
    for output in grading.junit.iter().chain(&grading.html) {
        let (name, folder) = (output.display(), output.parent().filter(|it| *it != ""));
        ensure!(folder.is_none_or(Path::is_dir), "cannot write {name}: there is no such folder");
        let is_input = output.canonicalize().is_ok_and(|output| inputs.contains(&output));
        ensure!(!is_input, "cannot write {name}: it is one of the inputs");
    }
    grading.known.as_ref().map(|path| KnownFailures::read(path, grading.update_known)).transpose()
}

fn grade(
    judge: &Judge<'_>,
    cases: &[Case],
    known: Option<KnownFailures>,
    grading: &Grading,
    out: &mut impl Write,
) -> Result<bool> {
    let mut outcomes = judge.grade_all(cases)?;
    let changes = known.map(|known| known.apply(&mut outcomes)).transpose()?.unwrap_or_default();
    let error = judge.pages.map(Pages::len).filter(|&pages| pages != cases.len()).map(|pages| {
        let (suite, made) = (count(cases.len(), "page"), count(pages, "page"));
        format!("The suite has {suite}, but the receiver made {made}.")
    });
    let error = error.or_else(|| shortcoming(&outcomes));
    let (judged_pages, judged_exceptions) = (judge.pages.is_some(), judge.reports.is_some());
    let card = Scorecard { outcomes, changes, error, judged_pages, judged_exceptions };
    if let Some(path) = &grading.junit {
        save(path, card.to_junit()?)?;
    }
    if let Some(path) = &grading.html {
        save(path, card.to_html()?)?;
    }
    card.print(out)?;
    Ok(card.passes())
}

fn read_device(path: Option<&Path>) -> Result<Option<Device>> {
    let read = |path| anyhow::Ok(Profile::read(&fs::read(path)?)?.device());
    path.map(|it| read(it).with_context(|| format!("cannot read {}", it.display()))).transpose()
}
