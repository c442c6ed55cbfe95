//! The command line.

use std::path::PathBuf;

use bcoca::user_file::Length;
use clap::{ArgGroup, Args, Parser};

use crate::export::Stream;

/// Runs and exports BCOCA conformance vectors, and judges other receivers.
///
/// Exit status: 0 if all is well, 1 if something fails, 2 if the command cannot run.
#[derive(Parser)]
#[command(version)]
pub(crate) enum Command {
    /// Run vectors through this processor and list those that fail
    Run(Vectors),
    /// Write vectors as an AFP file, an IPDS file, a PDF of the expected pages and an index
    Export {
        #[command(flatten)]
        vectors: Vectors,
        /// The folder to write to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
    /// Check each bar code in the pages that another transform or printer made of a job
    Verify(Verify),
    /// Grade the pages and the exceptions that another receiver made of the exported suite
    Judge(Judge),
    /// Print the suite on an IPDS printer or emulator, and grade its exceptions
    Drive(Drive),
}

#[derive(Args)]
pub(crate) struct Vectors {
    /// Folders of .toml files, or single files [default: the suite that is built in]
    #[arg(value_name = "VECTORS")]
    pub(crate) paths: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Verify {
    /// The AFP or IPDS file
    pub(crate) job: PathBuf,
    /// A PDF, a TIFF of many pages, or PNG files in page order, or a folder of them
    #[arg(required = true)]
    pub(crate) pages: Vec<PathBuf>,
    /// Print a line of JSON for each symbol
    #[arg(long)]
    pub(crate) json: bool,
    /// A folder in which to look for the resources that the job lacks; may be repeated
    #[arg(long, value_name = "DIR")]
    pub(crate) resources: Vec<PathBuf>,
    /// The receiver's profile, as `bcoca profile` writes it
    #[arg(long, value_name = "FILE")]
    pub(crate) device: Option<PathBuf>,
    /// Accept any module width where the job asks for the receiver's default
    #[arg(long)]
    pub(crate) own_defaults: bool,
    #[command(flatten)]
    pub(crate) tolerance: Tolerance,
}

#[derive(Args)]
#[command(group(ArgGroup::new("work").required(true).multiple(true).args(["pages", "reports"])))]
pub(crate) struct Judge {
    #[command(flatten)]
    pub(crate) vectors: Vectors,
    /// A PDF, a TIFF of many pages, or PNG files in page order, or a folder of them
    #[arg(long, num_args = 1..)]
    pub(crate) pages: Vec<PathBuf>,
    /// The receiver's exceptions: lines like {"page": 7, "code": "EC-0500"}
    #[arg(long, value_name = "FILE")]
    pub(crate) reports: Option<PathBuf>,
    /// Which exported file the receiver was given
    #[arg(long, value_enum, default_value_t = Stream::Afp)]
    pub(crate) stream: Stream,
    #[command(flatten)]
    pub(crate) tolerance: Tolerance,
    #[command(flatten)]
    pub(crate) grading: Grading,
}

#[derive(Args)]
pub(crate) struct Drive {
    #[command(flatten)]
    pub(crate) vectors: Vectors,
    /// The printer, which speaks PPD/PPR. The port is 5001 unless given
    #[arg(long, value_name = "HOST[:PORT]")]
    pub(crate) printer: String,
    /// Give up when the printer has not answered for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) timeout: u32,
    /// Only say how many pages it would print
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Do not ask before printing. It asks only at a terminal
    #[arg(short, long)]
    pub(crate) yes: bool,
    #[command(flatten)]
    pub(crate) grading: Grading,
}

#[derive(Args)]
pub(crate) struct Grading {
    /// The receiver's profile. Vectors that assume another device are skipped
    #[arg(long, value_name = "FILE")]
    pub(crate) device: Option<PathBuf>,
    /// A file of known failures, which then do not fail the run
    #[arg(long, value_name = "FILE")]
    pub(crate) known: Option<PathBuf>,
    /// Write this run's failures to the file of known failures
    #[arg(long, requires = "known")]
    pub(crate) update_known: bool,
    /// Also write the scorecard as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(crate) junit: Option<PathBuf>,
    /// Also write the scorecard as one HTML page, with pictures of each failure
    #[arg(long, value_name = "FILE")]
    pub(crate) html: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Tolerance {
    /// How far a symbol may be from its place: inches, or a length like 1mm
    #[arg(long = "tolerance", value_name = "LENGTH", default_value = "0.01", value_parser = inches)]
    pub(crate) inches: f64,
}

fn inches(text: &str) -> Result<f64, String> {
    let length = text.parse::<Length>().map_err(|error| error.to_string())?;
    if length.inches >= 0.0 { Ok(length.inches) } else { Err("it must not be negative".into()) }
}
