//! Runs commands through a receiver or a reader and keeps what comes out.

use bcoca_core::Device;
use bcoca_stream::ipds::{Event, Receiver, Sense};
use bcoca_stream::{Page, Reader};

use crate::host::Bytes;

/// A device without pels, so that coordinates are exact.
pub(crate) fn exact() -> Device {
    Device::default().with_resolution(None)
}

#[derive(Debug, Default)]
pub(crate) struct Output {
    pub(crate) pages: Vec<Page>,
    pub(crate) discarded: Vec<Page>,
    pub(crate) replies: Vec<Bytes>,
    pub(crate) senses: Vec<Sense>,
    /// The second byte of the code of each command that the emulator saw.
    pub(crate) codes: Bytes,
}

impl Output {
    pub(crate) fn take_from(&mut self, receiver: &mut Receiver) {
        while let Some(event) = receiver.next_event() {
            match event {
                Event::Page(page) => self.pages.push(page.clone()),
                Event::Discarded(page) => self.discarded.push(page.clone()),
                Event::Command(command) => self.codes.push(command.code() as u8),
                Event::Ack(reply) => self.replies.push(reply.to_vec()),
                Event::Nack(reply) => {
                    self.replies.push(reply.to_vec());
                    self.senses.extend(Sense::parse(&reply[reply.len() - Sense::LENGTH..]));
                }
                _ => {}
            }
        }
    }

    pub(crate) fn ids(&self) -> Vec<String> {
        self.senses.iter().map(|sense| sense.id().to_string()).collect()
    }
}

pub(crate) fn receive(commands: &[Bytes]) -> Output {
    receive_on(exact(), commands)
}

pub(crate) fn receive_on(device: Device, commands: &[Bytes]) -> Output {
    run(&mut Receiver::new(device), commands)
}

pub(crate) fn on_letter(commands: &[Bytes]) -> Output {
    run(&mut Receiver::with_medium(exact(), 8.5, 11.0), commands)
}

pub(crate) fn run(receiver: &mut Receiver, commands: &[Bytes]) -> Output {
    let mut output = Output::default();
    receiver.feed(&commands.concat());
    output.take_from(receiver);
    output
}

/// The pages of a capture, and then one that has only the faults after them.
pub(crate) fn read(input: &[u8]) -> (Vec<Page>, Page) {
    let mut reader = Reader::new(input, &exact()).unwrap().with_sheet_objects();
    let (mut pages, mut page) = (Vec::new(), Page::new());
    while reader.read_page(&mut page).unwrap() {
        pages.push(page.clone());
    }
    (pages, page)
}

/// X, Y, width and height of each symbol's bars on the page, in mils.
pub(crate) fn bounds(page: &Page) -> Vec<[i32; 4]> {
    let objects = page.objects().iter().map(|placed| placed.object().unwrap());
    let rects = objects.flat_map(|object| {
        object.symbols().iter().map(|it| object.page_transform().bounds(&it.bounds()))
    });
    rects
        .map(|it| [it.x, it.y, it.width, it.height].map(|inches| (inches * 1000.0).round() as i32))
        .collect()
}

/// The bounds on the one page of a job that has no faults.
pub(crate) fn placed(commands: &[Bytes]) -> Vec<[i32; 4]> {
    let output = receive(commands);
    assert_eq!(
        (output.pages.len(), output.ids()),
        (1, vec![]),
        "{:?}",
        output.pages.first().map(Page::faults)
    );
    bounds(&output.pages[0])
}

/// The IPDS ID of each fault that has one.
pub(crate) fn fault_ids(page: &Page) -> Vec<String> {
    page.faults().iter().filter_map(|fault| Some(fault.ipds_id()?.to_string())).collect()
}
