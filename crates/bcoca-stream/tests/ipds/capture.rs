//! Captures read from a file: raw and framed, whole and damaged.

use bcoca_core::{Device, Processor};
use bcoca_stream::Page;

use crate::host::*;
use crate::printer::{bounds, fault_ids, read};

fn symbol_counts(pages: &[Page]) -> Vec<usize> {
    pages.iter().map(|page| bounds(page).len()).collect()
}

fn three_pages() -> [Bytes; 3] {
    [1, 2, 3].map(|count| page(&[sound_object().repeat(count)]))
}

#[test]
fn every_page_is_numbered_and_has_no_fault() {
    let (pages, after) = read(&varied_job());
    assert_eq!(pages.iter().map(Page::number).collect::<Vec<_>>(), [1, 2, 3]);
    assert_eq!(symbol_counts(&pages), [5, 2, 3]);
    assert!(
        pages.iter().chain([&after]).all(|page| page.faults().is_empty())
            && after.objects().is_empty()
    );
}

#[test]
fn a_capture_follows_the_sheets() {
    let (pages, _) = read(&sheets_job());
    assert!(pages.iter().all(|page| page.faults().is_empty() && page.width() == 11.0));
    assert_eq!(symbol_counts(&pages), [2, 1, 1, 1, 2, 1]);
    let sides: Vec<_> = pages.iter().map(|page| page.side().to_string()).collect();
    assert_eq!(sides[3..], ["sheet 1 back", "sheet 2 front", "sheet 2 back"]);
}

#[test]
fn records_give_the_same_pages_wherever_they_cut_the_commands() {
    let job = varied_job();
    let expected: Vec<_> = read(&job).0.iter().map(bounds).collect();
    for size in [1, 7, 64, job.len()] {
        let handshake = hex("00000010 00000001 00000001 00000002 00000008 00000005");
        let records =
            job.chunks(size).flat_map(|chunk| [record(chunk), hex("00000008 0000000D")].concat());
        let input: Bytes = handshake.into_iter().chain(records).collect();
        let (pages, after) = read(&input);
        assert_eq!(
            (pages.iter().map(bounds).collect::<Vec<_>>(), after.faults()),
            (expected.clone(), &[][..])
        );
        let first_bytes = |page: &Page| {
            page.objects().iter().map(|it| input[it.offset() as usize]).collect::<Bytes>()
        };
        assert!(
            pages.iter().flat_map(first_bytes).all(|byte| byte == 0),
            "each offset is a WBCC's"
        );
    }
    let framed = [record(&letter()), record(&page(&[sound_object()]))].concat();
    assert_eq!(read(&framed).0[0].objects()[0].offset(), 16 + 48 + 16 + 9);
}

#[test]
fn without_a_handling_control_everything_is_reported_and_the_page_goes_on() {
    let font = object_of(code_39_but(|it| it.font_id = 1), &[LETTER_A]);
    let position = object_of(code_39(), &["60 0090 0120 C1"]);
    let (pages, _) =
        read(&page(&[font, position, wbc(LETTER_A), flagged(ARQ, nop()), sound_object()]));
    let reports = pages[0].objects().iter().flat_map(|placed| placed.reports());
    assert_eq!(
        reports.map(|it| it.exception.condition().to_string()).collect::<Vec<_>>(),
        ["EC-0400", "EC-1000"]
    );
    assert_eq!((symbol_counts(&pages), fault_ids(&pages[0])), (vec![2], vec!["800200".into()]));
}

#[test]
fn a_handling_control_ends_the_page_but_not_the_file() {
    let faulty =
        page(&[sound_object(), object_of(code_39(), &["80 0090 0120 81"]), sound_object()]);
    for (handling, first) in [("00 00 00", 0), ("00 00 01", 1), ("00 00 02", 2)] {
        let (pages, _) = read(&[ehc(handling), faulty.clone(), three_pages().concat()].concat());
        assert_eq!(symbol_counts(&pages), [first, 1, 2, 3]);
        assert_eq!(pages[0].objects()[1].reports().count(), 1);
    }
}

#[test]
fn pages_come_developed_for_the_readers_device() {
    let (mut pages, _) = read(&page(&[sound_object()]));
    pages[0].develop(&mut Processor::new(Device::default().with_resolution(Some(240))));
    assert_eq!(bounds(&pages[0]), [[1100, 1200, 470, 250]]);
}

#[test]
fn replies_in_a_capture_are_passed_over() {
    let (pages, _) =
        read(&[flagged(ARQ, nop()), hex("000A D6FF 00 00 0000 0000"), page(&[])].concat());
    assert!(pages[0].faults().is_empty());
}

#[test]
fn missing_ends_are_assumed() {
    let open = [wbcc(&[bcap(0, 0, 0, PAGE), bcdd(code_39(), "")]), wbc(LETTER_A)].concat();
    let second = [begin_page(2), open.clone(), end_page()].concat();
    let (pages, _) =
        read(&[begin_page(1), open.clone(), sound_object(), second, begin_page(3), open].concat());
    assert_eq!(symbol_counts(&pages), [2, 1, 1]);
    assert_eq!(pages.iter().map(|page| page.faults().len()).collect::<Vec<_>>(), [2, 1, 1]);
    assert_eq!(
        pages[2].faults()[0].to_string(),
        "the input ends in bar code state; what came before is kept"
    );
}

#[test]
fn a_capture_may_begin_within_a_page() {
    let (pages, _) =
        read(&[sound_object(), sound_object(), end_page(), page(&[sound_object()])].concat());
    assert_eq!((symbol_counts(&pages), fault_ids(&pages[0])), (vec![1], vec!["800200".into()]));
}

#[test]
fn reading_resumes_after_damage() {
    let [first, second, third] = three_pages();
    for damage in ["FFFFFFFFFFFFFF", "0000", "0010 1234 00", "0040 D603 00", "7000 D603 00"] {
        let (pages, after) = read(&[&first[..], &hex(damage), &second, &third].concat());
        assert_eq!(symbol_counts(&pages), [1, 2, 3], "{damage}");
        let offsets: Vec<_> = pages[1].faults().iter().map(|fault| fault.offset()).collect();
        assert_eq!((offsets, after.faults()), (vec![first.len() as u64], &[][..]), "{damage}");
    }
}

#[test]
fn a_byte_lost_between_pages_leaves_each_symbol_on_its_own_page() {
    let [first, second, third] = three_pages();
    // From the End Page to the end of the Begin Page.
    for lost in first.len() - 5..first.len() + 9 {
        let mut input = [&first[..], &second, &third].concat();
        input.remove(lost);
        assert_eq!(symbol_counts(&read(&input).0), [1, 2, 3], "byte {lost}");
    }
}

#[test]
fn damage_never_makes_a_symbol_of_other_data() {
    let whole = page(&[object_of(code_39(), &["80 0090 0120 C1C2C3C4C5C6"]), sound_object()]);
    let mut shortened = whole.clone();
    shortened[9 + 43 + 1] -= 3;
    // The End of one object and the control of the next are lost.
    let mut joined = whole;
    joined[9 + 43 + 16..][..5 + 43].fill(0xEE);
    for (input, expected) in [(shortened, &[b"A"][..]), (joined, &[])] {
        let (pages, _) = read(&input);
        let symbols =
            pages[0].objects().iter().flat_map(|placed| placed.object().unwrap().symbols());
        assert_eq!(symbols.map(|symbol| symbol.data()).collect::<Vec<_>>(), expected);
        assert!(!pages[0].faults().is_empty());
    }
}

#[test]
fn a_damaged_record_costs_only_its_own_commands() {
    let [first, mut second, third] = three_pages().map(|page| record(&page));
    second[3] ^= 0x10;
    let (pages, _) = read(&[&first[..], &second, &third].concat());
    assert_eq!(
        (symbol_counts(&pages), pages[1].faults()[0].offset()),
        (vec![1, 3], first.len() as u64)
    );
}

#[test]
fn a_record_that_ends_early_is_reported_even_between_pages() {
    let input = &record(&page(&[]).repeat(2))[..16 + 14];
    let (pages, after) = read(input);
    let offsets: Vec<_> = after.faults().iter().map(|fault| fault.offset()).collect();
    assert_eq!((pages.len(), offsets), (1, vec![30]));
}
