//! TIFF 6.0: any number of black-and-white pages, compressed with CCITT Group 4.

use std::io::Write;

use crate::g4::G4;
use crate::raster::{Depth, Raster, Stencil};
use crate::{Error, Scene};

/// Little-endian, with the first directory straight after.
const HEADER: [u8; 8] = *b"II\x2A\0\x08\0\0\0";

const ENTRIES: usize = 13;
/// A directory's count, its entries and the offset of the next.
const DIRECTORY_LENGTH: usize = 2 + 12 * ENTRIES + 4;
/// The rational that follows each directory.
const RESOLUTION_LENGTH: usize = 8;

/// The type of a directory entry's value.
#[derive(Clone, Copy)]
enum Kind {
    Short = 3,
    Long = 4,
    Rational = 5,
}

/// One compressed page. Making it is the costly step, and any thread can do that.
#[derive(Debug, Clone)]
pub struct TiffPage {
    width: u32,
    height: u32,
    dpi: u16,
    strip: Vec<u8>,
}

impl TiffPage {
    /// Draws a scene in [black and white](crate#black-and-white).
    ///
    /// # Errors
    /// If `dpi` is 0, the scene is over a [limit](crate::limits), or a symbol needs color.
    pub fn new(scene: &Scene<'_>, dpi: u16) -> Result<Self, Error> {
        let raster = Raster::new(scene, dpi, Depth::Bilevel)?;
        let (width, height) = (raster.width, raster.height);
        let strip = if raster.is_all_ink() {
            Stencil::default().code(raster)
        } else {
            let mut g4 = G4::new(width);
            raster.rows(|rows| {
                g4.add_pels(rows.start, rows.bytes, rows.count);
                Ok(())
            })?;
            g4.finish(height)
        };
        Ok(Self { width, height, dpi, strip })
    }

    /// Its bytes in a file, where each directory starts on a word.
    fn length(&self) -> usize {
        DIRECTORY_LENGTH + RESOLUTION_LENGTH + self.strip.len().next_multiple_of(2)
    }

    /// Its directory, its resolution and its strip, to stand at `offset`.
    fn to_bytes(&self, offset: u32, next: u32) -> Vec<u8> {
        use Kind::{Long, Rational, Short};
        let resolution = offset + DIRECTORY_LENGTH as u32;
        let entries: [(u16, Kind, u32); ENTRIES] = [
            (254, Long, 2),           // NewSubfileType: one of many pages
            (256, Long, self.width),  // ImageWidth
            (257, Long, self.height), // ImageLength
            (258, Short, 1),          // BitsPerSample
            (259, Short, 4),          // Compression: T.6
            (262, Short, 0),          // PhotometricInterpretation: white is zero
            (273, Long, resolution + RESOLUTION_LENGTH as u32), // StripOffsets
            (277, Short, 1),          // SamplesPerPixel
            (278, Long, self.height), // RowsPerStrip
            (279, Long, self.strip.len() as u32), // StripByteCounts
            (282, Rational, resolution), // XResolution
            (283, Rational, resolution), // YResolution
            (296, Short, 2),          // ResolutionUnit: inch
        ];
        let mut bytes = Vec::with_capacity(self.length());
        bytes.extend((ENTRIES as u16).to_le_bytes());
        for (tag, kind, value) in entries {
            bytes.extend([tag, kind as u16].map(u16::to_le_bytes).as_flattened());
            bytes.extend([1, value].map(u32::to_le_bytes).as_flattened());
        }
        bytes.extend([next, self.dpi.into(), 1].map(u32::to_le_bytes).as_flattened());
        bytes.extend(&self.strip);
        bytes.resize(self.length(), 0);
        bytes
    }
}

/// Writes pages to a TIFF file as they come. It never seeks, so the output may be a pipe.
#[derive(Debug)]
pub struct TiffWriter<W> {
    out: W,
    /// The latest page and its offset. It waits, since its directory must say whether one follows.
    held: Option<(TiffPage, u32)>,
    /// The offset after that page.
    end: u32,
}

impl<W: Write> TiffWriter<W> {
    /// A file without pages. It is complete only after [`finish`](Self::finish).
    pub fn new(out: W) -> Self {
        Self { out, held: None, end: HEADER.len() as u32 }
    }

    /// Appends a page.
    ///
    /// # Errors
    /// If the output fails, or the file would pass 4 GiB. After the latter it can still be finished.
    pub fn add_page(&mut self, page: TiffPage) -> Result<(), Error> {
        let start = self.end;
        let end = u32::try_from(u64::from(start) + page.length() as u64);
        self.end = end.map_err(|_| Error::FileSize { limit: u32::MAX.into() })?;
        match self.held.replace((page, start)) {
            Some((before, offset)) => self.out.write_all(&before.to_bytes(offset, start))?,
            None => self.out.write_all(&HEADER)?,
        }
        Ok(())
    }

    /// Completes the file and gives the output back.
    ///
    /// # Errors
    /// If there is no page, or the output fails.
    pub fn finish(mut self) -> Result<W, Error> {
        let (last, offset) = self.held.ok_or(Error::NoPages)?;
        self.out.write_all(&last.to_bytes(offset, 0))?;
        self.out.flush()?;
        Ok(self.out)
    }
}
