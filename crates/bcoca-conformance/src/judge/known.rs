//! A file of known failures. Users keep these files: add keys, but never rename or remove one.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bcoca::user_file::UserFile;
use serde::Deserialize;

use super::{Grade, Outcome};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default, rename = "failure")]
    failures: Vec<Failure>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Failure {
    /// The file, the group and the name, as the scorecard prints them.
    vector: String,
    /// Without it, the vector may fail in any way.
    faults: Option<BTreeSet<String>>,
    reason: Option<String>,
}

pub(crate) struct KnownFailures {
    path: PathBuf,
    by_vector: BTreeMap<String, Failure>,
    updates: bool,
}

impl KnownFailures {
    /// A file that is to be updated need not exist yet.
    pub(crate) fn read(path: &Path, updates: bool) -> Result<Self> {
        let read = || match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound && updates => Ok(Vec::new()),
            bytes => anyhow::Ok(UserFile::new(&bytes?)?.parse::<File>()?.failures),
        };
        let failures = read().with_context(|| format!("cannot read {}", path.display()))?;
        let by_vector = failures.into_iter().map(|it| (it.vector.trim().into(), it)).collect();
        Ok(Self { path: path.into(), by_vector, updates })
    }

    /// Regrades the failures that it has. Returns, in words, its entries that no longer hold.
    pub(crate) fn apply(mut self, outcomes: &mut [Outcome<'_>]) -> Result<Vec<String>> {
        let mut changes = Vec::new();
        for outcome in outcomes.iter_mut() {
            let name = outcome.case.to_string();
            let faults: BTreeSet<_> = outcome.faults().into_iter().map(String::from).collect();
            if outcome.grade == Grade::Failed && self.updates {
                self.by_vector.entry(name.clone()).or_default().faults = Some(faults.clone());
            }
            let Some(known) = self.by_vector.get(&name) else { continue };
            match (outcome.grade, &known.faults) {
                (Grade::Failed, Some(before)) if *before != faults => {
                    let before = Vec::from_iter(before.iter().map(String::as_str)).join(", ");
                    outcome.remark = Some(format!("it is known to fail otherwise: {before}"));
                }
                (Grade::Failed, _) => {
                    (outcome.grade, outcome.remark) = (Grade::Known, known.reason.clone())
                }
                (Grade::Passed | Grade::Differs, _) => {
                    changes.push(format!("FIXED page {}: {name}", outcome.page));
                    self.by_vector.remove(&name);
                }
                _ => {}
            }
        }
        // A run may be of only some files, and the entries for the others then stand.
        let names: BTreeSet<_> = outcomes.iter().map(|it| it.case.to_string()).collect();
        let files: BTreeSet<_> = outcomes.iter().map(|it| &it.case.file[..]).collect();
        self.by_vector.retain(|name, _| {
            let in_other_file =
                name.split_once(" > ").is_some_and(|(file, _)| !files.contains(file));
            let stands = in_other_file || names.contains(name);
            changes.extend((!stands).then(|| format!("NO SUCH VECTOR: {name}")));
            stands
        });
        if self.updates {
            crate::save(&self.path, self.to_toml())?;
        }
        Ok(changes)
    }

    fn to_toml(&self) -> String {
        // TOML's escapes are JSON's, but it must escape DEL too.
        let quoted =
            |text: &str| serde_json::Value::from(text).to_string().replace('\x7F', "\\u007F");
        let mut toml = String::from("format = 1\n");
        for (name, Failure { faults, reason, .. }) in &self.by_vector {
            toml += &format!("\n[[failure]]\nvector = {}\n", quoted(name));
            if let Some(faults) = faults {
                toml += &format!(
                    "faults = [{}]\n",
                    Vec::from_iter(faults.iter().map(|it| quoted(it))).join(", ")
                );
            }
            if let Some(reason) = reason {
                toml += &format!("reason = {}\n", quoted(reason));
            }
        }
        toml
    }
}
