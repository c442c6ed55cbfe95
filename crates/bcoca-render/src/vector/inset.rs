//! Keeps bars from growing where a PDF is printed.
//!
//! PDF paints every pel that a shape touches (ISO 32000-1, 10.6.4). An edge that lies exactly
//! between two pels touches both in some interpreters, and each bar then gains a pel from its space.

use super::WholeRect;

/// In steps: a sixtieth of a pel at 600 dpi, which is more than an interpreter's rounding.
pub(super) const INSET: i64 = 2;

/// Draws in the outer edges of the area that these rectangles cover.
pub(super) fn inset(rectangles: &mut Vec<WholeRect>) {
    // The bars of a linear symbol stand apart, and have no seams.
    if !rectangles.is_sorted_by(|left, right| left.right() < right.x) {
        let transposed: Vec<_> = rectangles.iter().map(transpose).collect();
        rectangles.extend(bridges(rectangles));
        rectangles.extend(bridges(&transposed).iter().map(transpose));
    }
    for rect in rectangles.iter_mut().filter(|rect| rect.width.min(rect.height) > 2 * INSET) {
        let [width, height] = [rect.width, rect.height].map(|side| side - 2 * INSET);
        *rect = WholeRect { x: rect.x + INSET, y: rect.y + INSET, width, height };
    }
}

/// A strip over each seam where one rectangle stands on another, which keeps that seam closed.
fn bridges(rectangles: &[WholeRect]) -> Vec<WholeRect> {
    let mut by_top = rectangles.to_vec();
    by_top.sort_by_key(|rect| rect.y);
    let mut bridges = Vec::new();
    for upper in rectangles {
        let seam = upper.bottom();
        let below = &by_top[by_top.partition_point(|lower| lower.y < seam)..];
        for lower in below.iter().take_while(|lower| lower.y == seam) {
            let (x, right) = (upper.x.max(lower.x), upper.right().min(lower.right()));
            if x < right {
                bridges.push(WholeRect {
                    x,
                    y: seam - 3 * INSET,
                    width: right - x,
                    height: 6 * INSET,
                });
            }
        }
    }
    bridges
}

fn transpose(rect: &WholeRect) -> WholeRect {
    WholeRect { x: rect.y, y: rect.x, width: rect.height, height: rect.width }
}
