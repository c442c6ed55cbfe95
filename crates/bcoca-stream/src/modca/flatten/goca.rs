//! Graphics of filled rectangles. Names in brackets are those of the GOCA for AFP Reference,
//! AFPC-0008-03. All orders but Set Process Color are in the DR/2V0 subset.

use std::mem;
use std::ops::Range;

use bcoca_core::{Color, Mark, Pattern, Transform};
use bcoca_render::Stencil;
use byteorder::{BigEndian, ByteOrder};

use super::Reason;
use super::canvas::{Canvas, Ink, MOST, Picture};

/// With its flags, the format of its coordinates and the unit base of ten inches.
const WINDOW_SPECIFICATION: [u8; 6] = [0xF6, 18, 0x40, 0, 0, 0x00];
const BEGIN_SEGMENT: [u8; 2] = [0x70, 12];
const SET_EXTENDED_COLOR: [u8; 2] = [0x26, 2];
const SET_PROCESS_COLOR: u8 = 0xB2;
/// Without boundary lines, which would widen the bars.
const BEGIN_AREA: [u8; 2] = [0x68, 0x80];
const LINE_OF_FIVE_POINTS: [u8; 2] = [0xC1, 20];
const END_AREA: [u8; 2] = [0x60, 0];

/// The one unit that every IPDS printer takes in a Graphics Data Descriptor (IPDS Reference,
/// chapter 8).
const UNITS_PER_INCH: u16 = 1440;

/// The orders of one rectangle.
const RECTANGLE_BYTES: usize = 26;

/// So many rectangles stay far below the 65,535 bytes of a segment.
const SEGMENT_RECTANGLES: usize = 256;

/// Their orders take 27 MB. The largest QR Code has about 7,000.
const MOST_RECTANGLES: usize = 1 << 20;

/// A rectangle of pels, with Y running down.
#[derive(Debug, Clone, Copy)]
struct Block {
    left: u32,
    top: u32,
    right: u32,
    bottom: u32,
    color: Color,
}

/// Turns the edges of pels along one axis into coordinates.
///
/// A pel is seldom a whole number of units, so a printer has to round each edge back to a pel. One
/// printer moves the picture's origin to a pel first; another adds the origin's phase, of up to
/// half a pel, and rounds the sum. An edge that is aimed half the phase early is at most a quarter
/// of a pel off for either. Its own rounding adds half a unit, or 0.21 pel at 600 dpi, so both
/// printers find the same pel. At finer resolutions the aim yields to the first kind.
struct Axis {
    units_per_pel: f64,
    /// In pels.
    aim: f64,
}

impl Axis {
    fn new(dpi: u16, phase: f64) -> Self {
        let units_per_pel = f64::from(UNITS_PER_INCH) / f64::from(dpi);
        let leeway = (0.49 - 0.5 / units_per_pel).max(0.0);
        Self { units_per_pel, aim: (-phase / 2.0).clamp(-leeway, leeway) }
    }

    /// The cast takes what is negative to 0.
    #[inline]
    fn units(&self, edge: u32) -> u16 {
        ((f64::from(edge) + self.aim) * self.units_per_pel + 0.5) as u16
    }
}

pub(super) fn draw(canvas: &Canvas<'_>, stencil: &mut Stencil) -> Result<Picture, Reason> {
    let [x, y] = [canvas.phase.x, canvas.phase.y].map(|phase| Axis::new(canvas.dpi, phase));
    // A window must have a width and a height.
    let (width, height) =
        (x.units(canvas.width.into()).max(1), y.units(canvas.height.into()).max(1));
    if width.max(height) > MOST {
        return Err(Reason::Size);
    }
    let mut patterns = canvas.placed.object.symbols().iter().map(|symbol| symbol.pattern());
    let has_tiles = patterns.any(|pattern| matches!(pattern, Pattern::Tiles(_)));
    let blocks = if has_tiles { tiles(canvas) } else { trace(canvas, stencil) };
    let blocks = blocks.filter(|blocks| blocks.len() <= MOST_RECTANGLES).ok_or(Reason::Size)?;

    let mut data = Vec::with_capacity((blocks.len() + 4) * (RECTANGLE_BYTES + 1));
    for (name, blocks) in (1_u32..).zip(blocks.chunks(SEGMENT_RECTANGLES)) {
        push_segment(name, &mut data, |orders| {
            // Each segment begins with the default color.
            let mut color = Color::Default;
            for block in blocks {
                if mem::replace(&mut color, block.color) != block.color {
                    push_color(color.into(), orders);
                }
                // GOCA's Y runs up.
                let [top, bottom] =
                    [block.top, block.bottom].map(|it| height.saturating_sub(y.units(it)));
                push_rectangle([x.units(block.left), top, x.units(block.right), bottom], orders);
            }
        });
    }
    // The units along X and Y, the resolution of images, of which there are none, and the edges.
    let window = [10 * UNITS_PER_INCH, 10 * UNITS_PER_INCH, 0, 0, width, 0, height];
    let descriptor = [&WINDOW_SPECIFICATION, window.map(u16::to_be_bytes).as_flattened()].concat();
    Ok(Picture { descriptor, data })
}

/// [Begin Segment Command]
fn push_segment(name: u32, data: &mut Vec<u8>, push_orders: impl FnOnce(&mut Vec<u8>)) {
    data.extend(BEGIN_SEGMENT);
    data.extend(name.to_be_bytes());
    // Two bytes of flags, two for the length of the orders, and four that are ignored.
    data.extend([0; 8]);
    let start = data.len();
    push_orders(data);
    let length = (data.len() - start) as u16;
    BigEndian::write_u16(&mut data[start - 6..], length);
}

fn push_color(ink: Ink, orders: &mut Vec<u8>) {
    match ink {
        Ink::Default => orders.extend([SET_EXTENDED_COLOR, [0; 2]].as_flattened()),
        Ink::Named(value) => orders.extend([SET_EXTENDED_COLOR, value].as_flattened()),
        Ink::Process(it) => orders.extend([SET_PROCESS_COLOR, it.len() as u8].iter().chain(&it)),
    }
}

#[inline]
fn push_rectangle(edges: [u16; 4], orders: &mut Vec<u8>) {
    let [l, t, r, b] = edges.map(u16::to_be_bytes);
    let area = [BEGIN_AREA, LINE_OF_FIVE_POINTS, l, t, r, t, r, b, l, b, l, t, END_AREA];
    orders.extend_from_slice(area.as_flattened());
}

/// The marks of symbols whose modules have their own colors, if all are rectangles.
fn tiles(canvas: &Canvas<'_>) -> Option<Vec<Block>> {
    let to_pels = canvas.transform.then(&Transform::scaling(canvas.dpi.into()));
    let block = |mark| {
        let (rect, color) = match mark {
            Mark::Tile(rect, color) => (to_pels.bounds(&rect), color),
            Mark::Rectangle(rect) => (to_pels.bounds(&rect), canvas.color),
            _ => return None,
        };
        let [left, top, right, bottom] =
            [rect.x, rect.y, rect.right(), rect.bottom()].map(|edge| edge.round() as u32);
        Some(Block { left, top, right, bottom, color })
    };
    let marks = canvas.placed.object.symbols().iter().flat_map(|symbol| symbol.marks());
    marks.take(MOST_RECTANGLES + 1).map(block).collect()
}

/// The pels that an image would have. A run that repeats the one above it joins that.
fn trace(canvas: &Canvas<'_>, stencil: &mut Stencil) -> Option<Vec<Block>> {
    let (mut blocks, color) = (Vec::<Block>::new(), canvas.color);
    // The blocks that reach down to the rows above, and to these rows, each from the left.
    let (mut above, mut open) = (Vec::<usize>::new(), Vec::new());
    let take = |Range { start: top, end: bottom }, changes: &[u32]| {
        if blocks.len() > MOST_RECTANGLES {
            return;
        }
        // The rows between may have been white.
        above.retain(|&index| blocks[index].bottom == top);
        let mut candidates = above.drain(..).peekable();
        for &[left, right] in changes.as_chunks().0 {
            while candidates.next_if(|&index| blocks[index].left < left).is_some() {}
            let is_same = |&it: &usize| (blocks[it].left, blocks[it].right) == (left, right);
            let index = candidates.next_if(is_same).unwrap_or_else(|| {
                blocks.push(Block { left, top, right, bottom, color });
                blocks.len() - 1
            });
            blocks[index].bottom = bottom;
            open.push(index);
        }
        drop(candidates);
        mem::swap(&mut above, &mut open);
    };
    stencil.trace(&canvas.scene().ok()?, canvas.dpi, take).ok()?;
    Some(blocks)
}
