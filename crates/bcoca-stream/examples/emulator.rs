//! A small IPDS printer that prints nothing but bar codes, and those as lines of text.
//!
//! `cargo run -p bcoca-stream --example emulator [PORT]` listens on the loopback address for one
//! host after another. A host sends PPD/PPR records, as print servers do, or bare IPDS commands.

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::time::Duration;

use bcoca_core::Device;
use bcoca_stream::Page;
use bcoca_stream::ipds::{Event, Printer, Receiver};

/// How long a host may stall within a record or a command.
const DEADLINE: Duration = Duration::from_secs(10);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::args().nth(1).map_or(Ok(0), |port| port.parse());
    let listener = listen(port.map_err(|_| "the port must be a number up to 65535")?)?;
    eprintln!("listening on {}", listener.local_addr()?);
    for host in listener.incoming() {
        if let Err(error) = host.and_then(|host| serve(host, &mut io::stdout())) {
            eprintln!("the connection failed: {error}");
        }
    }
    Ok(())
}

/// Port 0 is one that the system picks.
fn listen(port: u16) -> io::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
}

/// Answers a host until it hangs up.
fn serve(host: TcpStream, out: &mut impl Write) -> io::Result<()> {
    let mut printer = Printer::new(Receiver::new(Device::default()), host, DEADLINE)?;
    while let Some(event) = printer.next_event()? {
        // A whole printer draws its text, images and graphics from the other events.
        if let Event::Page(page) | Event::Discarded(page) = event {
            print(page, out)?;
        }
        if let Event::Discarded(page) = event {
            eprintln!("page {} is discarded", page.number());
        }
    }
    Ok(())
}

fn print(page: &Page, out: &mut impl Write) -> io::Result<()> {
    let number = page.number();
    for fault in page.faults() {
        writeln!(out, "page {number}: {fault}")?;
    }
    for placed in page.objects() {
        for report in placed.reports() {
            writeln!(out, "page {number}: {} {}", report.exception.condition(), report.exception)?;
        }
        let Some(object) = placed.object() else { continue };
        for symbol in object.symbols() {
            let (name, data) =
                (object.symbology_name().unwrap_or_default(), symbol.data().escape_ascii());
            let bounds = object.page_transform().bounds(&symbol.bounds());
            writeln!(
                out,
                "page {number}: {name} \"{data}\" at {:.3}, {:.3} in",
                bounds.x, bounds.y
            )?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use bcoca_core::Bsd;
    use bcoca_stream::Placement;
    use bcoca_stream::ipds::{Connection, Sense, Writer};

    use super::*;

    /// The acknowledge type and the special data of the reply.
    fn exchange(printer: &mut TcpStream, commands: &[u8]) -> io::Result<(u8, Vec<u8>)> {
        printer.write_all(commands)?;
        let mut header = [0; 24];
        printer.read_exact(&mut header)?;
        let mut data =
            vec![0; usize::from(u16::from_be_bytes([header[0], header[1]])) - header.len()];
        printer.read_exact(&mut data)?;
        Ok((header[5], data))
    }

    /// A page with a Code 39 symbol at (1.1, 2.2) inches, whose End Page asks for a reply.
    fn page(ebcdic: &[u8]) -> io::Result<Vec<u8>> {
        let (bsd, bsa) =
            (Bsd::new(0x01, 0x01).to_bytes(), [b"\x00\x00\x90\x01\x20", ebcdic].concat());
        let mut writer = Writer::new(Vec::new());
        writer.begin_page(8.5, 11.0)?;
        writer.bar_code(&Placement::new(1.0, 2.0, 3.0, 1.0), &bsd, &[&bsa])?;
        let mut commands = writer.finish()?;
        commands.splice(commands.len() - 1.., [0x80]);
        Ok(commands)
    }

    #[test]
    fn a_host_of_bare_commands_is_served() -> io::Result<()> {
        let listener = listen(0)?;
        let mut printer = TcpStream::connect(listener.local_addr()?)?;
        printer.set_read_timeout(Some(Duration::from_secs(60)))?;
        let emulator = std::thread::spawn(move || {
            let mut lines = Vec::new();
            serve(listener.accept()?.0, &mut lines).map(|()| lines)
        });

        let has = |data: &[u8], part: &[u8]| data.windows(part.len()).any(|window| window == part);
        let (kind, model) = exchange(&mut printer, b"\x00\x05\xD6\xE4\x80")?;
        assert!(kind == 0x41 && has(&model, b"\xC2\xC3\xFF\x20"));
        let (kind, characteristics) = exchange(&mut printer, b"\x00\x07\xD6\x8F\x80\xF3\x00")?;
        assert!(kind == 0x46 && has(&characteristics, b"\x00\x0F\xFF\x20"));
        assert_eq!(exchange(&mut printer, &page(b"\xC1\xC6\xD7")?)?, (0x40, vec![]));
        let (kind, sense) = exchange(&mut printer, &page(b"\x81")?)?;
        assert_eq!((kind, Sense::parse(&sense).unwrap().id().to_string()), (0xC0, "082100".into()));
        drop(printer);

        let lines = String::from_utf8(emulator.join().unwrap()?).unwrap();
        let [first, second] = lines.lines().collect::<Vec<_>>()[..] else { panic!("{lines}") };
        assert_eq!(first, "page 1: code39 \"AFP\" at 1.100, 2.200 in");
        assert!(second.starts_with("page 2: EC-2100 "), "{second}");
        Ok(())
    }

    #[test]
    fn a_host_of_records_is_served() -> io::Result<()> {
        let listener = listen(0)?;
        let address = listener.local_addr()?;
        let host = std::thread::spawn(move || {
            Connection::open(address, Duration::from_secs(60))?.send(&page(b"\xC1\xC6\xD7")?)
        });
        let mut lines = Vec::new();
        serve(listener.accept()?.0, &mut lines)?;
        assert_eq!(host.join().unwrap()?.counters().received, 1);
        assert_eq!(lines, b"page 1: code39 \"AFP\" at 1.100, 2.200 in\n");
        Ok(())
    }
}
