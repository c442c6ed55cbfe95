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
/// use bcoca_stream::Reader;
///
/// let device = Device::default();
/// let file = std::fs::File::open("statements.afp")?;
/// let mut reader = Reader::new(file, &device)?.with_resource_folder("reslib");
/// let mut processor = Processor::new(device);
/// while let Some(page) = reader.next_page()? {
///     page.develop(&mut processor);
///     page.faults().iter().for_each(|fault| println!("{fault}"));
///     for report in page.all_objects().flat_map(|placed| placed.reports()) {
///         println!("page {}: {}", page.number(), report.exception);
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    envelope: Envelope<Input<R>>,
    /// The buffer that [`next_page`](Self::next_page) lends.
    page: Box<Page>,
    /// Whether the caller of [`read_page`](Self::read_page) looks at sheet objects.
    takes_sheet_objects: bool,
}

/// The bytes by which the input was recognized, and the rest.
type Input<R> = Chain<Cursor<Vec<u8>>, R>;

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
            return Ok(Self::of(Envelope::Ipds(Box::new(reader))));
        }
        let framing = framing
            .or_else(|| Framing::search(&head).filter(|_| !foreign::is_archive(&head)))
            .ok_or_else(|| OpenError::NotAPrintStream { cause: foreign::describe(&head) })?;
        if let Some(cause) = modca::refusal(&head, framing) {
            return Err(OpenError::NotAPrintStream { cause });
        }
        let reader = modca::FileReader::new(Cursor::new(head).chain(input), framing, device);
        Ok(Self::of(Envelope::Modca(Box::new(reader))))
    }

    fn of(envelope: Envelope<Input<R>>) -> Self {
        Self { envelope, page: Box::default(), takes_sheet_objects: false }
    }

    /// Says that the caller looks at [`Page::sheet_objects`], so that
    /// [`read_page`](Self::read_page) need not point them out with a fault.
    #[must_use]
    pub fn with_sheet_objects(self) -> Self {
        Self { takes_sheet_objects: true, ..self }
    }

    /// Adds a folder in which to look for the MO:DCA resources that the input lacks. Folders are
    /// searched in the order in which they were added.
    #[must_use]
    pub fn with_resource_folder(self, path: impl Into<PathBuf>) -> Self {
        self.in_modca(|reader| reader.add_resource_folder(path.into()))
    }

    /// Chooses the MO:DCA form map, as a print request does, in place of the first inline one. It
    /// is a file, or else the name of one that is inline or in the resource folders. If it is
    /// neither, reading the first page fails.
    #[must_use]
    pub fn with_form_map(self, file_or_name: impl Into<PathBuf>) -> Self {
        self.in_modca(|reader| reader.choose_form_map(file_or_name.into()))
    }

    /// Puts two MO:DCA pages on a sheet where no medium map says how many go on one. Each piece
    /// and each Invoke Medium Map then starts a new sheet.
    #[must_use]
    pub fn with_duplex(self, is_duplex: bool) -> Self {
        self.in_modca(|reader| reader.set_duplex(is_duplex))
    }

    /// Says which MO:DCA page groups are [pieces](Page::piece): 1, the default, for the outermost,
    /// 2 for those within them, and 0 for whole documents. A run of pages that stands outside all
    /// groups of that level is a piece too, and so a document without any is one.
    #[must_use]
    pub fn with_piece_level(self, level: usize) -> Self {
        self.in_modca(|reader| reader.set_piece_level(level))
    }

    /// Tells `listener` of each resource file that is read.
    #[doc(hidden)]
    #[must_use]
    pub fn on_resource_file(self, listener: fn(&Path)) -> Self {
        self.in_modca(|reader| reader.on_resource_file(listener))
    }

    /// Whether an inline resource that has been read so far may hold a bar code object.
    #[cfg(feature = "flatten")]
    pub(crate) fn has_met_shared_bar_codes(&self) -> bool {
        matches!(&self.envelope, Envelope::Modca(reader) if reader.has_met_shared_bar_codes())
    }

    fn in_modca(mut self, set: impl FnOnce(&mut modca::FileReader<Input<R>>)) -> Self {
        if let Envelope::Modca(reader) = &mut self.envelope {
            set(reader);
        }
        self
    }

    /// The next page, whether it has bar codes or not. The objects of MO:DCA are yet to be
    /// [developed](Page::develop). Those of IPDS already are, for the reader's own device, because
    /// an exception there decides what becomes of the commands after it.
    ///
    /// If faults, notes or bar codes follow the last page, one more is given: the
    /// [trailer](Page::is_trailer). So a loop that treats all alike misses nothing.
    ///
    /// # Errors
    /// If the input fails. Faulty content is not an error: see [`Page::faults`].
    pub fn next_page(&mut self) -> io::Result<Option<&mut Page>> {
        let page = &mut *self.page;
        let is_page = self.envelope.read_page(page)?;
        let is_empty = page.faults.is_empty() && page.notes.is_empty() && page.new_sides.is_empty();
        Ok((is_page || !is_empty).then_some(page))
    }

    /// Like [`next_page`](Self::next_page), with the caller's buffer, which another thread can take.
    ///
    /// At the end it returns `false`, and `page` is the trailer, which is not to be passed over.
    /// A page that brings [sheet objects](Page::sheet_objects) has a fault that says so, unless the
    /// reader was made [`with_sheet_objects`](Self::with_sheet_objects). So a loop over
    /// [`Page::objects`] and [`Page::faults`] alone loses no bar code in silence.
    ///
    /// # Errors
    /// If the input fails.
    pub fn read_page(&mut self, page: &mut Page) -> io::Result<bool> {
        let is_page = self.envelope.read_page(page)?;
        if !self.takes_sheet_objects {
            page.report_sheet_objects();
        }
        Ok(is_page)
    }
}

impl<R: Read> Envelope<R> {
    fn read_page(&mut self, page: &mut Page) -> io::Result<bool> {
        let is_page = match self {
            Self::Modca(reader) => reader.read_page(page),
            Self::Ipds(reader) => reader.read_page(page),
        }?;
        page.is_trailer = !is_page;
        page.tells_its_piece = matches!(self, Self::Modca(_));
        Ok(is_page)
    }
}
