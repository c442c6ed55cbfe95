//! Both sides on the loopback address, with peers that stall or hang up.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use bcoca_stream::ipds::{Connection, Event, Printer, Receiver};

use crate::host::*;
use crate::printer::exact;

const SHORT: Duration = Duration::from_millis(150);
const LONG: Duration = Duration::from_secs(60);

/// Runs `host` against a printer, and returns how many pages that printed, or why it stopped.
fn serve(deadline: Duration, host: impl FnOnce(TcpStream) + Send) -> io::Result<usize> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let stream = TcpStream::connect(listener.local_addr()?)?;
    thread::scope(|scope| {
        scope.spawn(|| host(stream));
        let mut printer = Printer::new(Receiver::new(exact()), listener.accept()?.0, deadline)?;
        let mut pages = 0;
        while let Some(event) = printer.next_event()? {
            pages += usize::from(matches!(event, Event::Page(_)));
        }
        Ok(pages)
    })
}

#[test]
fn a_host_may_rest_between_commands_but_not_trickle_or_stop_within_one() {
    let rests = serve(SHORT * 3, |mut stream| {
        stream.write_all(&record(&page(&[]))).unwrap();
        thread::sleep(SHORT * 6);
        stream.write_all(&record(&page(&[]))).unwrap();
    });
    assert_eq!(rests.unwrap(), 2);

    let trickles = serve(SHORT, |mut stream| {
        for byte in record(&command(0x03, &[0; 1000])) {
            thread::sleep(SHORT / 20);
            if stream.write_all(&[byte]).is_err() {
                return;
            }
        }
    });
    assert_eq!(trickles.unwrap_err().to_string(), "the host has stalled for 150ms");

    let stops = serve(LONG, |mut stream| stream.write_all(&begin_page(1)[..7]).unwrap());
    assert_eq!(stops.unwrap_err().kind(), ErrorKind::UnexpectedEof);
    let two_commands = record(&nop().repeat(2));
    let stops = serve(LONG, |mut stream| stream.write_all(&two_commands[..21]).unwrap());
    assert_eq!(stops.unwrap_err().kind(), ErrorKind::UnexpectedEof);
}

#[test]
fn a_host_of_bare_commands_that_never_asks_gets_its_nack_at_the_end() {
    let pages = serve(LONG, |mut stream| {
        stream.write_all(&[page(&[faulty_symbol()]), page(&[])].concat()).unwrap();
        stream.shutdown(Shutdown::Write).unwrap();
        let mut replies = Vec::new();
        stream.read_to_end(&mut replies).unwrap();
        assert_eq!(replies[..8], hex("0030 D6FF 00 C0 0001"));
    });
    assert_eq!(pages.unwrap(), 1);
}

#[test]
fn a_host_that_only_listens_gets_its_nacks_before_the_deadline_and_may_go_on() {
    let pages = serve(LONG, |mut stream| {
        stream.write_all(&page(&[faulty_symbol(), include_overlay(1, 0, 0, 0)])).unwrap();
        stream.set_read_timeout(Some(LONG / 2)).unwrap();
        let mut nacks = [0; 2 * 0x30];
        stream.read_exact(&mut nacks).unwrap();
        assert_eq!([&nacks[24..26], &nacks[72..74]], [hex("0821"), hex("0292")]);
        stream.write_all(&page(&[])).unwrap();
    });
    assert_eq!(pages.unwrap(), 2);
}

#[test]
fn a_host_that_asks_cannot_go_on_past_a_nack_that_it_may_not_have_seen() {
    let outcome = serve(SHORT * 3, |mut stream| {
        stream.write_all(&[flagged(ARQ, nop()), page(&[faulty_symbol()])].concat()).unwrap();
        stream.set_read_timeout(Some(LONG)).unwrap();
        let mut replies = Vec::new();
        stream.read_to_end(&mut replies).unwrap();
        assert_eq!(replies[0x18..][..8], hex("0030 D6FF 00 C0 0001"));
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::TimedOut);
}

#[test]
fn a_printer_that_stalls_or_hangs_up_is_an_error() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let error = Connection::open(address, SHORT).unwrap_err();
    assert_eq!(error.to_string(), "the printer has stalled for 150ms");

    drop(listener.accept());
    let host = thread::spawn(move || Connection::open(address, LONG));
    listener.accept().unwrap().0.read_exact(&mut [0; 16]).unwrap();
    assert_eq!(host.join().unwrap().unwrap_err().kind(), ErrorKind::UnexpectedEof);
}
