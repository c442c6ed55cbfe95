//! `image-cover`: what the images of a QR Code with Image leave of the symbol.
//!
//! An image counts as opaque and as filling its object area, since its pixels are not looked at.

use std::sync::Arc;

use bcoca_core::{Mark, Transform};
use bcoca_symbology::qr::{self, Damage, Level};

use super::finding::{Check, Note};
use super::memo::{Memo, step};
use super::sheet::Slab;
use super::subject::Subject;
use super::{Rule, Severity};

const CODEWORDS: Check = Check {
    rule: Rule::ImageCover,
    subject: "the image hides too many codewords",
    source: "ISO/IEC 18004, Table 9",
    advice: "Make the image smaller, or raise the error correction level.",
};
const PATTERN: Check = Check {
    subject: "the image hides a fixed pattern",
    source: "ISO/IEC 18004, 6.3",
    advice: "Make the image smaller, or move it to the middle.",
    ..CODEWORDS
};

/// The size, the level, whether the images come first, and the corners of each image in modules.
type Key = (usize, u8, bool, Vec<[i32; 4]>);

#[derive(Debug, Default)]
pub(super) struct ImageCover(Memo<Key, Option<Arc<Note>>>);

impl ImageCover {
    pub(super) fn check(&mut self, subject: &Subject<'_>) -> Option<Arc<Note>> {
        let (symbol, level, size) = (subject.symbol, subject.qr_level()?, subject.size().0);
        let bars = symbol.bounds();
        let to_modules = Transform::translation(-bars.x, -bars.y)
            .then(&Transform::scaling(size as f64 / bars.width));
        let images: Vec<_> = (symbol.images().iter())
            .map(|image| Slab::new(&image.transform().then(&to_modules), image.width, image.height))
            .collect();
        let is_beneath = matches!(symbol.marks().next(), Some(Mark::Image(_)));
        let corners = images.iter().map(|image| {
            let [near, _, far, _] = image.corners();
            [near.x, near.y, far.x, far.y].map(step)
        });
        let key = (size, level as u8, is_beneath, corners.collect());
        self.0.get(key, || judge(size, level, &images, is_beneath).map(Arc::new)).clone()
    }
}

fn judge(size: usize, level: Level, images: &[Slab], is_beneath: bool) -> Option<Note> {
    /// A reader samples a module near its center, so an image may take this much of its rim.
    const RIM: f64 = 0.25;
    const QUIET_ZONE: f64 = 4.0;

    let touches = |x: f64, y: f64, width: f64, height: f64| {
        let part = Slab::new(&Transform::translation(x, y), width, height);
        images.iter().any(|image| image.overlaps(&part))
    };
    let core = 1.0 - 2.0 * RIM;
    let damage =
        qr::damage(size, level, |x, y| touches(x as f64 + RIM, y as f64 + RIM, core, core))?;
    let (start, depth) = (RIM - QUIET_ZONE, QUIET_ZONE - 2.0 * RIM);
    let length = size as f64 - 2.0 * start;
    let is_in_quiet_zone = [start, size as f64 + RIM]
        .into_iter()
        .any(|edge| touches(edge, start, depth, length) || touches(start, edge, length, depth));

    // Through the light modules a pale image does no harm, and it may well be pale.
    let (verb, fatal) =
        if is_beneath { ("lies beneath", Severity::Warning) } else { ("hides", Severity::Error) };
    let pattern = |severity, part: &str| {
        let found = format_args!("an image {verb} part of {part}");
        Some(PATTERN.note(severity, &found, &"that to be left clear"))
    };
    let Damage { lost_codewords: lost, correctable, finder, format_copies, guide } = damage;
    let found = format_args!("an image {verb} {lost} codewords of one block");
    // ISO/IEC 15415 fails a symbol with under a quarter of its correction unused.
    let comfortable = correctable * 3 / 4;
    if finder {
        pattern(fatal, "a finder pattern")
    } else if format_copies == 2 {
        pattern(fatal, "both copies of the format information")
    } else if lost > correctable {
        let expected = format_args!("at most the {correctable} that level {level:?} corrects");
        Some(CODEWORDS.note(fatal, &found, &expected))
    } else if lost > comfortable {
        let expected = format_args!(
            "at most {comfortable}, to leave a quarter of the {correctable} that level {level:?} corrects"
        );
        Some(CODEWORDS.citing("ISO/IEC 15415").warning(found, expected))
    } else if format_copies == 1 {
        pattern(Severity::Warning, "the format information")
    } else if guide {
        pattern(Severity::Warning, "a timing pattern, the last alignment pattern or the version")
    } else {
        let check = PATTERN.about("the image reaches into the quiet zone");
        is_in_quiet_zone.then(|| {
            check.warning(
                "an image is within 4 modules of the symbol's edge",
                "a blank margin there",
            )
        })
    }
}
