//! A mended copy of a symbol's input, and the means to try it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::bsa::{Bsa, Waivers};
use crate::descriptor::Descriptor;
use crate::develop::develop;
use crate::family::Encoders;
use crate::report::Report;
use crate::{Device, Environment, Exception, Symbol};

/// All that a remedy may change.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) bsa: Vec<u8>,
    pub(super) descriptor: Descriptor,
    pub(super) waivers: Waivers,
}

pub(super) struct Remedy {
    pub(super) trial: Trial,
    /// What was done, for [`Exception::action`].
    pub(super) action: String,
}

/// Why a trial gave no symbol.
pub(super) struct Failure {
    pub(super) exception: Exception,
    /// Where the data starts in the BSA, if the fault is in the data.
    pub(super) data_start: usize,
    /// The byte that stands for a backslash, if the data has one and no escape was resolved.
    pub(super) backslash: Option<u8>,
    is_linear: bool,
}

/// What stays the same from trial to trial. `symbol` holds what the last one made.
pub(super) struct Bench<'a> {
    pub(super) device: &'a Device,
    pub(super) environment: &'a Environment,
    pub(super) encoders: &'a mut Encoders,
    pub(super) symbol: &'a mut Symbol,
}

impl Trial {
    pub(super) fn new(bsa: &Bsa<'_>) -> Self {
        Self { bsa: bsa.whole().to_vec(), descriptor: bsa.descriptor.clone(), waivers: bsa.waivers }
    }

    /// A copy with one more change.
    pub(super) fn mended(&self, action: impl Display, mend: impl FnOnce(&mut Self)) -> Remedy {
        let mut trial = self.clone();
        mend(&mut trial);
        Remedy { trial, action: action.to_string() }
    }
}

impl Failure {
    pub(super) fn is_of_data(&self) -> bool {
        self.exception.field() == "data"
    }

    /// Whether the fault is in the data of a linear or postal type.
    pub(super) fn is_of_linear_data(&self) -> bool {
        self.is_linear && self.is_of_data()
    }

    /// Whether a remedy for `other` has achieved nothing if it ends in this. Linear data is mended
    /// in one go, so all of its faults are alike.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        is_same(&self.exception, &other.exception)
            || self.is_of_linear_data() && other.is_of_linear_data()
    }
}

impl Bench<'_> {
    /// Develops the symbol. Exceptions that carry on are added to `exceptions`, unless an earlier
    /// trial has raised them.
    pub(super) fn run(
        &mut self,
        trial: &Trial,
        exceptions: &mut Vec<Exception>,
    ) -> Result<(), Failure> {
        let report = Report::new(self.symbol.index);
        let mut bsa = Bsa::new(&trial.bsa, &trial.descriptor, self.device, &report);
        bsa.waivers = trial.waivers;
        let outcome = develop(&mut bsa, self.environment, self.encoders, self.symbol);
        let outcome = outcome.map_err(|exception| {
            let backslash = self.symbol.data.iter().position(|&byte| byte == b'\\');
            let backslash = backslash.filter(|_| self.symbol.ecis.is_empty());
            Failure {
                exception,
                data_start: bsa.cursor,
                backslash: backslash.and_then(|index| bsa.raw_data().get(index).copied()),
                is_linear: bsa.code_page().is_some(),
            }
        });
        let mut raised = Vec::new();
        report.hand_over(&mut raised);
        for exception in raised {
            if !exceptions.iter().any(|earlier| is_same(earlier, &exception)) {
                exceptions.push(exception);
            }
        }
        outcome
    }
}

fn is_same(one: &Exception, other: &Exception) -> bool {
    (one.condition(), one.offset()) == (other.condition(), other.offset())
}
