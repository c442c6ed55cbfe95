//! Judges the picture that a receiver made of a page against the page's bar code objects.

mod content;
mod expected;
mod forbidden;
mod hri;
pub(crate) mod job;
mod quiet_zone;
mod size;
mod verdict;

use anyhow::Result;
use bcoca_core::{Point, Rect, Transform};
use bcoca_stream::Page;

use self::content::Comparison;
use self::expected::{Expected, Slot, Wanted};
pub(crate) use self::verdict::{Departure, Fault, Verdict};
use crate::kind::Kind;
use crate::locate::{self, Sighting, Target, View, widened};
use crate::pages::ReceivedPage;
use crate::picture::Picture;

/// How far around a symbol's place the first look and the second reach, in inches.
const NEAR: f64 = 0.35;
const FAR: f64 = 2.0;
/// How far a forbidden symbol is followed, in inches.
const LONGEST_SYMBOL: f64 = 22.0;
/// The most blobs of ink that the second look tries.
const MOST_BLOBS: usize = 24;
/// With less of its place inked, a symbol that is not found is missing and not just unreadable.
const LEAST_COVERAGE: f64 = 0.14;
/// The fewest pels across a bar for which not finding a symbol is the symbol's fault.
const LEAST_PELS: f64 = 1.95;

/// What a conforming receiver is allowed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Latitude {
    /// Whether the page was developed for the receiver's own device, and so has its very sizes.
    pub(crate) device_is_known: bool,
    /// Whether the receiver's default module widths may be far from those of Table 13.
    pub(crate) own_defaults: bool,
    /// How far a symbol may be from its place, in inches, beyond what the picture's pels blur.
    pub(crate) tolerance: f64,
    /// Whether the job has nothing but bar codes, so that other ink beside one must be its HRI.
    pub(crate) page_is_bare: bool,
}

/// A verdict for each BSA of a developed page.
pub(crate) fn page(
    page: &Page,
    received: Option<&ReceivedPage<'_>>,
    latitude: Latitude,
) -> Result<Vec<Verdict>> {
    let slots = Slot::all(page);
    let mut verdicts: Vec<_> = slots.iter().map(|slot| slot.verdict(page)).collect();
    let Some(received) = received else {
        for (slot, verdict) in slots.iter().zip(&mut verdicts) {
            match slot.wanted {
                Wanted::Symbol(_) => {
                    verdict.add(Fault::Missing, "the pictures end before this page")
                }
                Wanted::Unknown(why) => verdict.add(Fault::Unjudged, why),
                Wanted::Nothing(_) => {}
            }
        }
        return Ok(verdicts);
    };

    if let ReceivedPage::TooLarge(excess) = received {
        verdicts.iter_mut().for_each(|verdict| verdict.add(Fault::Unjudged, excess.to_string()));
        return Ok(verdicts);
    }

    // Most symbols are sound and in their places, and for those a small part of a PDF will do.
    let mut unsettled: Vec<_> = (0..slots.len()).collect();
    for reach in [Reach::Near, Reach::Far, Reach::Page] {
        let parts = unsettled.iter().map(|&index| slots[index].surroundings(reach));
        let Some(part) = parts.reduce(|all, part| all.union(&part)) else { break };
        let finest = unsettled.iter().map(|&index| slots[index].finest()).fold(1.0, f64::min);
        received.show(part, finest, |picture| {
            let examiner = Examiner { picture, slots: &slots, latitude, reach };
            unsettled.retain(|&index| {
                verdicts[index] = slots[index].verdict(page);
                !examiner.examine(&slots[index], &mut verdicts[index])
            });
        })?;
    }
    Ok(verdicts)
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Reach {
    Near,
    Far,
    /// To the edges of the page, for a forbidden symbol, whose size is not known.
    Page,
}

struct Examiner<'a> {
    picture: &'a Picture,
    slots: &'a [Slot<'a>],
    latitude: Latitude,
    reach: Reach,
}

/// A sighting that scans, and the view that it is in.
struct Found<'a> {
    view: View<'a>,
    sighting: Sighting,
    comparison: Comparison,
}

impl<'a> Examiner<'a> {
    /// Returns whether a wider look is needless.
    fn examine(&self, slot: &Slot<'_>, verdict: &mut Verdict) -> bool {
        match &slot.wanted {
            Wanted::Symbol(expected) => {
                match self.find(slot, expected) {
                    Some(found) => self.assess(expected, &found, verdict),
                    None => self.explain_absence(slot, expected, verdict),
                }
                verdict.findings.is_empty() || self.reach == Reach::Far
            }
            Wanted::Nothing(forbidden) => self.look_for_forbidden(slot, forbidden, verdict),
            Wanted::Unknown(why) => {
                verdict.add(Fault::Unjudged, *why);
                true
            }
        }
    }

    /// The symbol with the expected data, or else another that scans in its place.
    fn find(&self, slot: &Slot<'_>, expected: &Expected<'_>) -> Option<Found<'a>> {
        let mut other = None;
        for colors in slot.colors() {
            let view = View::new(self.picture, &slot.to_page, expected.inches, colors);
            let module = expected.module * view.resolution;
            let target = Target { kind: expected.kind, pattern: &expected.pattern, module };
            let place = view.rect(slot.place());
            let mut try_seed = |seed| {
                locate::search(&view, target, seed, |sighting| {
                    (!self.is_anothers(slot, &view, &sighting)).then_some(())?;
                    let comparison = content::compare(expected, &sighting.pattern)?;
                    let found = Found { view, sighting, comparison };
                    if found.comparison.is_same() {
                        return Some(found);
                    }
                    if other.is_none() && overlap(found.sighting.bounds, place) {
                        other = Some(found);
                    }
                    None
                })
            };
            let found = try_seed(place).or_else(|| {
                (self.reach == Reach::Far).then_some(())?;
                let blobs = locate::blobs(&view, target, view.rect(slot.area(Reach::Far)));
                let is_large_enough = |blob: &Rect| {
                    blob.width > 0.3 * place.width && blob.height > 0.15 * place.height
                };
                blobs.into_iter().filter(is_large_enough).take(MOST_BLOBS).find_map(&mut try_seed)
            });
            if found.is_some() {
                return found;
            }
        }
        other
    }

    /// Whether a sighting stands where another symbol belongs, and is nearer to that one's place.
    fn is_anothers(&self, slot: &Slot<'_>, view: &View<'_>, sighting: &Sighting) -> bool {
        const CLOSE: f64 = 0.05;
        let corner = slot.to_page.apply(view.inches(sighting.bounds.x, sighting.bounds.y));
        let distance = |to_page: &Transform| {
            let origin = to_page.apply(Point::default());
            (origin.x - corner.x).hypot(origin.y - corner.y)
        };
        // Where a forbidden symbol shares a place with a drawn one, the ink is the drawn one's.
        let own =
            if matches!(slot.wanted, Wanted::Symbol(_)) { distance(&slot.to_page) } else { CLOSE };
        let mut drawn = self.slots.iter().filter(|it| !matches!(it.wanted, Wanted::Nothing(_)));
        drawn.any(|other| distance(&other.to_page) < own.min(CLOSE))
    }

    fn assess(&self, expected: &Expected<'_>, found: &Found<'_>, verdict: &mut Verdict) {
        let Found { view, sighting, comparison } = found;
        comparison.report(expected, sighting, verdict);
        self.check_place(expected, view, sighting, verdict);
        size::check(expected, sighting, view.resolution, self.latitude, verdict);
        quiet_zone::check(expected, view, sighting, verdict);
        if self.latitude.page_is_bare && self.slots.len() == 1 {
            hri::check(expected, view, sighting, verdict);
        }
    }

    fn check_place(
        &self,
        expected: &Expected<'_>,
        view: &View<'_>,
        sighting: &Sighting,
        verdict: &mut Verdict,
    ) {
        /// GS1's range for the gap before a supplement, in modules, with half of one to spare.
        const GAP: std::ops::Range<f64> = 6.5..12.5;
        let Sighting { bounds, module, .. } = *sighting;
        // A hexagon is narrower than its cell, and a receiver may put either at the origin.
        let blur = if expected.kind == Kind::MaxiCode { 0.25 * module } else { 0.0 } + 1.5;
        let tolerance = self.latitude.tolerance + blur / view.resolution;
        let is_near = |it: Point| it.x.abs().max(it.y.abs()) <= tolerance;
        let shift = view.inches(bounds.x, bounds.y);
        // Note 1 to BSA bytes 1-2: an older receiver may put the top of the first bar there.
        let older = sighting.first_bar_top.map(|top| view.inches(bounds.x, top));
        if !is_near(shift) && !older.is_some_and(is_near) {
            let ways = [(shift.x, ["left", "right"]), (shift.y, ["up", "down"])];
            let far = ways.into_iter().filter(|(inches, _)| inches.abs() > tolerance);
            let words = far.map(|(inches, way)| {
                format!("{:.3} in {}", inches.abs(), way[usize::from(inches > 0.0)])
            });
            verdict
                .add(Fault::Moved, format!("it has moved {}", Vec::from_iter(words).join(" and ")));
        }
        if let Some(gap) = sighting.gap.map(|gap| gap / module).filter(|gap| !GAP.contains(gap)) {
            verdict
                .add(Fault::Moved, format!("its supplement is {gap:.0} modules away, not 7 to 12"));
        }
    }

    fn explain_absence(&self, slot: &Slot<'_>, expected: &Expected<'_>, verdict: &mut Verdict) {
        if !slot.job_colors.have_contrast() {
            return verdict.add(Fault::Unjudged, "the job gives it the color of its ground");
        }
        let view = View::new(self.picture, &slot.to_page, expected.inches, slot.job_colors);
        let coverage = view.coverage(view.rect(slot.place()));
        // In a job that is the job's fault, but the suite's test image does not spare the symbol.
        if self.latitude.page_is_bare
            && !expected.symbol.images().is_empty()
            && !view.is_white(view.rect(slot.place()))
        {
            return verdict
                .add(Fault::Unjudged, "it does not scan, which may be for its own image");
        }
        let [across, down] = self.picture.resolution;
        let dpi = self.picture.dpi();
        let pels = slot.finest() * dpi;
        let (fault, mut message) = if pels < LEAST_PELS && (coverage > 0.0 || pels < 1.0) {
            (Fault::Unjudged, too_coarse(dpi, pels))
        } else if coverage < LEAST_COVERAGE {
            (Fault::Missing, format!("it is not within {FAR} in of its place"))
        } else {
            (Fault::Unreadable, "there is ink in its place, but no symbol that scans".into())
        };
        if across.max(down) > 1.02 * dpi {
            message += &format!("; to span the page, the picture has {across:.0} by {down:.0} dpi");
        }
        verdict.add(fault, message);
    }
}

fn too_coarse(dpi: f64, pels: f64) -> String {
    format!("at {dpi:.0} dpi its bars have {pels:.1} pels, and need 2")
}

fn overlap(one: Rect, other: Rect) -> bool {
    one.x < other.right()
        && other.x < one.right()
        && one.y < other.bottom()
        && other.y < one.bottom()
}

impl Slot<'_> {
    /// What a look takes in, in inches from the symbol's corner. A symbol grows down and to the right.
    fn area(&self, reach: Reach) -> Rect {
        if reach == Reach::Page {
            let [across, down] = self.room.map(|inches| inches.clamp(0.0, LONGEST_SYMBOL));
            return Rect::new(-FAR, -FAR, FAR + across, FAR + down);
        }
        let (place, margin) = (self.place(), if reach == Reach::Near { NEAR } else { FAR });
        let growth = if reach == Reach::Near { 1.2 } else { 1.6 };
        widened(Rect::new(0.0, 0.0, growth * place.width, growth * place.height), margin, margin)
    }

    /// The same on the page.
    fn surroundings(&self, reach: Reach) -> Rect {
        self.to_page.bounds(&self.area(reach))
    }
}
