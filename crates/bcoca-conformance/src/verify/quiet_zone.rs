//! Whether the quiet zone around a symbol, as it was drawn, is free of ink.

use bcoca::quiet_zone::{Margins, QuietZone};
use bcoca_core::{Rect, Transform};

use super::expected::Expected;
use super::{Fault, Verdict};
use crate::kind::Kind;
use crate::locate::{Sighting, View, widened};

/// How uncertain an edge is, in pels.
const BLUR: f64 = 1.5;
/// Less ink than a square of this side, in inches, is a speck that no scanner sees.
const SPECK: f64 = 0.005;

pub(super) fn check(
    expected: &Expected<'_>,
    view: &View<'_>,
    sighting: &Sighting,
    verdict: &mut Verdict,
) {
    let zone = margins(expected, sighting.module, view.resolution);
    // Ink may come right up to the zone, and the bars' own ink may spread into it.
    let blur = |margin: f64| BLUR.min(0.3 * margin);
    let inset = |margin: f64| 0.97 * margin - BLUR.min(0.22 * margin);
    let Margins { left, right, top, bottom } = zone;
    let bars = sighting.bounds;
    let inner =
        Margins { left: blur(left), right: blur(right), top: blur(top), bottom: blur(bottom) };
    let outer =
        Margins { left: inset(left), right: inset(right), top: inset(top), bottom: inset(bottom) };
    let (inner, outer) = (inner.around(bars), outer.around(bars));
    // Bearer Bars and the digits of UPC and EAN come right up to the bars' top and foot.
    let beside = if top > 0.0 { inner } else { widened(bars, 0.0, -BLUR) };
    let sides = [
        ("left of", left, Rect { x: outer.x, width: inner.x - outer.x, ..beside }),
        (
            "right of",
            right,
            Rect { x: inner.right(), width: outer.right() - inner.right(), ..beside },
        ),
        ("above", top, Rect { height: inner.y - outer.y, ..outer }),
        (
            "below",
            bottom,
            Rect { y: inner.bottom(), height: outer.bottom() - inner.bottom(), ..outer },
        ),
    ];

    let images = images(expected, view);
    let is_foreign = |&(x, y): &(f64, f64)| {
        let holds = |it: &Rect| (it.x..it.right()).contains(&x) && (it.y..it.bottom()).contains(&y);
        view.is_inked(x, y) && !images.iter().any(holds)
    };
    let speck = (SPECK * view.resolution).powi(2).max(2.0) as usize;
    for (side, margin, strip) in sides {
        if pel_centers(strip).filter(is_foreign).nth(speck - 1).is_some() {
            let inches = margin / view.resolution;
            verdict.add(Fault::QuietZone, format!("there is ink within {inches:.3} in {side} it"));
        }
    }
}

/// In pels, for the module that was measured. Where the sources differ, the least counts.
fn margins(expected: &Expected<'_>, module: f64, resolution: f64) -> Margins {
    let QuietZone { required, advised, .. } = QuietZone::of(expected.symbology, expected.symbol);
    let inch = expected.symbol.units_per_inch();
    let (fixed, by_module) = (resolution / inch, module / (expected.module * inch));
    let (across, down) = match expected.kind {
        Kind::Postal(_) => (fixed, fixed),
        Kind::Matrix(_) | Kind::MaxiCode | Kind::Pdf417 => (by_module, by_module),
        _ => (by_module, fixed),
    };
    let least = |required: f64, advised: f64| if required > 0.0 { required } else { advised };
    Margins {
        left: across * least(required.left, advised.left),
        right: across * least(required.right, advised.right),
        top: down * least(required.top, advised.top),
        bottom: down * least(required.bottom, advised.bottom),
    }
}

/// Where the images of QR Code with Image are. They are part of the symbol.
fn images(expected: &Expected<'_>, view: &View<'_>) -> Vec<Rect> {
    let (symbol, bounds) = (expected.symbol, expected.symbol.bounds());
    let to_inches = Transform::translation(-bounds.x, -bounds.y)
        .then(&Transform::scaling(symbol.units_per_inch().recip()));
    let areas = symbol.images().iter().map(|image| {
        image.transform().then(&to_inches).bounds(&Rect::new(0.0, 0.0, image.width, image.height))
    });
    areas.map(|area| widened(view.rect(area), 2.0 * BLUR, 2.0 * BLUR)).collect()
}

fn pel_centers(rect: Rect) -> impl Iterator<Item = (f64, f64)> {
    let centers =
        |from: f64, to: f64| (from.round() as i64..to.round() as i64).map(|it| it as f64 + 0.5);
    centers(rect.y, rect.bottom())
        .flat_map(move |y| centers(rect.x, rect.right()).map(move |x| (x, y)))
}
