//! Holds font resources, and finds the font that a mapping names.
//!
//! Most jobs leave their fonts to the printer, so a font that is nowhere is no fault: the resident
//! one stands in. Fonts have a limit of their own, so that they crowd out no other resource.

use std::collections::HashMap;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use bcoca_core::JobFont;

use super::resource::{Kind, Resource, read_whole};
use super::{Mapping, Reference, Size, true_type};
use crate::fault::{Fault, Faults};
use crate::modca::fields::Fields;
use crate::modca::folders::Folders;
use crate::modca::library::Scope;
use crate::modca::limits::FONT_BYTES;
use crate::modca::name::Name;

/// What is known of a font that a bar code names.
#[derive(Debug, Clone)]
pub(in crate::modca) struct MappedFont {
    pub(in crate::modca) points: Option<f64>,
    pub(in crate::modca) font: Option<JobFont>,
}

#[derive(Debug, Default)]
pub(in crate::modca) struct FontLibrary {
    /// One for each scope.
    shelves: [Shelf; 3],
    /// The mappings that bar codes have used since the resources last changed.
    resolved: Vec<(Mapping, MappedFont)>,
    /// The folders' TrueType and OpenType files by their fonts' names, once a search needs them.
    files_by_name: Option<HashMap<String, PathBuf>>,
}

#[derive(Debug, Default)]
struct Shelf {
    /// In the order of the input. Of two with one name, the later counts.
    resources: Vec<(Kind, String, Arc<Resource>)>,
    bytes: usize,
}

/// `Ok(None)` if a resource is nowhere. The error says why one that is there cannot be used.
type Found<T> = Result<Option<T>, String>;

impl FontLibrary {
    /// Reads the resource that the current field begins.
    pub(in crate::modca) fn read<R: Read>(
        &mut self,
        (scope, kind, name): (Scope, Kind, String),
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) {
        self.resolved.clear();
        self.insert(scope, kind, name, Resource::read(kind, fields, faults));
    }

    #[inline]
    pub(in crate::modca) fn forget(&mut self, scope: Scope) {
        if self.shelves[scope as usize].bytes > 0 {
            self.shelves[scope as usize] = Shelf::default();
            self.resolved.clear();
        }
    }

    /// The font of a mapping that the object at `offset` uses.
    pub(in crate::modca) fn resolve(
        &mut self,
        mapping: &Mapping,
        folders: &mut Folders,
        offset: u64,
        faults: &mut Faults,
    ) -> MappedFont {
        /// Far more than the HRI fonts of a real job.
        const REMEMBERED: usize = 64;
        if let Some((_, known)) = self.resolved.iter().find(|(other, _)| other == mapping) {
            return known.clone();
        }
        let found = self.font(mapping, folders).unwrap_or_else(|reason| {
            faults.note(Fault::new(offset, reason).so("the resident font stands in for the HRI"));
            None
        });
        let mapped = found.unwrap_or(MappedFont { points: mapping.points(), font: None });
        self.resolved.truncate(REMEMBERED - 1);
        self.resolved.insert(0, (mapping.clone(), mapped.clone()));
        mapped
    }

    fn font(&mut self, mapping: &Mapping, folders: &mut Folders) -> Found<MappedFont> {
        let size = mapping.size();
        match mapping.reference() {
            Reference::TrueType(name) => {
                Ok(self.true_type(name, folders)?.map(|font| MappedFont {
                    points: size.points(),
                    font: Some(
                        size.stretch().map_or(font.clone(), |factor| font.stretched(factor)),
                    ),
                }))
            }
            Reference::Foca { character_set: Some(set), code_page, .. } => {
                self.foca(set, code_page, size, folders)
            }
            Reference::Foca { coded_font: Some(name), .. } => {
                let found = self.find(Kind::CodedFont, &name.decode(), folders)?;
                let Some(Resource::CodedFont(coded)) = found.as_deref() else { return Ok(None) };
                let size = if size.points().is_some() { size } else { coded.size };
                let font = self.foca(
                    Name(&coded.character_set),
                    Some(Name(&coded.code_page)),
                    size,
                    folders,
                )?;
                Ok(font.or(Some(MappedFont { points: size.points(), font: None })))
            }
            Reference::Foca { .. } => Ok(None),
        }
    }

    fn foca(
        &mut self,
        character_set: Name<'_>,
        code_page: Option<Name<'_>>,
        size: Size,
        folders: &mut Folders,
    ) -> Found<MappedFont> {
        let name = character_set.decode();
        let found = self.find(Kind::CharacterSet, &name, folders)?;
        let Some(Resource::CharacterSet(set)) = found.as_deref() else { return Ok(None) };
        let found = code_page.map(|name| self.find(Kind::CodePage, &name.decode(), folders));
        let found = found.transpose()?.flatten();
        let code_page = match found.as_deref() {
            Some(Resource::CodePage(code_page)) => Some(code_page),
            _ => None,
        };
        let (font, points) = set.font(code_page, size).ok_or_else(|| {
            format!("the font character set {name:?} has none of the characters of an HRI")
        })?;
        Ok(Some(MappedFont { points, font: Some(font) }))
    }

    /// A font is known by the names in its file, by that of its resource, and by that of the file.
    fn true_type(&mut self, name: Name<'_>, folders: &mut Folders) -> Found<JobFont> {
        let name = name.decode();
        let key = true_type::key(&name);
        let named = |resource: &Resource| match resource {
            Resource::TrueType(faces) => {
                faces.iter().find(|it| it.is_named(&key)).map(|it| it.font.clone())
            }
            _ => None,
        };
        let held = self.shelves.iter().find_map(|shelf| {
            shelf.resources.iter().rev().find(|(kind, other, resource)| {
                *kind == Kind::TrueType && (*other == name || named(resource).is_some())
            })
        });
        let found = match held {
            Some((.., resource)) => usable(Kind::TrueType, &name, resource.clone())?,
            None => {
                let mut paths = folders.files(&name, Kind::TrueType.extensions());
                if paths.is_empty() {
                    let files = self.files_by_name.get_or_insert_with(|| files_by_name(folders));
                    paths.extend(files.get(&key).cloned());
                }
                self.load(Kind::TrueType, &name, &paths, folders)?
            }
        };
        Ok(found.and_then(|resource| match &*resource {
            Resource::TrueType(faces) => {
                named(&resource).or(faces.first().map(|it| it.font.clone()))
            }
            _ => None,
        }))
    }

    fn find(&mut self, kind: Kind, name: &str, folders: &mut Folders) -> Found<Arc<Resource>> {
        let mut held = self.shelves.iter().flat_map(|shelf| shelf.resources.iter().rev());
        match held.find(|(other, other_name, _)| (*other, &**other_name) == (kind, name)) {
            Some((.., resource)) => usable(kind, name, resource.clone()),
            None => self.load(kind, name, &folders.files(name, kind.extensions()), folders),
        }
    }

    /// The first usable resource in these files, or else the first unusable one.
    fn load(
        &mut self,
        kind: Kind,
        name: &str,
        paths: &[PathBuf],
        folders: &Folders,
    ) -> Found<Arc<Resource>> {
        let mut resources = paths.iter().map(|path| {
            let loaded = folders.open(path).and_then(|file| Resource::load(kind, file));
            loaded.unwrap_or_else(|error| {
                Resource::Unusable(format!("cannot be read from {path:?}: {error}"))
            })
        });
        let Some(mut resource) = resources.next() else { return Ok(None) };
        if let Resource::Unusable(_) = resource {
            resource =
                resources.find(|it| !matches!(it, Resource::Unusable(_))).unwrap_or(resource);
        }
        usable(kind, name, self.insert(Scope::Folders, kind, name.into(), resource))
    }

    /// Past the limit only a resource's name is kept, and past twice the limit nothing.
    fn insert(
        &mut self,
        scope: Scope,
        kind: Kind,
        name: String,
        mut resource: Resource,
    ) -> Arc<Resource> {
        /// An entry is counted at no less, which keeps the shelves short enough to search.
        const ENTRY: usize = 4 << 10;
        let held: usize = self.shelves.iter().map(|shelf| shelf.bytes).sum();
        if held + resource.heap_bytes() > FONT_BYTES {
            resource = Resource::Unusable(format!(
                "does not fit in the limit of {FONT_BYTES} bytes of fonts"
            ));
        }
        let (resource, shelf) = (Arc::new(resource), &mut self.shelves[scope as usize]);
        if held < 2 * FONT_BYTES {
            shelf.bytes += ENTRY + resource.heap_bytes();
            shelf.resources.push((kind, name, resource.clone()));
        }
        resource
    }
}

fn usable(kind: Kind, name: &str, resource: Arc<Resource>) -> Found<Arc<Resource>> {
    match &*resource {
        Resource::Unusable(reason) => Err(format!("the {} {name:?} {reason}", kind.noun())),
        _ => Ok(Some(resource)),
    }
}

fn files_by_name(folders: &mut Folders) -> HashMap<String, PathBuf> {
    let mut files = HashMap::new();
    for path in folders.files_ending_in(Kind::TrueType.extensions()) {
        let bytes = folders.open(&path).and_then(read_whole).unwrap_or_default();
        for name in true_type::names(&bytes).flatten() {
            files.entry(name).or_insert_with(|| path.clone());
        }
    }
    files
}
