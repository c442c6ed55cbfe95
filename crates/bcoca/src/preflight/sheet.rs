//! The symbols and colored areas of the current page, and of the earlier pages on the same side of
//! the sheet. Lengths are inches from that side's corner.

mod grid;
mod paper;
mod slab;
mod surroundings;

use std::sync::Arc;

use bcoca_core::{Color, Pattern, Rect, Transform};
use bcoca_stream::{ObjectArea, Side};

use self::grid::Grid;
pub(super) use self::paper::Paper;
pub(super) use self::slab::Slab;
use self::surroundings::{Fault, Surroundings};
use super::contrast;
use super::finding::{Finding, Note, Place, Severity};
use super::layout::Layout;
use super::memo::Memo;
use super::subject::Subject;

/// Something that is painted.
#[derive(Debug)]
enum Item {
    Area(Slab, Color),
    Symbol(Standing),
}

/// A symbol where it stands.
#[derive(Debug)]
struct Standing {
    place: Place,
    layout: Arc<Layout>,
    /// From the layout's inches to the sheet.
    frame: Transform,
    /// `None` if its modules have colors of their own.
    color: Option<Color>,
    is_two_dimensional: bool,
    /// So that a later page on the same side does not repeat these findings.
    has_overlap: bool,
    narrow_margin: Option<Severity>,
}

impl Standing {
    fn bars(&self) -> Slab {
        Slab::new(&self.frame, self.layout.width, self.layout.height)
    }

    /// A rectangle of its layout.
    fn slab(&self, rect: &Rect) -> Slab {
        Slab::new(
            &Transform::translation(rect.x, rect.y).then(&self.frame),
            rect.width,
            rect.height,
        )
    }
}

#[derive(Debug, Default)]
pub(super) struct Sheet {
    /// In the order in which they are painted.
    items: Vec<Item>,
    /// For each item, where it prints.
    papers: Vec<Paper>,
    /// For each item, the upright rectangle around it and its quiet zone.
    reaches: Vec<Rect>,
    /// The items before this one were on earlier pages.
    checked: usize,
    grid: Grid,
    near: Vec<usize>,
    wordings: Memo<Fault, Arc<Note>>,
    /// For a symbol with nothing near it, by its layout and the bits of its frame and sheet's size.
    edges: Memo<(u64, [u64; 6], [u64; 2]), Option<Fault>>,
    contrasts: Memo<(Color, Color, bool), Option<Arc<Note>>>,
}

impl Sheet {
    /// Forgets the earlier pages, unless the next one shares a side with them.
    pub(super) fn turn_to(&mut self, side: &Side) {
        if !self.papers.iter().any(|earlier| earlier.is_face_of(side)) {
            self.clear();
        }
    }

    pub(super) fn clear(&mut self) {
        self.items.clear();
        self.papers.clear();
        self.reaches.clear();
        self.checked = 0;
    }

    pub(super) fn add_area(&mut self, paper: Paper, to_sheet: &Transform, area: &ObjectArea) {
        let ObjectArea { width, height, color, .. } = *area;
        self.papers.push(paper);
        self.reaches.push(to_sheet.bounds(&Rect::new(0.0, 0.0, width, height)));
        self.items.push(Item::Area(Slab::new(to_sheet, width, height), color));
    }

    /// `to_sheet` is for the L-units of the symbol's marks.
    pub(super) fn add_symbol(
        &mut self,
        subject: &Subject<'_>,
        (paper, to_sheet): (Paper, &Transform),
        layout: Arc<Layout>,
        place: Place,
    ) {
        let (symbol, bars) = (subject.symbol, subject.symbol.bounds());
        let frame = Transform::scaling(symbol.units_per_inch())
            .then(&Transform::translation(bars.x, bars.y))
            .then(to_sheet);
        self.papers.push(paper);
        self.reaches.push(frame.bounds(&layout.reach));
        self.items.push(Item::Symbol(Standing {
            place,
            layout,
            frame,
            color: (!matches!(symbol.pattern(), Pattern::Tiles(_))).then(|| symbol.color()),
            is_two_dimensional: subject.is_two_dimensional(),
            has_overlap: false,
            narrow_margin: None,
        }));
    }

    /// Judges the symbols that were added since the last call, and the earlier ones that those are
    /// near. An origin moves by up to half a pel, so that much of a quiet zone is forgiven.
    pub(super) fn check(&mut self, pel: f64, findings: &mut Vec<Finding>) {
        let Some(last) = self.papers.last() else { return };
        self.grid.fill(&self.reaches, last.size());
        for index in 0..self.items.len() {
            let Item::Symbol(symbol) = &self.items[index] else { continue };
            self.grid.find(&self.reaches, index, &mut self.near);
            let paper = &self.papers[index];
            self.near.retain(|&other| paper.is_shared_with(&self.papers[other]));
            let is_new = index >= self.checked;
            let has_new_neighbor = self.near.first().is_some_and(|&last| last >= self.checked);
            if symbol.layout.width == 0.0 || !is_new && !has_new_neighbor {
                continue;
            }
            let (reach, size) = (&self.reaches[index], paper.size());
            let is_on_the_sheet =
                reach.x.min(reach.y) >= 0.0 && reach.right() <= size.0 && reach.bottom() <= size.1;
            let is_black = matches!(symbol.color, Some(Color::Default | Color::Named(8)));
            if is_on_the_sheet && is_black && self.near.is_empty() {
                continue;
            }

            let around = Surroundings::new(symbol, index, &self.items, &self.near, pel / 2.0);
            if let Some(color) = symbol.color.filter(|_| is_new) {
                let notes = around.grounds().filter_map(|ground| {
                    let flat = symbol.is_two_dimensional;
                    let judge = || contrast::check(color, ground, flat).map(Arc::new);
                    self.contrasts.get((color, ground, flat), judge).clone()
                });
                let worst = notes.max_by_key(|note| note.severity);
                findings.extend(worst.map(|note| symbol.place.finding(note)));
            }
            let overlap = around.overlap().filter(|_| !symbol.has_overlap);
            let margin = if is_on_the_sheet && self.near.is_empty() {
                None
            } else if self.near.is_empty() {
                let frame = symbol.frame.matrix().map(f64::to_bits);
                let key = (symbol.layout.id, frame, [size.0.to_bits(), size.1.to_bits()]);
                *self.edges.get(key, || around.narrow_margin(size))
            } else {
                around.narrow_margin(size)
            };
            let margin = margin.filter(|fault| Some(fault.severity()) > symbol.narrow_margin);
            for &fault in overlap.iter().chain(&margin) {
                let note = self.wordings.get(fault, || Arc::new(fault.note()));
                findings.push(symbol.place.finding(Arc::clone(note)));
            }
            if let Item::Symbol(symbol) = &mut self.items[index] {
                symbol.has_overlap |= overlap.is_some();
                symbol.narrow_margin = margin.map(|it| it.severity()).or(symbol.narrow_margin);
            }
        }
        self.checked = self.items.len();
    }
}
