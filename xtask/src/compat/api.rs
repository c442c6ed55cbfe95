//! The Rust API against the release's.

use std::path::Path;

use anyhow::Result;

use crate::{cargo, run};

const CHECKER: &str = "cargo-semver-checks@0.51.0";

/// The checker does not follow the re-exports of `bcoca`, so each library is named.
const LIBRARIES: [&str; 5] =
    ["bcoca", "bcoca-core", "bcoca-render", "bcoca-stream", "bcoca-symbology"];

pub(super) fn check(release: &Path) -> Result<()> {
    if !cargo().args(["semver-checks", "--version"]).output()?.status.success() {
        // Optimizing the checker takes far longer than it saves.
        let mut install = cargo();
        install.args(["install", "--locked", "--debug", CHECKER]);
        run(install.env("CARGO_PROFILE_DEV_DEBUG", "false"))?;
    }
    let mut check = cargo();
    check.args(["semver-checks", "--all-features", "--release-type", "minor", "--baseline-root"]);
    run(check.arg(release).args(LIBRARIES.iter().flat_map(|name| ["--package", name])))
}
