//! The project's chores: `cargo xtask --help` lists them.

mod c_abi;
mod code_pages;
mod compat;
mod exceptions;
mod fuzz;
mod gallery;
mod gs1;
mod gs1_rules;
mod japanese;
mod no_std;
mod outside;
mod packages;
mod preflight;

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
    /// Time bcoca beside its peers (needs cmake, a C++ compiler and GNU time)
    Bench {
        /// Only this part (modules, marks, first, pictures, writers, command, job), or the classes whose name contains this
        filter: Option<String>,
    },
    /// Draw a symbol of every symbology into docs/gallery
    Gallery,
    /// Generate docs/exceptions.md
    Exceptions,
    /// Generate the list of rules in docs/preflight.md
    Preflight,
    /// Write the C header
    Header {
        /// Only fail if it is not current
        #[arg(long)]
        check: bool,
    },
    /// Build the C examples and run them under valgrind (needs C and C++ compilers)
    CExample,
    /// Hold this checkout against the last release (needs git's history, and what c-example needs)
    Compat {
        /// Only these parts
        parts: Vec<compat::Part>,
    },
    /// Package the committed crates, then install and use them outside the checkout
    Packages,
    /// Build `bcoca` into a library that has no `std`
    NoStd,
    /// Measure what `verify` catches and what it wrongly blames (needs pdftoppm and zint)
    Rates {
        /// How often to go through the symbologies
        #[arg(long, default_value_t = 1)]
        rounds: u32,
    },
    /// Run the coverage-guided fuzz targets (needs a C++ compiler)
    Fuzz {
        /// Only this one
        target: Option<fuzz::Target>,
        /// How long each runs
        #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..))]
        seconds: u32,
    },
    /// Generate the tables of GS1 application identifiers
    Gs1 {
        /// gs1-syntax-dictionary.txt, in an unpacked release of GS1's Barcode Syntax Dictionary
        dictionary: PathBuf,
    },
    /// Generate the tables of the code pages of TLEs (needs glibc's iconv)
    CodePages,
    /// Generate the tables of QR Code's Japanese conversions (needs glibc's iconv)
    Japanese,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Compare { filter } => run(&mut peers("compare", filter.as_deref())),
        Task::Bench { filter } => {
            run(cargo().args(["build", "--release", "--package", "bcoca-cli"]))?;
            let mut bench = peers("bench", filter.as_deref());
            let has_job = filter.is_none_or(|part| part == "job");
            if has_job && std::env::var_os("BCOCA_RELEASED").is_none() {
                bench.env("BCOCA_RELEASED", compat::optimized_command()?);
            }
            run(&mut bench)
        }
        Task::Gallery => gallery::draw(),
        Task::Exceptions => exceptions::generate(),
        Task::Preflight => preflight::generate(),
        Task::Header { check } => c_abi::header(check),
        Task::CExample => c_abi::examples(root()),
        Task::Compat { parts } => compat::check(&parts),
        Task::Packages => packages::check(),
        Task::NoStd => no_std::check(),
        Task::Rates { rounds } => run(cargo()
            .args(["test", "--release", "--package", "bcoca-conformance", "--test", "receivers"])
            .args(["--", "--ignored", "--nocapture", "--test-threads", "1"])
            .env("ROUNDS", rounds.to_string())),
        Task::Fuzz { target, seconds } => fuzz::fuzz(target, seconds),
        Task::CodePages => code_pages::generate(),
        Task::Gs1 { dictionary } => {
            gs1::generate(&dictionary).and_then(|()| gs1_rules::generate(&dictionary))
        }
        Task::Japanese => japanese::generate(),
    }
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Where builds go.
fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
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

fn peers(binary: &str, filter: Option<&str>) -> Command {
    let manifest = ["--manifest-path", "xtask/peers/Cargo.toml"];
    let mut command = cargo();
    command.args(["run", "--release", "--bin", binary]).args(manifest).arg("--").args(filter);
    command
}
