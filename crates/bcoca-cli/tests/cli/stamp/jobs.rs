//! Small jobs, field by field from the MO:DCA Reference.

use crate::support::{ABC, CODE_39, job};

pub(super) type Bytes = Vec<u8>;

/// `NAME` in EBCDIC, padded to eight bytes.
const NAME: &[u8] = b"\xD5\xC1\xD4\xC5\x40\x40\x40\x40";

pub(super) fn field(id: u16, data: &[u8]) -> Bytes {
    let length = 8 + data.len() as u16;
    [&[0x5A][..], &length.to_be_bytes(), &[0xD3], &id.to_be_bytes(), &[0; 3], data].concat()
}

/// Each field of a job, with its X'5A'.
pub(super) fn fields(mut job: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let &[_, high, low] = job.first_chunk()?;
        job.split_off(..1 + usize::from(u16::from_be_bytes([high, low])))
    })
}

/// The Begin and End fields of a category, around their contents.
pub(super) fn enclosed(category: u16, contents: &[Bytes]) -> Bytes {
    [field(0xA800 | category, NAME), contents.concat(), field(0xA900 | category, NAME)].concat()
}

/// The environment group of a letter page or overlay with so many units to the inch.
fn environment(units: u16) -> Bytes {
    let [per_base, width, height] = [10 * units, 17 * units / 2, 11 * units].map(u16::to_be_bytes);
    let descriptor = [&[0, 0][..], &per_base, &per_base, &[0], &width, &[0], &height, &[0; 3]];
    enclosed(0xC9, &[field(0xA6AF, &descriptor.concat())])
}

pub(super) fn page(units: u16, contents: &[Bytes]) -> Bytes {
    enclosed(0xAF, &[environment(units), contents.concat()])
}

pub(super) fn document(contents: &[Bytes]) -> Bytes {
    enclosed(0xA8, contents)
}

fn resource_group(object: Bytes) -> Bytes {
    enclosed(0xC6, &[enclosed(0xCE, &[object])])
}

/// Pieces of so many pages under an inline duplex form map, which each piece may invoke.
pub(super) fn duplex(pieces: &[usize], invokes: bool) -> Bytes {
    // One copy of a front and one of a back, whose modification control says normal duplex.
    let copies = field(0xA288, &[0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1]);
    let map = enclosed(0xCC, &[copies, field(0xA788, &[1, 0xFF, 0xF4, 0x02])]);
    let piece = |&pages: &usize| {
        let invoke = if invokes { field(0xABCC, NAME) } else { Bytes::new() };
        enclosed(0xAD, &[invoke, page(1440, &[]).repeat(pages)])
    };
    let pieces: Vec<_> = pieces.iter().map(piece).collect();
    [resource_group(enclosed(0xCD, &[map])), document(&pieces)].concat()
}

/// A document under an inline form map with one medium map, `NAME`. Its copy subgroups take these
/// modification controls in turn.
pub(super) fn under_medium_map(controls: &[&[u8]], contents: &[Bytes]) -> Bytes {
    let copies: Bytes = (1..).zip(controls).flat_map(|(id, _)| [0, 1, 0, 1, 0, id]).collect();
    let control = |(id, keywords): (u8, &&[u8])| field(0xA788, &[&[id, 0xFF], *keywords].concat());
    let map =
        enclosed(0xCC, &[field(0xA288, &copies), (1..).zip(controls).flat_map(control).collect()]);
    [resource_group(enclosed(0xCD, &[map])), document(contents)].concat()
}

/// An internal medium map for one sheet of constant forms, and a return to the map `NAME`.
pub(super) fn constant_sheet() -> Bytes {
    let map = [field(0xA288, &[0, 1, 0, 1, 0, 1]), field(0xA788, &[1, 0xFF, 0xF9, 0x01])];
    [enclosed(0xCC, &map), field(0xABCC, NAME), field(0xABCC, NAME)].concat()
}

/// A TLE named `A`, in UTF-8.
pub(super) fn tle(value: &[u8]) -> Bytes {
    let head = [6, 0x01, 0xFF, 0xFF, 0x04, 0xB8, 5, 0x02, 0x0B, 0, b'A'];
    field(0xA090, &[&head[..], &[4 + value.len() as u8, 0x36, 0, 0], value].concat())
}

/// The fields of a Code 39 object that holds `ABC`.
pub(super) fn code_39() -> Bytes {
    let job = job([Some((CODE_39, ABC))]);
    let from_begin = fields(&job).skip_while(|field| field[4..6] != [0xA8, 0xEB]);
    from_begin.take_while(|field| field[4..6] != [0xA9, 0xAF]).flatten().copied().collect()
}

/// Two pages, each with a Code 39 object of its own and one in a shared overlay, an inch lower.
pub(super) fn with_overlay() -> Bytes {
    let include = field(0xAFD8, &[NAME, &[0, 0, 0, 0, 0x05, 0xA0]].concat());
    let overlay = enclosed(0xDF, &[environment(1440), code_39()]);
    [resource_group(overlay), document(&[page(1440, &[include, code_39()]).repeat(2)])].concat()
}
