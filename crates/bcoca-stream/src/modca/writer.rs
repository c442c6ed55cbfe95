//! Writes a document of pages with bar code objects.

mod image;
mod object;
mod output;

use std::io::{self, Write};

use self::image::Image;
pub(super) use self::object::{bar_code, object_area};
#[cfg(feature = "flatten")]
pub(super) use self::output::MAX_DATA;
use self::output::invalid;
pub(super) use self::output::{Output, Scale};
use super::id::Id;
use super::triplet;
use crate::Placement;

/// `DOC1` in code page 500, and two reserved bytes.
const DOCUMENT_NAME: &[u8] = b"\xC4\xD6\xC3\xF1\x40\x40\x40\x40\0\0";

/// Says that names are in CCSID 500.
const ENCODING: &[u8] = &[6, triplet::CHARACTER_SET, 0, 0, 0x01, 0xF4];

/// Writes an AFP file: one document, with X'5A' before each structured field.
///
/// A call that is refused writes nothing, and the writer stays usable. Each other call is one
/// write, so give it a buffered output.
///
/// ```
/// use bcoca_core::Bsd;
/// use bcoca_stream::{Placement, modca::Writer};
///
/// let code_39 = Bsd::new(0x01, 0x01).to_bytes();
/// let abc = [0x00, 0x01, 0x68, 0x00, 0x48, 0xC1, 0xC2, 0xC3];
/// let mut writer = Writer::new(Vec::new());
/// writer.begin_page(8.5, 11.0)?;
/// writer.bar_code(&Placement::new(1.0, 1.0, 2.0, 0.75), &code_39, &[&abc])?;
/// writer.end_page()?;
/// assert!(writer.finish()?.starts_with(&[0x5A]));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    pending: Output,
    state: State,
    images: Vec<Image>,
}

#[derive(Debug, Clone, Copy)]
enum State {
    Resources,
    Document,
    Page(Scale),
}

impl<W: Write> Writer<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W) -> Self {
        Self { out, pending: Output::default(), state: State::Resources, images: Vec::new() }
    }

    /// Adds an inline resource, which each QR Code with Image can then call for by `local_id`.
    /// `image` is a PNG, JPEG, TIFF or GIF file, or an IOCA image segment.
    ///
    /// # Errors
    /// After the first page has begun; if the ID is taken or over X'7FFF'; if the image is of
    /// another format, or is the 255th; or if the output fails.
    pub fn add_image(&mut self, local_id: u16, image: &[u8]) -> io::Result<()> {
        let State::Resources = self.state else {
            return Err(invalid("images must be added before the first page"));
        };
        let added = Image::new(local_id, image, &self.images)?;
        self.pending.clear();
        if self.images.is_empty() {
            self.pending.field(Id::BRG, &[])?;
        }
        added.write_resource(image, &mut self.pending)?;
        self.images.push(added);
        self.commit(State::Resources)
    }

    /// Begins a page of this size in inches.
    ///
    /// Positions are written in 1440ths of an inch, or in 240ths where a size is over 22.75 in.
    ///
    /// # Errors
    /// If a page is open; if a size is not over 0 and at most 136.5 in; or if the output fails.
    pub fn begin_page(&mut self, width: f64, height: f64) -> io::Result<()> {
        let scale = Scale::fitting(width.max(height));
        let (width, height) =
            (scale.extent(width, "page width")?, scale.extent(height, "page height")?);
        self.leave_resources()?;
        self.pending.field(Id::BPG, &[])?;
        self.pending.field(Id::BAG, &[])?;
        image::map(&self.images, image::Level::Page, &mut self.pending)?;
        self.pending.field(Id::PGD, &[&scale.units(), &width, &height, &[0; 3]])?;
        self.pending.field(Id::EAG, &[])?;
        self.commit(State::Page(scale))
    }

    /// Writes a bar code object with a symbol for each BSA. `bsd` may be followed by triplets.
    /// The contents of neither are checked.
    ///
    /// # Errors
    /// If no page is open; if the area is out of range; if `bsd` has under 23 bytes, or it or a
    /// BSA has over 32,744; or if the output fails.
    pub fn bar_code(&mut self, area: &Placement, bsd: &[u8], bsas: &[&[u8]]) -> io::Result<()> {
        let page = self.open_page()?;
        self.pending.clear();
        bar_code(area, [page; 2], &self.images, bsd, bsas, &mut self.pending)?;
        self.commit(self.state)
    }

    /// Ends the page.
    ///
    /// # Errors
    /// If no page is open, or if the output fails.
    pub fn end_page(&mut self) -> io::Result<()> {
        self.open_page()?;
        self.pending.clear();
        self.pending.field(Id::EPG, &[])?;
        self.commit(State::Document)
    }

    /// Ends any open page and the document, and flushes the output.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self) -> io::Result<W> {
        if let State::Page(_) = self.state {
            self.end_page()?;
        }
        self.leave_resources()?;
        self.pending.field(Id::EDT, &[])?;
        self.commit(State::Document)?;
        self.out.flush()?;
        Ok(self.out)
    }

    fn open_page(&self) -> io::Result<Scale> {
        match self.state {
            State::Page(scale) => Ok(scale),
            _ => Err(invalid("no page has begun")),
        }
    }

    /// Starts the pending bytes with whatever must come before a page.
    fn leave_resources(&mut self) -> io::Result<()> {
        self.pending.clear();
        match self.state {
            State::Resources => {
                if !self.images.is_empty() {
                    self.pending.field(Id::ERG, &[])?;
                }
                self.pending.field(Id::BDT, &[DOCUMENT_NAME, ENCODING])
            }
            State::Document => Ok(()),
            State::Page(_) => Err(invalid("the page before has not ended")),
        }
    }

    fn commit(&mut self, state: State) -> io::Result<()> {
        self.state = state;
        self.out.write_all(self.pending.bytes())
    }
}
