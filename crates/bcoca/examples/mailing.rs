//! Writes the sample job to stamp: three customers' statements, with text and no bar codes.
//!
//! `cargo run --example mailing > samples/mailing.afp`
//!
//! Each statement is a page group with two Tag Logical Elements (TLEs), as composition tools write
//! them. The crate writes only bar codes, so the structured fields are put together here.

use std::io::{self, Write};

/// Each customer's account number, ZIP Code and pages. All are made up.
const STATEMENTS: [(&str, &str, u16); 3] =
    [("004217", "12345678901", 1), ("004218", "005011234", 3), ("004305", "99950", 2)];

/// Two unit bases of ten inches, and 14,400 units in each: 1440 to the inch.
const UNITS: [u8; 6] = [0, 0, 0x38, 0x40, 0x38, 0x40];
/// 8.5 by 11 inches in those units.
const LETTER: [u8; 6] = [0, 0x2F, 0xD0, 0, 0x3D, 0xE0];
/// A triplet that says that text is in CCSID 500, which is EBCDIC.
const ENCODING: [u8; 6] = [6, 0x01, 0, 0, 0x01, 0xF4];

// The last two bytes of each structured field's identifier.
const BEGIN_DOCUMENT: u16 = 0xA8A8;
const END_DOCUMENT: u16 = 0xA9A8;
const BEGIN_PAGE_GROUP: u16 = 0xA8AD;
const END_PAGE_GROUP: u16 = 0xA9AD;
const TAG_LOGICAL_ELEMENT: u16 = 0xA090;
const BEGIN_PAGE: u16 = 0xA8AF;
const END_PAGE: u16 = 0xA9AF;
const BEGIN_ENVIRONMENT: u16 = 0xA8C9;
const END_ENVIRONMENT: u16 = 0xA9C9;
const PAGE_DESCRIPTOR: u16 = 0xA6AF;
const TEXT_DESCRIPTOR: u16 = 0xB19B;
const BEGIN_TEXT: u16 = 0xA89B;
const TEXT_DATA: u16 = 0xEE9B;
const END_TEXT: u16 = 0xA99B;

fn main() -> io::Result<()> {
    let mut job = Job::default();
    job.field(BEGIN_DOCUMENT, &[&ebcdic("MAILING "), &[0, 0], &ENCODING]);
    for (account, zip, pages) in STATEMENTS {
        let name = ebcdic(&format!("ST{account}"));
        job.field(BEGIN_PAGE_GROUP, &[&name]);
        job.tle("ACCOUNT", account);
        job.tle("ZIP", zip);
        for page in 1..=pages {
            job.page(&[
                &format!("STATEMENT OF ACCOUNT {account}"),
                &format!("PAGE {page} OF {pages}"),
                &format!("ZIP CODE {zip}"),
            ]);
        }
        job.field(END_PAGE_GROUP, &[&name]);
    }
    job.field(END_DOCUMENT, &[&ebcdic("MAILING ")]);
    io::stdout().write_all(&job.bytes)
}

#[derive(Default)]
struct Job {
    bytes: Vec<u8>,
    pages: u32,
}

impl Job {
    fn field(&mut self, id: u16, parts: &[&[u8]]) {
        let data = parts.concat();
        let ([high, low], [kind, category]) =
            ((8 + data.len() as u16).to_be_bytes(), id.to_be_bytes());
        self.bytes.extend([0x5A, high, low, 0xD3, kind, category, 0, 0, 0]);
        self.bytes.extend(data);
    }

    /// The name is a triplet X'02' of type X'0B', and the value is a triplet X'36'.
    fn tle(&mut self, name: &str, value: &str) {
        let [name_length, value_length] = [name, value].map(|text| 4 + text.len() as u8);
        let (name_head, value_head) = ([name_length, 0x02, 0x0B, 0], [value_length, 0x36, 0, 0]);
        self.field(TAG_LOGICAL_ELEMENT, &[&name_head, &ebcdic(name), &value_head, &ebcdic(value)]);
    }

    /// Sets the lines in the printer's default font, an inch from the top left corner.
    fn page(&mut self, lines: &[&str]) {
        self.pages += 1;
        let name = ebcdic(&format!("PAGE{:04}", self.pages));
        self.field(BEGIN_PAGE, &[&name]);
        self.field(BEGIN_ENVIRONMENT, &[]);
        self.field(PAGE_DESCRIPTOR, &[&UNITS, &LETTER, &[0; 3]]);
        self.field(TEXT_DESCRIPTOR, &[&UNITS, &LETTER, &[0; 2]]);
        self.field(END_ENVIRONMENT, &[]);
        self.field(BEGIN_TEXT, &[]);
        for (line, row) in lines.iter().zip(0_u16..) {
            // A chain of text controls: move down, move across, and the characters.
            let ([y1, y0], [x1, x0]) = ((1440 + 360 * row).to_be_bytes(), 1440_u16.to_be_bytes());
            let controls =
                [0x2B, 0xD3, 4, 0xD3, y1, y0, 4, 0xC7, x1, x0, 2 + line.len() as u8, 0xDA];
            self.field(TEXT_DATA, &[&controls, &ebcdic(line)]);
        }
        self.field(END_TEXT, &[]);
        self.field(END_PAGE, &[&name]);
    }
}

/// Capitals and digits; anything else becomes a blank.
fn ebcdic(text: &str) -> Vec<u8> {
    let translate = |ascii| match ascii {
        b'A'..=b'I' => 0xC1 + (ascii - b'A'),
        b'J'..=b'R' => 0xD1 + (ascii - b'J'),
        b'S'..=b'Z' => 0xE2 + (ascii - b'S'),
        b'0'..=b'9' => 0xF0 + (ascii - b'0'),
        _ => 0x40,
    };
    text.bytes().map(translate).collect()
}
