//! Any mark as a path.

use std::ffi::c_void;

use bcoca::{Mark as Outline, PathSegment};

use crate::geometry::Point;
use crate::status::{Status, act, required, unless_stopped};

/// A step of an outline. There will be no others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum SegmentKind {
    /// Begins a contour at one point.
    Move = 0,
    /// A straight line to one point.
    Line = 1,
    /// A quadratic Bezier curve: its control point and its end.
    Quad = 2,
    /// A cubic Bezier curve: its two control points and its end.
    Cubic = 3,
    /// Ends the contour where it began. It has no points.
    Close = 4,
}

/// Takes a step of an outline. Its points are borrowed until the callback returns.
pub type SegmentCallback = Option<
    unsafe extern "C" fn(context: *mut c_void, kind: SegmentKind, points: *const Point) -> i32,
>;

/// Gives each step of a mark's outline to `callback`. Fill it by the nonzero winding rule.
///
/// # Safety
/// `callback` can be called with `context`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_outline_trace(
    outline: Option<&Outline<'_>>,
    callback: SegmentCallback,
    context: *mut c_void,
) -> Status {
    act(outline, |outline| {
        let callback = required(callback, "callback")?;
        let mut verdict = 0;
        outline.outline(|segment| {
            if verdict == 0 {
                let (kind, points) = parts(segment);
                // SAFETY: the caller vouches for the callback and its context.
                verdict = unsafe { callback(context, kind, points.map(Point::from).as_ptr()) };
            }
        });
        unless_stopped(verdict)
    })
}

fn parts(segment: PathSegment) -> (SegmentKind, [bcoca::Point; 3]) {
    let unused = bcoca::Point::default();
    match segment {
        PathSegment::MoveTo(end) => (SegmentKind::Move, [end, unused, unused]),
        PathSegment::LineTo(end) => (SegmentKind::Line, [end, unused, unused]),
        PathSegment::QuadTo(control, end) => (SegmentKind::Quad, [control, end, unused]),
        PathSegment::CubicTo(first, second, end) => (SegmentKind::Cubic, [first, second, end]),
        PathSegment::Close => (SegmentKind::Close, [unused; 3]),
    }
}
