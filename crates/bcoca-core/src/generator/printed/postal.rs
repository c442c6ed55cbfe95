//! Addresses and item numbers as the other postal services print them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Reading, is_blank, is_separator};
use crate::generator::invalid;

/// A postcode of six characters, a house number, and any suffix after an X. A gap in the last two
/// cannot just be closed, or house 12-3 would become house 123.
pub(super) fn kix(text: &str) -> Reading {
    const POSTCODE: usize = 6;
    let mut data = String::new();
    for group in text.split(is_separator).filter(|group| !group.is_empty()) {
        if data.len() > POSTCODE
            && !data[..].ends_with(['X', 'x'])
            && !group.starts_with(['X', 'x'])
        {
            return Err(invalid(format_args!(
                "in KIX, an X comes between the house number and its suffix: {data}X{group}"
            )));
        }
        data.push_str(group);
    }
    Ok(Some(data))
}

/// `〒154-0023 3-16-4`. The symbology has the hyphen for every gap.
pub(super) fn japan_post(text: &str) -> String {
    let mut data = String::new();
    let groups = text.trim_start_matches('〒').split(is_blank).filter(|group| !group.is_empty());
    for group in groups {
        if !data.is_empty() && !data.ends_with('-') && !group.starts_with('-') {
            data.push('-');
        }
        data.push_str(group);
    }
    data.to_ascii_uppercase()
}

/// The HRI's `59 56439111 ABA 9` is the format control code, the sorting code and the customer
/// information. Right after a sorting code with no gap before it, a blank is data.
pub(super) fn australia_post(modifier: u8, text: &str) -> Option<String> {
    const SORTING_CODE: usize = 8;
    let control_code = match modifier {
        1 => "11",
        2..=4 => "59",
        5..=7 => "62",
        _ => "45",
    };
    let lengths: Vec<_> = text.split(is_separator).map(str::len).take(2).collect();
    let text = match lengths[..] {
        [2, SORTING_CODE] => text.strip_prefix(control_code)?,
        [first, ..] if first >= SORTING_CODE => return None,
        _ => text,
    };
    let mut characters = text.chars();
    let sorting_code: String =
        characters.by_ref().filter(|&it| !is_separator(it)).take(SORTING_CODE).collect();
    // A group that runs past the sorting code would lend it digits that are not its own.
    match characters.as_str() {
        "" => Some(sorting_code),
        rest => Some(sorting_code + rest.strip_prefix(is_separator)?),
    }
}

/// The fields may stand apart, and the destination may lack the blanks that fill it to nine
/// characters. It starts with a letter, after 13 characters in Barcode C and 17 in Barcode L.
pub(super) fn mailmark(text: &str) -> Option<String> {
    const DESTINATION: usize = 9;
    let data = text.replace(is_separator, "").to_ascii_uppercase();
    let starts_at =
        |&start: &usize| data.as_bytes().get(start).is_some_and(u8::is_ascii_alphabetic);
    let length = [13, 17].into_iter().find(starts_at)? + DESTINATION;
    Some(format!("{data:length$}"))
}
