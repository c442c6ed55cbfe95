//! How the local IDs of QR Code with Image are mapped to resources [Bar Code Objects, note 6].

use super::name::Name;
use super::resource::Kind;
use super::triplet::{self, Triplet, fqn, triplets};

/// The type and modifier of the one symbology that has images.
pub(super) const QR_CODE_WITH_IMAGE: (u8, u8) = (0x20, 0x12);

/// One image that a bar code object may call for.
#[derive(Debug, Clone, Copy)]
pub(super) struct ImageMapping<'a> {
    pub(super) local_id: u16,
    pub(super) kind: Kind,
    pub(super) name: Name<'a>,
}

impl<'a> ImageMapping<'a> {
    fn new((name_type, name): (u8, &'a [u8]), local_id: &[u8]) -> Option<Self> {
        let kind = match name_type {
            fqn::RESOURCE_OBJECT => Kind::Image,
            fqn::OTHER_OBJECT => Kind::Container,
            _ => return None,
        };
        Some(Self {
            local_id: u16::from_be_bytes(local_id.try_into().ok()?),
            kind,
            name: Name(name),
        })
    }

    /// In a Map Data Resource, each has a repeating group with its triplets in any order.
    pub(super) fn in_groups(data: &'a [u8]) -> impl Iterator<Item = Self> {
        triplet::groups(data).filter_map(|group| {
            let local_id = triplet::find_name(group, fqn::INTERNAL)?;
            triplets(group).filter_map(Triplet::as_name).find_map(|name| Self::new(name, local_id))
        })
    }

    /// In an Include Object, the local ID directly follows the name.
    pub(super) fn in_triplets(bytes: &'a [u8]) -> impl Iterator<Item = Self> {
        let names = triplets(bytes).map(Triplet::as_name);
        names.clone().zip(names.skip(1)).filter_map(|pair| match pair {
            (Some(name), Some((fqn::INTERNAL, local_id))) => Self::new(name, local_id),
            _ => None,
        })
    }
}
