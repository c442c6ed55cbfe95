//! Code 128, and GS1-128 with the checks of its element string.

use anyhow::{Result, ensure};
use bcoca_symbology::code128::{Encoder, FNC1, StartRule};
use bcoca_symbology::{Error, Modules, gs1};
use peers::gs1::{transmitted, without_brackets};
use peers::zint::{Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::timing::time;
use crate::workload::{UPPER, digits, gtin, token};
use crate::{Class, Timings};

pub const CLASSES: &[Class] = &[
    Class {
        name: "code128",
        payload: |rng| token(rng, 5, UPPER) + &digits(rng, 14) + &token(rng, 3, UPPER),
        measure: code128,
    },
    Class {
        name: "gs1-128",
        payload: |rng| format!("[01]{}[17]271231[10]{}", gtin(rng), token(rng, 8, UPPER)),
        measure: gs1_128,
    },
];

fn code128(payloads: &[String]) -> Result<Timings> {
    let data: Vec<_> = payloads.iter().map(|text| text.clone().into_bytes()).collect();
    let mut encoder = Encoder::new();
    beside_zint(payloads, (Symbology::Code128, BarcodeFormat::Code128), &data, |data, out| {
        encoder.encode(data, StartRule::Original, out)
    })
}

fn gs1_128(payloads: &[String]) -> Result<Timings> {
    let data: Vec<_> =
        payloads.iter().map(|text| [vec![FNC1], without_brackets(text)].concat()).collect();
    let mut encoder = Encoder::new();
    beside_zint(payloads, (Symbology::Gs1_128, BarcodeFormat::Code128), &data, |data, out| {
        gs1::elements(&data[1..]).try_for_each(|element| element.map(drop))?;
        encoder.encode(data, StartRule::Gs1, out)
    })
}

/// Times `encode` on `data` and Zint on `payloads`, once each symbol of ours has been read back and
/// has proved no wider than Zint's.
pub fn beside_zint(
    payloads: &[String],
    (symbology, format): (Symbology, BarcodeFormat),
    data: &[Vec<u8>],
    mut encode: impl FnMut(&[u8], &mut Modules) -> Result<(), Error>,
) -> Result<Timings> {
    let (mut modules, mut zint) = (Modules::new(), Zint::new(symbology));
    for (text, data) in payloads.iter().zip(data) {
        encode(data, &mut modules)?;
        zint.encode(text.as_bytes())?;
        ensure!(modules.width() <= zint.size().0, "{text} is wider than Zint's");
        let content = transmitted(data.strip_prefix(&[FNC1]).unwrap_or(data));
        ensure!(zxing::scan(&modules, (2, 4), format)?.bytes() == content, "{text} is misread");
    }
    Ok(Timings {
        ours: time(data, |data| encode(data, std::hint::black_box(&mut modules))),
        peers: vec![("Zint", time(payloads, |text| zint.encode(text.as_bytes())))],
    })
}
