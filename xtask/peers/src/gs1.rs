//! From Zint's way to write GS1 data to ours.

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::gs1::has_predefined_length;

/// An element string whose AIs are in square brackets, without them and with FNC1 where it must be.
pub fn without_brackets(text: &str) -> Vec<u8> {
    let mut data = Vec::new();
    for (ai, value) in text.split('[').filter_map(|element| element.split_once(']')) {
        data.extend(ai.bytes().chain(value.bytes()));
        data.extend((!has_predefined_length(ai.as_bytes())).then_some(FNC1));
    }
    data.pop_if(|last| *last == FNC1);
    data
}

/// What a reader transmits for our data: GS stands for FNC1.
pub fn transmitted(data: &[u8]) -> Vec<u8> {
    data.iter().map(|&byte| if byte == FNC1 { 0x1D } else { byte }).collect()
}
