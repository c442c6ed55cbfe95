//! How messages write lengths, counts and the user's own text.

use std::fmt::{self, Display, Formatter, Write};

use crate::quiet_zone::MM_PER_INCH;

/// In inches.
pub(super) const MM: f64 = 1.0 / MM_PER_INCH;
pub(super) const MIL: f64 = 0.001;

/// A length in inches, written in both systems.
pub(super) struct Length(pub(super) f64);

impl Display for Length {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (inches, mm) = (self.0, self.0 * MM_PER_INCH);
        if inches < 0.1 {
            write!(f, "{:.1} mils ({mm:.3} mm)", inches / MIL)
        } else {
            write!(f, "{inches:.3} in ({mm:.2} mm)")
        }
    }
}

/// A number with its noun, in the singular or the plural.
pub(super) struct Count(pub(super) u64, pub(super) &'static str);

impl Display for Count {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// Bytes from a job as one line of text, cut after so many characters. What is not UTF-8, cannot
/// be seen, or would steer a terminal or the direction of the text, is written as an escape.
pub(super) struct Escaped<'a>(pub(super) &'a [u8], pub(super) usize);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut units = self
            .0
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().map(Err)));
        for unit in units.by_ref().take(self.1) {
            match unit {
                Ok(it @ ('\n' | '\r')) => write!(f, "{}", it.escape_default()),
                Ok(it) if it.is_control() => write!(f, "\\x{:02X}", u32::from(it)),
                Ok(it) if is_invisible(it) => {
                    write!(f, "{}", it.escape_unicode())
                }
                Ok(plain) => f.write_char(plain),
                Err(byte) => write!(f, "\\x{byte:02X}"),
            }?;
        }
        units.next().map_or(Ok(()), |_| f.write_str("..."))
    }
}

/// Unicode's marks of zero width, line breaks and controls of direction, and the byte order mark.
fn is_invisible(character: char) -> bool {
    matches!(u32::from(character), 0x61C | 0x200B..=0x200F | 0x2028..=0x202E | 0x2060..=0x2069 | 0xFEFF)
}

/// A value from a job between quotation marks.
pub(super) struct Quoted<T>(pub(super) T);

impl<T: AsRef<[u8]>> Display for Quoted<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", Escaped(self.0.as_ref(), 80))
    }
}

/// The number that up to 19 ASCII digits spell.
pub(super) fn number(digits: &[u8]) -> Option<u64> {
    let digit = |number: u64, byte: &u8| {
        byte.is_ascii_digit().then(|| number * 10 + u64::from(byte - b'0'))
    };
    (1..=19).contains(&digits.len()).then(|| digits.iter().try_fold(0, digit))?
}
