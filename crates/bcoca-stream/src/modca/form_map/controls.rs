//! The fields of a medium map that decide which overlays a page gets, and where.

use bcoca_core::Angle;
use byteorder::{BigEndian, ByteOrder};

use crate::fault::Faults;
use crate::modca::fields::Field;
use crate::modca::id::Id;
use crate::modca::measure::{self, Pair, Units};
use crate::modca::name::TOKEN;
use crate::modca::{limits, triplet};

/// Four partitions on each of two sides.
const MAX_POSITIONS: usize = 8;

/// Eight medium overlays and a preprinted form.
const MAX_MEDIUM_OVERLAYS: usize = 9;

/// Local IDs run from 1 to 127.
const MAX_IDS: usize = 127;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Front,
    Back,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Controls {
    pub(super) units: Option<Units>,
    pub(super) positions: Vec<PagePosition>,
    pub(super) page_overlays: Vec<PageOverlay>,
    overlay_names: Vec<(u8, [u8; TOKEN])>,
    /// The IDs of the modifications of the first two copy subgroups.
    copies: Vec<u8>,
    modifications: Vec<Modification>,
}

impl Controls {
    pub(super) fn read(&mut self, field: &Field<'_>, faults: &mut Faults) {
        let data = field.data;
        match field.id {
            Id::MDD => self.units = Units::parse(data, field).ok(),
            Id::PGP => self.positions = PagePosition::in_groups(data).take(MAX_POSITIONS).collect(),
            Id::PGP1 if data.len() >= 6 => {
                self.positions =
                    vec![PagePosition { origin: measure::offsets(data), ..Default::default() }];
            }
            Id::MMO => {
                let groups = triplet::fixed_groups::<12>(data).take(MAX_IDS);
                self.overlay_names = groups.map(|&[id, _, _, _, name @ ..]| (id, name)).collect();
            }
            Id::MCC => {
                self.copies = data.as_chunks::<6>().0.iter().take(2).map(|it| it[5]).collect()
            }
            Id::MMC if self.modifications.len() < MAX_IDS => {
                self.modifications.extend(Modification::parse(data));
            }
            Id::PMC => self.page_overlays.extend(PageOverlay::all_in(field)),
            _ => {}
        }
        if self.page_overlays.len() > limits::PMC_OVERLAYS {
            self.page_overlays.truncate(limits::PMC_OVERLAYS);
            let limit = limits::PMC_OVERLAYS;
            let fault =
                field.fault(format_args!("passes the limit of {limit} overlays in a medium map"));
            faults.push(fault.so("the rest are left out").at_limit());
        }
    }

    /// [Medium Copy Count (MCC)]: in duplex, the second subgroup makes the back.
    pub(super) fn modification(&self, side: Side) -> Modification {
        let id = self.copies.get(side as usize).or(self.copies.first());
        self.modifications.iter().find(|it| Some(&it.id) == id).cloned().unwrap_or_default()
    }

    pub(super) fn medium_overlays(&self, side: Side) -> impl Iterator<Item = [u8; TOKEN]> {
        let name = |id| self.overlay_names.iter().find(|entry| entry.0 == id).map(|entry| entry.1);
        self.modification(side).overlays.into_iter().filter_map(name)
    }
}

/// [Medium Modification Control (MMC)]
#[derive(Debug, Clone, Default)]
pub(super) struct Modification {
    id: u8,
    overlays: Vec<u8>,
    pub(super) duplex: bool,
    /// Whether the side carries medium overlays alone.
    pub(super) constant: bool,
    pub(super) partitions: Option<u8>,
}

impl Modification {
    const PREPRINTED_FORM: u8 = 0xD2;
    const OVERLAY: u8 = 0xF2;
    const DUPLEX: u8 = 0xF4;
    const CONSTANT_FORMS: u8 = 0xF9;
    const N_UP: u8 = 0xFC;

    fn parse(data: &[u8]) -> Option<Self> {
        let (&[id, _], keywords) = data.as_chunks::<2>().0.split_first()?;
        let mut modification = Self { id, ..Self::default() };
        for keyword in keywords {
            match *keyword {
                [Self::OVERLAY | Self::PREPRINTED_FORM, id] => {
                    modification.overlays.push(id);
                    modification.overlays.truncate(MAX_MEDIUM_OVERLAYS);
                }
                [Self::DUPLEX, 2 | 3] => modification.duplex = true,
                [Self::CONSTANT_FORMS, 1] => modification.constant = true,
                [Self::N_UP, count @ 1..=4] => modification.partitions = Some(count),
                _ => {}
            }
        }
        Some(modification)
    }
}

/// A repeating group of [Page Position (PGP) Format 2].
#[derive(Debug, Clone, Copy)]
pub(super) struct PagePosition {
    pub(super) side: Side,
    /// Whether it names a partition.
    pub(super) is_explicit: bool,
    pub(super) origin: Pair,
    pub(super) angle: Angle,
    pub(super) takes_page: bool,
    pub(super) takes_overlays: bool,
    pub(super) overlays_from_partition: bool,
    /// The one page modification that applies, if not all do.
    pub(super) pmc: Option<u8>,
}

impl PagePosition {
    const NO_PAGE: u8 = 0x80;
    const NO_OVERLAYS: u8 = 0x40;
    const FROM_PARTITION: u8 = 0x20;

    fn in_groups(data: &[u8]) -> impl Iterator<Item = Self> {
        // Like triplets, the groups start with their length.
        triplet::triplets(data.get(1..).unwrap_or_default())
            .filter_map(|group| Self::parse(group.0))
    }

    fn parse(group: &[u8]) -> Option<Self> {
        let (fixed, optional) = group.split_first_chunk::<10>()?;
        let flags = optional.first().copied().unwrap_or(0);
        Some(Self {
            side: if fixed[9] & 0x01 == 0 { Side::Front } else { Side::Back },
            is_explicit: fixed[9] >= 0x10,
            origin: measure::offsets(&fixed[1..]),
            angle: right_angle(&fixed[7..]),
            takes_page: flags & Self::NO_PAGE == 0,
            takes_overlays: flags & Self::NO_OVERLAYS == 0,
            overlays_from_partition: flags & Self::FROM_PARTITION != 0,
            pmc: optional.get(1).copied().filter(|&id| id != u8::MAX),
        })
    }
}

impl Default for PagePosition {
    fn default() -> Self {
        Self {
            side: Side::Front,
            is_explicit: false,
            origin: [0, 0],
            angle: Angle::default(),
            takes_page: true,
            takes_overlays: true,
            overlays_from_partition: false,
            pmc: None,
        }
    }
}

/// [Resource Object Include Triplet X'6C'] of a Page Modification Control.
#[derive(Debug, Clone, Copy)]
pub(super) struct PageOverlay {
    pub(super) pmc: u8,
    pub(super) name: [u8; TOKEN],
    pub(super) origin: Pair,
    pub(super) angle: Angle,
    pub(super) units: Option<Units>,
}

impl PageOverlay {
    const PREPRINTED_FORM: u8 = 0xDC;
    const OVERLAY: u8 = 0xDF;

    fn all_in(field: &Field<'_>) -> impl Iterator<Item = Self> {
        let (&[pmc, _], triplets) = field.data.split_first_chunk().unwrap_or((&[0, 0], &[]));
        let units = triplet::find(triplets, triplet::MEASUREMENT_UNITS);
        let units = units.and_then(|units| Units::parse(units, field).ok());
        triplet::triplets(triplets).filter_map(move |triplet| {
            let (&[_, id, object_type, name @ ..], rest) = triplet.0.split_first_chunk::<11>()?;
            let (origin, angle) = rest.split_at_checked(6)?;
            let angle = match (id, object_type) {
                (triplet::RESOURCE_OBJECT_INCLUDE, Self::OVERLAY) => right_angle(angle),
                (triplet::RESOURCE_OBJECT_INCLUDE, Self::PREPRINTED_FORM) => Angle::default(),
                _ => return None,
            };
            Some(Self { pmc, name, origin: measure::offsets(origin), angle, units })
        })
    }
}

/// 0 degrees if it is absent or reserved.
fn right_angle(bytes: &[u8]) -> Angle {
    let angle = bytes.get(..2).map(BigEndian::read_u16).and_then(Angle::from_code);
    angle.filter(|angle| angle.is_right()).unwrap_or_default()
}
