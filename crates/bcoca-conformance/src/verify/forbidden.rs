//! Whether anything scans where an exception, or symbol suppression, forbids a symbol.

use bcoca_core::{Device, Object, Rect};

use super::expected::Slot;
use super::{Examiner, Fault, MOST_BLOBS, Reach, Verdict};
use crate::decode;
use crate::kind::Kind;
use crate::locate::{self, Sighting, Target, View};
use crate::pattern::Pattern;

/// How far from the BSA's origin a symbol may begin and still be taken for that BSA's, in inches.
const CLOSE: f64 = 0.3;
/// Fewer bars than this at an even pitch may well be letters.
const FEWEST_POSTAL_BARS: usize = 8;

pub(super) struct Forbidden {
    /// What a receiver might have drawn.
    kinds: Vec<Kind>,
    /// BSD byte 17.
    module_width: u8,
    reason: String,
}

impl Forbidden {
    pub(super) fn new(object: &Object, index: usize, is_suppressed: bool) -> Self {
        let (bsd, device, mut kinds) = (object.bsd(), Device::default(), Vec::new());
        let is_assigned = device.symbologies().any(|it| it.type_code() == bsd.type_code);
        let possible = device.symbologies().filter(|it| match object.symbology_name() {
            Some(name) if device.symbology(bsd.type_code, bsd.modifier).is_some() => {
                it.name() == name
            }
            _ => !is_assigned || it.type_code() == bsd.type_code,
        });
        for kind in possible.filter_map(|symbology| Kind::of(symbology.name())) {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        let earlier =
            object.exceptions().iter().filter(|it| it.symbol().is_none_or(|it| it <= index));
        let reason = match earlier.max_by_key(|exception| exception.terminates()) {
            _ if is_suppressed => "the BSA suppresses it".into(),
            Some(exception) => format!("{} forbids it", exception.condition()),
            None => "its object has ended".into(),
        };
        Self { kinds, module_width: bsd.module_width, reason }
    }

    /// In inches: what the BSD asks for, or else a usual size.
    fn module(&self, kind: Kind) -> f64 {
        match (kind, self.module_width) {
            (Kind::Postal(_), _) => 0.045,
            (Kind::MaxiCode, _) => 0.035,
            (_, mils @ 5..=254) => f64::from(mils) / 1000.0,
            _ => 0.015,
        }
    }
}

impl Examiner<'_> {
    /// Returns whether a wider look is needless.
    pub(super) fn look_for_forbidden(
        &self,
        slot: &Slot<'_>,
        forbidden: &Forbidden,
        verdict: &mut Verdict,
    ) -> bool {
        let beginning = Rect::new(0.0, 0.0, CLOSE, CLOSE);
        let views = slot.colors().map(|it| View::new(self.picture, &slot.to_page, [CLOSE; 2], it));
        let mut inked = views.filter(|view| view.coverage(view.rect(beginning)) > 0.0);
        if self.reach == Reach::Near {
            return inked.next().is_none();
        }
        let scan =
            |view| forbidden.kinds.iter().find_map(|&it| self.scan(slot, &view, it, forbidden));
        if let Some(reads) = inked.find_map(scan) {
            verdict.add(Fault::Unexpected, format!("{}, but it scans{reads}", forbidden.reason));
        }
        true
    }

    /// What a symbol of this kind at the slot's origin reads as, to end a sentence with.
    fn scan(
        &self,
        slot: &Slot<'_>,
        view: &View<'_>,
        kind: Kind,
        forbidden: &Forbidden,
    ) -> Option<String> {
        let module = forbidden.module(kind) * view.resolution;
        let target = Target { kind, pattern: &Pattern::default(), module };
        let is_close =
            |rect: &Rect, close: f64| rect.x.abs().max(rect.y.abs()) < close * view.resolution;
        let scans = |sighting: Sighting| {
            let is_symbol = match kind {
                Kind::Postal(_) => sighting.pattern.size()[0] >= FEWEST_POSTAL_BARS,
                _ => sighting.bounds.height >= 3.0 * sighting.module,
            };
            let is_its =
                is_close(&sighting.bounds, CLOSE) && !self.is_anothers(slot, view, &sighting);
            let reading = decode::read(kind, &sighting.pattern).filter(|_| is_symbol && is_its)?;
            Some(reading.content.map(|content| format!(" as {content}")).unwrap_or_default())
        };
        let blobs = locate::blobs(view, target, view.rect(slot.area(Reach::Far)));
        let blobs =
            blobs.into_iter().filter(|it| is_close(it, 2.0 * CLOSE) && it.width > 3.0 * module);
        // Where other ink has merged with the symbol's, its first modules are the better seed.
        let mut seeds =
            blobs.take(MOST_BLOBS).chain([Rect::new(0.0, 0.0, 20.0 * module, 10.0 * module)]);
        seeds.find_map(|seed| locate::search(view, target, seed, scans))
    }
}
