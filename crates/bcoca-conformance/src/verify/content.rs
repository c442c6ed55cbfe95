//! Whether a pattern that was seen holds the expected data, and holds it without a flaw.

use super::expected::Expected;
use super::{Departure, Fault, Verdict};
use crate::decode::{self, Content};
use crate::locate::Sighting;
use crate::pattern::Pattern;

/// Two sound symbols differ in more modules than this, if only by their check characters.
const NEAREST_SOUND: usize = 3;
/// The share of a linear symbol's height that may fail to scan, as at a speck or a ragged end.
const MOST_SPOILED: f64 = 0.1;

#[derive(Debug)]
pub(super) enum Comparison {
    Same {
        /// What is wrong with it, though it scans.
        flaw: Option<String>,
        /// The level of error correction that it has and the one that it should, if they differ.
        levels: Option<(String, String)>,
    },
    Different {
        found: Content,
        expected: Option<Content>,
    },
    /// The codewords differ, and the decoder cannot tell whether they mean the same.
    Undecided,
}

/// `None` if the pattern does not scan.
pub(super) fn compare(expected: &Expected<'_>, seen: &Pattern) -> Option<Comparison> {
    if *seen == expected.pattern {
        return Some(Comparison::Same { flaw: None, levels: None });
    }
    let found = decode::read(expected.kind, seen)?;
    let ours = decode::read(expected.kind, &expected.pattern).unwrap_or_default();
    let same_codewords = !found.codewords.is_empty() && found.codewords == ours.codewords;
    match (found.content, ours.content) {
        _ if same_codewords => {}
        (Some(found), Some(ours)) if found == ours => {}
        (Some(found), ours) if ours.is_some() || !expected.kind.has_several_encodations() => {
            return Some(Comparison::Different { found, expected: ours });
        }
        _ => return Some(Comparison::Undecided),
    }
    let is_ours_but_flawed = !expected.kind.has_several_encodations()
        || seen.distance(&expected.pattern).is_some_and(|modules| modules <= NEAREST_SOUND);
    let flaw = match found.errors {
        0 => is_ours_but_flawed.then(|| "it scans, but some of its modules are wrong".into()),
        errors => Some(format!("it scans only after {errors} of its codewords are corrected")),
    };
    let levels = found.level.zip(ours.level).filter(|(found, ours)| found != ours);
    Some(Comparison::Same { flaw, levels })
}

impl Comparison {
    pub(super) fn is_same(&self) -> bool {
        matches!(self, Self::Same { .. })
    }

    pub(super) fn report(
        &self,
        expected: &Expected<'_>,
        sighting: &Sighting,
        verdict: &mut Verdict,
    ) {
        match self {
            Self::Same { flaw, levels } => {
                if let Some(flaw) = flaw.as_ref().filter(|_| !is_covered_by_design(expected)) {
                    verdict.add(Fault::Damaged, flaw);
                } else if sighting.spoiled > MOST_SPOILED {
                    let percent = 100.0 * sighting.spoiled;
                    verdict
                        .add(Fault::Damaged, format!("{percent:.0}% of its height does not scan"));
                }
                if let Some((found, ours)) = levels {
                    let note = format!("its error correction level is {found}, not {ours}");
                    verdict.notes.push((Departure::Parameter, note));
                }
            }
            Self::Different { found, expected } => {
                let instead = expected.as_ref().map(|ours| format!(", not {ours}"));
                let message = format!("it reads {found}{}", instead.unwrap_or_default());
                verdict.add(Fault::WrongData, message);
            }
            Self::Undecided => verdict.add(
                Fault::Unjudged,
                "it is encoded in another way, with something that the decoder does not know",
            ),
        }
    }
}

/// QR Code with Image and the Swiss QR-bill, with its cross, rely on error correction.
fn is_covered_by_design(expected: &Expected<'_>) -> bool {
    let data = expected.symbol.data();
    let is_swiss =
        expected.symbology == "qr" && (data.starts_with(b"SPC\n") || data.starts_with(b"SPC\r\n"));
    is_swiss || !expected.symbol.images().is_empty()
}
