//! A host that resends by the counters gets each page printed once, on its own side of the paper.

use std::collections::VecDeque;

use bcoca_core::IpdsId;
use bcoca_stream::Face;
use bcoca_stream::ipds::{Event, Host, Receiver, Reply};
use fastrand::Rng;

use crate::host::*;
use crate::printer::exact;

const PAGES: u16 = 24;

/// A printer at the far end of a connection that delays and cuts the bytes in both directions.
struct Line {
    random: Rng,
    host: Host,
    receiver: Receiver,
    to_printer: VecDeque<u8>,
    to_host: VecDeque<u8>,
    /// The number in the symbol of each page that was printed, with its sheet and side.
    printed: Vec<(u16, u64, Face)>,
}

impl Line {
    fn exchange(&mut self, commands: &[u8]) -> Reply {
        self.host.send(commands).unwrap();
        for _ in 0..100_000 {
            self.to_printer.extend(self.host.take_output());
            self.receiver.feed(&cut(&mut self.to_printer, &mut self.random));
            self.run_printer();
            self.host.feed(&cut(&mut self.to_host, &mut self.random));
            if let Some(reply) = self.host.next_reply().unwrap() {
                return reply;
            }
        }
        panic!("the dialogue has stalled");
    }

    fn run_printer(&mut self) {
        while let Some(event) = self.receiver.next_event() {
            match event {
                Event::Ack(bytes) | Event::Nack(bytes) => self.to_host.extend(bytes),
                Event::Page(page) => {
                    let symbol = &page.objects()[0].object().unwrap().symbols()[0];
                    let number = str::from_utf8(symbol.data()).unwrap().parse().unwrap();
                    self.printed.push((number, page.side().sheet(), page.side().face()));
                }
                // Out of paper, a jam, or a page that is too large.
                Event::Command(_) if self.random.u8(..60) == 0 => {
                    let id = [[0x40, 0x01, 0x00], [0x40, 0xE5, 0x00], [0x02, 0xAF, 0x01]];
                    self.receiver.reject(IpdsId(self.random.choice(id).unwrap()));
                }
                _ => {}
            }
        }
    }
}

fn cut(bytes: &mut VecDeque<u8>, random: &mut Rng) -> Bytes {
    let most = random.choice([3, 40, 2000]).unwrap();
    bytes.drain(..bytes.len().min(random.usize(..=most))).collect()
}

/// A page whose first symbol is its number. One in four has a fault after that.
fn numbered_page(number: u16, random: &mut Rng) -> Bytes {
    let symbol = format!("80 0090 0120 F{} F{}", number / 10, number % 10);
    let fault = match random.u8(..16) {
        0 => faulty_symbol(),
        1 => [faulty_symbol(), include_overlay(9, 0, 0, 0)].concat(),
        2 => object_of(code_39_but(|it| it.height_multiplier = 0), &[]),
        3 => end(),
        _ => vec![],
    };
    page(&[object_of(code_39(), &[&symbol]), fault])
}

#[test]
fn every_page_is_printed_exactly_once() {
    let (mut nacks, mut resent) = (0, 0);
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let (sides, partitions) = (random.u16(1..=2), random.u16(1..=2));
        let subgroup = format!("0601 C1{:02X} C2{partitions:02X}", sides - 1);
        let handling = format!("C1 {:02X} {:02X}", random.u8(..2), random.u8(..4));
        let setup = [ehc(&handling), lcc(&subgroup.repeat(sides.into()))].concat();
        let mut line = Line {
            random: random.fork(),
            host: Host::new(),
            receiver: Receiver::new(exact()).over_tcp(),
            to_printer: VecDeque::new(),
            to_host: VecDeque::new(),
            printed: Vec::new(),
        };
        while !line.exchange(&setup).nacks().is_empty() {}
        let mut counters = line.exchange(&[]).counters();
        while counters.stacked.pages < PAGES {
            let window = counters.received..PAGES.min(counters.received + random.u16(1..7));
            let pages: Bytes =
                window.clone().flat_map(|it| numbered_page(it, &mut random)).collect();
            let discard = if random.u8(..8) == 0 { xoa("F200") } else { vec![] };
            let reply = line.exchange(&[pages, discard].concat());
            counters = reply.counters();
            nacks += reply.nacks().len();
            resent += window.end - counters.received;
        }
        let expected = (0..PAGES).map(|number| {
            let side = number / partitions;
            (
                number,
                u64::from(side / sides + 1),
                [Face::Front, Face::Back][usize::from(side % sides)],
            )
        });
        assert_eq!(line.printed, expected.collect::<Vec<_>>(), "seed {seed}");
    }
    assert!(nacks > 500 && resent > 1000, "only {nacks} NACKs and {resent} pages to resend");
}
