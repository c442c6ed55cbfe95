//! Builds xtask/fuzz with coverage counters and runs its targets. docs/robustness.md has the method.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueEnum;

use crate::{cargo, root, run};

/// LLVM's SanitizerCoverage, which stable Rust can turn on. The libraries have no unsafe code, so
/// there is no sanitizer.
const COVERAGE: [&str; 5] = [
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=3",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
];

/// For one input: its bytes, its seconds, and the megabytes of the whole process.
const LIMITS: [&str; 3] = ["-max_len=8192", "-timeout=10", "-rss_limit_mb=1024"];

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Target {
    Bsd,
    Bsa,
    Modca,
    Ipds,
    Ppd,
}

/// Runs one target, or each in turn, until the first finding.
pub(crate) fn fuzz(target: Option<Target>, seconds: u32) -> Result<()> {
    let suite = export_suite()?;
    let targets = target.as_ref().map_or(Target::value_variants(), std::slice::from_ref);
    for name in targets.iter().filter_map(ValueEnum::to_possible_value) {
        run_target(name.get_name(), &suite, seconds)?;
    }
    Ok(())
}

/// Where the corpora and the findings are kept between runs.
fn folder() -> PathBuf {
    root().join("target/fuzz")
}

/// The conformance vectors as an AFP file, from which the seeds are made.
fn export_suite() -> Result<PathBuf> {
    let export = ["run", "--package", "bcoca-conformance", "--", "export", "spec-vectors"];
    run(cargo().args(export).arg("--output").arg(folder()))?;
    Ok(folder().join("suite.afp"))
}

fn run_target(name: &str, suite: &Path, seconds: u32) -> Result<()> {
    let corpus = folder().join(name);
    fs::create_dir_all(&corpus)?;
    // With a `--target`, build scripts and macros are built without the counters.
    run(cargo()
        .args(["run", "--manifest-path", "xtask/fuzz/Cargo.toml", "--target", "host-tuple", "--"])
        .args(LIMITS)
        .arg(format!("-max_total_time={seconds}"))
        .arg(format!("-artifact_prefix={}-", corpus.display()))
        .args(["-print_final_stats=1", "-print_funcs=0"])
        .arg(&corpus)
        .env("RUSTFLAGS", COVERAGE.join(" "))
        .env("FUZZ_TARGET", name)
        .env("FUZZ_SUITE", suite)
        .env("FUZZ_CORPUS", &corpus))
}
