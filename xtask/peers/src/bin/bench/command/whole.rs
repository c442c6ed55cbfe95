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
const RUNS: usize = 3;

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
        ("`check`", &["check"][..], &afp, None),
        ("`check` of IPDS", &["check"], &ipds, None),
        ("`flatten`", &["flatten"], &afp, Some("afp")),
        ("`flatten --as goca`", &["flatten", "--as=goca"], &afp, Some("afp")),
        ("`render` to TIFF", &["render"], &afp, Some("tif")),
        ("`render` to PDF", &["render"], &afp, Some("pdf")),
    ] {
        let outputs = ["old", "new"].map(|stem| output.map(|it| path(stem).with_extension(it)));
        let mut commands = [Command::new(&released), bcoca(words, input)];
        commands[0].args(words).arg(input);
        for (command, output) in commands.iter_mut().zip(&outputs) {
            command.arg("--jobs=1").args(output.iter().flat_map(|it| [Path::new("-o"), it]));
        }
        let [old, new] = fastest_of(if output.is_some() { RUNS } else { 9 }, commands.each_mut())?;
        let [old_size, new_size] =
            outputs.map(|it| it.map_or(Ok(String::new()), |it| take_size(&it)));
        println!(
            "| {name} | {old:.2} | {new:.2} | {:.1} | {} | {} |",
            old / new,
            old_size?,
            new_size?
        );
    }

    let out = path("out.afp").display().to_string();
    let rules = path("stamp.toml").display().to_string();
    let mut copy = Command::new("cp");
    copy.arg("--reflink=never").arg(&afp).arg(&out);
    let check = || bcoca(&["check", "--jobs=1"], &afp);
    let flatten = |jobs| bcoca(&["flatten", jobs, "-o", &out], &afp);
    println!("\n| Command | Seconds | Beside | Its seconds | Ratio |\n|---|--:|---|--:|--:|");
    for (name, mut one, beside, mut other) in [
        ("`flatten` on one thread", flatten("--jobs=1"), "two threads", flatten("--jobs=2")),
        ("`check` of IPDS", bcoca(&["check", "--jobs=1"], &ipds), "`check`", check()),
        ("`stamp`", bcoca(&["stamp", "--rules", &rules, "-o", &out], &afp), "`cp`", copy),
        ("`preflight`", bcoca(&["preflight", "--jobs=1"], &afp), "`check`", check()),
    ] {
        let [one, other] = fastest_of(5, [&mut one, &mut other])?;
        println!("| {name} | {one:.2} | {beside} | {other:.2} | {:.2} |", one / other);
    }
    Ok(())
}

/// A file's megabytes. The file is removed.
fn take_size(path: &Path) -> Result<String> {
    let bytes = path.metadata()?.len();
    ensure!(bytes > 0, "{} is empty", path.display());
    fs::remove_file(path)?;
    Ok(format!("{:.1}", bytes as f64 / 1e6))
}
