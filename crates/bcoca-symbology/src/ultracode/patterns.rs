//! The designs of the tiles, checked against those of Zint 2.16 and BWIPP.
//!
//! A design is five octal digits, the top module first: 1 cyan, 3 magenta, 5 yellow, 6 green.

use super::Color;

pub(super) const TILE_HEIGHT: usize = 5;

/// Values beyond the codewords, for the two tiles that only mark a place.
pub(super) const SEPARATOR: u16 = 283;
pub(super) const PAD: u16 = 284;

/// The design of each value. Codewords take the designs that D.2.2 allows, in rising order.
pub(super) static TILES: [u16; 285] = {
    let (mut tiles, mut value, mut design) = ([0; 285], 0, 0);
    while value < SEPARATOR as usize {
        if is_allowed(design) {
            tiles[value] = design;
            value += 1;
        }
        design += 1;
    }
    tiles[SEPARATOR as usize] = 0o56565;
    tiles[PAD as usize] = 0o51515;
    tiles
};

/// No color may follow itself or appear three times, and five more designs are left out.
const fn is_allowed(design: u16) -> bool {
    let (mut uses, mut previous, mut row) = ([0; 8], 0, 0);
    while row < TILE_HEIGHT {
        let color = digit(design, row);
        uses[color] += 1;
        if !matches!(color, 1 | 3 | 5 | 6) || color == previous || uses[color] > 2 {
            return false;
        }
        previous = color;
        row += 1;
    }
    !matches!(design, 0o15156 | 0o16163 | 0o31616 | 0o36161 | 0o61613)
}

const fn digit(design: u16, row: usize) -> usize {
    design as usize >> (3 * (TILE_HEIGHT - 1 - row)) & 7
}

/// The color of a design's module, counted from the top.
pub(super) const fn color(design: u16, row: usize) -> Color {
    match digit(design, row) {
        1 => Color::Cyan,
        3 => Color::Magenta,
        5 => Color::Yellow,
        _ => Color::Green,
    }
}

/// The upper and lower tiles of each data column count, in revision 1.
#[rustfmt::skip]
pub(super) const COLUMN_COUNTS: [[u16; 2]; 32] = [
    [0o51363, 0o61351], [0o51563, 0o61361], [0o51653, 0o61531], [0o53153, 0o61561],
    [0o53163, 0o61631], [0o53513, 0o61651], [0o53563, 0o63131], [0o53613, 0o63151],
    [0o53653, 0o63161], [0o56153, 0o63531], [0o56163, 0o63561], [0o56313, 0o63631],
    [0o56353, 0o65131], [0o56363, 0o65161], [0o56513, 0o65351], [0o56563, 0o65631],
    [0o51316, 0o31351], [0o51356, 0o31361], [0o51536, 0o31531], [0o51616, 0o31561],
    [0o53156, 0o31631], [0o53516, 0o31651], [0o53536, 0o35131], [0o53616, 0o35151],
    [0o53636, 0o35161], [0o53656, 0o35361], [0o56136, 0o35631], [0o56156, 0o35651],
    [0o56316, 0o36131], [0o56356, 0o36151], [0o56516, 0o36351], [0o56536, 0o36531],
];
