//! Whether anything scans where an exception, or symbol suppression, forbids a symbol.

use bcoca_core::{Device, Object, Rect};

use super::expected::Slot;
use super::{Examiner, Fault, LEAST_PELS, MOST_BLOBS, Reach, Verdict, too_coarse};
use crate::decode;
use crate::kind::Kind;
use crate::locate::{self, Sighting, Target, View};
use crate::pattern::Pattern;

/// How far from the BSA's origin a symbol may begin and still be taken for that BSA's, in inches.
const CLOSE: f64 = 0.3;
/// Fewer bars than this at an even pitch may well be letters.
const FEWEST_POSTAL_BARS: usize = 8;
/// A receiver may draw a much wider module than the likeliest, as for a desired symbol width, and
/// the bars of such a symbol hang together only when wider gaps are closed.
const SCALES: [f64; 3] = [1.0, 3.0, 9.0];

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

    /// The width of the narrowest bar that is likely, in inches.
    fn finest(&self) -> f64 {
        let bar =
            |&kind: &Kind| self.module(kind) / if let Kind::Postal(_) = kind { 3.0 } else { 1.0 };
        self.kinds.iter().map(bar).fold(1.0, f64::min)
    }

    /// Each kind with each module width to look for, in inches, the likeliest first.
    fn guesses(&self) -> impl Iterator<Item = (Kind, f64)> {
        SCALES.into_iter().flat_map(move |scale| {
            let may_grow = move |kind: &&Kind| {
                scale == 1.0 || !matches!(kind, Kind::Postal(_) | Kind::MaxiCode)
            };
            self.kinds.iter().filter(may_grow).map(move |&kind| (kind, scale * self.module(kind)))
        })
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
        let inked = Vec::from_iter(views.filter(|view| view.coverage(view.rect(beginning)) > 0.0));
        let dpi = self.picture.dpi();
        let pels = forbidden.finest() * dpi;
        if inked.is_empty() && pels >= 1.0 {
            return true;
        } else if self.reach == Reach::Near {
            return false;
        }
        let mut is_cut_off = false;
        let reads = inked.iter().find_map(|view| {
            forbidden.guesses().find_map(|guess| self.scan(slot, view, guess, &mut is_cut_off))
        });
        if let Some(reads) = reads {
            verdict.add(Fault::Unexpected, format!("{}, but it scans{reads}", forbidden.reason));
            return true;
        }
        if pels < LEAST_PELS {
            let why = too_coarse(dpi, pels);
            verdict
                .add(Fault::Unjudged, format!("{}, and it may be there: {why}", forbidden.reason));
        }
        !is_cut_off
    }

    /// What a symbol of this kind at the slot's origin reads as, to end a sentence with. Sets
    /// `is_cut_off` if ink runs on from there beyond this look.
    fn scan(
        &self,
        slot: &Slot<'_>,
        view: &View<'_>,
        (kind, module): (Kind, f64),
        is_cut_off: &mut bool,
    ) -> Option<String> {
        let module = module * view.resolution;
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
        let area = view.rect(slot.area(self.reach));
        let mut blobs = locate::blobs(view, target, area);
        blobs.retain(|it| is_close(it, 2.0 * CLOSE) && it.width > 3.0 * module);
        let gap = (kind.widest_space() + 1.0) * module;
        *is_cut_off |= blobs
            .iter()
            .any(|it| it.right() + gap > area.right() || it.bottom() + gap > area.bottom());
        // Where other ink has merged with the symbol's, its first modules are the better seed.
        let mut seeds = blobs.into_iter().take(MOST_BLOBS).chain([Rect::new(
            0.0,
            0.0,
            20.0 * module,
            10.0 * module,
        )]);
        seeds.find_map(|seed| locate::search(view, target, seed, scans))
    }
}
