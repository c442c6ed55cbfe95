//! Chooses the modes that give the shortest bit stream.
//!
//! Before each character, each mode either goes on with its open segment or starts a new one after
//! the cheapest closed route. Take `a1234` in versions 1 to 9. A byte segment has a header of 12
//! bits and takes 8 for a character; a numeric one has 14 and takes 10 for three digits.
//!
//! ```text
//! after                  a     1       2       3     4
//! open, byte            20    28      36      44    52
//! open, numeric          -    37 1/3  40 2/3  44    47 1/3
//! closed, rounded up    20    28      36      44    48
//! ```
//!
//! So `a` is a byte segment and `1234` a numeric one. Alphanumeric mode is dearer throughout.

use super::bit_stream::Header;
use super::mode::{self, ALPHANUMERIC, INDICATOR_BITS, Mode, SEPARATOR, VersionGroup};
use crate::Message;
use crate::square::{Cost, Plan, Route, Stretch};

const SHIFT_JIS: u32 = 20;

/// A kind of character, by the modes that have it.
#[derive(Debug, Clone, Copy)]
enum Class {
    Digit,
    Alphanumeric,
    /// With FNC1, `%`: alphanumeric mode writes it twice.
    Percent,
    Byte,
    Kanji,
    /// A double-byte character that Kanji mode lacks.
    DoubleByte,
}

/// What a character of each class costs in each mode.
static COSTS: [[Cost; 4]; 6] = {
    const NO: Cost = Cost::NEVER;
    const DIGIT: Cost = Cost::share(10, 3);
    const LETTER: Cost = Cost::share(11, 2);
    [
        [DIGIT, LETTER, Cost::bits(8), NO],
        [NO, LETTER, Cost::bits(8), NO],
        [NO, Cost::bits(11), Cost::bits(8), NO],
        [NO, NO, Cost::bits(8), NO],
        [NO, NO, Cost::bits(16), Cost::bits(13)],
        [NO, NO, Cost::bits(16), NO],
    ]
};

static CLASSES: [Class; 256] = {
    let mut classes = [Class::Byte; 256];
    let mut value = 0;
    while value < ALPHANUMERIC.len() {
        let class = if value < 10 { Class::Digit } else { Class::Alphanumeric };
        classes[ALPHANUMERIC[value] as usize] = class;
        value += 1;
    }
    classes
};

/// Fewer bits than any plan takes. It saves searching for versions that are far too small.
pub(super) fn lower_bound(bytes: &[u8]) -> usize {
    // In sixths of a bit: a digit takes at least 20 (10 / 3 bits), a small letter 48 (a byte), and
    // any other byte 30. So a Kanji's 13 bits count as 5 for its lead and up to 8 for its trail.
    let sixths = |&byte: &u8| -> u8 {
        let digit_or_more = 20 + 10 * u8::from(!byte.is_ascii_digit());
        digit_or_more + 18 * u8::from(byte.is_ascii_lowercase())
    };
    bytes.iter().map(|byte| u32::from(sixths(byte))).sum::<u32>() as usize / 6
}

/// Plans a message and returns its length in bits.
pub(super) fn plan(
    message: Message,
    header: Header,
    group: VersionGroup,
    plan: &mut Plan<Mode>,
) -> usize {
    plan.search(message, &Mode::ALL, |stretch, routes| {
        let (fnc1, shift_jis) = (header.has_fnc1(), is_shift_jis_text(stretch));
        let bytes = stretch.bytes;
        if fnc1 || shift_jis {
            walk(group, routes, |i| classify(&bytes[i..], fnc1, shift_jis));
        } else {
            walk(group, routes, |i| (CLASSES[usize::from(bytes[i])], 1));
        }
    })
}

/// Whether a stretch has double-byte characters, to be kept whole and offered to Kanji mode.
///
/// Many readers turn a Kanji segment into text at once, which would garble binary data and UTF-8
/// that came without an ECI. Those stay bytes.
fn is_shift_jis_text(Stretch { mut bytes, eci }: Stretch) -> bool {
    match eci {
        None if !bytes.is_ascii() && str::from_utf8(bytes).is_err() => {}
        Some(SHIFT_JIS) => {}
        _ => return false,
    }
    loop {
        bytes = match bytes {
            [] => return true,
            [0x00..=0x7F | 0xA1..=0xDF, rest @ ..] => rest,
            [lead, trail, rest @ ..] if mode::is_double_byte(*lead, *trail) => rest,
            _ => return false,
        }
    }
}

/// The class and length of the first character.
fn classify(bytes: &[u8], fnc1: bool, shift_jis: bool) -> (Class, usize) {
    match *bytes {
        // Alphanumeric mode writes a separator as `%`, and would read `%%` back as a percent sign.
        [SEPARATOR, SEPARATOR | b'%', ..] => (Class::Byte, 1),
        [SEPARATOR, ..] if fnc1 => (Class::Alphanumeric, 1),
        [b'%', ..] if fnc1 => (Class::Percent, 1),
        [lead, trail, ..] if shift_jis && mode::is_double_byte(lead, trail) => {
            (mode::kanji_value(lead, trail).map_or(Class::DoubleByte, |_| Class::Kanji), 2)
        }
        _ => (CLASSES[usize::from(bytes[0])], 1),
    }
}

fn walk(group: VersionGroup, routes: &mut [Route], character: impl Fn(usize) -> (Class, usize)) {
    let headers = Mode::ALL.map(|mode| Cost::bits(INDICATOR_BITS + mode.count_bits(group)));
    let mut open = [Route::IMPOSSIBLE; 4];
    let (mut closed, mut position) = (Route::START, 0);
    while position < routes.len() {
        let (class, len) = character(position);
        for (mode, route) in open.iter_mut().enumerate() {
            let fresh = closed.open(position, mode as u8) + headers[mode];
            *route = fresh.min(*route) + COSTS[class as usize][mode];
        }
        let [numeric, alphanumeric, byte, kanji] = open;
        closed = numeric.min(alphanumeric).rounded().min(byte.min(kanji));
        position += len;
        routes[position - 1] = closed;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Fnc1;
    use crate::qr::Options;
    use crate::square::plain;

    const KANJI: &[u8] = b"\x93\x5F";

    /// The formulas of 7.4.3 to 7.4.6, in the best mode that has all of the characters.
    fn segment_bits(characters: &[&[u8]], group: VersionGroup, fnc1: bool) -> usize {
        let (bytes, count) = (characters.concat(), characters.len());
        let letters = count + bytes.iter().filter(|&&byte| fnc1 && byte == b'%').count();
        let modes = [
            (bytes.iter().all(u8::is_ascii_digit), 10 * (count / 3) + [0, 4, 7][count % 3]),
            (
                bytes.iter().all(|b| ALPHANUMERIC.contains(b)),
                11 * (letters / 2) + 6 * (letters % 2),
            ),
            (true, 8 * bytes.len()),
            (characters.iter().all(|&character| character == KANJI), 13 * count),
        ];
        let possible = Mode::ALL.into_iter().zip(modes).filter(|(_, (possible, _))| *possible);
        possible.map(|(mode, (_, bits))| 4 + mode.count_bits(group) as usize + bits).min().unwrap()
    }

    #[test]
    fn the_worked_example() {
        let mut routes = [Route::START; 5];
        walk(VersionGroup::Small, &mut routes, |i| classify(&b"a1234"[i..], false, false));
        assert_eq!(routes.map(Route::bits), [20, 28, 36, 44, 48]);
    }

    #[test]
    fn no_segmentation_is_shorter() {
        let mut rng = fastrand::Rng::with_seed(1);
        for group in VersionGroup::ALL.repeat(200) {
            let characters =
                plain::characters(&mut rng, &[b"7", b"Q", b"%", b"q", KANJI, b"\xF0A"]);
            let (bytes, fnc1) = (characters.concat(), rng.bool());
            let options = Options { fnc1: fnc1.then_some(Fnc1::Gs1), ..Options::default() };
            let header = Header::new(&options).unwrap();
            let bits = plan(Message::new(&bytes), header, group, &mut Plan::default());
            let of_segment = |range| segment_bits(&characters[range], group, fnc1);
            assert_eq!(bits, plain::shortest(characters.len(), of_segment));
            assert!(lower_bound(&bytes) <= bits);
        }
    }
}
