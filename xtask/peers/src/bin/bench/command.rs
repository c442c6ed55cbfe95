//! The `bcoca` command as a whole process, on cached files.

mod jobs;
mod process;
pub mod whole;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use peers::zint::Zint;
use process::{Usage, fastest};

use crate::objects::Settings;
use crate::table::Ratios;
use crate::{Timings, classes};

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    beside_zint(folder.path())?;
    reading(folder.path())?;
    threads(folder.path())?;
    growth(folder.path())
}

/// `cargo xtask bench` has built it.
fn bcoca(arguments: &[&str], input: &Path) -> Command {
    let mut command =
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../target/release/bcoca"));
    command.args(arguments).arg(input);
    command
}

fn beside_zint(folder: &Path) -> Result<()> {
    let program = env::var_os("ZINT").unwrap_or("zint".into());
    let Ok(version) = Command::new(&program).arg("--version").output() else {
        println!(
            "\nThere is no `zint` command on the PATH or in ZINT, so `inspect` is not timed beside it."
        );
        return Ok(());
    };
    let version = String::from_utf8(version.stdout)?;
    let mut table =
        Ratios::new(&format!("inspect --json --modules --jobs 1, beside {}", version.trim()));
    let (afp, text) = (folder.join("class.afp"), folder.join("class.txt"));
    for class in classes() {
        let settings = Settings::of(class.name)?;
        let count = if class.payloads(1)[0].len() < 50 { 50_000 } else { 5_000 };
        let mut payloads = class.payloads(count);
        put_largest_first(&settings, &mut payloads)?;
        jobs::write(&afp, &[(&settings, &payloads)], count, &[])?;
        fs::write(
            &text,
            payloads.iter().map(|it| settings.zint_data(it) + "\n").collect::<String>(),
        )?;

        let mut ours = bcoca(&["inspect", "--json", "--modules", "--jobs=1"], &afp);
        let mut zint = Command::new(&program);
        zint.args([
            "--batch",
            "--dump",
            "--binary",
            &format!("--barcode={}", settings.zint as i32),
        ]);
        zint.args(settings.zint_flags).arg("--input").arg(&text);
        let mut fast_zint = Command::new(&program);
        fast_zint.arg("--fast").args(zint.get_args());
        let lines = |command: &mut Command| {
            anyhow::Ok(command.output()?.stdout.iter().filter(|&&byte| byte == b'\n').count())
        };
        ensure!(
            lines(&mut ours)? == count && lines(&mut zint)? >= count,
            "symbols of {} are missing",
            class.name
        );
        let [ours, zint, fast] = fastest([&mut ours, &mut zint, &mut fast_zint])?
            .map(|seconds| seconds * 1e6 / count as f64);
        table
            .row(class.name, &Timings { ours, peers: vec![("zint", zint), ("zint --fast", fast)] });
    }
    table.finish();
    Ok(())
}

/// Zint 2.16 gives each symbol of a batch the size of the first, and fails on one that needs more.
fn put_largest_first(settings: &Settings, payloads: &mut [String]) -> Result<()> {
    let (mut zint, mut largest) = (Zint::new(settings.zint), (0, 0));
    for (index, payload) in payloads.iter().enumerate() {
        settings.encode_with_zint(&mut zint, &settings.zint_data(payload))?;
        let (across, down) = zint.size();
        largest = largest.max((across * down, index));
    }
    payloads.swap(0, largest.1);
    Ok(())
}

fn reading(folder: &Path) -> Result<()> {
    println!(
        "\n## Reading\n\n| File | MB | check --jobs 1, ms | cat, ms | Share of cat's speed |\n|---|--:|--:|--:|--:|"
    );
    let file = folder.join("text.afp");
    for (name, pages, filler) in jobs::statements() {
        jobs::write_classes(&file, &["datamatrix-34"], pages, &filler)?;
        let [ours, cat] =
            fastest([&mut bcoca(&["check", "--jobs=1"], &file), Command::new("cat").arg(&file)])?;
        let megabytes = file.metadata()?.len() / 1_000_000;
        println!(
            "| {name} | {megabytes} | {:.1} | {:.1} | {:.2} |",
            ours * 1e3,
            cat * 1e3,
            cat / ours
        );
    }
    Ok(fs::remove_file(file)?)
}

fn threads(folder: &Path) -> Result<()> {
    println!("\n## Threads\n\n| Command | One, s | Two, s | Ratio |\n|---|--:|--:|--:|");
    let (file, tiff) = (folder.join("2d.afp"), folder.join("2d.tif"));
    jobs::write_classes(&file, &["qr-400", "datamatrix-200", "pdf417-300"], 20_000, &[])?;
    let render = ["render", "--pages=1-2000", "-o", &tiff.to_string_lossy()];
    for (name, arguments) in [
        ("check", &["check"][..]),
        ("inspect --json --modules", &["inspect", "--json", "--modules"]),
        ("render to TIFF", &render),
    ] {
        let [mut one, mut two] =
            ["--jobs=1", "--jobs=2"].map(|jobs| bcoca(&[arguments, &[jobs]].concat(), &file));
        let output =
            |command: &mut Command| anyhow::Ok((command.output()?.stdout, fs::read(&tiff).ok()));
        ensure!(
            output(&mut one)? == output(&mut two)?,
            "the output of {name} depends on the threads"
        );
        let [one, two] = fastest([&mut one, &mut two])?;
        println!("| {name} | {one:.3} | {two:.3} | {:.2} |", one / two);
    }
    Ok(())
}

fn growth(folder: &Path) -> Result<()> {
    println!(
        "\n## Long jobs\n\n| Command | Pages | Seconds | µs a page | Peak MB |\n|---|--:|--:|--:|--:|"
    );
    let file = folder.join("long.afp");
    for pages in [100_000, 1_000_000] {
        jobs::write_classes(&file, &["datamatrix-34"], pages, &[])?;
        for (command, output) in [
            ("check", None),
            ("render", Some("pdf")),
            ("render", Some("tif")),
            ("flatten", Some("afp")),
        ] {
            let path = output.map(|extension| folder.join("out").with_extension(extension));
            let mut process = bcoca(&[command], &file);
            process.args(path.iter().flat_map(|path| [Path::new("-o"), path]));
            let Usage { seconds, peak_bytes } = process::measure_with_memory(&process)?;
            let (each, megabytes) = (seconds * 1e6 / pages as f64, peak_bytes as f64 / 1e6);
            let name =
                output.map_or(command.to_owned(), |extension| format!("{command} to .{extension}"));
            println!("| {name} | {pages} | {seconds:.2} | {each:.2} | {megabytes:.1} |");
            path.map(fs::remove_file).transpose()?;
        }
    }
    Ok(())
}
