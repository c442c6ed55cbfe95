//! The suite leaves out no condition, cause, type or modifier.

use bcoca_core::{Bsd, Condition, Device};

use super::{CASES, CHECKOUT};
use crate::suite::Case;
use crate::vector::{Action, ExpectedException};

fn expecting(condition: Condition) -> impl Iterator<Item = (&'static Case, ExpectedException)> {
    let all = CASES.iter().flat_map(|case| case.exceptions.iter().map(move |&it| (case, it)));
    all.filter(move |(_, expected)| expected.code.0 == condition)
}

#[test]
fn every_condition_has_a_vector_with_its_standard_action() {
    assert_eq!(Condition::all().len(), 75, "Table 40");
    for condition in Condition::all() {
        let action = if condition.terminates() { Action::Terminate } else { Action::Continue };
        assert!(expecting(condition).any(|(_, it)| it.action == action), "{condition}");
    }
}

#[test]
fn every_action_that_carries_on_is_compared_with_its_substitute() {
    for condition in Condition::all().filter(|condition| !condition.terminates()) {
        assert!(expecting(condition).any(|(case, _)| case.same_as.is_some()), "{condition}");
    }
}

/// Chapter 16 of the IPDS Reference. The other causes of EC-0400 are the envelope's to find, and
/// those left out of EC-0F0A, EC-1203 and EC-1205 never come first.
#[test]
fn every_numbered_cause_has_a_vector() {
    let two =
        [0x0400, 0x0605, 0x0A00, 0x0F07, 0x0F0C, 0x0F13, 0x0F30, 0x0F34, 0x0F39, 0x1203, 0x1205];
    for (code, causes) in two.map(|code| (code, 2)).into_iter().chain([(0x0705, 1), (0x0F0A, 4)]) {
        let condition = Condition::from_code(code).unwrap();
        for cause in 1..=causes {
            let covered = expecting(condition).any(|(_, it)| it.cause == Some(cause));
            assert!(covered, "{condition} cause {cause}");
        }
    }
}

#[test]
fn every_type_and_modifier_has_a_vector_of_its_pattern() {
    let device = Device::default();
    for symbology in device.symbologies() {
        for modifier in symbology.modifiers() {
            let is_drawn = device.supports_type(symbology.type_code(), modifier);
            let covered = CASES.iter().any(|case| {
                let bsd = Bsd::parse(&case.input.bsd.0).unwrap();
                let has_pattern =
                    case.symbols.iter().any(|it| it.pattern.is_some() || it.columns.is_some());
                (bsd.type_code, bsd.modifier) == (symbology.type_code(), modifier)
                    && if is_drawn { has_pattern } else { !case.input.bsas.is_empty() }
            });
            assert!(covered, "{} modifier {modifier:02X}", symbology.name());
        }
    }
}

#[test]
fn every_vector_names_the_reference_an_outside_tool_or_a_ruling_of_ours() {
    let sources = ["Reference", "ruling", "Zint 2.16", "glibc's iconv", "Python's cp500 codec"];
    for case in CASES.iter() {
        assert!(sources.iter().any(|source| case.source.starts_with(source)), "{case}");
    }
}

#[test]
fn the_manual_counts_the_vectors() {
    let manual = std::fs::read_to_string(format!("{CHECKOUT}/docs/conformance.md")).unwrap();
    let count = format!("{} passed, 0 failed", CASES.len());
    assert!(manual.contains(&count), "docs/conformance.md should say `{count}`");
}
