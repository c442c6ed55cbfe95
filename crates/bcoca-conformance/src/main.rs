//! The `bcoca-conformance` command. docs/conformance.md describes it, and spec-vectors/README.md
//! the vectors that it reads.
//!
//! To judge a page, `pages` reads a `picture` of it, `locate` takes each symbol's `pattern` and
//! measures from the pels, `decode` reads a pattern that is not the expected one, and `verify`
//! gives the verdict. `judge` and `drive` grade the suite's vectors on top of that.

mod check;
mod commands;
mod decode;
mod drive;
mod export;
mod folder;
mod guard;
mod judge;
mod kind;
mod locate;
mod options;
mod pages;
mod pattern;
mod picture;
mod suite;
#[cfg(test)]
mod tests;
mod vector;
mod verify;

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;

use crate::options::Command;

// Exit status.
const FOUND_SOMETHING: u8 = 1;
const CANNOT_RUN: u8 = 2;

fn main() -> ExitCode {
    match commands::execute(Command::parse(), &mut io::stdout().lock()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(FOUND_SOMETHING),
        Err(error) => {
            // A reader such as `head` has seen enough, and needs no word about it.
            let is_closed = |it: &io::Error| it.kind() == ErrorKind::BrokenPipe;
            if error.chain().count() > 1 || !error.downcast_ref().is_some_and(is_closed) {
                eprintln!("error: {error:#}");
            }
            ExitCode::from(CANNOT_RUN)
        }
    }
}

fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}
