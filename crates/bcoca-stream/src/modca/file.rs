//! Reads a print file page by page [Print File; Document].

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bcoca_core::Device;

use super::bar_code::BarCode;
use super::contents::{Contents, Item};
use super::environment::{ActiveEnvironment, Mandatory};
use super::fields::Fields;
use super::framing::Framing;
use super::id::Id;
use super::library::{self, Library, Scope};
use super::limits;
use super::measure::Surface;
use super::media::Media;
use super::placer::{Frame, Placer};
use super::resource::{Body, Kind, Resource};
use super::site::PageEnd;
use crate::Page;
use crate::fault::{Fault, Faults};

#[derive(Debug)]
pub(crate) struct FileReader<R> {
    fields: Fields<R>,
    device: Device,
    library: Library,
    media: Media,
    faults: Faults,
    pages: u64,
    /// Where the open resource group or document began.
    open: Option<(Id, u64)>,
    /// `None` once the input has shown itself to be more than resources.
    unwrapped: Option<Unwrapped>,
    environment: ActiveEnvironment,
    bar_code: BarCode,
}

/// The resources outside any resource group. If the input has nothing else, they are its pages.
#[derive(Debug, Default)]
struct Unwrapped {
    resources: VecDeque<Arc<Resource>>,
    bytes: usize,
}

impl<R: Read> FileReader<R> {
    pub(crate) fn new(input: R, framing: Framing, device: &Device) -> Self {
        Self {
            fields: Fields::new(input, framing),
            device: device.clone(),
            library: Library::default(),
            media: Media::default(),
            faults: Faults::default(),
            pages: 0,
            open: None,
            unwrapped: Some(Unwrapped::default()),
            environment: ActiveEnvironment::default(),
            bar_code: BarCode::default(),
        }
    }

    pub(crate) fn add_resource_folder(&mut self, path: PathBuf) {
        self.library.folders.add(path);
    }

    pub(crate) fn on_resource_file(&mut self, listener: fn(&Path)) {
        self.library.folders.listener = Some(listener);
    }

    pub(crate) fn read_page(&mut self, page: &mut Page) -> io::Result<bool> {
        page.clear();
        let found = self.next_page(page) || self.next_unwrapped(page);
        self.pages += u64::from(found);
        page.number = self.pages;
        self.faults.move_to(&mut page.faults);
        if found { Ok(true) } else { self.fields.take_error().map_or(Ok(false), Err) }
    }

    #[inline]
    fn next_page(&mut self, page: &mut Page) -> bool {
        let mut has_strays = false;
        while let Some(id) = self.fields.advance(&mut self.faults) {
            let in_group = matches!(self.open, Some((Id::BRG, _)));
            match id {
                Id::BPG => self.page(page),
                Id::IPG => self.saved_page(page),
                Id::BAG | Id::PGD if !in_group => {
                    let fault = self.fields.current().fault("stands outside any page");
                    self.faults.push(fault.so("it is taken to begin one"));
                    self.fields.put_back();
                    self.page(page);
                }
                Id::BDA if !in_group && !std::mem::replace(&mut has_strays, true) => {
                    self.faults.push(Fault::stray(&self.fields.current()));
                    continue;
                }
                _ => {
                    self.between_pages(id, in_group);
                    continue;
                }
            }
            self.unwrapped = None;
            return true;
        }
        if let Some((begin, offset)) = self.open.take() {
            self.faults.push(Fault::unended(begin, offset, self.fields.position()));
        }
        false
    }

    fn between_pages(&mut self, id: Id, in_group: bool) {
        let offset = self.fields.current().offset;
        match id {
            Id::BRG => {
                self.open = Some((id, offset));
                self.media.begin_resource_group();
            }
            Id::BDT => {
                (self.open, self.unwrapped) = (Some((id, offset)), None);
                self.media.begin_document();
            }
            Id::ERG | Id::EDT => self.open = None,
            Id::EPF => {
                self.library.forget(Scope::PrintFile);
                self.media = Media::default();
            }
            Id::BMM => self.media.read_internal_map(&mut self.fields, &mut self.faults),
            Id::IMM => self.media.invoke(&self.fields.current(), &mut self.faults),
            Id::BBC if !in_group && self.unwrapped.is_none() => {
                self.faults.push(
                    self.fields.current().fault("stands outside any page").so("it is not drawn"),
                );
                self.bar_code.read(&mut self.fields, &mut self.faults);
            }
            // In a document, a container is metadata.
            Id::BOC if matches!(self.open, Some((Id::BDT, _))) => {}
            _ if id == Id::BRS || Kind::begun_by(id).is_some() => self.resource(offset, in_group),
            _ => {}
        }
    }

    fn resource(&mut self, offset: u64, in_group: bool) {
        let Some(resource) =
            self.library.read(Scope::PrintFile, &mut self.fields, &mut self.faults)
        else {
            return;
        };
        let kind = resource.kind;
        match (&resource.body, self.unwrapped.as_mut().filter(|_| !in_group)) {
            (Body::FormMap(_), _) => self.media.offer_form_map(resource),
            (Body::Group(_), Some(unwrapped)) if unwrapped.bytes < limits::RESOURCE_BYTES => {
                unwrapped.bytes += size_of::<Resource>() + resource.bytes;
                unwrapped.resources.push_back(resource);
            }
            (Body::Group(_) | Body::TooLarge, Some(_)) if !kind.is_image() => {
                self.faults.push(library::too_large(kind, offset, format_args!("the {kind}")));
            }
            (Body::TooLarge, _) if kind == Kind::FormMap => {
                self.faults.push(library::too_large(kind, offset, format_args!("the {kind}")));
            }
            _ => {}
        }
    }

    /// Reads from the current field to the end of the page that it begins.
    #[inline]
    fn page(&mut self, page: &mut Page) {
        let Self { fields, environment, bar_code, .. } = self;
        let mut placer = Placer::new(page, &mut self.library, &mut self.faults, &self.device);
        let mut contents = Contents::new(Id::BPG, fields.current().offset);
        environment.clear();
        let mut item = contents.next(fields, environment, placer.faults);
        while item == Some(Item::ResourceGroup) {
            read_page_resources(fields, placer.library, placer.faults);
            item = contents.next(fields, environment, placer.faults);
        }
        begin_page(&mut placer, environment, &mut self.media);
        while let Some(found) = item {
            if found == Item::BarCode {
                bar_code.read(fields, placer.faults);
                placer.bar_code(bar_code, &Frame::page(environment));
            } else {
                placer.include(&fields.current(), &Frame::page(environment));
            }
            item = contents.next(fields, environment, placer.faults);
        }
        let surface = environment.surface.sound().filter(|_| fields.has_reached(Id::EPG));
        page.end = surface.map(|it| PageEnd { offset: fields.current().offset, units: it.units });
        self.library.forget(Scope::Page);
    }

    /// An Include Page between pages is a page itself.
    fn saved_page(&mut self, page: &mut Page) {
        (page.width, page.height) = (Surface::LETTER.size.x, Surface::LETTER.size.y);
        let mut placer = Placer::new(page, &mut self.library, &mut self.faults, &self.device);
        let placed = placer.saved_page(&self.fields.current(), |placer, document, saved| {
            begin_page(placer, &saved.environment, &mut self.media);
            placer.whole_page(document, saved, &saved.environment)
        });
        placer.report(placed);
    }

    fn next_unwrapped(&mut self, page: &mut Page) -> bool {
        let next = self.unwrapped.as_mut().and_then(|unwrapped| unwrapped.resources.pop_front());
        let Some(resource @ Resource { body: Body::Group(group), .. }) = next.as_deref() else {
            return false;
        };
        self.environment.surface = Mandatory::Sound(Surface::LETTER);
        let environment =
            if resource.kind == Kind::Overlay { &group.environment } else { &self.environment };
        let mut placer = Placer::new(page, &mut self.library, &mut self.faults, &self.device);
        begin_page(&mut placer, environment, &mut Media::default());
        let placed = placer.whole_page(resource, group, environment);
        placer.report(placed);
        true
    }
}

/// Sets the page's size, and lays the overlays of the form map under its own objects.
#[inline]
fn begin_page(placer: &mut Placer<'_>, environment: &ActiveEnvironment, media: &mut Media) {
    let size = environment.surface.sound().unwrap_or(&Surface::LETTER).size;
    (placer.page.width, placer.page.height) = (size.x, size.y);
    if let Some((map, index)) = media.next_page() {
        placer.form_overlays(map, index, &Frame::page(environment));
    }
}

/// The retired IS/2 interchange set allows a resource group at the start of a page.
fn read_page_resources<R: Read>(
    fields: &mut Fields<R>,
    library: &mut Library,
    faults: &mut Faults,
) {
    while let Some(id) = fields.advance(faults).filter(|&id| id != Id::ERG) {
        match id {
            Id::BAG | Id::BPG | Id::EPG | Id::BDT | Id::EDT => return fields.put_back(),
            _ if id == Id::BRS || Kind::begun_by(id).is_some() => {
                library.read(Scope::Page, fields, faults);
            }
            _ => {}
        }
    }
}
