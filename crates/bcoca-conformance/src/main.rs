//! The `bcoca-conformance` command. spec-vectors/README.md describes the files that it reads.

mod check;
mod export;
mod suite;
#[cfg(test)]
mod tests;
mod vector;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::export::Export;
use crate::suite::Case;

/// Runs and exports BCOCA conformance vectors.
///
/// Exit status: 0 if all vectors pass, 1 if any fails, 2 if the command cannot run.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Run vectors through this processor and list those that fail
    Run {
        /// Folders of .toml files, or single files
        #[arg(required = true, value_name = "FOLDER")]
        folders: Vec<PathBuf>,
    },
    /// Write vectors as an AFP file, an IPDS file, a PDF of the expected pages and an index
    Export {
        /// Folders of .toml files, or single files
        #[arg(required = true, value_name = "FOLDER")]
        folders: Vec<PathBuf>,
        /// The folder to write to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
}

fn main() -> ExitCode {
    match execute(Command::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether all vectors pass.
fn execute(command: Command) -> Result<bool> {
    let (Command::Run { folders } | Command::Export { folders, .. }) = &command;
    let (cases, out) = (suite::load(folders)?, &mut io::stdout().lock());
    // The expected pages are this processor's, so an export is good only if the vectors pass.
    let passed = run(&cases, out)?;
    if let Command::Export { output, .. } = &command {
        Export::new(&cases)?.save(output)?;
        writeln!(out, "wrote {}, with a page for each vector", output.display())?;
    }
    Ok(passed)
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
