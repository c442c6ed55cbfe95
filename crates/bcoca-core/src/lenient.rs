//! The lenient device. It raises the same exceptions as a strict one, and draws whenever a symbol
//! can be made that scans as the intended data, inside its area.
//!
//! No other module asks whether the device is lenient. When an exception would terminate the
//! object, a *remedy* mends a copy of the input, and the copy goes through the usual steps. If that
//! meets another fault, the next remedy mends the copy further. If one of the faults has no remedy,
//! the object ends just as it does on a strict device. docs/lenient.md lists every condition.

mod data;
mod descriptor;
mod fit;
mod parameters;
mod trial;

use alloc::vec::Vec;

pub(crate) use descriptor::validate;
use trial::{Bench, Failure, Remedy, Trial};

use crate::bsa::Bsa;
use crate::family::Encoders;
use crate::{Condition, Environment, Exception, Symbol};

/// More faults than one symbol can have remedies for, so that the search surely ends.
const MOST_REMEDIES: usize = 10;

/// Makes `symbol` from a BSA that a strict device refuses. Returns all of its exceptions, of which
/// none terminates, or `None` if no symbol can be made.
#[cold]
pub(crate) fn develop(
    bsa: &Bsa<'_>,
    environment: &Environment,
    encoders: &mut Encoders,
    symbol: &mut Symbol,
) -> Option<Vec<Exception>> {
    let mut bench = Bench { device: bsa.device, environment, encoders, symbol };
    let (mut trial, mut exceptions) = (Trial::new(bsa), Vec::new());
    for _ in 0..MOST_REMEDIES {
        let Err(failure) = bench.run(&trial, &mut exceptions) else { return Some(exceptions) };
        let remedy = match failure.exception.condition() {
            Condition::OutOfBounds => fit::remedy(&trial, &mut bench),
            // An odd banner length may be off by one, and then the data has lost its first digit.
            _ if failure.is_of_linear_data() && has(&exceptions, Condition::BannerLength) => None,
            _ if failure.is_of_linear_data() => {
                choose(data::remedies(&trial, &failure), &failure, &mut bench)
            }
            _ => choose(parameters::remedies(&trial, &failure), &failure, &mut bench),
        }?;
        exceptions.push(failure.exception.carrying_on(remedy.action).in_symbol(bench.symbol.index));
        trial = remedy.trial;
    }
    None
}

/// The first remedy that gives a symbol, or else the first that gets as far as another fault.
fn choose(remedies: Vec<Remedy>, failure: &Failure, bench: &mut Bench<'_>) -> Option<Remedy> {
    let mut partial = None;
    for remedy in remedies {
        match bench.run(&remedy.trial, &mut Vec::new()) {
            Ok(()) => return Some(remedy),
            Err(next) if partial.is_none() && !next.is_like(failure) => partial = Some(remedy),
            Err(_) => {}
        }
    }
    partial
}

fn has(exceptions: &[Exception], condition: Condition) -> bool {
    exceptions.iter().any(|exception| exception.condition() == condition)
}
