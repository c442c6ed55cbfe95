//! `{data}`: what a symbol that is being replaced holds, as text that means the same in the new one.

use std::fmt::Write;

use super::Rule;
use crate::symbology::code128::FNC1;
use crate::symbology::gs1;
use crate::{Object, Symbol};

/// What stands for FNC1 between the element strings of a 2D symbol.
const GS: u8 = 0x1D;

pub(super) fn text(object: &Object, symbol: &Symbol, rule: &Rule) -> Result<String, String> {
    let (old, data) = (object.symbology_name().unwrap_or_default(), symbol.data());
    let new = rule.stamp.symbology.name();
    // A template that begins with text of its own has its own application identifiers too.
    if rule.is_gs1 && rule.data.begins_with_old_data() {
        // These forms of DataBar hold a GTIN without its identifier.
        let is_gtin = old.starts_with("databar") && !old.contains("expanded");
        return bracketed(if is_gtin { b"01" } else { b"" }, data);
    }
    let is_code_128 = |name: &str| name.ends_with("128") || name.starts_with("usps-");
    if data.starts_with(&[FNC1]) && !is_code_128(new) {
        Err("it holds GS1 data, so the rule needs gs1 = true".into())
    } else if old == "pdf417" && data.contains(&b'\\') {
        Err("its data has escape sequences, which cannot be carried over".into())
    } else if data.is_ascii() || is_code_128(old) && is_code_128(new) {
        Ok(data.iter().map(|&byte| char::from(byte)).collect())
    } else {
        // The meaning of such a byte depends on an ECI or a function character of the old symbol.
        Err("its data goes beyond ASCII, and might scan as other characters in the new symbol"
            .into())
    }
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
