//! Royal Mail RED TAG. Its encodation is not public, so the bars come from a registered encoder.

use super::postal;
use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::Layout;
use crate::symbol::Line;
use crate::types::RED_TAG;
use crate::{Condition, Exception, Font, Point, Rect, Symbol};

/// Table 17: each field's digits, its BCOCA range, and that in words.
const FIELDS: [(usize, u32, u32, &str); 7] = [
    (6, 1, 213_868, "an Account ID of 1 to 213868"),
    (2, 0, 99, "a Product ID of 0 to 99"),
    (1, 0, 3, "a Class of 0 to 3"),
    (2, 1, 31, "a Day of 1 to 31"),
    (2, 1, 12, "a Month of 1 to 12"),
    (2, 0, 49, "a Consignment ID of 0 to 49"),
    (6, 0, 249_999, "an Item Unique ID of 0 to 249999"),
];
const DIGITS: usize = 21;

/// Between the bars and each indicator, in millimetres.
const QUIET_ZONE: f64 = 5.0;
const INDICATOR_POINTS: f64 = 20.0;
/// The ink of the bold sans's capital O, in ems from its reference point.
const INDICATOR_INK: Rect = Rect::new(0.041, -0.699, 0.695, 0.709);

pub(super) fn develop(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    bsa.translate(symbol);
    check_data(bsa, symbol)?;
    let Some(private) = bsa.device.private_type(RED_TAG) else {
        let found = "valid RED TAG data, but Royal Mail has not published how it becomes bars";
        let allowed = "RED TAG only where the application registers an encoder for it";
        return Err(Exception::new(Condition::Type, (bsa.cursor, "data"), found, allowed));
    };
    private
        .encode(bsa.modifier(), symbol)
        .map_err(|error| bsa.faults(symbol).of_encoder_as(Condition::RedTagData, error))?;
    postal::lay_out(layout, symbol, &postal::RED_TAG);
    add_indicators(layout, symbol);
    Ok(())
}

fn check_data(bsa: &Bsa<'_>, symbol: &Symbol) -> Step {
    let data = &symbol.data;
    if data.len() != DIGITS {
        return Err(bsa.faults(symbol).length(Condition::RedTagData, "21 digits"));
    }
    if let Some(position) = data.iter().position(|byte| !byte.is_ascii_digit()) {
        return Err(bsa.faults(symbol).character(Condition::RedTagData, position, "digits 0-9"));
    }
    let mut start = 0;
    for (digits, least, most, allowed) in FIELDS {
        let value = data[start..][..digits]
            .iter()
            .fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
        if !(least..=most).contains(&value) {
            return Err(bsa.faults(symbol).character(Condition::RedTagData, start, allowed));
        }
        start += digits;
    }
    Ok(())
}

/// Each counts by its ink, so that an origin 10 mm from the edge is enough, as the Reference says.
fn add_indicators(layout: &Layout<'_>, symbol: &mut Symbol) {
    let scale = layout.scale();
    let (bars, quiet_zone, size) =
        (symbol.bounds, scale.mm(QUIET_ZONE), scale.inches(INDICATOR_POINTS / 72.0));
    let (width, height) = (INDICATOR_INK.width * size, INDICATOR_INK.height * size);
    let top = bars.y + (bars.height - height) / 2.0;
    symbol.text.push('O');
    for left in [bars.x - quiet_zone - width, bars.right() + quiet_zone] {
        let origin = Point::new(left - INDICATOR_INK.x * size, top - INDICATOR_INK.y * size);
        let line = Line { ink: INDICATOR_INK, ..symbol.measure(0..1, Font::BoldSans) };
        symbol.set_line(line, origin, size);
    }
}
