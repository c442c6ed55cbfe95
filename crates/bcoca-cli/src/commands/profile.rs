//! `bcoca profile`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bcoca::profile::Replies;
use bcoca::stream::ipds::Connection;
use clap::{ArgGroup, Args};

use crate::Status;
use crate::input::Input;
use crate::output::OutputFile;

/// The replies come at the start of a session, so no more of a capture is read than this.
const CAPTURE_BYTES: u64 = 64 << 20;

#[derive(Args)]
#[command(group(ArgGroup::new("source").required(true).args(["capture", "printer"])))]
pub(crate) struct Arguments {
    /// A file with the printer's replies to STM and OPC, raw or in PPD/PPR; - is standard input
    capture: Option<PathBuf>,
    /// Ask this printer; nothing is printed or changed. The port is 5001 unless given
    #[arg(long, value_name = "HOST[:PORT]")]
    printer: Option<String>,
    /// Give up when the printer has not answered for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// The profile to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub(crate) fn run(Arguments { capture, printer, timeout, output }: &Arguments) -> Result<Status> {
    let replies = match (capture, printer) {
        (Some(capture), _) => read(capture)?,
        (None, printer) => {
            let printer = printer.as_deref().unwrap_or_default();
            let deadline = Duration::from_secs((*timeout).into());
            Connection::address(printer)
                .and_then(|address| Replies::ask(address, deadline))
                .with_context(|| format!("cannot ask the printer at {printer}"))?
        }
    };
    let text = replies.to_toml().as_bytes();
    match output {
        Some(path) => OutputFile::save(path, capture.as_deref(), text)?,
        None => io::stdout().write_all(text)?,
    }
    Ok(Status::Clean)
}

fn read(path: &Path) -> Result<Replies> {
    let (input, mut capture) = (Input::open(path)?, Vec::new());
    let name = input.name.clone();
    input
        .take(CAPTURE_BYTES)
        .read_to_end(&mut capture)
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(!capture.is_empty(), "{name} is empty");
    Replies::in_capture(&capture).context(name)
}
