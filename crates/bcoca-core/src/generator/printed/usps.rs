//! The numbers of the United States Postal Service as they stand on mail.

use alloc::format;
use alloc::string::String;

use super::{GS1_WEIGHTS, Number, Reading, is_blank, without_check_digit};
use crate::generator::{gs1, invalid};

const GS: char = gs1::GS as char;
/// The application identifier of the routing code, which a ZIP Code follows.
const ROUTING: &str = "420";

/// POSTNET and PLANET. The check digit makes the plain sum a multiple of ten.
pub(super) fn two_state(modifier: u8, text: &str) -> Reading {
    let Some(Number { digits, .. }) = Number::read(text) else { return Ok(None) };
    let length = [5, 9].get(usize::from(modifier)).unwrap_or(&11);
    if digits.len() == length + 1 {
        return Ok(Some(without_check_digit(&digits, &[1])?.into()));
    }
    Ok(Some(digits))
}

pub(super) fn intelligent_mail(text: &str) -> Reading {
    /// The ends of the tracking code, of the ZIP Code and of its four further digits.
    const FIELD_ENDS: [usize; 3] = [20, 25, 29];
    let Some(number) = Number::read(text) else { return Ok(None) };
    if matches!(number.digits.len(), 25 | 29 | 31) && !number.divides_at(&FIELD_ENDS) {
        return Err(invalid(format_args!(
            "{text} is not a tracking code of 20 digits and a routing code of 5, 9 or 11"
        )));
    }
    Ok(Some(number.digits))
}

/// The package identifier ends in its check digit, which leaves out the routing code before it.
pub(super) fn package(text: &str) -> Reading {
    if gs1::is_bracketed(text) {
        let string = gs1::element_string(text)?;
        let digit = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { GS };
        return divided(&string.iter().map(digit).collect::<String>());
    }
    if text.contains(GS) {
        return if text.contains(is_blank) { divided(text) } else { Ok(None) };
    }
    let Some(number) = Number::read(text) else { return Ok(None) };
    let digits = number.digits.clone();
    let Some(routed) = digits.strip_prefix(ROUTING) else {
        return if digits == text { Ok(None) } else { divided(&digits) };
    };
    let join = |zip: usize| divided(&format!("{ROUTING}{}{GS}{}", &routed[..zip], &routed[zip..]));
    // An identifier has 22 or 26 digits, and starts with an application identifier from 91 to 95.
    let fits = |zip: usize| {
        matches!(routed.as_bytes().get(zip..), Some(identifier @ [b'9', b'1'..=b'5', ..])
            if matches!(identifier.len(), 22 | 26))
    };
    // A gap that ends only one of the ZIP Codes decides, for the wrong reading passes the check
    // digit one time in ten.
    let is_marked = |zip: usize| fits(zip) && number.gaps.contains(&(ROUTING.len() + zip));
    let is_meant = |zip: usize, other: usize| fits(zip) && (is_marked(zip) || !is_marked(other));
    match [(5, 9), (9, 5)].map(|(zip, other)| is_meant(zip, other).then(|| join(zip))) {
        [Some(Ok(_)), Some(Ok(_))] => Err(invalid(format_args!(
            "the ZIP Code in {digits} could have 5 digits or 9; write it as (420)ZIP(9x)..."
        ))),
        [Some(Ok(data)), _] | [_, Some(Ok(data))] => Ok(data),
        [Some(Err(error)), _] | [_, Some(Err(error))] => Err(error),
        [None, None] => Ok(Some(digits)),
    }
}

/// The same for data whose routing code, if it has one, ends in GS.
fn divided(text: &str) -> Reading {
    let data = text.replace(is_blank, "");
    let identifier = data.rsplit(GS).next().unwrap_or_default();
    if matches!(identifier.len(), 22 | 26 | 30 | 34)
        && identifier.bytes().all(|byte| byte.is_ascii_digit())
    {
        without_check_digit(identifier, GS1_WEIGHTS)?;
    }
    Ok(Some(data))
}
