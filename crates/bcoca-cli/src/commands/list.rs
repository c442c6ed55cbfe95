//! `bcoca check` and `bcoca inspect`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use bcoca::stream::Page;
use clap::Args;

use crate::options::InputOptions;
use crate::pipeline::{self, Job};
use crate::report::{self, Explained, Messages, Printable, json, text};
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
    /// Add each symbol's pattern
    #[arg(long)]
    modules: bool,
    #[command(flatten)]
    options: InputOptions,
}

/// An input that cannot be read does not keep the others from being checked.
pub(crate) fn check(arguments: &CheckArguments) -> Result<Status> {
    let CheckArguments { inputs, json, options } = arguments;
    let listing = Listing {
        only_exceptions: true,
        json: *json,
        modules: false,
        name_files: inputs.len() > 1,
    };
    inputs.iter().try_fold(Status::Clean, |worst, input| match listing.print(input, options) {
        Ok(status) => Ok(worst.max(status)),
        // The reader has gone, but only after there was an exception to read.
        Err(error) if error.chain().any(is_closed_pipe) => Ok(worst.max(Status::Faulty)),
        Err(error) => {
            report::note(format_args!("{error:#}"));
            Ok(Status::Failed)
        }
    })
}

pub(crate) fn inspect(arguments: &InspectArguments) -> Result<Status> {
    let InspectArguments { input, json, modules, options } = arguments;
    Listing { only_exceptions: false, json: *json, modules: *modules, name_files: false }
        .print(input, options)
}

struct Listing {
    only_exceptions: bool,
    json: bool,
    modules: bool,
    name_files: bool,
}

impl Listing {
    fn print(&self, input: &Path, options: &InputOptions) -> Result<Status> {
        pipeline::run(input, options, self, |lines| {
            let written = io::stdout().write_all(lines);
            lines.clear();
            Ok(written?)
        })
    }
}

impl Job for Listing {
    type Batch = Vec<u8>;
    const BATCH_PAGES: usize = 128;

    fn prepare(&self, page: &Page, out: &mut Vec<u8>, messages: &mut Messages<'_>) -> Result<()> {
        for (placed, object) in
            page.all_objects().filter_map(|placed| Some((placed, placed.object()?)))
        {
            if !object.exceptions().is_empty() {
                messages.raise(Status::Faulty);
            } else if self.only_exceptions {
                continue;
            }
            if self.json {
                let file = self.name_files.then_some(messages.input);
                json::write_object(out, (file, page.number()), (placed, object), self.modules);
            } else if self.only_exceptions {
                for report in placed.reports() {
                    let place = messages.place(page, placed, report.offset);
                    writeln!(out, "{}", Printable(format_args!("{place}: {}", Explained(report))))?;
                }
            } else {
                let place = messages.place(page, placed, placed.offset());
                text::write_object(out, &place, (placed, object), self.modules)?;
            }
        }
        Ok(())
    }
}
