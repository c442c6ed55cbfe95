//! `bcoca flatten`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use bcoca::flatten::{Cause, Form, Notice, Options};
use clap::{Args, ValueEnum};

use crate::Status;
use crate::input::Rereadable;
use crate::options::InputOptions;
use crate::output::{self, OutputFile};
use crate::report::{self, Explained, Place};

#[derive(Args)]
#[command(mut_arg("subset", |it| it.help("Replace only the objects that need more than this")))]
pub(crate) struct Arguments {
    /// A MO:DCA file; - is standard input
    input: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What takes the bar codes' place
    #[arg(long = "as", value_enum, default_value_t = FormName::Ioca, ignore_case = true)]
    form: FormName,
    #[command(flatten)]
    options: InputOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormName {
    /// Images
    Ioca,
    /// Graphics
    Goca,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status> {
    let options = options(arguments)?;
    let input = Rereadable::open(&arguments.input)?;
    let (name, progress) = (input.name.clone(), input.progress.clone());
    let mut output = OutputFile::create(&arguments.output, Some(&arguments.input))?;
    let mut status = Status::Clean;
    bcoca::flatten(input, &mut output, &options, |notice| {
        status = status.max(progress.suspend(|| tell(&name, notice)));
    })
    .context(name)?;
    if status < Status::Failed {
        output.commit()?;
    }
    Ok(status)
}

/// The subset or profile is the printer's. The replacements are drawn with all of the architecture.
fn options(Arguments { form, options, .. }: &Arguments) -> Result<Options> {
    let chosen = Options::new(options.device.device()?.unrestricted())
        .with_pages(options.pages.clone())
        .with_threads(NonZeroUsize::new(options.threads()).unwrap_or(NonZeroUsize::MIN))
        .with_notes()
        .on_resource_file(output::protect)
        .with_form(match form {
            FormName::Ioca => Form::Ioca,
            FormName::Goca => Form::Goca,
        });
    let chosen = options.resources.iter().fold(chosen, Options::with_resource_folder);
    let chosen = options.form_map.iter().fold(chosen, Options::with_form_map);
    Ok(match options.device.printer() {
        None => chosen,
        Some(printer) => chosen.with_printer(printer),
    })
}

fn tell(input: &str, Notice { page, offset, source, cause, .. }: Notice<'_>) -> Status {
    let place = Place { input, page, side: None, offset, source };
    match cause {
        Cause::Exception(report) => report::note(format_args!("{place}: {}", Explained(report))),
        _ => report::note(format_args!("{place}: {cause}")),
    }
    match cause {
        Cause::Fault(fault) if fault.is_limit() => Status::Failed,
        Cause::Note(_) => Status::Clean,
        _ => Status::Faulty,
    }
}
