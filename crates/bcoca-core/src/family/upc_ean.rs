//! UPC and EAN with their supplements, laid out as the GS1 General Specifications draw them.

mod levels;

use core::ops::Range;

use bcoca_symbology::upc_ean::{self, Digits, Main, Supplement};
use levels::{DIGIT_WIDTH, GAP, Levels, em};

use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::{LINEAR_QUIET_ZONE, Layout};
use crate::symbol::{PatternKind, Shape};
use crate::{Condition, Font, Point, Rect, Symbol};

/// UPC's outside digits are smaller, to leave some of the quiet zone. In modules.
const SMALL_DIGIT_WIDTH: f64 = 5.25;

/// Where a main symbol has its long bars and its digits.
struct Anatomy {
    width: usize,
    /// The modules between the long bars, each with the digits that stand beneath them.
    halves: &'static [(Range<usize>, Range<usize>)],
    /// The width of the digit before the bars, if there is one, and of the one after them.
    outside: [Option<f64>; 2],
}

const fn anatomy(main: Main) -> &'static Anatomy {
    const SMALL: [Option<f64>; 2] = [Some(SMALL_DIGIT_WIDTH); 2];
    match main {
        Main::UpcA => {
            &Anatomy { width: 95, halves: &[(10..45, 1..6), (50..85, 6..11)], outside: SMALL }
        }
        Main::UpcE => &Anatomy { width: 51, halves: &[(3..45, 1..7)], outside: SMALL },
        Main::Ean8 => {
            &Anatomy { width: 67, halves: &[(3..31, 0..4), (36..64, 4..8)], outside: [None; 2] }
        }
        Main::Ean13 => &Anatomy {
            width: 95,
            halves: &[(3..45, 1..7), (50..92, 7..13)],
            outside: [Some(DIGIT_WIDTH), None],
        },
    }
}

pub(super) fn develop(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    let (main, supplement) = parts(bsa.descriptor.symbology.code, bsa.modifier());
    bsa.translate(symbol);
    let digits = upc_ean::encode(&symbol.data, main, supplement, &mut symbol.modules)
        .map_err(|error| bsa.faults(symbol).of_encoder(error))?;
    let needs_system_0 = main == Some(Main::UpcA) && supplement.is_some();
    if needs_system_0 && symbol.data[0] != b'0' && !bsa.waivers.data_rules {
        return Err(bsa.faults(symbol).character(
            Condition::Character,
            0,
            "number system 0 before a supplement",
        ));
    }
    let columns = symbol.modules.width() as f64;
    let module = layout.module(columns);
    let (anatomy, levels) = (main.map(anatomy), Levels::new(layout, module, main));
    let foot = supplement.map_or(levels.long, |_| levels.long.max(levels.supplement.end));
    let size = (columns * module, foot);
    layout.place(symbol, PatternKind::Modules, Shape::None, size, LINEAR_QUIET_ZONE * module);
    draw_bars(symbol, anatomy, &levels, module);
    if layout.header.hri {
        set_digits(symbol, &digits, anatomy, &levels, module);
        layout.map_placed_digits(symbol);
    }
    Ok(())
}

fn parts(type_code: u8, modifier: u8) -> (Option<Main>, Option<Supplement>) {
    let main = match (type_code, modifier) {
        (0x03, _) | (0x06 | 0x07, 1) => Some(Main::UpcA),
        (0x05, _) | (0x06 | 0x07, 2) => Some(Main::UpcE),
        (0x08, _) => Some(Main::Ean8),
        (0x09, _) | (0x16 | 0x17, 1) => Some(Main::Ean13),
        _ => None,
    };
    let supplement = match type_code {
        0x06 | 0x16 => Some(Supplement::TwoDigit),
        0x07 | 0x17 => Some(Supplement::FiveDigit),
        _ => None,
    };
    (main, supplement)
}

#[inline]
fn draw_bars(symbol: &mut Symbol, anatomy: Option<&Anatomy>, levels: &Levels, module: f64) {
    let Symbol { bounds, modules, rectangles, .. } = symbol;
    let (main_width, halves) =
        anatomy.map_or((0, &[][..]), |anatomy| (anatomy.width, anatomy.halves));
    // A bit for each module of the main symbol that lies between the long bars.
    let short =
        halves.iter().fold(0_u128, |bits, (it, _)| bits | ((1 << it.end) - (1 << it.start)));
    let Range { start: top, end: foot } = levels.supplement;
    let [long_bar, short_bar, supplement_bar] =
        [(0.0, levels.long), (0.0, levels.short), (top, foot - top)]
            .map(|(top, height)| Rect::new(bounds.x, bounds.y + top, 0.0, height));
    for run in modules.runs(0) {
        let bar = match run.start {
            start if start >= main_width => &supplement_bar,
            start if short >> start & 1 == 1 => &short_bar,
            _ => &long_bar,
        };
        let [x, width] = [run.start, run.end - run.start].map(|it| it as i32 as f64 * module);
        rectangles.push(Rect { x: bar.x + x, width, ..*bar });
    }
}

#[inline]
fn set_digits(
    symbol: &mut Symbol,
    digits: &Digits,
    anatomy: Option<&Anatomy>,
    levels: &Levels,
    module: f64,
) {
    let (main, supplement, bounds) = (digits.main(), digits.supplement(), symbol.bounds);
    Symbol::push_ascii(&mut symbol.text, main);
    if !main.is_empty() && !supplement.is_empty() {
        symbol.text.push(' ');
    }
    let supplement_start = symbol.text.len();
    Symbol::push_ascii(&mut symbol.text, supplement);
    symbol.hri_length = Some(symbol.text.len());

    let end = symbol.modules.width() as f64;
    let unit = levels.digits.unit;
    let mut set = |range: Range<usize>, column: f64, level: f64, digit_width: f64| {
        // Digits that a low symbol has made smaller stand in the middle of their place.
        let inset = range.len() as f64 * digit_width * (module - unit) / 2.0;
        let origin = Point::new(bounds.x + column * module + inset, bounds.y + level);
        symbol.add_line(range, Font::OcrB, origin, em(digit_width * unit));
    };
    if let Some(Anatomy { width, halves, outside: [before, after] }) = anatomy {
        let base = levels.short + levels.digits.drop;
        if let Some(digit_width) = *before {
            set(0..1, -GAP - digit_width, base, digit_width);
        }
        for (columns, range) in *halves {
            set(range.clone(), columns.start as f64, base, DIGIT_WIDTH);
        }
        if let Some(digit_width) = *after {
            set(main.len() - 1..main.len(), *width as f64 + GAP, base, digit_width);
        }
    }
    // A delineator of two modules stands between the supplement's digits.
    for index in 0..supplement.len() {
        let column = end + 2.0 - (DIGIT_WIDTH + 2.0) * (supplement.len() - index) as f64;
        let start = supplement_start + index;
        set(start..start + 1, column, levels.supplement.start - levels.digits.rise, DIGIT_WIDTH);
    }
}
