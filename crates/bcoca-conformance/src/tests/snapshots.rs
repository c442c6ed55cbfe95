//! What people and hosts see, for a reviewer to read. The vectors judge what is right; these show
//! what a change does to the wording, the sense data and the layout.

use std::collections::BTreeMap;
use std::slice;

use bcoca_core::{Bsd, Condition, Mark, Rect, Symbol};
use bcoca_stream::ipds::{Event, Receiver, Sense};

use super::{CASES, EXPORT, on_the_default_device};
use crate::export::Export;
use crate::suite::Case;
use crate::vector::Bytes;

/// The first strict case that raises each condition alone, for each of its numbered causes.
/// `usable` is asked with the case's index.
fn one_of_each(usable: impl Fn(usize) -> bool) -> impl Iterator<Item = &'static Case> {
    const LAST_CAUSE: u16 = 5;
    let mut first = BTreeMap::new();
    for (_, case) in CASES
        .iter()
        .enumerate()
        .filter(|(index, case)| case.exceptions.len() == 1 && usable(*index))
        .filter(|(_, case)| case.file != "lenient.toml")
    {
        let object = case.process(&case.input);
        let (condition, detail) = (case.exceptions[0].code.0, object.exceptions()[0].ipds_detail());
        let is_cause = detail <= LAST_CAUSE && condition != Condition::Gs1Data;
        first.entry((condition, is_cause.then_some(detail))).or_insert(case);
    }
    first.into_values()
}

#[test]
fn reports() {
    const WITH_MORE_TO_SAY: [&str; 3] = ["on a strict device", "one inch wide", "the area's start"];
    let more = CASES.iter().filter(|case| {
        !case.exceptions.is_empty() && WITH_MORE_TO_SAY.iter().any(|it| case.name.contains(it))
    });
    let reports = one_of_each(|_| true).chain(more).map(|case| {
        let object = case.process(&case.input);
        let it = &object.exceptions()[0];
        format!("{} {case}\n    byte {}, {it}\n    {}\n", it.condition(), it.offset(), it.action())
    });
    insta::assert_snapshot!(reports.collect::<String>());
}

#[test]
fn ipds_sense_data() {
    let is_carried = |index: usize| EXPORT.index[index].not_in_ipds.is_none();
    let lines = one_of_each(is_carried).map(|case| {
        let (sense, expected) = (first_sense(case), case.exceptions[0]);
        // IPDS has IDs of its own for a faulty triplet.
        if case.input.bsd.0.len() == Bsd::LENGTH {
            assert_eq!(sense.id(), expected.code.0.ipds_id(), "{case}");
            assert_eq!(sense.detail(), expected.cause.or(sense.detail()), "{case}");
        }
        let words = sense.as_bytes().chunks(4).map(|word| format!("{} ", Bytes(word.into())));
        format!(
            "{}  {} {} > {}\n",
            expected.code.0,
            words.collect::<String>(),
            case.group,
            case.name
        )
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

fn first_sense(case: &Case) -> Sense {
    let mut receiver = Receiver::new(case.device.device());
    receiver.feed(&Export::new(slice::from_ref(case)).unwrap().ipds);
    while let Some(event) = receiver.next_event() {
        if let Event::Nack(reply) = event {
            return Sense::parse(&reply[reply.len() - Sense::LENGTH..]).unwrap();
        }
    }
    panic!("{case} gave no negative reply");
}

/// A symbol of each symbology with every default, in 600 dpi pels from its origin.
#[test]
fn geometry() {
    let mut first = BTreeMap::new();
    for case in CASES.iter().filter(|case| on_the_default_device(case)) {
        let bsd = Bsd::parse(&case.input.bsd.0).unwrap();
        let has_pattern = case.symbols.first().is_some_and(|symbol| symbol.pattern.is_some());
        if has_pattern && bsd == Bsd::new(bsd.type_code, bsd.modifier) {
            let object = case.process(&case.input);
            let name = object.symbology_name().unwrap();
            first
                .entry(name)
                .or_insert_with(|| format!("{name}\n{}", describe(&object.symbols()[0])));
        }
    }
    insta::assert_snapshot!(first.into_values().collect::<String>());
}

fn describe(symbol: &Symbol) -> String {
    let (bars, scale) = (symbol.bounds(), 600.0 / symbol.units_per_inch());
    let pels = |length: f64| (length * scale * 10.0).round() / 10.0 + 0.0;
    let at = |x, y| format!("({}, {})", pels(x - bars.x), pels(y - bars.y));
    let size = |it: Rect| format!("{} x {}", pels(it.width), pels(it.height));
    let (extent, count) = (symbol.extent(), symbol.marks().count());
    let mut text = format!(
        "    bars {}; {count} marks in {} at {}\n",
        size(bars),
        size(extent),
        at(extent.x, extent.y)
    );
    for mark in symbol.marks() {
        if let Mark::Text(it) = mark {
            let (origin, width) = (at(it.origin.x, it.origin.y), pels(it.width));
            text += &format!("    {:?} in {:?} at {origin}, {width} wide\n", it.text, it.font);
        }
    }
    text
}
