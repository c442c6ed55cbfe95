//! Prints the images and graphics of a one-page job at 600 dpi, as the MO:DCA, IOCA and GOCA
//! references describe. It knows units of 1440 an inch, right angles and plain includes.

use crate::support::Picture;

pub(crate) type Field = (u16, Vec<u8>);

pub(super) fn number(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

pub(crate) fn fields(mut job: &[u8]) -> Vec<Field> {
    let mut fields = Vec::new();
    while let Some(&[0x5A, high, low]) = job.first_chunk() {
        let record = job.split_off(..1 + number(&[high, low])).unwrap();
        fields.push((number(&record[4..6]) as u16, record[9..].to_vec()));
    }
    assert!(job.is_empty());
    fields
}

pub(super) fn data(fields: &[Field], id: u16) -> Vec<u8> {
    fields.iter().filter(|field| field.0 == id).flat_map(|field| field.1.clone()).collect()
}

/// A job's only object, on a page of this many pels. Its origin is moved to the nearest pel.
pub(crate) fn print(fields: &[Field], width: u32, height: u32) -> Picture {
    print_with(fields, width, height, false)
}

/// As a printer that leaves the origin of upright graphics where it is, and rounds each edge.
pub(super) fn print_exactly(fields: &[Field], width: u32, height: u32) -> Picture {
    print_with(fields, width, height, true)
}

fn to_pels(units: usize) -> f64 {
    units as f64 * 600.0 / 1440.0
}

fn print_with(fields: &[Field], width: u32, height: u32, is_exact: bool) -> Picture {
    let position = data(fields, 0xAC6B);
    let exact = |at: usize| to_pels(number(&position[at..at + 3]));
    let pels = |at: usize| exact(at).round() as i64;
    let phase = [2, 5].map(|at| if is_exact { exact(at) - exact(at).round() } else { 0.0 });
    let (mapping, ink) = match data(fields, 0xA6FB) {
        descriptor if descriptor.is_empty() => (0xABBB, black(graphics(fields, phase))),
        descriptor => (0xABFB, image(&descriptor, &data(fields, 0xEEFB))),
    };
    assert_eq!(data(fields, mapping), [0, 5, 3, 4, 0x10], "position and trim");
    let mut page = vec![[255; 3]; (width * height) as usize];
    let (origin, content) = ((pels(2), pels(5)), (pels(13), pels(16)));
    for ((x, y), color) in ink {
        let (x, y) = (x as i64 + content.0, y as i64 + content.1);
        let turns = [(x, y), (-y - 1, x), (-x - 1, -y - 1), (y, -x - 1)];
        let (x, y) = turns[number(&position[8..10]) / 0x2D00];
        page[((origin.1 + y) * i64::from(width) + origin.0 + x) as usize] = color;
    }
    Picture { width, height, pels: page }
}

/// The pels that are painted, each with its color.
type Ink = Vec<((usize, usize), [u8; 3])>;

fn black(pels: Vec<(usize, usize)>) -> Ink {
    pels.into_iter().map(|pel| (pel, [0; 3])).collect()
}

/// Function set 14: uncompressed RGB, where the transparency mask has a 1.
fn masked(width: usize, mask: &[u8], colors: &[u8]) -> Ink {
    let pels =
        colors.as_chunks().0.iter().enumerate().map(|(at, &rgb)| ((at % width, at / width), rgb));
    pels.filter(|((x, y), _)| mask[y * width.div_ceil(8) + x / 8] << (x % 8) & 0x80 != 0).collect()
}

fn image(descriptor: &[u8], mut segment: &[u8]) -> Ink {
    assert_eq!(descriptor[..5], [0, 0x17, 0x70, 0x17, 0x70]);
    let (mut codes, mut compressed, mut mask, mut encoding) =
        (Vec::new(), Vec::new(), None, &[][..]);
    while let Some(&code) = segment.first() {
        let header = segment.split_off(..if code == 0xFE { 4 } else { 2 }).unwrap();
        let contents = segment.split_off(..number(&header[header.len() / 2..])).unwrap();
        match code {
            0x94 => assert_eq!(contents, &descriptor[..9]),
            0x8F => mask = Some(std::mem::take(&mut compressed)),
            0x95 => encoding = contents,
            0x9B => assert_eq!(contents, [0, 1, 0, 0, 0, 8, 8, 8], "additive RGB"),
            0xFE => compressed.extend_from_slice(contents),
            _ => {}
        }
        codes.push(code);
    }
    codes.dedup();
    if let Some(mask) = mask {
        assert_eq!(encoding, [0x03, 0x01], "uncompressed, RIDIC");
        assert_eq!(
            codes,
            [0x70, 0x91, 0x94, 0x95, 0x96, 0x9B, 0x8E, 0x94, 0x95, 0xFE, 0x8F, 0xFE, 0x93, 0x71]
        );
        return masked(number(&descriptor[5..7]), &mask, &compressed);
    }
    assert_eq!(encoding, [0x82, 0x01], "G4, RIDIC");
    assert_eq!(codes, [0x70, 0x91, 0x94, 0x95, 0x96, 0xFE, 0x93, 0x71]);
    let (width, mut ink, mut y) = (number(&descriptor[5..7]) as u32, Vec::new(), 0);
    let _ = fax::decoder::decode_g4(compressed.into_iter(), width, None, |row| {
        let pels = fax::decoder::pels(row, width).enumerate();
        ink.extend(pels.filter(|pel| pel.1 == fax::Color::Black).map(|(x, _)| (x, y)));
        y += 1;
    });
    assert_eq!(y, number(&descriptor[7..9]));
    black(ink)
}

fn graphics(fields: &[Field], phase: [f64; 2]) -> Vec<(usize, usize)> {
    let (window, segments, mut ink) = (data(fields, 0xA6BB), data(fields, 0xEEBB), Vec::new());
    assert_eq!(window[..10], [0xF6, 18, 0x40, 0, 0, 0, 0x38, 0x40, 0x38, 0x40], "14,400 units");
    let (top, mut segments) = (number(&window[18..20]), segments.as_slice());
    while let Some(header) = segments.split_off(..14) {
        assert_eq!(header[..2], [0x70, 12]);
        let mut orders = segments.split_off(..number(&header[8..10])).unwrap();
        while let Some(&[code, length]) = orders.split_off(..2) {
            // Begin Area has flags where other orders have a length.
            let operands =
                orders.split_off(..if code == 0x68 { 0 } else { length.into() }).unwrap();
            if code == 0xC1 {
                let [left, upper, right, lower] =
                    [0, 2, 8, 10].map(|at| number(&operands[at..at + 2]));
                let edge = |units, phase: f64| (to_pels(units) + phase).round() as usize;
                let columns = edge(left, phase[0])..edge(right, phase[0]);
                let rows = edge(top - upper, phase[1])..edge(top - lower, phase[1]);
                ink.extend(rows.flat_map(|y| columns.clone().map(move |x| (x, y))));
            }
        }
    }
    ink
}
