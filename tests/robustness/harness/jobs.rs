//! Print streams to start from, assembled with the syntax of bcoca-stream's own tests.

#[allow(dead_code, reason = "its own tests use the rest")]
#[path = "../../../crates/bcoca-stream/tests/ipds/host.rs"]
mod host;
#[allow(dead_code, reason = "its own tests use the rest")]
#[path = "../../../crates/bcoca-stream/tests/modca/syntax.rs"]
mod syntax;

use std::io;

use bcoca_core::{Angle, Color};
use bcoca_stream::{Placement, ipds, modca};

use super::Target;
use super::transport::control;
pub(crate) use host::record;

const STATEMENT: &[u8] = include_bytes!("../../../samples/statement.afp");

/// Jobs that use every kind of resource and include, in more than one framing.
pub(crate) fn varied(target: Target) -> Vec<Vec<u8>> {
    match target {
        Target::Bsd | Target::Bsa => Vec::new(),
        Target::Modca => {
            let file = print_file();
            let fields = syntax::split(&file);
            let word =
                |field: &[u8]| [&(field.len() as u16 + 4).to_be_bytes(), &[0; 2], field].concat();
            let with_descriptor_words = fields.iter().copied().flat_map(word).collect();
            vec![fields.join(&b"\r\n"[..]), with_descriptor_words, STATEMENT.to_vec(), file]
        }
        Target::Ipds => {
            let job = host::varied_job();
            vec![job.chunks(100).flat_map(host::record).collect(), job, host::sheets_job()]
        }
        Target::Ppd => {
            let jobs =
                [host::varied_job(), host::page(&[host::faulty_symbol()]), host::sheets_job()];
            let dialogue = jobs.iter().flat_map(|job| [record(job), control(0x0D)].concat());
            let replies = host::hex(
                "000C D6FF 20 01 0000 0000 AABB  000C D6FF 40 0001 01 0000 0000 \
                 000D D6FF 00 80 0000 0000 010000  000A D6FF 00 00 0001 0000",
            );
            vec![
                [control(0x01), control(0x05), dialogue.collect()].concat(),
                [control(0x02), control(0x06), record(&replies)].concat(),
            ]
        }
    }
}

/// A page with one object in a turned, colored area, if the target's writer takes the object.
pub(crate) fn carrying(target: Target, bsd: &[u8], bsas: &[&[u8]]) -> io::Result<Vec<u8>> {
    let area = Placement::new(7.0, 1.0, 8.0, 6.0)
        .with_angle(Angle::from_degrees(90))
        .with_color(Color::Named(6));
    macro_rules! written {
        ($writer:ty) => {{
            let mut writer = <$writer>::new(Vec::new());
            writer.begin_page(8.5, 11.0)?;
            writer.bar_code(&area, bsd, bsas)?;
            writer.end_page()?;
            writer.finish()
        }};
    }
    match target {
        Target::Ipds => written!(ipds::Writer<_>),
        Target::Ppd => written!(ipds::Writer<_>).map(|commands| record(&commands)),
        _ => written!(modca::Writer<_>),
    }
}

fn print_file() -> Vec<u8> {
    use syntax::*;

    let mapping = group(&[fqn(0xCE, &token("LOGO")), fqn(0xBE, &[0, 1])]);
    let with_image = Object {
        maps: field(0xABC3, &mapping),
        bsd: hex(&CODE_39.replace("01 01 FF", "20 12 FF")),
        bsas: vec![hex("80 001E 003C 000000030000000000 00 0017 \
                        16 0000 0001 64 0001 0028 0028 0000 F0 64 0001 0014 0014 10 414650")],
        ..at(0, 0)
    };
    let resources = [
        resource("F", form_map()),
        resource("O", overlay(&[at(0, 0).bytes(), ips("S", (9, 9))])),
        resource("S", segment(&[at(0, 0).bytes()])),
        resource("B", with_image.bytes()),
        resource("LOGO", pair(0x92, &token("LOGO"), &[field(0xEE92, b"image")])),
        resource("SAVED", document(&[page(&[at(0, 0).bytes()])])),
    ];
    let font = [fqn(0x8E, &token("X0FONT")), hex("04240501 141F 0505 00F0"), vec![0; 14]];
    let saved = [token(""), hex("0000000000000000 80"), fqn(0x83, &token("SAVED"))];
    let saved = field(0xAFAF, &[saved.concat(), hex("085A AF00 00000000")].concat());
    let includes = [ipo("O", (7200, 9), 90), Iob::default().bytes(), saved];
    let first = page_with(&[field(0xAB8A, &group(&font))], &includes);
    print_file(&resources, &[field(0xABCC, &token("M")), first, page(&[at(0, 0).bytes()])])
}

/// Duplex, with the overlay on the front of the medium and on each page.
fn form_map() -> Vec<u8> {
    use syntax::*;

    let controls = [
        field(0xB1DF, &[hex("0C000000 01000000"), token("O")].concat()),
        field(0xB1AF, &hex("01 0A 000000 000000 0000 01  0A 000018 000030 0000 00")),
        field(0xA688, &[per_inch(240), vec![0; 7]].concat()),
        field(0xA288, &hex("000100010001 000200020002")),
        field(0xA788, &hex("01FF F201 F402")),
        field(0xA788, &hex("02FF F402")),
        field(0xA7AF, &[hex("0000 136C DF"), token("O"), point((0, 240)), angle(0)].concat()),
    ];
    pair(0xCD, &token("F"), &[pair(0xCC, &token("M"), &controls)])
}
