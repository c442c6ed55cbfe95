//! Output files that are written one after another while the job is still being read.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Draft, OutputFile};

/// A file that would replace one in a resource folder waits until the job has ended, since a later
/// page may read that one. Any other file appears at once.
pub(crate) struct Series<'a> {
    input: &'a Path,
    folders: Vec<PathBuf>,
    waiting: Vec<Draft>,
}

impl<'a> Series<'a> {
    pub(crate) fn new(input: &'a Path, resource_folders: &[PathBuf]) -> Self {
        let folders = resource_folders.iter().flat_map(|folder| folder.canonicalize()).collect();
        Self { input, folders, waiting: Vec::new() }
    }

    pub(crate) fn save(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        let mut file = OutputFile::create(path, Some(self.input))?;
        file.write_all(bytes)?;
        let draft = file.close()?;
        if self.folders.iter().any(|it| draft.target.starts_with(it)) && draft.target.exists() {
            self.waiting.push(draft);
            return Ok(());
        }
        draft.commit()
    }

    pub(crate) fn finish(self) -> Result<()> {
        self.waiting.into_iter().try_for_each(Draft::commit)
    }
}
