//! A developed symbol.

use bcoca::Symbol;

use crate::buffer::{Bytes, Chars};
use crate::color::Color;
use crate::geometry::Rect;
use crate::status::get;

/// Which BSA of its object it came from, from 0.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_index(symbol: Option<&Symbol>) -> usize {
    get(symbol, Symbol::index)
}

/// The data after translation from EBCDIC, without generated check characters. It is borrowed for
/// as long as the symbol.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_data(symbol: Option<&Symbol>) -> Bytes {
    get(symbol, |symbol| symbol.data().into())
}

/// The human-readable interpretation; empty if it is not presented. It is borrowed for as long as
/// the symbol.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_hri(symbol: Option<&Symbol>) -> Chars {
    get(symbol, |symbol| symbol.hri().unwrap_or_default().into())
}

/// 1 if its bars lost less than the profile's bar_reduction, which would have taken more than half
/// of the narrowest; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_is_bar_reduction_limited(symbol: Option<&Symbol>) -> i32 {
    get(symbol, |symbol| symbol.is_bar_reduction_limited().into())
}

/// The color of the bars and the HRI.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_color(symbol: Option<&Symbol>) -> Color {
    get(symbol, |symbol| symbol.color().into())
}

/// L-units in an inch.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_units_per_inch(symbol: Option<&Symbol>) -> f64 {
    get(symbol, Symbol::units_per_inch)
}

/// The rectangle around the bars, without the HRI. It has no size if they are suppressed.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_bounds(symbol: Option<&Symbol>) -> Rect {
    get(symbol, |symbol| symbol.bounds().into())
}

/// The rectangle around all of the marks.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_symbol_extent(symbol: Option<&Symbol>) -> Rect {
    get(symbol, |symbol| symbol.extent().into())
}
