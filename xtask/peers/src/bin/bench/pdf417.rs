//! PDF417 at 10 columns and security level 4, beside Zint.

use anyhow::{Result, ensure};
use bcoca_symbology::Modules;
use bcoca_symbology::pdf417::{Encoder, Options};
use peers::zint::{Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::timing::{time, time_zint};
use crate::workload::prose;
use crate::{Class, Timings};

pub const CLASSES: &[Class] =
    &[Class { name: "pdf417-300", payload: |rng| prose(rng, 300), measure }];

fn measure(payloads: &[String]) -> Result<Timings> {
    let (mut encoder, mut symbol, mut options) =
        (Encoder::new(), Modules::new(), Options::default());
    (options.columns, options.security_level, options.escapes) = (10, 4, true);
    let mut zint = Zint::new(Symbology::Pdf417);
    let zint_rows = |zint: &mut Zint, payload: &String| {
        (zint.option_1, zint.option_2, zint.option_3) = (4, 10, 0);
        zint.encode(payload.as_bytes()).map(|()| zint.size().1)
    };
    for payload in payloads {
        encoder.encode(payload.as_bytes(), &options, &mut symbol)?;
        ensure!(symbol.height() <= zint_rows(&mut zint, payload)?, "{payload} is larger");
        let read = zxing::scan(&symbol, (1, 3), BarcodeFormat::PDF417)?;
        ensure!(read.text() == *payload, "{payload} reads as {}", read.text());
    }
    let ours = time(payloads, |payload| encoder.encode(payload.as_bytes(), &options, &mut symbol));
    Ok(Timings { ours, peers: vec![time_zint(payloads, &mut zint, zint_rows)] })
}
