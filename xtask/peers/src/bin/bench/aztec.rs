//! Aztec Code at 23 percent.

use anyhow::{Result, ensure};
use bcoca_symbology::aztec::{Encoder, Options};
use bcoca_symbology::{Message, Modules};
use peers::aztec::has_error_correction;
use peers::zint::{Symbology, Zint};
use peers::zxing::scan;
use zxingcpp::BarcodeFormat;

use crate::timing::{time, time_zint};
use crate::workload::prose;
use crate::{Class, Timings};

pub const CLASSES: &[Class] =
    &[Class { name: "aztec-150", payload: |rng| prose(rng, 150), measure }];

/// Zint's level for 23 percent.
const LEVEL: i32 = 2;

fn measure(payloads: &[String]) -> Result<Timings> {
    let (mut encoder, mut modules) = (Encoder::new(), Modules::new());
    let mut ours = |payload: &String, modules: &mut Modules| {
        encoder.encode(Message::new(payload.as_bytes()), &Options::default(), modules)
    };
    let mut zint = Zint::new(Symbology::Aztec);
    let theirs = |payload: &String, zint: &mut Zint| {
        (zint.option_1, zint.option_2) = (LEVEL, 0);
        zint.encode(payload.as_bytes())
    };
    for payload in payloads {
        ours(payload, &mut modules)?;
        theirs(payload, &mut zint)?;
        let read = scan(&modules, (2, 2), BarcodeFormat::Aztec)?;
        ensure!(read.text() == *payload, "{payload} is read wrongly");
        let larger = modules.width() > zint.size().0 && has_error_correction(&zint.modules(), 23);
        ensure!(!larger, "{payload} is larger than Zint's");
    }
    Ok(Timings {
        ours: time(payloads, |payload| ours(payload, &mut modules)),
        peers: vec![time_zint(payloads, &mut zint, |zint, payload| theirs(payload, zint))],
    })
}
