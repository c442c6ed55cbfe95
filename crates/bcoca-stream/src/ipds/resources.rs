//! The overlays, page segments and images that the host has downloaded.

use std::collections::HashMap;
use std::sync::Arc;

use super::check::{Check, Problem};
use super::command::{Code, Command, word};
use super::control::fields;
use super::equivalences::Fonts;
use super::logical_page::LogicalPage;

/// The most that all resources together may hold.
const MAX_BYTES: usize = 128 << 20;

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

/// A resource that is being received.
#[derive(Debug, Clone)]
pub(super) enum Download {
    Overlay(LogicalPage, Fonts, Commands),
    Segment(Commands),
    Image(Vec<u8>),
    /// A data object that cannot be presented, such as a color profile. Its bytes are not kept.
    Other,
}

/// The active resources of one kind, by host-assigned ID, each with the bytes it counts for.
#[derive(Debug, Clone)]
pub(super) struct Pool<T> {
    entries: HashMap<u16, (T, usize)>,
    bytes: usize,
}

impl<T> Pool<T> {
    pub(super) fn get(&self, id: u16) -> Option<&T> {
        self.entries.get(&id).map(|(resource, _)| resource)
    }

    /// ID 0 stands for all. Returns whether there was one with any other ID.
    pub(super) fn deactivate(&mut self, id: u16) -> bool {
        if id == 0 {
            *self = Self::default();
            return true;
        }
        self.entries.remove(&id).inspect(|(_, bytes)| self.bytes -= bytes).is_some()
    }

    fn insert(&mut self, id: u16, resource: T, bytes: usize) {
        self.deactivate(id);
        self.entries.insert(id, (resource, bytes));
        self.bytes += bytes;
    }
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { entries: HashMap::new(), bytes: 0 }
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Resources {
    pub(super) overlays: Pool<Overlay>,
    pub(super) segments: Pool<Arc<Commands>>,
    /// `None` for one that is not an image.
    pub(super) data_objects: Pool<Option<Arc<[u8]>>>,
    /// With its ID.
    pub(super) download: Option<(u16, Download)>,
}

impl Resources {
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
        if received + self.overlays.bytes + self.segments.bytes + self.data_objects.bytes
            > MAX_BYTES
        {
            let allowed = format_args!("{} MiB", MAX_BYTES >> 20);
            return Err(Check::Storage.raise("the resources hold too much", allowed));
        }
        Ok(())
    }

    /// Activates the download, if there is one.
    pub(super) fn activate(&mut self) {
        match self.download.take() {
            Some((id, Download::Overlay(logical_page, fonts, commands))) => {
                // Nothing outlasts an overlay, so one without bar codes need never be replayed.
                let commands = if commands.may_draw { commands } else { Commands::default() };
                let bytes = commands.bytes.len();
                self.overlays.insert(
                    id,
                    Overlay { logical_page, fonts, commands: commands.into() },
                    bytes,
                );
            }
            Some((id, Download::Segment(commands))) => {
                let bytes = commands.bytes.len();
                self.segments.insert(id, commands.into(), bytes);
            }
            Some((id, Download::Image(image))) => {
                let bytes = image.len();
                self.data_objects.insert(id, Some(image.into()), bytes);
            }
            Some((id, Download::Other)) => self.data_objects.insert(id, None, 0),
            None => {}
        }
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
