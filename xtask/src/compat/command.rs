//! Runs the release's command beside today's, as a user's scripts would.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::corrections::is_corrected;
use super::{build_command, program};

const SUBCOMMANDS: [&str; 7] =
    ["render", "check", "inspect", "make", "flatten", "explain", "completions"];

/// Each must end with the same status, and give the JSON that it gave.
const SCRIPT: &str = "\
    check job.afp
    check job.afp job.afp --json --subset bcd1
    check job.afp --json --subset bcd2 --dpi 240 --jobs 1 --resources . --pages 1-
    check missing.afp
    inspect job.afp --json --modules --lenient --ultracode-type EC
    render job.afp -o out.pdf
    render job.afp -o out-{page}.png --dpi 100 --crop
    flatten job.afp -o out.afp --as goca --dpi 300
    flatten job.afp -o out.afp --subset bcd2
    inspect out.afp --json
    make code39 ORDER --modifier 02 --height 12mm --hri above --asterisks --ratio 3 -o out.afp
    inspect out.afp --json --modules
    make gs1-128 (01)90614141007687(10)A17 --rotation 90 --color dark-blue -o out.ipds
    inspect out.ipds --json --modules
    make data-matrix --gs1 (01)90614141007687 --size 16x36 --module-width 20 -o out.afp
    inspect out.afp --json --modules
    make qr Grüße --error-correction Q --background #FFFFEE -o out.afp
    inspect out.afp --json --modules
    make ean13 12X -o out.afp
    explain EC-0F07
    completions bash";

/// Keys whose wording is not promised.
const WORDING: [&str; 2] = ["message", "action"];

/// A `bcoca` command, and a folder of its own in which it runs.
struct Installation {
    program: PathBuf,
    folder: tempfile::TempDir,
}

pub(super) fn check(release: &Path) -> Result<()> {
    let built = build_command(release, "--config=profile.dev.opt-level=0")?;
    let old = Installation::new(built.join("debug/bcoca"), release)?;
    let new = Installation::new(program("bcoca")?, release)?;
    for subcommand in SUBCOMMANDS {
        let (before, now) = (old.flags(subcommand)?, new.flags(subcommand)?);
        let lost: Vec<_> = before.difference(&now).collect();
        ensure!(lost.is_empty(), "`bcoca {subcommand}` has lost {lost:?}");
    }
    for line in SCRIPT.lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        let (before, now) = (old.run(&words)?, new.run(&words)?);
        ensure!(before.status == now.status, "`bcoca {}` ends differently", line.trim());
        if words.contains(&"--json") {
            let (before, now) = (Value::from(before.json()?), Value::from(now.json()?));
            ensure!(keeps(&before, &now), "`bcoca {}` gave {before}, and now {now}", line.trim());
        }
    }
    compare_suite(release, &old, &new)
}

/// The release's vectors, a page for each, put every type and exception through the JSON.
fn compare_suite(release: &Path, old: &Installation, new: &Installation) -> Result<()> {
    let suite = tempfile::tempdir()?;
    let mut export = Command::new(program("bcoca-conformance")?);
    export.arg("export").arg(release.join("spec-vectors")).arg("-o").arg(suite.path()).output()?;
    let index = fs::read_to_string(suite.path().join("index.jsonl")).context("no export")?;
    let mut breaks = Vec::new();
    for file in ["suite.afp", "suite.ipds"] {
        let path = suite.path().join(file).display().to_string();
        let words = ["inspect", &path, "--json", "--modules"];
        let (before, now) = (old.run(&words)?.by_page()?, new.run(&words)?.by_page()?);
        ensure!(!before.is_empty(), "the release finds nothing in {file}");
        for (line, page) in index.lines().zip(1..) {
            let entry: Value = serde_json::from_str(line)?;
            let names = ["file", "group", "name"].map(|key| entry[key].as_str().unwrap_or("?"));
            let [before, now] = [&before, &now].map(|it| Value::from(it.get(&page).cloned()));
            if !keeps(&before, &now) && !is_corrected(&names.join(" > ")) {
                breaks.push(format!("{} in {file}\n  was {before}\n  is {now}", names.join(" > ")));
            }
        }
    }
    ensure!(breaks.is_empty(), "the JSON has changed:\n{}", breaks.join("\n"));
    Ok(())
}

/// Whether a reader of `before` finds the same in `now`, which may have more keys.
fn keeps(before: &Value, now: &Value) -> bool {
    match (before, now) {
        (Value::Object(before), Value::Object(now)) => before.iter().all(|(key, before)| {
            now.get(key).is_some_and(|now| {
                if WORDING.contains(&key.as_str()) { now.is_string() } else { keeps(before, now) }
            })
        }),
        (Value::Array(before), Value::Array(now)) => {
            before.len() == now.len() && before.iter().zip(now).all(|(old, new)| keeps(old, new))
        }
        _ => before == now,
    }
}

struct Outcome {
    status: Option<i32>,
    output: String,
}

impl Installation {
    fn new(program: PathBuf, release: &Path) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        fs::copy(release.join("samples/statement.afp"), folder.path().join("job.afp"))?;
        Ok(Self { program, folder })
    }

    fn run(&self, words: &[&str]) -> Result<Outcome> {
        let output = Command::new(&self.program).current_dir(&self.folder).args(words).output()?;
        Ok(Outcome { status: output.status.code(), output: String::from_utf8(output.stdout)? })
    }

    /// The flags that a subcommand's help names.
    fn flags(&self, subcommand: &str) -> Result<BTreeSet<String>> {
        let help = self.run(&[subcommand, "--help"])?.output;
        let words = help.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        Ok(words.filter(|word| word.starts_with('-')).map(String::from).collect())
    }
}

impl Outcome {
    fn json(&self) -> Result<Vec<Value>> {
        Ok(self.output.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
    }

    fn by_page(&self) -> Result<BTreeMap<u64, Vec<Value>>> {
        let mut pages = BTreeMap::<_, Vec<_>>::new();
        for object in self.json()? {
            pages.entry(object["page"].as_u64().context("no page")?).or_default().push(object);
        }
        Ok(pages)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::keeps;

    #[test]
    fn keys_and_wording_may_be_added_but_nothing_lost_or_changed() {
        let before = json!({"page": 1, "exceptions": [{"code": "EC-0300", "message": "a"}]});
        let now = |code, page| json!({"page": page, "piece": 1, "exceptions": [{"code": code, "message": "b"}]});
        assert!(keeps(&before, &now("EC-0300", json!(1))));
        assert!(!keeps(&before, &now("EC-0400", json!(1))));
        assert!(!keeps(&before, &now("EC-0300", json!("1"))));
        assert!(!keeps(&before, &json!({"page": 1, "exceptions": []})));
        assert!(!keeps(&before, &json!({"page": 1, "exceptions": [{"code": "EC-0300"}]})));
    }
}
