//! `render --sheets`: a picture for each side of each sheet.

use anyhow::{Context, Result};
use bcoca::render::Scene;
use bcoca::stream::{Page, SideGatherer, WholeSide};

use super::{Arguments, Drawn, Selection};
use crate::Status;
use crate::pipeline::{self, Job};
use crate::report::{self, Messages};

/// A side may hold pages of two batches, so the threads only develop, and sides are drawn in order.
pub(super) fn draw<P>(
    arguments: &Arguments,
    selection: Selection,
    draw: impl Fn(&Scene<'_>) -> Result<P> + Sync,
    mut write: impl FnMut(Drawn<P>) -> Result<()> + Send,
) -> Result<Status> {
    let (mut number, mut status, dpi) = (0, Status::Clean, arguments.options.device.dpi());
    let mut draw_side = |whole: WholeSide| {
        number += 1;
        let has_bar_codes = !whole.objects().is_empty();
        if !selection.takes(has_bar_codes, number == 1) {
            return Ok(());
        }
        let mut scene = bcoca::side_scene(&whole, dpi, |placed, warning| {
            report::note(format_args!("{}, offset {}: {warning}", whole.side(), placed.offset()));
            status = Status::Faulty;
        });
        if arguments.crop {
            scene.crop();
        }
        let picture = draw(&scene).with_context(|| whole.side().to_string())?;
        write(Drawn { number, has_bar_codes, picture })
    };
    let mut gatherer = SideGatherer::new();
    let read = pipeline::run(&arguments.input, &arguments.options, &Developing, |pages| {
        pages.drain(..).flat_map(|page| gatherer.add(&page)).try_for_each(&mut draw_side)
    })?;
    gatherer.finish().into_iter().try_for_each(draw_side)?;
    Ok(read.max(status))
}

struct Developing;

impl Job for Developing {
    type Batch = Vec<Page>;
    const BATCH_PAGES: usize = 16;
    const TAKES_ANY_TRAILER: bool = true;

    fn prepare(
        &self,
        page: &Page,
        batch: &mut Vec<Page>,
        messages: &mut Messages<'_>,
    ) -> Result<()> {
        messages.exceptions(page);
        batch.push(page.clone());
        Ok(())
    }
}
