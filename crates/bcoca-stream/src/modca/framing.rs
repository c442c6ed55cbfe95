//! The wrappers that systems put around structured fields, and how to tell which a file has.
//!
//! A record is `[prefix] [X'5A'] introducer data`. Line ends or filler may lie between records.

use byteorder::{BigEndian, ByteOrder};

use super::id::Id;

/// The carriage control that marks a structured field among line data.
pub(super) const CONTROL: u8 = 0x5A;

/// Length, identifier, flags and two reserved bytes [Structured Field Introducer].
pub(super) const INTRODUCER: usize = 8;

/// The most bytes from the start of a record to its data.
pub(super) const MAX_HEADER: usize = 2 * DESCRIPTOR_WORD + 1 + INTRODUCER;

/// How many bytes after a record show whether it ends where it says.
pub(super) const LOOKAHEAD: usize = CERTAIN_GAP + MAX_HEADER;

/// So much filler is no accident, whatever follows it.
pub(super) const CERTAIN_GAP: usize = 16;

pub(super) const DESCRIPTOR_WORD: usize = 4;

/// The bits of the introducer's flag byte.
pub(super) mod flag {
    pub(in crate::modca) const EXTENDED: u8 = 0x80;
    pub(in crate::modca) const SEGMENTED: u8 = 0x20;
    pub(in crate::modca) const PADDED: u8 = 0x08;
    pub(in crate::modca) const ALL: u8 = EXTENDED | SEGMENTED | PADDED;
}

/// How one file wraps its structured fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Framing {
    prefix: Prefix,
    /// Whether X'5A' precedes each introducer.
    control: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Prefix {
    None,
    /// Two bytes of length, which may or may not count themselves.
    Length,
    /// The record descriptor word of z/OS, after a block descriptor word where a block begins.
    DescriptorWords,
}

/// One structured field in its wrapper. Positions count from the wrapper's first byte.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Record {
    pub(super) id: Id,
    pub(super) flags: u8,
    /// Its X'5A', or else its introducer.
    pub(super) field: usize,
    /// The byte after the introducer.
    pub(super) body: usize,
    pub(super) end: usize,
}

impl Framing {
    /// How much of an input is enough to recognize it.
    pub(crate) const SAMPLE: u64 = 64 << 10;

    /// The commonest first.
    fn all() -> impl DoubleEndedIterator<Item = Self> {
        let prefixes = [Prefix::None, Prefix::Length, Prefix::DescriptorWords].into_iter();
        prefixes.flat_map(|prefix| [true, false].map(|control| Self { prefix, control }))
    }

    /// The framing under which the most records chain from the start of an input.
    pub(crate) fn recognize(head: &[u8]) -> Option<Self> {
        let chains = Self::all().rev().map(|framing| (framing, framing.chain(head).count()));
        chains.filter(|&(_, count)| count > 0).max_by_key(|&(_, count)| count).map(|best| best.0)
    }

    /// The framing of an input that starts with something else, such as a job ticket or damage.
    pub(crate) fn search(head: &[u8]) -> Option<Self> {
        const CONVINCING: usize = 3;
        (0..head.len()).map(|start| &head[start..]).find_map(|rest| {
            let mut candidates = Self::all().filter(|framing| framing.record(rest).is_some());
            candidates.find(|framing| framing.chain(rest).take(CONVINCING).count() == CONVINCING)
        })
    }

    pub(super) fn chain(self, mut bytes: &[u8]) -> impl Iterator<Item = Record> {
        std::iter::from_fn(move || {
            while self.record(bytes).is_none() {
                bytes = &bytes[self.filler(bytes)?..];
            }
            let record = self.record(bytes).filter(Record::is_plausible)?;
            bytes = bytes.get(record.end..).unwrap_or_default();
            Some(record)
        })
    }

    /// The record whose header `bytes` begin with. Its data may lie beyond them.
    #[inline]
    pub(super) fn record(self, bytes: &[u8]) -> Option<Record> {
        match self.prefix {
            Prefix::None => self.field_at(0, bytes),
            Prefix::Length => self.field_at(2, bytes).filter(|record| {
                [record.end - record.field, record.end].contains(&BigEndian::read_u16(bytes).into())
            }),
            Prefix::DescriptorWords => self.described_record(bytes),
        }
    }

    /// The record that `bytes` begin with, in the usual case that it has no prefix and no flags,
    /// and that the next header follows after just this `gap`.
    #[inline(always)]
    pub(super) fn plain_record(self, bytes: &[u8], gap: usize) -> Option<Record> {
        let record = self.field_at(0, bytes)?;
        self.field_at(0, self.after_plain(record, bytes, gap)?).and(Some(record))
    }

    /// How many bytes are taken by the [plain](Self::plain_record) records of text or image data
    /// that `bytes` begin with. The header that shows one record to be sound is kept as that of
    /// the next, so each is read once.
    #[inline(always)]
    pub(super) fn continuous_run(self, bytes: &[u8], gap: usize) -> usize {
        let Some(mut record) = self.field_at(0, bytes) else { return 0 };
        let mut rest = bytes;
        while record.id.is_continuous()
            && let Some(after) = self.after_plain(record, rest, gap)
            && let Some(next) = self.field_at(0, after)
        {
            (record, rest) = (next, after);
        }
        bytes.len() - rest.len()
    }

    /// What follows the record that `bytes` begin with and `gap` bytes of filler, if that record
    /// has no prefix and no flags.
    #[inline(always)]
    fn after_plain(self, record: Record, bytes: &[u8], gap: usize) -> Option<&[u8]> {
        let (filler, next) = bytes.get(record.end..)?.split_at_checked(gap)?;
        let is_plain = self.prefix == Prefix::None && record.flags & flag::ALL == 0;
        // The first test saves a call for each field of a file without filler.
        let is_clean = gap == 0 || filler.iter().all(|&byte| is_filler(byte));
        (is_plain && is_clean).then_some(next)
    }

    fn described_record(self, bytes: &[u8]) -> Option<Record> {
        const LARGE_BLOCK: u8 = 0x80;
        let covers = |word: usize, record: &Record| {
            let length = usize::from(BigEndian::read_u16(&bytes[word..]));
            bytes[word + 2..word + DESCRIPTOR_WORD] == [0, 0] && word + length >= record.end
        };
        let alone = self.field_at(DESCRIPTOR_WORD, bytes).filter(|record| covers(0, record));
        alone.or_else(|| {
            self.field_at(2 * DESCRIPTOR_WORD, bytes).filter(|record| {
                covers(DESCRIPTOR_WORD, record) && (covers(0, record) || bytes[0] == LARGE_BLOCK)
            })
        })
    }

    #[inline]
    fn field_at(self, field: usize, bytes: &[u8]) -> Option<Record> {
        let start = field + usize::from(self.control);
        let &[high, low, class, type_code, category, flags, _, _] =
            bytes.get(start..)?.first_chunk::<INTRODUCER>()?;
        let length = usize::from(u16::from_be_bytes([high, low]));
        // Without the test of the type, filler before a length of X'00D3' would pass for a field.
        let is_field = class == Id::CLASS && type_code != Id::CLASS && length >= INTRODUCER;
        (is_field && (!self.control || bytes[field] == CONTROL)).then_some(Record {
            id: Id(u16::from_be_bytes([type_code, category])),
            flags,
            field,
            body: start + INTRODUCER,
            end: start + length,
        })
    }

    /// How many bytes of filler are safe to skip where no record begins, if any.
    pub(super) fn filler(self, bytes: &[u8]) -> Option<usize> {
        let run = bytes.iter().take_while(|&&byte| is_filler(byte)).count();
        // The last few may be the lengths that the next record begins with.
        (run > 0).then(|| run.saturating_sub(MAX_HEADER - INTRODUCER + 1).max(1))
    }

    /// How much filler lies between a record and the next, or the end of the input, up to
    /// [`CERTAIN_GAP`]. `None` if anything else is among the [`LOOKAHEAD`] bytes after it.
    #[inline]
    pub(super) fn gap(self, after: &[u8]) -> Option<usize> {
        for gap in 0..CERTAIN_GAP {
            let rest = &after[gap..];
            if self.record(rest).is_some() || rest.is_empty() || self.is_cut_header(rest) {
                return Some(gap);
            }
            if !is_filler(rest[0]) {
                return None;
            }
        }
        Some(CERTAIN_GAP)
    }

    /// Whether the record's descriptor word rules out a gap of this length after it.
    pub(super) fn excludes_gap(self, gap: usize, record: Record, bytes: &[u8]) -> bool {
        let is_trailer = record.end + gap == bytes.len();
        self.prefix == Prefix::DescriptorWords && !is_trailer && {
            let word = record.field - DESCRIPTOR_WORD;
            word + usize::from(BigEndian::read_u16(&bytes[word..])) < record.end + gap
        }
    }

    /// Whether the last bytes of an input may be the start of a header.
    pub(super) fn is_cut_header(self, bytes: &[u8]) -> bool {
        let fields: &[usize] = match self.prefix {
            Prefix::None => &[0],
            Prefix::Length => &[2],
            Prefix::DescriptorWords => &[DESCRIPTOR_WORD, 2 * DESCRIPTOR_WORD],
        };
        let may_be = |index: usize, expected| bytes.get(index).is_none_or(|&byte| byte == expected);
        let fits = |&field: &usize| {
            let start = field + usize::from(self.control);
            let marked = (!self.control || may_be(field, CONTROL)) && may_be(start + 2, Id::CLASS);
            bytes.len() < start + INTRODUCER && marked
        };
        fields.iter().any(fits) && !bytes.iter().all(|&byte| is_filler(byte))
    }

    /// Where the first likely header after the first byte is.
    pub(super) fn next_header(self, bytes: &[u8]) -> Option<usize> {
        (1..bytes.len()).find(|&at| self.record(&bytes[at..]).is_some_and(|it| it.is_plausible()))
    }
}

impl Record {
    /// A stricter test, for a place that no sound record has led to.
    pub(super) fn is_plausible(&self) -> bool {
        self.id.has_known_type() && self.flags & !flag::ALL == 0
    }
}

/// LF and CR, and EBCDIC's NL and LF.
pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, 0x0A | 0x0D | 0x15 | 0x25)
}

/// Line ends, NUL, the end-of-file mark of DOS, and the two blanks.
fn is_filler(byte: u8) -> bool {
    is_line_end(byte) || matches!(byte, 0x00 | 0x1A | 0x20 | 0x40)
}
