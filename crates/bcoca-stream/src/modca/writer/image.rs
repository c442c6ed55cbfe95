//! Carries the images of QR Code with Image as inline resources, and maps them.

use std::io;

use super::output::{MAX_DATA, Output, invalid};
use crate::modca::id::Id;
use crate::modca::name::TOKEN;
use crate::modca::triplet::{self, PRESENTATION_CLASS, fqn};

/// The repeating groups in one Map Data Resource.
const MAX_IMAGES: usize = 254;

/// How each file format begins, and its component ID in the object type registry.
const FORMATS: [(&[u8], u8); 5] =
    [(b"\x89PNG", 65), (b"\xFF\xD8\xFF", 23), (b"II*\0", 14), (b"MM\0*", 14), (b"GIF8", 22)];

#[derive(Debug, Clone, Copy)]
pub(in crate::modca) struct Image {
    local_id: u16,
    format: Format,
}

#[derive(Debug, Clone, Copy)]
enum Format {
    Container {
        component: u8,
    },
    /// Its Image Size parameter is also its Image Data Descriptor.
    Ioca {
        size: [u8; 9],
    },
}

/// Whose environment group a mapping is in. A page's names the images without their local IDs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Page,
    Object,
}

impl Image {
    pub(super) fn new(local_id: u16, bytes: &[u8], others: &[Self]) -> io::Result<Self> {
        if local_id > 0x7FFF || others.iter().any(|other| other.local_id == local_id) {
            return Err(invalid(format_args!(
                "the image ID X'{local_id:04X}' is taken or over X'7FFF'"
            )));
        }
        if others.len() == MAX_IMAGES {
            return Err(invalid(format_args!("a file holds at most {MAX_IMAGES} images")));
        }
        let file = FORMATS.iter().find(|(signature, _)| bytes.starts_with(signature));
        let format = file
            .map(|&(_, component)| Format::Container { component })
            .or_else(|| ioca_size(bytes).map(|size| Format::Ioca { size }))
            .ok_or_else(|| {
                invalid("the image is not PNG, JPEG, TIFF, GIF or an untiled IOCA segment")
            })?;
        Ok(Self { local_id, format })
    }

    /// `IMG` and the local ID in five digits, in code page 500.
    fn name(self) -> [u8; TOKEN] {
        let digit = |power| 0xF0 + (self.local_id / 10_u16.pow(power) % 10) as u8;
        [0xC9, 0xD4, 0xC7, digit(4), digit(3), digit(2), digit(1), digit(0)]
    }

    pub(super) fn write_resource(self, bytes: &[u8], out: &mut Output) -> io::Result<()> {
        let name = self.name();
        let object_type = |code| [10, triplet::RESOURCE_OBJECT_TYPE, code, 0, 0, 0, 0, 0, 0, 0];
        let (data, end) = match self.format {
            Format::Container { component } => {
                out.field(
                    Id::BRS,
                    &[&name, &[0, 0], &object_type(0x92), &classification(component)],
                )?;
                out.field(Id::BOC, &[&name, &classification(component)])?;
                (Id::OCD, Id::EOC)
            }
            Format::Ioca { size } => {
                out.field(Id::BRS, &[&name, &[0, 0], &object_type(0x06)])?;
                out.field(Id::BIM, &[&name])?;
                out.field(Id::BOG, &[])?;
                // The bar code object gives the image its own area, in place of this one.
                let area = crate::Placement::new(0.0, 0.0, 1.0, 1.0);
                super::object_area(&area, [super::Scale::fitting(1.0); 2], out)?;
                out.field(Id::IDD, &[&size])?;
                out.field(Id::EOG, &[])?;
                (Id::IPD, Id::EIM)
            }
        };
        bytes.chunks(MAX_DATA).try_for_each(|chunk| out.field(data, &[chunk]))?;
        out.field(end, &[&name])?;
        out.field(Id::ERS, &[&name])
    }

    /// Its repeating group in a Map Data Resource.
    fn group(self, level: Level) -> Vec<u8> {
        let name = |kind, name: &[u8]| {
            [&[4 + name.len() as u8, triplet::FULLY_QUALIFIED_NAME, kind, 0], name].concat()
        };
        let mut triplets = match self.format {
            Format::Container { .. } => name(fqn::OTHER_OBJECT, &self.name()),
            Format::Ioca { .. } => name(fqn::RESOURCE_OBJECT, &self.name()),
        };
        if level == Level::Object {
            triplets.extend(name(fqn::INTERNAL, &self.local_id.to_be_bytes()));
        }
        if let Format::Container { component } = self.format {
            triplets.extend(classification(component));
        }
        [&(2 + triplets.len() as u16).to_be_bytes()[..], &triplets].concat()
    }
}

/// Writes a Map Data Resource, if there are images.
pub(super) fn map(images: &[Image], level: Level, out: &mut Output) -> io::Result<()> {
    let groups: Vec<u8> = images.iter().flat_map(|image| image.group(level)).collect();
    if groups.is_empty() { Ok(()) } else { out.field(Id::MDR, &[&groups]) }
}

/// [Object Classification Triplet X'10'], for data in OCDs without an environment group.
fn classification(component: u8) -> [u8; 24] {
    let mut bytes = [0; 24];
    bytes[..8].copy_from_slice(&[
        24,
        triplet::OBJECT_CLASSIFICATION,
        0,
        PRESENTATION_CLASS,
        0,
        0,
        0xDC,
        0,
    ]);
    bytes[8..17].copy_from_slice(&[0x06, 0x07, 0x2B, 0x12, 0x00, 0x04, 0x01, 0x01, component]);
    bytes
}

/// The Image Size parameter, which follows Begin Segment and Begin Image Content.
fn ioca_size(segment: &[u8]) -> Option<[u8; 9]> {
    let [0x70, name_length, rest @ ..] = segment else { return None };
    match rest.get(usize::from(*name_length)..)? {
        [0x91, 1, _, 0x94, 9, size @ ..] => size.first_chunk().copied(),
        _ => None,
    }
}
