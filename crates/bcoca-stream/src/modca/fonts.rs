//! The fonts that an environment group maps to local IDs, and what each mapping asks for.
//!
//! Every page has mappings and few bar codes name one, so a mapping is kept as its bytes and read
//! only when it is used.

mod foca;
mod library;
mod resource;
mod true_type;

pub(super) use library::{FontLibrary, MappedFont};
use nom::Parser;
use nom::bytes::complete::take;
use nom::number::complete::be_u16;
pub(super) use resource::Kind as FontKind;

use super::fields::Field;
use super::id::Id;
use super::layout::{self, token};
use super::name::{Name, TOKEN};
use super::triplet::{self, fqn};

/// A vertical font size and a horizontal scale factor, in 1440ths of an inch. 0 is not specified.
#[derive(Debug, Clone, Copy, Default)]
struct Size {
    vertical: u16,
    horizontal: u16,
}

impl Size {
    fn points(self) -> Option<f64> {
        const UNITS_PER_POINT: f64 = 20.0;
        (1..=0x7FFF).contains(&self.vertical).then(|| f64::from(self.vertical) / UNITS_PER_POINT)
    }

    /// By how much an outline font is widened, if at all.
    fn stretch(self) -> Option<f64> {
        let is_given = self.points().is_some() && ![0, self.vertical].contains(&self.horizontal);
        is_given.then(|| f64::from(self.horizontal) / f64::from(self.vertical))
    }
}

/// The resources that a mapping names.
#[derive(Debug, Clone, Copy)]
enum Reference<'a> {
    /// A coded font pairs a character set with a code page. A mapping may name that pair itself.
    Foca {
        coded_font: Option<Name<'a>>,
        character_set: Option<Name<'a>>,
        code_page: Option<Name<'a>>,
    },
    /// The full font name of a TrueType or OpenType font.
    TrueType(Name<'a>),
}

/// One repeating group of a Map Coded Font or a Map Data Resource.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Mapping {
    field: Id,
    local_id: u8,
    group: Vec<u8>,
}

impl Mapping {
    /// The font's size, as far as the mapping itself tells it.
    pub(super) fn points(&self) -> Option<f64> {
        self.size().points()
    }

    fn size(&self) -> Size {
        let contents = |id| triplet::find(&self.group, id).unwrap_or_default();
        let after_two_bytes =
            (take(2_usize), be_u16, be_u16).map(|(_, first, second)| (first, second));
        match self.field {
            Id::MCF => {
                let height = layout::read(contents(triplet::FONT_DESCRIPTOR), after_two_bytes);
                let height = height.map(|(height, _width)| height).filter(|&height| height > 0);
                Size {
                    vertical: height.or_else(|| size_of_grid(&self.group)).unwrap_or(0),
                    horizontal: layout::read(contents(triplet::FONT_SCALE_FACTOR), be_u16)
                        .unwrap_or(0),
                }
            }
            Id::MDR => {
                layout::read(contents(triplet::DATA_OBJECT_FONT_DESCRIPTOR), after_two_bytes)
                    .map(|(vertical, horizontal)| Size { vertical, horizontal })
                    .unwrap_or_default()
            }
            _ => Size::default(),
        }
    }

    fn reference(&self) -> Reference<'_> {
        let named = |kind| triplet::find_name(&self.group, kind).map(Name);
        let [coded_font, code_page, character_set] = match self.field {
            Id::MDR => return Reference::TrueType(named(fqn::EXTERNAL).unwrap_or(Name(&[]))),
            Id::MCF => [fqn::CODED_FONT, fqn::CODE_PAGE, fqn::CHARACTER_SET].map(named),
            _ => layout::read(&self.group, (take(4_usize), token, token, token))
                .map(|(_, first, second, third)| [first, second, third].map(given_name))
                .unwrap_or_default(),
        };
        Reference::Foca { coded_font, character_set, code_page }
    }
}

/// In Map Coded Font Format 1, a name that starts with X'FFFF' is absent.
fn given_name(token: &[u8; TOKEN]) -> Option<Name<'_>> {
    (!token.starts_with(&[0xFF; 2])).then_some(Name(token))
}

/// A global resource ID gives a font's width: three fifths of the size of a fixed-pitch font, and
/// a third of that of a typographic one [Fully Qualified Name Triplet X'02']. The ranges of typeface
/// IDs are those of the IPDS Reference.
fn size_of_grid(group: &[u8]) -> Option<u16> {
    let grid = triplet::find_name(group, fqn::RESOURCE_OBJECT)?;
    let (_, _, typeface, width) = layout::read(grid, (be_u16, be_u16, be_u16, be_u16))?;
    match typeface {
        ..750 | 3840..4096 => width.checked_mul(5).map(|product| product / 3),
        2304..3840 | 4096..53248 | 61440.. => width.checked_mul(3),
        _ => None,
    }
}

/// The fonts that one environment group maps.
#[derive(Debug, Clone, Default)]
pub(super) struct Fonts {
    /// Those from `used` on are spare.
    mappings: Vec<Mapping>,
    used: usize,
}

impl Fonts {
    pub(super) fn clear(&mut self) {
        self.used = 0;
    }

    /// Takes in the fonts of a field, if it maps any.
    #[inline]
    pub(super) fn read(&mut self, field: &Field<'_>) {
        const CODED_FONT: u8 = 0x05;
        let local_id = |group| match field.id {
            Id::MCF => triplet::triplets(group).find_map(|triplet| match triplet.0 {
                [_, triplet::RESOURCE_LOCAL_ID, 0 | CODED_FONT, id, ..] => Some(*id),
                _ => None,
            }),
            // The local ID of an image has two bytes.
            _ => match triplet::find_name(group, fqn::INTERNAL) {
                Some(&[id]) => triplet::find_name(group, fqn::EXTERNAL).and(Some(id)),
                _ => None,
            },
        };
        match (field.id, field.data) {
            (Id::MCF | Id::MDR, data) => {
                for group in triplet::groups(data) {
                    local_id(group).into_iter().for_each(|id| self.insert(field.id, id, group));
                }
            }
            (Id::MCF1, [length, _, _, _, groups @ ..]) => {
                for group in groups.chunks_exact(usize::from(*length).max(1)) {
                    self.insert(Id::MCF1, group[0], group);
                }
            }
            _ => {}
        }
    }

    fn insert(&mut self, field: Id, local_id: u8, group: &[u8]) {
        /// More than the triplets of any real mapping.
        const KEPT_BYTES: usize = 1024;
        let index = self.position(local_id).unwrap_or(self.used);
        self.used = self.used.max(index + 1);
        self.mappings.resize_with(self.mappings.len().max(self.used), Mapping::default);
        let mapping = &mut self.mappings[index];
        (mapping.field, mapping.local_id) = (field, local_id);
        group[..group.len().min(KEPT_BYTES)].clone_into(&mut mapping.group);
    }

    #[inline]
    fn position(&self, local_id: u8) -> Option<usize> {
        self.mappings[..self.used].iter().position(|mapping| mapping.local_id == local_id)
    }

    #[inline]
    pub(super) fn get(&self, local_id: u8) -> Option<&Mapping> {
        self.position(local_id).map(|index| &self.mappings[index])
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.mappings.iter().map(|mapping| size_of::<Mapping>() + mapping.group.capacity()).sum()
    }
}
