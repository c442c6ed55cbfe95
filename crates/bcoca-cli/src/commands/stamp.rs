//! `bcoca stamp`.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bcoca::Device;
use bcoca::stamp::{Notice, Options, Rules, Summary};
use clap::Args;

use crate::Status;
use crate::input::Rereadable;
use crate::options::InputOptions;
use crate::output::{self, OutputFile};
use crate::report::{self, Counted};

const EXAMPLE: &str = r#"A rules file:
  format = 1
  duplex = true

  [[stamp]]
  on = "front-sides"        # or every-page, first-page, last-page
  symbology = "data-matrix"
  data = "{piece:06}{sheet:02}{sheets:02}"
  at = ["0.25in", "4in"]    # the top left of the bars
  module_width = 20         # and the other flags of `bcoca make`, with _ for -

Fields: {piece} {page} {pages} {sheet} {sheets} {job_page} {job_sheet} {tle.NAME} {table.COLUMN}"#;

#[derive(Args)]
#[command(after_help = EXAMPLE)]
#[command(mut_arg("pages", |it| it.hide(true)), mut_arg("jobs", |it| it.hide(true)))]
pub(crate) struct Arguments {
    /// A MO:DCA file; - is standard input
    input: PathBuf,
    /// What to add, replace and remove
    #[arg(long, value_name = "FILE.toml")]
    rules: PathBuf,
    /// A row of values for each piece
    #[arg(long, value_name = "FILE.csv")]
    table: Option<PathBuf>,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    options: InputOptions,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status> {
    let InputOptions { resources, form_map, pages, device, .. } = &arguments.options;
    ensure!(
        *pages == (1..=u64::MAX),
        "stamp takes no --pages; each rule chooses its pages with `on`"
    );
    let printer = device.device()?;
    let rules = rules(arguments, &printer)?;
    let options = Options::new(printer).on_resource_file(output::protect);
    let options = resources.iter().fold(options, Options::with_resource_folder);
    let options = form_map.iter().fold(options, Options::with_form_map);

    let mut output = OutputFile::create(&arguments.output, Some(&arguments.input))?;
    let input = Rereadable::open(&arguments.input)?;
    let (name, progress) = (input.name.clone(), input.progress.clone());
    let mut status = Status::Clean;
    let summary = rules.stamp(input, &mut output, &options, |notice| {
        progress.suspend(|| report::note(format_args!("{name}: {notice}")));
        if !matches!(notice, Notice::Note { .. }) {
            status = Status::Faulty;
        }
    });
    progress.finish_and_clear();
    let summary = summary.context(name)?;
    output.commit()?;
    if io::stderr().is_terminal() {
        tell(summary);
    }
    Ok(status)
}

fn rules(Arguments { rules, table, .. }: &Arguments, device: &Device) -> Result<Rules> {
    let read = |path: &Path| {
        output::protect(path);
        fs::read(path).with_context(|| format!("cannot open {}", path.display()))
    };
    let parsed =
        Rules::parse(&read(rules)?, device).with_context(|| rules.display().to_string())?;
    parsed.image_files().map(Path::new).for_each(output::protect);
    let Some(table) = table else { return Ok(parsed) };
    parsed.with_table(&read(table)?).with_context(|| table.display().to_string())
}

fn tell(Summary { pages, pieces, added, images, removed, .. }: Summary) {
    let images = if images > 0 { format!(" ({images} as images)") } else { String::new() };
    report::note(format_args!(
        "{} in {}: {} added{images}, {} removed",
        Counted(pages, "page"),
        Counted(pieces, "piece"),
        Counted(added, "symbol"),
        Counted(removed, "object"),
    ));
}
