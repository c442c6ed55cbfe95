//! MaxiCode. Every symbol has one size, so "smaller" is data that we can fit and Zint cannot.

use anyhow::{Context, Result};
use bcoca_symbology::maxicode::{Encoder, Mode, Options};
use bcoca_symbology::{Eci, Message, Modules};
use fastrand::Rng;
use peers::maxicode::scan;
use peers::zint::{Symbology, Zint};

use crate::segmented::{self, ensure_functions, split};
use crate::{Comparison, Outcome, pieces};

pub const COMPARISONS: &[Comparison] = &[
    Comparison {
        name: "maxicode modes 4 to 6",
        inputs: 5000,
        run: |rng| {
            let mode = [Mode::Standard, Mode::FullEcc, Mode::ReaderProgramming][rng.usize(..3)];
            compare(rng, mode, &[], Zint::new(Symbology::MaxiCode))
        },
    },
    Comparison { name: "maxicode modes 2 and 3", inputs: 5000, run: carrier },
];

fn carrier(rng: &mut Rng) -> Result<Outcome> {
    let (mode, code): (_, String) = match rng.bool() {
        true => (Mode::NumericPostalCode, (0..rng.u8(1..=9)).map(|_| rng.digit(10)).collect()),
        false => (Mode::AlphanumericPostalCode, (0..6).map(|_| rng.alphanumeric()).collect()),
    };
    let code = code.to_uppercase();
    let numbers = format!("{:03}\x1D{:03}\x1D", rng.u16(..840), rng.u16(..1000));
    let mut zint = Zint::new(Symbology::MaxiCode);
    let primary = format!("{code}{}", numbers.replace('\x1D', ""));
    zint.primary[..primary.len()].copy_from_slice(primary.as_bytes());
    let year = rng.i32(0..100);
    let mut header = String::new();
    if rng.bool() {
        (header, zint.option_2) = (format!("[)>\x1E01\x1D{year:02}"), year + 1);
    }
    compare(rng, mode, format!("{header}{code}\x1D{numbers}").as_bytes(), zint)
}

/// `prefix` is the part of the data that Zint has been given as options.
fn compare(rng: &mut Rng, mode: Mode, prefix: &[u8], mut zint: Zint) -> Result<Outcome> {
    let mut options = Options::default();
    options.mode = mode;
    zint.option_1 = mode as i32;
    options.structured_append = segmented::structured_append(rng, 8, &mut zint);
    let mut ecis = segmented::ecis(rng, 12);
    if !prefix.is_empty() {
        // The reader would report this switch as if it stood before the primary message.
        ecis.retain(|eci| eci.position > 0);
    }
    let shift = |eci: &Eci| Eci { position: eci.position + prefix.len(), ..*eci };
    let our_ecis: Vec<_> = ecis.iter().map(shift).collect();
    let data = [prefix, &segmented::runs(rng, 138)].concat();

    let mut encoder = Encoder::new();
    let mut both = |len: usize| {
        let mut modules = Modules::new();
        let message = Message::with_ecis(&data[..len], &our_ecis);
        let ours = message.and_then(|message| encoder.encode(message, &options, &mut modules));
        let theirs =
            zint.encode_segments(&split(&data[prefix.len()..len], &ecis)).map(|()| zint.modules());
        // With several ECIs Zint 2.16 can lose characters, and a wrong symbol is no fit.
        let reads_back = |symbol: &_| scan(symbol).is_ok_and(|read| read.bytes() == data[..len]);
        let theirs = theirs.ok().filter(|symbol| ours.is_ok() || reads_back(symbol));
        (ours.ok().map(|()| modules), theirs)
    };
    let lens: Vec<_> = (prefix.len() + 12..=data.len()).collect();
    let fitting = lens.partition_point(|&len| both(len) != (None, None));
    let len = lens[if rng.bool() { fitting - 1 } else { rng.usize(..fitting) }];
    // Nine digits take fewer codewords than eight, so a shorter message may fit neither.
    let len = if both(len) == (None, None) { lens[fitting - 1] } else { len };

    let (ours, theirs) = both(len);
    let ours = ours.context("only Zint fits the data")?;
    let read = scan(&ours)?;
    pieces::check(&read, &split(&data[..len], &our_ecis))?;
    let identifier = if prefix.is_empty() { "]U0" } else { "]U1" };
    let programs_reader = mode == Mode::ReaderProgramming;
    ensure_functions(&read, identifier, programs_reader, options.structured_append)?;
    let Some(theirs) = theirs else { return Ok(Outcome::Smaller) };
    Outcome::by_size(ours == theirs, 1, 1)
}
