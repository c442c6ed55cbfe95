//! Memory after any sequence of pages is bounded by the largest single page.

use bcoca::stream::modca::Writer;
use bcoca::stream::{Placement, Reader};
use bcoca::{Bsd, Device, Processor};
use fastrand::Rng;

/// Twice what a page buffer may keep from earlier pages.
const ALLOWANCE: u64 = 2 << 20;

/// A page that makes one buffer large, at an index that its other objects and symbols decide.
#[derive(Debug, Clone, Copy)]
enum Shape {
    /// So many small objects, then one of 1,000 symbols.
    LargeObject(usize),
    /// One object: 50 small symbols so many times over, then 50 of 144 by 144 modules.
    LargeSymbols(usize),
}

fn job(shapes: &[Shape]) -> Vec<u8> {
    let area = Placement::new(0.0, 0.0, 8.0, 8.0);
    let [linear, matrix] = [(0x01, 0x01), (0x1C, 0x00)].map(|it| Bsd::new(it.0, it.1).to_bytes());
    let letter: &[u8] = &[0x80, 0, 1, 0, 1, 0xC1];
    let square = |size| [0x80, 0, 1, 0, 1, 0, 0, size, 0, size, 0, 0, 1, 1, 0, b'A'];
    let (small, large) = (square(10), square(144));
    let mut writer = Writer::new(Vec::new());
    for &shape in shapes {
        writer.begin_page(8.5, 11.0).unwrap();
        match shape {
            Shape::LargeObject(before) => {
                (0..before).for_each(|_| writer.bar_code(&area, &linear, &[letter]).unwrap());
                writer.bar_code(&area, &linear, &[letter; 1000]).unwrap();
            }
            Shape::LargeSymbols(before) => {
                let bsas = [vec![&small[..]; 50 * before], vec![&large[..]; 50]].concat();
                writer.bar_code(&area, &matrix, &bsas).unwrap();
            }
        }
        writer.end_page().unwrap();
    }
    writer.finish().unwrap()
}

/// The most bytes that are in use at once while the pages are read and developed.
fn peak(shapes: &[Shape]) -> u64 {
    let input = job(shapes);
    let measured = allocation_counter::measure(|| {
        let mut reader = Reader::new(&input[..], &Device::default()).unwrap();
        let mut processor = Processor::default();
        while let Some(page) = reader.next_page().unwrap() {
            page.develop(&mut processor);
            assert!(
                page.faults().is_empty()
                    && page.objects().iter().all(|it| it.reports().count() == 0)
            );
        }
    });
    measured.bytes_max
}

#[test]
fn memory_is_bounded_by_the_largest_page() {
    const INDICES: usize = 24;
    let largest = [Shape::LargeObject(INDICES), Shape::LargeSymbols(INDICES)];
    let bound = largest.map(|shape| peak(&[shape])).into_iter().max().unwrap() + ALLOWANCE;
    let mut rng = Rng::with_seed(4);
    // From all of one shape to all of the other.
    for share in [0.0, 0.5, 1.0] {
        let shape = |index| {
            if rng.f64() < share { Shape::LargeSymbols(index) } else { Shape::LargeObject(index) }
        };
        let mut shapes: Vec<_> = (0..INDICES).map(shape).collect();
        rng.shuffle(&mut shapes);
        let peak = peak(&shapes);
        assert!(peak <= bound, "{peak} bytes, not {bound}, for {shapes:?}");
    }
}
