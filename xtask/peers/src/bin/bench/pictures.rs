//! A 600 dpi letter page with three symbols, from AFP bytes to a picture file in memory.

use anyhow::{Result, ensure};
use bcoca::render::{PdfPage, Scene, TiffPage, write_png};
use bcoca::stream::{Page, Reader, modca};
use bcoca::{Device, Processor};
use peers::zint::{OUT_BUFFER_INTERMEDIATE, Zint};

use crate::class_named;
use crate::objects::{Settings, area};
use crate::timing::time;

const PAGES: usize = 200;
const DPI: u16 = 600;
/// Each class with the pels in its default module.
const SYMBOLS: [(&str, f32); 3] = [("code128", 8.0), ("qr-60", 7.0), ("datamatrix-34", 13.0)];

pub fn run() -> Result<()> {
    let mut symbols = Vec::new();
    for (name, pels) in SYMBOLS {
        let settings = Settings::of(name)?;
        let mut zint = Zint::new(settings.zint);
        (zint.scale, zint.output_options) = (pels / 2.0, OUT_BUFFER_INTERMEDIATE);
        symbols.push((settings, class_named(name).payloads(PAGES), zint));
    }
    println!("\n## Pictures\n\n| Output | Pages a second |\n|---|--:|");
    let row = |name: &str, microseconds: f64| println!("| {name} | {:.0} |", 1e6 / microseconds);

    for (paper, size) in [("letter", (8.5, 11.0)), ("four times the area", (17.0, 22.0))] {
        let pages =
            (0..PAGES).map(|page| read_page(size, symbols.iter().map(|it| (&it.0, &it.1[page]))));
        let pages = pages.collect::<Result<Vec<_>>>()?;
        let mut png = Vec::new();
        let write = |scene: &Scene<'_>| {
            png.clear();
            write_png(scene, DPI, &mut png).is_ok()
        };
        row(&format!("bcoca, PNG, {paper}"), time_pages(&pages, write)?);
        row(
            &format!("bcoca, TIFF, {paper}"),
            time_pages(&pages, |scene| TiffPage::new(scene, DPI).is_ok())?,
        );
        if size.0 < 10.0 {
            row("bcoca, PDF", time_pages(&pages, |scene| PdfPage::new(scene).is_ok())?);
        }
    }

    let mut draw = |&page: &usize| {
        symbols.iter_mut().try_for_each(|(settings, payloads, zint)| {
            settings.encode_with_zint(zint, &payloads[page]).and_then(|()| zint.buffer())
        })
    };
    let numbers: Vec<_> = (0..PAGES).collect();
    numbers.iter().try_for_each(&mut draw)?;
    row("Zint, the three symbols alone, uncompressed in memory", time(&numbers, draw));
    Ok(())
}

/// A page as the reader gives it, not yet developed.
pub fn read_page<'a>(
    size: (f64, f64),
    symbols: impl Iterator<Item = (&'a Settings, &'a String)>,
) -> Result<Page> {
    let mut writer = modca::Writer::new(Vec::new());
    writer.begin_page(size.0, size.1)?;
    for (third, (settings, payload)) in (0..).zip(symbols) {
        writer.bar_code(&area(third), &settings.bar_code.bsd()?, &[&settings.bsa(payload)?])?;
    }
    writer.end_page()?;
    let mut page = Page::new();
    Reader::new(&writer.finish()?[..], &Device::default())?.read_page(&mut page)?;
    Ok(page)
}

fn time_pages(pages: &[Page], mut draw: impl FnMut(&Scene<'_>) -> bool) -> Result<f64> {
    let mut processor = Processor::default();
    let mut work = |page: &Page| {
        let mut page = page.clone();
        page.develop(&mut processor);
        let whole = page
            .objects()
            .iter()
            .filter_map(|placed| placed.object())
            .all(|object| object.symbols().len() == 1);
        whole && draw(&bcoca::scene(&page, |_, _| ()))
    };
    ensure!(pages.iter().all(&mut work), "a page is not drawn whole");
    Ok(time(pages, work))
}
