//! The pels of curved outlines, from tiny-skia.

use bcoca_core::{PathSegment, Rect, Transform};
use tiny_skia::{FillRule, Mask, Path, PathBuilder};

use super::block::{Block, pel_at};

/// The pels of `clip` that an outline covers.
pub(super) fn blocks(outline: &[PathSegment], transform: &Transform, clip: Block) -> Vec<Block> {
    // tiny-skia rounds to `f32`. Measured from a pel of its own, an outline is rounded in the same
    // way wherever the surface begins, and so has the same pels in every output.
    let Some(&PathSegment::MoveTo(start)) = outline.first() else { return Vec::new() };
    let (x, y) = pel_at(transform.apply(start));
    let from_start = transform.then(&Transform::translation((-x).into(), (-y).into()));
    let blocks = path(outline, &from_start).and_then(|path| fill(&path, clip.shifted(-x, -y)));
    blocks.into_iter().flatten().map(|block| block.shifted(x, y)).collect()
}

pub(super) fn path(outline: &[PathSegment], transform: &Transform) -> Option<Path> {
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

pub(super) fn fill(path: &Path, clip: Block) -> Option<Vec<Block>> {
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

#[cfg(test)]
mod tests {
    use bcoca_core::{PathSegment, Point, Transform};

    use super::{Block, blocks};

    #[test]
    fn an_outline_has_the_same_pels_wherever_its_surface_begins() {
        const FAR: i32 = 200_000;
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..100 {
            let [start, control, end] =
                [(); 3].map(|()| Point::new(90.0 * random.f64(), 90.0 * random.f64()));
            let outline =
                [PathSegment::MoveTo(start), PathSegment::QuadTo(control, end), PathSegment::Close];
            let near = blocks(&outline, &Transform::IDENTITY, Block::of_size(99, 99));
            let shift = Transform::translation(FAR.into(), FAR.into());
            let far = blocks(&outline, &shift, Block::of_size(99, 99).shifted(FAR, FAR));
            assert!(near.iter().map(|block| block.shifted(FAR, FAR)).eq(far));
        }
    }
}
