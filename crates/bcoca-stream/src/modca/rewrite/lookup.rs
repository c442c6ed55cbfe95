//! Where the readers of a job that is being rewritten find what its file lacks.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::Reader;

/// The settings that each reader of a [`Source`](super::Source) is given.
#[derive(Debug, Clone)]
pub struct Lookup {
    /// See [`Reader::with_resource_folder`].
    pub folders: Vec<PathBuf>,
    /// See [`Reader::with_form_map`].
    pub form_map: Option<PathBuf>,
    /// Hears of each resource file that is read.
    pub on_resource_file: fn(&Path),
}

impl Default for Lookup {
    fn default() -> Self {
        Self { folders: Vec::new(), form_map: None, on_resource_file: |_| {} }
    }
}

impl Lookup {
    /// The reader with these settings.
    pub fn apply<R: Read>(&self, reader: Reader<R>) -> Reader<R> {
        let reader = reader.on_resource_file(self.on_resource_file);
        let reader = self.folders.iter().fold(reader, Reader::with_resource_folder);
        self.form_map.iter().fold(reader, Reader::with_form_map)
    }
}
