//! A page's bar code objects, each with its place. Both envelopes fill these types.

use std::sync::Arc;

use bcoca_core::{Color, Environment, Exception, Object, Processor, Transform};

use crate::Fault;
use crate::modca::{PageEnd, Site};
use crate::parts::Parts;

/// The bar code objects of one page. Lengths are in inches.
///
/// It is also the buffer that a reader fills: reuse one, and a page costs no allocation. Reading
/// and [developing](Self::develop) are separate, so that other threads can do the second.
#[derive(Debug, Clone, Default)]
pub struct Page {
    pub(crate) number: u64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// Those from `placed` on are spare.
    objects: Vec<PlacedObject>,
    placed: usize,
    pub(crate) faults: Vec<Fault>,
    /// `None` unless it is a MO:DCA page with a sound descriptor and End Page.
    pub(crate) end: Option<PageEnd>,
}

impl Page {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which page of the input it is, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The extent along X.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The extent along Y.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// The objects, in the order in which they are painted.
    pub fn objects(&self) -> &[PlacedObject] {
        &self.objects[..self.placed]
    }

    /// The faults of the envelope since the page before.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Makes the symbols and exceptions of each object that has none yet.
    pub fn develop(&mut self, processor: &mut Processor) {
        for placed in self.objects[..self.placed].iter_mut().filter(|placed| !placed.developed) {
            let PlacedObject { parts, environment, object, .. } = placed;
            let mut parts = parts.iter();
            let bsd = parts.next().unwrap_or_default();
            // The readers place no object whose BSD is short.
            placed.developed = processor.process(bsd, parts, environment, object).is_ok();
        }
    }

    /// Forgets the objects and faults. It keeps their allocations, unless those have grown far
    /// beyond a usual page's: large objects at ever new indices would otherwise add up.
    #[inline]
    pub(crate) fn clear(&mut self) {
        const SPARE_OBJECTS: usize = 1024;
        const SPARE_BYTES: usize = 4 << 20;
        self.objects.truncate(self.placed.max(SPARE_OBJECTS));
        if self.objects.iter().map(|placed| placed.parts.heap_bytes()).sum::<usize>() > SPARE_BYTES
        {
            self.objects.clear();
        }
        (self.placed, self.end) = (0, None);
        self.faults.clear();
    }

    /// Adds an object without a BSD or a place, for the reader to fill in.
    pub(crate) fn add_object(&mut self, offset: u64) -> &mut PlacedObject {
        if self.objects.len() == self.placed {
            self.objects.push(PlacedObject::default());
        }
        let placed = &mut self.objects[self.placed];
        self.placed += 1;
        (placed.offset, placed.developed) = (offset, false);
        (placed.area, placed.source) = (None, None);
        placed.parts.clear();
        placed.images.clear();
        placed.responses.clear();
        placed
    }

    pub(crate) fn objects_mut(&mut self) -> &mut [PlacedObject] {
        &mut self.objects[..self.placed]
    }

    /// Drops the objects from `count` on.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.placed = self.placed.min(count);
    }
}

/// One bar code object at one place on a page.
#[derive(Debug, Clone, Default)]
pub struct PlacedObject {
    offset: u64,
    pub(crate) source: Option<Arc<str>>,
    pub(crate) parts: Parts,
    pub(crate) environment: Environment,
    pub(crate) area: Option<ObjectArea>,
    pub(crate) images: Vec<(u16, Arc<[u8]>)>,
    pub(crate) object: Object,
    pub(crate) developed: bool,
    pub(crate) site: Site,
    /// For each exception, what the envelope did in place of the standard action, if anything.
    pub(crate) responses: Vec<Option<Response>>,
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

    /// Its symbols and exceptions; `None` until the page is [developed](Page::develop).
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

    /// Appends the BSD, or after it a BSA, which begins at `offset` in the input.
    pub(crate) fn push_part(&mut self, offset: u64, bytes: &[u8]) {
        self.parts.push(offset, bytes);
    }
}
