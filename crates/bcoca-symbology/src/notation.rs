//! Turns patterns, written as the standards print them, into bits at compile time.
//!
//! The leftmost element or module is bit 0, as a row writer takes it.

/// Narrow (`n`) and wide (`w`) elements, with a set bit for each wide one.
pub(crate) const fn elements(pattern: &str) -> u64 {
    let (mut bits, mut index) = (0, 0);
    while index < pattern.len() {
        bits |= ((pattern.as_bytes()[index] == b'w') as u64) << index;
        index += 1;
    }
    bits
}

/// The widths of bars and spaces in turn, a bar first, with a set bit for each dark module.
pub(crate) const fn widths(pattern: &str) -> u64 {
    let (mut bits, mut index, mut column) = (0, 0, 0);
    while index < pattern.len() {
        let width = pattern.as_bytes()[index] - b'0';
        if index % 2 == 0 {
            bits |= ((1 << width) - 1) << column;
        }
        column += width;
        index += 1;
    }
    bits
}

/// `array.map(|item| value)` for constants, where closures cannot be called.
macro_rules! table {
    ($array:expr, |$item:ident| $value:expr) => {{
        let items = $array;
        let (mut table, mut index) = ([0; _], 0);
        assert!(table.len() == items.len());
        while index < items.len() {
            let $item = items[index];
            table[index] = $value;
            index += 1;
        }
        table
    }};
}

pub(crate) use table;
