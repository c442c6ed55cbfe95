//! A page's content stream, which is gathered whole and then compressed in the way that suits it.

use std::ops::Range;

use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};

use super::packer::{Packer, Rectangle};
use crate::vector::Fill;

/// The fastest of zlib's levels.
const GENERAL_COMPRESSION: u8 = 1;

/// The usual length of a rectangle's text.
const RECTANGLE_BYTES: usize = 21;

/// With fewer rectangles than this, the long header of the [`Packer`] is too much of its output.
const LEAST_PACKED: usize = 64;

#[derive(Default)]
pub(super) struct Stream {
    /// All operators but the rectangles.
    text: Vec<u8>,
    rectangles: Vec<Rectangle>,
    paths: Vec<Path>,
}

struct Path {
    /// How much of the text comes before it.
    after: usize,
    rectangles: Range<usize>,
    is_matrix: bool,
}

impl Stream {
    /// Adds operators of any kind.
    pub(super) fn operators(&mut self, text: &[u8]) {
        self.text.extend(text.first().is_some_and(|it| !it.is_ascii_whitespace()).then_some(b'\n'));
        self.text.extend_from_slice(text);
    }

    /// Adds the rectangles of a fill to the current path.
    pub(super) fn rectangles(&mut self, &Fill { ref rectangles, is_matrix, .. }: &Fill) {
        if Rectangle::can_hold(rectangles) {
            let (after, first) = (self.text.len(), self.rectangles.len());
            self.rectangles.extend(rectangles.iter().map(Rectangle::new));
            self.paths.push(Path { after, rectangles: first..self.rectangles.len(), is_matrix });
        } else {
            rectangles.iter().for_each(|rect| spell(rect.numbers(), &mut self.text));
        }
    }

    /// The zlib stream.
    pub(super) fn finish(self) -> Vec<u8> {
        if self.suits_packer() { self.pack() } else { self.compress() }
    }

    /// The [`Packer`] is faster than a general compressor, but does about as well only on the
    /// scattered rectangles of 2D symbols. Its matches end with each rectangle, so it misses the
    /// longer ones that bars, curves and a repeated symbol offer. Those may be a quarter of a page.
    fn suits_packer(&self) -> bool {
        let matrices = self.paths.iter().filter(|path| path.is_matrix);
        let mut different: Vec<_> = matrices.map(|path| self.rectangles_of(path)).collect();
        different.sort_unstable();
        different.dedup();
        let scattered: usize = different.iter().map(|rectangles| rectangles.len()).sum();
        let rest = self.rectangles.len() - scattered + self.text.len() / RECTANGLE_BYTES;
        scattered >= LEAST_PACKED.max(3 * rest)
    }

    fn pack(&self) -> Vec<u8> {
        let mut packer = Packer::new(self.rectangles.len());
        for (text, rectangles) in self.parts() {
            packer.text(text);
            packer.rectangles(rectangles);
        }
        packer.finish()
    }

    /// Part by part, so that a very large page is not in memory twice.
    fn compress(&self) -> Vec<u8> {
        let (mut compressor, mut output) = (CompressorOxide::default(), Vec::new());
        compressor.set_format_and_level(DataFormat::Zlib, GENERAL_COMPRESSION);
        // It takes all of its input, and cannot fail, as long as its output is taken.
        let mut add = |text: &[u8], flush| {
            compress_to_output(&mut compressor, text, flush, |bytes| {
                output.extend_from_slice(bytes);
                true
            });
        };
        let mut spelled = Vec::new();
        for (text, rectangles) in self.parts() {
            add(text, TDEFLFlush::None);
            spelled.clear();
            rectangles.iter().for_each(|rect| spell(rect.numbers().map(i64::from), &mut spelled));
            add(&spelled, TDEFLFlush::None);
        }
        add(&[], TDEFLFlush::Finish);
        output
    }

    /// Each stretch of text, with the rectangles that follow it.
    fn parts(&self) -> impl Iterator<Item = (&[u8], &[Rectangle])> {
        let mut start = 0;
        let paths = self.paths.iter().map(|path| (path.after, self.rectangles_of(path)));
        paths.chain([(self.text.len(), &[][..])]).map(move |(end, rectangles)| {
            (&self.text[std::mem::replace(&mut start, end)..end], rectangles)
        })
    }

    fn rectangles_of(&self, path: &Path) -> &[Rectangle] {
        &self.rectangles[path.rectangles.clone()]
    }
}

fn spell(numbers: [i64; 4], text: &mut Vec<u8>) {
    for number in numbers {
        text.push(b' ');
        text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    text.extend_from_slice(b" re");
}

#[cfg(test)]
mod tests {
    use super::{Fill, Stream};
    use crate::vector::WholeRect;

    #[test]
    fn an_outside_decompressor_reads_the_rectangles_back() {
        let mut rng = fastrand::Rng::with_seed(19);
        // From numbers that always recur to those that come back only from beyond the window, to
        // the largest that a key holds, and to those that none does.
        let most = (1 << 21) - 2;
        for (count, numbers) in [
            (1, 0..=0),
            (50, 0..=12),
            (400, 90..=130),
            (9000, 800..=1200),
            (9000, 0..=most),
            (9000, most - 9..=most),
            (3, most..=most + 1),
            (400, -1..=400),
            (9, 0..=1 << 40),
        ] {
            let (mut stream, mut expected) = (Stream::default(), Vec::new());
            for _ in 0..3 {
                let rectangles = (0..count).map(|_| {
                    let [x, y, width, height] = [(); 4].map(|()| rng.i64(numbers.clone()));
                    expected.extend(format!(" {x} {y} {width} {height} re").bytes());
                    WholeRect { x, y, width, height }
                });
                stream.rectangles(&Fill { rectangles: rectangles.collect(), ..Fill::default() });
                stream.operators(b"f(\xFF\x00\x80)");
                expected.extend(b"\nf(\xFF\x00\x80)");
            }
            for compressed in [stream.pack(), stream.compress()] {
                let text = miniz_oxide::inflate::decompress_to_vec_zlib(&compressed).unwrap();
                assert!(text == expected, "{numbers:?}");
            }
        }
    }
}
