//! `{data}`: what a symbol that is being replaced holds, as text that means the same in the new one.

use std::fmt::Write;

use super::Rule;
use crate::stream::PlacedObject;
use crate::symbology::code128::FNC1;
use crate::symbology::gs1;
use crate::{Object, Symbol};

/// What stands for FNC1 between the element strings of a 2D symbol.
const GS: u8 = 0x1D;

pub(super) fn text(placed: &PlacedObject, symbol: &Symbol, rule: &Rule) -> Result<String, String> {
    let old = placed.object().and_then(Object::symbology_name).unwrap_or_default();
    let bsa = placed.bsas().nth(symbol.index()).unwrap_or_default();
    let unshifted = (old == "code93").then(|| unshifted(symbol.data())).transpose()?;
    let data = unshifted.as_deref().unwrap_or(symbol.data());
    let new = rule.stamp.symbology.name();
    // A template that begins with text of its own has its own application identifiers too.
    if rule.is_gs1 && rule.data.begins_with_old_data() {
        // These forms of DataBar hold a GTIN without its identifier.
        let is_gtin = old.starts_with("databar") && !old.contains("expanded");
        return bracketed(if is_gtin { b"01" } else { b"" }, data);
    }
    let is_code_128 = |name: &str| name.ends_with("128") || name.starts_with("usps-");
    if data.starts_with(&[FNC1]) && !is_code_128(new) || is_gs1(old, bsa) && !rule.is_gs1 {
        Err("it holds GS1 data, so the rule needs gs1 = true".into())
    } else if old == "pdf417" && data.contains(&b'\\') {
        Err("its data has escape sequences, which cannot be carried over".into())
    } else if let Some(eci) = foreign_eci(bsa).filter(|&eci| foreign_eci(data) != Some(eci)) {
        Err(format!(
            "its data is under ECI {eci}, and would scan as other characters in the new symbol"
        ))
    } else if data.is_ascii() || is_code_128(old) && is_code_128(new) {
        Ok(data.iter().map(|&byte| char::from(byte)).collect())
    } else {
        // The meaning of such a byte depends on an ECI or a function character of the old symbol.
        Err("its data goes beyond ASCII, and might scan as other characters in the new symbol"
            .into())
    }
}

/// Whether a symbol holds GS1 element strings, though its data does not begin with FNC1. A 2D type
/// says so in bit 0 of its special-function flags (Tables 21, 23, 26 and 31).
fn is_gs1(symbology: &str, bsa: &[u8]) -> bool {
    let flags = match symbology {
        "aztec" | "han-xin" => 9,
        "qr" | "qr-with-image" => 12,
        "data-matrix" => 14,
        _ => return symbology.starts_with("databar-expanded"),
    };
    bsa.get(flags).is_some_and(|flags| flags & 0x80 != 0)
}

/// The number of an ECI escape, such as `\000025` in ASCII or EBCDIC, under which bytes below X'80'
/// are not known to be ASCII. UTF-16 is one.
fn foreign_eci(bsa: &[u8]) -> Option<u32> {
    let number = |escape: &[u8]| {
        let zero = match escape[0] {
            b'\\' => b'0',
            0xE0 => 0xF0,
            _ => return None,
        };
        let digit = |byte: u8| byte.checked_sub(zero).filter(|&it| it < 10).map(u32::from);
        escape[1..].iter().try_fold(0, |number, &byte| Some(10 * number + digit(byte)?))
    };
    bsa.windows(7).filter_map(number).find(|eci| !matches!(eci, 0..=24 | 26..=32))
}

/// The ASCII text that Code 93's data stands for. There `a` to `d` are the four shift characters,
/// each of which makes one character with the capital after it (Full ASCII, in AIM USS Code 93).
fn unshifted(data: &[u8]) -> Result<Vec<u8>, String> {
    let (mut text, mut data) = (Vec::new(), data.iter().copied());
    while let Some(first) = data.next() {
        if !first.is_ascii_lowercase() {
            text.push(first);
            continue;
        }
        text.push(match (first, data.next()) {
            (b'a', Some(letter @ b'A'..=b'Z')) => 0x01 + (letter - b'A'),
            (b'b', Some(letter @ b'A'..=b'Z')) => {
                b"\x1B\x1C\x1D\x1E\x1F;<=>?[\\]^_{|}~\x7F\0@`\x7F\x7F\x7F"
                    [usize::from(letter - b'A')]
            }
            (b'c', Some(letter @ (b'A'..=b'O' | b'Z'))) => b'!' + (letter - b'A'),
            (b'd', Some(letter @ b'A'..=b'Z')) => letter.to_ascii_lowercase(),
            _ => return Err("its data has a shift character that makes no ASCII character".into()),
        });
    }
    Ok(text)
}

/// GS1 element strings as `[01]...[10]...`.
fn bracketed(start: &[u8], data: &[u8]) -> Result<String, String> {
    let data = data.strip_prefix(&[FNC1]).unwrap_or(data).iter();
    let string: Vec<_> =
        start.iter().chain(data).map(|&byte| if byte == GS { FNC1 } else { byte }).collect();
    let mut text = String::new();
    for element in gs1::elements(&string) {
        let element = element.map_err(|error| format!("its data is not GS1's: {error}"))?;
        let [ai, value] = [element.ai(), element.value()].map(String::from_utf8_lossy);
        // Writing to a string cannot fail.
        let _ = write!(text, "[{ai}]{value}");
    }
    Ok(text)
}
