//! Triplets and repeating groups [Self-identifying Parameters; Repeating Groups].

use nom::number::complete::be_u16;

use super::layout;
use super::name::TOKEN;
pub(super) use crate::triplet::{COLOR_SPECIFICATION, RESET_MIXING, Triplet, triplets};

pub(super) const CHARACTER_SET: u8 = 0x01;
pub(super) const FULLY_QUALIFIED_NAME: u8 = 0x02;
pub(super) const MAPPING_OPTION: u8 = 0x04;
pub(super) const OBJECT_CLASSIFICATION: u8 = 0x10;
pub(super) const FONT_DESCRIPTOR: u8 = 0x1F;
pub(super) const RESOURCE_OBJECT_TYPE: u8 = 0x21;
pub(super) const RESOURCE_LOCAL_ID: u8 = 0x24;
pub(super) const ATTRIBUTE_VALUE: u8 = 0x36;
pub(super) const DESCRIPTOR_POSITION: u8 = 0x43;
pub(super) const MEDIA_EJECT_CONTROL: u8 = 0x45;
pub(super) const MEASUREMENT_UNITS: u8 = 0x4B;
pub(super) const OBJECT_AREA_SIZE: u8 = 0x4C;
pub(super) const OBJECT_OFFSET: u8 = 0x5A;
pub(super) const FONT_SCALE_FACTOR: u8 = 0x5D;
pub(super) const MEDIUM_ORIENTATION: u8 = 0x68;
pub(super) const RESOURCE_OBJECT_INCLUDE: u8 = 0x6C;
pub(super) const DATA_OBJECT_FONT_DESCRIPTOR: u8 = 0x8B;
pub(super) const ENCRYPTED_OBJECT: u8 = 0xE0;

/// The types of Fully Qualified Name.
pub(super) mod fqn {
    pub(in crate::modca) const REPLACEMENT: u8 = 0x01;
    pub(in crate::modca) const ATTRIBUTE: u8 = 0x0B;
    pub(in crate::modca) const PAGE_GROUP: u8 = 0x0D;
    pub(in crate::modca) const DOCUMENT: u8 = 0x83;
    pub(in crate::modca) const RESOURCE_OBJECT: u8 = 0x84;
    pub(in crate::modca) const CODE_PAGE: u8 = 0x85;
    pub(in crate::modca) const CHARACTER_SET: u8 = 0x86;
    pub(in crate::modca) const PAGE: u8 = 0x87;
    pub(in crate::modca) const CODED_FONT: u8 = 0x8E;
    pub(in crate::modca) const INTERNAL: u8 = 0xBE;
    pub(in crate::modca) const OTHER_OBJECT: u8 = 0xCE;
    pub(in crate::modca) const EXTERNAL: u8 = 0xDE;
}

/// The class, in an Object Classification triplet, of images and other page-like objects.
pub(super) const PRESENTATION_CLASS: u8 = 0x01;

impl<'a> Triplet<'a> {
    /// The type and the name, if it is a Fully Qualified Name in characters.
    pub(super) fn as_name(self) -> Option<(u8, &'a [u8])> {
        match self.0 {
            [_, FULLY_QUALIFIED_NAME, kind, 0, name @ ..] => Some((*kind, name)),
            _ => None,
        }
    }
}

/// The contents of the first triplet with this ID.
pub(super) fn find(bytes: &[u8], id: u8) -> Option<&[u8]> {
    triplets(bytes).find(|triplet| triplet.id() == id).map(Triplet::contents)
}

/// Whether the object that a Begin field's data begins is encrypted (MO:DCA, 11th edition).
#[inline]
pub(super) fn is_encrypted(begin: &[u8]) -> bool {
    begin.get(TOKEN..).is_some_and(|triplets| find(triplets, ENCRYPTED_OBJECT).is_some())
}

/// The first Fully Qualified Name of this type.
pub(super) fn find_name(bytes: &[u8], kind: u8) -> Option<&[u8]> {
    triplets(bytes).filter_map(Triplet::as_name).find(|name| name.0 == kind).map(|name| name.1)
}

/// The triplets of each repeating group that starts with two bytes of length.
pub(super) fn groups(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = layout::read(bytes, be_u16)?;
        bytes.split_off(..usize::from(length))?.get(2..)
    })
}

/// The repeating groups of a field whose first byte gives their length and whose next three are
/// reserved. There are none if they are shorter than `N`.
pub(super) fn fixed_groups<const N: usize>(data: &[u8]) -> impl Iterator<Item = &[u8; N]> {
    let length = data.first().map_or(1, |&length| usize::from(length).max(1));
    data.get(4..).unwrap_or_default().chunks_exact(length).filter_map(<[u8]>::first_chunk)
}
