//! Groups of pages, as far as they end a sheet: one that is finished, such as by a staple, has its
//! last sheet to itself ("XOH Define Group Boundary", "XOH Specify Group Operation").

use std::collections::{BTreeMap, BTreeSet};

use crate::triplet::triplets;

/// The triplets Finishing Operation and UP3I Finishing Operation.
const FINISHING: [u8; 2] = [0x85, 0x8E];

#[derive(Debug, Clone, Default)]
pub(super) struct Groups {
    /// The levels for which the host has specified the operation Finish.
    levels_to_finish: BTreeSet<u8>,
    /// The open groups that began under that operation, by level.
    open: BTreeMap<u8, Group>,
}

#[derive(Debug, Clone, Copy)]
struct Group {
    /// The count of received pages when it began.
    start: u16,
    /// Without a triplet that says how, it is not finished.
    has_finishing: bool,
}

impl Groups {
    /// Takes the data of a Specify Group Operation.
    pub(super) fn specify(&mut self, data: &[u8]) {
        const FINISH: u8 = 0x04;
        if let [_, _, FINISH, level] = *data {
            self.levels_to_finish.insert(level);
        }
    }

    /// Takes the data of a Define Group Boundary, and returns whether that ends the sheet.
    pub(super) fn bound(&mut self, data: &[u8], received: u16) -> bool {
        const INITIATE: u8 = 0x00;
        const TERMINATE: u8 = 0x01;
        let &[_, _, boundary @ (INITIATE | TERMINATE), level, ref list @ ..] = data else {
            return false;
        };
        let has_finishing =
            triplets(list).any(|triplet| triplet.0.get(1).is_some_and(|id| FINISHING.contains(id)));
        if boundary == TERMINATE {
            self.open.entry(level).and_modify(|group| group.has_finishing |= has_finishing);
        }
        // Either kind of boundary ends the groups of its own level and of those below.
        let ended = self.open.extract_if(..=level, |_, _| true);
        let finished = ended.filter(|(_, it)| it.has_finishing && it.start != received).count();
        if boundary == INITIATE && self.levels_to_finish.contains(&level) {
            self.open.insert(level, Group { start: received, has_finishing });
        }
        finished > 0
    }
}
