//! The overlays, page segments and images that the host has downloaded or activated.

pub(super) mod list;
mod resident;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::check::{Check, Problem};
use super::command::{Code, Command, word};
use super::control::fields;
use super::equivalences::Fonts;
use super::logical_page::LogicalPage;
use crate::limits::{MIB, RESOURCE_BYTES};
pub(super) use resident::ACTIVATIONS;

/// A resource type. Each has host-assigned IDs of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Segment = 0x04,
    Overlay = 0x05,
    DataObject = 0x40,
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Segment, Self::Overlay, Self::DataObject];

    fn from_code(code: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|&kind| kind as u8 == code)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Segment => "page segment",
            Self::Overlay => "overlay",
            Self::DataObject => "data object",
        })
    }
}

/// The commands of an overlay or page segment that bear on bar codes.
#[derive(Debug, Clone, Default)]
pub(super) struct Commands {
    /// Each command after the eight bytes of its offset in the input.
    bytes: Vec<u8>,
    /// Whether there is a bar code object among them, or an include that may lead to one.
    pub(super) may_draw: bool,
}

impl Commands {
    const OFFSET_LENGTH: usize = size_of::<u64>();

    /// The command at `cursor`, which then moves on to the next.
    pub(super) fn read(&self, cursor: &mut usize) -> Option<Command<'_>> {
        let (offset, rest) = self.bytes.get(*cursor..)?.split_first_chunk()?;
        let command = Command::read(rest, u64::from_ne_bytes(*offset))?;
        *cursor += Self::OFFSET_LENGTH + command.bytes().len();
        Some(command)
    }

    fn push(&mut self, command: &Command<'_>) {
        use Code::{IncludeOverlay, IncludePageSegment, WriteBarCodeControl};
        self.may_draw |= matches!(
            command.known_code(),
            Some(WriteBarCodeControl | IncludeOverlay | IncludePageSegment)
        );
        self.bytes.extend_from_slice(&command.offset().to_ne_bytes());
        self.bytes.extend_from_slice(command.bytes());
    }
}

/// An overlay keeps the logical page and the fonts that were current at its Begin Overlay.
#[derive(Debug, Clone)]
pub(super) struct Overlay {
    pub(super) logical_page: LogicalPage,
    pub(super) fonts: Fonts,
    pub(super) commands: Arc<Commands>,
}

#[derive(Debug, Clone)]
pub(super) enum Resource {
    Segment(Arc<Commands>),
    Overlay(Overlay),
    Image(Arc<[u8]>),
    /// A data object that cannot be presented, such as a color profile. Its bytes are not kept.
    Other,
    /// One that the host of a capture has asked to activate. Only that printer knows whether it
    /// had the resource, and what that holds.
    Unseen(Kind),
}

impl Resource {
    fn kind(&self) -> Kind {
        match self {
            Self::Segment(_) => Kind::Segment,
            Self::Overlay(_) => Kind::Overlay,
            Self::Image(_) | Self::Other => Kind::DataObject,
            Self::Unseen(kind) => *kind,
        }
    }
}

/// A resource that is being received.
#[derive(Debug, Clone)]
pub(super) enum Download {
    Overlay(LogicalPage, Fonts, Commands),
    Segment(Commands),
    Image(Vec<u8>),
    Other,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Resources {
    /// By kind and host-assigned ID, each with the bytes that it counts for.
    active: BTreeMap<(Kind, u16), (Resource, usize)>,
    bytes: usize,
    /// By kind and name.
    residents: BTreeMap<(Kind, Box<[u8]>), Resource>,
    /// With its ID.
    pub(super) download: Option<(u16, Download)>,
}

impl Resources {
    pub(super) fn get(&self, kind: Kind, id: u16) -> Option<&Resource> {
        self.active.get(&(kind, id)).map(|(resource, _)| resource)
    }

    pub(super) fn is_active(&self, kind: Kind, id: u16) -> bool {
        !matches!(self.get(kind, id), None | Some(Resource::Unseen(_)))
    }

    fn ids(&self, kind: Kind) -> impl Iterator<Item = u16> {
        self.active.range((kind, 0)..=(kind, u16::MAX)).map(|(&(_, id), _)| id)
    }

    /// The one resource that is active, if there is just one.
    pub(super) fn only(&self) -> Option<&Resource> {
        self.active.values().next().filter(|_| self.active.len() == 1).map(|(resource, _)| resource)
    }

    /// ID 0 stands for all of the kind. Returns whether there was one with any other ID.
    pub(super) fn deactivate(&mut self, kind: Kind, id: u16) -> bool {
        let ids = if id == 0 { 0..=u16::MAX } else { id..=id };
        let keys = (kind, *ids.start())..=(kind, *ids.end());
        let removed = self.active.extract_if(keys, |_, _| true);
        removed.inspect(|(_, (_, bytes))| self.bytes -= bytes).count() > 0 || id == 0
    }

    pub(super) fn deactivate_all(&mut self) {
        (self.active, self.bytes) = Default::default();
    }

    fn insert(&mut self, id: u16, resource: Resource, bytes: usize) {
        let replaced = self.active.insert((resource.kind(), id), (resource, bytes));
        self.bytes = self.bytes + bytes - replaced.map_or(0, |(_, bytes)| bytes);
    }

    /// Adds a command, or an image command's data, to the download, if there is one.
    pub(super) fn append(&mut self, command: &Command<'_>) -> Result<(), Problem> {
        let received = match &mut self.download {
            Some((_, Download::Overlay(_, _, commands) | Download::Segment(commands))) => {
                commands.push(command);
                commands.bytes.len()
            }
            Some((_, Download::Image(bytes))) => {
                bytes.extend_from_slice(command.data());
                bytes.len()
            }
            Some((_, Download::Other)) | None => return Ok(()),
        };
        if received + self.bytes > RESOURCE_BYTES {
            let allowed = format_args!("{} MiB", RESOURCE_BYTES / MIB);
            return Err(Check::Storage.raise("the resources hold too much", allowed));
        }
        Ok(())
    }

    /// Activates the download, if there is one.
    pub(super) fn activate(&mut self) {
        let Some((id, download)) = self.download.take() else { return };
        let (bytes, resource) = match download {
            Download::Overlay(logical_page, fonts, commands) => {
                // Nothing outlasts an overlay, so one without bar codes need never be replayed.
                let commands =
                    Arc::new(if commands.may_draw { commands } else { Commands::default() });
                (commands.bytes.len(), Resource::Overlay(Overlay { logical_page, fonts, commands }))
            }
            Download::Segment(commands) => {
                (commands.bytes.len(), Resource::Segment(commands.into()))
            }
            Download::Image(image) => (image.len(), Resource::Image(image.into())),
            Download::Other => (0, Resource::Other),
        };
        self.insert(id, resource, bytes);
    }
}

/// The ID and kind of what a home-state WIC2 or WOCC begins, unless that is a font or a setup file.
pub(super) fn data_object(data: &[u8]) -> Result<Option<(u16, Download)>, Problem> {
    const IMAGE_DESCRIPTOR: u16 = 0xA6FB;
    const CONTAINER_DESCRIPTOR: u16 = 0xA692;
    /// The last byte of a registered object type, which follows the field's header.
    const OBJECT_TYPE: usize = 12;
    /// TrueType fonts and collections have IDs of their own.
    const FONTS: [u8; 2] = [0x33, 0x35];
    /// A PDF resource, a color profile, an IOCA tile, a CMR and a non-OCA resource.
    const NOT_PRESENTED: [u8; 5] = [0x1A, 0x2E, 0x2F, 0x39, 0x45];
    for field in fields(data) {
        match field.map_err(|problem| problem.with_action("the resource is ignored"))? {
            (IMAGE_DESCRIPTOR, field) => {
                return Ok(word(field, 4).map(|id| (id, Download::Image(Vec::new()))));
            }
            (CONTAINER_DESCRIPTOR, field) => {
                let id =
                    word(field, 20).filter(|&id| id != 0 && !FONTS.contains(&field[OBJECT_TYPE]));
                let is_image = || !NOT_PRESENTED.contains(&field[OBJECT_TYPE]);
                return Ok(id.map(|id| {
                    (id, if is_image() { Download::Image(Vec::new()) } else { Download::Other })
                }));
            }
            _ => {}
        }
    }
    Ok(None)
}
