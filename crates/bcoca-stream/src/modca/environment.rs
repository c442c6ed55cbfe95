//! What the environment groups of pages, overlays and objects set [Environment Hierarchies].

use super::fields::Field;
use super::fonts::Fonts;
use super::id::Id;
use super::measure::Surface;
use super::name::TOKEN;
use super::triplet;
use crate::fault::{Fault, Faults};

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
