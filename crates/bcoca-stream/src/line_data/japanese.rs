//! QR Code conversions X'04' to X'09': Japanese EBCDIC with shift-out and shift-in to Shift JIS.
//!
//! CCSIDs 1390 and 1399 differ in their single bytes only. CCSID 943 has the double bytes of
//! JIS X 0208-1990, and 932 and 942 those of 1978, in which some pairs of kanji change places.
//! CCSID 942 has five more single bytes. A character that the target lacks is an error: a
//! substitute would make a symbol that scans as other data.

mod tables;

use super::Error;
use tables::{CHANGES_IN_932, DOUBLE_BYTES_IN_943, SINGLE_BYTES_OF_1390, SINGLE_BYTES_OF_1399};

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
/// The yen sign, which begins an escape sequence unless bit 1 of the control flags is set.
const ESCAPE: u8 = 0x5C;
const IGNORE_ESCAPES: u8 = 0x40;

/// The CCSIDs from and to, from conversion X'04' on.
const CONVERSIONS: [(u16, u16); 6] =
    [(1390, 943), (1399, 943), (1390, 932), (1399, 932), (1390, 942), (1399, 942)];

/// Appends the converted data to a BSA that has these control flags.
pub(super) fn convert(
    conversion: u8,
    flags: u8,
    data: &[u8],
    bsa: &mut Vec<u8>,
) -> Result<(), Error> {
    let (from, to) = CONVERSIONS[usize::from(conversion) - 0x04];
    let single_bytes = if from == 1390 { &SINGLE_BYTES_OF_1390 } else { &SINGLE_BYTES_OF_1399 };
    let (mut bytes, mut shifted) = (data.iter().copied().enumerate(), false);
    while let Some((position, byte)) = bytes.next() {
        let lacking = Error::Character { position, from, to };
        match byte {
            SHIFT_OUT | SHIFT_IN => shifted = byte == SHIFT_OUT,
            _ if shifted => {
                let code = bytes
                    .next()
                    .and_then(|(_, low)| double_byte(u16::from_be_bytes([byte, low]), to));
                let [lead, trail] = code.ok_or(lacking)?.to_be_bytes();
                bsa.extend([lead, trail]);
                // A receiver looks for escapes byte by byte, and this one is half of a character.
                bsa.extend((trail == ESCAPE && flags & IGNORE_ESCAPES == 0).then_some(ESCAPE));
            }
            _ => bsa.push(single_byte(single_bytes[usize::from(byte)], to).ok_or(lacking)?),
        }
    }
    Ok(())
}

/// JIS X 0201 (code page 897), and in CCSID 942 its extension (code page 1041).
fn single_byte(unicode: u16, to: u16) -> Option<u8> {
    Some(match (char::from_u32(unicode.into())?, to) {
        ('¢', 942) => 0x80,
        ('£', 942) => 0xA0,
        ('¬', 942) => 0xFD,
        ('\\', 942) => 0xFE,
        ('~', 942) => 0xFF,
        ('\\' | '~', _) => return None,
        ('¥', _) => 0x5C,
        ('‾', _) => 0x7E,
        (ascii @ '\0'..='\x7F', _) => ascii as u8,
        ('｡'..='ﾟ', _) => (unicode - '｡' as u16) as u8 + 0xA1,
        _ => return None,
    })
}

fn double_byte(ebcdic: u16, to: u16) -> Option<u16> {
    if to != 943
        && let Ok(index) = CHANGES_IN_932.binary_search_by_key(&ebcdic, |&(from, _)| from)
    {
        return Some(CHANGES_IN_932[index].1).filter(|&code| code != 0);
    }
    let (first, codes) =
        DOUBLE_BYTES_IN_943[..DOUBLE_BYTES_IN_943.partition_point(|run| run.0 <= ebcdic)].last()?;
    codes.get(usize::from(ebcdic - first)).copied()
}
