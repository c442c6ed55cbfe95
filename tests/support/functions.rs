//! Special-function parameters, from byte 5 of the BSA, that ask for nothing special.

/// Control flag: translate the data from EBCDIC.
pub const EBCDIC: u8 = 0x80;
/// Control flag: backslashes are data.
pub const IGNORE_ESCAPES: u8 = 0x40;

/// Table 21: the smallest symbol at the recommended level.
pub const AZTEC: &[u8] = &[0, 0, 0xFF, 0xFF, 0, 0, 0, 0, 0, 0];
/// Table 23: no size specified.
pub const DATA_MATRIX: &[u8] = &[0, 0, 0, 0, 0, 0, 0, 1, 1, 0];
/// Table 26: the smallest symbol at level 2.
pub const HAN_XIN: &[u8] = &[0, 0, 0, 2, 0, 0, 0];
/// Table 29: mode 4.
pub const MAXICODE: &[u8] = &[0, 4, 0, 0, 0];
/// Table 30: four columns, the fewest rows, security level 2.
pub const PDF417: &[u8] = &[0, 4, 0xFF, 2, 0, 0];
/// Table 31: the smallest symbol at level M.
pub const QR: &[u8] = &[0, 0, 0, 1, 0, 0, 0, 0, 0];

/// Table 28.
pub fn package(flags: u8, banner: &str) -> Vec<u8> {
    let banner: Vec<u8> = banner.encode_utf16().flat_map(u16::to_be_bytes).collect();
    [&[0, flags, 0, banner.len() as u8], &banner[..]].concat()
}
