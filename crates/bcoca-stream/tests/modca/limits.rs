//! Past a limit, the reader says so and goes on with the next page.

use std::io::Read;

use bcoca_stream::{Page, Reader};

use crate::syntax::*;
use crate::{exact, read};

/// Reads a first page without developing it, and checks that a second is unharmed.
fn first_page(resources: &[Bytes], contents: &[Bytes]) -> Page {
    first_page_of(&print_file(resources, &[page(contents), page(&[at(0, 0).bytes()])])[..])
}

fn first_page_of(input: impl Read) -> Page {
    let mut reader = Reader::new(input, &exact()).unwrap();
    let (mut first, mut second) = (Page::new(), Page::new());
    assert!(reader.read_page(&mut first).unwrap() && reader.read_page(&mut second).unwrap());
    assert_eq!((second.objects().len(), second.faults()), (1, &[][..]));
    first
}

#[track_caller]
fn assert_refused(page: &Page, phrase: &str, objects: usize) {
    let [fault] = page.faults() else { panic!("{:?}", page.faults()) };
    assert!(fault.is_limit() && fault.to_string().contains(phrase), "{fault}");
    assert_eq!(page.objects().len(), objects);
}

/// Segments `S0` to `S{depth}`, each of which includes the next `fan_out` times.
fn nest(depth: usize, fan_out: usize, innermost: &[Bytes]) -> Vec<Bytes> {
    let level = |n: usize| segment(&vec![ips(&format!("S{}", n + 1), (0, 0)); fan_out]);
    let segments = (0..depth).map(level).chain([segment(innermost)]);
    segments.enumerate().map(|(n, segment)| resource(&format!("S{n}"), segment)).collect()
}

#[test]
fn a_cycle_is_cut_where_it_closes() {
    let resources = [
        resource("A", overlay(&[at(0, 0).bytes(), ips("B", (0, 0))])),
        resource("B", segment(&[ipo("A", (0, 0), 0)])),
    ];
    assert_refused(
        &first_page(&resources, &[ipo("A", (0, 0), 0)]),
        "the overlay \"A\" includes itself",
        1,
    );
}

#[test]
fn includes_nest_sixteen_deep() {
    let nested = |depth| first_page(&nest(depth, 1, &[at(0, 0).bytes()]), &[ips("S0", (0, 0))]);
    assert_eq!((nested(15).objects().len(), nested(15).faults().len()), (1, 0));
    assert_refused(&nested(16), "16 nested includes", 0);
}

#[test]
fn includes_that_multiply_but_place_nothing_are_cut_short() {
    let page = first_page(&nest(12, 10, &[]), &[ips("S0", (0, 0)), at(0, 0).bytes()]);
    assert_refused(&page, "50000 includes", 1);
}

#[test]
fn a_page_has_a_limit_of_objects_of_symbols_and_of_bytes() {
    let many = |object: Object, count| nest(3, 10, &vec![object.bytes(); count]);
    let include = [ips("S0", (0, 0))];
    assert_refused(&first_page(&many(at(0, 0), 51), &include), "50000 bar code objects", 50_000);
    let symbols = at(0, 0).holding(&["A"; 1000]);
    assert_refused(&first_page(&many(symbols, 1), &include), "100000 symbols", 100);
    // Each takes 23 + 32 * 32,000 bytes and its share of the includes, so 32 fit in 32 MiB.
    let large = Object { bsas: vec![vec![0; 32_000]; 32], ..at(0, 0) };
    assert_refused(&first_page(&many(large, 1), &include), "33554432 bytes", 32);
}

#[test]
fn the_segments_of_a_field_have_a_limit() {
    let segments = [flagged(0xAB8A, 0x20, &[0; 32_000]).repeat(33), field(0xAB8A, &[])].concat();
    assert_refused(&first_page(&[], &[segments, at(0, 0).bytes()]), "1048576 bytes", 1);
}

/// A print file whose one resource, `BIG`, holds 130 MiB of a field.
fn with_big_resource(category: u8, id: u16, data: &[u8], contents: &[Bytes]) -> Page {
    let (marker, piece) = (field(0xEEEE, b"here"), field(id, data));
    let resources = [resource("BIG", pair(category, &[], std::slice::from_ref(&marker)))];
    let stream = print_file(&resources, &[page(contents), page(&[at(0, 0).bytes()])]);
    let (before, after) = stream.split_at(offset_of(0xEEEE, &stream));
    let pieces = std::iter::repeat_n(&piece[..], (130 << 20) / data.len());
    first_page_of(Slices([before].into_iter().chain(pieces).chain([after]), &[]))
}

struct Slices<'a, I>(I, &'a [u8]);

impl<'a, I: Iterator<Item = &'a [u8]>> Read for Slices<'a, I> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.1.is_empty() {
            self.1 = self.0.next().unwrap_or_default();
        }
        self.1.read(buffer)
    }
}

#[test]
fn a_resource_over_the_limit_is_refused_only_where_it_is_used() {
    let qr = crate::resources::qr_with_image(&[crate::resources::mapping(0xCE, "BIG", 1)]);
    assert!(with_big_resource(0x92, 0xEE92, &[0; 32_000], &[]).faults().is_empty());
    assert_refused(
        &with_big_resource(0x92, 0xEE92, &[0; 32_000], &[qr]),
        "134217728 bytes of images",
        1,
    );
    let page = with_big_resource(0x5F, 0xAF5F, &[0; 32_000], &[ips("BIG", (0, 0))]);
    assert_refused(&page, "134217728 bytes of resources", 0);
}

#[test]
fn a_page_lists_a_hundred_faults_and_any_refusal() {
    let contents = [ipo("LOST", (0, 0), 0).repeat(250), ips("S", (0, 0))];
    let job = read(&print_file(&[resource("S", segment(&contents[1..]))], &[page(&contents)]));
    assert_eq!(job.faults.len(), 102);
    assert!(job.faults[100].is_limit());
    assert_eq!(job.faults[101].to_string(), "150 more faults are not listed");
}
