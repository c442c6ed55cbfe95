//! `bcoca check` and `bcoca inspect`.

use std::io::{self, IsTerminal, Write};
use std::mem;
use std::path::{Path, PathBuf};

use anyhow::Result;
use bcoca::stream::Page;
use clap::Args;

use crate::options::InputOptions;
use crate::pipeline::{self, Job};
use crate::report::{self, Explained, Messages, Printable, Tally, csv, json, text};
use crate::{Status, is_closed_pipe};

#[derive(Args)]
pub(crate) struct CheckArguments {
    /// MO:DCA or IPDS files; - is standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: InputOptions,
}

#[derive(Args)]
pub(crate) struct InspectArguments {
    /// A MO:DCA or IPDS file; - is standard input
    input: PathBuf,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
    /// Print a row of comma-separated values for each symbol
    #[arg(long, conflicts_with_all = ["json", "modules"])]
    csv: bool,
    /// Add a column with this TLE (Tag Logical Element) to the rows; repeatable
    #[arg(long, value_name = "NAME", requires = "csv")]
    tle: Vec<String>,
    /// Add each symbol's pattern
    #[arg(long)]
    modules: bool,
    #[command(flatten)]
    options: InputOptions,
}

/// An input that cannot be read does not keep the others from being checked.
pub(crate) fn check(arguments: &CheckArguments) -> Result<Status> {
    let CheckArguments { inputs, json, options } = arguments;
    let format = if *json { Format::Json } else { Format::Text };
    let listing =
        Listing { only_exceptions: true, format, modules: false, name_files: inputs.len() > 1 };
    let (mut worst, mut tally) = (Status::Clean, Tally::default());
    for input in inputs {
        worst = worst.max(listing.print(input, options, &mut tally).unwrap_or_else(|error| {
            // The reader has gone, but only after there was an exception to read.
            if error.chain().any(is_closed_pipe) {
                return Status::Faulty;
            }
            report::note(format_args!("{error:#}"));
            Status::Failed
        }));
    }
    if io::stderr().is_terminal() {
        let caveat = match worst {
            Status::Failed => "; not all could be checked",
            Status::Faulty if tally.exceptions == 0 => "; but see the faults above",
            _ => "",
        };
        report::note(format_args!("{tally}{caveat}"));
    }
    Ok(worst)
}

pub(crate) fn inspect(arguments: &InspectArguments) -> Result<Status> {
    let InspectArguments { input, json, csv, tle, modules, options } = arguments;
    let format = match (json, csv) {
        (true, _) => Format::Json,
        (_, true) => Format::Csv { tles: tle },
        _ => Format::Text,
    };
    let listing = Listing { only_exceptions: false, format, modules: *modules, name_files: false };
    listing.print(input, options, &mut Tally::default())
}

struct Listing<'a> {
    only_exceptions: bool,
    format: Format<'a>,
    modules: bool,
    name_files: bool,
}

#[derive(Clone, Copy)]
enum Format<'a> {
    Text,
    Json,
    /// With a column for each of these TLEs.
    Csv {
        tles: &'a [String],
    },
}

#[derive(Default)]
struct Batch {
    lines: Vec<u8>,
    tally: Tally,
}

impl Listing<'_> {
    fn print(&self, input: &Path, options: &InputOptions, total: &mut Tally) -> Result<Status> {
        // It waits for the first batch, so an input that cannot be opened prints nothing.
        let mut header = Vec::new();
        if let Format::Csv { tles } = self.format {
            csv::write_header(&mut header, tles)?;
        }
        pipeline::run(input, options, self, |Batch { lines, tally }| {
            *total += mem::take(tally);
            lines.splice(..0, header.drain(..));
            let written = io::stdout().write_all(lines);
            lines.clear();
            Ok(written?)
        })
    }
}

impl Job for Listing<'_> {
    type Batch = Batch;
    const BATCH_PAGES: usize = 128;

    fn prepare(&self, page: &Page, batch: &mut Batch, messages: &mut Messages<'_>) -> Result<()> {
        let Batch { lines: out, tally } = batch;
        tally.count(page);
        for (placed, object) in
            page.all_objects().filter_map(|placed| Some((placed, placed.object()?)))
        {
            if !object.exceptions().is_empty() {
                messages.raise(Status::Faulty);
            } else if self.only_exceptions {
                continue;
            }
            match self.format {
                Format::Json => {
                    let file = self.name_files.then_some(messages.input);
                    json::write_object(out, (file, page), (placed, object), self.modules);
                }
                Format::Csv { tles } => csv::write_object(out, page, (placed, object), tles)?,
                Format::Text if self.only_exceptions => {
                    for report in placed.reports() {
                        let (place, report) =
                            (messages.place(page, placed, report.offset), Explained(report));
                        writeln!(out, "{}", Printable(format_args!("{place}: {report}")))?;
                    }
                }
                Format::Text => {
                    let place = messages.place(page, placed, placed.offset());
                    text::write_object(out, &place, (placed, object), self.modules)?;
                }
            }
        }
        Ok(())
    }
}
