//! Seeded data that calls for every mode.

use fastrand::Rng;

const ALPHABETS: [&[u8]; 6] = [
    b"0123456789",
    b"0123456789,/",
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,%",
    b"abcdefghijklmnopqrstuvwxyz:/?#[]@=_~!.,-",
    b"ABCDabcd{}`()\"+'<>|$;&\\^*",
    b"\x00\n\x1D\x7F",
];
const FRAGMENTS: &str = "http:// https:// http://www. https://www. ftp:// file: mailto: tel: www. \
    .com .edu .gov .int .mil .net .org .mobi .coop .biz .info .cgi .asp .aspx .php .htm .html .shtml";

/// One to `max_pieces` stretches of different kinds. Half of all results are ASCII.
pub(crate) fn data(rng: &mut Rng, max_pieces: usize) -> Vec<u8> {
    let (mut data, kinds) = (Vec::new(), if rng.bool() { 8 } else { 10 });
    for _ in 0..rng.usize(1..=max_pieces) {
        let longest = if rng.bool() { 4 } else { 24 };
        let len = rng.usize(1..=longest);
        match rng.usize(..kinds) {
            kind @ 0..6 => data.extend((0..len).filter_map(|_| rng.choice(ALPHABETS[kind]))),
            6 | 7 => data.extend(FRAGMENTS.split(' ').nth(rng.usize(..27)).unwrap().bytes()),
            _ => data.extend((0..len.min(6)).map(|_| rng.u8(..))),
        }
    }
    if rng.u8(..20) == 0 { [b"[)>\x1E06\x1D", &data[..], b"\x1E\x04"].concat() } else { data }
}

/// An ECI of any of the forms that a symbol has for them.
pub(crate) fn eci(rng: &mut Rng) -> u32 {
    let range = rng.choice([0..=20, 21..=898, 898..=900, 900..=10_001, 10_000..=811_799]).unwrap();
    rng.u32(range)
}
