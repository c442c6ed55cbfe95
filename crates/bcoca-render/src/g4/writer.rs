//! The code words of Group 4, and a writer of bits.

use std::mem;

use fax::Bits;
use fax::maps::{black, white};

/// The longest run that one make-up code stands for.
pub(super) const LONGEST_MAKE_UP: u32 = 2560;
/// Make-up codes count in this many pels; a terminating code gives the rest.
const MAKE_UP_STEP: usize = 64;

/// The most bits that are put at once: with seven left over from before, they fill a `u64`.
pub(super) const MOST_BITS: u32 = 56;

#[derive(Debug, Clone, Copy)]
pub(super) enum Color {
    White,
    Black,
}

impl Color {
    /// That of the run before a row's changing element with this index. A row begins in white.
    #[inline(always)]
    pub(super) fn before_change(index: usize) -> Self {
        if index.is_multiple_of(2) { Self::White } else { Self::Black }
    }

    #[inline(always)]
    pub(super) fn opposite(self) -> Self {
        Self::before_change(self as usize + 1)
    }
}

/// One code word or several, of which the last is lowest.
#[derive(Debug, Clone, Copy)]
pub(super) struct Code {
    pub(super) bits: u64,
    pub(super) length: u32,
}

impl Code {
    pub(super) const EMPTY: Self = Self::new(0, 0);

    // The modes (T.6, Table 1).
    pub(super) const PASS: Self = Self::new(0b0001, 4);
    pub(super) const HORIZONTAL: Self = Self::new(0b001, 3);
    /// For a1 from three pels left of b1 to three pels right of it.
    pub(super) const VERTICAL: [Self; 7] = [
        Self::new(0b000_0010, 7),
        Self::new(0b00_0010, 6),
        Self::new(0b010, 3),
        Self::new(0b1, 1),
        Self::new(0b011, 3),
        Self::new(0b00_0011, 6),
        Self::new(0b000_0011, 7),
    ];
    /// V(0), for an a1 that lies just under b1.
    pub(super) const STRAIGHT_BELOW: Self = Self::VERTICAL[3];

    const fn new(bits: u64, length: u32) -> Self {
        Self { bits, length }
    }

    const fn of(Bits { data, len }: Bits) -> Self {
        Self::new(data as u64, len as u32)
    }

    /// The whole code of a run under [`LONGEST_MAKE_UP`] pels, which has at most 25 bits.
    #[inline(always)]
    pub(super) fn run(color: Color, pels: u32) -> Self {
        let (bits, length) = RUNS[color as usize][pels as usize];
        Self::new(bits.into(), length)
    }

    #[inline(always)]
    pub(super) const fn then(self, next: Self) -> Self {
        Self::new(self.bits << next.length | next.bits, self.length + next.length)
    }
}

/// The `fax` crate's tables have the 64 terminating codes, and then the make-up codes in order.
static RUNS: [[(u32, u32); LONGEST_MAKE_UP as usize]; 2] =
    [whole_runs(&white::ENTRIES), whole_runs(&black::ENTRIES)];

const fn make_up(codes: &[(u16, Bits)], pels: usize) -> Code {
    Code::of(codes[MAKE_UP_STEP - 1 + pels / MAKE_UP_STEP].1)
}

const fn whole_runs(codes: &[(u16, Bits)]) -> [(u32, u32); LONGEST_MAKE_UP as usize] {
    let (mut runs, mut pels) = ([(0, 0); _], 0);
    while pels < LONGEST_MAKE_UP as usize {
        let rest = Code::of(codes[pels % MAKE_UP_STEP].1);
        let code = if pels < MAKE_UP_STEP { rest } else { make_up(codes, pels).then(rest) };
        runs[pels] = (code.bits as u32, code.length);
        pels += 1;
    }
    runs
}

/// Writes bits, the first one highest.
///
/// Each call stores eight bytes and moves on by as many as are complete. That takes no branch, and
/// a branch on the length of a code would often be mispredicted.
#[derive(Default)]
pub(super) struct BitWriter {
    /// From `whole` on it is room.
    bytes: Vec<u8>,
    whole: usize,
    /// Its low `count` bits are those of the unfinished byte.
    pending: u64,
    count: u32,
}

impl BitWriter {
    /// Lends the writer to a loop. As a local variable it stays in registers; behind a reference
    /// it would be stored and loaded again at each call.
    #[inline(always)]
    pub(super) fn in_registers(&mut self, write: impl FnOnce(&mut Self)) {
        let mut writer = mem::take(self);
        write(&mut writer);
        *self = writer;
    }

    /// `code` has at most [`MOST_BITS`].
    #[inline(always)]
    pub(super) fn put(&mut self, code: Code) {
        let count = self.count + code.length;
        self.pending = self.pending << code.length | code.bits;
        let from_the_top = self.pending.wrapping_shl(u64::BITS - count);
        self.room(8).copy_from_slice(&from_the_top.to_be_bytes());
        (self.whole, self.count) = (self.whole + count as usize / 8, count % 8);
    }

    #[inline(always)]
    pub(super) fn put_run(&mut self, color: Color, mut pels: u32) {
        while pels >= LONGEST_MAKE_UP {
            // Both colors share the longer make-up codes.
            self.put(make_up(&white::ENTRIES, LONGEST_MAKE_UP as usize));
            pels -= LONGEST_MAKE_UP;
        }
        self.put(Code::run(color, pels));
    }

    /// Codes so many rows that repeat one with so many changes. Each change and the end of the row
    /// take the one bit of the vertical mode V(0).
    #[inline(always)]
    pub(super) fn put_repeats(&mut self, changes: usize, rows: usize) {
        /// So many bytes take no longer to fill than fewer do.
        const FEW: usize = 32;
        let ones = (changes + 1) * rows;
        // Eight ones complete the unfinished byte, and leave only ones in `pending`. The bytes after
        // them are all X'FF'. Where too many are filled, the next code overwrites them.
        let first = ones.min(8) as u32;
        self.put(Code::new((1 << first) - 1, first));
        let count = self.count as usize + ones - first as usize;
        if count < 8 * FEW {
            self.room(FEW).fill(u8::MAX);
        } else {
            self.room(count / 8).fill(u8::MAX);
        }
        (self.whole, self.count) = (self.whole + count / 8, count as u32 % 8);
    }

    /// So many bytes, from the unfinished one on.
    #[inline(always)]
    fn room(&mut self, count: usize) -> &mut [u8] {
        let end = self.whole + count;
        if end > self.bytes.len() {
            self.bytes = grown(mem::take(&mut self.bytes), end);
        }
        &mut self.bytes[self.whole..end]
    }

    /// Ends the picture with two EOL codes, and fills the last byte with zeros.
    pub(super) fn finish(mut self) -> Vec<u8> {
        self.put(Code::of(fax::maps::EOL).then(Code::of(fax::maps::EOL)));
        self.bytes.truncate(self.whole + usize::from(self.count > 0));
        self.bytes
    }
}

#[cold]
fn grown(mut bytes: Vec<u8>, least: usize) -> Vec<u8> {
    /// Enough for most symbols.
    const FIRST: usize = 1000;
    bytes.resize(FIRST.max(2 * least), 0);
    bytes
}
