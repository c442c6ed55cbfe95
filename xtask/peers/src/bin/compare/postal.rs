//! The postal codes: every symbol equals Zint's.

use anyhow::{Result, ensure};
use bcoca_symbology::australia_post::{self, Format, Table};
use bcoca_symbology::mailmark::{self, Kind};
use bcoca_symbology::{Bar, Error, intelligent_mail, japan_post, postnet, royal_mail};
use fastrand::Rng;
use peers::linear::{DIGITS, bars, text};
use peers::zint::{Symbology, Zint};

use crate::{Comparison, Outcome};

const fn compare(name: &'static str, run: fn(&mut Rng) -> Result<Outcome>) -> Comparison {
    Comparison { name, inputs: 2000, run }
}

pub const COMPARISONS: &[Comparison] = &[
    compare("postnet", |rng| {
        same(&text(rng, 1..=38, DIGITS), postnet::postnet, Symbology::Postnet)
    }),
    compare("planet", |rng| same(&text(rng, 11..=11, DIGITS), postnet::planet, Symbology::Planet)),
    compare("rm4scc", |rng| same(&text(rng, 1..=50, UPPER), royal_mail::rm4scc, Symbology::Rm4scc)),
    compare("kix", |rng| same(&text(rng, 1..=18, &TABLE_C[..62]), royal_mail::kix, Symbology::Kix)),
    compare("japan-post", japan),
    compare("australia-post", australia),
    compare("intelligent-mail", imb),
    compare("mailmark-c", |rng| mailmark(rng, Kind::C, "NN")),
    compare("mailmark-l", |rng| mailmark(rng, Kind::L, "NNNNNN")),
];

const TABLE_C: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz #";
const UPPER: &[u8] = TABLE_C.split_at(36).0;

trait Encode: FnOnce(&[u8], &mut Vec<Bar>) -> Result<(), Error> {}

impl<T: FnOnce(&[u8], &mut Vec<Bar>) -> Result<(), Error>> Encode for T {}

fn same(data: &[u8], encode: impl Encode, symbology: Symbology) -> Result<Outcome> {
    same_as(data, encode, data, symbology)
}

fn same_as(data: &[u8], encode: impl Encode, zint_data: &[u8], kind: Symbology) -> Result<Outcome> {
    let (mut ours, mut zint) = (Vec::new(), Zint::new(kind));
    encode(data, &mut ours)?;
    zint.encode(zint_data)?;
    ensure!(ours == bars(&zint), "other bars for {}", data.escape_ascii());
    Ok(Outcome::Identical)
}

/// Zint encodes every hyphen, and refuses a long address.
fn japan(rng: &mut Rng) -> Result<Outcome> {
    let code = text(rng, 7..=7, DIGITS);
    let address = [text(rng, 0..=4, UPPER), text(rng, 0..=5, b"0123456789--")].concat();
    let hyphen = text(rng, 0..=1, b"-");
    let data = [&code[..3], &hyphen, &code[3..], b"-", &address].concat();
    same_as(&data, japan_post::encode, &[code, address].concat(), Symbology::JapanPost)
}

/// Zint takes only full customer fields, and tells the format by their length.
fn australia(rng: &mut Rng) -> Result<Outcome> {
    const FORMATS: [(Format, usize, &[u8], Symbology); 6] = [
        (Format::Standard, 0, DIGITS, Symbology::AustraliaPost),
        (Format::Customer2(Table::N), 8, DIGITS, Symbology::AustraliaPost),
        (Format::Customer2(Table::C), 5, TABLE_C, Symbology::AustraliaPost),
        (Format::Customer3(Table::N), 15, DIGITS, Symbology::AustraliaPost),
        (Format::Customer3(Table::C), 10, TABLE_C, Symbology::AustraliaPost),
        (Format::ReplyPaid, 0, DIGITS, Symbology::AustraliaReplyPaid),
    ];
    let (format, len, alphabet, symbology) = FORMATS[rng.usize(..FORMATS.len())];
    let data = [text(rng, 8..=8, DIGITS), text(rng, len..=len, alphabet)].concat();
    let mut encoder = australia_post::Encoder::new();
    same(&data, |data: &[u8], out: &mut _| encoder.encode(data, format, out), symbology)
}

fn imb(rng: &mut Rng) -> Result<Outcome> {
    let mut tracking = text(rng, 20..=20, DIGITS);
    tracking[1] = rng.u8(b'0'..=b'4');
    let len = [0, 5, 9, 11][rng.usize(..4)];
    let fields = [tracking, text(rng, len..=len, DIGITS)];
    let zint_data = fields.join(&b'-');
    same_as(&fields.concat(), intelligent_mail::encode, &zint_data, Symbology::IntelligentMail)
}

fn mailmark(rng: &mut Rng, kind: Kind, supply_chain_id: &str) -> Result<Outcome> {
    #[rustfmt::skip]
    const DESTINATIONS: [&str; 7] = [
        "XY11     ", "ANANLLNL ", "AANNLLNL ", "AANNNLLNL", "AANANLLNL", "ANNLLNL  ", "ANNNLLNL ",
    ];
    let destination = DESTINATIONS[rng.usize(..DESTINATIONS.len())];
    let pattern = format!("FVC{supply_chain_id}NNNNNNNN{destination}");
    let character = |class| match class {
        b'F' => rng.u8(b'0'..=b'4'),
        b'V' => rng.u8(b'1'..=b'4'),
        b'C' => UPPER[rng.usize(..15)],
        b'N' => rng.u8(b'0'..=b'9'),
        b'A' => rng.u8(b'A'..=b'Z'),
        b'L' => b"ABDEFGHJLNPQRSTUWXYZ"[rng.usize(..20)],
        literal => literal,
    };
    let data: Vec<_> = pattern.bytes().map(character).collect();
    let mut encoder = mailmark::Encoder::new();
    same(&data, |data: &[u8], out: &mut _| encoder.encode(data, kind, out), Symbology::Mailmark)
}
