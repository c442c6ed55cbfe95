//! The exported files, read back, do what the vectors say.

use bcoca_core::{Device, Object, Processor};
use bcoca_stream::{Page, Reader};

use super::{CASES, EXPORT, assert_same_symbols, on_the_default_device};
use crate::suite::Case;

/// Gives each page to `check`, with the index of its case.
fn read_back(file: &[u8], mut check: impl FnMut(usize, &mut Page)) {
    let (mut reader, mut page) = (Reader::new(file, &Device::default()).unwrap(), Page::new());
    for index in 0..CASES.len() {
        assert!(reader.read_page(&mut page).unwrap());
        check(index, &mut page);
    }
    assert!(!reader.read_page(&mut page).unwrap());
}

fn developed<'a>(case: &Case, page: &'a mut Page) -> &'a Object {
    page.develop(&mut Processor::new(case.device.device()));
    assert_eq!(page.objects().len(), 1, "{case}");
    page.objects()[0].object().unwrap()
}

#[test]
fn the_afp_file_gives_the_exceptions_and_symbols_of_each_vector() {
    read_back(&EXPORT.afp, |index, page| {
        let case = &CASES[index];
        assert!(page.faults().is_empty(), "{case}: {:?}", page.faults());
        if EXPORT.index[index].not_in_afp.is_some() {
            return assert!(page.objects().is_empty(), "{case}");
        }
        let (found, expected) = (developed(case, page), case.process(&case.input));
        assert_eq!(found.exceptions(), expected.exceptions(), "{case}");
        // The file rounds an area's place to 1440ths, which may move its pels.
        if case.environment.area == Default::default() {
            assert_same_symbols(case, found.symbols(), expected.symbols());
        }
    });
}

#[test]
fn the_ipds_file_gives_the_symbols_of_each_valid_vector() {
    read_back(&EXPORT.ipds, |index, page| {
        let case = &CASES[index];
        if EXPORT.index[index].not_in_ipds.is_some() {
            assert!(page.objects().is_empty(), "{case}");
        } else if on_the_default_device(case) && case.exceptions.is_empty() {
            let (found, expected) = (developed(case, page), case.process(&case.input));
            assert_eq!(found.exceptions(), [], "{case}");
            assert_same_symbols(case, found.symbols(), expected.symbols());
        }
    });
}
