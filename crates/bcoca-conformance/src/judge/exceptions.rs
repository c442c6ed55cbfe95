//! Compares the exceptions that a receiver reported for a page with those of its vector.

use std::fmt;

use bcoca_core::{Condition, IpdsId};
use bcoca_stream::ipds::Sense;

use super::Difference;
use super::trial::Trial;

/// An exception. Each condition has an IPDS ID, and IPDS has more IDs of its own.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Raised {
    pub(crate) id: IpdsId,
    pub(crate) terminates: Option<bool>,
    /// IPDS sense bytes 16-17.
    pub(crate) cause: Option<u16>,
}

impl From<&Sense> for Raised {
    fn from(sense: &Sense) -> Self {
        Self { id: sense.id(), terminates: None, cause: sense.detail() }
    }
}

impl Raised {
    fn condition(&self) -> Option<Condition> {
        Condition::all().find(|condition| condition.ipds_id() == self.id)
    }

    /// A sentence on what became of it, and one on what it means.
    fn explained(&self, what: &str) -> String {
        let meaning = self.condition().map(|it| format!(". {}", it.meaning()));
        format!("{self} {what}{}", meaning.unwrap_or_default())
    }
}

impl fmt::Display for Raised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.condition() {
            Some(condition) => condition.fmt(f),
            None => write!(f, "IPDS exception {}", self.id),
        }
    }
}

/// The Reference fixes neither the order of exceptions nor how often one is reported.
pub(super) fn compare(trial: &Trial<'_>, reported: &[Raised]) -> Vec<Difference> {
    let mut differences: Vec<Difference> = Vec::new();
    let mut add = |name, message: String, is_binding| {
        if differences.iter().all(|it| it.message != message) {
            differences.push(Difference { name, message, is_binding });
        }
    };
    let like = |all: &[Raised], id| Vec::from_iter(all.iter().copied().filter(|it| it.id == id));
    for expected in &trial.case.exceptions {
        let id = expected.code.0.ipds_id();
        if let ([ours, ..], []) = (&like(&trial.raised, id)[..], &like(reported, id)[..]) {
            add("exception-missing", ours.explained("was not reported"), true);
        }
    }
    for theirs in reported {
        let ours = like(&trial.raised, theirs.id);
        if ours.is_empty() {
            add("exception-unexpected", theirs.explained("was reported"), true);
        } else if let Some(terminates) = theirs.terminates
            && ours.iter().all(|it| it.terminates == Some(!terminates))
        {
            let should = if terminates { "should not have" } else { "should have" };
            add("exception-action", format!("{theirs} {should} ended the object"), true);
        } else if let (Some(cause), Some(our_cause)) = (theirs.cause, ours[0].cause)
            && ours.iter().all(|it| it.cause != Some(cause))
        {
            let message =
                format!("{theirs} has X'{cause:04X}' in sense bytes 16-17, not X'{our_cause:04X}'");
            add("exception-cause", message, false);
        }
    }
    differences
}
