//! Begins and ends a page on its sheet, and says which part of the medium it may print on.
//!
//! A page of IPDS has the coordinates of its side, Xm and Ym.

use bcoca_core::{Point, Rect, Transform};

use super::{Ending, Interpreter, Role, Scope};
use crate::Fault;
use crate::ipds::paper::reach;
use crate::limits::Load;
use crate::sheet::Layer;

impl Interpreter {
    pub(super) fn begin_page(&mut self, page_id: u32) {
        let (logical_page, position) = (self.logical_page(), self.home.position);
        (self.pages_begun, self.is_damaged) = (self.pages_begun + 1, false);
        self.has_overlay_objects = false;
        (self.page_id, self.load, self.page.number) = (page_id, Load::default(), self.pages_begun);

        let [width, height] = logical_page.size();
        let area = Rect::new(0.0, 0.0, width, height);
        self.place = self.paper.place(self.home.slot, position.bounds(&area), self.role);
        let (side, Point { x, y }) = (self.place.side, self.place.origin);
        let to_medium = position.then(&Transform::translation(x, y));
        let reach = if side.is_size_known { side.size } else { reach(to_medium.bounds(&area)) };
        (self.page.width, self.page.height) = (side.size.x.max(reach.x), side.size.y.max(reach.y));
        self.page.units_per_inch = Some([logical_page.units_per_inch; 2]);
        self.page.lie_on(side, Transform::IDENTITY);

        let scope = Scope::new(logical_page, to_medium, self.home.fonts.clone());
        let earlier = std::mem::replace(&mut self.scope, scope);
        self.scope.text.recycle(earlier.text);
        self.scope.images = std::mem::take(&mut self.home.images);
        if self.place.opens_side {
            self.open_side();
        }
    }

    /// Medium overlays come with the first page of a side, so a side without a page has none
    /// ("Load Copy Control", keyword X'E1'). Those of the first copies are in the page's picture.
    fn open_side(&mut self) {
        let first = self.place.side;
        for (side, overlays) in self.paper.control().copies(first) {
            self.page.begin_side(side);
            let layer = if side == first { Layer::UnderPage } else { Layer::Medium(side) };
            self.medium_overlays.extend(overlays.map(|id| (layer, id)));
        }
    }

    /// The part of the medium that the current page or overlay may print on, apart from its own
    /// logical page ("The Valid Printable Area").
    pub(super) fn printable_area(&self) -> Rect {
        let (scope, page) = (&self.scope, self.page.size());
        let [width, height] = match self.role {
            _ if scope.overlay == 0 || self.place.side.is_size_known => [page.x, page.y],
            // An overlay may lie outside the page's logical page ("Include Overlay").
            Role::Printer => self.assumed_paper(),
            Role::Capture => [f64::INFINITY; 2],
        };
        let partition = self.place.confines.filter(|_| !scope.is_on_medium);
        let user_area = self.paper.medium.user_area.filter(|_| !scope.secure);
        [partition, user_area].into_iter().flatten().fold(Rect::new(0.0, 0.0, width, height), meet)
    }

    /// Of a medium whose size is not known: what a host would be told, or else the page's reach.
    fn assumed_paper(&self) -> [f64; 2] {
        let [width, height] = self.paper.medium.turned(self.paper.medium.reported());
        [width.max(self.page.width), height.max(self.page.height)]
    }

    /// Whether the page has just ended. If so, the caller takes it and clears it before going on.
    pub(in crate::ipds) fn take_ending(&mut self) -> Option<Ending> {
        let ending = self.ending.take()?;
        if ending == Ending::Printed {
            if self.has_overlay_objects && !self.place.side.is_size_known {
                self.take_in_overlays();
            }
            self.paper.accept(self.page.side());
        } else {
            self.page.drop_symbols();
        }
        self.faults.move_to(&mut self.page);
        Some(ending)
    }

    /// A page on a medium of unknown size ends where its logical page does. This makes it large
    /// enough to show the symbols of overlays beyond that.
    fn take_in_overlays(&mut self) {
        /// Room for any quiet zone, in inches.
        const MARGIN: f64 = 0.25;
        /// More than a symbol moves when it snaps to a pel.
        const SLACK: f64 = 0.005;
        let (page, paper) = (self.page.size(), self.assumed_paper());
        let mut size = [page.x, page.y];
        for placed in self.page.all_objects() {
            let to_page = placed.object.page_transform();
            let extents = placed.object.symbols().iter().map(|it| to_page.bounds(&it.extent()));
            let Some(extent) = extents.reduce(|all, one| all.union(&one)) else { continue };
            let far = [extent.right(), extent.bottom()];
            let passes = |edge: [f64; 2], axis: usize| far[axis] > edge[axis] + SLACK;
            for axis in (0..2).filter(|&axis| passes([page.x, page.y], axis)) {
                let edge = if passes(paper, axis) { far[axis] + MARGIN } else { paper[axis] };
                size[axis] = size[axis].max(edge);
            }
            if passes(paper, 0) || passes(paper, 1) {
                let message = format_args!(
                    "a bar code of an overlay reaches to ({:.3}, {:.3}) in, and the input gives no \
                     size of the paper",
                    far[0], far[1]
                );
                let note = Fault::new(placed.offset(), message);
                self.faults.note(note.so("it is drawn, but may be cut off"));
            }
        }
        if size != [page.x, page.y] {
            self.page.enlarge(Point::new(size[0], size[1]));
        }
    }
}

/// The part that two rectangles share, which may be empty.
fn meet(one: Rect, other: Rect) -> Rect {
    let (x, y) = (one.x.max(other.x), one.y.max(other.y));
    let (right, bottom) = (one.right().min(other.right()), one.bottom().min(other.bottom()));
    Rect::new(x, y, (right - x).max(0.0), (bottom - y).max(0.0))
}
