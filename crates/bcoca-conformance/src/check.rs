//! Compares what the processor makes of a case with what the case expects.

mod symbol;

use std::fmt::Debug;

use bcoca_core::{Exception, Mark, Object, Symbol};

use crate::suite::Case;
use crate::vector::{Action, Code, ExpectedException};

/// Each way in which the case fails, in words.
pub(crate) fn differences(case: &Case) -> Vec<String> {
    let (object, mut found) = (case.process(&case.input), Differences::default());
    found.check_exceptions(&case.exceptions, object.exceptions());

    let ending = case.exceptions.iter().find(|expected| expected.action == Action::Terminate);
    let developed = ending.map_or(case.input.bsas.len(), |ending| ending.bsa.unwrap_or(0));
    found.equal("symbols", Some(developed.max(case.symbols.len())), object.symbols().len());
    for (expected, symbol) in case.symbols.iter().zip(object.symbols()) {
        found.check_symbol(expected, symbol);
    }

    if let Some(other) = &case.same_as
        && let Some(difference) = found.compare("same_as", &object, &case.process(other))
    {
        found.0.push(format!("same_as: the two objects differ in their {difference}"));
    }
    if let Some(other) = &case.differs_from
        && found.compare("differs_from", &object, &case.process(other)).is_none()
    {
        found.0.push("differs_from: the two objects are drawn alike".into());
    }
    found.0
}

#[derive(Default)]
struct Differences(Vec<String>);

impl Differences {
    fn equal<T: PartialEq + Debug>(&mut self, key: &str, expected: Option<T>, found: T) {
        if let Some(expected) = expected.filter(|expected| *expected != found) {
            self.0.push(format!("{key}: expected {expected:?}, found {found:?}"));
        }
    }

    fn check_exceptions(&mut self, expected: &[ExpectedException], raised: &[Exception]) {
        for index in 0..expected.len().max(raised.len()) {
            let (expected, raised) = (expected.get(index), raised.get(index));
            if expected.zip(raised).is_some_and(|(expected, raised)| meets(expected, raised)) {
                continue;
            }
            let expected = expected.map_or("none".into(), ToString::to_string);
            let found = raised.map_or("none".into(), |it| format!("{} ({it})", in_full(it)));
            self.0.push(format!("exception {index}: expected {expected}; found {found}"));
        }
    }

    /// What tells an object from the other one, which must be valid for that to mean anything.
    fn compare(&mut self, key: &str, object: &Object, other: &Object) -> Option<&'static str> {
        for raised in other.exceptions() {
            self.0.push(format!("{key}: the other object raises {} ({raised})", in_full(raised)));
        }
        if object.symbols().len() != other.symbols().len() {
            return Some("number of symbols");
        }
        object.symbols().iter().zip(other.symbols()).find_map(|(one, other)| contrast(one, other))
    }
}

fn in_full(raised: &Exception) -> ExpectedException {
    ExpectedException {
        code: Code(raised.condition()),
        action: if raised.terminates() { Action::Terminate } else { Action::Continue },
        bsa: raised.symbol(),
        offset: Some(raised.offset()),
        cause: Some(raised.ipds_detail()),
    }
}

fn meets(expected: &ExpectedException, raised: &Exception) -> bool {
    let found = in_full(raised);
    let (offset, cause) = (expected.offset.or(found.offset), expected.cause.or(found.cause));
    ExpectedException { offset, cause, ..*expected } == found
}

/// The first way in which two symbols are not drawn alike.
pub(crate) fn contrast(one: &Symbol, other: &Symbol) -> Option<&'static str> {
    let same_marks = one.marks().count() == other.marks().count()
        && one.marks().zip(other.marks()).all(|(one, other)| same_mark(one, other));
    let aspects = [
        ("patterns", one.pattern() == other.pattern()),
        ("HRI", one.hri() == other.hri()),
        ("colors", one.color() == other.color()),
        ("marks", same_marks),
    ];
    aspects.into_iter().find(|(_, same)| !same).map(|(aspect, _)| aspect)
}

/// Equal but for floating-point error, since a substitute may reach a size by other arithmetic.
fn same_mark(one: Mark<'_>, other: Mark<'_>) -> bool {
    const SLACK: f64 = 1e-6;
    let near = |one: [f64; 4], other: [f64; 4]| (0..4).all(|i| (one[i] - other[i]).abs() < SLACK);
    match (one, other) {
        (Mark::Rectangle(a), Mark::Rectangle(b)) => {
            near([a.x, a.y, a.width, a.height], [b.x, b.y, b.width, b.height])
        }
        (Mark::Text(a), Mark::Text(b)) => {
            let [one, other] = [a, b].map(|it| [it.origin.x, it.origin.y, it.size, it.width]);
            (a.text, a.font) == (b.text, b.font) && near(one, other)
        }
        _ => one == other,
    }
}
