//! What holds of every result, whatever the input was.

use bcoca_core::{Condition, Mark, Object, PathSegment, Point, Rect, Symbol, Transform};
use bcoca_stream::{Page, PlacedObject};

use super::Setting;

/// Floating-point error, in inches.
const SLACK: f64 = 1e-6;

/// An object that was given one BSA, in the environment of its setting.
pub(crate) fn check_object(object: &Object, setting: Setting) {
    let terminated = object.exceptions().iter().any(|exception| exception.terminates());
    assert_eq!(object.is_terminated(), terminated, "{:?}", object.exceptions());
    assert_eq!(object.symbols().len(), usize::from(!terminated), "{:?}", object.exceptions());
    check_symbols(object, setting);
    if let Some((area, _)) = setting.object_area() {
        for symbol in drawn(object) {
            let extent = to_inches(symbol).bounds(&symbol.extent());
            assert_within(extent, area, margin(setting), "object area");
        }
        check_on_page(object, Setting::PAGE, setting);
    }
}

/// A developed page of a stream of `length` bytes.
pub(crate) fn check_page(page: &Page, setting: Setting, length: usize) {
    let sheet = Rect::new(0.0, 0.0, page.width(), page.height());
    assert!(sheet.width.is_finite() && sheet.height.is_finite(), "{sheet:?}");
    assert!(page.faults().iter().all(|fault| fault.offset() <= length as u64));
    for placed in page.objects() {
        assert!(placed.reports().all(|report| report.offset <= length as u64));
        let object = placed.object().expect("a developed object");
        check_symbols(object, setting);
        for symbol in drawn(object) {
            let extent = object.page_transform().bounds(&symbol.extent());
            if !is_within(extent, sheet, margin(setting)) {
                check_on_side(page, placed, extent, setting);
            }
        }
    }
}

/// An overlay may leave its page but not the paper. Where the paper's size is only assumed, a
/// symbol past its far edges is drawn with a fault.
fn check_on_side(page: &Page, placed: &PlacedObject, extent: Rect, setting: Setting) {
    let (side, is_doubted) = (placed.side(), !page.faults().is_empty());
    let far = |edge| if !side.is_size_known() && is_doubted { f64::INFINITY } else { edge };
    let paper = Rect::new(0.0, 0.0, far(side.width()), far(side.height()));
    assert_within(placed.to_side().bounds(&extent), paper, margin(setting), "paper");
}

/// An Acknowledge Reply states its own length.
pub(crate) fn check_reply(reply: &[u8]) {
    assert_eq!(usize::from(u16::from_be_bytes([reply[0], reply[1]])), reply.len());
    assert_eq!(reply[2..4], [0xD6, 0xFF]);
}

fn check_symbols(object: &Object, setting: Setting) {
    let refused = object.exceptions().iter().filter(|it| it.condition() == Condition::OutOfBounds);
    for exception in refused.filter(|exception| exception.terminates()) {
        let is_drawn = |symbol: &Symbol| Some(symbol.index()) == exception.symbol();
        assert!(!object.symbols().iter().any(is_drawn), "drawn in spite of {exception}");
    }
    for symbol in drawn(object) {
        let (extent, slack) = (symbol.extent(), SLACK * symbol.units_per_inch());
        symbol
            .marks()
            .filter_map(bounds)
            .for_each(|ink| assert_within(ink, extent, slack, "extent"));
        // An extent of X'FFFF' is that of the object area, which is checked apart.
        let side = |units| if units > 0x7FFF { f64::INFINITY } else { f64::from(units) };
        let space = Rect::new(0.0, 0.0, side(object.bsd().x_extent), side(object.bsd().y_extent));
        let margin = margin(setting) * symbol.units_per_inch();
        assert_within(extent, space, margin, "presentation space");
    }
}

fn check_on_page(object: &Object, page: Rect, setting: Setting) {
    for symbol in drawn(object) {
        let extent = object.page_transform().bounds(&symbol.extent());
        assert_within(extent, page, margin(setting), "page");
    }
}

/// The symbols that have marks.
fn drawn(object: &Object) -> impl Iterator<Item = &Symbol> {
    object.symbols().iter().filter(|symbol| symbol.marks().next().is_some())
}

fn to_inches(symbol: &Symbol) -> Transform {
    Transform::scaling(symbol.units_per_inch().recip())
}

/// The edge of an area snaps to the nearest pel, so it may move by half of one. In inches.
fn margin(setting: Setting) -> f64 {
    setting.device().resolution().map_or(0.0, |dpi| 0.5 / f64::from(dpi)) + SLACK
}

/// The rectangle around a mark's ink, if it has any.
fn bounds(mark: Mark<'_>) -> Option<Rect> {
    let around =
        |Point { x, y }, radius| Rect::new(x - radius, y - radius, radius * 2.0, radius * 2.0);
    Some(match mark {
        Mark::Rectangle(rect) | Mark::Tile(rect, _) => {
            assert!(rect.width > 0.0 && rect.height > 0.0, "{rect:?} has vanished");
            rect
        }
        Mark::Hexagon(hexagon) => {
            let corners = hexagon.corners().map(|corner| around(corner, 0.0));
            corners.iter().fold(corners[0], |all, corner| all.union(corner))
        }
        Mark::Ring(ring) => around(ring.center, ring.outer_radius),
        Mark::Text(text) => {
            assert!(text.size.is_finite() && !text.text.contains(char::is_control), "{text:?}");
            let mut ink: Option<Rect> = None;
            mark.outline(|segment| {
                use PathSegment::{CubicTo, LineTo, MoveTo, QuadTo};
                if let MoveTo(end) | LineTo(end) | QuadTo(_, end) | CubicTo(_, _, end) = segment {
                    ink = Some(ink.unwrap_or(around(end, 0.0)).union(&around(end, 0.0)));
                }
            });
            ink?
        }
        Mark::Image(image) => {
            image.transform().bounds(&Rect::new(0.0, 0.0, image.width, image.height))
        }
        other => panic!("no bounds are known for {other:?}"),
    })
}

#[track_caller]
fn assert_within(inner: Rect, outer: Rect, margin: f64, name: &str) {
    assert!(is_within(inner, outer, margin), "{inner:?} leaves the {name}, {outer:?}");
}

fn is_within(inner: Rect, outer: Rect, margin: f64) -> bool {
    inner.right().is_finite()
        && inner.bottom().is_finite()
        && inner.x >= outer.x - margin
        && inner.y >= outer.y - margin
        && inner.right() <= outer.right() + margin
        && inner.bottom() <= outer.bottom() + margin
}
