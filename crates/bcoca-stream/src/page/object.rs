//! One bar code object at its place, and its exceptions as the envelope sees them.

use std::sync::Arc;

use bcoca_core::{
    Bsd, Color, Environment, Exception, JobFont, Object, Point, Processor, Rect, Transform,
};

use crate::modca::Site;
use crate::parts::Parts;
use crate::sheet::{Layer, Side};
use crate::{Fault, FaultKind};

/// One bar code object at one place on a page or a side.
#[derive(Debug, Clone, Default)]
pub struct PlacedObject {
    offset: u64,
    pub(crate) source: Option<Arc<str>>,
    pub(crate) parts: Parts,
    pub(crate) environment: Environment,
    pub(crate) font: Option<JobFont>,
    pub(crate) area: Option<ObjectArea>,
    pub(crate) images: Vec<(u16, Arc<[u8]>)>,
    pub(crate) object: Object,
    pub(crate) developed: bool,
    pub(crate) site: Site,
    /// For each exception, what the envelope did in place of the standard action, if anything.
    pub(crate) responses: Vec<Option<Response>>,
    pub(super) side: Side,
    to_side: Transform,
    is_on_page: bool,
    is_on_every_copy: bool,
    /// Whether only the paper bounds it, and the paper's size is not known.
    pub(crate) may_leave_paper: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Response {
    pub(crate) action: &'static str,
    pub(crate) terminates: bool,
}

/// An object area that is painted before its bar codes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ObjectArea {
    /// From the area to the page.
    pub transform: Transform,
    /// The extent along the area's X axis.
    pub width: f64,
    /// The extent along its Y axis.
    pub height: f64,
    /// What it is painted with.
    pub color: Color,
}

/// An exception, as its envelope sees it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Report<'a> {
    /// What was wrong.
    pub exception: &'a Exception,
    /// Where the faulty parameter is, in bytes from the start of the input.
    pub offset: u64,
    /// Whether it ended the object.
    pub terminates: bool,
    /// What was done: the standard action, or in IPDS the response that overrides it.
    pub action: &'a str,
}

impl PlacedObject {
    /// Where its first structured field or command is, in bytes from the start of the input.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The resource file that holds it, if the input does not. Offsets then count in that file.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// Whether it comes from an overlay, a page segment or a saved page, so that it cannot be
    /// taken off this page alone.
    #[doc(hidden)]
    pub fn is_shared(&self) -> bool {
        self.site.is_shared()
    }

    /// Its symbol descriptor, as the input has it.
    pub fn bsd(&self) -> &[u8] {
        self.descriptor().0
    }

    /// The triplets that follow its BSD.
    pub fn triplets(&self) -> &[u8] {
        self.descriptor().1
    }

    /// The data of each symbol, as the input has it.
    pub fn bsas(&self) -> impl Iterator<Item = &[u8]> {
        self.parts.iter().skip(1)
    }

    /// What the envelope sets around it. With this and its bytes, any processor can develop it.
    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// The font that the job maps for its HRI, if the input or a resource folder has it.
    pub fn font(&self) -> Option<&JobFont> {
        self.font.as_ref()
    }

    /// Whether it is one of a page's [objects](crate::Page::objects). If not, it is a
    /// [sheet object](crate::Page::sheet_objects), and its side stands for the page.
    pub fn is_on_page(&self) -> bool {
        self.is_on_page
    }

    /// The first side that it prints on.
    pub fn side(&self) -> Side {
        self.side
    }

    /// From where [`Object::page_transform`] leads to its side.
    pub fn to_side(&self) -> Transform {
        self.to_side
    }

    /// Whether it prints on `side`. A page's objects print on every copy, and those of a medium
    /// overlay on the copies that call for it.
    pub fn prints_on(&self, side: &Side) -> bool {
        self.side == *side || self.is_on_every_copy && self.side.shares_pages_with(side)
    }

    /// The same for a copy of its own side, by its number from 1.
    pub fn is_on_copy(&self, copy: u32) -> bool {
        self.is_on_every_copy || self.side.copies().contains(&copy)
    }

    /// Its symbols and exceptions; `None` until the page is [developed](crate::Page::develop).
    pub fn object(&self) -> Option<&Object> {
        self.developed.then_some(&self.object)
    }

    /// Its exceptions, with their places in the input.
    pub fn reports(&self) -> impl Iterator<Item = Report<'_>> {
        let exceptions = self.object().map_or(&[][..], Object::exceptions);
        exceptions.iter().enumerate().map(|(index, exception)| {
            let part = self.parts.offset(exception.symbol().map_or(0, |symbol| symbol + 1));
            let response = self.responses.get(index).copied().flatten();
            Report {
                exception,
                offset: part.map_or(self.offset, |part| part + exception.offset() as u64),
                terminates: response.map_or(exception.terminates(), |response| response.terminates),
                action: response.map_or(exception.action(), |response| response.action),
            }
        })
    }

    /// Its object area, if that has a color.
    pub fn area(&self) -> Option<&ObjectArea> {
        self.area.as_ref()
    }

    /// The image that a local ID of QR Code with Image stands for: the file in an object
    /// container, or an IOCA image segment.
    pub fn image(&self, local_id: u16) -> Option<&[u8]> {
        self.images.iter().find(|(id, _)| *id == local_id).map(|(_, bytes)| &**bytes)
    }

    fn descriptor(&self) -> (&[u8], &[u8]) {
        let bytes = self.parts.iter().next().unwrap_or_default();
        bytes.split_at(bytes.len().min(Bsd::LENGTH))
    }

    /// Appends the BSD with its triplets, or after it a BSA, which begins at `offset` in the input.
    pub(crate) fn push_part(&mut self, offset: u64, bytes: &[u8]) {
        self.parts.push(offset, bytes);
    }

    #[inline]
    pub(super) fn reset(&mut self, offset: u64, layer: Layer, side: Side, to_side: Transform) {
        (self.offset, self.side, self.to_side) = (offset, side, to_side);
        self.is_on_page = matches!(layer, Layer::Page | Layer::UnderPage);
        self.is_on_every_copy = matches!(layer, Layer::Page | Layer::BlankPage(_));
        (self.developed, self.may_leave_paper) = (false, false);
        (self.area, self.source, self.font) = (None, None, None);
        self.parts.clear();
        self.images.clear();
        self.responses.clear();
    }

    #[inline]
    pub(super) fn develop(&mut self, processor: &mut Processor) {
        let Self { parts, environment, font, object, .. } = self;
        self.developed = process(parts, environment, font.as_ref(), processor, object);
    }

    /// Develops it once more, as on another device, into an object of the caller's.
    #[cfg(feature = "flatten")]
    pub(crate) fn develop_into(&self, processor: &mut Processor, object: &mut Object) {
        process(&self.parts, &self.environment, self.font.as_ref(), processor, object);
    }

    /// Past the edge of an assumed paper, a symbol may be sound or may be cut off. One that stays on
    /// its page is no more in doubt than the page's own.
    pub(super) fn check_assumed_paper(&self, page: Point) -> Option<Fault> {
        /// More than a symbol moves when it snaps to a pel, in inches.
        const SLACK: f64 = 0.005;
        let passes = |it: &Rect, size: Point| {
            it.x.min(it.y) < -SLACK || it.right() > size.x + SLACK || it.bottom() > size.y + SLACK
        };
        let (to_page, paper) = (self.object.page_transform(), self.side.size);
        let extents = self.object.symbols().iter().map(|symbol| to_page.bounds(&symbol.extent()));
        let off_page = extents.filter(|extent| !self.is_on_page || passes(extent, page));
        let far = off_page.map(|it| self.to_side.bounds(&it)).find(|it| passes(it, paper))?;
        let message = format_args!(
            "a bar code of an overlay reaches to ({:.3}, {:.3}) in on {}, and the medium map gives \
             no size of the paper, which seems to be {:.3} by {:.3} in",
            far.right(),
            far.bottom(),
            self.side,
            paper.x,
            paper.y,
        );
        let fault = Fault::new(self.offset, message).of_kind(FaultKind::Unchecked);
        Some(fault.so("it is drawn, but may be cut off").in_file(self.source.as_deref()))
    }

    /// Says so if its bars lost less than the device's bar width reduction.
    #[cold]
    pub(super) fn check_bar_reduction(&self) -> Option<Fault> {
        self.object()?.symbols().iter().find(|symbol| symbol.is_bar_reduction_limited())?;
        let found = "the bar width reduction would take more than half of the narrowest bar";
        let fault = Fault::new(self.offset, found).so("it is limited to that half");
        Some(fault.of_kind(FaultKind::Unsupported).in_file(self.source()))
    }

    #[inline]
    pub(super) fn heap_bytes(&self) -> usize {
        // A spare object would keep an image alive after its resource has been replaced.
        let images = self.images.iter().filter(|(_, bytes)| Arc::strong_count(bytes) == 1);
        self.parts.heap_bytes()
            + self.object.heap_bytes()
            + self.images.capacity() * size_of::<(u16, Arc<[u8]>)>()
            + images.map(|(_, bytes)| bytes.len()).sum::<usize>()
    }
}

/// Whether the object has begun. The readers place no object whose BSD is short.
#[inline]
fn process(
    parts: &Parts,
    environment: &Environment,
    font: Option<&JobFont>,
    processor: &mut Processor,
    object: &mut Object,
) -> bool {
    let mut parts = parts.iter();
    let has_begun = processor.begin(parts.next().unwrap_or_default(), environment, object).is_ok();
    if let Some(font) = font {
        object.set_font(font);
    }
    for bsa in parts {
        processor.develop(bsa, object);
    }
    has_begun
}
