//! Pages on which the `zint` command drew the symbol.

use std::fs::File;
use std::io::BufReader;

use fastrand::Rng;

use crate::samples::{ORIGIN, Sample, is_2d, is_postal};
use crate::support::Folder;

/// The module that the samples must ask for. It is whole pels at 200, 300 and 600 dpi.
pub(crate) const MILS: u8 = 20;

/// Zint's name for the symbology and its options, or `None` if it does not draw this one.
fn arguments(sample: &Sample, dpi: u16, rng: &mut Rng) -> Option<Vec<String>> {
    let (data, bsa) = (&sample.data, &sample.bsas[0]);
    let plus = |at: usize| format!("{}+{}", &data[..at], &data[at..]);
    let upc_e = || format!("{}{}", &data[..5], &data[9..10]);
    let (options, data) = match sample.symbology {
        "code39" | "code93" | "codabar" | "code128" | "aztec" | "maxicode" => {
            (sample.symbology.into(), data.clone())
        }
        "postnet" | "planet" | "rm4scc" | "kix" | "mailmark" => {
            (sample.symbology.into(), data.clone())
        }
        "upc-e" => ("upce".into(), upc_e()),
        "upc-e+2" | "upc-e+5" => ("upce".into(), format!("{}+{}", upc_e(), &data[10..])),
        "upc-a+2" | "upc-a+5" => ("upca".into(), plus(11)),
        "ean13+2" | "ean13+5" => ("eanx".into(), plus(12)),
        "intelligent-mail" => ("usps_imail".into(), plus(20).replace('+', "-")),
        "pdf417" => (format!("pdf417 --cols={} --secure={}", bsa[6], bsa[8]), data.clone()),
        "qr" => (format!("qrcode --mask={}", rng.u8(..8)), data.clone()),
        "han-xin" => (format!("hanxin --mask={}", rng.u8(..4)), data.clone()),
        name => {
            let options = match name {
                "msi" => "msi_plessey",
                "industrial-2of5" => "c25ind",
                "matrix-2of5" => "c25standard",
                "itf" => "c25inter",
                "upc-a" => "upca",
                "ean8" | "ean13" => "eanx",
                "gs1-128" => "gs1_128 --gs1parens",
                "japan-post" => "japanpost",
                "australia-post" => "auspost",
                "databar" | "databar-truncated" => "dbar_omn",
                "databar-stacked" => "dbar_stk",
                "databar-stacked-omni" => "dbar_omnstk --height=83",
                "databar-limited" => "dbar_ltd",
                "databar-expanded" => "dbar_exp --gs1parens",
                "databar-expanded-stacked" => "dbar_expstk --gs1parens --cols=2",
                "data-matrix" => "datamatrix",
                _ if name.contains("supplement") => "eanx --notext",
                _ => return None,
            };
            (String::from(options), data.clone())
        }
    };
    // Zint's scale is half the pels of a module, or for MaxiCode a tenth. Its postal bars and
    // spaces are a module each. Its height of UPC and EAN leaves out the digits.
    let name = sample.symbology;
    let pels = |inches: f64| (inches * f64::from(dpi)).round();
    let size = match name {
        "maxicode" => format!("--scale={:.2}", pels(0.0346) / 10.0),
        _ if is_postal(name) => format!("--compliantheight --scale={}", pels(0.0223) / 2.0),
        _ if is_2d(name) || name.contains("stacked") => format!("--scale={}", pels(0.02) / 2.0),
        _ => {
            let has_digits = (name.starts_with("upc") || name.starts_with("ean"))
                && !name.contains("supplement");
            format!("--height={} --scale={}", if has_digits { 31 } else { 40 }, pels(0.02) / 2.0)
        }
    };
    let words = format!("--output=zint.png {size} --barcode={options}");
    // The job has UTF-8 under ECI 26 from a QR Code symbol's first character beyond ASCII.
    let data = match data.find(|it: char| name == "qr" && !it.is_ascii()) {
        None => vec![format!("--data={data}")],
        Some(0) => vec!["--eci=26".into(), format!("--data={data}")],
        Some(at) => vec![format!("--data={}", &data[..at]), format!("--seg1=26,{}", &data[at..])],
    };
    Some(words.split(' ').map(String::from).chain(data).collect())
}

/// The page as a PNG file, with the corner of Zint's bars at the sample's origin.
pub(crate) fn page(folder: &Folder, sample: &Sample, dpi: u16, rng: &mut Rng) -> Option<Vec<u8>> {
    folder.call("zint", &arguments(sample, dpi, rng)?);
    let mut decoder =
        png::Decoder::new(BufReader::new(File::open(folder.path("zint.png")).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut pels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pels).unwrap();
    let (width, samples) = (frame.width as usize, frame.color_type.samples());
    let inked = pels.iter().step_by(samples).enumerate().filter(|(_, level)| **level < 128);
    let ink: Vec<_> = inked.map(|(at, _)| (at % width, at / width)).collect();

    // The digits of UPC and EAN stand left of the bars, but low. GS1 DataBar begins with a space.
    let top = ink[0].1;
    let has_hri = !is_2d(sample.symbology) && !is_postal(sample.symbology);
    let left = ink.iter().filter(|(_, y)| !has_hri || *y == top).map(|(x, _)| *x).min().unwrap();
    let space = if sample.symbology.starts_with("databar") { usize::from(dpi) / 50 } else { 0 };
    let to_pels = |inches: f64| (inches * f64::from(dpi)).round() as usize;
    let ([columns, rows], [x0, y0]) = (sample.page_size().map(to_pels), ORIGIN.map(to_pels));
    let stride = columns.div_ceil(8);
    let mut page = vec![u8::MAX; stride * rows];
    for (x, y) in ink.into_iter().map(|(x, y)| (x + x0 + space - left, y + y0 - top)) {
        page[y * stride + x / 8] &= !(0x80 >> (x % 8));
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, columns as u32, rows as u32);
    encoder.set_depth(png::BitDepth::One);
    encoder.write_header().unwrap().write_image_data(&page).unwrap();
    Some(file)
}
