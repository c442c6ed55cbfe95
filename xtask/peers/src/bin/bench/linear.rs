//! Code 39, Interleaved 2-of-5, EAN-13 and the Intelligent Mail Barcode.

use anyhow::{Result, ensure};
use bcoca_symbology::upc_ean::{self, Main};
use bcoca_symbology::{Error, code39, intelligent_mail, two_of_five};
use peers::linear::{bars, elements};
use peers::zint::{Symbology, Zint};

use crate::timing::time;
use crate::workload::{UPPER, digits, token};
use crate::{Class, Timings};

pub const CLASSES: &[Class] = &[
    Class {
        name: "code39",
        payload: |rng| token(rng, 14, UPPER),
        measure: |payloads| {
            let peer = Peer { symbology: Symbology::Code39, check: true, payloads };
            measure(payloads, |data, out| code39::encode(data, true, out), peer, elements)
        },
    },
    Class {
        name: "itf",
        payload: |rng| digits(rng, 19),
        measure: |payloads| {
            let peer = Peer { symbology: Symbology::Interleaved2Of5, check: true, payloads };
            measure(payloads, |data, out| two_of_five::interleaved(data, true, out), peer, elements)
        },
    },
    Class {
        name: "ean13",
        payload: |rng| format!("4{}", digits(rng, 11)),
        measure: |payloads| {
            let peer = Peer { symbology: Symbology::Ean13, check: false, payloads };
            let main = Some(Main::Ean13);
            measure(
                payloads,
                |data, out| upc_ean::encode(data, main, None, out),
                peer,
                Zint::modules,
            )
        },
    },
    Class {
        name: "imb",
        payload: |rng| format!("00{}", digits(rng, 29)),
        measure: |ours| {
            // Zint wants a hyphen before the routing code.
            let payloads: &Vec<_> = &ours.iter().map(|p| [&p[..20], &p[20..]].join("-")).collect();
            let peer = Peer { symbology: Symbology::IntelligentMail, check: false, payloads };
            measure(ours, intelligent_mail::encode, peer, bars)
        },
    },
];

/// What Zint is asked to do.
struct Peer<'a> {
    symbology: Symbology,
    /// Whether it adds the optional check character.
    check: bool,
    payloads: &'a [String],
}

fn measure<Symbol: Default + PartialEq, R>(
    payloads: &[String],
    encode: impl Fn(&[u8], &mut Symbol) -> Result<R, Error>,
    peer: Peer,
    symbol_of: fn(&Zint) -> Symbol,
) -> Result<Timings> {
    let (mut symbol, mut zint) = (Symbol::default(), Zint::new(peer.symbology));
    let encode_peer = |zint: &mut Zint, payload: &String| {
        zint.option_2 = peer.check.into();
        zint.encode(payload.as_bytes())
    };
    for (payload, peer_payload) in payloads.iter().zip(peer.payloads) {
        encode(payload.as_bytes(), &mut symbol)?;
        encode_peer(&mut zint, peer_payload)?;
        ensure!(symbol == symbol_of(&zint), "the symbols of {payload} differ");
    }
    let ours =
        time(payloads, |payload| encode(payload.as_bytes(), std::hint::black_box(&mut symbol)));
    let theirs = time(peer.payloads, |payload| encode_peer(&mut zint, payload));
    Ok(Timings { ours, peers: vec![("Zint", theirs)] })
}
