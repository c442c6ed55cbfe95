//! The orders of Execute Order Anystate (XOA) and Execute Order Home State (XOH).
//!
//! An order that is not named here does nothing to resources, sheets, counters or position, and is
//! left to the emulator.

use super::groups::Groups;
use super::{Ending, Interpreter, Step};
use crate::Fault;
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Command, fixed, wrong_length, xoa, xoh};

impl Interpreter {
    pub(super) fn execute_xoa(&mut self, command: &Command<'_>) -> Step {
        let data = command.data();
        match order(command)? {
            xoa::DISCARD_BUFFERED_DATA => {
                fixed::<2>(data)?;
                self.go_home(Ending::Discarded);
                self.paper.discard_buffered();
            }
            xoa::DISCARD_UNSTACKED_PAGES => {
                fixed::<2>(data)?;
                self.go_home(Ending::Discarded);
                self.paper.discard_unstacked();
            }
            xoa::EXCEPTION_HANDLING_CONTROL => {
                let [_, _, flags @ ..] = *fixed::<5>(data)?;
                self.handling.control(flags);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn execute_xoh(&mut self, command: &Command<'_>) -> Step {
        const SAVE_PAGES: u8 = 0x03;
        let data = command.data();
        match order(command)? {
            xoh::EJECT_TO_FRONT_FACING
            | xoh::ERASE_RESIDUAL_FONT_DATA
            | xoh::STACK_RECEIVED_PAGES => {
                fixed::<2>(data)?;
                self.paper.eject();
            }
            xoh::ERASE_RESIDUAL_PRINT_DATA => {
                fixed::<2>(data)?;
                self.paper.eject();
                self.resources.deactivate_all();
                self.home.groups = Groups::default();
            }
            // Once the sheet is out, all counters are alike, so no update changes them.
            xoh::PAGE_COUNTERS_CONTROL => match *fixed(data)? {
                [_, _, 0..=2] => self.paper.eject(),
                [_, _, update] => {
                    return Err(Check::CounterUpdate.reject("the update", update, "0 to 2").into());
                }
            },
            // A sheet is committed as soon as it is full, and one that is not full stays.
            xoh::PRINT_BUFFERED_DATA | xoh::OBTAIN_PRINTER_CHARACTERISTICS => {
                fixed::<2>(data)?;
            }
            xoh::SET_MEDIA_ORIGIN => self.paper.medium.set_origin(data)?,
            xoh::SET_MEDIA_SIZE => self.paper.medium.set_size(data)?,
            // The Reference has a printer ignore an operation that it lacks.
            xoh::SPECIFY_GROUP_OPERATION if data.get(2) == Some(&SAVE_PAGES) => {
                let note = Fault::new(command.offset(), "XOH: pages cannot be saved");
                self.faults.note(note.so("those of such a group are printed where they stand"));
            }
            xoh::SPECIFY_GROUP_OPERATION => self.home.groups.specify(data),
            xoh::DEFINE_GROUP_BOUNDARY => {
                let ends_sheet = self.home.groups.bound(data, self.paper.counters.received);
                if ends_sheet {
                    self.paper.eject();
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn order(command: &Command<'_>) -> Result<u16, Problem> {
    command.order().ok_or_else(|| wrong_length(command.data(), "2 or more"))
}
