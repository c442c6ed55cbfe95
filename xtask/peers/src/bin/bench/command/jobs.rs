//! Writes the AFP files that the command is timed on.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use bcoca::stream::{ipds, modca};

use crate::objects::{Settings, area};
use crate::{PAYLOADS, class_named};

/// Letter pages, each with one symbol of each kind and then `filler`.
pub fn write(
    path: &Path,
    kinds: &[(&Settings, &[String])],
    pages: usize,
    filler: &[u8],
) -> Result<()> {
    let mut objects = Vec::new();
    for (settings, payloads) in kinds {
        let bsas =
            payloads.iter().map(|payload| settings.bsa(payload)).collect::<Result<Vec<_>>>()?;
        objects.push((settings.bar_code.bsd()?, bsas));
    }
    let file = RefCell::new(BufWriter::new(File::create(path)?));
    let mut writer = modca::Writer::new(Shared(&file));
    for page in 0..pages {
        writer.begin_page(8.5, 11.0)?;
        for (third, (bsd, bsas)) in (0..).zip(&objects) {
            writer.bar_code(&area(third), bsd, &[&bsas[page % bsas.len()]])?;
        }
        file.borrow_mut().write_all(filler)?;
        writer.end_page()?;
    }
    Ok(writer.finish()?.flush()?)
}

/// The same for these classes of the workload, whose payloads recur.
pub fn write_classes(path: &Path, names: &[&str], pages: usize, filler: &[u8]) -> Result<()> {
    let kinds =
        names.iter().map(|name| Ok((Settings::of(name)?, class_named(name).payloads(PAYLOADS))));
    let kinds = kinds.collect::<Result<Vec<_>>>()?;
    let kinds: Vec<_> =
        kinds.iter().map(|(settings, payloads)| (settings, &payloads[..])).collect();
    write(path, &kinds, pages, filler)
}

/// Jobs that are mostly not bar codes: a name, the number of pages, and what else is on each.
pub fn statements() -> [(&'static str, usize, Vec<u8>); 2] {
    let (text, image) = (TEXT, 0xFB);
    let illustrated = [
        object(text, field([0xEE, text], 3000)),
        object(image, field([0xEE, image], 8000).repeat(3)),
    ];
    [
        ("3 KB of text and a 24 KB image on each page", 10_000, illustrated.concat()),
        ("60 text fields of 100 bytes on each page", 40_000, text_fields()),
    ]
}

/// The same job in both envelopes. Each page has 60 pieces of text, an Intelligent Mail Barcode
/// with a serial number of its own, a Data Matrix and a QR Code.
pub fn write_mailing(afp: &Path, ipds: &Path, pages: usize) -> Result<()> {
    let mut kinds = Vec::new();
    for name in ["imb", "datamatrix-34", "qr-60"] {
        kinds.push((Settings::of(name)?, class_named(name).payloads(pages)));
    }
    for (serial, payload) in kinds[0].1.iter_mut().enumerate() {
        payload.replace_range(..20, &format!("00270123456{serial:09}"));
    }
    let borrowed: Vec<_> = kinds.iter().map(|kind| (&kind.0, &kind.1[..])).collect();
    write(afp, &borrowed, pages, &text_fields())?;

    let write_text = [&[0, 105, 0xD6, 0x2D, 0][..], &[0xC1; 100]].concat().repeat(60);
    let file = RefCell::new(BufWriter::new(File::create(ipds)?));
    let mut writer = ipds::Writer::new(Shared(&file));
    for page in 0..pages {
        writer.begin_page(8.5, 11.0)?;
        for (third, (settings, payloads)) in (0..).zip(&kinds) {
            let bsa = settings.bsa(&payloads[page])?;
            writer.bar_code(&area(third), &settings.bar_code.bsd()?, &[&bsa])?;
        }
        file.borrow_mut().write_all(&write_text)?;
        writer.end_page()?;
    }
    Ok(writer.finish()?.flush()?)
}

/// The category code of presentation text.
const TEXT: u8 = 0x9B;

fn text_fields() -> Vec<u8> {
    object(TEXT, field([0xEE, TEXT], 100).repeat(60))
}

fn object(kind: u8, data: Vec<u8>) -> Vec<u8> {
    [field([0xA8, kind], 8), data, field([0xA9, kind], 8)].concat()
}

fn field(id: [u8; 2], length: u16) -> Vec<u8> {
    let introducer = [&[0x5A][..], &(length + 8).to_be_bytes(), &[0xD3], &id, &[0; 3]].concat();
    [introducer, vec![0xC1; length.into()]].concat()
}

/// Lets the filler be written between the writer's fields.
struct Shared<'a>(&'a RefCell<BufWriter<File>>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}
