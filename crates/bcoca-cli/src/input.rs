//! Opens an input, and shows on a terminal how much of it has been read.

mod rereadable;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bcoca::Device;
use bcoca::stream::Reader;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub(crate) use self::rereadable::Rereadable;
use crate::options::InputOptions;

/// A job that ends sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

/// A file or standard input.
pub(crate) struct Input {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) progress: ProgressBar,
    source: Box<dyn Read + Send>,
    opened: Instant,
    position: u64,
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub(crate) fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() }
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let (source, length): (Box<dyn Read + Send>, _) = if is_standard_input(path) {
            (Box::new(io::stdin()), None)
        } else {
            let file =
                File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
            let length = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
            (Box::new(file), length)
        };
        Ok(Self {
            name: name(path),
            progress: progress_bar(length)?,
            source,
            opened: Instant::now(),
            position: 0,
        })
    }

    pub(crate) fn into_reader(
        self,
        device: &Device,
        options: &InputOptions,
    ) -> Result<Reader<Self>> {
        let name = self.name.clone();
        let reader =
            Reader::new(self, device).context(name)?.on_resource_file(crate::output::protect);
        Ok(options.configure(reader.with_sheet_objects()))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.position += count as u64;
        if !self.progress.is_hidden() && self.opened.elapsed() > PROGRESS_DELAY {
            self.progress.set_position(self.position);
        }
        Ok(count)
    }
}

fn progress_bar(length: Option<u64>) -> Result<ProgressBar> {
    if !io::stderr().is_terminal() {
        return Ok(ProgressBar::hidden());
    }
    let (bar, template) = match length {
        Some(length) => (ProgressBar::new(length), "{bar:40} {bytes} of {total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
    };
    Ok(bar
        .with_style(ProgressStyle::with_template(template)?)
        .with_finish(ProgressFinish::AndClear))
}
