//! `bcoca render`.

mod sides;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};
use bcoca::render::{PdfPage, PdfWriter, Scene, TiffPage, TiffWriter};
use bcoca::stream::{Page, PlacedObject};
use clap::Args;

use crate::Status;
use crate::options::InputOptions;
use crate::output::{OutputFile, Series};
use crate::picture::Format;
use crate::pipeline::{self, Job};
use crate::report::{self, Messages};

/// Stands for the page number in the output's name.
const PAGE: &str = "{page}";

#[derive(Args)]
pub(crate) struct Arguments {
    /// A MO:DCA or IPDS file; - is standard input
    input: PathBuf,
    /// A .png, .svg, .pdf or .tif file; {page} in its name gives a file for each page with bar codes
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Draw the bar codes with their quiet zones, not the whole page
    #[arg(long)]
    crop: bool,
    /// Draw whole sides of sheets, as the form map lays them out; {page} then counts sides
    #[arg(long)]
    sheets: bool,
    #[command(flatten)]
    options: InputOptions,
}

impl Arguments {
    /// What one picture shows.
    fn unit(&self) -> &'static str {
        if self.sheets { "side" } else { "page" }
    }
}

/// Which pages or sides are drawn.
#[derive(Clone, Copy, PartialEq)]
enum Selection {
    All,
    WithBarCodes,
    /// The first page stands in, blank, if none has a bar code.
    WithBarCodesOrFirst,
}

impl Selection {
    fn takes(self, has_bar_codes: bool, is_first: bool) -> bool {
        has_bar_codes || self == Self::All || self == Self::WithBarCodesOrFirst && is_first
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status> {
    let output = &arguments.output;
    let format = Format::of(output)
        .with_context(|| format!("{} must end in .png, .svg, .pdf or .tif", output.display()))?;
    let dpi = arguments.options.device.dpi();
    if let Some(pattern) = output.to_str().filter(|name| name.contains(PAGE)) {
        return file_for_each_page(arguments, format, pattern);
    }
    let mut file = OutputFile::create(output, Some(&arguments.input))?;
    let status = match format {
        Format::Pdf => {
            let mut writer = PdfWriter::new(&mut file);
            let status = every_page(
                arguments,
                |scene| Ok(PdfPage::new(scene)?),
                |page| Ok(writer.add_page(page)?),
            )?;
            writer.finish()?;
            status
        }
        Format::Tiff => {
            let mut writer = TiffWriter::new(&mut file);
            let status = every_page(
                arguments,
                |scene| Ok(TiffPage::new(scene, dpi)?),
                |page| Ok(writer.add_page(page)?),
            )?;
            writer.finish()?;
            status
        }
        Format::Png | Format::Svg => {
            let (status, bytes) = the_one_page(arguments, format)?;
            std::io::Write::write_all(&mut file, &bytes)?;
            status
        }
    };
    file.commit()?;
    Ok(status)
}

/// A page that cannot be drawn is reported, and the others are still written.
fn file_for_each_page(arguments: &Arguments, format: Format, pattern: &str) -> Result<Status> {
    let (mut files, mut failed, unit) = (0, Status::Clean, arguments.unit());
    let mut series = Series::new(&arguments.input, &arguments.options.resources);
    let dpi = arguments.options.device.dpi();
    let draw = |scene: &Scene<'_>| Ok(format.file(scene, dpi));
    let status = draw_pages(
        arguments,
        Selection::WithBarCodes,
        draw,
        |Drawn { number, picture, .. }| {
            files += 1;
            match picture {
                Ok(bytes) => {
                    series.save(pattern.replace(PAGE, &number.to_string()).as_ref(), &bytes)?
                }
                Err(error) => {
                    report::note(format_args!("{unit} {number} is not written: {error:#}"));
                    failed = Status::Failed;
                }
            }
            Ok(())
        },
    )?;
    series.finish()?;
    if files == 0 {
        report::note(format_args!("no {unit} has a bar code object, so no file is written"));
    }
    Ok(status.max(failed))
}

/// Pages without bar codes are kept so that the file overlays the original, unless it is cropped.
fn every_page<P: Send>(
    arguments: &Arguments,
    draw: impl Fn(&Scene<'_>) -> Result<P> + Sync,
    mut add: impl FnMut(P) -> Result<()> + Send,
) -> Result<Status> {
    let (selection, mut pages) =
        (if arguments.crop { Selection::WithBarCodes } else { Selection::All }, 0);
    let status = draw_pages(arguments, selection, draw, |drawn| {
        pages += 1;
        add(drawn.picture)
    })?;
    ensure!(pages > 0, "there is no page to draw, so nothing is written");
    Ok(status)
}

fn the_one_page(arguments: &Arguments, format: Format) -> Result<(Status, Vec<u8>)> {
    let mut chosen: Option<Drawn<Result<Vec<u8>>>> = None;
    let (dpi, unit) = (arguments.options.device.dpi(), arguments.unit());
    let draw = |scene: &Scene<'_>| Ok(format.file(scene, dpi));
    let status = draw_pages(arguments, Selection::WithBarCodesOrFirst, draw, |drawn| {
        if let Some(Drawn { number: first, has_bar_codes: true, .. }) = chosen {
            let (output, second) = (&arguments.output, drawn.number);
            let name = output.with_extension("").display().to_string() + "-" + PAGE;
            let extension = output.extension().unwrap_or_default().display();
            bail!(
                "{unit}s {first} and {second} both have bar codes, and this format holds one {unit}; write \
                 -o '{name}.{extension}' for a file each, choose one with --pages, or use .pdf or .tif"
            );
        }
        chosen = Some(drawn);
        Ok(())
    })?;
    let Drawn { number, has_bar_codes, picture } =
        chosen.context("there is no page to draw, so nothing is written")?;
    if !has_bar_codes {
        report::note(format_args!(
            "no {unit} has a bar code object; the picture is {unit} {number}, blank"
        ));
    }
    Ok((status, picture.with_context(|| format!("{unit} {number}"))?))
}

struct Drawn<P> {
    number: u64,
    has_bar_codes: bool,
    picture: P,
}

fn draw_pages<P: Send>(
    arguments: &Arguments,
    selection: Selection,
    draw: impl Fn(&Scene<'_>) -> Result<P> + Sync,
    mut write: impl FnMut(Drawn<P>) -> Result<()> + Send,
) -> Result<Status> {
    if arguments.sheets {
        return sides::draw(arguments, selection, draw, write);
    }
    let drawing = Drawing { arguments, selection, draw, has_left_out: AtomicBool::new(false) };
    let status = pipeline::run(&arguments.input, &arguments.options, &drawing, |batch| {
        batch.drain(..).try_for_each(&mut write)
    })?;
    if drawing.has_left_out.into_inner() {
        report::note("some bar codes print outside the pages; --sheets draws them");
    }
    Ok(status)
}

/// Whether a symbol of an overlay lies in the paper's margin, wholly or in part.
fn leaves_picture(page: &Page) -> bool {
    /// More than a symbol moves when it snaps to a pel, in inches.
    const SLACK: f64 = 0.005;
    page.objects().iter().filter_map(PlacedObject::object).any(|object| {
        let to_page = object.page_transform();
        object.symbols().iter().map(|symbol| to_page.bounds(&symbol.extent())).any(|it| {
            it.x.min(it.y).min(page.width() - it.right()).min(page.height() - it.bottom()) < -SLACK
        })
    })
}

struct Drawing<'a, D> {
    arguments: &'a Arguments,
    selection: Selection,
    draw: D,
    has_left_out: AtomicBool,
}

impl<P: Send, D: Fn(&Scene<'_>) -> Result<P> + Sync> Job for Drawing<'_, D> {
    type Batch = Vec<Drawn<P>>;
    const BATCH_PAGES: usize = 16;

    fn prepare(
        &self,
        page: &Page,
        batch: &mut Self::Batch,
        messages: &mut Messages<'_>,
    ) -> Result<()> {
        messages.exceptions(page);
        let (number, has_bar_codes) = (page.number(), !page.objects().is_empty());
        // A cropped picture follows its symbols into the margin.
        if !page.sheet_objects().is_empty() || !self.arguments.crop && leaves_picture(page) {
            self.has_left_out.store(true, Ordering::Relaxed);
        }
        let is_first = number == *self.arguments.options.pages.start();
        if !page.is_trailer() && self.selection.takes(has_bar_codes, is_first) {
            let mut scene = bcoca::scene(page, |placed, warning| {
                let place = messages.place(page, placed, placed.offset());
                messages.add(Status::Faulty, format_args!("{place}: {warning}"));
            });
            if self.arguments.crop {
                scene.crop();
            }
            batch.push(Drawn { number, has_bar_codes, picture: (self.draw)(&scene)? });
        }
        Ok(())
    }
}
