//! `bcoca make`.

mod appearance;
mod functions;

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use appearance::Appearance;
use bcoca::generator::{BarCode, Data, Generated};
use bcoca::stream::{Page, Placement, Reader, ipds, modca};
use bcoca::{Angle, Device, PrivateType, Processor, Rect, Symbology, Transform};
use clap::Args;
use functions::{Functions, IMAGE_ID};

use crate::Status;
use crate::options::{DeviceOptions, hex_byte};
use crate::output::OutputFile;
use crate::picture::{self, Format};
use crate::report::Explained;

pub(crate) const EXAMPLES: &str = "\
Examples:
  bcoca make code39 'ORDER 1042' --modifier 02 --asterisks -o order.png
  bcoca make ean13 400638133393 -o product.svg
  bcoca make data-matrix --gs1 '(01)90614141007687(10)A17' --size 16x36 -o part.afp
  bcoca make qr 'Grüße' --error-correction H --color dark-blue -o greeting.pdf";

const ULTRACODE: &str = "ultracode";
/// Stands in where only a picture is written; any private code would do.
const ULTRACODE_TYPE: u8 = 0xEC;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The name that `inspect` prints, such as code128, data-matrix or qr
    symbology: String,
    /// The data as plain text, without the check digits that the symbology generates
    #[arg(allow_hyphen_values = true)]
    data: String,
    /// An .afp, .ipds, .png, .svg, .pdf or .tif file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// DATA is GS1's, written (01)...(10)...; GS1-128 and DataBar take that form without this flag
    #[arg(long)]
    gs1: bool,
    /// The BCOCA modifier, such as 02
    #[arg(long, value_name = "HEX", value_parser = hex_byte)]
    modifier: Option<u8>,
    #[command(flatten)]
    appearance: Appearance,
    #[command(flatten)]
    functions: Functions,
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
    page.develop(&mut Processor::new(device));
    if let Some(fault) = page.faults().first() {
        bail!("{fault}");
    }
    if let Some(report) = page.objects().iter().flat_map(|placed| placed.reports()).next() {
        bail!("{}", Explained(report));
    }
    let mut warning = None;
    let mut scene = bcoca::scene(&page, |_, image| warning = Some(anyhow!("{image}")));
    warning.map_or(Ok(()), Err)?;
    scene.crop();
    let picture = format.map(|format| format.file(&scene, arguments.device.dpi())).transpose()?;
    OutputFile::save(
        output,
        arguments.functions.image.as_deref(),
        picture.as_ref().unwrap_or(&stream),
    )?;
    Ok(Status::Clean)
}

fn generate(arguments: &Arguments, device: &Device) -> Result<Generated> {
    let symbology = symbology_named(&arguments.symbology, device)?;
    let (name, text) = (symbology.name(), &arguments.data);
    ensure!(!text.is_empty(), "DATA is empty, and readers do not report an empty symbol");
    let is_gs1 = arguments.gs1
        || (text.starts_with('(') && (name == "gs1-128" || name.starts_with("databar")));
    let mut bar_code = arguments.appearance.apply(BarCode::new(symbology));
    bar_code = arguments.functions.apply(bar_code, symbology, text.len())?;
    if let Some(modifier) = arguments.modifier {
        bar_code = bar_code.with_modifier(modifier);
    }
    let data = if is_gs1 { Data::Gs1(text) } else { Data::Text(text) };
    let hint = match name.split('+').next() {
        Some("upc-e") => " (it takes the ten digits before zero suppression)",
        Some("upc-a" | "ean8" | "ean13") => " (it takes no check digit)",
        _ => "",
    };
    bar_code.generate(data, device).with_context(|| format!("cannot make this {name} symbol{hint}"))
}

/// Case and punctuation do not matter: `Code 128` and `datamatrix` are understood.
fn symbology_named<'a>(name: &str, device: &'a Device) -> Result<&'a Symbology> {
    let plain = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let found = device.symbologies().find(|symbology| plain(symbology.name()) == plain(name));
    found.with_context(|| format!("no symbology is called {name}; `bcoca make --help` lists them"))
}

/// The page that just holds the turned object area, and the area's place on it.
fn layout(appearance: &Appearance, made: &Generated) -> (Rect, Placement) {
    let angle = Angle::from_degrees(appearance.rotation);
    let page = Transform::rotation(angle).bounds(&Rect::new(0.0, 0.0, made.width(), made.height()));
    let area = Placement::new(-page.x, -page.y, made.width(), made.height()).with_angle(angle);
    (page, appearance.background.map_or(area, |color| area.with_color(color)))
}

fn to_afp(arguments: &Arguments, made: &Generated) -> Result<Vec<u8>> {
    let (page, area) = layout(&arguments.appearance, made);
    let mut writer = modca::Writer::new(Vec::new());
    if let Some(path) = &arguments.functions.image {
        let added = std::fs::read(path).and_then(|image| writer.add_image(IMAGE_ID, &image));
        added.with_context(|| format!("cannot use the image {}", path.display()))?;
    }
    writer.begin_page(page.width, page.height)?;
    writer.bar_code(&area, made.bsd(), &[made.bsa()])?;
    writer.end_page()?;
    Ok(writer.finish()?)
}

fn to_ipds(arguments: &Arguments, made: &Generated) -> Result<Vec<u8>> {
    ensure!(arguments.functions.image.is_none(), "--image is for .afp and the picture formats");
    let (page, area) = layout(&arguments.appearance, made);
    let mut writer = ipds::Writer::new(Vec::new());
    writer.begin_page(page.width, page.height)?;
    writer.bar_code(&area, made.bsd(), &[made.bsa()])?;
    writer.end_page()?;
    Ok(writer.finish()?)
}
