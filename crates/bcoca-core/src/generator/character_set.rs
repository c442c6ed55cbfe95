//! The character sets that ECI numbers stand for, by AIM's ECI register.

use alloc::vec::Vec;

use encoding_rs::{self as web, Encoding};

pub(super) const LATIN_1: u32 = 3;
pub(super) const SHIFT_JIS: u32 = 20;
pub(super) const UTF_8: u32 = 26;
pub(super) const GB_2312: u32 = 29;
pub(super) const GB_18030: u32 = 32;

/// Bytes X'80' to X'FF' of IBM code page 437.
const UPPER_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                         └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
/// What ISO 646 leaves to each country.
const NATIONAL: &str = "#$@[\\]^`{|}~";

/// The bytes of `text` under an ECI, or else the first character that its set lacks. An ECI that
/// names no known set takes only ASCII.
pub(super) fn encode(eci: u32, text: &str) -> Result<Vec<u8>, char> {
    let mut bytes = Vec::new();
    for character in text.chars() {
        push(eci, character, &mut bytes).ok_or(character)?;
    }
    Ok(bytes)
}

fn push(eci: u32, character: char, out: &mut Vec<u8>) -> Option<()> {
    let mut utf_16 = [0; 2];
    let utf_16 = character.encode_utf16(&mut utf_16).iter();
    match eci {
        25 => out.extend(utf_16.flat_map(|unit| unit.to_be_bytes())),
        33 => out.extend(utf_16.flat_map(|unit| unit.to_le_bytes())),
        34 => out.extend(u32::from(character).to_be_bytes()),
        35 => out.extend(u32::from(character).to_le_bytes()),
        UTF_8 => out.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        // Editions of Shift JIS have the yen sign and the overline here.
        SHIFT_JIS if matches!(character, '\\' | '~') => return None,
        170 if NATIONAL.contains(character) => return None,
        _ if character.is_ascii() => out.push(character as u8),
        0 | 2 => out.push(0x80 + UPPER_437.chars().position(|it| it == character)? as u8),
        1 | LATIN_1 => out.push(character.try_into().ok()?),
        _ => {
            let mut buffer = [0; 4];
            let (encoding, text) = (web_encoding(eci)?, &*character.encode_utf8(&mut buffer));
            let bytes = encoding.encode(text).0;
            // The encoder writes a substitute for what it lacks, which does not decode the same.
            let is_exact = encoding.decode_without_bom_handling(&bytes).0 == text;
            let is_private_use = ('\u{E000}'..='\u{F8FF}').contains(&character);
            if !is_exact || !is_standard(eci, &bytes) || (is_private_use && eci != GB_18030) {
                return None;
            }
            out.extend_from_slice(&bytes);
        }
    }
    Some(())
}

fn web_encoding(eci: u32) -> Option<&'static Encoding> {
    Some(match eci {
        4 => web::ISO_8859_2,
        5 => web::ISO_8859_3,
        6 => web::ISO_8859_4,
        7 => web::ISO_8859_5,
        8 => web::ISO_8859_6,
        9 => web::ISO_8859_7,
        10 => web::ISO_8859_8,
        11 => web::WINDOWS_1254,
        12 => web::ISO_8859_10,
        13 => web::WINDOWS_874,
        15 => web::ISO_8859_13,
        16 => web::ISO_8859_14,
        17 => web::ISO_8859_15,
        18 => web::ISO_8859_16,
        SHIFT_JIS => web::SHIFT_JIS,
        21 => web::WINDOWS_1250,
        22 => web::WINDOWS_1251,
        23 => web::WINDOWS_1252,
        24 => web::WINDOWS_1256,
        28 => web::BIG5,
        GB_2312 | 31 => web::GBK,
        30 => web::EUC_KR,
        GB_18030 => web::GB18030,
        _ => return None,
    })
}

/// The web's encodings are Microsoft's wider forms of these sets. This leaves out what it added,
/// and the signs that editions map differently, since a reader may know only the standard.
fn is_standard(eci: u32, bytes: &[u8]) -> bool {
    match (eci, bytes) {
        // ISO 8859-9 and ISO 8859-11.
        (11 | 13, &[byte]) => byte >= 0xA0,
        (SHIFT_JIS, [0x80] | [0x87 | 0xEB..=0xFF, _]) => false,
        (SHIFT_JIS, [0x81, 0x5F..=0x61 | 0x7C | 0x91 | 0x92 | 0xCA]) => false,
        (GB_2312, [0xA1, 0xA4 | 0xAA] | [0xA2, 0xA1..=0xAA | 0xE3]) => false,
        (GB_2312, [0xA6, 0xD9..=0xFF] | [0xA8, 0xBB..=0xC0]) => false,
        (GB_2312, _) => matches!(bytes, [0xA1..=0xA9 | 0xB0..=0xF7, 0xA1..=0xFF]),
        (30, _) => matches!(bytes, [0xA1..=0xFF, 0xA1..=0xFF]),
        (31, _) => bytes.len() == 2,
        _ => true,
    }
}
