//! Shows patterns to rxing, the outside decoder.

// Each test crate uses its own part of this module.
#![allow(dead_code)]

pub(crate) mod text;

use bcoca_symbology::{Elements, Modules};
use rxing::common::HybridBinarizer;
use rxing::{BarcodeFormat, BinaryBitmap, DecodeHints, Luma8LuminanceSource, MultiFormatReader};
use rxing::{RXingResult, Reader};

const QUIET_ZONE: usize = 12;

/// Reads a grid whose modules are drawn `scale.0` pixels wide and `scale.1` high.
pub(crate) fn scan(
    modules: &Modules,
    scale: (usize, usize),
    format: BarcodeFormat,
    mut hints: DecodeHints,
) -> Result<RXingResult, rxing::Exceptions> {
    let margin = QUIET_ZONE * scale.0;
    let width = modules.width() * scale.0 + 2 * margin;
    let height = modules.height() * scale.1 + 2 * margin;
    let mut pixels = vec![255; width * height];
    for y in 0..modules.height() * scale.1 {
        let row = &mut pixels[(margin + y) * width + margin..];
        for run in modules.runs(y / scale.1) {
            row[run.start * scale.0..run.end * scale.0].fill(0);
        }
    }
    hints.PossibleFormats = Some([format].into());
    let source = Luma8LuminanceSource::new(pixels, width as u32, height as u32)?;
    let mut bitmap = BinaryBitmap::new(HybridBinarizer::new(source));
    MultiFormatReader::default().decode_with_hints(&mut bitmap, &hints)
}

/// A two-level symbol as one row of modules, at a ratio of 3 to 1.
pub(crate) fn modules_of(elements: &Elements) -> Modules {
    let widths = (0..elements.len()).map(|i| if elements.is_wide(i) { 3 } else { 1 });
    let mut modules = Modules::new();
    modules.reset(widths.clone().sum(), 1);
    let colors = widths.enumerate().flat_map(|(i, width)| std::iter::repeat_n(i % 2 == 0, width));
    colors.enumerate().filter(|&(_, dark)| dark).for_each(|(x, _)| modules.set(x, 0));
    modules
}
