//! Draws codewords as rows of symbol characters, between row indicators, start and stop.

use super::Options;
use super::symbol_characters::WIDTHS;
use crate::Modules;

/// The modules in a symbol character, and in the start pattern.
const WIDTH: usize = 17;
const START: u32 = modules(81111113);
const STOP: u32 = modules(711311121);

/// For each cluster and codeword.
static PATTERNS: [[u32; WIDTHS.len()]; 3] = {
    let mut patterns = [[0; WIDTHS.len()]; 3];
    let mut index = 0;
    while index < 3 * WIDTHS.len() {
        patterns[index % 3][index / 3] = modules(WIDTHS[index / 3][index % 3]);
        index += 1;
    }
    patterns
};

/// The modules of bars and spaces whose widths are the digits of `widths`; the first in bit 0.
const fn modules(mut widths: u32) -> u32 {
    let mut modules = 0;
    while widths > 0 {
        let (width, is_bar) = (widths % 10, widths.ilog10().is_multiple_of(2));
        modules = modules << width | if is_bar { (1 << width) - 1 } else { 0 };
        widths /= 10;
    }
    modules
}

pub(super) fn draw(codewords: &[u16], options: &Options<'_>, out: &mut Modules) {
    let columns = usize::from(options.columns);
    let rows = codewords.len() / columns;
    // The row indicators take turns to tell these three.
    let shape =
        [(rows - 1) / 3, 3 * usize::from(options.security_level) + (rows - 1) % 3, columns - 1];
    let others = if options.truncated { 2 } else { 4 };
    out.reset((columns + others) * WIDTH + 1, rows);

    for (y, codewords) in codewords.chunks_exact(columns).enumerate() {
        let pattern = |codeword: usize| u64::from(PATTERNS[y % 3][codeword]);
        let indicator = |turn: usize| pattern(30 * (y / 3) + shape[turn % 3]);
        let mut row = out.row_writer(y);
        row.push(u64::from(START) | indicator(y) << WIDTH, 2 * WIDTH);
        let (triples, rest) = codewords.as_chunks::<3>();
        for triple in triples {
            let [first, second, third] = triple.map(|codeword| pattern(codeword.into()));
            row.push(first | second << WIDTH | third << (2 * WIDTH), 3 * WIDTH);
        }
        rest.iter().for_each(|&codeword| row.push(pattern(codeword.into()), WIDTH));
        if options.truncated {
            row.push(1, 1);
        } else {
            row.push(indicator(y + 2) | u64::from(STOP) << WIDTH, 2 * WIDTH + 1);
        }
    }
}
