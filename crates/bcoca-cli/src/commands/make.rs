//! `bcoca make`.

mod flags;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use bcoca::generator::Generated;
use bcoca::generator::settings::{IMAGE_ID, Input, Settings, symbology_named};
use bcoca::stream::{Page, Placement, Reader, ipds, modca};
use bcoca::{Device, Object, PrivateType, Processor, Rect, Transform};
use clap::Args;
use flags::Flags;

use crate::Status;
use crate::input::is_standard_input;
use crate::options::DeviceOptions;
use crate::output::{OutputFile, protect};
use crate::picture::{self, Format};
use crate::report::{Explained, note};

pub(crate) const EXAMPLES: &str = "\
Examples:
  bcoca make code39 'ORDER 1042' --modifier 02 --asterisks -o order.png
  bcoca make ean13 '4 006381 333931' -o product.svg
  bcoca make data-matrix --gs1 '(01)90614141007687(10)A17' --size 16x36 -o part.afp
  bcoca make qr 'Grüße' --error-correction H --color dark-blue -o greeting.pdf
  bcoca make pdf417 --data-file record.bin --eci 17 -o record.png";

const ULTRACODE: &str = "ultracode";
/// Stands in where only a picture is written; any private code would do.
const ULTRACODE_TYPE: u8 = 0xEC;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The name that `inspect` prints, such as code128, data-matrix or qr
    symbology: String,
    /// The data as plain text. A number may have its printed hyphens, blanks and check digit.
    /// code128 takes ISO 8859-1, in which U+0081 to U+0084 stand for FNC1 to FNC4
    #[arg(allow_hyphen_values = true, required_unless_present = "data_file")]
    data: Option<String>,
    /// An .afp, .ipds, .png, .svg, .pdf or .tif file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Take the bytes of this file in place of DATA; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "data", help_heading = "Data")]
    data_file: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    device: DeviceOptions,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status> {
    let (output, extension) = (&arguments.output, picture::extension(&arguments.output));
    let format = Format::of(output);
    ensure!(
        format.is_some() || extension == "afp" || extension == "ipds",
        "{} must end in .afp, .ipds, .png, .svg, .pdf or .tif",
        output.display()
    );
    let mut device = arguments.device.device()?;
    if arguments.symbology.eq_ignore_ascii_case(ULTRACODE)
        && arguments.device.ultracode_type.is_none()
    {
        ensure!(
            format.is_some(),
            "Ultracode is not a BCOCA type; give it a private type code, as in --ultracode-type EC"
        );
        device = device.with_private_type(ULTRACODE_TYPE, PrivateType::ultracode())?;
    }
    let made = generate(arguments, &device)?;
    let stream =
        if extension == "ipds" { to_ipds(arguments, &made) } else { to_afp(arguments, &made) }?;

    // Read back, so that nothing is written that `check` would refuse.
    let mut page = Page::new();
    Reader::new(&stream[..], &device)?.read_page(&mut page)?;
    if let Some(fault) = page.faults().first() {
        bail!("{fault}");
    }
    page.develop(&mut Processor::new(device));
    if let Some(report) = page.objects().iter().flat_map(|placed| placed.reports()).next() {
        bail!("{}", Explained(report));
    }
    let mut warning = None;
    let mut scene = bcoca::scene(&page, |_, image| warning = Some(anyhow!("{image}")));
    warning.map_or(Ok(()), Err)?;
    scene.crop();
    let picture = format.map(|format| format.file(&scene, arguments.device.dpi())).transpose()?;
    arguments.data_file.iter().for_each(|path| protect(path));
    OutputFile::save(
        output,
        arguments.flags.image.as_deref(),
        picture.as_ref().unwrap_or(&stream),
    )?;
    // Developing can add one fault, which leaves the symbol sound: a limited bar width reduction.
    page.faults().iter().for_each(|fault| crate::report::note(format_args!("{fault}")));
    Ok(if page.faults().is_empty() { Status::Clean } else { Status::Faulty })
}

fn generate(arguments: &Arguments, device: &Device) -> Result<Generated> {
    let name = &arguments.symbology;
    let symbology = symbology_named(device, name).with_context(|| {
        format!("no symbology is called {name}; `bcoca make --help` lists them")
    })?;
    let content;
    let input = match (&arguments.data_file, arguments.data.as_deref().unwrap_or_default()) {
        (Some(path), _) => {
            content = read_data(path).with_context(|| format!("cannot use {}", path.display()))?;
            Input::File(&content)
        }
        (None, "") => bail!("DATA is empty, and readers do not report an empty symbol"),
        (None, text) => {
            if text == "-" {
                note("the data is a hyphen; to read standard input, write `--data-file -`");
            }
            Input::Text(text)
        }
    };
    let (mut processor, mut object) = (Processor::new(device.clone()), Object::new());
    let draft = arguments.flags.settings.draft(symbology, input, &mut processor, &mut object);
    let made = draft.and_then(|draft| draft.fit(device));
    made.with_context(|| format!("cannot make this {} symbol", symbology.name()))
}

fn read_data(path: &Path) -> Result<Vec<u8>> {
    /// Well above the 7827 digits of the largest symbol, and an end to a stream that has none.
    const LIMIT: u64 = 1 << 15;
    let file: Box<dyn Read> =
        if is_standard_input(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut content = Vec::new();
    let length = file.take(LIMIT).read_to_end(&mut content)?;
    ensure!((length as u64) < LIMIT, "it has {LIMIT} bytes or more, which no symbol holds");
    Ok(content)
}

/// The page that just holds the turned object area, and the area's place on it.
fn layout(settings: &Settings, made: &Generated) -> (Rect, Placement) {
    let angle = settings.rotation();
    let page = Transform::rotation(angle).bounds(&Rect::new(0.0, 0.0, made.width(), made.height()));
    let area = Placement::new(-page.x, -page.y, made.width(), made.height()).with_angle(angle);
    (page, settings.background().map_or(area, |color| area.with_color(color)))
}

fn to_afp(arguments: &Arguments, made: &Generated) -> Result<Vec<u8>> {
    let (page, area) = layout(&arguments.flags.settings, made);
    let mut writer = modca::Writer::new(Vec::new());
    if let Some(path) = &arguments.flags.image {
        let added = std::fs::read(path).and_then(|image| writer.add_image(IMAGE_ID, &image));
        added.with_context(|| format!("cannot use the image {}", path.display()))?;
    }
    writer.begin_page(page.width, page.height)?;
    writer.bar_code(&area, made.bsd(), &[made.bsa()])?;
    writer.end_page()?;
    Ok(writer.finish()?)
}

fn to_ipds(arguments: &Arguments, made: &Generated) -> Result<Vec<u8>> {
    ensure!(arguments.flags.image.is_none(), "--image is for .afp and the picture formats");
    let (page, area) = layout(&arguments.flags.settings, made);
    let mut writer = ipds::Writer::new(Vec::new());
    writer.begin_page(page.width, page.height)?;
    writer.bar_code(&area, made.bsd(), &[made.bsa()])?;
    writer.end_page()?;
    Ok(writer.finish()?)
}
