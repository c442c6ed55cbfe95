//! Sheets of paper, their sides and their copies, as both envelopes have them.

mod gather;

use std::fmt;
use std::ops::RangeInclusive;

use bcoca_core::{Point, Rect};
pub use gather::{SideGatherer, WholeSide};

/// Which side of a sheet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Face {
    /// The side that is printed first, and in simplex alone.
    #[default]
    Front,
    /// The other side.
    Back,
}

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Front => "front",
            Self::Back => "back",
        })
    }
}

/// One side of one sheet, on a run of copies that are all alike. Lengths are in inches, along the
/// axes of the medium presentation space.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Side {
    pub(crate) sheet: u64,
    pub(crate) face: Face,
    /// How many copies of the sheet come before these.
    pub(crate) earlier_copies: u16,
    /// How many follow the first of these, and are like it.
    pub(crate) repeats: u16,
    /// Whether it carries medium overlays alone (constant forms).
    pub(crate) is_constant: bool,
    pub(crate) size: Point,
    pub(crate) is_size_known: bool,
}

impl Side {
    /// A side of the only copy, whose size is assumed.
    #[inline]
    pub(crate) fn new(sheet: u64, face: Face, size: Point) -> Self {
        Self { sheet, face, size, ..Self::default() }
    }

    /// Which sheet of the input it belongs to, from 1. All copies of a sheet have one number.
    pub fn sheet(&self) -> u64 {
        self.sheet
    }

    /// Whether it is the front or the back.
    pub fn face(&self) -> Face {
        self.face
    }

    /// Which copies of the sheet have it, from 1.
    pub fn copies(&self) -> RangeInclusive<u32> {
        let first = u32::from(self.earlier_copies) + 1;
        first..=first + u32::from(self.repeats)
    }

    /// The extent along X.
    pub fn width(&self) -> f64 {
        self.size.x
    }

    /// The extent along Y.
    pub fn height(&self) -> f64 {
        self.size.y
    }

    /// Whether the input gives the paper's size. If not, it is inferred from the pages.
    pub fn is_size_known(&self) -> bool {
        self.is_size_known
    }

    /// Whether `other` is this side on a copy that carries the pages.
    pub(crate) fn shares_pages_with(&self, other: &Self) -> bool {
        (self.sheet, self.face) == (other.sheet, other.face) && !other.is_constant
    }
}

/// As in "sheet 2 front" or "sheet 2 back, copies 3-4".
impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "sheet {} {}", self.sheet, self.face)?;
        match self.copies().into_inner() {
            (1, 1) => Ok(()),
            (first, last) if first == last => write!(f, ", copy {first}"),
            (first, last) => write!(f, ", copies {first}-{last}"),
        }
    }
}

/// What the objects that a reader adds to a page belong to.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) enum Layer {
    /// The page itself, which prints on every copy.
    #[default]
    Page,
    /// A medium overlay of the first copy of a side that the page has to itself. It is in the
    /// page's coordinates and in its picture.
    UnderPage,
    /// Any other medium overlay, in the coordinates of this side.
    Medium(Side),
    /// A partition of this side that takes overlays and no page. It is in the side's coordinates,
    /// and prints on every copy.
    BlankPage(Side),
}

/// The partition with this index, from 0, of a side that is divided into `count` (N-up).
///
/// Two or three divide the longer edge, on cut sheets and on both wide and narrow continuous
/// forms. The first always has the medium's origin, and four are numbered row by row (IPDS
/// Reference, "Load Copy Control", keyword X'C2').
pub(crate) fn partition(size: Point, count: u8, index: u8) -> Rect {
    let (columns, rows) = match count {
        0 | 1 => (1, 1),
        4.. => (2, 2),
        _ if size.x > size.y => (count, 1),
        _ => (1, count),
    };
    let (width, height) = (size.x / f64::from(columns), size.y / f64::from(rows));
    let (column, row) = (index % columns, index / columns);
    Rect::new(f64::from(column) * width, f64::from(row) * height, width, height)
}
