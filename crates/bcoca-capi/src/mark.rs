//! What a symbol is drawn with.

use std::ffi::c_void;

use bcoca::{Mark as Outline, Symbol};

use crate::buffer::Chars;
use crate::color::Color;
use crate::geometry::{Point, Rect};
use crate::status::{Status, act, required, unless_stopped};

/// What a mark is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum MarkKind {
    /// A shape that only its outline describes. Treat a kind that you do not know as this.
    Outline = 0,
    /// A bar, or a run of modules of one color.
    Rectangle = 1,
    /// A dark module of a MaxiCode symbol.
    Hexagon = 2,
    /// A dark ring of MaxiCode's finder pattern.
    Ring = 3,
    /// A piece of the HRI, a banner or an indicator.
    Text = 4,
    /// An image that goes with a QR Code symbol. Its outline is empty.
    Image = 5,
}

/// A resident type style.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum Font {
    /// One that has no constant; use the outline.
    Other = 0,
    /// OCR-A.
    OcrA = 1,
    /// OCR-B, with Code 93's open and filled box.
    OcrB = 2,
    /// Liberation Sans Bold.
    BoldSans = 3,
}

/// A regular hexagon with a corner at the top. May grow.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Hexagon {
    /// Its center.
    pub center: Point,
    /// The distance between its upright sides.
    pub width: f64,
}

/// The area between two circles. May grow.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Ring {
    /// The center of both.
    pub center: Point,
    /// The radius of the hole.
    pub inner_radius: f64,
    /// The radius of the outer edge.
    pub outer_radius: f64,
}

/// One line of text. May grow.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Text {
    /// The characters; never a control character.
    pub chars: Chars,
    /// The type style.
    pub font: Font,
    /// The left end of the base line.
    pub origin: Point,
    /// The size of the em.
    pub size: f64,
    /// The length of the base line.
    pub width: f64,
    /// Whether it is set in the font that the job maps. Its size and width are then that font's.
    pub is_mapped: bool,
}

/// The image object area of one Image Information Block. May grow.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Image {
    /// The ID by which the controlling environment knows the image.
    pub local_id: i32,
    /// The mapping option: 0x10 scale to fit, 0x20 center and trim, 0x30 position and trim, 0x60
    /// scale to fill.
    pub mapping: i32,
    /// The area before it is turned.
    pub area: Rect,
    /// How far it is turned clockwise about its top left corner.
    pub degrees: f64,
}

/// One thing to draw, in L-units. Of the pointers after `outline`, all but that of its kind are
/// NULL. May grow.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Mark<'a> {
    /// What it is.
    pub kind: MarkKind,
    /// The symbol's color, or in a color symbology the mark's own.
    pub color: Color,
    /// For bcoca_outline_trace(), whatever the kind.
    pub outline: &'a Outline<'a>,
    /// For BCOCA_MARK_KIND_RECTANGLE.
    pub rectangle: Option<&'a Rect>,
    /// For BCOCA_MARK_KIND_HEXAGON.
    pub hexagon: Option<&'a Hexagon>,
    /// For BCOCA_MARK_KIND_RING.
    pub ring: Option<&'a Ring>,
    /// For BCOCA_MARK_KIND_TEXT.
    pub text: Option<&'a Text>,
    /// For BCOCA_MARK_KIND_IMAGE.
    pub image: Option<&'a Image>,
}

/// Takes a mark, which with all that it points to is borrowed until the callback returns.
pub type MarkCallback = Option<unsafe extern "C" fn(context: *mut c_void, mark: &Mark<'_>) -> i32>;

/// Gives each of a symbol's marks to `callback`, in the order in which they are painted.
///
/// # Safety
/// `callback` can be called with `context`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_symbol_marks(
    symbol: Option<&Symbol>,
    callback: MarkCallback,
    context: *mut c_void,
) -> Status {
    act(symbol, |symbol| {
        let callback = required(callback, "callback")?;
        let color = symbol.color().into();
        // SAFETY: the caller vouches for the callback and its context.
        let visit = |mark: &Mark<'_>| unsafe { callback(context, mark) };
        // `fold` is the marks' fast path, and `try_fold` is not.
        unless_stopped(symbol.marks().fold(0, |verdict, mark| match verdict {
            0 => show(&mark, color, visit),
            stop => stop,
        }))
    })
}

/// Lends `visit` the C form of a mark.
#[inline]
fn show(outline: &Outline<'_>, color: Color, visit: impl FnOnce(&Mark<'_>) -> i32) -> i32 {
    use MarkKind as Kind;
    let (rectangle, hexagon, ring, text, image) = (None, None, None, None, None);
    let bare = Mark { kind: Kind::Outline, color, outline, rectangle, hexagon, ring, text, image };
    match *outline {
        Outline::Rectangle(rect) => {
            visit(&Mark { kind: Kind::Rectangle, rectangle: Some(&rect.into()), ..bare })
        }
        Outline::Tile(rect, color) => {
            let color = color.into();
            visit(&Mark { kind: Kind::Rectangle, color, rectangle: Some(&rect.into()), ..bare })
        }
        Outline::Hexagon(bcoca::Hexagon { center, width, .. }) => {
            let hexagon = Hexagon { center: center.into(), width };
            visit(&Mark { kind: Kind::Hexagon, hexagon: Some(&hexagon), ..bare })
        }
        Outline::Ring(bcoca::Ring { center, inner_radius, outer_radius, .. }) => {
            let ring = Ring { center: center.into(), inner_radius, outer_radius };
            visit(&Mark { kind: Kind::Ring, ring: Some(&ring), ..bare })
        }
        Outline::Text(text) => visit(&Mark { kind: Kind::Text, text: Some(&text.into()), ..bare }),
        Outline::Image(image) => {
            visit(&Mark { kind: Kind::Image, image: Some(&image.into()), ..bare })
        }
        _ => visit(&bare),
    }
}

impl From<bcoca::Text<'_>> for Text {
    fn from(line: bcoca::Text<'_>) -> Self {
        let bcoca::Text { text, font, origin, size, width, .. } = line;
        let font = match font {
            bcoca::Font::OcrA => Font::OcrA,
            bcoca::Font::OcrB => Font::OcrB,
            bcoca::Font::BoldSans => Font::BoldSans,
            _ => Font::Other,
        };
        Self {
            chars: text.into(),
            font,
            origin: origin.into(),
            size,
            width,
            is_mapped: line.is_mapped(),
        }
    }
}

impl From<&bcoca::ImagePlacement> for Image {
    fn from(image: &bcoca::ImagePlacement) -> Self {
        let bcoca::ImagePlacement { origin, width, height, .. } = *image;
        Self {
            local_id: image.local_id.into(),
            mapping: image.mapping as i32,
            area: Rect { x: origin.x, y: origin.y, width, height },
            degrees: image.angle.degrees(),
        }
    }
}
