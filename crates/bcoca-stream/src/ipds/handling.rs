//! Decides what follows an exception ("XOA Exception-Handling Control", Figure 60).

use bcoca_core::{Condition, IpdsId};

use super::check::{Check, Problem};
use super::command::{fixed, wrong_length};
use super::triplets;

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
    /// A limit is passed, so not even a capture's page goes on.
    Refusal,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Verdict {
    pub(super) report: bool,
    pub(super) goes_on: bool,
}

/// The host's settings for exceptions.
#[derive(Debug, Clone, Copy)]
pub(super) struct Handling {
    report_alternates: bool,
    take_alternates: bool,
    continuation: Continuation,
    pub(super) print_faulty_page: bool,
    /// From a Color Fidelity triplet, which takes precedence.
    color_fidelity: Option<Verdict>,
}

/// When a page goes on after an exception that no AEA has dealt with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Continuation {
    Never,
    WhereDefined,
    Always,
}

impl Handling {
    /// A printer before its first Exception-Handling Control.
    pub(super) const PRINTER: Self = Self {
        report_alternates: true,
        take_alternates: true,
        continuation: Continuation::WhereDefined,
        print_faulty_page: true,
        color_fidelity: None,
    };

    /// A capture before its first, which may have been sent before the capture began.
    pub(super) const CAPTURE: Self = Self { continuation: Continuation::Always, ..Self::PRINTER };

    /// Takes the data of an XOA Exception-Handling Control.
    pub(super) fn control(&mut self, data: &[u8]) -> Result<(), Problem> {
        let [_, _, reporting, recovery, presentation] = *fixed(data)?;
        let continues = presentation & 0x02 != 0;
        self.report_alternates = reporting & 0x01 != 0;
        self.take_alternates = recovery & 0x01 == 0;
        self.continuation =
            if continues { Continuation::WhereDefined } else { Continuation::Never };
        self.print_faulty_page = presentation & 0x01 != 0;
        Ok(())
    }

    /// Takes the data of a Presentation Fidelity Control.
    pub(super) fn set_fidelity(&mut self, data: &[u8]) -> Result<(), Problem> {
        const KEEP_EARLIER: u8 = 0x80;
        const COLOR_FIDELITY: u8 = 0x75;
        const STOP: u8 = 0x01;
        const REPORT: u8 = 0x01;
        let [_, flags, _, _, list @ ..] = data else { return Err(wrong_length(data, "4 or more")) };
        if flags & KEEP_EARLIER == 0 {
            self.color_fidelity = None;
        }
        for triplet in triplets::split(list) {
            if let [_, COLOR_FIDELITY, continuation, _, reporting, ..] = *triplet {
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
        if self.take_alternates && matches!(remedy, Remedy::Alternate | Remedy::Both) {
            return Verdict { report: self.report_alternates, goes_on: true };
        }
        let goes_on = match remedy {
            Remedy::Leniency => true,
            Remedy::Continuation | Remedy::Both => self.continuation != Continuation::Never,
            Remedy::None | Remedy::Alternate => self.continuation == Continuation::Always,
            Remedy::Refusal => false,
        };
        Verdict { report: true, goes_on }
    }
}
