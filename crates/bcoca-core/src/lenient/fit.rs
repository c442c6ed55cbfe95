//! The remedy for EC-1100: the largest symbol that fits where it stands and still scans.
//!
//! Three things can give way: the module width, the height of a linear symbol, and what surrounds
//! the bars. The search starts with all three at their least. If that fits, it restores each in
//! that order, as far as the symbol still fits. The origin never moves, since other print may lie
//! beside the symbol.

use alloc::vec::Vec;

use super::trial::{Bench, Remedy, Trial};
use crate::Symbol;
use crate::descriptor::Descriptor;
use crate::symbol::{PatternKind, Shape};
use crate::symbology::{HeightRule, ModuleRule};

/// Parts of the specified module. The last is the least that GS1 and Japan Post allow.
const MODULE_SHARES: [f64; 4] = [0.95, 0.9, 0.85, 0.8];
/// The narrowest module that is common on printers, by the note to BSD byte 17.
const LEAST_MODULE_MILS: f64 = 7.0;
const HEIGHT_SHARES: [f64; 6] = [0.95, 0.9, 0.8, 0.7, 0.6, 0.5];
/// In inches. Lower bars are hard to hit with a scanner that is aimed by hand.
const LEAST_HEIGHT: f64 = 0.15;

/// One step of giving way. Lengths are L-units.
#[derive(Debug, Clone, Copy)]
enum Concession {
    Module(f64),
    SmallSize,
    Height(f64),
    NoHri,
    OnlyBars,
}

/// `bench` holds the symbol of `trial`, which does not fit.
pub(super) fn remedy(trial: &Trial, bench: &mut Bench<'_>) -> Option<Remedy> {
    let (descriptor, symbol) = (&trial.descriptor, &*bench.symbol);
    // With its bars suppressed, there is nothing to scan.
    if symbol.bounds.width == 0.0 {
        return None;
    }
    // Each list runs from the least concession to the greatest.
    let steps = [
        narrower(descriptor, symbol),
        lower(descriptor, symbol),
        [Concession::NoHri, Concession::OnlyBars].into(),
    ];
    let mut fits = |chosen| bench.run(&concede(trial, chosen).trial, &mut Vec::new()).is_ok();
    let mut chosen = steps.each_ref().map(|steps| steps.last().copied());
    if !fits(chosen) {
        return None;
    }
    for (aspect, steps) in steps.iter().enumerate() {
        for step in [None].into_iter().chain(steps.iter().copied().map(Some)) {
            chosen[aspect] = step;
            if fits(chosen) {
                break;
            }
        }
    }
    Some(concede(trial, chosen))
}

fn narrower(descriptor: &Descriptor, symbol: &Symbol) -> Vec<Concession> {
    if matches!(descriptor.symbology.module, ModuleRule::Fixed) {
        return [Concession::SmallSize].into();
    }
    let (sizes, scale) = (&descriptor.sizes, &descriptor.scale);
    let specified = if sizes.desired_width.is_some() { drawn_module(symbol) } else { sizes.module };
    let (common, least_share) = (scale.mils(LEAST_MODULE_MILS), specified * MODULE_SHARES[3]);
    // To round down is no change of size, so it need pass only one of the two limits.
    let rounded_down = Some(scale.floor(specified))
        .filter(|&module| module >= scale.ceil(common.min(least_share).max(sizes.module_range.0)));
    let least = scale.ceil(common.max(least_share).max(sizes.module_range.0));
    let smaller = MODULE_SHARES.map(|share| scale.floor(specified * share).max(least));
    let smaller = smaller.into_iter().filter(|&module| module < specified);
    rounded_down.into_iter().chain(smaller).map(Concession::Module).collect()
}

fn drawn_module(symbol: &Symbol) -> f64 {
    match (symbol.shape, symbol.kind) {
        (Shape::TwoLevel(sizes), _) => sizes.narrow,
        (Shape::Postal(sizes), _) => sizes.width,
        (_, PatternKind::Tiles) => symbol.bounds.width / symbol.tiles.width() as f64,
        _ => symbol.bounds.width / symbol.modules.width() as f64,
    }
}

/// Only where the height is the symbol's own, rather than a row's or a count of modules.
fn lower(descriptor: &Descriptor, symbol: &Symbol) -> Vec<Concession> {
    use HeightRule::{Mils, Prescribed, Proportional};
    if !matches!(descriptor.symbology.height, Proportional(_) | Mils(_) | Prescribed { .. }) {
        return Vec::new();
    }
    let (height, least) = (symbol.bounds.height, descriptor.scale.inches(LEAST_HEIGHT));
    let heights = HEIGHT_SHARES.into_iter().map(|share| (height * share).max(least));
    heights.filter(|&lower| lower < height).map(Concession::Height).collect()
}

fn concede(trial: &Trial, concessions: [Option<Concession>; 3]) -> Remedy {
    const NO_HRI: u8 = 0x80;
    let (mut trial, mut actions) = (trial.clone(), Vec::new());
    let Descriptor { sizes, scale, .. } = &mut trial.descriptor;
    for concession in concessions.into_iter().flatten() {
        actions.push(match concession {
            Concession::Module(module) => {
                // The wide element rounds down as well.
                sizes.ratio = scale.floor(module * sizes.ratio) / module;
                (sizes.module, sizes.desired_width) = (module, None);
                alloc::format!("use a module of {:.1} mils", module / scale.mils(1))
            }
            Concession::SmallSize => {
                (sizes.small, sizes.desired_width) = (true, None);
                "use the small size".into()
            }
            Concession::Height(height) => {
                sizes.height = Some(height);
                "use lower bars".into()
            }
            Concession::NoHri => {
                trial.bsa[0] |= NO_HRI;
                "leave out the HRI".into()
            }
            Concession::OnlyBars => {
                trial.bsa[0] |= NO_HRI;
                trial.waivers.surroundings = true;
                "draw the bars alone".into()
            }
        });
    }
    Remedy { trial, action: actions.join(" and ") }
}
