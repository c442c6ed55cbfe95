//! `resolution`: symbols that fit on this device, but not once they are rounded to other pels.

use std::sync::Arc;

use bcoca_core::{Bsd, Condition, Device, Environment, Object, Processor, Rect};
use bcoca_stream::PlacedObject;

use super::Rule;
use super::finding::{Check, Note};
use super::layout::Layout;
use super::memo::Memo;
use super::subject::Subject;
use crate::quiet_zone::Margins;

/// Those of AFP printers.
const RESOLUTIONS: [u16; 3] = [240, 300, 600];

const MISFIT: Check = Check {
    rule: Rule::Resolution,
    subject: "the symbol does not fit at another resolution",
    source: "BCOCA Reference, chapter 5",
    advice: "Leave more room around the symbol, or allow it a greater width.",
};

/// With the same key and environment, two symbols fit or fail alike.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    layout: u64,
    bsd: [u8; Bsd::LENGTH],
    /// The BSA's flags and origin.
    header: [u8; 5],
    /// The bits of the object's place on the page, so that places do not take turns in one entry.
    origin: [u64; 2],
}

#[derive(Debug)]
pub(super) struct Resolutions {
    trials: Trials,
    /// For a layout and a BSD that fitted once: the room that it took at all of the resolutions,
    /// in L-units from the corner of its bars. Wherever it has that room, it needs no trial.
    reaches: Memo<(u64, [u8; Bsd::LENGTH]), Option<Rect>>,
    verdicts: Memo<Key, Option<Verdict>>,
}

/// The environment of a trial, and what it found.
type Verdict = (Environment, Option<Arc<Note>>);

#[derive(Debug)]
struct Trials {
    /// For each resolution but the device's own.
    processors: Vec<(u16, Processor)>,
    object: Object,
}

impl Resolutions {
    pub(super) fn new(device: &Device) -> Self {
        let others = RESOLUTIONS.into_iter().filter(|&dpi| Some(dpi) != device.resolution());
        // A lenient device would shrink what does not fit, and a printer does not.
        let strict = |dpi| device.clone().with_lenient(false).with_resolution(Some(dpi));
        let processors = others.map(|dpi| (dpi, Processor::new(strict(dpi)))).collect();
        Self {
            trials: Trials { processors, object: Object::new() },
            reaches: Memo::default(),
            verdicts: Memo::default(),
        }
    }

    pub(super) fn check(
        &mut self,
        placed: &PlacedObject,
        subject: &Subject<'_>,
        layout: &Layout,
    ) -> Option<Arc<Note>> {
        // In the job's own font, symbols of one layout need not have HRIs of one width.
        if placed.font().is_some() {
            return self.trials.run(placed, subject).err().map(Arc::new);
        }
        let (bsd, bars, object) =
            (*placed.bsd().first_chunk()?, subject.symbol.bounds(), placed.object()?);
        let reach = self.reaches.get((layout.id, bsd), || None);
        if reach
            .is_some_and(|it| object.has_room(&Rect { x: bars.x + it.x, y: bars.y + it.y, ..it }))
        {
            return None;
        }
        let environment = placed.environment();
        let [.., x, y] = environment.page_transform().matrix();
        let key = Key {
            layout: layout.id,
            bsd,
            header: *subject.bsa.first_chunk()?,
            origin: [x, y].map(f64::to_bits),
        };
        match self.verdicts.get(key, || None) {
            Some((known, note)) if known == environment => note.clone(),
            verdict => {
                let outcome = self.trials.run(placed, subject);
                *reach = outcome.as_ref().ok().copied().or(*reach);
                verdict.insert((*environment, outcome.err().map(Arc::new))).1.clone()
            }
        }
    }
}

impl Trials {
    /// The room that the symbol takes, if it fits at every resolution.
    fn run(&mut self, placed: &PlacedObject, subject: &Subject<'_>) -> Result<Rect, Note> {
        let (mut failures, mut cause, mut reach) = (Vec::new(), None, Rect::default());
        for (dpi, processor) in &mut self.processors {
            // This fails only for a short BSD, and the object has been developed once.
            let _ = processor.begin(placed.bsd(), placed.environment(), &mut self.object);
            if let Some(font) = placed.font() {
                self.object.set_font(font);
            }
            processor.develop(subject.bsa, &mut self.object);
            for symbol in self.object.symbols() {
                let (bars, extent) = (symbol.bounds(), symbol.extent());
                reach = reach.union(&Rect { x: extent.x - bars.x, y: extent.y - bars.y, ..extent });
            }
            if let Some(misfit) =
                self.object.exceptions().iter().find(|it| is_misfit(it.condition()))
            {
                failures.push(dpi.to_string());
                cause.get_or_insert_with(|| misfit.clone());
            }
        }
        let Some(cause) = cause else {
            // The origin moves to each device's nearest pel.
            let pel = subject.symbol.units_per_inch() / f64::from(RESOLUTIONS[0]);
            return Ok(Margins::new(pel, pel).around(reach));
        };
        let failures = failures.join(" and ");
        let found =
            format_args!("at {failures} dpi it raises {} for {}", cause.condition(), cause.found());
        Err(MISFIT.warning(found, cause.allowed()))
    }
}

pub(super) fn is_misfit(condition: Condition) -> bool {
    matches!(condition, Condition::OutOfBounds | Condition::DesiredWidthTooSmall)
}
