//! Which objects print on the same paper. A form map can make several copies of a sheet, each with
//! overlays of its own.

use bcoca_stream::{Page, PlacedObject, Side};

/// Where one object prints.
#[derive(Debug, Clone, Copy)]
pub(in crate::preflight) struct Paper {
    side: Side,
    /// A page's own objects print on every copy that carries the pages.
    is_on_page: bool,
    carries_pages: bool,
}

impl Paper {
    pub(in crate::preflight) fn of(placed: &PlacedObject, page: &Page) -> Self {
        let (side, is_on_page) = (placed.side(), placed.is_on_page());
        let carries_pages =
            is_on_page || page.objects().first().is_none_or(|it| it.prints_on(&side));
        Self { side, is_on_page, carries_pages }
    }

    pub(super) fn size(&self) -> (f64, f64) {
        (self.side.width(), self.side.height())
    }

    pub(super) fn is_face_of(&self, side: &Side) -> bool {
        (self.side.sheet(), self.side.face()) == (side.sheet(), side.face())
    }

    /// Whether one copy at least has both objects.
    pub(super) fn is_shared_with(&self, other: &Self) -> bool {
        let (own, others) = (self.side.copies(), other.side.copies());
        self.is_face_of(&other.side)
            && (own.start() <= others.end() && others.start() <= own.end()
                || self.is_on_page && other.carries_pages
                || other.is_on_page && self.carries_pages)
    }
}
