//! A page's bar code objects, and where the page lies. Both envelopes fill these types.

mod object;
mod pool;

use bcoca_core::{Angle, Condition, Exception, Point, Processor, Transform};
pub(crate) use object::Response;
pub use object::{ObjectArea, PlacedObject, Report};
use pool::Pool;

use crate::modca::{PageEnd, Tags};
use crate::sheet::{Layer, Side};
use crate::{Fault, FaultKind};

/// The bar code objects of one page, and those that print with it. Lengths are in inches.
///
/// It is also the buffer that a reader fills: reuse one, and a page costs no allocation. Reading
/// and [developing](Self::develop) are separate, so that other threads can do the second.
#[derive(Debug, Clone, Default)]
pub struct Page {
    pub(crate) number: u64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// `None` for the 1440 that every receiver takes.
    pub(crate) units_per_inch: Option<[f64; 2]>,
    /// How many pieces come before its own.
    pub(crate) earlier_pieces: u64,
    pub(crate) tells_its_piece: bool,
    pub(crate) tags: Tags,
    pub(crate) is_trailer: bool,
    side: Side,
    to_side: Transform,
    /// The sides on which printing has begun since the page before, with all of their copies.
    pub(crate) new_sides: Vec<Side>,
    layer: Layer,
    objects: Pool,
    sheet_objects: Pool,
    pub(crate) faults: Vec<Fault>,
    pub(crate) notes: Vec<Fault>,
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

    /// Whether it is no page, but what the input has after the last: faults, notes and
    /// [sheet objects](Self::sheet_objects).
    pub fn is_trailer(&self) -> bool {
        self.is_trailer
    }

    /// The extent along X.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The extent along Y.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// The units in which the input gives positions on it, along X and along Y.
    pub fn units_per_inch(&self) -> [f64; 2] {
        self.units_per_inch.unwrap_or([1440.0; 2])
    }

    /// The side that it prints on, on the first copies that have it.
    pub fn side(&self) -> Side {
        self.side
    }

    /// From the page to its side.
    pub fn to_side(&self) -> Transform {
        self.to_side
    }

    /// How far it is turned on its side, clockwise.
    pub fn orientation(&self) -> Angle {
        let [cosine, sine, ..] = self.to_side.matrix();
        Angle::from_degrees(sine.atan2(cosine).to_degrees().round().rem_euclid(360.0) as u16)
    }

    /// Which mail piece it belongs to, from 1: see
    /// [`Reader::with_piece_level`](crate::Reader::with_piece_level). IPDS has one piece.
    pub fn piece(&self) -> u64 {
        self.earlier_pieces + 1
    }

    /// Whether its kind of stream says where a [piece](Self::piece) ends. IPDS does not.
    pub fn tells_its_piece(&self) -> bool {
        self.tells_its_piece
    }

    /// The value of the Tag Logical Element (TLE) with this name that is in force on it.
    pub fn tle(&self, name: &str) -> Option<&str> {
        self.tles().find(|tle| tle.0 == name).map(|tle| tle.1)
    }

    /// The names and values of the TLEs in force on it: those of the page groups that hold it, and
    /// its own, whether they stand there or in the document's index. Of two with one name, the later counts.
    pub fn tles(&self) -> impl Iterator<Item = (&str, &str)> {
        self.tags.iter()
    }

    /// Whether the value of this TLE has bytes that are given as `%4A`, for want of a character.
    #[doc(hidden)]
    pub fn is_tle_spelled_out(&self, name: &str) -> bool {
        self.tags.is_spelled_out(name)
    }

    /// The objects in the page's picture, in the order in which they are painted.
    pub fn objects(&self) -> &[PlacedObject] {
        self.objects.used()
    }

    /// The objects that print since the page before but are in no page's picture: those of medium
    /// overlays on a later copy, under N-up, or on a side that has no page. Their coordinates are
    /// those of [their side](PlacedObject::side).
    pub fn sheet_objects(&self) -> &[PlacedObject] {
        self.sheet_objects.used()
    }

    /// The [sheet objects](Self::sheet_objects), then the [page's](Self::objects). Over all pages
    /// and the trailer, this is every bar code object that prints.
    pub fn all_objects(&self) -> impl Iterator<Item = &PlacedObject> + Clone {
        self.sheet_objects().iter().chain(self.objects())
    }

    /// The faults of the envelope since the page before.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// What could not be checked since the page before, though nothing is known to be wrong.
    pub fn notes(&self) -> &[Fault] {
        &self.notes
    }

    /// Makes the symbols and exceptions of each object that has none yet.
    pub fn develop(&mut self, processor: &mut Processor) {
        self.develop_or(processor, None);
    }

    /// An object that does not fit as `processor` draws it is left to `narrower`.
    pub(crate) fn develop_or(
        &mut self,
        processor: &mut Processor,
        mut narrower: Option<&mut Processor>,
    ) {
        let is_too_large = |it: &Exception| it.condition() == Condition::OutOfBounds;
        for pool in [&mut self.sheet_objects, &mut self.objects] {
            for placed in pool.used_mut().iter_mut().filter(|placed| !placed.developed) {
                placed.develop(processor);
                if let Some(narrower) = &mut narrower
                    && placed.object.exceptions().iter().any(is_too_large)
                {
                    placed.develop(narrower);
                }
                if placed.may_leave_paper {
                    self.faults
                        .extend(placed.check_assumed_paper(Point::new(self.width, self.height)));
                }
            }
        }
        if processor.device().bar_reduction() != [0; 2] {
            let fault = self.all_objects().find_map(PlacedObject::check_bar_reduction);
            self.faults.extend(fault.filter(|fault| !self.faults.contains(fault)));
        }
    }
}

/// For the readers.
impl Page {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.objects.clear();
        self.sheet_objects.clear();
        (self.layer, self.end, self.is_trailer) = (Layer::Page, None, false);
        self.new_sides.clear();
        self.new_sides.shrink_to(Self::SPARE_SIDES);
        self.faults.clear();
        self.notes.clear();
    }

    const SPARE_SIDES: usize = 256;

    #[inline]
    pub(crate) fn size(&self) -> Point {
        Point::new(self.width, self.height)
    }

    /// The size of what the next objects are placed on. A side stands for the page of its own.
    #[inline]
    pub(crate) fn layer_size(&self) -> Point {
        match self.layer {
            Layer::Page | Layer::UnderPage => self.size(),
            Layer::Medium(side) | Layer::BlankPage(side) => side.size,
        }
    }

    /// Tells a caller that looks only at the page's own objects that there are others.
    #[inline]
    pub(crate) fn report_sheet_objects(&mut self) {
        let Some(first) = self.sheet_objects().first() else { return };
        let message = format!("a bar code prints on {} but on no page", first.side());
        let fault = Fault::new(first.offset(), message).of_kind(FaultKind::Unchecked);
        self.faults.push(fault.so("it is among the sheet objects").in_file(first.source()));
    }

    /// Says that something prints on a side that had nothing so far.
    #[inline]
    pub(crate) fn begin_side(&mut self, side: Side) {
        self.new_sides.push(side);
    }

    /// Says where the page lies. Call it before adding the page's objects.
    #[inline]
    pub(crate) fn lie_on(&mut self, side: Side, to_side: Transform) {
        (self.side, self.to_side) = (side, to_side);
    }

    /// Makes the page the whole of a side.
    #[inline]
    pub(crate) fn fill_side(&mut self, side: Side) {
        self.begin_side(side);
        self.lie_on(side, Transform::IDENTITY);
    }

    /// Chooses what the methods below act on.
    #[inline]
    pub(crate) fn set_layer(&mut self, layer: Layer) {
        self.layer = layer;
    }

    /// Adds an object without a BSD or an environment, for the reader to fill in.
    #[inline]
    pub(crate) fn add_object(&mut self, offset: u64) -> &mut PlacedObject {
        let (pool, side, to_side) = match self.layer {
            Layer::Page | Layer::UnderPage => (&mut self.objects, self.side, self.to_side),
            Layer::Medium(side) | Layer::BlankPage(side) => {
                (&mut self.sheet_objects, side, Transform::IDENTITY)
            }
        };
        let placed = pool.add();
        placed.reset(offset, self.layer, side, to_side);
        placed
    }

    pub(crate) fn objects_mut(&mut self) -> &mut [PlacedObject] {
        self.pool().used_mut()
    }

    /// Keeps the exceptions of a page that is not printed, and drops what it would have shown.
    pub(crate) fn drop_symbols(&mut self) {
        for placed in self.objects.used_mut().iter_mut().chain(self.sheet_objects.used_mut()) {
            placed.object.truncate(0);
            placed.area = None;
        }
    }

    /// Gives a larger size to a page that has the coordinates of its side. The side, whose size was
    /// assumed, grows with it unless earlier pages lie there.
    pub(crate) fn enlarge(&mut self, size: Point) {
        (self.width, self.height) = (size.x, size.y);
        if !self.new_sides.is_empty() {
            let objects = self.objects.used_mut().iter_mut().chain(self.sheet_objects.used_mut());
            let sides = objects.map(|placed| &mut placed.side).chain(&mut self.new_sides);
            sides.chain([&mut self.side]).for_each(|side| side.size = size);
        }
    }

    fn pool(&mut self) -> &mut Pool {
        match self.layer {
            Layer::Page | Layer::UnderPage => &mut self.objects,
            Layer::Medium(_) | Layer::BlankPage(_) => &mut self.sheet_objects,
        }
    }
}
