//! Reads a print file page by page [Print File; Document].

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bcoca_core::{Device, Transform};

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
use super::pageless;
use super::pieces::Pieces;
use super::placer::{Frame, Placer, Tally};
use super::resource::{Body, Kind, Resource};
use super::sheets::Sheets;
use super::site::PageEnd;
use crate::fault::{Fault, Faults};
use crate::sheet::Layer;
use crate::{Face, Page, Side};

#[derive(Debug)]
pub(crate) struct FileReader<R> {
    fields: Fields<R>,
    device: Device,
    library: Library,
    media: Media,
    sheets: Sheets,
    pieces: Pieces,
    /// What the sheets without a page have asked for since the last page.
    constant_sheets: Tally,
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
    /// What the input is, if it gives no page.
    first: Option<&'static str>,
}

impl<R: Read> FileReader<R> {
    pub(crate) fn new(input: R, framing: Framing, device: &Device) -> Self {
        Self {
            fields: Fields::new(input, framing),
            device: device.clone(),
            library: Library::default(),
            media: Media::default(),
            sheets: Sheets::default(),
            pieces: Pieces::new(),
            constant_sheets: Tally::default(),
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

    pub(crate) fn choose_form_map(&mut self, file_or_name: PathBuf) {
        self.media.chosen = Some(file_or_name);
    }

    pub(crate) fn set_duplex(&mut self, is_duplex: bool) {
        self.sheets.is_duplex = is_duplex;
    }

    pub(crate) fn set_piece_level(&mut self, level: usize) {
        self.pieces.level = level;
    }

    #[cfg(feature = "flatten")]
    pub(crate) fn has_met_shared_bar_codes(&self) -> bool {
        self.library.has_met_bar_codes
    }

    pub(crate) fn on_resource_file(&mut self, listener: fn(&Path)) {
        self.library.folders.listener = Some(listener);
    }

    pub(crate) fn read_page(&mut self, page: &mut Page) -> io::Result<bool> {
        page.clear();
        self.constant_sheets = Tally::default();
        let found = self.next_page(page)? || self.next_unwrapped(page);
        if !found {
            self.end_input(page);
        }
        self.pages += u64::from(found);
        page.number = self.pages;
        self.faults.move_to(page);
        if found { Ok(true) } else { self.fields.take_error().map_or(Ok(false), Err) }
    }

    #[inline]
    fn next_page(&mut self, page: &mut Page) -> io::Result<bool> {
        let mut has_strays = false;
        while let Some(id) = self.fields.advance(&mut self.faults) {
            let in_group = matches!(self.open, Some((Id::BRG, _)));
            if self.media.awaits_chosen() && matches!(id, Id::BDT | Id::IMM | Id::BPG | Id::IPG) {
                self.media.find_chosen(&mut self.library, &mut self.faults)?;
                self.sheets.begin_document(self.media.first_map());
            }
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
                Id::IMM => {
                    self.invoke_medium_map(page);
                    continue;
                }
                _ => {
                    self.between_pages(id, in_group);
                    continue;
                }
            }
            self.unwrapped = None;
            self.media.forget_internal_map();
            return Ok(true);
        }
        if let Some((begin, offset)) = self.open.take() {
            self.faults.push(Fault::unended(begin, offset, self.fields.position()));
        }
        Ok(false)
    }

    fn end_input(&mut self, trailer: &mut Page) {
        self.pieces.describe(trailer);
        // Not the side of whatever page the buffer held before.
        let last = trailer.new_sides.last().copied().unwrap_or_default();
        trailer.lie_on(last, Transform::IDENTITY);
        let first = self.unwrapped.take().and_then(|unwrapped| unwrapped.first);
        if let Some(what) = first.filter(|_| self.pages == 0) {
            let note = Fault::new(0, format_args!("the input is {what}, and has no pages"));
            self.faults.note(note.so("nothing is checked"));
        }
    }

    fn invoke_medium_map(&mut self, page: &mut Page) {
        let map = self.media.invoke(&self.fields.current(), &mut self.faults);
        let mut placer = Placer::new(page, &mut self.library, &mut self.faults, &self.device);
        placer.tally = self.constant_sheets;
        self.sheets.invoke(map, &mut placer);
        self.constant_sheets = placer.tally;
        page.set_layer(Layer::Page);
    }

    fn between_pages(&mut self, id: Id, in_group: bool) {
        let offset = self.fields.current().offset;
        if !in_group || id == Id::BDT {
            self.pieces.read(&self.fields.current(), &mut self.faults);
        }
        if let Some(unwrapped) = &mut self.unwrapped {
            unwrapped.first = unwrapped.first.or(pageless::describe(id));
        }
        match id {
            Id::BRG => {
                self.open = Some((id, offset));
                self.media.begin_resource_group();
            }
            Id::BDT => {
                (self.open, self.unwrapped) = (Some((id, offset)), None);
                self.sheets.begin_document(self.media.first_map());
            }
            Id::ERG | Id::EDT => self.open = None,
            Id::EPF => {
                self.library.forget(Scope::PrintFile);
                self.media.end_print_file();
                self.sheets.begin_document(None);
            }
            Id::BMM => self.media.read_internal_map(&mut self.fields, &mut self.faults),
            Id::BPM | Id::BDM => {
                pageless::skip_page_definition(&mut self.fields, in_group, &mut self.faults)
            }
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
            (Body::FormMap(_), _) if self.media.offer_form_map(resource.clone()) => {
                self.sheets.begin_document(self.media.first_map());
            }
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
        let Self { fields, environment, bar_code, pieces, sheets, .. } = self;
        let begins_piece = pieces.begin_page(&fields.current());
        let mut placer = Placer::new(page, &mut self.library, &mut self.faults, &self.device);
        let mut contents = Contents::new(Id::BPG, fields.current().offset);
        environment.clear();
        let mut item = contents.next(fields, environment, placer.faults);
        while let Some(early @ (Item::ResourceGroup | Item::Tag)) = item {
            match early {
                Item::Tag => pieces.add_tag(&fields.current(), placer.faults),
                _ => read_page_resources(fields, placer.library, placer.faults),
            }
            item = contents.next(fields, environment, placer.faults);
        }
        set_size(placer.page, environment.surface.sound());
        sheets.place_page(begins_piece, &mut placer);
        while let Some(found) = item {
            match found {
                Item::BarCode => {
                    bar_code.read(fields, placer.faults);
                    placer.bar_code(bar_code, &Frame::page(environment));
                }
                Item::Tag => pieces.add_tag(&fields.current(), placer.faults),
                _ => placer.include(&fields.current(), &Frame::page(environment)),
            }
            item = contents.next(fields, environment, placer.faults);
        }
        let surface = environment.surface.sound().filter(|_| fields.has_reached(Id::EPG));
        page.end = surface.map(|it| PageEnd { offset: fields.current().offset, units: it.units });
        pieces.end_page(page);
        self.library.forget(Scope::Page);
    }

    /// An Include Page between pages is a page itself.
    fn saved_page(&mut self, page: &mut Page) {
        let begins_piece = self.pieces.begin_page(&self.fields.current());
        let mut placer = Placer::new(page, &mut self.library, &mut self.faults, &self.device);
        let mut is_found = false;
        let placed = placer.saved_page(&self.fields.current(), |placer, document, saved| {
            is_found = true;
            set_size(placer.page, saved.environment.surface.sound());
            self.sheets.place_page(begins_piece, placer);
            placer.whole_page(document, saved, &saved.environment)
        });
        if !is_found {
            set_size(placer.page, None);
            self.sheets.place_page(begins_piece, &mut placer);
        }
        placer.report(placed);
        self.pieces.end_page(page);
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
        set_size(placer.page, environment.surface.sound());
        placer.page.fill_side(Side::new(self.pages + 1, Face::Front, placer.page.size()));
        let placed = placer.whole_page(resource, group, environment);
        placer.report(placed);
        true
    }
}

#[inline]
fn set_size(page: &mut Page, surface: Option<&Surface>) {
    let Surface { units, size } = *surface.unwrap_or(&Surface::LETTER);
    (page.width, page.height, page.units_per_inch) = (size.x, size.y, Some(units.0));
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
