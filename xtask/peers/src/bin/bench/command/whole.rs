//! A whole job through each command, beside the release's command and a plain copy.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::process::fastest_of;
use super::{bcoca, jobs};

const PAGES: usize = 50_000;

const STAMP: &str = r#"
format = 1
[[stamp]]
symbology = "data-matrix"
data = "{job_page:010}"
at = [7, 10]
"#;

/// The release takes many seconds over some of these.
const LONG_RUNS: usize = 5;
const RUNS: usize = 15;

const ONE: &str = "--jobs=1";
const TWO: &str = "--jobs=2";

pub fn run() -> Result<()> {
    let released = std::env::var_os("BCOCA_RELEASED").context("BCOCA_RELEASED is not set")?;
    // In memory where the system has such a folder, so that no disk is timed.
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir())?;
    let path = |name: &str| folder.path().join(name);
    let (afp, ipds) = (path("job.afp"), path("job.ipds"));
    jobs::write_mailing(&afp, &ipds, PAGES)?;
    fs::write(path("stamp.toml"), STAMP)?;

    println!("\n## A whole job of {} MB\n", afp.metadata()?.len() / 1_000_000);
    println!("| Command | Release, s | Now, s | Ratio | Release, MB | Now, MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, words, input, output) in [
        ("`check`", &["check", ONE][..], &afp, None),
        ("`check` of IPDS", &["check", ONE], &ipds, None),
        ("`flatten`", &["flatten", ONE], &afp, Some("afp")),
        ("`flatten` on two threads", &["flatten", TWO], &afp, Some("afp")),
        ("`flatten --as goca`", &["flatten", "--as=goca", ONE], &afp, Some("afp")),
        ("`render` to TIFF", &["render", ONE], &afp, Some("tif")),
        ("`render` to PDF", &["render", ONE], &afp, Some("pdf")),
    ] {
        let outputs = ["old", "new"].map(|stem| output.map(|it| path(stem).with_extension(it)));
        let mut commands = [Command::new(&released), bcoca(words, input)];
        commands[0].args(words).arg(input);
        for (command, output) in commands.iter_mut().zip(&outputs) {
            command.args(output.iter().flat_map(|it| [Path::new("-o"), it]));
        }
        let runs = if output.is_some() { LONG_RUNS } else { RUNS };
        let remove_last = |index: usize| outputs[index].iter().for_each(|it| remove(it));
        let [old, new] = fastest_of(runs, commands.each_mut(), remove_last)?;
        let sizes = match &outputs {
            [Some(old), Some(new)] => take_sizes(old, new)?,
            _ => " | ".to_owned(),
        };
        println!("| {name} | {old:.2} | {new:.2} | {:.1} | {sizes} |", old / new);
    }

    let out = path("out.afp").display().to_string();
    let rules = path("stamp.toml").display().to_string();
    let mut copy = Command::new("cp");
    copy.arg("--reflink=never").arg(&afp).arg(&out);
    let check = || bcoca(&["check", ONE], &afp);
    let flatten = |jobs| bcoca(&["flatten", jobs, "-o", &out], &afp);
    println!("\n| Command | Seconds | Beside | Its seconds | Ratio |\n|---|--:|---|--:|--:|");
    for (name, mut one, beside, mut other) in [
        ("`flatten` on one thread", flatten(ONE), "two threads", flatten(TWO)),
        ("`check` of IPDS", bcoca(&["check", ONE], &ipds), "`check`", check()),
        ("`stamp`", bcoca(&["stamp", "--rules", &rules, "-o", &out], &afp), "`cp`", copy),
        ("`preflight`", bcoca(&["preflight", ONE], &afp), "`check`", check()),
    ] {
        let [one, other] = fastest_of(RUNS, [&mut one, &mut other], |_| remove(out.as_ref()))?;
        println!("| {name} | {one:.2} | {beside} | {other:.2} | {:.2} |", one / other);
    }
    Ok(())
}

/// A command that finds its last output would spend a tenth of a second on freeing that.
fn remove(output: &Path) {
    // Before the first run there is none.
    let _ = fs::remove_file(output);
}

/// The two cells of the outputs' megabytes. The files are removed.
fn take_sizes(old: &Path, new: &Path) -> Result<String> {
    let (before, now) = (old.metadata()?.len(), new.metadata()?.len());
    ensure!((1..=before).contains(&now), "an output has {now} bytes, and the release's {before}");
    [old, new].into_iter().for_each(remove);
    Ok(format!("{:.1} | {:.1}", before as f64 / 1e6, now as f64 / 1e6))
}
