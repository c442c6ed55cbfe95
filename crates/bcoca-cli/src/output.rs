//! An output file, which appears whole or not at all and never replaces the input.

#[cfg(unix)]
mod signals;

use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::input::is_standard_input;

/// Written under a temporary name beside its own, and removed if dropped before the commit.
pub(crate) struct OutputFile {
    path: PathBuf,
    file: BufWriter<NamedTempFile>,
}

impl OutputFile {
    pub(crate) fn create(path: &Path, input: Option<&Path>) -> Result<Self> {
        let shown = path.display();
        // Through a link, it is the file behind it that is replaced.
        let existing = path.canonicalize().ok();
        if let Some(existing) = &existing {
            ensure!(existing.is_file(), "{shown} exists and is not a file");
            ensure!(
                !input.is_some_and(|input| is_input(existing, input)),
                "{shown} is the input; choose another name for the output"
            );
        }
        let path = existing.unwrap_or_else(|| path.to_owned());
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "cannot write {shown}: there is no folder {}", folder.display());
        let mut builder = tempfile::Builder::new();
        // A new file gets the usual permissions, and a replaced one keeps its own.
        #[cfg(unix)]
        builder.permissions(
            path.metadata()
                .map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |it| it.permissions()),
        );
        let file = builder
            .prefix(".bcoca-")
            .tempfile_in(folder)
            .with_context(|| format!("cannot write {shown}"))?;
        #[cfg(unix)]
        signals::remove_when_interrupted(file.path());
        Ok(Self { path, file: BufWriter::with_capacity(1 << 16, file) })
    }

    /// Creates, fills and commits a file.
    pub(crate) fn save(path: &Path, input: Option<&Path>, bytes: &[u8]) -> Result<()> {
        let mut file = Self::create(path, input)?;
        file.write_all(bytes).with_context(|| format!("cannot write {}", path.display()))?;
        file.commit()
    }

    pub(crate) fn commit(self) -> Result<()> {
        let persist = || -> io::Result<_> { Ok(self.file.into_inner()?.persist(&self.path)?) };
        persist().map(drop).with_context(|| format!("cannot write {}", self.path.display()))
    }
}

fn is_input(existing: &Path, input: &Path) -> bool {
    let input = if is_standard_input(input) {
        Handle::stdin()
    } else if input.is_file() {
        Handle::from_path(input)
    } else {
        // Opening a named pipe a second time could wait for ever.
        return false;
    };
    matches!((Handle::from_path(existing), input), (Ok(existing), Ok(input)) if existing == input)
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for OutputFile {
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
