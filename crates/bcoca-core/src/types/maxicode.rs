//! MaxiCode, its special-function parameters (Table 29) and its zipper (Figure 11).

use bcoca_symbology::maxicode::{Mode, Options};

use super::special_functions::{Control, Sequence};
use crate::exception::Step;
use crate::job::Job;
use crate::scale::Scale;
use crate::symbol::{Honeycomb, PatternKind, Shape};
use crate::{Condition, Feature, Rect};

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

pub(super) fn develop(job: &mut Job<'_>) -> Step {
    let control = Control::read(job)?;
    let (mode, sequence) = (job.byte("symbol mode")?, Sequence::read(job)?);
    let zipper = job.byte("special-function flags")?.bit(0);

    let mut options = Options::default();
    options.mode = MODES[usize::from(mode.within((2, 6), Condition::MaxiCodeMode)?) - 2];
    options.structured_append = sequence.validate(job, MAX_SYMBOLS);
    job.read_message(&control)?;
    job.encode_message(|encoders, message, out| encoders.maxicode.encode(message, &options, out))
        .map_err(|error| job.data_fault(error))?;

    let scale = job.scale();
    let has_small = job.device.supports(Feature::SmallSymbols);
    let small = job.choose_small(has_small, |small| honeycomb(small, scale).size().0);
    let shape = honeycomb(small, scale);
    job.place(PatternKind::Modules, Shape::Honeycomb(shape), shape.size(), 2.0 * shape.pitch);
    if zipper {
        add_zipper(job);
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
fn add_zipper(job: &mut Job<'_>) {
    let (scale, symbol) = (job.scale(), &mut *job.symbol);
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
