//! How pages fill a sheet, and the medium overlays of each copy of it ("Load Copy Control").

use super::check::{Check, Problem};
use super::command::wrong_length;
use super::equivalences::host_assigned;
use crate::{Face, Side};

mod keyword {
    pub(super) const MEDIA_SOURCE: u8 = 0x80;
    pub(super) const DESTINATION_HIGH: u8 = 0x90;
    pub(super) const DESTINATION_LOW: u8 = 0x91;
    pub(super) const DUPLEX: u8 = 0xC1;
    pub(super) const PARTITIONS: u8 = 0xC2;
    pub(super) const CUT_SHEET_EMULATION: u8 = 0xC3;
    pub(super) const SUPPRESSION: u8 = 0xD1;
    pub(super) const FORM_OVERLAY: u8 = 0xD2;
    pub(super) const MEDIUM_OVERLAY: u8 = 0xE1;
    pub(super) const MEDIUM_OVERLAY_HIGH: u8 = 0xE4;
    pub(super) const MEDIUM_OVERLAY_LOW: u8 = 0xE5;
    pub(super) const FORM_OVERLAY_HIGH: u8 = 0xE6;
    pub(super) const FORM_OVERLAY_LOW: u8 = 0xE7;
}

/// A valid Load Copy Control.
#[derive(Debug, Clone)]
pub(super) struct CopyControl {
    /// Under duplex, those of the front and of the back take turns.
    subgroups: Vec<Subgroup>,
    pub(super) duplex: bool,
    /// Pages on a side.
    pub(super) partitions: u8,
}

/// The controls of some identical copies of one side.
#[derive(Debug, Clone)]
struct Subgroup {
    copies: u8,
    /// 0 for simplex; otherwise the axis that the sheet turns about.
    duplex: Option<u8>,
    partitions: Option<u8>,
    overlays: Vec<u16>,
    /// A preprinted form overlay, which is merged last.
    form: Option<u16>,
}

impl Default for CopyControl {
    fn default() -> Self {
        Self { subgroups: vec![Subgroup::new(1)], duplex: false, partitions: 1 }
    }
}

impl CopyControl {
    /// The problems that are added to `mended` are those that have a substitute.
    pub(super) fn parse(data: &[u8], mended: &mut Vec<Problem>) -> Result<Self, Problem> {
        let (mut rest, mut subgroups) = (data, Vec::new());
        while let Some(&length) = rest.first() {
            let pairs = rest.split_off(..usize::from(length)).map(<[u8]>::as_chunks);
            let Some((&[[_, copies], ref keywords @ ..], [])) = pairs else {
                let allowed = "an even number from 2, within the command";
                return Err(Check::CopySubgroup.reject(
                    "a copy subgroup's length",
                    length,
                    allowed,
                ));
            };
            subgroups.push(Subgroup::parse(copies, keywords, mended)?);
        }
        let first = subgroups.first().ok_or_else(|| wrong_length(data, "2 or more"))?;
        let (duplex, partitions) = (first.is_duplex(), first.partitions.unwrap_or(1));
        let control = Self { subgroups, duplex, partitions };
        control.check_agreement().map(|()| control)
    }

    fn check_agreement(&self) -> Result<(), Problem> {
        let differ = |check: Check, found| Err(check.raise(found, "subgroups that agree in this"));
        if self.subgroups.iter().any(|subgroup| subgroup.is_duplex() != self.duplex) {
            return differ(Check::SimplexAndDuplex, "it has simplex and duplex subgroups");
        }
        if self.subgroups.iter().any(|subgroup| subgroup.partitions.unwrap_or(1) != self.partitions)
        {
            return differ(Check::MixedPartitions, "its subgroups differ in their partitions");
        }
        match self.subgroups.as_chunks() {
            _ if !self.duplex => Ok(()),
            (_, [_]) => Err(Check::OddSubgroups
                .raise("it has an odd number of duplex subgroups", "a back for each front")),
            (pairs, _) if pairs.iter().any(|[front, back]| front.duplex != back.duplex) => {
                differ(Check::MixedDuplex, "a front and its back differ in their kind of duplex")
            }
            (pairs, _) if pairs.iter().any(|[front, back]| front.copies != back.copies) => {
                differ(Check::UnequalCopies, "a front and its back differ in their copies")
            }
            _ => Ok(()),
        }
    }

    fn sides(&self) -> u8 {
        if self.duplex { 2 } else { 1 }
    }

    pub(super) fn pages_per_sheet(&self) -> u8 {
        self.partitions * self.sides()
    }

    /// For each subgroup of a side: that side on the subgroup's copies, and their overlays.
    pub(super) fn copies(
        &self,
        side: Side,
    ) -> impl Iterator<Item = (Side, impl Iterator<Item = u16>)> {
        let subgroups = self.subgroups.iter().skip(usize::from(side.face == Face::Back));
        subgroups.step_by(self.sides().into()).scan(0_u16, move |made, subgroup| {
            let copies = u16::from(subgroup.copies);
            let side = Side { earlier_copies: *made, repeats: copies - 1, ..side };
            *made = made.saturating_add(copies);
            Some((side, subgroup.overlays.iter().copied().chain(subgroup.form)))
        })
    }
}

impl Subgroup {
    fn new(copies: u8) -> Self {
        Self { copies, duplex: None, partitions: None, overlays: Vec::new(), form: None }
    }

    fn is_duplex(&self) -> bool {
        self.duplex.is_some_and(|axis| axis != 0)
    }

    fn parse(copies: u8, keywords: &[[u8; 2]], mended: &mut Vec<Problem>) -> Result<Self, Problem> {
        use keyword::*;
        if copies == 0 {
            mended.push(Check::Copies.reject("the number of copies", copies, "1 to 255"));
        }
        let (mut subgroup, mut keywords) = (Self::new(copies.max(1)), keywords.iter());
        while let Some(&[keyword, value]) = keywords.next() {
            let mut two_byte_id = |low_keyword, check: Check| match keywords.next() {
                Some(&[second, low]) if second == low_keyword => {
                    host_assigned(u16::from_be_bytes([value, low]), Check::OverlayId)
                }
                _ => Err(half_id(check)),
            };
            match (keyword, value) {
                (DUPLEX, 0..=2) => once(&mut subgroup.duplex, value, Check::RepeatedDuplex)?,
                (DUPLEX, _) => {
                    return Err(Check::Duplex.reject("the kind of duplex", value, "0 to 2"));
                }
                (PARTITIONS, _) => {
                    let is_valid = matches!(value, 1..=4);
                    let invalid = || Check::Partitions.reject("the N-up value", value, "1 to 4");
                    mended.extend((!is_valid).then(invalid));
                    let partitions = if is_valid { value } else { 1 };
                    once(&mut subgroup.partitions, partitions, Check::RepeatedPartitions)?;
                }
                (MEDIUM_OVERLAY, 0x01..=0xFE) => subgroup.overlays.push(value.into()),
                (MEDIUM_OVERLAY, _) => return Err(short_id(Check::OverlayId, value)),
                (MEDIUM_OVERLAY_HIGH, _) => {
                    subgroup.overlays.push(two_byte_id(MEDIUM_OVERLAY_LOW, Check::HalfOverlayId)?)
                }
                (MEDIUM_OVERLAY_LOW, _) => return Err(half_id(Check::HalfOverlayId)),
                (FORM_OVERLAY, 0x01..=0xFE) => {
                    mended.extend(once(&mut subgroup.form, value.into(), Check::RepeatedForm).err())
                }
                (FORM_OVERLAY, _) => mended.push(short_id(Check::FormId, value)),
                (FORM_OVERLAY_HIGH, _) => {
                    let id = two_byte_id(FORM_OVERLAY_LOW, Check::HalfFormId)?;
                    mended.extend(once(&mut subgroup.form, id, Check::RepeatedForm).err());
                }
                (FORM_OVERLAY_LOW, _) => return Err(half_id(Check::HalfFormId)),
                // These are for the emulator.
                (
                    MEDIA_SOURCE | DESTINATION_HIGH | DESTINATION_LOW | CUT_SHEET_EMULATION
                    | SUPPRESSION,
                    _,
                ) => {}
                _ => return Err(Check::Keyword.reject("a keyword", keyword, "those of Table 25")),
            }
        }
        Ok(subgroup)
    }
}

/// Sets what a subgroup may have only one keyword for.
fn once<T>(setting: &mut Option<T>, value: T, repeated: Check) -> Result<(), Problem> {
    if setting.is_some() {
        return Err(repeated.raise("a subgroup repeats a keyword", "one of its kind"));
    }
    *setting = Some(value);
    Ok(())
}

fn short_id(check: Check, id: u8) -> Problem {
    check.reject("an overlay's ID", id, "X'01' to X'FE'")
}

fn half_id(check: Check) -> Problem {
    check.raise("half of an overlay's ID stands alone", "the high byte, and next the low one")
}
