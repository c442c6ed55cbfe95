//! Holds resources and finds them by name [Resource Search Order].

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::fields::Fields;
use super::folders::Folders;
use super::fonts::{FontKind, FontLibrary, MappedFont, Mapping};
use super::id::Id;
use super::name::{Name, TOKEN};
use super::resource::{Body, Kind, Resource};
use crate::fault::{Fault, FaultKind, Faults};

/// Where a resource comes from, in the order of the search.
#[derive(Debug, Clone, Copy)]
pub(super) enum Scope {
    Page,
    PrintFile,
    Folders,
}

#[derive(Debug, Default)]
pub(super) struct Library {
    shelves: [Shelf; 3],
    fonts: FontLibrary,
    pub(super) folders: Folders,
    /// Whether any resource that the input holds has had a bar code object, or may have had one.
    pub(super) has_met_bar_codes: bool,
    /// The name that is being looked for.
    name: String,
}

/// The resources of one scope.
#[derive(Debug, Default)]
struct Shelf {
    by_kind: [HashMap<String, Arc<Resource>>; Kind::COUNT],
    image_bytes: usize,
    other_bytes: usize,
}

impl Shelf {
    /// What an entry costs besides its name and its body.
    const ENTRY: usize = 2 * size_of::<(String, Resource)>();

    fn insert(&mut self, resource: &Arc<Resource>) {
        let name = resource.name.clone();
        let entry = Self::ENTRY + 2 * name.len();
        let replaced = self.by_kind[resource.kind as usize].insert(name, Arc::clone(resource));
        self.other_bytes += if replaced.is_none() { entry } else { 0 };
        let held =
            if resource.kind.is_image() { &mut self.image_bytes } else { &mut self.other_bytes };
        *held = *held + resource.bytes - replaced.map_or(0, |replaced| replaced.bytes);
    }
}

impl Library {
    /// Reads the resource that the current field begins, which may be its Begin Resource. A font is
    /// kept apart. One of any other type than those of [`Kind`] is left for the caller to pass over.
    pub(super) fn read<R: Read>(
        &mut self,
        scope: Scope,
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) -> Option<Arc<Resource>> {
        let first = fields.current();
        let is_wrapped = first.id == Id::BRS;
        let name = Name::of(first.data, if is_wrapped { TOKEN + 2 } else { TOKEN }).decode();
        let offset = first.offset;
        if is_wrapped {
            let id = std::iter::from_fn(|| fields.advance(faults)).find(|&id| id != Id::NOP)?;
            let is_font = FontKind::begun_by(&fields.current()).is_some();
            if (Kind::begun_by(id).is_none() && !is_font) || fields.follows_damage() {
                fields.put_back();
                return None;
            }
        }
        if let Some(kind) = FontKind::begun_by(&fields.current()) {
            self.fonts.read((scope, kind, name), fields, faults);
            return None;
        }
        let kind = Kind::begun_by(fields.current().id)?;
        let resource = Resource::read(kind, self.room(kind), fields, faults);
        self.has_met_bar_codes |= resource.may_have_bar_codes();
        if self.room(Kind::Overlay) == 0 {
            faults.push(too_large(Kind::Overlay, offset, format_args!("the {kind} {name:?}")));
            return None;
        }
        let resource = Arc::new(Resource { name, ..resource });
        self.shelves[scope as usize].insert(&resource);
        Some(resource)
    }

    #[inline]
    pub(super) fn forget(&mut self, scope: Scope) {
        self.fonts.forget(scope);
        let shelf = &mut self.shelves[scope as usize];
        if shelf.other_bytes > 0 {
            *shelf = Shelf::default();
        }
    }

    /// The resource that the field at `offset` names.
    pub(super) fn find(
        &mut self,
        kind: Kind,
        name: Name<'_>,
        offset: u64,
        faults: &mut Faults,
    ) -> Result<Arc<Resource>, Fault> {
        self.name.clear();
        name.decode_into(&mut self.name);
        let held =
            self.shelves.iter().find_map(|shelf| shelf.by_kind[kind as usize].get(&self.name));
        let resource = held.cloned().or_else(|| self.load(kind, faults));
        let subject = format_args!("the {kind} {:?}", self.name);
        let fault = |predicate: &str| {
            Fault::new(offset, format_args!("{subject} {predicate}")).of_kind(FaultKind::Resource)
        };
        let Some(resource) = resource else {
            return Err(fault(&format!("is not in the input{}", self.folders.describe())));
        };
        match &resource.body {
            Body::TooLarge => Err(too_large(kind, offset, subject)),
            Body::Unusable(reason) => Err(fault(reason)),
            _ => Ok(resource),
        }
    }

    /// The font of a mapping that the bar code object at `offset` uses.
    pub(super) fn font(
        &mut self,
        mapping: &Mapping,
        offset: u64,
        faults: &mut Faults,
    ) -> MappedFont {
        self.fonts.resolve(mapping, &mut self.folders, offset, faults)
    }

    /// The form map in the file `chosen`, or if there is no such file, the one of that name.
    pub(super) fn form_map(
        &mut self,
        chosen: &Path,
        faults: &mut Faults,
    ) -> io::Result<Arc<Resource>> {
        let kind = Kind::FormMap;
        let failure = |why: &dyn std::fmt::Display| {
            io::Error::other(format!("cannot use the form map {chosen:?}: {why}"))
        };
        if !chosen.is_file() {
            let name = Name(chosen.as_os_str().as_encoded_bytes());
            let found = self.find(kind, name, 0, faults);
            return found.map_err(|fault| failure(&format_args!("it is no file, and {fault}")));
        }
        match self.folders.load_file(kind, chosen, self.room(kind), faults) {
            Ok(Resource { body: Body::TooLarge, .. }) => Err(failure(&too_large(kind, 0, "it"))),
            Ok(resource) => Ok(Arc::new(resource)),
            Err(error) => Err(failure(&error)),
        }
    }

    fn load(&mut self, kind: Kind, faults: &mut Faults) -> Option<Arc<Resource>> {
        let room = self.room(kind);
        let resource = self.folders.load(kind, &self.name, room, faults)?;
        let resource = Arc::new(Resource { name: self.name.clone(), ..resource });
        self.shelves[Scope::Folders as usize].insert(&resource);
        Some(resource)
    }

    fn room(&self, kind: Kind) -> usize {
        let held =
            |shelf: &Shelf| if kind.is_image() { shelf.image_bytes } else { shelf.other_bytes };
        kind.limit().saturating_sub(self.shelves.iter().map(held).sum())
    }
}

pub(super) fn too_large(kind: Kind, offset: u64, subject: impl std::fmt::Display) -> Fault {
    let (limit, held) = (kind.limit(), if kind.is_image() { "images" } else { "resources" });
    let message = format_args!("{subject} does not fit in the limit of {limit} bytes of {held}");
    Fault::new(offset, message).at_limit()
}
