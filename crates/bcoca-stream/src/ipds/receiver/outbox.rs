//! Pages between their End Page and their event.

use std::collections::VecDeque;
use std::mem;

use crate::Page;
use crate::ipds::interpreter::{Ending, Interpreter};

#[derive(Debug, Clone, Default)]
pub(super) struct Outbox {
    /// The pages of a sheet that is not yet full, where those are held back.
    sheet: Vec<Page>,
    /// Those whose fate is decided, in order.
    decided: VecDeque<(Page, Ending)>,
    /// The page of the last event, and after that a buffer for the next.
    pub(super) shown: Page,
}

impl Outbox {
    /// Takes what the last command has ended, and moves on to the next page to show.
    pub(super) fn next(&mut self, interpreter: &mut Interpreter) -> Option<Ending> {
        if let Some(ending) = interpreter.take_ending() {
            self.shown.clear();
            let page = mem::replace(&mut interpreter.page, mem::take(&mut self.shown));
            if ending == Ending::Printed && interpreter.paper.holds_sheets {
                self.sheet.push(page);
            } else {
                self.decided.push_back((page, ending));
            }
        }
        if let Some(ending) = interpreter.paper.take_ending() {
            // They come before a page that was cut short along with them.
            for mut page in self.sheet.drain(..).rev() {
                if ending == Ending::Discarded {
                    page.drop_symbols();
                }
                self.decided.push_front((page, ending));
            }
        }
        let ending;
        (self.shown, ending) = self.decided.pop_front()?;
        Some(ending)
    }
}
