//! Stamping and then removing gives the input back, however its records are wrapped.

use std::io::Cursor;

use bcoca::Device;
use bcoca::stamp::{Options, Rules, Summary};
use fastrand::Rng;

use super::jobs::{self, Bytes};

const STAMP: &str = "format = 1
    [[stamp]]\nsymbology = 'data-matrix'\ndata = '{piece:06}{sheet:02}{sheets:02}'\nat = [1, 4]
    [[stamp]]\non = 'last-page'\nsymbology = 'qr'\ndata = 'End of {piece}'\nat = [1, 5]";
const REMOVE: &str = "format = 1\nremove = ['qr', 'data-matrix']";

fn apply(rules: &str, input: &[u8]) -> (Bytes, Summary) {
    let (rules, mut output) = (Rules::parse(rules.as_bytes(), &Device::default()), Bytes::new());
    let options = Options::new(Device::default());
    let summary =
        rules.unwrap().stamp(Cursor::new(input), &mut output, &options, |it| panic!("{it}"));
    (output, summary.unwrap())
}

/// Pieces whose pages have bar codes of their own, and text that looks like the start of a field.
fn random_job(random: &mut Rng) -> Bytes {
    let page = |random: &mut Rng| {
        let content = |_| match random.u8(..4) {
            0 => jobs::code_39(),
            _ => jobs::field(0xEE9B, &b"\x5A\x00\x08\xD3\xA9\xAF\r\n".repeat(random.usize(..8))),
        };
        jobs::page(1440, &(0..3).map(content).collect::<Vec<_>>())
    };
    let piece =
        |_| jobs::enclosed(0xAD, &(0..random.u8(1..4)).map(|_| page(random)).collect::<Vec<_>>());
    jobs::document(&(0..3).map(piece).collect::<Vec<_>>())
}

/// A length of two bytes, which counts `extra` more than the contents, and then `reserved`.
fn prefixed(contents: &[u8], extra: u16, reserved: &[u8]) -> Bytes {
    [&(contents.len() as u16 + extra).to_be_bytes(), reserved, contents].concat()
}

fn framed(records: &[&[u8]], framing: usize, random: &mut Rng) -> Bytes {
    const LINE_ENDS: [&[u8]; 6] = [b"", b"\n", b"\r\n", b"\x25", b"\x15", b"\r\x25"];
    let described = |contents: &[u8]| prefixed(contents, 4, &[0, 0]);
    let filled = |record: &[u8], filler| [record, &vec![filler; 100 - record.len()]].concat();
    let wrap = |record: &&[u8]| match framing {
        0..6 => [record, LINE_ENDS[framing]].concat(),
        6 => prefixed(record, 0, &[]),
        7 => prefixed(record, 2, &[]),
        8..11 => filled(record, [0x00, 0x20, 0x40][framing - 8]),
        _ => described(record),
    };
    let records: Vec<_> = records.iter().map(wrap).collect();
    match framing {
        12 => records
            .chunks(random.usize(1..9))
            .flat_map(|block| described(&block.concat()))
            .collect(),
        _ => records.concat(),
    }
}

#[test]
fn removing_what_was_stamped_gives_the_input_back_in_every_framing() {
    for seed in 0..13 * 2 * 4 {
        let (random, framing, is_bare) = (&mut Rng::with_seed(seed), seed % 13, seed % 2);
        let job = random_job(random);
        let records: Vec<_> = jobs::fields(&job).map(|field| &field[is_bare as usize..]).collect();
        let input = framed(&records, framing as usize, random);
        let (stamped, Summary { pages, added, .. }) = apply(STAMP, &input);
        let (restored, Summary { removed, .. }) = apply(REMOVE, &stamped);
        assert_eq!((added, removed), (pages + 3, pages + 3), "seed {seed}");
        assert!(restored == input, "seed {seed}");
    }
}
