//! Decides what follows an exception ("XOA Exception-Handling Control", Figure 60).

use bcoca_core::{Condition, IpdsId};

use super::catalog;
use super::check::{Check, Problem};
use super::command::wrong_length;
use super::interpreter::Role;
use crate::triplet::triplets;

pub(super) const COLOR_FIDELITY: u8 = 0x75;

/// The bits of an Exception-Handling Control's three bytes, each with the index of its byte.
mod bit {
    pub(super) const REPORT_UNDEFINED_CHARACTERS: (usize, u8) = (0, 0x80);
    pub(super) const REPORT_POSITION_CHECKS: (usize, u8) = (0, 0x40);
    pub(super) const REPORT_OTHERS: (usize, u8) = (0, 0x01);
    pub(super) const NO_ALTERNATE_ACTION: (usize, u8) = (1, 0x01);
    pub(super) const PAGE_CONTINUATION: (usize, u8) = (2, 0x02);
    pub(super) const PRINT_FAULTY_PAGE: (usize, u8) = (2, 0x01);
}

/// Which actions IPDS defines for an exception.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Remedy {
    None,
    /// An alternate exception action (AEA).
    Alternate,
    /// A page continuation action (PCA).
    Continuation,
    Both,
    /// A lenient device draws what was meant, whatever the host has set.
    Leniency,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Verdict {
    pub(super) report: bool,
    pub(super) goes_on: bool,
}

/// The host's settings for exceptions.
#[derive(Debug, Clone, Copy)]
pub(super) struct Handling {
    /// The host's, once it has sent any.
    flags: Option<[u8; 3]>,
    default: [u8; 3],
    /// Whether the input is a capture, whose host may have sent its settings before it began.
    is_capture: bool,
    /// From a Color Fidelity triplet, which takes precedence.
    color_fidelity: Option<Verdict>,
}

impl Handling {
    /// Everything is reported, every action is taken, and every page is printed.
    pub(super) fn new(role: Role) -> Self {
        let is_capture = role == Role::Capture;
        Self { flags: None, default: [0xC1, 0x00, 0x03], is_capture, color_fidelity: None }
    }

    /// Takes the flags of an XOA Exception-Handling Control.
    pub(super) fn control(&mut self, flags: [u8; 3]) {
        self.flags = Some(flags);
    }

    pub(super) fn set_default(&mut self, flags: [u8; 3]) {
        (self.flags, self.default) = (None, flags);
    }

    /// Forgets what the host has set.
    pub(super) fn reset(&mut self) {
        (self.flags, self.color_fidelity) = (None, None);
    }

    pub(super) fn flags(&self) -> [u8; 3] {
        self.flags.unwrap_or(self.default)
    }

    fn has(&self, (byte, mask): (usize, u8)) -> bool {
        self.flags()[byte] & mask != 0
    }

    /// Whether it is not known what the printer did after an exception. Then all that can be read
    /// is kept, so that it is checked.
    pub(super) fn keeps_everything(&self) -> bool {
        self.is_capture && self.flags.is_none()
    }

    pub(super) fn prints_faulty_page(&self) -> bool {
        self.has(bit::PRINT_FAULTY_PAGE)
    }

    /// Takes the data of a Presentation Fidelity Control.
    pub(super) fn set_fidelity(&mut self, data: &[u8]) -> Result<(), Problem> {
        const KEEP_EARLIER: u8 = 0x80;
        const STOP: u8 = 0x01;
        const REPORT: u8 = 0x01;
        let [_, flags, _, _, list @ ..] = data else { return Err(wrong_length(data, "4 or more")) };
        if flags & KEEP_EARLIER == 0 {
            self.color_fidelity = None;
        }
        for triplet in triplets(list) {
            if let [_, COLOR_FIDELITY, continuation, _, reporting, ..] = *triplet.0 {
                let goes_on = continuation != STOP;
                self.color_fidelity =
                    Some(Verdict { goes_on, report: !goes_on || reporting == REPORT });
            }
        }
        Ok(())
    }

    pub(super) fn judge(&self, id: IpdsId, remedy: Remedy) -> Verdict {
        let colors =
            [Condition::Color.ipds_id(), Check::ColorValue.id(), Check::ColorPercentage.id()];
        if let Some(verdict) = self.color_fidelity.filter(|_| colors.contains(&id)) {
            return verdict;
        }
        if !self.has(bit::NO_ALTERNATE_ACTION) && matches!(remedy, Remedy::Alternate | Remedy::Both)
        {
            let reporting = match id {
                _ if catalog::is_undefined_character(id) => bit::REPORT_UNDEFINED_CHARACTERS,
                _ if catalog::is_position_check(id) => bit::REPORT_POSITION_CHECKS,
                _ => bit::REPORT_OTHERS,
            };
            return Verdict { report: self.has(reporting), goes_on: true };
        }
        let goes_on = match remedy {
            Remedy::Leniency => true,
            Remedy::Continuation | Remedy::Both => self.has(bit::PAGE_CONTINUATION),
            Remedy::None | Remedy::Alternate => self.keeps_everything(),
        };
        Verdict { report: true, goes_on }
    }
}
