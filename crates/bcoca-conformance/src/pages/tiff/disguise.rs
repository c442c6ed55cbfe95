//! The tiff crate reads neither a palette nor bits that fill a byte from its low end. So it is shown
//! the file with a few bytes changed, and sees a page of a kind that it does read.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use anyhow::{Context, Result, bail};
use tiff::decoder::Decoder;
use tiff::tags::Tag;

pub(super) type Tiff = Decoder<Disguised>;

pub(super) struct Disguised {
    file: BufReader<File>,
    position: u64,
    /// The value of PhotometricInterpretation, whose 3 for a palette is shown as 1 for gray.
    palette_flag: Range<u64>,
    /// The strips or tiles whose bytes have their bits reversed. They are sorted, and apart.
    reversed: Vec<Range<u64>>,
}

impl Disguised {
    pub(super) fn new(file: File) -> Self {
        Self { file: BufReader::new(file), position: 0, palette_flag: 0..0, reversed: Vec::new() }
    }

    /// Shows the file as it is again.
    pub(super) fn reveal(&mut self) {
        self.palette_flag = 0..0;
        self.reversed.clear();
    }
}

impl Read for Disguised {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        let (start, end) = (self.position, self.position + length as u64);
        self.position = end;
        let within = |range: &Range<u64>| {
            let [from, to] = [range.start, range.end].map(|at| at.clamp(start, end) - start);
            from as usize..to as usize
        };
        buffer[within(&self.palette_flag)].iter_mut().for_each(|byte| *byte &= 1);
        let first = self.reversed.partition_point(|range| range.end <= start);
        for range in self.reversed[first..].iter().take_while(|range| range.start < end) {
            buffer[within(range)].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(length)
    }
}

impl Seek for Disguised {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}

/// Has the decoder take the palette indices of its page, which has this index, for levels of gray.
pub(super) fn palette_as_gray(tiff: &mut Tiff, index: usize) -> Result<()> {
    const BIG_TIFF: u16 = 43;
    let directory = tiff.ifd_pointer().context("it has no directory")?.0;
    tiff.goto_offset_u64(2)?;
    // An entry is a tag and a type of two bytes each, and then a count and a value of this width.
    let (width, count_width) = if tiff.read_short()? == BIG_TIFF { (8, 8) } else { (4, 2) };
    for entry in 0..u64::from(u16::MAX) {
        let start = directory + count_width + entry * (4 + 2 * width);
        tiff.goto_offset_u64(start)?;
        if tiff.read_short()? == Tag::PhotometricInterpretation.to_u16() {
            let value = start + 4 + width;
            tiff.inner().palette_flag = value..value + width;
            return Ok(tiff.seek_to_image(index)?);
        }
    }
    bail!("its directory is damaged")
}

/// Has the decoder see the current page's data with the high bit of each byte first.
pub(super) fn high_bit_first(tiff: &mut Tiff) -> Result<()> {
    let (offsets, lengths) = match tiff.find_tag(Tag::TileOffsets)? {
        Some(_) => (Tag::TileOffsets, Tag::TileByteCounts),
        None => (Tag::StripOffsets, Tag::StripByteCounts),
    };
    let (offsets, lengths) = (tiff.get_tag_u64_vec(offsets)?, tiff.get_tag_u64_vec(lengths)?);
    let chunks = offsets.into_iter().zip(lengths).map(|(at, bytes)| at..at.saturating_add(bytes));
    let mut chunks = Vec::from_iter(chunks);
    chunks.sort_by_key(|chunk| chunk.start);
    chunks.dedup_by(|next, last| {
        let overlaps = next.start < last.end;
        if overlaps {
            last.end = last.end.max(next.end);
        }
        overlaps
    });
    tiff.inner().reversed = chunks;
    Ok(())
}
