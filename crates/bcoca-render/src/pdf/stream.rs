//! A page's content stream, which is gathered whole and then compressed in the way that suits it.

use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};

use super::packer::{Packer, Rectangle};
use crate::vector::WholeRect;

/// The fastest of zlib's levels.
const GENERAL_COMPRESSION: u8 = 1;

/// The usual length of a rectangle's text.
const RECTANGLE_BYTES: usize = 21;

#[derive(Default)]
pub(super) struct Stream {
    /// All operators but the rectangles.
    text: Vec<u8>,
    rectangles: Vec<Rectangle>,
    /// For each path, how much of the text comes before it, and how many rectangles it has.
    paths: Vec<(usize, usize)>,
}

impl Stream {
    /// Adds operators of any kind.
    pub(super) fn operators(&mut self, text: &[u8]) {
        self.text.extend_from_slice(text);
        self.text.push(b'\n');
    }

    /// Adds rectangles to the current path.
    pub(super) fn rectangles(&mut self, rectangles: &[WholeRect]) {
        if Rectangle::can_hold(rectangles) {
            self.rectangles.extend(rectangles.iter().map(Rectangle::new));
            self.paths.push((self.text.len(), rectangles.len()));
        } else {
            rectangles.iter().for_each(|rect| spell(rect.numbers(), &mut self.text));
        }
    }

    /// The zlib stream. Where over a quarter of it is text or curves, a general compressor does
    /// better than the [`Packer`].
    pub(super) fn finish(self) -> Vec<u8> {
        let is_mostly_rectangles = 3 * self.text.len() <= self.rectangles.len() * RECTANGLE_BYTES;
        if is_mostly_rectangles { self.pack() } else { self.compress() }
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
        let (mut start, mut rest) = (0, &self.rectangles[..]);
        self.paths.iter().copied().chain([(self.text.len(), 0)]).map(move |(end, count)| {
            let rectangles;
            (rectangles, rest) = rest.split_at(count);
            (&self.text[std::mem::replace(&mut start, end)..end], rectangles)
        })
    }
}

fn spell(numbers: [i64; 4], text: &mut Vec<u8>) {
    for number in numbers {
        text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        text.push(b' ');
    }
    text.extend_from_slice(b"re\n");
}

#[cfg(test)]
mod tests {
    use super::{Stream, WholeRect};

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
            // With much other text, the general compressor takes all of it.
            for operators in ["q", &"0 0 m ".repeat(2 * count)] {
                let (mut stream, mut expected) = (Stream::default(), String::new());
                for _ in 0..3 {
                    stream.operators(operators.as_bytes());
                    expected += &format!("{operators}\n");
                    let rectangles = (0..count).map(|_| {
                        let [x, y, width, height] = [(); 4].map(|()| rng.i64(numbers.clone()));
                        expected += &format!("{x} {y} {width} {height} re\n");
                        WholeRect { x, y, width, height }
                    });
                    stream.rectangles(&rectangles.collect::<Vec<_>>());
                }
                stream.operators(b"(\xFF\x00\x80)");
                let text = miniz_oxide::inflate::decompress_to_vec_zlib(&stream.finish()).unwrap();
                assert!(text == [expected.as_bytes(), b"(\xFF\x00\x80)\n"].concat(), "{numbers:?}");
            }
        }
    }
}
