//! PDF 1.4, written as its pages come.
//!
//! pdf-writer makes each object. It would keep a whole file in memory, so the index of the
//! objects, the cross-reference table, is kept here.

mod file;
mod fonts;
mod packer;
mod page;
mod stream;

use std::collections::VecDeque;
use std::io::Write;
use std::sync::Arc;

use pdf_writer::writers::Catalog;
use pdf_writer::{Filter, Name, Rect, Ref};

use self::file::{File, USUAL_BYTES};
use self::fonts::Fonts;
pub use self::page::PdfPage;
use crate::Error;
use crate::image::Planes;

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
/// The font dictionary that all pages share.
const FONTS: Ref = Ref::new(3);

/// Pages hang in groups from the page tree, so that a viewer finds one without reading them all.
const PAGES_IN_A_GROUP: usize = 512;

/// An image is written again only after this many others, or others of this many bytes.
const RECENT_IMAGES: usize = 64;
const RECENT_IMAGE_BYTES: usize = 32 << 20;

/// Writes pages to a PDF file as they come, keeping 16 bytes for each. It never seeks, so the
/// output may be a pipe.
#[derive(Debug)]
pub struct PdfWriter<W: Write> {
    file: File<W>,
    groups: Vec<Ref>,
    /// The pages of the last group, until that is written.
    group: Vec<Ref>,
    pages: usize,
    fonts: Fonts,
    images: VecDeque<(Arc<Planes>, Ref)>,
}

impl<W: Write> PdfWriter<W> {
    /// A file without pages. It is complete only after [`finish`](Self::finish).
    pub fn new(out: W) -> Self {
        Self {
            file: File::new(out, FONTS),
            groups: Vec::new(),
            group: Vec::new(),
            pages: 0,
            fonts: Fonts::default(),
            images: VecDeque::new(),
        }
    }

    /// Appends a page.
    ///
    /// # Errors
    /// If the output fails, or the file would pass the 10 GB that PDF 1.4 can index.
    pub fn add_page(&mut self, page: PdfPage) -> Result<(), Error> {
        let images = page.images.into_iter().map(|planes| self.add_image(planes));
        let images = images.collect::<Result<Vec<_>, _>>()?;
        let content = self.file.add(|chunk, id| {
            chunk.reserve(page.content.len() + USUAL_BYTES);
            chunk.stream(id, &page.content).filter(Filter::FlateDecode);
        })?;
        if self.group.is_empty() {
            self.groups.push(self.file.reserve());
        }
        let parent = self.groups[self.groups.len() - 1];
        self.group.push(self.file.add(|chunk, id| {
            let mut object = chunk.page(id);
            object.parent(parent).contents(content);
            object.media_box(Rect::new(0.0, 0.0, page.width, page.height));
            let mut resources = object.resources();
            resources.pair(Name(b"Font"), FONTS);
            if !images.is_empty() {
                let mut names = resources.x_objects();
                for (index, image) in images.into_iter().enumerate() {
                    names.pair(Name(page::image_name(index).as_bytes()), image);
                }
            }
        })?);
        self.fonts.extend(page.fonts);
        self.pages += 1;
        if self.group.len() == PAGES_IN_A_GROUP { self.end_group() } else { Ok(()) }
    }

    /// Completes the file and gives the output back.
    ///
    /// # Errors
    /// If there is no page, or as for [`add_page`](Self::add_page).
    pub fn finish(mut self) -> Result<W, Error> {
        if self.pages == 0 {
            return Err(Error::NoPages);
        }
        self.end_group()?;
        self.fonts.write(&mut self.file, FONTS)?;
        self.file.write(PAGE_TREE, |chunk, id| {
            chunk.pages(id).kids(self.groups).count(self.pages as i32);
        })?;
        self.file.write(CATALOG, |chunk, id| {
            chunk.indirect(id).start::<Catalog<'_>>().pages(PAGE_TREE);
        })?;
        self.file.finish(CATALOG)
    }

    fn end_group(&mut self) -> Result<(), Error> {
        let (Some(&group), count @ 1..) = (self.groups.last(), self.group.len()) else {
            return Ok(());
        };
        self.file.write(group, |chunk, id| {
            chunk.pages(id).parent(PAGE_TREE).kids(self.group.drain(..)).count(count as i32);
        })
    }

    fn add_image(&mut self, planes: Arc<Planes>) -> Result<Ref, Error> {
        if let Some(&(_, id)) = self.images.iter().find(|(recent, _)| *recent == planes) {
            return Ok(id);
        }
        let mut add_plane = |samples: &[u8], is_gray: bool, mask: Option<Ref>| {
            self.file.add(|chunk, id| {
                let mut image = chunk.image_xobject(id, samples);
                image.width(planes.width as i32).height(planes.height as i32).bits_per_component(8);
                image.color_space_name(Name(if is_gray { b"DeviceGray" } else { b"DeviceRGB" }));
                image.filter(Filter::FlateDecode);
                if let Some(mask) = mask {
                    image.s_mask(mask);
                }
            })
        };
        let mask = planes.alpha.as_ref().map(|alpha| add_plane(alpha, true, None)).transpose()?;
        let id = add_plane(&planes.color, planes.is_gray, mask)?;
        let mut bytes = 0;
        self.images.truncate(RECENT_IMAGES - 1);
        self.images.retain(|(recent, _)| {
            bytes += recent.color.len() + recent.alpha.as_ref().map_or(0, Vec::len);
            bytes <= RECENT_IMAGE_BYTES
        });
        self.images.push_front((planes, id));
        Ok(id)
    }
}
