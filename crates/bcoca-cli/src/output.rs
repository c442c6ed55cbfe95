//! An output file, which appears whole or not at all and never replaces a file that is read.

mod series;
#[cfg(unix)]
mod signals;

use std::collections::BTreeSet;
use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fmt, fs};

use anyhow::{Result, ensure};
use same_file::Handle;
use tempfile::TempPath;

pub(crate) use self::series::Series;
use crate::input::is_standard_input;

/// The files that the command has read besides its input, by their canonical paths.
static PROTECTED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Notes that the command reads a file, so that no output replaces it. Each file that a flag or the
/// job names must come through here.
pub(crate) fn protect(path: &Path) {
    PROTECTED.lock().unwrap_or_else(PoisonError::into_inner).extend(path.canonicalize());
}

/// Written under a temporary name beside its own, and removed if dropped before the commit.
pub(crate) struct OutputFile {
    file: BufWriter<File>,
    draft: Draft,
}

/// An output that does not have its name yet.
struct Draft {
    temporary: TempPath,
    /// As the user gave it.
    name: PathBuf,
    /// Through a link, it is the file behind it that is replaced.
    target: PathBuf,
    #[cfg(unix)]
    _watch: signals::Watch,
}

impl OutputFile {
    pub(crate) fn create(path: &Path, input: Option<&Path>) -> Result<Self> {
        let (shown, existing) = (path.display(), path.canonicalize().ok());
        if let Some(existing) = &existing {
            ensure!(existing.is_file(), "{shown} exists and is not a file");
            ensure!(
                !input.is_some_and(|input| is_input(existing, input)),
                "{shown} is the input; choose another name for the output"
            );
            ensure_unread(path, existing)?;
        }
        let target = existing.unwrap_or_else(|| path.to_owned());
        let folder =
            target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "cannot write {shown}: there is no folder {}", folder.display());
        let create = || create_beside(folder, target.metadata().ok());
        #[cfg(unix)]
        let ((file, temporary), _watch) = signals::watch(create).map_err(failure(path))?;
        #[cfg(not(unix))]
        let (file, temporary) = create().map_err(failure(path))?;
        let draft = Draft {
            temporary,
            name: path.to_owned(),
            target,
            #[cfg(unix)]
            _watch,
        };
        Ok(Self { file: BufWriter::with_capacity(1 << 16, file), draft })
    }

    /// Creates, fills and commits a file.
    pub(crate) fn save(path: &Path, input: Option<&Path>, bytes: &[u8]) -> Result<()> {
        let mut file = Self::create(path, input)?;
        file.write_all(bytes)?;
        file.commit()
    }

    pub(crate) fn commit(self) -> Result<()> {
        self.close()?.commit()
    }

    fn close(mut self) -> io::Result<Draft> {
        self.flush()?;
        Ok(self.draft)
    }
}

impl Draft {
    fn commit(self) -> Result<()> {
        // Which resources a job reads is known only once it has been read.
        ensure_unread(&self.name, &self.target)?;
        Ok(self.temporary.persist(&self.target).map_err(|it| failure(&self.name)(it.error))?)
    }
}

/// A new file gets the usual permissions. One that replaces another gets that one's, whatever the
/// umask, and its owner and group as far as the system allows.
fn create_beside(folder: &Path, replaced: Option<fs::Metadata>) -> io::Result<(File, TempPath)> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if replaced.is_none() {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let (file, path) = builder.prefix(".bcoca-").tempfile_in(folder)?.into_parts();
    #[cfg(unix)]
    if let Some(replaced) = replaced {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Some file systems have neither owners nor permissions.
        let _ = fchown(&file, None, Some(replaced.gid()));
        let _ = fchown(&file, Some(replaced.uid()), None);
        let _ = file.set_permissions(replaced.permissions());
    }
    Ok((file, path))
}

fn ensure_unread(name: &Path, target: &Path) -> Result<()> {
    let is_read = PROTECTED.lock().unwrap_or_else(PoisonError::into_inner).contains(target);
    ensure!(
        !is_read,
        "{} is read by this command; choose another name for the output",
        name.display()
    );
    Ok(())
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
        self.file.write(bytes).map_err(failure(&self.draft.name))
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes).map_err(failure(&self.draft.name))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(failure(&self.draft.name))
    }
}

/// An output could not be written. This says all: what was being read at the time is not to blame.
#[derive(Debug)]
pub(crate) struct WriteFailure(String);

/// Makes a [`WriteFailure`] the *source* of an I/O error. A library's error type that wraps the
/// I/O error may hide that from the chain of causes, but never its source.
#[derive(Debug)]
struct Carrier(WriteFailure);

fn failure(name: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        let message = format!("cannot write {}: {error}", name.display());
        io::Error::new(error.kind(), Carrier(WriteFailure(message)))
    }
}

impl fmt::Display for WriteFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for WriteFailure {}

impl fmt::Display for Carrier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Error for Carrier {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}
