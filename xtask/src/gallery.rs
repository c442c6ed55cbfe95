//! Draws a symbol of every symbology into docs/gallery.

use std::fs;

use anyhow::{Context, Result};
use bcoca::generator::{BarCode, Data, Image, ImageUnit, QrImages, SpecialFunctions};
use bcoca::render::{Scene, write_png};
use bcoca::symbology::{maxicode, qr};
use bcoca::{Color, Device, Environment, Object, PrivateType, Processor, Rect, Symbol, Symbology};

const DPI: u16 = 300;
/// Any code that BCOCA does not assign.
const ULTRACODE: u8 = 0xEC;

pub(crate) fn draw() -> Result<()> {
    let folder = crate::root().join("docs/gallery");
    fs::create_dir_all(&folder)?;
    let device = device(DPI)?;
    for symbology in drawn(&device) {
        let name = symbology.name();
        let png = picture(symbology, &device).with_context(|| format!("cannot draw {name}"))?;
        fs::write(folder.join(format!("{name}.png")), png)?;
    }
    Ok(())
}

fn device(dpi: u16) -> Result<Device> {
    let device = Device::default().with_resolution(Some(dpi));
    Ok(device.with_private_type(ULTRACODE, PrivateType::ultracode())?)
}

fn drawn(device: &Device) -> impl Iterator<Item = &Symbology> {
    device.symbologies().filter(|it| device.supports_type(it.type_code(), *it.modifiers().start()))
}

fn picture(symbology: &Symbology, device: &Device) -> Result<Vec<u8>> {
    let middle = [Image::new(1, Rect::new(36.0, 36.0, 28.0, 28.0), ImageUnit::Percent)];
    let data = data(symbology.name()).context("the gallery has no data for it")?;
    let made = bar_code(symbology, &middle).generate(data, device)?;

    let (mut processor, mut object) = (Processor::new(device.clone()), Object::new());
    processor.process(made.bsd(), [made.bsa()], &Environment::default(), &mut object)?;
    let (mut scene, mut png) = (Scene::new(made.width(), made.height()), Vec::new());
    scene.add_object(&object, |_| None);
    // A block of color shows where an image would stand.
    for image in object.symbols().iter().flat_map(Symbol::images) {
        let to_page = image.transform().then(&object.page_transform());
        scene.add_area(to_page, image.width, image.height, Color::Rgb([255, 176, 32]));
    }
    write_png(&scene, DPI, &mut png)?;
    Ok(png)
}

/// The defaults, unless other settings show more of the symbology.
fn bar_code<'a>(symbology: &Symbology, images: &'a [Image]) -> BarCode<'a> {
    let usual = BarCode::new(symbology);
    match symbology.name() {
        "code39" => usual.with_modifier(2),
        "itf" => usual.with_modifier(3).with_height(0.5),
        "maxicode" => usual.with_special_functions(SpecialFunctions::MaxiCode {
            options: maxicode::Options::default(),
            zipper: true,
        }),
        "qr-with-image" => {
            let (mut options, mut placed) = (qr::Options::default(), QrImages::default());
            (options.level, placed.images) = (qr::Level::H, images);
            usual
                .with_module_width(20)
                .with_special_functions(SpecialFunctions::QrWithImage(options, placed))
        }
        _ => usual,
    }
}

/// Mostly that of the Reference's figures.
fn data(name: &str) -> Option<Data<'static>> {
    Some(Data::Text(match name {
        "code39" | "code93" => "39OR93",
        "msi" => "80523",
        "upc-a" => "01234567890",
        "upc-e" => "0783400009",
        "upc-supplement-2" | "ean-supplement-2" => "24",
        "upc-supplement-5" | "ean-supplement-5" => "21826",
        "upc-a+2" => "0063389526024",
        "upc-e+2" => "078340000924",
        "upc-a+5" => "0982772112321826",
        "upc-e+5" => "078340000921826",
        "ean8" => "2468123",
        "ean13" => "041234567890",
        "ean13+2" => "04123456789099",
        "ean13+5" => "04123456789054321",
        "industrial-2of5" | "matrix-2of5" => "54321068",
        "itf" => "1540014128876",
        "codabar" => "A34698735B",
        "code128" => "ABC123abc@456",
        "gs1-128" => return Some(Data::Gs1("(01)90614141007687(15)001230")),
        "usps-container" => "99M123456-----ABC1234",
        "usps-package" => "42021234\x1D9374890100000003985039",
        "postnet" => "123456789",
        "planet" => "00123456789",
        "rm4scc" => "SN34RD1A",
        "kix" => "2500GG30250",
        "japan-post" => "15400233-16-4",
        "australia-post" => "56439111ABA 9",
        "intelligent-mail" => "0123456709498765432101234567891",
        "mailmark" => "21B2254800659JW5O9QA6Y",
        "databar" | "databar-truncated" | "databar-stacked" | "databar-stacked-omni" => {
            "20012345678909"
        }
        "databar-limited" => "15012345678907",
        "databar-expanded" | "databar-expanded-stacked" => {
            return Some(Data::Gs1("(01)98898765432106(3202)012345(15)991231"));
        }
        "aztec" | "data-matrix" | "han-xin" | "maxicode" | "pdf417" | "qr" | "qr-with-image"
        | "ultracode" => "Bar Code Object Content Architecture",
        _ => return None,
    }))
}

#[test]
fn preflight_finds_no_error_in_the_gallery() {
    use bcoca::preflight::{Preflight, Rules, Severity};
    use bcoca::stream::{Placement, Reader, modca};

    let middle = [Image::new(1, Rect::new(36.0, 36.0, 28.0, 28.0), ImageUnit::Percent)];
    for dpi in [240, 300, 600] {
        let device = device(dpi).unwrap();
        let mut writer = modca::Writer::new(Vec::new());
        for symbology in drawn(&device) {
            let data = data(symbology.name()).unwrap();
            let made = bar_code(symbology, &middle).generate(data, &device).unwrap();
            let area = Placement::new(0.0, 0.0, made.width(), made.height());
            writer.begin_page(made.width(), made.height()).unwrap();
            writer.bar_code(&area, made.bsd(), &[made.bsa()]).unwrap();
            writer.end_page().unwrap();
        }
        let job = writer.finish().unwrap();
        let mut reader = Reader::new(&job[..], &device).unwrap();
        let mut preflight = Preflight::new(Rules::default(), &device);
        let mut processor = Processor::new(device);
        while let Some(page) = reader.next_page().unwrap() {
            page.develop(&mut processor);
            preflight.check_page(page);
        }
        let summary = preflight.summary();
        assert_eq!(summary.count(Severity::Error), 0, "at {dpi} dpi: {summary}");
        assert!(summary.to_string().contains("in 48 symbols"), "{summary}");
    }
}
