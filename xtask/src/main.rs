//! The project's chores: `cargo xtask --help` lists them.

mod exceptions;
mod gallery;
mod gs1;
mod japanese;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare symbols with Zint's and read them with zxing-cpp (needs cmake and a C++ compiler)
    Compare {
        /// Only the comparisons whose name contains this
        filter: Option<String>,
    },
    /// Time the encoders beside their peers (needs cmake and a C++ compiler)
    Bench {
        /// Only the classes whose name contains this
        filter: Option<String>,
    },
    /// Draw a symbol of every symbology into docs/gallery
    Gallery,
    /// Generate docs/exceptions.md
    Exceptions,
    /// Generate the table of GS1 application identifiers
    Gs1 {
        /// gs1-syntax-dictionary.txt, from a release of GS1's Barcode Syntax Dictionary
        dictionary: PathBuf,
    },
    /// Generate the tables of QR Code's Japanese conversions (needs glibc's iconv)
    Japanese,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Compare { filter } => peers("compare", filter),
        Task::Bench { filter } => peers("bench", filter),
        Task::Gallery => gallery::draw(),
        Task::Exceptions => exceptions::generate(),
        Task::Gs1 { dictionary } => gs1::generate(&dictionary),
        Task::Japanese => japanese::generate(),
    }
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Cargo, started at the top of the checkout.
fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root());
    command
}

/// Runs a command to its end; any status but success is an error.
fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

fn peers(binary: &str, filter: Option<String>) -> Result<()> {
    let manifest = ["--manifest-path", "xtask/peers/Cargo.toml"];
    run(cargo().args(["run", "--release", "--bin", binary]).args(manifest).arg("--").args(filter))
}
