//! Code 39, Code 93, Codabar, MSI, the 2-of-5 codes, UPC and EAN: every symbol equals Zint's.

use anyhow::{Result, ensure};
use bcoca_symbology::msi::{self, Check, Rule, Weights};
use bcoca_symbology::upc_ean::{self, Main, Supplement};
use bcoca_symbology::{Elements, Error, Modules, codabar, code39, code93, two_of_five};
use fastrand::Rng;
use peers::linear::{DIGITS, elements, text};
use peers::zint::{Symbology, Zint};

use crate::{Comparison, Outcome};

const fn compare(name: &'static str, run: fn(&mut Rng) -> Result<Outcome>) -> Comparison {
    Comparison { name, inputs: 2000, run }
}

pub const COMPARISONS: &[Comparison] = &[
    compare("code39", |rng| {
        let data = text(rng, 1..=50, CODE_39);
        two_level(rng, &data, code39::encode, Symbology::Code39)
    }),
    compare("code93", code_93),
    compare("codabar", |rng| {
        let ends = text(rng, 2..=2, b"ABCD");
        let data = [&ends[..1], &text(rng, 1..=48, b"0123456789-$:/.+"), &ends[1..]].concat();
        two_level(rng, &data, codabar::encode, Symbology::Codabar)
    }),
    compare("msi", msi),
    compare("industrial-2-of-5", |rng| {
        let data = text(rng, 1..=50, DIGITS);
        two_level(rng, &data, two_of_five::industrial, Symbology::Industrial2Of5)
    }),
    compare("matrix-2-of-5", |rng| {
        let data = text(rng, 1..=50, DIGITS);
        two_level(rng, &data, two_of_five::matrix, Symbology::Matrix2Of5)
    }),
    compare("interleaved-2-of-5", |rng| {
        let data = text(rng, 1..=50, DIGITS);
        two_level(rng, &data, two_of_five::interleaved, Symbology::Interleaved2Of5)
    }),
    compare("upc-a", |rng| retail(rng, Main::UpcA, Symbology::UpcA, 11)),
    compare("upc-e", |rng| retail(rng, Main::UpcE, Symbology::UpcE, 6)),
    compare("ean-8", |rng| retail(rng, Main::Ean8, Symbology::Ean8, 7)),
    compare("ean-13", |rng| retail(rng, Main::Ean13, Symbology::Ean13, 12)),
    compare("supplement-2", |rng| alone(rng, Supplement::TwoDigit, Symbology::Ean2, 2)),
    compare("supplement-5", |rng| alone(rng, Supplement::FiveDigit, Symbology::Ean5, 5)),
];

const CODE_39: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

type TwoLevel = fn(&[u8], bool, &mut Elements) -> Result<Option<u8>, Error>;

fn identical<T: PartialEq + std::fmt::Display>(ours: &T, zint: &T) -> Result<Outcome> {
    ensure!(ours == zint, "ours is\n{ours}\nand Zint's\n{zint}");
    Ok(Outcome::Identical)
}

fn two_level(rng: &mut Rng, data: &[u8], encode: TwoLevel, kind: Symbology) -> Result<Outcome> {
    let (check, mut ours, mut zint) = (rng.bool(), Elements::new(), Zint::new(kind));
    encode(data, check, &mut ours)?;
    zint.option_2 = check.into();
    zint.encode(data)?;
    identical(&ours, &elements(&zint))
}

/// Zint takes full ASCII, and spells it with the shift characters itself.
fn code_93(rng: &mut Rng) -> Result<Outcome> {
    let (mut data, mut ascii) = (Vec::new(), Vec::new());
    for character in text(rng, 1..=50, CODE_39) {
        let (shift, shifted) = match (character, rng.u8(..5)) {
            (b'A'..=b'Z', 0) => (Some(b'a'), character - b'A' + 1),
            (b'F'..=b'J', 1) => (Some(b'b'), character - b'F' + b';'),
            (b'A'..=b'C', 2) => (Some(b'c'), character - b'A' + b'!'),
            (b'A'..=b'Z', 3) => (Some(b'd'), character.to_ascii_lowercase()),
            _ => (None, character),
        };
        data.extend(shift.into_iter().chain([character]));
        ascii.push(shifted);
    }
    let (mut ours, mut zint) = (Modules::new(), Zint::new(Symbology::Code93));
    code93::encode(&data, &mut ours)?;
    zint.encode(&ascii)?;
    identical(&ours, &zint.modules())
}

/// Zint has no `Rule::Remainder`, and writes a modulo 11 check value of 10 as two digits.
fn msi(rng: &mut Rng) -> Result<Outcome> {
    const CHECKS: [(Check, i32); 5] = [
        (Check::None, 0),
        (Check::Modulo10, 1),
        (Check::TwoModulo10, 2),
        (Check::Modulo11(Weights::Ibm, Rule::Complement), 4),
        (Check::Modulo11(Weights::Ncr, Rule::Complement), 6),
    ];
    let (data, (check, option)) = (text(rng, 3..=13, DIGITS), CHECKS[rng.usize(..CHECKS.len())]);
    let (mut ours, mut zint) = (Elements::new(), Zint::new(Symbology::Msi));
    zint.option_2 = option;
    zint.encode(&data)?;
    let result = msi::encode(&data, check, &mut ours);
    if zint.text().len() == data.len() + 3 {
        ensure!(result == Err(Error::CheckDigitIsTen), "Zint's check value is 10");
        return msi(rng);
    }
    result?;
    identical(&ours, &elements(&zint))
}

fn retail(rng: &mut Rng, main: Main, kind: Symbology, len: usize) -> Result<Outcome> {
    const SUPPLEMENTS: [(Option<Supplement>, usize); 3] =
        [(None, 0), (Some(Supplement::TwoDigit), 2), (Some(Supplement::FiveDigit), 5)];
    let (supplement, extra_len) = SUPPLEMENTS[rng.usize(..SUPPLEMENTS.len())];
    let (number, extra) = (text(rng, len..=len, DIGITS), text(rng, extra_len..=extra_len, DIGITS));
    let plus: &[u8] = if extra.is_empty() { b"" } else { b"+" };
    let mut zint = Zint::new(kind);
    if zint.encode(&[&number, plus, &extra].concat()).is_err() && main == Main::UpcE {
        // These six digits are no number's suppressed form.
        return retail(rng, main, kind, len);
    }
    let number = if main == Main::UpcE { with_zeros(&number) } else { number };
    let mut ours = Modules::new();
    let digits = upc_ean::encode(&[number, extra].concat(), Some(main), supplement, &mut ours)?;
    ensure!(zint.text() == [digits.main(), plus, digits.supplement()].concat(), "other digits");
    identical(&ours, &zint.modules())
}

/// The ten digits that six of UPC-E stand for.
fn with_zeros(short: &[u8]) -> Vec<u8> {
    match short[5] {
        b'0'..=b'2' => [&short[..2], &short[5..], b"0000", &short[2..5]].concat(),
        b'3' => [&short[..3], b"00000", &short[3..5]].concat(),
        b'4' => [&short[..4], b"00000", &short[4..5]].concat(),
        _ => [&short[..5], b"0000", &short[5..]].concat(),
    }
}

fn alone(rng: &mut Rng, supplement: Supplement, kind: Symbology, len: usize) -> Result<Outcome> {
    let (data, mut ours, mut zint) =
        (text(rng, len..=len, DIGITS), Modules::new(), Zint::new(kind));
    upc_ean::encode(&data, None, Some(supplement), &mut ours)?;
    zint.encode(&data)?;
    identical(&ours, &zint.modules())
}
