//! The `bcoca` command.

mod commands;
mod input;
mod options;
mod output;
mod picture;
mod pipeline;
mod report;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use bcoca::Device;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use commands::{explain, flatten, list, make, preflight, profile, render, stamp};

/// Draws, checks and writes the bar codes (BCOCA objects) of AFP and IPDS print streams.
#[derive(Parser)]
#[command(name = "bcoca", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draw each page's bar codes where they print
    Render(render::Arguments),
    /// List the exceptions
    Check(list::CheckArguments),
    /// Say which bar codes will fail in the mail stream
    Preflight(preflight::Arguments),
    /// List the objects and their symbols
    Inspect(list::InspectArguments),
    /// Write a one-page file with one bar code
    Make(Box<make::Arguments>),
    /// Add, replace and remove bar codes in an AFP file, as a rules file says
    Stamp(stamp::Arguments),
    /// Write the same AFP file with images or graphics for its bar codes
    Flatten(flatten::Arguments),
    /// Write a printer's device profile, from what it says of itself
    Profile(profile::Arguments),
    /// Tell what an exception or a preflight rule means, and what is done about it
    Explain(explain::Arguments),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

const EXAMPLES: &str = "\
Examples:
  bcoca render job.afp -o job.pdf
  bcoca render job.afp -o 'page-{page}.png' --dpi 300 --crop
  bcoca check --subset bcd2 job.afp capture.ipds
  bcoca preflight job.afp --dpi 300 --html report.html
  bcoca inspect job.afp --json --modules
  bcoca make qr 'https://example.com' -o qr.svg
  bcoca make gs1-128 '(01)90614141007687(10)A17' -o label.afp
  bcoca stamp job.afp --rules stamp.toml --table pieces.csv -o stamped.afp
  bcoca flatten job.afp -o plain.afp --subset bcd1
  bcoca profile --printer HOST -o printer.toml
  bcoca stamp job.afp --rules stamp.toml --table pieces.csv -o stamped.afp
  bcoca flatten job.afp -o ready.afp --device printer.toml
  bcoca explain EC-0F07

Exit status: 0 no exception; 1 exceptions or faulty input, with all else still written;
2 the command could not run.";

/// How a command that ran to its end went.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Clean = 0,
    /// Exceptions were raised, or part of the input was faulty.
    Faulty = 1,
    /// Some of the work could not be done.
    Failed = 2,
}

fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&command().get_matches()).unwrap_or_else(|error| error.exit());
    // A panic has been shown by then, and unwinding has removed any unfinished output.
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| run(cli.command)));
    let status = outcome.unwrap_or_else(|_| Err(pipeline::defect())).unwrap_or_else(|error| {
        if error.chain().any(is_closed_pipe) {
            return Status::Clean;
        }
        match error.chain().find_map(|cause| cause.downcast_ref::<output::WriteFailure>()) {
            Some(failure) => report::note(failure),
            None => report::note(format_args!("{error:#}")),
        }
        Status::Failed
    });
    ExitCode::from(status as u8)
}

fn command() -> clap::Command {
    let device = Device::default();
    let names: Vec<_> =
        device.symbologies().map(|symbology| symbology.name()).chain(["ultracode"]).collect();
    let symbologies = format!("Symbologies:\n{}", names.join(", "));
    Cli::command()
        .after_help(format!("{symbologies}\n\n{EXAMPLES}"))
        .mut_subcommand("make", |make| {
            make.after_help(format!("{symbologies}\n\n{}", make::EXAMPLES))
        })
}

fn run(chosen: Command) -> anyhow::Result<Status> {
    match chosen {
        Command::Render(arguments) => render::run(&arguments),
        Command::Check(arguments) => list::check(&arguments),
        Command::Preflight(arguments) => preflight::run(&arguments),
        Command::Inspect(arguments) => list::inspect(&arguments),
        Command::Make(arguments) => make::run(&arguments),
        Command::Stamp(arguments) => stamp::run(&arguments),
        Command::Flatten(arguments) => flatten::run(&arguments),
        Command::Profile(arguments) => profile::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command(), "bcoca", &mut script);
            io::Write::write_all(&mut io::stdout(), &script)?;
            Ok(Status::Clean)
        }
    }
}

/// Whoever reads our output has seen enough, which is no error.
fn is_closed_pipe(error: &(dyn std::error::Error + 'static)) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
