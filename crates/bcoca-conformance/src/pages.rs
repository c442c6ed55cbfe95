//! The pages that a receiver made, from PDF, TIFF and PNG files. They come from strangers, so each
//! size is checked before any memory is taken for it.

mod pdf;
mod png;
mod tiff;

use std::fmt;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use bcoca_core::Rect;

use crate::folder::{files_in, with_padded_numbers};
use crate::guard;
use crate::picture::Picture;

/// The most pages of one run.
const MAX_PAGES: usize = 100_000;
/// The most pels of one picture. A3 at 1200 dpi has 278 million.
const MAX_PELS: u64 = 300_000_000;
/// The most bytes of one decoded picture, and of a PDF file.
const MAX_BYTES: usize = 1 << 30;

/// The longest side, in inches, of a page that may well have a picture within the limits.
const LONGEST_USUAL_PAGE: f64 = 22.0;
/// The least resolution that pages should have, less what a rasterizer may round off.
const LEAST_DPI: f64 = 195.0;

pub(crate) struct Pages {
    /// Each with the number of pages before it.
    files: Vec<(usize, PathBuf, Source)>,
    /// For each page, the limit that it is over, if any.
    excesses: Vec<Option<OverLimit>>,
}

enum Source {
    Pdf(Box<pdf::Document>),
    Tiff(tiff::Document),
    Png,
}

#[derive(Debug, Clone)]
pub(crate) struct OverLimit(String);

impl fmt::Display for OverLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for OverLimit {}

impl Pages {
    /// Reads the headers of each path in turn. A folder gives its pictures by name.
    ///
    /// A picture that is over a limit is an error, unless `inches` has a page for it so large that
    /// this is no wonder. The suite has a few such pages, which must not stop the others.
    pub(crate) fn open(paths: &[PathBuf], inches: &[[f64; 2]]) -> Result<Self> {
        let mut pages = Self { files: Vec::new(), excesses: Vec::new() };
        for path in paths {
            for file in files(path).with_context(|| cannot_read(path))? {
                let opened = guard::decoder(|| open(&file)).and_then(|opened| opened);
                let (source, excesses) = opened.with_context(|| cannot_read(&file))?;
                for (excess, index) in excesses.iter().zip(pages.len()..) {
                    let is_vast =
                        |[width, height]: &[f64; 2]| width.max(*height) > LONGEST_USUAL_PAGE;
                    if let Some(excess) =
                        excess.as_ref().filter(|_| !inches.get(index).is_some_and(is_vast))
                    {
                        bail!("{}: {excess}", cannot_read(&file));
                    }
                }
                pages.files.push((pages.len(), file, source));
                pages.excesses.extend(excesses);
                admit_pages(pages.len())?;
            }
        }
        Ok(pages)
    }

    pub(crate) fn len(&self) -> usize {
        self.excesses.len()
    }

    /// The page with this index, which stands for one of so many inches. `None` past the last.
    pub(crate) fn get(&self, index: usize, inches: [f64; 2]) -> Result<Option<ReceivedPage<'_>>> {
        match self.excesses.get(index) {
            None => return Ok(None),
            Some(Some(excess)) => return Ok(Some(ReceivedPage::TooLarge(excess))),
            Some(None) => {}
        }
        let file = self.files.partition_point(|(before, ..)| *before <= index) - 1;
        let (before, path, source) = &self.files[file];
        let index = index - before;
        let decoded = match source {
            Source::Pdf(document) => return Ok(Some(ReceivedPage::Pdf { document, path, index })),
            Source::Tiff(document) => guard::decoder(|| document.decode(path, index)),
            Source::Png => guard::decoder(|| png::decode(path)),
        };
        let picture = decoded.and_then(|it| it).with_context(|| cannot_read_page(path, index))?;
        Ok(Some(ReceivedPage::Raster(picture.spanning(inches))))
    }
}

pub(crate) enum ReceivedPage<'a> {
    Raster(Picture),
    TooLarge(&'a OverLimit),
    Pdf { document: &'a pdf::Document, path: &'a Path, index: usize },
}

impl ReceivedPage<'_> {
    /// Whether it has too few pels for a page of so many inches, and could well have more.
    pub(crate) fn is_coarse(&self, [width, height]: [f64; 2]) -> bool {
        matches!(self, Self::Raster(picture) if picture.dpi() < LEAST_DPI)
            && width.max(height) <= LONGEST_USUAL_PAGE
    }

    /// Shows `look` a picture that has at least this part of the page, in inches. Of a PDF only
    /// that part is rasterized, finely enough for modules of the `finest` width.
    pub(crate) fn show<T>(
        &self,
        part: Rect,
        finest: f64,
        look: impl FnOnce(&Picture) -> T,
    ) -> Result<T> {
        match self {
            Self::Raster(picture) => Ok(look(picture)),
            Self::TooLarge(excess) => bail!("{excess}"),
            Self::Pdf { document, path, index } => {
                let context = || cannot_read_page(path, *index);
                let picture = guard::timed(context, || document.rasterize(*index, part, finest));
                Ok(look(&picture.and_then(|picture| picture).with_context(context)?))
            }
        }
    }
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

fn cannot_read_page(path: &Path, index: usize) -> String {
    format!("cannot read page {} of {}", index + 1, path.display())
}

/// The source, and for each of its pages the limit that it is over, if any.
fn open(path: &Path) -> Result<(Source, Vec<Option<OverLimit>>)> {
    // A PDF's header may stand anywhere in its first 1,024 bytes.
    let mut head = Vec::new();
    File::open(path)?.take(1024).read_to_end(&mut head)?;
    match head[..] {
        [0x89, b'P', b'N', b'G', ..] => Ok((Source::Png, vec![excess(png::check(path))?])),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            tiff::Document::open(path).map(|(document, pages)| (Source::Tiff(document), pages))
        }
        _ if head.windows(5).any(|word| word == b"%PDF-") => {
            let (document, pages) = pdf::Document::open(path)?;
            Ok((Source::Pdf(Box::new(document)), vec![None; pages]))
        }
        _ => bail!("it is not a PDF, TIFF or PNG file"),
    }
}

/// Sets a limit that was passed apart from other errors.
fn excess<T>(checked: Result<T>) -> Result<Option<OverLimit>> {
    checked.err().map(anyhow::Error::downcast).transpose()
}

fn files(path: &Path) -> Result<Vec<PathBuf>> {
    if !fs::metadata(path)?.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = files_in(path, &[".pdf", ".png", ".tif", ".tiff"])?;
    ensure!(!files.is_empty(), "the folder has no PDF, TIFF or PNG file");
    files.sort_by_cached_key(|file| with_padded_numbers(&file.to_string_lossy()));
    Ok(files)
}

fn admit_pages(count: usize) -> Result<()> {
    ensure!(count <= MAX_PAGES, "there are more pages than the limit of {MAX_PAGES}");
    Ok(())
}

fn admit_pels(width: u32, height: u32) -> Result<[usize; 2]> {
    let size = format_args!("a picture of {width} by {height} pels");
    let pels = u64::from(width) * u64::from(height);
    ensure!(pels <= MAX_PELS, OverLimit(format!("{size} is over the limit of {MAX_PELS} pels")));
    Ok([width as usize, height as usize])
}

fn admit_bytes(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_BYTES as u64,
        OverLimit(format!("{bytes} bytes are over the limit of {MAX_BYTES}"))
    );
    Ok(())
}
