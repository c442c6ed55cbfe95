//! Times a process, with its output thrown away.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

const RUNS: usize = 9;

pub struct Usage {
    pub seconds: f64,
    pub peak_bytes: u64,
}

/// Each command's seconds at its best of several runs. They take turns, so that a busy moment costs both alike.
pub fn fastest<const N: usize>(commands: [&mut Command; N]) -> Result<[f64; N]> {
    fastest_of(RUNS, commands, |_| ())
}

/// `prepare` gets the index of the command that is about to run, and is not timed.
pub fn fastest_of<const N: usize>(
    runs: usize,
    mut commands: [&mut Command; N],
    prepare: impl Fn(usize),
) -> Result<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..runs {
        for (index, (command, best)) in commands.iter_mut().zip(&mut best).enumerate() {
            prepare(index);
            *best = run(command)?.0.min(*best);
        }
    }
    Ok(best)
}

/// One run under GNU time, which starts the process small enough for its peak to be its own.
pub fn measure_with_memory(command: &Command) -> Result<Usage> {
    let mut timed = Command::new("time");
    let (seconds, kilobytes) =
        run(timed.arg("--format=%M").arg(command.get_program()).args(command.get_args()))?;
    Ok(Usage { seconds, peak_bytes: kilobytes.trim().parse::<u64>()? * 1024 })
}

/// The seconds that it took, and its standard error.
fn run(command: &mut Command) -> Result<(f64, String)> {
    let start = Instant::now();
    let output = command
        .stdout(Stdio::null())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    let (seconds, errors) = (start.elapsed().as_secs_f64(), String::from_utf8(output.stderr)?);
    let first = errors.lines().next().unwrap_or_default();
    ensure!(
        output.status.success() || are_zint_warnings(&errors),
        "{command:?} ended with {}: {first}",
        output.status
    );
    Ok((seconds, errors))
}

/// In a batch, Zint 2.16 warns of the height or level that it has carried over from the line before.
fn are_zint_warnings(errors: &str) -> bool {
    let is_warning = |line: &str| line.starts_with("On line ") && line.contains(": Warning ");
    !errors.is_empty() && errors.lines().all(is_warning)
}
