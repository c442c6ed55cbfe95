//! The special-function parameters that stand between a BSA's origin and its data.

use bcoca_core::Bsd;

use super::Error;

/// Bit 0 of the control flags, with which the parameters of every 2D type begin.
const TRANSLATE: u8 = 0x80;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Linear,
    Matrix,
    Qr,
}

/// A stretch of parameters.
#[derive(Debug, Clone, Copy)]
enum Part {
    Fixed(usize),
    /// A length of so many bytes, and as many more as it says.
    Counted(usize),
}

#[derive(Debug)]
pub(super) struct Parameters {
    kind: Kind,
    bytes: Vec<u8>,
}

impl Parameters {
    /// Takes the bytes of the X'7B' triplets. A type without parameters ignores them.
    pub(super) fn check(bsd: &Bsd, bytes: Vec<u8>) -> Result<Self, Error> {
        use Part::{Counted, Fixed};
        let (kind, parts): (_, &[Part]) = match (bsd.type_code, bsd.modifier) {
            (0x11, 0x06) => (Kind::Linear, &[Fixed(3), Counted(1)]), // Intelligent Mail Package
            (0x1C, _) => (Kind::Matrix, &[Fixed(10)]),               // Data Matrix
            (0x1D, _) => (Kind::Matrix, &[Fixed(5)]),                // MaxiCode
            (0x1E, _) => (Kind::Matrix, &[Fixed(4), Counted(2)]),    // PDF417
            (0x20, 0x12) => (Kind::Qr, &[Fixed(10), Counted(2)]),    // QR Code with Image
            (0x20, _) => (Kind::Qr, &[Fixed(9)]),
            (0x26, _) => (Kind::Matrix, &[Fixed(8), Counted(1), Counted(1)]), // Aztec Code
            (0x27, _) => (Kind::Matrix, &[Fixed(6), Counted(1)]),             // Han Xin Code
            (..=0x25, _) => return Ok(Self { kind: Kind::Linear, bytes: Vec::new() }),
            // A private type is taken to be a 2D one if it has parameters, however many.
            _ => {
                return Ok(Self {
                    kind: if bytes.is_empty() { Kind::Linear } else { Kind::Matrix },
                    bytes,
                });
            }
        };
        let needed = parts.iter().fold(0, |start, part| match *part {
            Fixed(length) => start + length,
            Counted(size) => {
                let count = bytes.get(start..start + size).unwrap_or_default();
                start + size + count.iter().fold(0, |count, &byte| count << 8 | usize::from(byte))
            }
        });
        if needed == bytes.len() {
            Ok(Self { kind, bytes })
        } else {
            Err(Error::ParameterLength { found: bytes.len(), needed })
        }
    }

    /// The blank of the data: ASCII's in a 2D symbol that is not translated, where X'40' is `@`.
    pub(super) fn blank(&self) -> u8 {
        let is_ebcdic = match (self.kind, &self.bytes[..]) {
            (Kind::Qr, [flags, conversion, ..]) => flags & TRANSLATE != 0 && *conversion != 0,
            (Kind::Matrix, [flags, ..]) => flags & TRANSLATE != 0,
            _ => true,
        };
        if is_ebcdic { 0x40 } else { b' ' }
    }

    /// Appends the parameters and the data. SOSI data is converted here, since no receiver does it.
    pub(super) fn append_with(&self, data: &[u8], bsa: &mut Vec<u8>) -> Result<(), Error> {
        match (self.kind, &self.bytes[..]) {
            (Kind::Qr, &[flags, conversion @ 0x04..=0x09, ref rest @ ..])
                if flags & TRANSLATE != 0 =>
            {
                bsa.extend([flags & !TRANSLATE, 0x00].iter().chain(rest));
                convert(conversion, flags, data, bsa)
            }
            _ => {
                bsa.extend(self.bytes.iter().chain(data));
                Ok(())
            }
        }
    }
}

#[cfg(feature = "japanese")]
use super::japanese::convert;

#[cfg(not(feature = "japanese"))]
fn convert(_conversion: u8, _flags: u8, _data: &[u8], _bsa: &mut Vec<u8>) -> Result<(), Error> {
    Err(Error::JapaneseFeature)
}
