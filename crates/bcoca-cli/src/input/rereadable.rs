//! An input for the commands that rewrite a job, which read it more than once.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result};
use indicatif::ProgressBar;

use super::{Input, PROGRESS_DELAY, is_standard_input};

/// Shows how far each reading of a long file has come.
pub(crate) struct Rereadable {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) progress: ProgressBar,
    file: File,
}

impl Rereadable {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let input = Input::open(path)?;
        let (name, progress) = (input.name.clone(), input.progress.clone());
        let file = seekable(path, input).with_context(|| format!("cannot read {name}"))?;
        progress.set_length(file.metadata()?.len());
        Ok(Self { name, progress, file })
    }
}

/// A pipe goes to a temporary file first.
fn seekable(path: &Path, mut input: Input) -> io::Result<File> {
    if !is_standard_input(path) && path.is_file() {
        return File::open(path);
    }
    let mut file = tempfile::tempfile()?;
    io::copy(&mut input, &mut file)?;
    Ok(file)
}

impl Read for Rereadable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.progress.is_hidden() && self.progress.elapsed() > PROGRESS_DELAY {
            self.progress.set_position(self.file.stream_position()?);
        }
        self.file.read(buffer)
    }
}

impl Seek for Rereadable {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
