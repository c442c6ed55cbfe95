//! PNG (ISO/IEC 15948), at a cost that follows the ink.
//!
//! In a large picture, every row is stored as its difference from the one above, which is nearly
//! all zeros. A general compressor would read each of those zeros; here they are only counted. A
//! small picture goes to a general compressor, which makes it much smaller in little time.

mod deflate;

use std::io::{self, Write};
use std::ops::Range;

use self::deflate::Deflate;
use crate::image::Image;
use crate::raster::{Depth, Raster, Rows};
use crate::{Error, Scene};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";
const METERS_PER_INCH: f64 = 0.0254;

/// The filter type that subtracts the row above (clause 9.2).
const UP: u8 = 2;

/// The filter type that leaves a row as it is.
const UNFILTERED: u8 = 0;

/// A picture is small up to this many pels, which is a square of over three inches at 600 dpi.
const SMALL_PELS: u64 = 1 << 22;
/// zlib's default level.
const COMPRESSION: u8 = 6;

/// Compressed bytes are written once there are this many.
const CHUNK_LENGTH: usize = 1 << 16;

/// A bit depth and a color type (clause 11.2.2).
type Format = [u8; 2];
const BILEVEL: Format = [1, 0];
const RGB: Format = [8, 2];
const RGBA: Format = [8, 6];

/// Writes a scene as PNG, with its resolution: 1-bit if it is all black and white, else RGB.
///
/// # Errors
/// If `dpi` is 0, the scene is over a [limit](crate::limits), or `out` fails.
pub fn write_png(scene: &Scene<'_>, dpi: u16, mut out: impl Write) -> Result<(), Error> {
    let (depth, format) =
        if scene.is_black_and_white() { (Depth::Bilevel, BILEVEL) } else { (Depth::Color, RGB) };
    let raster = Raster::new(scene, dpi, depth)?;
    let per_meter = ((f64::from(dpi) / METERS_PER_INCH).round() as u32).to_be_bytes();
    write_header(&mut out, raster.width, raster.height, format)?;
    write_chunk(&mut out, b"pHYs", &[&per_meter[..], &per_meter, &[1]].concat())?;
    if u64::from(raster.width) * u64::from(raster.height) <= SMALL_PELS {
        write_small(&raster, depth, &mut out)?;
    } else {
        write_large(&raster, depth, &mut out)?;
    }
    write_chunk(&mut out, b"IEND", &[])?;
    Ok(out.flush()?)
}

fn write_large(raster: &Raster<'_>, depth: Depth, out: &mut impl Write) -> Result<(), Error> {
    let mut filter = Filter::new(raster.width as usize, depth);
    raster.rows(|rows| {
        filter.add(rows);
        let compressed = filter.deflate.output();
        if compressed.len() >= CHUNK_LENGTH {
            write_chunk(out, b"IDAT", compressed)?;
            compressed.clear();
        }
        Ok(())
    })?;
    Ok(write_chunk(out, b"IDAT", &filter.deflate.finish())?)
}

/// Tries rows as they are and as differences. Which is shorter depends on the symbology.
fn write_small(raster: &Raster<'_>, depth: Depth, out: &mut impl Write) -> Result<(), Error> {
    let length = depth.bytes(raster.width as usize);
    let rows = || Vec::with_capacity((1 + length) * raster.height as usize);
    let (mut plain, mut differences, mut above) = (rows(), rows(), vec![0; length]);
    raster.rows(|Rows { start, bytes, count }| {
        let mut row = vec![u8::MAX; length];
        row[start..].iter_mut().zip(bytes).for_each(|(pel, ink)| *pel = !ink);
        for _ in 0..count {
            plain.push(UNFILTERED);
            plain.extend_from_slice(&row);
            differences.push(UP);
            differences.extend(row.iter().zip(&above).map(|(pel, above)| pel.wrapping_sub(*above)));
            above.copy_from_slice(&row);
        }
        Ok(())
    })?;
    let [plain, differences] = [plain, differences]
        .map(|rows| miniz_oxide::deflate::compress_to_vec_zlib(&rows, COMPRESSION));
    Ok(write_chunk(out, b"IDAT", &std::cmp::min_by_key(plain, differences, Vec::len))?)
}

/// An image as a PNG file, for SVG to embed.
pub(crate) fn image_file(image: &Image) -> io::Result<Vec<u8>> {
    let rows = image.pixels.chunks(image.width as usize);
    let unfiltered: Vec<_> =
        rows.flat_map(|row| [0].iter().chain(row.as_flattened())).copied().collect();
    let mut file = Vec::new();
    write_header(&mut file, image.width, image.height, RGBA)?;
    write_chunk(
        &mut file,
        b"IDAT",
        &miniz_oxide::deflate::compress_to_vec_zlib(&unfiltered, COMPRESSION),
    )?;
    write_chunk(&mut file, b"IEND", &[])?;
    Ok(file)
}

fn write_header(out: &mut impl Write, width: u32, height: u32, format: Format) -> io::Result<()> {
    out.write_all(SIGNATURE)?;
    let fields = [&width.to_be_bytes()[..], &height.to_be_bytes(), &format, &[0; 3]];
    write_chunk(out, b"IHDR", &fields.concat())
}

fn write_chunk(out: &mut impl Write, kind: &[u8; 4], data: &[u8]) -> io::Result<()> {
    let mut chunk = Vec::with_capacity(data.len() + 12);
    chunk.extend((data.len() as u32).to_be_bytes());
    chunk.extend(kind);
    chunk.extend(data);
    chunk.extend(crc32fast::hash(&chunk[4..]).to_be_bytes());
    out.write_all(&chunk)
}

/// Subtracts each row from the one above, where either has ink.
struct Filter {
    /// As [`Depth`] stores it, which is the inverse of PNG's way.
    above: Vec<u8>,
    /// Outside this, `above` is white.
    inked: Range<usize>,
    deflate: Deflate,
}

impl Filter {
    fn new(width: usize, depth: Depth) -> Self {
        // PNG takes the row above the first to be black.
        let length = depth.bytes(width);
        Self {
            above: vec![u8::MAX; length],
            inked: 0..length,
            deflate: Deflate::new(depth.bytes(1)),
        }
    }

    fn add(&mut self, Rows { start, bytes, count }: Rows<'_>) {
        let Self { above, inked, deflate } = self;
        let own =
            if bytes.is_empty() { inked.start..inked.start } else { start..start + bytes.len() };
        let either = if inked.start == inked.end {
            own.clone()
        } else {
            own.start.min(inked.start)..own.end.max(inked.end)
        };
        for (above, byte) in above[own.clone()].iter_mut().zip(bytes) {
            *above = above.wrapping_sub(*byte);
        }
        deflate.bytes(&[UP]);
        deflate.zeros(either.start);
        deflate.bytes(&above[either.clone()]);
        deflate.zeros(above.len() - either.end);
        deflate.repeat(count - 1, UP, above.len());
        above[either].fill(0);
        above[own.clone()].copy_from_slice(bytes);
        *inked = own;
    }
}
