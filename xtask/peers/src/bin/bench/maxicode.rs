//! MaxiCode in mode 4.

use anyhow::{Result, ensure};
use bcoca_symbology::maxicode::{Encoder, Options};
use bcoca_symbology::{Message, Modules};
use peers::maxicode::scan;
use peers::zint::{Symbology, Zint};

use crate::timing::time;
use crate::workload::{UPPER, token};
use crate::{Class, Timings};

pub const CLASSES: &[Class] =
    &[Class { name: "maxicode", payload: |rng| token(rng, 60, UPPER), measure }];

fn measure(payloads: &[String]) -> Result<Timings> {
    let (mut encoder, mut modules) = (Encoder::new(), Modules::new());
    let mut ours = |payload: &String, modules: &mut Modules| {
        encoder.encode(Message::new(payload.as_bytes()), &Options::default(), modules)
    };
    let mut zint = Zint::new(Symbology::MaxiCode);
    let theirs = |payload: &String, zint: &mut Zint| {
        zint.option_1 = 4;
        zint.encode(payload.as_bytes())
    };
    for payload in payloads {
        ours(payload, &mut modules)?;
        theirs(payload, &mut zint)?;
        let right = modules == zint.modules() || scan(&modules)?.text() == *payload;
        ensure!(right, "{payload} is read wrongly");
    }
    Ok(Timings {
        ours: time(payloads, |payload| ours(payload, &mut modules)),
        peers: vec![("Zint", time(payloads, |payload| theirs(payload, &mut zint)))],
    })
}
