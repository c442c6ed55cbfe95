//! The release's conformance vectors: each must load, and pass unless it was corrected.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::corrections::is_corrected;
use super::program;

pub(super) fn check(release: &Path) -> Result<()> {
    let mut runner = Command::new(program("bcoca-conformance")?);
    let output = runner.arg("run").arg(release.join("spec-vectors")).output()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | 1)), "the vectors do not load: {errors}");

    let report = String::from_utf8(output.stdout)?;
    let is_break = |failure: &&str| {
        let name = failure.lines().next().and_then(|line| line.strip_prefix("FAILED "));
        name.is_some_and(|name| !is_corrected(name))
    };
    let breaks: Vec<_> = report.split("\n\n").filter(is_break).collect();
    ensure!(breaks.is_empty(), "released vectors fail:\n{}", breaks.join("\n"));
    Ok(())
}
