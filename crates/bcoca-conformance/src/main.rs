//! The `bcoca-conformance` command. spec-vectors/README.md describes the files that it reads.

mod check;
mod suite;
mod vector;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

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
    match command {
        Command::Run { folders } => Ok(run(&suite::load(&folders)?, &mut io::stdout().lock())?),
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
