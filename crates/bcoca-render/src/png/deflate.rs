//! Compresses rows that are nearly all zeros, without reading the zeros.
//!
//! The Huffman code is chosen for such rows. The only match is with the pel before.

use crate::deflate::{Block, Checksum, Codes, END_OF_BLOCK, LONGEST_MATCH, MATCH_LENGTHS};

static CODES: Codes = {
    let (mut symbols, mut symbol) = ([0; 286], 0);
    while symbol < symbols.len() {
        symbols[symbol] = match symbol {
            LONGEST_MATCH => 1,
            0 | 2 => 4,
            1 | 255 => 7,
            END_OF_BLOCK.. => 8,
            _ => 10,
        };
        symbol += 1;
    }
    // A pel has one byte or three.
    let mut distances = [0; 30];
    (distances[0], distances[2]) = (1, 1);
    Codes::new(symbols, distances, [3, 3, 0, 0, 3, 0, 0, 4, 4, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0])
};

pub(super) struct Deflate {
    block: Block,
    /// The bytes of a pel: 1 or 3.
    distance: usize,
    checksum: Checksum,
}

impl Deflate {
    pub(super) fn new(distance: usize) -> Self {
        Self { block: Block::new(&CODES), distance, checksum: Checksum::EMPTY }
    }

    /// The bytes that are complete, for the caller to take.
    pub(super) fn output(&mut self) -> &mut Vec<u8> {
        self.block.output()
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        let mut index = 0;
        while let Some(&byte) = bytes.get(index) {
            let earlier = index.checked_sub(self.distance).map_or(&[][..], |from| &bytes[from..]);
            let alike = common_length(earlier, &bytes[index..]);
            if alike < *MATCH_LENGTHS.start() {
                self.block.literal(byte);
                index += 1;
            } else {
                index += self.put_matches(alike);
            }
        }
        self.checksum.add_bytes(bytes);
    }

    pub(super) fn zeros(&mut self, count: usize) {
        self.put_zeros(count);
        self.checksum.add_zeros(count);
    }

    /// Adds `count` rows, each of the byte `first` and then `zeros` zeros.
    pub(super) fn repeat(&mut self, count: usize, first: u8, zeros: usize) {
        let put_rows = |deflate: &mut Self, rows| {
            for _ in 0..rows {
                deflate.block.literal(first);
                deflate.put_zeros(zeros);
            }
        };
        // Eight rows fill whole bytes, so after the first eight the bytes recur.
        let octets = count / 8;
        put_rows(self, count % 8 + 8 * octets.min(1));
        if octets > 1 {
            let start = self.output().len();
            put_rows(self, 8);
            let output = self.output();
            let octet = start..output.len();
            (2..octets).for_each(|_| output.extend_from_within(octet.clone()));
        }
        self.checksum.add_rows(count, first, zeros);
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.block.finish(self.checksum)
    }

    fn put_zeros(&mut self, count: usize) {
        let lead = count.min(self.distance);
        (0..lead).for_each(|_| self.block.literal(0));
        (lead + self.put_matches(count - lead)..count).for_each(|_| self.block.literal(0));
    }

    /// Repeats the pel before, and returns for how many bytes: up to two fewer than `length`.
    fn put_matches(&mut self, length: usize) -> usize {
        let mut rest = length;
        while rest >= *MATCH_LENGTHS.start() {
            let step = rest.min(*MATCH_LENGTHS.end());
            self.block.repeat(step, self.distance);
            rest -= step;
        }
        length - rest
    }
}

/// How many bytes at the start of two slices are the same.
#[inline]
fn common_length(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let whole = 8 * words.take_while(|(a, b)| a == b).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}
