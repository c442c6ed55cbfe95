//! QR Code and Han Xin Code.

use anyhow::{Result, ensure};
use bcoca_symbology::{Message, Modules, han_xin, qr};
use fast_qr::{ECL, QRBuilder};
use peers::zint::{Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::timing::{time, time_zint};
use crate::workload::{UPPER, prose, token};
use crate::{Class, Timings};

pub const CLASSES: &[Class] = &[
    Class {
        name: "qr-60",
        payload: |rng| {
            format!("https://pay.example.com/i/{}", token(rng, 34, &format!("{UPPER}abcdef")))
        },
        measure: qr,
    },
    Class { name: "qr-400", payload: |rng| prose(rng, 400), measure: qr },
    Class { name: "hanxin-150", payload: |rng| prose(rng, 150), measure: han_xin },
];

/// Encodes at Zint's second level, which is M or L2, and returns the size.
fn zint_size(zint: &mut Zint, payload: &str) -> Result<usize> {
    (zint.option_1, zint.option_2, zint.option_3) = (2, 0, 0);
    zint.encode(payload.as_bytes())?;
    Ok(zint.size().0)
}

fn qr(payloads: &[String]) -> Result<Timings> {
    let (mut encoder, mut modules) = (qr::Encoder::new(), Modules::new());
    let options = qr::Options::default();
    let mut zint = Zint::new(Symbology::QrCode);
    let fast_qr = |payload: &String| QRBuilder::new(payload.as_bytes()).ecl(ECL::M).build();
    for payload in payloads.iter().step_by(10) {
        encoder.encode(Message::new(payload.as_bytes()), &options, &mut modules)?;
        ensure!(zxing::scan(&modules, (2, 2), BarcodeFormat::QRCode)?.text() == *payload);
        ensure!(modules.width() <= zint_size(&mut zint, payload)?.min(fast_qr(payload)?.size));
    }
    Ok(Timings {
        ours: time(payloads, |p| {
            encoder.encode(Message::new(p.as_bytes()), &options, &mut modules)
        }),
        peers: vec![
            time_zint(payloads, &mut zint, |zint, payload| zint_size(zint, payload)),
            ("fast_qr", time(payloads, fast_qr)),
        ],
    })
}

fn han_xin(payloads: &[String]) -> Result<Timings> {
    let (mut encoder, mut modules) = (han_xin::Encoder::new(), Modules::new());
    let options = han_xin::Options::default();
    let mut zint = Zint::new(Symbology::HanXin);
    for payload in payloads {
        encoder.encode(Message::new(payload.as_bytes()), &options, &mut modules)?;
        ensure!(modules.width() <= zint_size(&mut zint, payload)?);
    }
    Ok(Timings {
        ours: time(payloads, |p| {
            encoder.encode(Message::new(p.as_bytes()), &options, &mut modules)
        }),
        peers: vec![time_zint(payloads, &mut zint, |zint, payload| zint_size(zint, payload))],
    })
}
