//! MO:DCA through the public API. The streams are assembled here from the syntax tables of the
//! MO:DCA Reference, and the expected coordinates are worked out in the comments.

mod bounds;
mod damage;
mod fonts;
mod form_map;
mod framing;
#[cfg(feature = "flatten")]
mod index;
mod limits;
mod pieces;
mod placement;
mod reader;
mod resources;
#[cfg(feature = "flatten")]
mod rewrite;
mod sheets;
mod syntax;
mod writer;

use bcoca_core::{Device, Point, Processor};
use bcoca_stream::{Page, PlacedObject, Reader};

/// The developed pages of an input, and all of its faults.
#[derive(Debug)]
struct Job {
    pages: Vec<Page>,
    trailer: Page,
    faults: Vec<bcoca_stream::Fault>,
}

/// A device without pels, so that positions are exact.
fn exact() -> Device {
    Device::default().with_resolution(None)
}

fn read(input: &[u8]) -> Job {
    read_on(input, &exact())
}

fn read_on(input: &[u8], device: &Device) -> Job {
    Job::new(Reader::new(input, device).unwrap(), device)
}

impl Job {
    fn new(reader: Reader<impl std::io::Read>, device: &Device) -> Self {
        let mut reader = reader.with_sheet_objects();
        let mut job = Self { pages: Vec::new(), trailer: Page::new(), faults: Vec::new() };
        let (mut page, mut processor) = (Page::new(), Processor::new(device.clone()));
        while reader.read_page(&mut page).unwrap() {
            page.develop(&mut processor);
            job.faults.extend_from_slice(page.faults());
            job.pages.push(page.clone());
            assert_eq!(page.number(), job.pages.len() as u64);
        }
        assert!(page.objects().is_empty());
        page.develop(&mut processor);
        job.faults.extend_from_slice(page.faults());
        Self { trailer: page, ..job }
    }

    fn objects(&self) -> impl Iterator<Item = &PlacedObject> {
        self.pages_and_trailer().flat_map(Page::all_objects)
    }

    fn pages_and_trailer(&self) -> impl Iterator<Item = &Page> {
        self.pages.iter().chain([&self.trailer])
    }

    fn first(&self) -> &PlacedObject {
        self.objects().next().unwrap_or_else(|| panic!("no object: {:?}", self.faults))
    }

    /// The data of each symbol.
    fn data(&self) -> Vec<String> {
        let symbols = self.objects().flat_map(|placed| placed.object().unwrap().symbols());
        symbols.map(|symbol| String::from_utf8_lossy(symbol.data()).into()).collect()
    }

    /// For each page, where each symbol's origin is, in 1440ths of an inch.
    fn origins(&self) -> Vec<Vec<(i32, i32)>> {
        let of_object = |placed: &PlacedObject| {
            let object = placed.object().unwrap();
            let corners = object.symbols().iter().map(|symbol| symbol.bounds().corners()[0]);
            corners.map(|corner| units(object.page_transform().apply(corner))).collect::<Vec<_>>()
        };
        self.pages.iter().map(|page| page.objects().iter().flat_map(of_object).collect()).collect()
    }

    fn exceptions(&self) -> Vec<String> {
        let reports = self.objects().flat_map(PlacedObject::reports);
        reports.map(|report| report.exception.condition().to_string()).collect()
    }

    #[track_caller]
    fn clean(self) -> Self {
        assert_eq!((self.faults.as_slice(), self.exceptions()), (&[][..], vec![]));
        self
    }

    /// Asserts that there is one fault for each phrase, and that it holds the phrase.
    #[track_caller]
    fn assert_faults(&self, phrases: &[&str]) {
        assert_phrases(&self.faults, phrases);
    }

    #[track_caller]
    fn assert_notes(&self, phrases: &[&str]) {
        assert_phrases(self.pages_and_trailer().flat_map(Page::notes), phrases);
    }
}

#[track_caller]
fn assert_phrases<'a>(faults: impl IntoIterator<Item = &'a bcoca_stream::Fault>, phrases: &[&str]) {
    let messages: Vec<_> = faults.into_iter().map(ToString::to_string).collect();
    let agree = messages.iter().zip(phrases).all(|(message, phrase)| message.contains(phrase));
    assert!(agree && messages.len() == phrases.len(), "{messages:#?} are not {phrases:#?}");
}

fn units(inches: Point) -> (i32, i32) {
    ((inches.x * 1440.0).round() as i32, (inches.y * 1440.0).round() as i32)
}
