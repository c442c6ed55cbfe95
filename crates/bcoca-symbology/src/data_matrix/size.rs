//! The symbol sizes, and the choice among them.

use core::cmp::Ordering;

use self::Family::{Basic, Dmre};
use super::Options;
use crate::Error;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Family {
    Basic,
    Dmre,
}

#[derive(Debug)]
pub(super) struct Size {
    family: Family,
    pub(super) rows: u16,
    pub(super) columns: u16,
    /// The rows and columns of one data region.
    pub(super) region: (u8, u8),
    data_codewords: u16,
    pub(super) check_codewords: u16,
    pub(super) blocks: u8,
}

/// Table 7 of both standards, by capacity and then area. The figures are taken from Zint 2.16.
#[rustfmt::skip]
pub(super) static SIZES: [Size; 48] = [
    //          symbol      region    data check blocks
    size(Basic, ( 10,  10), ( 8,  8),    3,   5,  1),
    size(Basic, (  8,  18), ( 6, 16),    5,   7,  1),
    size(Basic, ( 12,  12), (10, 10),    5,   7,  1),
    size(Basic, ( 14,  14), (12, 12),    8,  10,  1),
    size(Basic, (  8,  32), ( 6, 14),   10,  11,  1),
    size(Basic, ( 16,  16), (14, 14),   12,  12,  1),
    size(Basic, ( 12,  26), (10, 24),   16,  14,  1),
    size(Basic, ( 18,  18), (16, 16),   18,  14,  1),
    size(Dmre,  (  8,  48), ( 6, 22),   18,  15,  1),
    size(Basic, ( 20,  20), (18, 18),   22,  18,  1),
    size(Basic, ( 12,  36), (10, 16),   22,  18,  1),
    size(Dmre,  (  8,  64), ( 6, 14),   24,  18,  1),
    size(Basic, ( 22,  22), (20, 20),   30,  20,  1),
    size(Basic, ( 16,  36), (14, 16),   32,  24,  1),
    size(Dmre,  (  8,  80), ( 6, 18),   32,  22,  1),
    size(Basic, ( 24,  24), (22, 22),   36,  24,  1),
    size(Dmre,  (  8,  96), ( 6, 22),   38,  28,  1),
    size(Dmre,  ( 12,  64), (10, 14),   43,  27,  1),
    size(Basic, ( 26,  26), (24, 24),   44,  28,  1),
    size(Dmre,  ( 20,  36), (18, 16),   44,  28,  1),
    size(Basic, ( 16,  48), (14, 22),   49,  28,  1),
    size(Dmre,  (  8, 120), ( 6, 18),   49,  32,  1),
    size(Dmre,  ( 20,  44), (18, 20),   56,  34,  1),
    size(Basic, ( 32,  32), (14, 14),   62,  36,  1),
    size(Dmre,  ( 16,  64), (14, 14),   62,  36,  1),
    size(Dmre,  (  8, 144), ( 6, 22),   63,  36,  1),
    size(Dmre,  ( 12,  88), (10, 20),   64,  36,  1),
    size(Dmre,  ( 26,  40), (24, 18),   70,  38,  1),
    size(Dmre,  ( 22,  48), (20, 22),   72,  38,  1),
    size(Dmre,  ( 24,  48), (22, 22),   80,  41,  1),
    size(Dmre,  ( 20,  64), (18, 14),   84,  42,  1),
    size(Basic, ( 36,  36), (16, 16),   86,  42,  1),
    size(Dmre,  ( 26,  48), (24, 22),   90,  42,  1),
    size(Dmre,  ( 24,  64), (22, 14),  108,  46,  1),
    size(Basic, ( 40,  40), (18, 18),  114,  48,  1),
    size(Dmre,  ( 26,  64), (24, 14),  118,  50,  1),
    size(Basic, ( 44,  44), (20, 20),  144,  56,  1),
    size(Basic, ( 48,  48), (22, 22),  174,  68,  1),
    size(Basic, ( 52,  52), (24, 24),  204,  84,  2),
    size(Basic, ( 64,  64), (14, 14),  280, 112,  2),
    size(Basic, ( 72,  72), (16, 16),  368, 144,  4),
    size(Basic, ( 80,  80), (18, 18),  456, 192,  4),
    size(Basic, ( 88,  88), (20, 20),  576, 224,  4),
    size(Basic, ( 96,  96), (22, 22),  696, 272,  4),
    size(Basic, (104, 104), (24, 24),  816, 336,  6),
    size(Basic, (120, 120), (18, 18), 1050, 408,  6),
    size(Basic, (132, 132), (20, 20), 1304, 496,  8),
    size(Basic, (144, 144), (22, 22), 1558, 620, 10),
];

const fn size(
    family: Family,
    (rows, columns): (u16, u16),
    region: (u8, u8),
    data_codewords: u16,
    check_codewords: u16,
    blocks: u8,
) -> Size {
    Size { family, rows, columns, region, data_codewords, check_codewords, blocks }
}

pub(super) fn available(dmre: bool) -> impl DoubleEndedIterator<Item = &'static Size> {
    SIZES.iter().filter(move |size| dmre || size.family == Basic)
}

impl Size {
    /// The number of data codewords.
    pub(super) fn capacity(&self) -> usize {
        self.data_codewords.into()
    }

    /// Its place in [`SIZES`].
    pub(super) fn index(&self) -> usize {
        SIZES.element_offset(self).unwrap_or_default()
    }

    /// Which of two sizes has the aspect ratio nearer to this one's.
    fn compare_shapes(&self, a: &Self, b: &Self) -> Ordering {
        // The quotient of two aspect ratios, as a fraction of at least 1.
        let distortion = |other: &Self| {
            let (x, y) = (self.rows * other.columns, self.columns * other.rows);
            (u32::from(x.max(y)), u32::from(x.min(y)))
        };
        let (a, b) = (distortion(a), distortion(b));
        (a.0 * b.1).cmp(&(b.0 * a.1))
    }
}

/// The sizes that the options allow.
#[derive(Clone, Copy)]
pub(super) struct Sizing<'a> {
    options: &'a Options,
    /// The largest size that has the requested dimensions.
    largest: &'static Size,
}

impl<'a> Sizing<'a> {
    pub(super) fn new(options: &'a Options) -> Result<Self, Error> {
        let largest = requested(options).next_back();
        let allowed = "the rows and columns of a Data Matrix size";
        Ok(Self { options, largest: largest.ok_or(Error::Options { allowed })? })
    }

    /// The size for this many data codewords.
    pub(super) fn choose(self, codewords: usize) -> Result<&'static Size, Error> {
        let Options { rows, columns, dmre, fixed_size, .. } = *self.options;
        let fits = |size: &&Size| size.capacity() >= codewords;
        match requested(self.options).find(fits) {
            Some(size) => Ok(size),
            None if fixed_size && rows.or(columns).is_some() => Err(Error::ExceedsSize),
            None => available(dmre)
                .filter(fits)
                .min_by(|a, b| self.largest.compare_shapes(a, b))
                .ok_or(Error::TooMuchData),
        }
    }
}

fn requested(options: &Options) -> impl DoubleEndedIterator<Item = &'static Size> {
    available(options.dmre).filter(|size| match (options.rows, options.columns) {
        (None, None) => size.rows == size.columns,
        (rows, columns) => {
            rows.is_none_or(|rows| rows == size.rows)
                && columns.is_none_or(|columns| columns == size.columns)
        }
    })
}
