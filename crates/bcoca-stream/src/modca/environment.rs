//! What the environment groups of pages, overlays and objects set [Environment Hierarchies].

use byteorder::{BigEndian, ByteOrder};

use super::fields::Field;
use super::id::Id;
use super::measure::Surface;
use super::name::TOKEN;
use super::triplet::{self, fqn};
use crate::fault::{Fault, Faults};

/// Font sizes are given in 1440ths of an inch.
const UNITS_PER_POINT: f64 = 20.0;

/// The most page segments that a page or overlay may map [Map Page Segment (MPS)].
const MAX_HARD_SEGMENTS: usize = 127;

/// A field that must be there.
#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Mandatory<T> {
    #[default]
    Missing,
    /// Its fault has been reported.
    Faulty,
    Sound(T),
}

impl<T> Mandatory<T> {
    /// Reports a fault together with its consequence.
    #[inline]
    pub(super) fn new(parsed: Result<T, Fault>, otherwise: &str, faults: &mut Faults) -> Self {
        parsed.map_err(|fault| faults.push(fault.so(otherwise))).map_or(Self::Faulty, Self::Sound)
    }

    pub(super) fn sound(&self) -> Option<&T> {
        match self {
            Self::Sound(value) => Some(value),
            Self::Missing | Self::Faulty => None,
        }
    }

    pub(super) fn is_missing(&self) -> bool {
        matches!(self, Self::Missing)
    }
}

/// The active environment group of a page or overlay.
#[derive(Debug, Clone, Default)]
pub(super) struct ActiveEnvironment {
    pub(super) surface: Mandatory<Surface>,
    pub(super) fonts: Fonts,
    /// The page segments that a printer would hold. Their own font mappings do not count.
    hard_segments: Vec<[u8; TOKEN]>,
}

impl ActiveEnvironment {
    pub(super) fn clear(&mut self) {
        self.surface = Mandatory::Missing;
        self.fonts.clear();
        self.hard_segments.clear();
    }

    #[inline]
    pub(super) fn read(&mut self, field: &Field<'_>, faults: &mut Faults) {
        match field.id {
            Id::PGD => self.set_surface(Surface::parse(field), faults),
            Id::MPS => {
                let groups = triplet::fixed_groups::<12>(field.data);
                let names = groups.map(|&[_, _, _, _, name @ ..]| name);
                self.hard_segments.extend(names.take(MAX_HARD_SEGMENTS - self.hard_segments.len()));
            }
            _ => self.fonts.read(field),
        }
    }

    #[inline]
    pub(super) fn set_surface(&mut self, surface: Result<Surface, Fault>, faults: &mut Faults) {
        let otherwise = "no bar code on this page or overlay is drawn";
        self.surface = Mandatory::new(surface, otherwise, faults);
    }

    pub(super) fn is_hard_segment(&self, name: &[u8]) -> bool {
        self.hard_segments.iter().any(|hard| hard == name)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.fonts.heap_bytes() + size_of_val(&*self.hard_segments)
    }
}

/// A font that is mapped to a local ID.
#[derive(Debug, Clone, Copy)]
pub(super) struct Font {
    id: u8,
    /// In 1440ths of an inch; 0 if only the font resource tells.
    size: u16,
}

impl Font {
    pub(super) fn points(self) -> Option<f64> {
        (1..=0x7FFF).contains(&self.size).then(|| f64::from(self.size) / UNITS_PER_POINT)
    }

    /// A repeating group of [Map Coded Font (MCF) Format 2].
    fn coded(group: &[u8]) -> Option<Self> {
        const CODED_FONT: u8 = 0x05;
        let id = triplet::triplets(group).find_map(|triplet| match triplet.0 {
            [_, triplet::RESOURCE_LOCAL_ID, 0 | CODED_FONT, id, ..] => Some(*id),
            _ => None,
        })?;
        let height = triplet::find(group, triplet::FONT_DESCRIPTOR).and_then(|it| word(it, 2));
        let size = height.filter(|&height| height > 0).or_else(|| size_of_grid(group));
        Some(Self { id, size: size.unwrap_or(0) })
    }

    /// A repeating group of [Map Data Resource (MDR)], if it maps a TrueType or OpenType font.
    fn data_object(group: &[u8]) -> Option<Self> {
        let &[id] = triplet::find_name(group, fqn::INTERNAL)? else { return None };
        triplet::find_name(group, fqn::EXTERNAL)?;
        let descriptor = triplet::find(group, triplet::DATA_OBJECT_FONT_DESCRIPTOR);
        Some(Self { id, size: descriptor.and_then(|it| word(it, 2)).unwrap_or(0) })
    }
}

/// A global resource ID gives a font's width: three fifths of the size of a fixed-pitch font, and
/// a third of that of a typographic one [Fully Qualified Name Triplet X'02']. The ranges of typeface
/// IDs are those of the IPDS Reference.
fn size_of_grid(group: &[u8]) -> Option<u16> {
    let grid = triplet::find_name(group, fqn::RESOURCE_OBJECT)?;
    let (typeface, width) = (word(grid, 4)?, word(grid, 6)?);
    match typeface {
        ..750 | 3840..4096 => width.checked_mul(5).map(|product| product / 3),
        2304..3840 | 4096..53248 | 61440.. => width.checked_mul(3),
        _ => None,
    }
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..at + 2).map(BigEndian::read_u16)
}

/// The fonts that one environment group maps.
#[derive(Debug, Clone, Default)]
pub(super) struct Fonts(Vec<Font>);

impl Fonts {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Takes in the fonts of a field, if it maps any.
    #[inline]
    pub(super) fn read(&mut self, field: &Field<'_>) {
        let groups = || triplet::groups(field.data);
        match field.id {
            Id::MCF => self.extend(groups().filter_map(Font::coded)),
            Id::MDR => self.extend(groups().filter_map(Font::data_object)),
            Id::MCF1 => {
                self.extend(triplet::fixed_groups(field.data).map(|&[id]| Font { id, size: 0 }))
            }
            _ => {}
        }
    }

    fn extend(&mut self, fonts: impl Iterator<Item = Font>) {
        for font in fonts {
            match self.0.iter_mut().find(|other| other.id == font.id) {
                Some(other) => *other = font,
                None => self.0.push(font),
            }
        }
    }

    pub(super) fn get(&self, id: u8) -> Option<Font> {
        self.0.iter().copied().find(|font| font.id == id)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}
