//! A folder outside the checkout, in which to be a user of the crates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::root;

/// It is removed when dropped.
pub(crate) struct Outside(TempDir);

impl Outside {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self(TempDir::with_prefix("bcoca-")?))
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    /// Where its builds go. It is new each time, because cargo takes a package that it has built
    /// before, at the same version, to be unchanged.
    pub(crate) fn target(&self) -> PathBuf {
        self.path().join("target")
    }

    /// Cargo, started here. All its builds are unoptimized, and share their dependencies.
    pub(crate) fn cargo(&self) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(self.path()).env("CARGO_TARGET_DIR", self.target());
        // A checkout's own profile optimizes its dependencies.
        for setting in [
            "opt-level=0",
            "package.'*'.opt-level=0",
            "package.'*'.debug-assertions=false",
            "debug=false",
            "incremental=false",
        ] {
            command.args(["--config", &format!("profile.dev.{setting}")]);
        }
        command
    }

    /// Makes a crate of one source file, and returns its manifest. `sections` follow `[package]`.
    pub(crate) fn new_crate(
        &self,
        name: &str,
        sections: &str,
        (file, source): (&str, &str),
    ) -> Result<PathBuf> {
        let folder = self.path().join(name);
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("src").join(file), source)?;
        // The same versions of other crates as the checkout is tested with.
        fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        let manifest = folder.join("Cargo.toml");
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        fs::write(&manifest, format!("[workspace]\n\n{package}\n{sections}"))?;
        Ok(manifest)
    }
}

/// Runs a command to its end, and returns what it printed; any status but success is an error.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}\n{complaint}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
