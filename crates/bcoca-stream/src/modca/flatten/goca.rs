//! Graphics of filled rectangles, whose units are pels. Names in brackets are those of the GOCA
//! for AFP Reference, AFPC-0008-03. All orders but Set Process Color are in the DR/2V0 subset.

use std::mem;

use bcoca_core::{Color, Mark, Pattern, Transform};
use bcoca_render::{Bitmap, draw_bitmap};

use super::Reason;
use super::artist::{Canvas, Ink, Picture};

/// With its flags and the format of its coordinates.
const WINDOW_SPECIFICATION: [u8; 5] = [0xF6, 18, 0x40, 0, 0];
const BEGIN_SEGMENT: [u8; 2] = [0x70, 12];
const SET_EXTENDED_COLOR: [u8; 2] = [0x26, 2];
const SET_PROCESS_COLOR: u8 = 0xB2;
/// Without boundary lines, which would widen the bars.
const BEGIN_AREA: [u8; 2] = [0x68, 0x80];
const LINE_OF_FIVE_POINTS: [u8; 2] = [0xC1, 20];
const END_AREA: [u8; 2] = [0x60, 0];

/// So many rectangles stay far below the 65,535 bytes of a segment.
const SEGMENT_RECTANGLES: usize = 256;

/// A rectangle of pels, with Y running down.
#[derive(Debug, Clone, Copy)]
struct Block {
    left: u16,
    top: u16,
    right: u16,
    bottom: u16,
    color: Color,
}

pub(super) fn draw(canvas: &Canvas<'_>) -> Result<Picture, Reason> {
    let mut patterns = canvas.object.symbols().iter().map(|symbol| symbol.pattern());
    let has_tiles = patterns.any(|pattern| matches!(pattern, Pattern::Tiles(_)));
    let blocks = if has_tiles { tiles(canvas) } else { trace(canvas) }.ok_or(Reason::Size)?;
    let mut data = Vec::new();
    for (name, blocks) in (1_u32..).zip(blocks.chunks(SEGMENT_RECTANGLES)) {
        let orders = orders(blocks, canvas.height);
        let length = (orders.len() as u16).to_be_bytes();
        data.extend([&BEGIN_SEGMENT[..], &name.to_be_bytes(), &[0; 2], &length, &[0; 4]].concat());
        data.extend(orders);
    }
    // The resolution of images, of which there are none, and then the window's edges.
    let window = [0, 0, canvas.width, 0, canvas.height].map(u16::to_be_bytes);
    let descriptor = [&WINDOW_SPECIFICATION[..], &canvas.units(), window.as_flattened()].concat();
    Ok(Picture { descriptor, data })
}

/// The orders of one segment, which begins with the default color. GOCA's Y runs up.
fn orders(blocks: &[Block], height: u16) -> Vec<u8> {
    let (mut orders, mut current) = (Vec::new(), Color::Default);
    for &Block { left, top, right, bottom, color } in blocks {
        if mem::replace(&mut current, color) != color {
            orders.extend(match color.into() {
                Ink::Default => [SET_EXTENDED_COLOR, [0; 2]].concat(),
                Ink::Named(value) => [SET_EXTENDED_COLOR, value].concat(),
                Ink::Process(it) => [&[SET_PROCESS_COLOR, it.len() as u8], &it[..]].concat(),
            });
        }
        let [top, bottom] = [top, bottom].map(|y| height.saturating_sub(y));
        let points = [left, top, right, top, right, bottom, left, bottom, left, top];
        orders.extend([BEGIN_AREA, LINE_OF_FIVE_POINTS].as_flattened());
        orders.extend(points.map(u16::to_be_bytes).as_flattened());
        orders.extend(END_AREA);
    }
    orders
}

/// The marks of symbols whose modules have their own colors, if all are rectangles.
fn tiles(canvas: &Canvas<'_>) -> Option<Vec<Block>> {
    let to_pels = canvas.object.page_transform().then(&Transform::scaling(canvas.dpi.into()));
    let block = |mark| {
        let (rect, color) = match mark {
            Mark::Tile(rect, color) => (to_pels.bounds(&rect), color),
            Mark::Rectangle(rect) => (to_pels.bounds(&rect), canvas.color),
            _ => return None,
        };
        let [left, top, right, bottom] =
            [rect.x, rect.y, rect.right(), rect.bottom()].map(|edge| edge.round() as u16);
        Some(Block { left, top, right, bottom, color })
    };
    canvas.object.symbols().iter().flat_map(|symbol| symbol.marks()).map(block).collect()
}

/// The pels that an image would have. A run that repeats the one above it joins that.
fn trace(canvas: &Canvas<'_>) -> Option<Vec<Block>> {
    let Canvas { width, height, color, .. } = *canvas;
    // A spare pel closes the last run of each row.
    let stride = usize::from(width) / 8 + 1;
    let mut bits = vec![0; stride * usize::from(height)];
    let mut bitmap = Bitmap::new(&mut bits, width.into(), height.into(), stride).ok()?;
    draw_bitmap(&canvas.scene(), canvas.dpi, &mut bitmap).ok()?;

    let (mut blocks, mut open) = (Vec::<Block>::new(), Vec::<usize>::new());
    for (row, top) in bits.chunks(stride).zip(0..) {
        let mut above = mem::take(&mut open).into_iter().peekable();
        for &[left, right] in edges(row).as_chunks().0 {
            while above.next_if(|&index| blocks[index].left < left).is_some() {}
            let is_same =
                |&index: &usize| (blocks[index].left, blocks[index].right) == (left, right);
            let index = above.next_if(is_same).unwrap_or_else(|| {
                blocks.push(Block { left, top, right, bottom: top, color });
                blocks.len() - 1
            });
            blocks[index].bottom += 1;
            open.push(index);
        }
    }
    Some(blocks)
}

/// Where a row changes to ink, and back.
fn edges(row: &[u8]) -> Vec<u16> {
    let (mut edges, mut carry) = (Vec::new(), 0);
    for (&byte, index) in row.iter().zip(0_u16..) {
        let mut changes = byte ^ (byte >> 1 | carry);
        while changes != 0 {
            edges.push(8 * index + changes.leading_zeros() as u16);
            changes ^= 1 << changes.ilog2();
        }
        carry = byte << 7;
    }
    edges
}
