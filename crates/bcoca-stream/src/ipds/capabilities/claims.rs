//! Reads what a printer says of its bar codes in its replies to STM and OPC.

use bcoca_core::{Angle, Device, Feature, Subset, UnitBase};

use super::{
    ALL_UNITS, BAR_CODE, COMMON_TYPES, DEVICE_RESOLUTIONS, FEATURES, SECOND_LEVEL, TYPES,
    TYPES_AND_MODIFIERS, modifiers,
};

const DEVICE_CONTROL: u16 = 0xC4C3;
/// An OPC field. Older printers send only this, the resolution of their images and fonts.
const FONT_RESOLUTION: u16 = 0x0003;

/// A printer's own words, sorted but not yet interpreted. For `bcoca::profile` alone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Claims {
    /// The device type and the model.
    pub identity: (u16, u8),
    /// The highest subset that it names; `None` if it has no bar codes at all.
    pub subset: Option<Subset>,
    /// The types and modifiers that it lists besides.
    pub types: Vec<(u8, u8)>,
    /// The OPC field that lists them.
    pub types_field: Option<u16>,
    /// Bytes of field X'000E' that Table 35 lacks.
    pub unknown_types: Vec<u8>,
    /// Pels in an inch along X and Y, and the OPC field that gives them.
    pub resolution: Option<([u16; 2], u16)>,
    /// The property pairs of the bar code vectors, and X'FB00' of the device control vector.
    pairs: Vec<u16>,
}

impl Claims {
    /// Reads the special data of the two replies.
    ///
    /// # Errors
    /// Says which is not well formed.
    pub fn read(stm: &[u8], opc: &[u8]) -> Result<Self, String> {
        let [0xFF, high, low, model, _, _, vectors @ ..] = stm else {
            return Err("the STM reply does not begin with X'FF', a type and a model".into());
        };
        let mut claims = Self {
            identity: (u16::from_be_bytes([*high, *low]), *model),
            subset: None,
            types: Vec::new(),
            types_field: None,
            unknown_types: Vec::new(),
            resolution: None,
            pairs: Vec::new(),
        };
        for (id, body) in fields(vectors, "STM")? {
            let mut words = words(body);
            match (id, words.next()) {
                (BAR_CODE, Some(level)) => {
                    claims.raise_subset(level);
                    claims.pairs.extend(words);
                }
                (DEVICE_CONTROL, _) => claims.pairs.extend(words.find(|&it| it == ALL_UNITS)),
                _ => {}
            }
        }
        let fields = fields(opc, "OPC")?;
        let field = |wanted| fields.iter().filter(move |(id, _)| *id == wanted).map(|it| it.1);
        if claims.subset.is_some() {
            field(TYPES_AND_MODIFIERS).for_each(|body| claims.read_types(body));
            if claims.types_field.is_none() {
                field(COMMON_TYPES).for_each(|body| claims.read_common_types(body));
            }
        }
        claims.resolution = (field(DEVICE_RESOLUTIONS).find_map(device_resolution))
            .or_else(|| field(FONT_RESOLUTION).find_map(font_resolution));
        Ok(claims)
    }

    fn raise_subset(&mut self, level: u16) {
        let subset = if level >= SECOND_LEVEL { Subset::Bcd2 } else { Subset::Bcd1 };
        self.subset = self.subset.max(Some(subset));
    }

    fn read_types(&mut self, body: &[u8]) {
        let mut words = words(body);
        words.next().into_iter().for_each(|level| self.raise_subset(level));
        words.map(u16::to_be_bytes).for_each(|[type_code, code]| self.add(type_code, code));
        self.types_field = Some(TYPES_AND_MODIFIERS);
    }

    /// The deprecated field implies the two discrete 2-of-5 codes (Table 34).
    fn read_common_types(&mut self, body: &[u8]) {
        [0x0A, 0x0B].into_iter().for_each(|type_code| self.add(type_code, 0x90));
        for &byte in body {
            match TYPES.iter().find(|entry| entry.2 == Some(byte)) {
                Some(&(type_code, code, _)) => self.add(type_code, code),
                None => self.unknown_types.push(byte),
            }
        }
        self.types_field = Some(COMMON_TYPES);
    }

    fn add(&mut self, type_code: u8, code: u8) {
        self.types.extend(modifiers(code).map(|modifier| (type_code, modifier)));
    }

    /// Whether it draws a type and modifier.
    pub fn has_type(&self, type_code: u8, modifier: u8) -> bool {
        self.types.contains(&(type_code, modifier))
            || self.subset.is_some_and(|it| Device::new(it).supports_type(type_code, modifier))
    }

    /// Whether it has an optional function.
    pub fn has(&self, feature: Feature) -> bool {
        let has_pair = |pair| self.pairs.contains(&pair);
        match feature {
            Feature::AnyAngle => self.bits(0xA0) & 0x02 != 0,
            Feature::AllUnits => has_pair(ALL_UNITS),
            // It simulates the colors that it lacks, or has several and that of the medium.
            Feature::OcaColors => self.bits(0x40) & 0x20 != 0 || self.color_bits() == [true; 2],
            // There is a pair for each of two types, and a device has the flag for both or neither.
            Feature::TooMuchDataFlag => {
                let types = [(0x1306, 0x20, 0x02), (0x1307, 0x1C, 0x00)];
                types.iter().any(|it| has_pair(it.0))
                    && types.iter().all(|it| has_pair(it.0) || !self.has_type(it.1, it.2))
            }
            _ => {
                FEATURES.iter().any(|&(pair, other)| other == feature && has_pair(pair))
                    || self.subset.is_some_and(|subset| Device::new(subset).supports(feature))
            }
        }
    }

    /// Whether it has several colors, and whether it has the color of the medium.
    pub fn color_bits(&self) -> [bool; 2] {
        [0x01, 0x02].map(|bit| self.bits(0x40) & bit != 0)
    }

    /// The right angles at which it draws. Without X'A0nn' that is 0 degrees alone.
    pub fn orientations(&self) -> Vec<Angle> {
        let bits = match self.bits(0xA0) {
            bits if bits & 0x06 != 0 => 0xF0,
            bits if bits & 0xF0 == 0 => 0x80,
            bits => bits,
        };
        let turns = (0..4).filter(|turns| bits & 0x80 >> turns != 0);
        turns.map(|turns| Angle::from_degrees(90 * turns)).collect()
    }

    /// The second bytes of all pairs with this first byte, joined.
    fn bits(&self, first: u8) -> u8 {
        let pairs = self.pairs.iter().map(|pair| pair.to_be_bytes());
        pairs.filter(|pair| pair[0] == first).fold(0, |bits, pair| bits | pair[1])
    }
}

/// The ID and the rest of each vector or self-defining field.
fn fields<'a>(mut rest: &'a [u8], reply: &str) -> Result<Vec<(u16, &'a [u8])>, String> {
    let mut fields = Vec::new();
    while !rest.is_empty() {
        let length = words(rest).next().map_or(0, usize::from);
        let Some(([_, _, high, low, body @ ..], after)) = rest.split_at_checked(length) else {
            let left = rest.len();
            return Err(format!(
                "the {reply} reply has a field of {length} bytes where {left} are left"
            ));
        };
        fields.push((u16::from_be_bytes([*high, *low]), body));
        rest = after;
    }
    Ok(fields)
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|word| u16::from_be_bytes(*word))
}

/// The resolution to which pages are drawn, which the print head's may exceed.
fn device_resolution(body: &[u8]) -> Option<([u16; 2], u16)> {
    let mut pels = words(body).take(2).filter(|&pels| pels > 0);
    Some(([pels.next()?, pels.next()?], DEVICE_RESOLUTIONS))
}

fn font_resolution(body: &[u8]) -> Option<([u16; 2], u16)> {
    let [base, _, units @ ..] = body else { return None };
    let base = UnitBase::from_code(*base)?;
    let per_inch = words(units).take(2).filter_map(|units| base.units_per_inch(units));
    let mut pels = per_inch.map(|pels| pels.round() as u16).filter(|&pels| pels > 0);
    Some(([pels.next()?, pels.next()?], FONT_RESOLUTION))
}
