//! The GS1 DataBar family.

use anyhow::{Result, bail, ensure};
use bcoca_symbology::databar::{self, Encoder, Form};
use bcoca_symbology::{Error, Modules};
use fastrand::Rng;
use peers::gs1::{transmitted, without_brackets};
use peers::zint::{Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::gs1::{element_string, item_number};
use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] = &[
    Comparison {
        name: "databar-omnidirectional",
        inputs: 20_000,
        run: |rng| fixed(rng, Form::Omnidirectional, Symbology::DataBar),
    },
    Comparison {
        name: "databar-stacked",
        inputs: 5000,
        run: |rng| fixed(rng, Form::Stacked, Symbology::DataBarStacked),
    },
    Comparison {
        name: "databar-stacked-omnidirectional",
        inputs: 5000,
        run: |rng| {
            fixed(rng, Form::StackedOmnidirectional, Symbology::DataBarStackedOmnidirectional)
        },
    },
    Comparison {
        name: "databar-limited",
        inputs: 50_000,
        run: |rng| fixed(rng, Form::Limited, Symbology::DataBarLimited),
    },
    Comparison {
        name: "databar-expanded",
        inputs: 20_000,
        run: |rng| expanded(&element_string(rng), None),
    },
    Comparison {
        name: "databar-expanded-stacked",
        inputs: 10_000,
        run: |rng| expanded(&element_string(rng), Some(2 * rng.u8(1..=10))),
    },
    Comparison { name: "databar-expanded-stacked, digits only", inputs: 10_000, run: numeric },
];

fn fixed(rng: &mut Rng, form: Form, symbology: Symbology) -> Result<Outcome> {
    let first = rng.u8(..if form == Form::Limited { 2 } else { 10 });
    let data = item_number(rng, first);
    let (mut ours, mut zint) = (Modules::new(), Zint::new(symbology));
    databar::encode(data.as_bytes(), form, &mut ours)?;
    zint.encode(data.as_bytes())?;
    ensure!(ours == zint.modules(), "{data}:\n{ours}\nZint has\n{}", zint.modules());
    let format =
        if form == Form::Limited { BarcodeFormat::DataBarLtd } else { BarcodeFormat::DataBar };
    ensure!(read(&ours, format)?.ends_with(data.as_bytes()), "{data} is misread");
    Ok(Outcome::Identical)
}

/// Digits have one best encodation, so every row and separator must be as Zint draws it.
fn numeric(rng: &mut Rng) -> Result<Outcome> {
    let digits: String = (0..rng.u8(1..=68)).map(|_| rng.digit(10)).collect();
    let outcome = expanded(&format!("[91]{digits}"), Some(2 * rng.u8(1..=10)))?;
    ensure!(outcome == Outcome::Identical, "(91){digits} differs");
    Ok(outcome)
}

fn expanded(text: &str, per_row: Option<u8>) -> Result<Outcome> {
    let mut zint = Zint::new(match per_row {
        None => Symbology::DataBarExpanded,
        Some(_) => Symbology::DataBarExpandedStacked,
    });
    zint.option_2 = per_row.map_or(0, |count| (count / 2).into());
    let theirs = zint.encode(text.as_bytes()).map(|()| zint.modules());

    let (data, mut ours) = (without_brackets(text), Modules::new());
    match (Encoder::new().expanded(&data, per_row, &mut ours), &theirs) {
        (Err(Error::TooMuchData), Err(_)) => return Ok(Outcome::Identical),
        (Err(error), _) => bail!("{text}: {error}"),
        (Ok(()), _) => {}
    }
    ensure!(read(&ours, BarcodeFormat::DataBarExp)? == transmitted(&data), "{text} is misread");
    let Ok(theirs) = theirs else { return Ok(Outcome::Smaller) };
    Outcome::by_size(ours == theirs, bars(&ours), bars(&theirs))
}

/// Grows with the number of symbol characters.
fn bars(modules: &Modules) -> usize {
    (0..modules.height()).step_by(4).map(|y| modules.runs(y).count()).sum()
}

fn read(modules: &Modules, format: BarcodeFormat) -> Result<Vec<u8>> {
    let has_bars = |y| y % 4 == 0 || y + 1 == modules.height();
    let rows = (0..modules.height()).flat_map(|y| vec![y; if has_bars(y) { 34 } else { 1 }]);
    let width = 2 * (modules.width() + 20);
    let pixels: Vec<u8> = rows
        .flat_map(|y| (0..width).map(move |x| modules.get((x / 2).wrapping_sub(10), y)))
        .map(|dark| if dark { 0 } else { 255 })
        .collect();
    Ok(zxing::scan_pixels(&pixels, width, format)?.bytes())
}
