//! The one way in, for every kind of print stream.

use std::io::{self, Chain, Cursor, Read};
use std::path::{Path, PathBuf};

use bcoca_core::Device;

use crate::modca::{self, Framing};
use crate::{Page, foreign, ipds};

/// Why an input cannot be read at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// Reading its first bytes failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is something else.
    #[error("not an AFP or IPDS print stream: {cause}")]
    #[non_exhaustive]
    NotAPrintStream {
        /// What it seems to be, such as "it is a PDF file".
        cause: &'static str,
    },
}

/// Reads the bar code objects of a MO:DCA or IPDS stream, page by page.
///
/// The input streams through a buffer of the reader's own, and memory does not grow with the
/// number of pages.
///
/// ```no_run
/// use bcoca_core::{Device, Processor};
/// use bcoca_stream::{Page, Reader};
///
/// let device = Device::default();
/// let file = std::fs::File::open("statements.afp")?;
/// let mut reader = Reader::new(file, &device)?.with_resource_folder("reslib");
/// let (mut page, mut processor) = (Page::new(), Processor::new(device));
/// while reader.read_page(&mut page)? {
///     page.develop(&mut processor);
///     println!("page {} has {} bar code objects", page.number(), page.objects().len());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Reader<R>(Envelope<Chain<Cursor<Vec<u8>>, R>>);

#[derive(Debug)]
enum Envelope<R> {
    Modca(Box<modca::FileReader<R>>),
    Ipds(Box<ipds::FileReader<R>>),
}

impl<R: Read> Reader<R> {
    /// Recognizes the stream from its first 64 KiB.
    ///
    /// # Errors
    /// If those cannot be read, or are neither MO:DCA nor IPDS.
    pub fn new(mut input: R, device: &Device) -> Result<Self, OpenError> {
        let mut head = Vec::new();
        (&mut input).take(Framing::SAMPLE).read_to_end(&mut head)?;
        let framing = Framing::recognize(&head);
        if framing.is_none() && ipds::recognize(&head) {
            let reader = ipds::FileReader::new(Cursor::new(head).chain(input), device);
            return Ok(Self(Envelope::Ipds(Box::new(reader))));
        }
        let framing = framing
            .or_else(|| Framing::search(&head).filter(|_| !foreign::is_archive(&head)))
            .ok_or_else(|| OpenError::NotAPrintStream { cause: foreign::describe(&head) })?;
        let input = Cursor::new(head).chain(input);
        Ok(Self(Envelope::Modca(Box::new(modca::FileReader::new(input, framing, device)))))
    }

    /// Adds a folder in which to look for the MO:DCA resources that the input lacks. Folders are
    /// searched in the order in which they were added.
    #[must_use]
    pub fn with_resource_folder(mut self, path: impl Into<PathBuf>) -> Self {
        match &mut self.0 {
            Envelope::Modca(reader) => reader.add_resource_folder(path.into()),
            Envelope::Ipds(_) => {}
        }
        self
    }

    /// Tells `listener` of each file that is read from the resource folders.
    #[doc(hidden)]
    #[must_use]
    pub fn on_resource_file(mut self, listener: fn(&Path)) -> Self {
        if let Envelope::Modca(reader) = &mut self.0 {
            reader.on_resource_file(listener);
        }
        self
    }

    /// Fills `page` with the next page, whether it has bar codes or not. Its objects are yet to
    /// be [developed](Page::develop).
    ///
    /// At the end it returns `false`, and `page` holds only the faults after the last page.
    ///
    /// # Errors
    /// If the input fails. Faulty content is not an error: see [`Page::faults`].
    pub fn read_page(&mut self, page: &mut Page) -> io::Result<bool> {
        match &mut self.0 {
            Envelope::Modca(reader) => reader.read_page(page),
            Envelope::Ipds(reader) => reader.read_page(page),
        }
    }
}
