//! The fields of a medium map, each as it stands.

use std::hash::{DefaultHasher, Hash};

use bcoca_core::Angle;
use nom::Parser;
use nom::bytes::complete::{tag, take};
use nom::combinator::opt;
use nom::number::complete::{be_u16, u8};

use crate::Face;
use crate::fault::Faults;
use crate::modca::fields::Field;
use crate::modca::id::Id;
use crate::modca::layout::{self, Parsed};
use crate::modca::measure::{Pair, Units};
use crate::modca::name::TOKEN;
use crate::modca::{limits, triplet};

/// Four partitions on each of two sides.
const MAX_POSITIONS: usize = 8;

pub(super) const MAX_MEDIUM_OVERLAYS: usize = 8;

/// Local IDs run from 0 to 127, and there are as many copy subgroups.
pub(super) const MAX_IDS: usize = 128;

#[derive(Debug, Clone, Default)]
pub(super) struct Controls {
    pub(super) medium: Option<Medium>,
    pub(super) positions: Vec<PagePosition>,
    pub(super) page_overlays: Vec<PageOverlay>,
    pub(super) overlay_names: Vec<(u8, [u8; TOKEN])>,
    pub(super) copies: Vec<CopyCount>,
    /// Whether there are more copy subgroups than those.
    pub(super) has_more_copies: bool,
    pub(super) modifications: Vec<Modification>,
    /// Of the fields that affect the sheet and not its pages [Media Eject Control Triplet X'45'].
    pub(super) medium_level: DefaultHasher,
}

impl Controls {
    pub(super) fn read(&mut self, field: &Field<'_>, faults: &mut Faults) {
        let data = field.data;
        match field.id {
            Id::MDD => self.medium = Medium::parse(field),
            Id::PGP => self.positions = PagePosition::in_groups(data).take(MAX_POSITIONS).collect(),
            Id::PGP1 => {
                let position = |origin| PagePosition { origin, ..PagePosition::default() };
                self.positions =
                    layout::read(data, layout::offsets).map(position).into_iter().collect();
            }
            Id::MMO => {
                let groups = triplet::fixed_groups::<12>(data).take(MAX_IDS);
                self.overlay_names = groups.map(|&[id, _, _, _, name @ ..]| (id, name)).collect();
            }
            Id::MCC => {
                let groups = data.chunks(CopyCount::LENGTH).take(MAX_IDS);
                self.copies = groups.filter_map(CopyCount::parse).collect();
                self.has_more_copies = data.len() / CopyCount::LENGTH > MAX_IDS;
            }
            Id::MMC if self.modifications.len() < MAX_IDS => {
                self.modifications.extend(Modification::parse(data));
            }
            Id::PMC => self.page_overlays.extend(PageOverlay::all_in(field)),
            _ => {}
        }
        if is_medium_level(field) {
            (field.id.0, data).hash(&mut self.medium_level);
        }
        if self.page_overlays.len() > limits::PMC_OVERLAYS {
            self.page_overlays.truncate(limits::PMC_OVERLAYS);
            let limit = limits::PMC_OVERLAYS;
            let fault =
                field.fault(format_args!("passes the limit of {limit} overlays in a medium map"));
            faults.push(fault.so("the rest are left out").at_limit());
        }
    }
}

fn is_medium_level(field: &Field<'_>) -> bool {
    const EACH_SHEET: u8 = 0x04;
    match (field.id, field.data) {
        (Id::MFC, [_flags, _, _collection, scope, ..]) => *scope == EACH_SHEET,
        (id, _) => {
            matches!(id, Id::MMO | Id::MDD | Id::MCC | Id::MMC | Id::MMD | Id::MMT | Id::PEC)
        }
    }
}

/// Where the first page under a newly invoked medium map goes [Media Eject Control Triplet X'45'].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::modca) enum Eject {
    NewSheet,
    NextPartition,
    NextPartitionOn(Face),
}

impl Eject {
    /// From the triplets of a Begin Medium Map.
    pub(super) fn parse(triplets: &[u8]) -> Self {
        match triplet::find(triplets, triplet::MEDIA_EJECT_CONTROL) {
            Some([_, 0x02, ..]) => Self::NextPartition,
            Some([_, 0x03, ..]) => Self::NextPartitionOn(Face::Front),
            Some([_, 0x04, ..]) => Self::NextPartitionOn(Face::Back),
            _ => Self::NewSheet,
        }
    }
}

/// [Medium Descriptor (MDD)]
#[derive(Debug, Clone, Copy)]
pub(super) struct Medium {
    pub(super) units: Units,
    /// In inches, along each axis for which the printer is not left to know it.
    pub(super) size: [Option<f64>; 2],
}

impl Medium {
    /// The old, short form ends after the units.
    fn parse(field: &Field<'_>) -> Option<Self> {
        let (triplets, (units, size, _flags)) =
            (layout::units, opt(layout::extents), opt(u8)).parse(field.data).ok()?;
        let (units, size) = (units.check(field).ok()?, size.unwrap_or_default());
        let inches = units.inches(size);
        let given = |extent, inches| (!matches!(extent, 0 | 0xFF_FFFF)).then_some(inches);
        let mut size = [given(size[0], inches.x), given(size[1], inches.y)];
        // In landscape, reverse landscape and portrait 90, X runs along a long edge. Extents that
        // say otherwise are those of the paper before it is turned.
        let orientation = triplet::find(triplets, triplet::MEDIUM_ORIENTATION);
        if let (Some([0x01 | 0x03 | 0x04, ..]), [Some(x), Some(y)]) = (orientation, size) {
            size = [Some(x.max(y)), Some(x.min(y))];
        }
        Some(Self { units, size })
    }
}

/// A repeating group of [Medium Copy Count (MCC)].
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct CopyCount {
    /// How many copies follow the first.
    pub(super) repeats: u16,
    /// 0 for the default modifications.
    pub(super) modification: u8,
}

impl CopyCount {
    const LENGTH: usize = 6;

    fn parse(group: &[u8]) -> Option<Self> {
        let (first, last, _, modification) = layout::read(group, (be_u16, be_u16, u8, u8))?;
        Some(Self { repeats: last.saturating_sub(first), modification })
    }
}

/// [Medium Modification Control (MMC)]
#[derive(Debug, Clone, Default)]
pub(super) struct Modification {
    pub(super) id: u8,
    pub(super) overlays: Vec<u8>,
    /// Whether it calls for more overlays than a side may have.
    pub(super) has_more_overlays: bool,
    pub(super) preprinted_form: Option<u8>,
    pub(super) is_duplex: bool,
    /// Whether the side carries medium overlays alone.
    pub(super) is_constant: bool,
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
        let mut it = Self { id, ..Self::default() };
        for keyword in keywords {
            match *keyword {
                [Self::OVERLAY, id] if it.overlays.len() < MAX_MEDIUM_OVERLAYS => {
                    it.overlays.push(id)
                }
                [Self::OVERLAY, _] => it.has_more_overlays = true,
                [Self::PREPRINTED_FORM, id] => it.preprinted_form = it.preprinted_form.or(Some(id)),
                [Self::DUPLEX, 2 | 3] => it.is_duplex = true,
                [Self::CONSTANT_FORMS, 1] => it.is_constant = true,
                [Self::N_UP, count @ 1..=4] => it.partitions = Some(count),
                _ => {}
            }
        }
        Some(it)
    }
}

/// A repeating group of [Page Position (PGP) Format 2].
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct PagePosition {
    pub(super) face: Face,
    /// From 1; 0 under default placement.
    pub(super) partition: u8,
    pub(super) origin: Pair,
    pub(super) angle: Angle,
    pub(super) flags: u8,
    /// The one page modification that applies, if not all do.
    pub(super) pmc: Option<u8>,
}

impl PagePosition {
    pub(super) const NO_PAGE: u8 = 0x80;
    pub(super) const NO_OVERLAYS: u8 = 0x40;
    pub(super) const OVERLAYS_FROM_PARTITION: u8 = 0x20;

    fn in_groups(data: &[u8]) -> impl Iterator<Item = Self> {
        // Like triplets, the groups start with their length.
        triplet::triplets(data.get(1..).unwrap_or_default())
            .filter_map(|group| Self::parse(group.0))
    }

    fn parse(group: &[u8]) -> Option<Self> {
        let (_length, origin, angle, sheet_side, flags, pmc) =
            layout::read(group, (u8, layout::offsets, right_angle, u8, opt(u8), opt(u8)))?;
        Some(Self {
            face: if sheet_side & 0x01 == 0 { Face::Front } else { Face::Back },
            partition: sheet_side >> 4,
            origin,
            angle,
            flags: flags.unwrap_or(0),
            pmc: pmc.filter(|&id| id != u8::MAX),
        })
    }
}

/// [Resource Object Include Triplet X'6C'] of a Page Modification Control.
#[derive(Debug, Clone, Copy)]
pub(super) struct PageOverlay {
    pub(super) pmc: u8,
    pub(super) name: [u8; TOKEN],
    pub(super) is_preprinted_form: bool,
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
            let header = (take(1_usize), tag(&[triplet::RESOURCE_OBJECT_INCLUDE][..]));
            let parameters = (header, u8, layout::token, layout::offsets, opt(right_angle));
            let (_, object_type, &name, origin, angle) = layout::read(triplet.0, parameters)?;
            let (is_preprinted_form, angle) = match object_type {
                Self::OVERLAY => (false, angle.unwrap_or_default()),
                Self::PREPRINTED_FORM => (true, Angle::default()),
                _ => return None,
            };
            Some(Self { pmc, name, is_preprinted_form, origin, angle, units })
        })
    }
}

/// 0 degrees if it is a reserved value.
fn right_angle(input: &[u8]) -> Parsed<'_, Angle> {
    be_u16
        .map(|code| Angle::from_code(code).filter(|it| it.is_right()).unwrap_or_default())
        .parse(input)
}
