//! `quiet-zone` and `overlap`: what lies beneath, over and beside one symbol.

use bcoca_core::{Color, Point, Transform};

use super::slab::{SLACK, Slab};
use super::{Item, Standing};
use crate::preflight::contrast::reflectance;
use crate::preflight::finding::{Check, Note};
use crate::preflight::layout::TEXT;
use crate::preflight::words::Length;
use crate::preflight::{Rule, Severity};
use crate::quiet_zone::Margins;

/// What is in a symbol's way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Obstacle {
    Edge,
    Area,
    /// A part of a symbol, and that symbol's symbology.
    Symbol(&'static str, &'static str),
}

/// All that a finding's wording depends on. Lengths are in [`UNIT`]s, so that it can be a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fault {
    Overlap(Obstacle),
    Margin {
        severity: Severity,
        obstacle: Obstacle,
        side: &'static str,
        found: i32,
        limit: i32,
        source: &'static str,
    },
}

/// A millionth of an inch.
const UNIT: f64 = 1e-6;

pub(super) struct Surroundings<'a> {
    symbol: &'a Standing,
    bars: Slab,
    /// The symbol's own place among the items.
    index: usize,
    items: &'a [Item],
    /// From the last that is painted to the first.
    near: &'a [usize],
    /// The last area that is painted before the bars and holds them all. It hides what is earlier.
    floor: Option<(usize, &'a Slab, Color)>,
    /// How much of a quiet zone is forgiven.
    tolerance: f64,
}

impl<'a> Surroundings<'a> {
    pub(super) fn new(
        symbol: &'a Standing,
        index: usize,
        items: &'a [Item],
        near: &'a [usize],
        tolerance: f64,
    ) -> Self {
        let (bars, tolerance) = (symbol.bars(), tolerance + SLACK);
        let mut around = Self { symbol, bars, index, items, near, floor: None, tolerance };
        let floor =
            around.areas().find(|(at, area, _)| *at < index && area.contains(&bars, tolerance));
        around.floor = floor;
        around
    }

    fn areas(&self) -> impl Iterator<Item = (usize, &'a Slab, Color)> + use<'a> {
        let items = self.items;
        self.near.iter().filter_map(move |&at| match &items[at] {
            Item::Area(area, color) => Some((at, area, *color)),
            Item::Symbol(_) => None,
        })
    }

    /// The bars and the other marks of the symbols nearby.
    fn inks(&self) -> impl Iterator<Item = (usize, Slab, Obstacle)> + use<'a> {
        let items = self.items;
        let symbols = self.near.iter().filter_map(move |&at| match &items[at] {
            Item::Symbol(symbol) => Some((at, symbol)),
            Item::Area(..) => None,
        });
        symbols.flat_map(|(at, symbol)| {
            let bars = (symbol.layout.width > 0.0).then(|| (symbol.bars(), "the bars of"));
            let others =
                symbol.layout.ornaments.iter().map(|(rect, part)| (symbol.slab(rect), *part));
            let symbology = symbol.place.symbology.unwrap_or_default();
            let parts = bars.into_iter().chain(others);
            parts.map(move |(slab, part)| (at, slab, Obstacle::Symbol(part, symbology)))
        })
    }

    fn is_under_the_floor(&self, at: usize) -> bool {
        self.floor.is_some_and(|(floor, ..)| at < floor)
    }

    fn floor_color(&self) -> Color {
        self.floor.map_or(Color::Medium, |(.., color)| color)
    }

    /// The colors that show between the bars.
    pub(super) fn grounds(&self) -> impl Iterator<Item = Color> {
        let patches = self.areas().filter(|(at, area, _)| {
            *at < self.index && !self.is_under_the_floor(*at) && area.overlaps(&self.bars)
        });
        patches.map(|(.., color)| color).chain([self.floor_color()])
    }

    pub(super) fn overlap(&self) -> Option<Fault> {
        let later = self.areas().filter(|(at, ..)| *at > self.index);
        let mut covers = later.map(|(at, area, _)| (at, *area, Obstacle::Area)).chain(self.inks());
        let cover =
            covers.find(|(at, slab, _)| !self.is_under_the_floor(*at) && slab.overlaps(&self.bars));
        cover.map(|(.., obstacle)| Fault::Overlap(obstacle))
    }

    /// The worst cut into the quiet zone, on a sheet of this size.
    pub(super) fn narrow_margin(&self, (width, height): (f64, f64)) -> Option<Fault> {
        let sheet = Slab::new(&Transform::IDENTITY, width, height);
        let edges = self.inside(&sheet, None, Obstacle::Edge);
        // A reader takes for ink what is nearer to the bars' tone than to the ground's.
        let looks_like_ink = |color: Color| {
            let tones = [self.symbol.color.unwrap_or_default(), self.floor_color(), color];
            let [bars, ground, area] = tones.map(reflectance);
            (area - bars).abs() < (area - ground).abs()
        };
        let areas = self.areas().filter(|&(.., color)| looks_like_ink(color));
        // UPC prints its check digit in the gap before a supplement.
        let is_supplement = self.symbol.place.symbology.is_some_and(|it| it.contains("supplement"));
        let inks = self.inks().filter(|(.., ink)| {
            !is_supplement || !matches!(ink, Obstacle::Symbol(TEXT, "upc-a" | "upc-e"))
        });
        let obstacles = areas.map(|(at, area, _)| (at, *area, Obstacle::Area)).chain(inks);
        let others = obstacles.filter_map(|(at, slab, obstacle)| self.beside(at, &slab, obstacle));
        worst(edges.into_iter().chain(others))
    }

    /// The cut that one obstacle makes.
    fn beside(&self, at: usize, slab: &Slab, obstacle: Obstacle) -> Option<Fault> {
        // A later area wipes it out, or a part of it.
        if self.areas().any(|(later, area, _)| later > at && area.contains(slab, SLACK)) {
            return None;
        }
        let beyond_the_floor = match self.floor {
            Some((floor, area, _)) if at < floor => {
                Some(self.inside(area, Some(slab), obstacle)?)
            }
            _ => None,
        };
        if slab.overlaps(&self.bars) {
            // Unless the floor lies between, it is an overlap or a matter of contrast.
            return beyond_the_floor;
        }
        let gaps =
            self.bars.directions(slab).map(|towards| (towards, self.bars.gap(slab, towards)));
        let fault = self.shortfall(gaps, obstacle)?;
        // What shows of it is no nearer than either it or the floor's edge.
        Some(beyond_the_floor.filter(|other| other.gravity() < fault.gravity()).unwrap_or(fault))
    }

    /// The cut that the edges of a surface make; if `beneath` is given, only where that sticks out.
    fn inside(&self, surface: &Slab, beneath: Option<&Slab>, obstacle: Obstacle) -> Option<Fault> {
        let sticks_out =
            |&face: &Point| beneath.is_none_or(|it| it.front(face) > surface.front(face) + SLACK);
        worst(surface.faces().into_iter().filter(sticks_out).filter_map(|face| {
            let gap = surface.front(face) - self.bars.front(face);
            self.shortfall([(face, gap)].into_iter(), obstacle)
        }))
    }

    /// A fault, unless the gap in one of the directions has room for the quiet zone.
    fn shortfall(
        &self,
        gaps: impl Iterator<Item = (Point, f64)> + Clone,
        obstacle: Obstacle,
    ) -> Option<Fault> {
        let zone = &self.symbol.layout.quiet_zone;
        let has_room = |margins: &Margins| {
            gaps.clone()
                .any(|(towards, gap)| gap + self.tolerance >= self.bars.growth(margins, towards))
        };
        if has_room(&zone.advised) {
            return None;
        }
        let (severity, margins) = if has_room(&zone.required) {
            (Severity::Warning, &zone.advised)
        } else {
            (Severity::Error, &zone.required)
        };
        // The direction in which the greatest share of the margin is there.
        let measures =
            gaps.map(|(towards, gap)| (towards, gap, self.bars.growth(margins, towards)));
        let share = |&(_, gap, limit): &(Point, f64, f64)| gap / limit.max(SLACK);
        let (towards, gap, limit) = measures.max_by(|a, b| share(a).total_cmp(&share(b)))?;
        let [found, limit] = [gap, limit].map(|inches| (inches / UNIT + 0.5) as i32);
        let side = self.bars.side_towards(towards);
        Some(Fault::Margin { severity, obstacle, side, found, limit, source: zone.source })
    }
}

fn worst(faults: impl Iterator<Item = Fault>) -> Option<Fault> {
    faults.max_by_key(Fault::gravity)
}

impl Fault {
    pub(super) fn severity(&self) -> Severity {
        self.gravity().0
    }

    fn gravity(&self) -> (Severity, i32) {
        match *self {
            Self::Overlap(_) => (Severity::Error, i32::MAX),
            Self::Margin { severity, found, limit, .. } => (severity, limit.saturating_sub(found)),
        }
    }

    pub(super) fn note(self) -> Note {
        const OVERLAP: Check = Check {
            rule: Rule::Overlap,
            subject: "another bar code overlaps the bars",
            source: "a reader takes any mark for a bar",
            advice: "Move one of the two.",
        };
        let (severity, obstacle, side, found, limit, source) = match self {
            Self::Overlap(Obstacle::Symbol(part, symbology)) => {
                let found = format_args!("the bars meet {part} another symbol, of {symbology}");
                return OVERLAP.error(found, "no other mark among them");
            }
            Self::Overlap(_) => {
                let check = OVERLAP.about("a colored area covers the bars");
                let found = "the colored area of a later object is painted over the bars";
                return check.citing("such an area is opaque").error(found, "none over them");
            }
            Self::Margin { severity, obstacle, side, found, limit, source } => {
                (severity, obstacle, side, f64::from(found) * UNIT, f64::from(limit) * UNIT, source)
            }
        };
        let (subject, advice, name) = match obstacle {
            Obstacle::Edge => (
                "the paper's edge is too near",
                "Move the symbol away from the edge.",
                "the paper's edge".to_owned(),
            ),
            Obstacle::Area => (
                "a dark area is too near",
                "Move the symbol, or make the area smaller or lighter.",
                "an area that a scanner takes for a bar".to_owned(),
            ),
            Obstacle::Symbol(part, symbology) => (
                "another bar code is too near",
                "Move the two apart.",
                format!("{part} another symbol, of {symbology},"),
            ),
        };
        let source = if source.is_empty() { "a reader needs all of the bars" } else { source };
        let (distance, relation) =
            (Length(found.abs()), if found < 0.0 { "within" } else { "from" });
        Check { rule: Rule::QuietZone, subject, source, advice }.note(
            severity,
            &format_args!("{name} is {distance} {relation} the symbol's {side} side"),
            &format_args!("a quiet zone of {}", Length(limit)),
        )
    }
}
