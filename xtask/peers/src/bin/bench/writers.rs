//! Our own PNG compressor and JSON writer, beside the crates that they replace.

#[allow(dead_code)]
#[path = "../../../../../crates/bcoca-cli/src/report/json.rs"]
mod json;

use std::io::Cursor;

use anyhow::{Result, ensure};
use bcoca::Processor;
use bcoca::render::{Scene, write_png};
use bcoca::stream::{Page, PlacedObject};
use serde::Serialize;

use crate::class_named;
use crate::objects::Settings;
use crate::pictures::read_page;
use crate::timing::time;

const CLASSES: [&str; 3] = ["code128", "qr-60", "datamatrix-34"];

pub fn run() -> Result<()> {
    let kinds = CLASSES.map(|name| Ok((Settings::of(name)?, class_named(name).payloads(200))));
    let kinds = kinds.into_iter().collect::<Result<Vec<_>>>()?;
    let page = |index: usize, count: usize| {
        let symbols = kinds.iter().take(count).map(|kind| (&kind.0, &kind.1[index]));
        let mut page = read_page((8.5, 11.0), symbols)?;
        page.develop(&mut Processor::default());
        Ok(page)
    };
    println!("\n## Writers\n\n| Output | Writer | µs | Bytes |\n|---|---|--:|--:|");
    let (letter, single) = (page(0, 3)?, page(0, 1)?);
    let mut cropped = bcoca::scene(&single, |_, _| ());
    cropped.crop();
    compare_png("PNG of a letter page", &bcoca::scene(&letter, |_, _| ()))?;
    compare_png("PNG of a cropped symbol", &cropped)?;
    compare_json(&(0..200).map(|index| page(index, 3)).collect::<Result<Vec<_>>>()?)
}

fn row(output: &str, writer: &str, mut write: impl FnMut() -> Vec<u8>) {
    let bytes = write().len();
    println!("| {output} | {writer} | {:.1} | {bytes} |", time(&[()], |()| write()));
}

/// Ours draws the pels too. The png crate is given them.
fn compare_png(name: &str, scene: &Scene<'_>) -> Result<()> {
    let ours = || {
        let mut file = Vec::new();
        write_png(scene, 600, &mut file).expect("a picture within the limits");
        file
    };
    let mut reader = png::Decoder::new(Cursor::new(ours())).read_info()?;
    let mut pels = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut pels)?;
    row(name, "bcoca", ours);
    for (writer, level) in
        [("png, fast", png::Compression::Fast), ("png, balanced", png::Compression::Balanced)]
    {
        row(name, writer, || {
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, frame.width, frame.height);
            encoder.set_depth(frame.bit_depth);
            encoder.set_compression(level);
            let written = encoder.write_header().and_then(|mut it| it.write_image_data(&pels));
            written.expect("the pels of a whole picture");
            file
        });
    }
    Ok(())
}

#[derive(Serialize)]
struct Line<'a> {
    page: u64,
    offset: u64,
    piece: u64,
    tle: std::collections::BTreeMap<&'a str, &'a str>,
    r#type: u8,
    modifier: u8,
    symbology: Option<&'a str>,
    exceptions: [(); 0],
    symbols: Vec<SymbolEntry<'a>>,
}

#[derive(Serialize)]
struct SymbolEntry<'a> {
    index: usize,
    data: &'a str,
    hri: Option<&'a str>,
    bounds: [f64; 4],
    #[serde(skip_serializing_if = "Option::is_none")]
    modules: Option<Vec<String>>,
}

/// The same line by serde_json. It is spared the conversion of the data, which is ASCII here.
fn serialize(out: &mut Vec<u8>, page: &Page, placed: &PlacedObject, modules: bool) {
    let object = placed.object().expect("a developed page");
    let symbols = object.symbols().iter().map(|symbol| {
        let it = object.page_transform().bounds(&symbol.bounds());
        SymbolEntry {
            index: symbol.index(),
            data: str::from_utf8(symbol.data()).unwrap_or_default(),
            hri: symbol.hri(),
            bounds: [it.x, it.y, it.width, it.height].map(|it| (it * 1e4).round() / 1e4),
            modules: modules
                .then(|| symbol.pattern().to_string().lines().map(String::from).collect()),
        }
    });
    let line = Line {
        page: page.number(),
        offset: placed.offset(),
        piece: page.piece(),
        tle: page.tles().collect(),
        r#type: object.bsd().type_code,
        modifier: object.bsd().modifier,
        symbology: object.symbology_name(),
        exceptions: [],
        symbols: symbols.collect(),
    };
    serde_json::to_writer(&mut *out, &line).expect("a line of plain values");
    out.push(b'\n');
}

fn compare_json(pages: &[Page]) -> Result<()> {
    type Writer = fn(&mut Vec<u8>, &Page, &PlacedObject, bool);
    let ours: Writer = |out, page, placed, modules| {
        let object = placed.object().expect("a developed page");
        json::write_object(out, (None, page), (placed, object), modules);
    };
    for (name, modules) in [("JSON of a page", false), ("The same with `--modules`", true)] {
        let mut out = Vec::new();
        for (writer, write) in [("bcoca", ours), ("serde_json", serialize)] {
            let microseconds = time(pages, |page| {
                out.clear();
                page.objects().iter().for_each(|placed| write(&mut out, page, placed, modules));
            });
            ensure!(out.iter().filter(|&&byte| byte == b'\n').count() == CLASSES.len());
            println!("| {name} | {writer} | {microseconds:.2} | {} |", out.len());
        }
    }
    Ok(())
}
