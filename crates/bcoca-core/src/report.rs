//! Collects the exceptions of one BSA, and words the faults of its data.

mod data;

use alloc::vec::Vec;
use core::cell::RefCell;

pub(crate) use data::{DataFaults, ECI_ESCAPE_LENGTH};

use crate::Exception;
use crate::exception::Step;

/// The exceptions that one BSA has raised and that did not terminate it.
///
/// Reading and laying out both add to it, so it is shared rather than borrowed mutably. It
/// allocates nothing for a valid symbol.
pub(crate) struct Report {
    /// Which BSA of its object this is, from 0.
    index: usize,
    exceptions: RefCell<Vec<Exception>>,
}

impl Report {
    pub(crate) fn new(index: usize) -> Self {
        Self { index, exceptions: RefCell::default() }
    }

    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// Records an exception of this BSA.
    pub(crate) fn add(&self, exception: Exception) {
        self.exceptions.borrow_mut().push(exception.in_symbol(self.index));
    }

    /// Records a fault of the BSD that only this BSA's data has brought to light.
    pub(crate) fn add_of_descriptor(&self, exception: Exception) {
        self.exceptions.borrow_mut().push(exception);
    }

    /// The value of a step, or `None` once its exception, which carries on, is recorded.
    #[inline]
    pub(crate) fn recover<T>(&self, step: Step<T>) -> Option<T> {
        step.map_err(|exception| self.add(exception)).ok()
    }

    /// Appends all that were recorded to `exceptions`.
    #[inline]
    pub(crate) fn hand_over(self, exceptions: &mut Vec<Exception>) {
        let own = self.exceptions.into_inner();
        if !own.is_empty() {
            exceptions.extend(own);
        }
    }
}
