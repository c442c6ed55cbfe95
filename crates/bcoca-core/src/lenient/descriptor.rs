//! Remedies for the faults of a BSD.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::descriptor::{Descriptor, MAX_MEASURE};
use crate::{Bsd, Condition, Device, Environment, Exception, Feature, UnitBase};

/// Validates a BSD that a strict device refuses. Returns the descriptor with all of its exceptions,
/// of which none terminates, or `None` if a fault has no remedy.
#[cold]
pub(crate) fn validate(
    mut bsd: Bsd,
    triplets: &[u8],
    device: &Device,
    environment: &Environment,
) -> Option<(Descriptor, Vec<Exception>)> {
    let (mut device, mut excused) = (device.clone(), Vec::new());
    for _ in 0..super::MOST_REMEDIES {
        let (mut exceptions, mut descriptor) = (Vec::new(), None);
        match Descriptor::validate(
            &bsd,
            triplets,
            &device,
            environment,
            &mut exceptions,
            &mut descriptor,
        ) {
            Ok(()) => {
                exceptions.append(&mut excused);
                exceptions.sort_by_key(Exception::offset);
                return Some((descriptor?, exceptions));
            }
            Err(exception) => {
                let action = mend(&exception, &mut bsd, &mut device)?;
                excused.push(exception.carrying_on(action));
            }
        }
    }
    None
}

/// Changes the BSD, or lets the device accept it. Returns what was done.
fn mend(exception: &Exception, bsd: &mut Bsd, device: &mut Device) -> Option<String> {
    const Y_UNITS: usize = 4;
    const X_EXTENT: usize = 6;
    let is_valid = |units| (1..=MAX_MEASURE).contains(&units);
    let mut take_all_units = || {
        *device = device.clone().with_feature(Feature::AllUnits, true);
        "use the units all the same"
    };
    let action = match exception.condition() {
        Condition::UnitBase if UnitBase::from_code(bsd.unit_base).is_some() => take_all_units(),
        Condition::UnitsPerBase if exception.offset() == Y_UNITS => {
            bsd.y_units_per_base = bsd.x_units_per_base;
            "use the X units for both axes"
        }
        Condition::UnitsPerBase if is_valid(bsd.x_units_per_base) => take_all_units(),
        Condition::UnitsPerBase if is_valid(bsd.y_units_per_base) => {
            bsd.x_units_per_base = bsd.y_units_per_base;
            "use the Y units for both axes"
        }
        Condition::Extent => {
            *if exception.offset() == X_EXTENT { &mut bsd.x_extent } else { &mut bsd.y_extent } =
                u16::MAX;
            "use the extent of the object area"
        }
        Condition::Type | Condition::Modifier => return mend_type(bsd, device),
        _ => return None,
    };
    Some(action.into())
}

fn mend_type(bsd: &mut Bsd, device: &mut Device) -> Option<String> {
    let mut action = String::from("draw the type all the same");
    if device.symbology(bsd.type_code, bsd.modifier).is_none() {
        let is_private = device.private_type(bsd.type_code).is_some();
        let (code, modifier) = stand_in(bsd.type_code, bsd.modifier).filter(|_| !is_private)?;
        (bsd.type_code, bsd.modifier) = (code, modifier);
        action = format!("use type X'{code:02X}' with modifier X'{modifier:02X}'");
    }
    *device = device.clone().with_type(bsd.type_code, bsd.modifier, true);
    device.supports_type(bsd.type_code, bsd.modifier).then_some(action)
}

/// The type and modifier that scan as a retired or unassigned pair would. There is none where the
/// modifier chooses a check character or a format, since a reader depends on those.
fn stand_in(type_code: u8, modifier: u8) -> Option<(u8, u8)> {
    Some(match (type_code, modifier) {
        // Appendix D: JAN, a subset of Code 39, Code 93, and the supplements of books.
        (0x0E, 0) => (0x08, 0),
        (0x0F, 0) => (0x09, 0),
        (0x10, 1 | 2) => (0x01, modifier),
        (0x12, 1 | 2) => (0x21, 0),
        (0x16 | 0x17, 2) => (type_code, 1),
        // These have one modifier, or several that give a reader the same data.
        (0x03 | 0x05 | 0x08 | 0x09 | 0x1C..=0x1E | 0x21 | 0x22 | 0x27, _) => (type_code, 0),
        (0x11, _) => (type_code, 2),
        (0x26, _) => (type_code, 3),
        // From X'10' on, the parameters of QR Code with Image may stand before the data.
        (0x20, ..0x10) => (type_code, 2),
        _ => return None,
    })
}
