//! Keeps bars from growing where a PDF is printed.
//!
//! PDF paints every pel that a shape touches (ISO 32000-1, 10.6.4). An edge that lies exactly
//! between two pels touches both in some interpreters, and each bar then gains a pel from its space.

use bcoca_core::Rect;

/// In steps: a sixtieth of a pel at 600 dpi, which is more than an interpreter's rounding.
const INSET: f64 = 2.0;

/// The same area, in whole steps, with its outer edges drawn in.
pub(super) fn inset(rectangles: &[Rect]) -> Vec<Rect> {
    let transposed: Vec<_> = rectangles.iter().map(transpose).collect();
    let mut all = rectangles.to_vec();
    all.extend(bridges(rectangles));
    all.extend(bridges(&transposed).iter().map(transpose));
    for rect in all.iter_mut().filter(|rect| rect.width.min(rect.height) > 2.0 * INSET) {
        let [width, height] = [rect.width, rect.height].map(|side| side - 2.0 * INSET);
        *rect = Rect::new(rect.x + INSET, rect.y + INSET, width, height);
    }
    all
}

/// A strip over each seam where one rectangle stands on another, which keeps that seam closed.
fn bridges(rectangles: &[Rect]) -> Vec<Rect> {
    let mut by_top = rectangles.to_vec();
    by_top.sort_by(|a, b| a.y.total_cmp(&b.y));
    let mut bridges = Vec::new();
    for upper in rectangles {
        let seam = upper.bottom();
        let below = &by_top[by_top.partition_point(|lower| lower.y < seam)..];
        for lower in below.iter().take_while(|lower| lower.y == seam) {
            let (left, right) = (upper.x.max(lower.x), upper.right().min(lower.right()));
            if left < right {
                bridges.push(Rect::new(left, seam - 3.0 * INSET, right - left, 6.0 * INSET));
            }
        }
    }
    bridges
}

fn transpose(rect: &Rect) -> Rect {
    Rect::new(rect.y, rect.x, rect.height, rect.width)
}
