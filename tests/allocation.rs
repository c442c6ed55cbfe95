//! Once a processor and an object have been used, a valid symbol costs no heap allocation.

use std::hint::black_box;

use bcoca::{Environment, Object, Processor};
use bcoca_tests::{Case, ebcdic, flag, functions, random, samples};
use fastrand::Rng;

#[derive(Default)]
struct Buffers {
    processor: Processor,
    object: Object,
}

impl Buffers {
    /// How often the allocator is called on the way from the bytes to the marks.
    fn allocations(&mut self, case: &Case) -> u64 {
        let (Self { processor, object }, bsd, mut marks) = (self, case.descriptor(), 0);
        let counted = allocation_counter::measure(|| {
            processor.process(&bsd, [&case.bsa], &Environment::default(), object).unwrap();
            marks = object.symbols().iter().flat_map(|it| it.marks()).map(black_box).count();
        });
        assert!(marks > 0 && object.exceptions().is_empty(), "{:?}", object.exceptions());
        counted.count_total
    }
}

#[test]
fn no_symbology_allocates_even_when_the_type_keeps_changing() {
    let mut buffers = Buffers::default();
    let cold: u64 = samples().map(|sample| buffers.allocations(&sample.case)).sum();
    assert!(cold > 0, "the allocator does not count");
    for sample in samples() {
        assert_eq!(buffers.allocations(&sample.case), 0, "{sample:02X?}");
        if sample.hri.is_some() {
            assert_eq!(buffers.allocations(&sample.case.flags(flag::SUPPRESS_SYMBOL)), 0);
        }
    }
}

/// Each size of 2D symbol has tables of its own, so warming up takes one symbol of each.
#[test]
fn data_not_seen_before_does_not_allocate() {
    let matrix = |code, modifier, functions: &'static [u8]| {
        move |rng: &mut Rng| {
            let text = random::runs(rng, '\u{FF}', 5..=30).replace('\\', r"\\");
            let data = ebcdic::cp500(&format!(r"A\000009{text}"));
            Case::raw(code, modifier, functions, data).byte(5, functions::EBCDIC)
        }
    };
    let makers: [&dyn Fn(&mut Rng) -> Case; 8] = [
        &matrix(0x1C, 1, functions::DATA_MATRIX),
        &matrix(0x1D, 0, functions::MAXICODE),
        &matrix(0x26, 3, functions::AZTEC),
        &matrix(0x27, 0, functions::HAN_XIN),
        &|rng| Case::raw(0x20, 2, functions::QR, random::runs(rng, 'Z', 1..=80)),
        &|rng| Case::raw(0x1E, 0, functions::PDF417, random::runs(rng, 'Z', 1..=80)),
        &|rng| Case::text(0x11, 2, &random::runs(rng, '\x7F', 1..=40)),
        &|rng| Case::text(0x24, 0x13, &format!("91{}", random::text(rng, "019AZaz-", 1..=20))),
    ];
    for make in makers {
        let (mut buffers, mut rng) = (Buffers::default(), Rng::with_seed(8));
        for _ in 0..2000 {
            buffers.allocations(&make(&mut rng));
        }
        for _ in 0..200 {
            let case = make(&mut rng);
            assert_eq!(buffers.allocations(&case), 0, "{case:02X?}");
        }
    }
}
