//! The pels of curved outlines, from tiny-skia. Those of glyphs are kept from page to page.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use bcoca_core::{PathSegment, Rect, Transform};
use tiny_skia::{FillRule, Mask, Path, PathBuilder};

use super::Block;
use crate::glyph::{EM, Glyph, KEPT_GLYPHS, TypefaceId};

/// The largest em, in pels, whose glyphs are kept.
const KEPT_EM: u16 = 512;

/// A glyph, and the bits of the vector that its X unit becomes.
type Key = ((TypefaceId, char), [u32; 2]);

thread_local! {
    static STAMPS: RefCell<HashMap<Key, Rc<[Block]>>> = RefCell::default();
}

/// The pels of a glyph about its origin, turned and scaled as `line` does. `None` if it is large.
pub(super) fn glyph_blocks(
    name: (TypefaceId, char),
    glyph: &Glyph,
    line: &Transform,
) -> Option<Rc<[Block]>> {
    let [a, b, c, d, ..] = line.matrix().map(|factor| factor as f32);
    if a * a + b * b > (f32::from(KEPT_EM) / EM as f32).powi(2) {
        return None;
    }
    let trace = || {
        let path = path(&glyph.outline, &Transform::IDENTITY)?;
        let path = path.transform(tiny_skia::Transform::from_row(a, b, c, d, 0.0, 0.0))?;
        fill(&path, Block::of_size(0, 0).widened(4 * i32::from(KEPT_EM)))
    };
    Some(STAMPS.with_borrow_mut(|stamps| {
        if stamps.len() > KEPT_GLYPHS {
            stamps.clear();
        }
        let stamp = stamps.entry((name, [a, b].map(f32::to_bits)));
        Rc::clone(stamp.or_insert_with(|| stacked(trace().unwrap_or_default()).into()))
    }))
}

/// Joins each block to the one that it stands on, if their columns are the same. A glyph's stems
/// are then a few blocks, and not one for each row.
fn stacked(mut blocks: Vec<Block>) -> Vec<Block> {
    blocks.sort_unstable_by_key(|block| (block.left, block.right, block.top));
    blocks.dedup_by(|lower, upper| {
        let joins = (lower.left, lower.right, lower.top) == (upper.left, upper.right, upper.bottom);
        upper.bottom = if joins { lower.bottom } else { upper.bottom };
        joins
    });
    blocks
}

/// The pels of `clip` that an outline covers.
pub(super) fn blocks(outline: &[PathSegment], transform: &Transform, clip: Block) -> Vec<Block> {
    path(outline, transform).and_then(|path| fill(&path, clip)).unwrap_or_default()
}

fn path(outline: &[PathSegment], transform: &Transform) -> Option<Path> {
    let mut path = PathBuilder::new();
    for &segment in outline {
        match segment.map_points(|point| transform.apply(point)) {
            PathSegment::MoveTo(end) => path.move_to(end.x as f32, end.y as f32),
            PathSegment::LineTo(end) => path.line_to(end.x as f32, end.y as f32),
            PathSegment::QuadTo(control, end) => {
                path.quad_to(control.x as f32, control.y as f32, end.x as f32, end.y as f32);
            }
            PathSegment::CubicTo(first, second, end) => {
                let [x1, y1, x2, y2] = [first.x, first.y, second.x, second.y].map(|it| it as f32);
                path.cubic_to(x1, y1, x2, y2, end.x as f32, end.y as f32);
            }
            PathSegment::Close => path.close(),
        }
    }
    path.finish()
}

fn fill(path: &Path, clip: Block) -> Option<Vec<Block>> {
    /// tiny-skia flattens a curve differently where it is cut, so small ones are traced whole.
    const WHOLE: i32 = 1024;
    let bounds = path.bounds();
    let [x, y, width, height] =
        [bounds.x(), bounds.y(), bounds.width(), bounds.height()].map(f64::from);
    let reach = Block::covered_by(&Rect::new(x, y, width, height)).widened(2);
    let window = reach.within(clip).and(reach.within(clip.widened(WHOLE)))?;
    let [width, height] = [window.right - window.left, window.bottom - window.top];
    let mut mask = Mask::new(width as u32, height as u32)?;
    let shift = tiny_skia::Transform::from_translate(-window.left as f32, -window.top as f32);
    mask.fill_path(path, FillRule::Winding, false, shift);
    let mut blocks = Vec::new();
    for (y, row) in (window.top..).zip(mask.data().chunks(width as usize)) {
        let mut x = window.left;
        for run in row.chunk_by(|a, b| a == b) {
            let start = x;
            x += run.len() as i32;
            blocks.extend((run[0] != 0).then(|| Block::in_row(y, start..x)));
        }
    }
    Some(blocks)
}
