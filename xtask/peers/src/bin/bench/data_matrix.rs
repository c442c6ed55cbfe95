//! Data Matrix in the smallest square, beside Zint and the datamatrix crate.

use anyhow::{Result, anyhow, ensure};
use bcoca_symbology::data_matrix::{Encoder, Options};
use bcoca_symbology::{Message, Modules};
use datamatrix::{DataMatrix, SymbolList};
use peers::zint::{Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::timing::{time, time_zint};
use crate::workload::{digits, prose};
use crate::{Class, Timings};

/// Zint's `DM_SQUARE`.
const SQUARE: i32 = 100;

pub const CLASSES: &[Class] = &[
    Class { name: "datamatrix-34", payload: |rng| digits(rng, 34), measure },
    Class { name: "datamatrix-200", payload: |rng| prose(rng, 200), measure },
];

fn measure(payloads: &[String]) -> Result<Timings> {
    let (mut encoder, mut symbol) = (Encoder::new(), Modules::new());
    let mut ours = |payload: &String, symbol: &mut Modules| {
        encoder.encode(Message::new(payload.as_bytes()), &Options::default(), symbol)
    };
    let mut zint = Zint::new(Symbology::DataMatrix);
    let theirs = |zint: &mut Zint, payload: &String| {
        (zint.option_1, zint.option_2, zint.option_3) = (-1, 0, SQUARE);
        zint.encode(payload.as_bytes()).map(|()| zint.size().0)
    };
    let squares = SymbolList::default().enforce_square();
    let crate_ = |payload: &String| {
        DataMatrix::encode(payload.as_bytes(), squares.clone()).map(|code| code.bitmap())
    };
    for payload in payloads {
        ours(payload, &mut symbol)?;
        let read = zxing::scan(&symbol, (2, 2), BarcodeFormat::DataMatrix)?;
        ensure!(read.text() == *payload, "{payload} reads as {}", read.text());
        let crate_width = crate_(payload).map_err(|error| anyhow!("{error:?}"))?.width();
        ensure!(
            symbol.width() <= theirs(&mut zint, payload)?.min(crate_width),
            "{payload} is larger"
        );
    }
    Ok(Timings {
        ours: time(payloads, |payload| ours(payload, &mut symbol)),
        peers: vec![time_zint(payloads, &mut zint, theirs), ("datamatrix", time(payloads, crate_))],
    })
}
