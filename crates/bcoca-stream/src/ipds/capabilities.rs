//! What a printer tells the host of itself ("Sense Type and Model", "XOH Obtain Printer
//! Characteristics").

mod claims;

use std::ops::RangeInclusive;

use bcoca_core::{Angle, Bsd, Condition, Device, Environment, Feature, Object, Processor, Subset};
pub use claims::Claims;

const BAR_CODE: u16 = 0xC2C3;
pub(super) const FIRST_LEVEL: u16 = 0xFF10;
const SECOND_LEVEL: u16 = 0xFF20;
// The OPC fields that list bar code types. The first is deprecated.
const COMMON_TYPES: u16 = 0x000E;
const TYPES_AND_MODIFIERS: u16 = 0x000F;

/// The property pair of the device control set that claims every unit of measure.
pub(super) const ALL_UNITS: u16 = 0xFB00;
/// The OPC field with the printer's resolution.
pub(super) const DEVICE_RESOLUTIONS: u16 = 0x0026;

/// The property pairs that each stand for one feature.
const FEATURES: [(u16, Feature); 9] = [
    (0x1208, Feature::NegativeOffsets),
    (0x1300, Feature::SmallSymbols),
    (0x1302, Feature::DesiredWidth),
    (0x1303, Feature::EncodationSchemes),
    (0x1304, Feature::AllFontIds),
    (0x1305, Feature::SymbolSuppression),
    (0x1306, Feature::TooMuchDataFlag),
    (0x1307, Feature::TooMuchDataFlag),
    (0x4400, Feature::ColorTriplet),
];

/// Table 35: a type, the code for a set of its modifiers, and its byte in the deprecated field.
/// Han Xin Code, X'27', is newer than the table and follows its pattern.
#[rustfmt::skip]
const TYPES: [(u8, u8, Option<u8>); 32] = [
    (0x06, 0x90, Some(0x86)), (0x07, 0x90, Some(0x87)), (0x0A, 0x90, None),
    (0x0B, 0x90, None),       (0x0C, 0xA0, Some(0x8C)), (0x0D, 0x90, Some(0x0D)),
    (0x11, 0x02, Some(0x11)), (0x11, 0x03, Some(0x91)), (0x11, 0x04, Some(0x92)),
    (0x11, 0x05, Some(0x93)), (0x11, 0x06, None),       (0x16, 0x01, Some(0x96)),
    (0x17, 0x01, Some(0x97)), (0x18, 0x81, Some(0x18)), (0x18, 0x04, Some(0x98)),
    (0x1A, 0x00, Some(0x1A)), (0x1A, 0x01, Some(0x9A)), (0x1B, 0x80, Some(0x1B)),
    (0x1C, 0x00, Some(0x1C)), (0x1C, 0x01, None),       (0x1D, 0x00, Some(0x1D)),
    (0x1E, 0x80, Some(0x1E)), (0x1F, 0x91, Some(0x1F)), (0x20, 0x02, Some(0x20)),
    (0x20, 0x12, None),       (0x21, 0x00, Some(0x21)), (0x22, 0x81, Some(0x22)),
    (0x23, 0x00, Some(0x23)), (0x24, 0x82, Some(0x24)), (0x25, 0x80, None),
    (0x26, 0x81, None),       (0x27, 0x00, None),
];

/// The Bar Code command-set vectors of a reply to Sense Type and Model: one for BCD1, and one for
/// BCD2 if the device has it.
pub fn stm_vectors(device: &Device) -> Vec<u8> {
    const ANY_ORDER: u16 = 0x1001;
    let features = FEATURES.iter().filter(|(_, feature)| device.supports(*feature));
    let mut pairs: Vec<u16> = features.map(|(pair, _)| *pair).collect();
    pairs.push(ANY_ORDER);
    pairs.extend(color_pair(device));
    pairs.push(orientation_pair(device));
    pairs.sort_unstable();
    let mut vectors = Vec::new();
    push_words(&mut vectors, &[&[BAR_CODE, FIRST_LEVEL], &pairs]);
    if level(device) == Subset::Bcd2 {
        push_words(&mut vectors, &[&[BAR_CODE, SECOND_LEVEL], &pairs]);
    }
    vectors
}

/// The bar code fields of a reply to Obtain Printer Characteristics: X'000F', and before it the
/// deprecated X'000E' for older hosts if the device has all that this implies.
pub fn opc_fields(device: &Device) -> Vec<u8> {
    let base = level(device);
    let has = |device: &Device, type_code, code| {
        modifiers(code).all(|it| device.supports_type(type_code, it))
    };
    let supported = TYPES.iter().filter(|(type_code, code, _)| has(device, *type_code, *code));
    let mut fields = Vec::new();
    if has(device, 0x0A, 0x90) && has(device, 0x0B, 0x90) {
        let bytes: Vec<u8> = supported.clone().filter_map(|(.., byte)| *byte).collect();
        fields.extend([4 + bytes.len() as u16, COMMON_TYPES].map(u16::to_be_bytes).as_flattened());
        fields.extend(bytes);
    }
    let plain = Device::new(base);
    let beyond = supported.filter(|(type_code, code, _)| !has(&plain, *type_code, *code));
    let mut entries: Vec<u16> =
        beyond.map(|(type_code, code, _)| u16::from_be_bytes([*type_code, *code])).collect();
    // Of a set that the device has only in part, each modifier is an entry of its own.
    for &(type_code, code, _) in TYPES.iter().filter(|entry| !has(device, entry.0, entry.1)) {
        let single =
            modifiers(code).filter(|&it| has(device, type_code, it) && !has(&plain, type_code, it));
        entries.extend(single.map(|modifier| u16::from_be_bytes([type_code, modifier])));
    }
    let level = if base == Subset::Bcd1 { FIRST_LEVEL } else { SECOND_LEVEL };
    push_words(&mut fields, &[&[TYPES_AND_MODIFIERS, level], &entries]);
    fields
}

/// BCD2 if the device has all that this implies, and otherwise BCD1.
fn level(device: &Device) -> Subset {
    let bcd2 = Device::new(Subset::Bcd2);
    let has_all_types = bcd2.symbologies().all(|row| {
        let lacks = |it| {
            bcd2.supports_type(row.type_code(), it) && !device.supports_type(row.type_code(), it)
        };
        !row.modifiers().any(lacks)
    });
    let has_all_features =
        FEATURES.iter().all(|&(_, it)| device.supports(it) || !bcd2.supports(it));
    if has_all_types && has_all_features { device.subset().min(Subset::Bcd2) } else { Subset::Bcd1 }
}

/// X'A0nn', with as few bits as will do.
fn orientation_pair(device: &Device) -> u16 {
    let turns = (0..4).filter(|turns| device.supports_angle(Angle::from_degrees(90 * turns)));
    0xA000
        | match turns.fold(0, |bits, turns| bits | 0x80 >> turns) {
            _ if device.supports(Feature::AnyAngle) => 0x02,
            0xF0 => 0x04,
            bits => bits,
        }
}

/// X'40nn', if the device has more than its default color.
fn color_pair(device: &Device) -> Option<u16> {
    const COLOR_OF_MEDIUM: u16 = 0x02;
    const MULTIPLE_COLORS: u16 = 0x01;
    let (processor, mut object) = (Processor::new(device.clone()), Object::new());
    let mut has = |color| {
        let mut code_39 = Bsd::new(0x01, 0x01);
        code_39.color = color;
        processor.begin(&code_39.to_bytes(), &Environment::default(), &mut object).is_ok()
            && object.exceptions().iter().all(|exception| exception.condition() != Condition::Color)
    };
    let medium = if has(0xFF08) { COLOR_OF_MEDIUM } else { 0 };
    let colors =
        [0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x08, 0x10].into_iter().filter(|&value| has(value));
    let bits = medium | if colors.count() >= 2 { MULTIPLE_COLORS } else { 0 };
    (bits != 0).then_some(0x4000 | bits)
}

/// The modifiers that a code of Table 35 stands for.
fn modifiers(code: u8) -> impl Iterator<Item = u8> {
    let (range, more): (RangeInclusive<u8>, _) = match code {
        0x80 => (0x00..=0x01, None),
        0x81 => (0x00..=0x03, None),
        0x82 => (0x00..=0x04, Some(0x11..=0x1B)),
        0x90 => (0x01..=0x02, None),
        0x91 => (0x01..=0x08, None),
        0xA0 => (0x03..=0x04, None),
        modifier => (modifier..=modifier, None),
    };
    range.chain(more.into_iter().flatten())
}

/// Appends a vector or a self-defining field: its length, then these words.
pub(super) fn push_words(out: &mut Vec<u8>, parts: &[&[u16]]) {
    let words = parts.concat();
    let length = 2 + 2 * words.len() as u16;
    out.extend([length].iter().chain(&words).flat_map(|word| word.to_be_bytes()));
}
