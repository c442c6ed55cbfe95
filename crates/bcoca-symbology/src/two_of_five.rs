//! The 2-of-5 codes: Industrial, Matrix and Interleaved (ISO/IEC 16390).
//!
//! Each function takes any number of digits. If `check` is set it appends the UPC/EAN check digit,
//! and returns it in ASCII.

use crate::notation::{elements, table};
use crate::{Elements, Error, decimal};

/// Two wide elements in five, of weights 1, 2, 4, 7 and 0; 4 + 7 stands for zero.
const DIGITS: [u64; 10] = table!(
    ["nnwwn", "wnnnw", "nwnnw", "wwnnn", "nnwnw", "wnwnn", "nwwnn", "nnnww", "wnnwn", "nwnwn"],
    |pattern| elements(pattern)
);

/// The digits in the bars alone, each bar followed by a narrow space.
const BARS: [u64; 10] = table!(DIGITS, |bits| {
    bits & 1 | (bits & 2) << 1 | (bits & 4) << 2 | (bits & 8) << 3 | (bits & 16) << 4
});

/// What tells one 2-of-5 code from another.
struct Form {
    start: &'static str,
    /// Elements in a symbol character, with any gap after it.
    pitch: usize,
    stop: &'static str,
}

const INDUSTRIAL: Form = Form { start: "wnwnnn", pitch: 10, stop: "wnnnw" };
const MATRIX: Form = Form { start: "wnnnnn", pitch: 6, stop: "wnnnn" };
const INTERLEAVED: Form = Form { start: "nnnn", pitch: 10, stop: "wnn" };

impl Form {
    #[inline(always)]
    fn write(&self, count: usize, characters: impl Iterator<Item = u64>, out: &mut Elements) {
        let mut row = out.writer(self.start.len() + count * self.pitch + self.stop.len());
        row.push(elements(self.start), self.start.len());
        characters.for_each(|character| row.push(character, self.pitch));
        row.push(elements(self.stop), self.stop.len());
    }
}

/// Industrial 2-of-5: five bars for each digit, and all spaces narrow.
///
/// # Errors
/// [`Error::Character`] for anything but digits.
pub fn industrial(data: &[u8], check: bool, out: &mut Elements) -> Result<Option<u8>, Error> {
    discrete(&INDUSTRIAL, &BARS, data, check, out)
}

/// Matrix 2-of-5: three bars and two spaces for each digit.
///
/// # Errors
/// [`Error::Character`] for anything but digits.
pub fn matrix(data: &[u8], check: bool, out: &mut Elements) -> Result<Option<u8>, Error> {
    discrete(&MATRIX, &DIGITS, data, check, out)
}

/// Interleaved 2-of-5: of each pair of digits, the first is in the bars and the second in the
/// spaces. A leading zero makes an odd number of digits, check digit included, even.
///
/// # Errors
/// [`Error::Character`] for anything but digits.
pub fn interleaved(data: &[u8], check: bool, out: &mut Elements) -> Result<Option<u8>, Error> {
    let check_digit = validate(data, check)?;
    let (body, last) = match (check_digit, data) {
        (Some(check_digit), [body @ .., digit]) => (body, Some([*digit, check_digit])),
        (Some(check_digit), []) => (data, Some([b'0', check_digit])),
        (None, _) => (data, None),
    };
    let (odd, pairs) = body.as_rchunks();
    let first = odd.first().map(|&digit| interleave([b'0', digit]));
    let middle = pairs.iter().copied().map(interleave);
    let characters = first.into_iter().chain(middle).chain(last.map(interleave));
    INTERLEAVED.write((data.len() + usize::from(check)).div_ceil(2), characters, out);
    Ok(check_digit)
}

#[inline(always)]
fn interleave([bars, spaces]: [u8; 2]) -> u64 {
    BARS[decimal::value(bars)] | BARS[decimal::value(spaces)] << 1
}

#[inline(always)]
fn discrete(
    form: &Form,
    patterns: &[u64; 10],
    data: &[u8],
    check: bool,
    out: &mut Elements,
) -> Result<Option<u8>, Error> {
    let check_digit = validate(data, check)?;
    let characters = data.iter().chain(&check_digit).map(|&digit| patterns[decimal::value(digit)]);
    form.write(data.len() + usize::from(check), characters, out);
    Ok(check_digit)
}

/// Validates the digits and gives their check digit, if one is wanted.
#[inline]
fn validate(data: &[u8], check: bool) -> Result<Option<u8>, Error> {
    decimal::validate(data)?;
    Ok(check.then(|| decimal::check_digit(data)))
}
