//! Finds an object's color: the environment's, else the last X'4E' triplet's, else the BSD's.

use crate::exception::{Field, Step};
use crate::{Bsd, Color, Condition, Device, Environment, Exception, Feature};

const UNSUPPORTED: &str = "the colors of this device";

#[inline]
pub(super) fn validate(
    bsd: &Bsd,
    triplets: &[u8],
    device: &Device,
    environment: &Environment,
) -> Step<Color> {
    if device.supports(Feature::ColorTriplet) {
        if let Some(color) = environment.color {
            return supported(color, (15, "color set by the environment"), device);
        }
        if let Some((offset, triplet)) = last_color_triplet(triplets) {
            let place = (Bsd::LENGTH + offset, "color specification triplet");
            let color = Color::from_triplet(triplet).map_err(|error| {
                let allowed = "an RGB, CMYK, highlight, CIELAB or standard OCA color";
                Exception::new(
                    Condition::Color,
                    place,
                    format_args!("one that is {error}"),
                    allowed,
                )
            })?;
            return supported(color, place, device);
        }
    }
    let field = Field::new(15, "color", bsd.color);
    match Color::from_oca(field.value) {
        None => Err(field.raise(Condition::Color, "X'0000'-X'0010', X'FF00'-X'FF08', X'FFFF'")),
        Some(_) if !device.accepts_oca_value(field.value) => {
            Err(field.raise(Condition::Color, "X'FF07' in this subset"))
        }
        Some(color) if device.supports_color(color) => Ok(color),
        Some(_) => Err(field.raise(Condition::Color, UNSUPPORTED)),
    }
}

fn supported(color: Color, place: (usize, &'static str), device: &Device) -> Step<Color> {
    if device.supports_color(color) {
        Ok(color)
    } else {
        Err(Exception::new(Condition::Color, place, format_args!("{color:?}"), UNSUPPORTED))
    }
}

/// Its offset and bytes. A length under 2 ends the list.
fn last_color_triplet(triplets: &[u8]) -> Option<(usize, &[u8])> {
    let (mut offset, mut last) = (0, None);
    while let Some(rest @ &[length @ 2..=u8::MAX, id, ..]) = triplets.get(offset..) {
        if id == Color::TRIPLET_ID {
            last = Some((offset, rest.get(..length.into()).unwrap_or_default()));
        }
        offset += usize::from(length);
    }
    last
}
