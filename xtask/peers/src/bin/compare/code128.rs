//! Code 128 and GS1-128.

use anyhow::{Result, ensure};
use bcoca_symbology::Modules;
use bcoca_symbology::code128::{Encoder, FNC1, StartRule};
use fastrand::Rng;
use peers::gs1::{transmitted, without_brackets};
use peers::zint::{Symbology, Zint};
use peers::zxing;
use zxingcpp::BarcodeFormat;

use crate::gs1::element_string;
use crate::{Comparison, Outcome};

pub const COMPARISONS: &[Comparison] = &[
    Comparison { name: "code128, same start character", inputs: 5000, run: original },
    Comparison { name: "gs1-128, same start character", inputs: 5000, run: gs1 },
];

fn original(rng: &mut Rng) -> Result<Outcome> {
    let mut data = Vec::new();
    for _ in 0..rng.u8(1..8) {
        let range = [48..58, 48..58, 32..96, 96..128, 0..32][rng.usize(..5)].clone();
        data.extend((0..rng.u8(1..7)).map(|_| rng.u8(range.clone())));
    }
    let ours = encode(&data, StartRule::Original)?;
    ensure!(zxing::scan(&ours, (2, 8), BarcodeFormat::Code128)?.bytes() == data, "misread");
    let mut zint = Zint::new(Symbology::Code128);
    zint.encode(&data)?;
    judge(&ours, &zint.modules()).unwrap_or_else(|| original(rng))
}

fn gs1(rng: &mut Rng) -> Result<Outcome> {
    let text = element_string(rng);
    let data = without_brackets(&text);
    let ours = encode(&[&[FNC1], &data[..]].concat(), StartRule::Gs1)?;
    let read = zxing::scan(&ours, (2, 8), BarcodeFormat::Code128)?;
    ensure!(read.symbology_identifier() == "]C1" && read.bytes() == transmitted(&data), "misread");
    let mut zint = Zint::new(Symbology::Gs1_128);
    zint.encode(text.as_bytes())?;
    judge(&ours, &zint.modules()).unwrap_or_else(|| gs1(rng))
}

/// Zint chooses its start character freely, where BCOCA has a rule. That may save it one symbol
/// character and no more; such an input has no outcome, and another is drawn.
fn judge(ours: &Modules, zint: &Modules) -> Option<Result<Outcome>> {
    let same_start = (0..11).all(|x| ours.get(x, 0) == zint.get(x, 0));
    (same_start || ours.width() > zint.width() + 11)
        .then(|| Outcome::by_size(ours == zint, ours.width(), zint.width()))
}

fn encode(data: &[u8], rule: StartRule) -> Result<Modules> {
    let mut modules = Modules::new();
    Encoder::new().encode(data, rule, &mut modules)?;
    Ok(modules)
}
