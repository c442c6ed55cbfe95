//! Holds this checkout against the release: what was written for that must still work.

mod api;
mod command;
mod corrections;
mod vectors;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::{c_abi, cargo, root, run, target};

/// The commit that was released.
const RELEASE: &str = "10af17c";

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(crate) enum Part {
    /// The Rust API, with cargo-semver-checks, which is installed if it is missing
    Api,
    /// The release's C examples and header, with today's libraries
    C,
    /// The release's conformance vectors
    Vectors,
    /// The release's commands, flags, exit status and JSON
    Command,
}

pub(crate) fn check(parts: &[Part]) -> Result<()> {
    let release = unpack_release()?;
    for part in if parts.is_empty() { Part::value_variants() } else { parts } {
        match part {
            Part::Api => api::check(&release),
            Part::C => c_abi::examples(&release),
            Part::Vectors => vectors::check(&release),
            Part::Command => command::check(&release),
        }?;
        println!("{part:?}: compatible with {RELEASE}");
    }
    Ok(())
}

/// The release's command, built as it was shipped.
pub(crate) fn optimized_command() -> Result<PathBuf> {
    Ok(build_command(&unpack_release()?, "--release")?.join("release/bcoca"))
}

/// Builds the release's command with one more flag, and returns its target folder.
fn build_command(release: &Path, flag: &str) -> Result<PathBuf> {
    let mut build = cargo();
    build.current_dir(release).args(["build", "--quiet", "--locked", "--package", "bcoca-cli"]);
    run(build.args(["--target-dir", "target", flag]))?;
    Ok(release.join("target"))
}

/// The release's files. They keep their commit's date, so what was built of them stays fresh.
fn unpack_release() -> Result<PathBuf> {
    let folder = target().join("compat").join(RELEASE);
    let archive = folder.with_extension("tar");
    fs::create_dir_all(&folder)?;
    run(Command::new("git").current_dir(root()).args(["archive", RELEASE, "-o"]).arg(&archive))
        .context("the release is read from git's history, which a shallow clone lacks")?;
    run(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&folder))?;
    Ok(folder)
}

/// One of today's programs. It is built with the tests' selection, so nothing is built twice.
fn program(name: &str) -> Result<PathBuf> {
    run(cargo().args(["build", "--quiet", "--workspace", "--all-features", "--all-targets"]))?;
    Ok(target().join("debug").join(name))
}
