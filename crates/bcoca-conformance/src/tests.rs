//! Tests that look into the vectors of spec-vectors/. tests/suite.rs runs them.

mod coverage;
mod decoders;
mod envelopes;
mod snapshots;

use std::sync::LazyLock;

use bcoca_core::{Object, Processor, Symbol};

use crate::export::Export;
use crate::suite::{Case, load};
use crate::vector::DeviceSetting;

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

static CASES: LazyLock<Vec<Case>> =
    LazyLock::new(|| load(&[format!("{CHECKOUT}/spec-vectors").into()]).unwrap());

static EXPORT: LazyLock<Export> = LazyLock::new(|| Export::new(&CASES).unwrap());

fn on_the_default_device(case: &Case) -> bool {
    case.device == DeviceSetting::default()
}

fn assert_same_symbols(case: &Case, one: &[Symbol], other: &[Symbol]) {
    assert_eq!(one.len(), other.len(), "{case}");
    for (one, other) in one.iter().zip(other) {
        assert_eq!(crate::check::contrast(one, other), None, "{case}");
    }
}

#[test]
fn nothing_carries_over_in_a_processor_or_an_object_that_is_reused() {
    let (mut processor, mut reused) = (Processor::default(), Object::new());
    for case in CASES.iter().filter(|case| on_the_default_device(case)) {
        let (input, environment) = (&case.input, case.environment.build());
        processor.process(&input.bsd.0, input.bsas(), &environment, &mut reused).unwrap();
        let fresh = case.process(input);
        assert_eq!(reused.exceptions(), fresh.exceptions(), "{case}");
        assert_same_symbols(case, reused.symbols(), fresh.symbols());
    }
}
