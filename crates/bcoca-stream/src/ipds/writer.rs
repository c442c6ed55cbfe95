//! Writes pages of bar code objects as a host sends them.

use std::io::{self, ErrorKind, Write};

use bcoca_core::{Bsd, UnitBase};

use super::command::{CLASS, Code, HEADER_LENGTH, MAX_LENGTH};
use super::control::{
    AREA_POSITION, DATA_DESCRIPTOR, FIELD_HEADER_LENGTH, OUTPUT_CONTROL, PAGE_COORDINATES,
    POSITION_MAPPING,
};
use crate::Placement;

const UNITS_PER_INCH: f64 = 1440.0;
const UNITS_PER_BASE: [u8; 2] = 14400_u16.to_be_bytes();

/// Writes raw IPDS, measured in 1440ths of an inch.
///
/// Besides the errors of `W`, each method fails with [`ErrorKind::InvalidInput`], and writes
/// nothing, if it is called out of turn or given more than IPDS can carry.
///
/// ```
/// use bcoca_core::Bsd;
/// use bcoca_stream::{Placement, ipds};
///
/// let code_39 = Bsd::new(0x01, 0x01).to_bytes();
/// let symbol = b"\x00\x00\x90\x00\x90\xC1\xC6\xD7"; // "AFP", a tenth of an inch in
/// let mut writer = ipds::Writer::new(Vec::new());
/// writer.begin_page(8.5, 11.0)?;
/// writer.bar_code(&Placement::new(1.0, 1.0, 3.0, 1.0), &code_39, &[symbol])?;
/// writer.end_page()?;
/// assert_eq!(writer.finish()?[2..4], [0xD6, 0xCF]);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    /// The commands of one call.
    commands: Vec<u8>,
    pages: u32,
    in_page: bool,
}

impl<W: Write> Writer<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W) -> Self {
        Self { out, commands: Vec::new(), pages: 0, in_page: false }
    }

    /// Begins a page of this size in inches, at the medium's origin. Page IDs count from 1.
    ///
    /// # Errors
    /// If a page is open, or an extent is not between 1/1440 and 22.75 inches.
    pub fn begin_page(&mut self, width: f64, height: f64) -> io::Result<()> {
        /// Text at 0 and 90 degrees from the corner, and the printer's defaults for the rest.
        const TEXT: [u8; 19] = *b"\0\0\x2D\0\0\0\0\0\xFF\xFF\xFF\xFF\0\0\xFF\xFF\xFF\xFF\xFF";
        self.start(false)?;
        let (width, height) = (extent(width)?, extent(height)?);
        let units = [[UnitBase::TenInches as u8, 0], UNITS_PER_BASE, UNITS_PER_BASE];
        let extents = [[0, 0], width, [0, 0], height];
        self.push(
            Code::LogicalPageDescriptor,
            &[units.as_flattened(), extents.as_flattened(), &[0; 10], &TEXT],
        )?;
        self.push(Code::LogicalPagePosition, &[&[0; 10]])?;
        self.pages = self.pages.wrapping_add(1);
        self.push(Code::BeginPage, &[&self.pages.to_be_bytes()])?;
        self.send(true)
    }

    /// Adds an object: its descriptor, which triplets may follow, and its symbols.
    ///
    /// # Errors
    /// If no page is open, the area is out of range, the BSD has under 23 bytes, or a BSA has under
    /// 5 or over 32,762.
    pub fn bar_code(&mut self, area: &Placement, bsd: &[u8], bsas: &[&[u8]]) -> io::Result<()> {
        self.start(true)?;
        Bsd::parse(bsd).map_err(|short| io::Error::new(ErrorKind::InvalidInput, short))?;
        let origin = [offset(area.x)?, offset(area.y)?, area.angle.code().to_be_bytes()];
        let position = field(AREA_POSITION, &[origin.as_flattened(), &[PAGE_COORDINATES]]);
        let size = [UNITS_PER_BASE, extent(area.width)?, extent(area.height)?];
        let color = area.color.map(|color| color.to_triplet());
        let mapping = [POSITION_MAPPING, 0, 0, 0, 0];
        let base = [UnitBase::TenInches as u8];
        let output = field(
            OUTPUT_CONTROL,
            &[&base, size.as_flattened(), &mapping, color.as_slice().as_flattened()],
        );
        self.push(
            Code::WriteBarCodeControl,
            &[&position, &output, &field(DATA_DESCRIPTOR, &[bsd])],
        )?;
        for bsa in bsas {
            if bsa.len() < 5 {
                return Err(invalid(format!(
                    "a BSA has {} bytes; IPDS needs 5 or more",
                    bsa.len()
                )));
            }
            self.push(Code::WriteBarCode, &[bsa])?;
        }
        self.push(Code::End, &[])?;
        self.send(true)
    }

    /// Ends the page.
    ///
    /// # Errors
    /// If none is open.
    pub fn end_page(&mut self) -> io::Result<()> {
        self.start(true)?;
        self.push(Code::EndPage, &[])?;
        self.send(false)
    }

    /// Ends the page if one is open, flushes the output and returns it.
    ///
    /// # Errors
    /// Only those of `W`.
    pub fn finish(mut self) -> io::Result<W> {
        if self.in_page {
            self.end_page()?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    fn start(&mut self, needs_page: bool) -> io::Result<()> {
        self.commands.clear();
        match (needs_page, self.in_page) {
            (true, false) => Err(invalid("no page has begun".into())),
            (false, true) => Err(invalid("the page before has not ended".into())),
            _ => Ok(()),
        }
    }

    fn push(&mut self, code: Code, parts: &[&[u8]]) -> io::Result<()> {
        let length = HEADER_LENGTH + parts.iter().map(|part| part.len()).sum::<usize>();
        if length > MAX_LENGTH {
            return Err(invalid(format!(
                "a {code} command would have {length} bytes; IPDS allows {MAX_LENGTH}"
            )));
        }
        let [high, low] = (length as u16).to_be_bytes();
        self.commands.extend([high, low, CLASS, code as u8, 0]);
        parts.iter().for_each(|part| self.commands.extend_from_slice(part));
        Ok(())
    }

    fn send(&mut self, in_page: bool) -> io::Result<()> {
        self.in_page = in_page;
        self.out.write_all(&self.commands)
    }
}

/// A self-defining field. One too long for its length is too long for a command as well.
fn field(id: u16, parts: &[&[u8]]) -> Vec<u8> {
    let data = parts.concat();
    let length = (FIELD_HEADER_LENGTH + data.len()) as u16;
    [&length.to_be_bytes(), &id.to_be_bytes(), &data[..]].concat()
}

fn extent(inches: f64) -> io::Result<[u8; 2]> {
    measure(inches, 1)
}

fn offset(inches: f64) -> io::Result<[u8; 2]> {
    measure(inches, i16::MIN)
}

fn measure(inches: f64, least: i16) -> io::Result<[u8; 2]> {
    let (units, least, most) =
        ((inches * UNITS_PER_INCH).round(), f64::from(least), f64::from(i16::MAX));
    if (least..=most).contains(&units) {
        return Ok((units as i16).to_be_bytes());
    }
    let [least, most] = [least, most].map(|units| units / UNITS_PER_INCH);
    Err(invalid(format!("a length of {inches} in is outside {least:.3} to {most:.3} in")))
}

fn invalid(message: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, message)
}
