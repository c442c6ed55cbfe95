//! The pels of small glyphs, which each thread keeps from page to page.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use bcoca_core::{Text, Transform};
use rustc_hash::FxHashMap;

use super::{Block, outline};
use crate::g4::CodedGlyph;
use crate::glyph::{EM, Glyph, KEPT_GLYPHS, TypefaceId};

/// The largest em, in pels, whose glyphs are kept.
const KEPT_EM: u16 = 512;

/// A glyph, and the bits of the vector that its X unit becomes.
type Key = ((TypefaceId, char), [u32; 2]);

thread_local! {
    static KEPT: RefCell<FxHashMap<Key, Arc<GlyphPels>>> = RefCell::default();
}

/// A glyph at one size and angle, in pels from its origin.
#[derive(Debug)]
pub(super) struct GlyphPels {
    /// By their left edges.
    pub(super) blocks: Vec<Block>,
    /// Around them.
    pub(super) bounds: Block,
    /// In the units of the glyph.
    advance: f64,
    coded: OnceLock<Option<CodedGlyph>>,
}

/// Whether the glyphs of a line are small enough. `line` leads from their units to pels.
pub(super) fn are_kept(line: &Transform) -> bool {
    let [a, b, ..] = line.matrix().map(|factor| factor as f32);
    a * a + b * b <= (f32::from(KEPT_EM) / EM as f32).powi(2)
}

/// Hands over the glyphs of a text that have pels, with their distances from its start.
pub(super) fn set(text: &Text<'_>, line: &Transform, mut take: impl FnMut(&Arc<GlyphPels>, f64)) {
    let ([a, b, ..], typeface) = (line.matrix().map(|factor| factor as f32), text.typeface());
    KEPT.with_borrow_mut(|kept| {
        let mut x = 0.0;
        for character in text.text.chars() {
            if kept.len() > KEPT_GLYPHS {
                kept.clear();
            }
            let pels = kept
                .entry(((typeface.id(), character), [a, b].map(f32::to_bits)))
                .or_insert_with(|| Arc::new(GlyphPels::new(&Glyph::of(typeface, character), a, b)));
            if !pels.blocks.is_empty() {
                take(pels, x);
            }
            x += pels.advance;
        }
    });
}

impl GlyphPels {
    /// For a glyph whose X unit becomes the vector (`a`, `b`).
    fn new(glyph: &Glyph, a: f32, b: f32) -> Self {
        let trace = || {
            let path = outline::path(&glyph.outline, &Transform::IDENTITY)?;
            let path = path.transform(tiny_skia::Transform::from_row(a, b, -b, a, 0.0, 0.0))?;
            outline::fill(&path, Block::of_size(0, 0).widened(4 * i32::from(KEPT_EM)))
        };
        let blocks = stacked(trace().unwrap_or_default());
        let bounds = blocks.iter().copied().reduce(Block::union).unwrap_or(Block::of_size(0, 0));
        Self { blocks, bounds, advance: glyph.advance, coded: OnceLock::new() }
    }

    /// Its Group 4 code from the corner of its bounds, if it can have one.
    #[inline]
    pub(super) fn coded(&self) -> Option<&CodedGlyph> {
        let code = || {
            let to_corner = |block: &Block| block.shifted(-self.bounds.left, -self.bounds.top);
            let size = to_corner(&self.bounds);
            let mut rows = vec![Vec::new(); size.rows().len()];
            for block in self.blocks.iter().map(to_corner) {
                for changes in &mut rows[block.rows()] {
                    changes.extend([block.left as u32, block.right as u32]);
                }
            }
            CodedGlyph::new(size.right as u32, &rows)
        };
        self.coded.get_or_init(code).as_ref()
    }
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
