//! What the seeded tests share with the fuzzer in xtask/fuzz: how bytes stand for a run, how they
//! are mutated, and what must hold afterwards.
//!
//! An input begins with a [`Setting`]. The rest is a print stream, or for an object the length of
//! the BSD in one byte, the BSD and one BSA.

pub(crate) mod invariants;
pub(crate) mod jobs;
pub(crate) mod mutation;
pub(crate) mod setting;
pub(crate) mod transport;

use bcoca_core::{Object, Processor};
use bcoca_stream::ipds::{Event, Receiver};
use bcoca_stream::{Page, Reader};
pub(crate) use setting::Setting;

/// Which bytes are under test.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Bsd,
    Bsa,
    Modca,
    Ipds,
    Ppd,
}

/// What came of an input, once it has passed the invariants.
#[derive(Clone, Copy)]
pub(crate) enum Outcome<'a> {
    Object(&'a Object),
    Page(&'a Page),
}

impl Target {
    pub(crate) const ALL: [Self; 5] = [Self::Bsd, Self::Bsa, Self::Modca, Self::Ipds, Self::Ppd];

    pub(crate) fn name(self) -> &'static str {
        ["bsd", "bsa", "modca", "ipds", "ppd"][self as usize]
    }

    /// Processes an input and shows each outcome. It panics where an invariant does not hold.
    pub(crate) fn run(self, input: &[u8], mut show: impl FnMut(Outcome<'_>)) {
        let Some((&setting, bytes)) = input.split_first() else { return };
        let setting = Setting(setting);
        match self {
            Self::Bsd | Self::Bsa => process(setting, bytes, &mut show),
            Self::Modca => read(setting, bytes, &mut show),
            Self::Ipds => {
                read(setting, bytes, &mut show);
                receive(setting, bytes, &mut show);
            }
            Self::Ppd => transport::run(setting, bytes, &mut show),
        }
    }
}

/// The input for an object.
pub(crate) fn object_input(setting: Setting, bsd: &[u8], bsa: &[u8]) -> Vec<u8> {
    let length = u8::try_from(bsd.len()).unwrap_or(u8::MAX);
    [&[setting.0, length], &bsd[..length.into()], bsa].concat()
}

/// The BSD and the BSA, from the bytes after the setting.
fn object_parts(bytes: &[u8]) -> (&[u8], &[u8]) {
    let (&length, rest) = bytes.split_first().unwrap_or((&0, &[]));
    rest.split_at(rest.len().min(length.into()))
}

fn process(setting: Setting, bytes: &[u8], show: &mut impl FnMut(Outcome<'_>)) {
    let (bsd, bsa) = object_parts(bytes);
    let (mut processor, mut object) = (Processor::new(setting.device()), Object::new());
    if processor.process(bsd, [bsa], &setting.environment(), &mut object).is_ok() {
        invariants::check_object(&object, setting);
        show(Outcome::Object(&object));
    }
}

fn read(setting: Setting, stream: &[u8], show: &mut impl FnMut(Outcome<'_>)) {
    let Ok(mut reader) = Reader::new(stream, &setting.device()) else { return };
    let (mut processor, mut page) = (Processor::new(setting.device()), Page::new());
    while reader.read_page(&mut page).expect("a slice cannot fail") {
        page.develop(&mut processor);
        invariants::check_page(&page, setting, stream.len());
        show(Outcome::Page(&page));
    }
}

fn receive(setting: Setting, stream: &[u8], show: &mut impl FnMut(Outcome<'_>)) {
    let mut receiver = Receiver::with_medium(setting.device(), 8.5, 11.0);
    receiver.feed(stream);
    while let Some(event) = receiver.next_event() {
        match event {
            Event::Page(page) | Event::Discarded(page) => {
                invariants::check_page(page, setting, stream.len());
                show(Outcome::Page(page));
            }
            Event::Ack(reply) | Event::Nack(reply) => invariants::check_reply(reply),
            _ => {}
        }
    }
}
