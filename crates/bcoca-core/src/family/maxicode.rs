//! MaxiCode, its special-function parameters (Table 29) and its zipper (Figure 11).

use bcoca_symbology::maxicode::{Encoder, Mode, Options};

use super::special_functions::{Control, Sequence, read_message};
use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::Layout;
use crate::scale::Scale;
use crate::symbol::{Honeycomb, PatternKind, Shape};
use crate::{Condition, Feature, Rect, Symbol};

const MAX_SYMBOLS: u8 = 8;
/// Modes 2 to 6.
const MODES: [Mode; 5] = [
    Mode::NumericPostalCode,
    Mode::AlphanumericPostalCode,
    Mode::Standard,
    Mode::FullEcc,
    Mode::ReaderProgramming,
];

// In millimetres.
/// Table 12's widths are the MaxiCode specification's L, from the first centre to the thirtieth.
const OPTIMAL_WIDTH: f64 = 25.5;
const SMALL_WIDTH: f64 = 24.03;
/// What keeps dark hexagons apart (that specification's Table 6).
const UNDERCUT: f64 = 0.12;

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let control = Control::read(bsa)?;
    let (mode, sequence) = (bsa.byte("symbol mode")?, Sequence::read(bsa)?);
    let zipper = bsa.byte("special-function flags")?.bit(0);

    let mut options = Options::default();
    options.mode = MODES[usize::from(mode.within((2, 6), Condition::MaxiCodeMode)?) - 2];
    options.structured_append = sequence.validate(bsa, MAX_SYMBOLS);
    read_message(bsa, &control, symbol)?;
    symbol
        .encode_message(|message, out| encoder.encode(message, &options, out))
        .map_err(|error| bsa.faults(symbol).of_encoder(error))?;

    let scale = layout.scale();
    let has_small = bsa.supports(Feature::SmallSymbols);
    let small = layout.choose_small(has_small, |small| honeycomb(small, scale).size().0);
    let shape = honeycomb(small, scale);
    layout.place(
        symbol,
        PatternKind::Modules,
        Shape::Honeycomb(shape),
        shape.size(),
        2.0 * shape.pitch,
    );
    if zipper {
        add_zipper(layout, symbol);
    }
    Ok(())
}

fn honeycomb(small: bool, scale: &Scale) -> Honeycomb {
    let pitch = if small { SMALL_WIDTH } else { OPTIMAL_WIDTH } / 29.0;
    Honeycomb {
        scale: *scale,
        pitch: scale.mm(pitch),
        hexagon_width: scale.visible(scale.mm(pitch - UNDERCUT)),
    }
}

/// Each measure is snapped once and then repeated, so that the pattern stays even.
fn add_zipper(layout: &Layout<'_>, symbol: &mut Symbol) {
    let scale = layout.scale();
    let dots = |count: f64| scale.visible(scale.inches(count / 203.0));
    let (x, y) = (symbol.bounds.right() + dots(19.0), symbol.bounds.y);
    let (thickness, gap) = (dots(2.0), dots(1.0));
    for bar in 0..9 {
        let top = y - dots(38.0) + f64::from(bar) * (thickness + gap);
        symbol.add_rectangle(Rect::new(x, top, dots(28.0), thickness));
    }
    // The teeth repeat for about an inch, which takes 40 of them at the figure's 203 dpi.
    let period = 2.0 * thickness + gap;
    for tooth in 0..(scale.inches(1.001) / period) as u8 {
        let top = y + f64::from(tooth) * period;
        for (step, drop) in [(0.0, thickness), (1.0, 0.0), (2.0, thickness)] {
            symbol.add_rectangle(Rect::new(
                x + step * dots(10.0),
                top + drop,
                dots(12.0),
                thickness,
            ));
        }
    }
}
