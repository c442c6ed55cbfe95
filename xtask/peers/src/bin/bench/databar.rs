//! GS1 DataBar Expanded, with the checks of its element string.

use anyhow::Result;
use bcoca_symbology::databar::Encoder;
use peers::gs1::without_brackets;
use peers::zint::Symbology;
use zxingcpp::BarcodeFormat;

use crate::code128::beside_zint;
use crate::workload::{UPPER, digits, gtin, token};
use crate::{Class, Timings};

pub const CLASSES: &[Class] = &[Class {
    name: "databar-expanded",
    payload: |rng| format!("[01]{}[3103]{}[10]{}", gtin(rng), digits(rng, 6), token(rng, 6, UPPER)),
    measure: expanded,
}];

fn expanded(payloads: &[String]) -> Result<Timings> {
    let data: Vec<_> = payloads.iter().map(|text| without_brackets(text)).collect();
    let mut encoder = Encoder::new();
    beside_zint(
        payloads,
        (Symbology::DataBarExpanded, BarcodeFormat::DataBarExp),
        &data,
        |data, out| encoder.expanded(data, None, out),
    )
}
