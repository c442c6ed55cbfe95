//! Resource libraries: folders with a file for each resource.
//!
//! A name is only ever compared with the entries of a folder, and never joined to a path, so no
//! name leads out of the folders.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::fields::Fields;
use super::framing::Framing;
use super::resource::{Body, Kind, Resource};
use crate::fault::Faults;

/// The endings that a resource's file may have, in the order in which they are tried.
fn extensions(own: &'static [&'static str]) -> impl Iterator<Item = &'static str> {
    [&[""], own, &[".obj", ".object", ".afp"]].into_iter().flatten().copied()
}

fn own_extensions(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Overlay => &[".ovly3820", ".ovly38pp", ".ovly", ".ovl", ".oly", ".ovr"],
        Kind::Segment => &[".pseg3820", ".pseg38pp", ".pseg", ".psg", ".pse", ".seg"],
        Kind::BarCode => &[".bcoca", ".bca"],
        Kind::Image => &[".ioca", ".ica"],
        Kind::Container => &[".png", ".jpg", ".jpeg", ".tif", ".tiff"],
        Kind::FormMap => &[".fdef3820", ".fdef38pp", ".fdef", ".fde"],
        Kind::Document => &[],
    }
}

#[derive(Debug, Default)]
pub(super) struct Folders {
    list: Vec<Folder>,
    /// Hears of each file that is opened.
    pub(super) listener: Option<fn(&Path)>,
}

#[derive(Debug)]
struct Folder {
    path: PathBuf,
    /// Its entries by their names in lower case. It is listed when it is first needed.
    entries: Option<io::Result<HashMap<String, Vec<String>>>>,
}

impl Folders {
    pub(super) fn add(&mut self, path: PathBuf) {
        self.list.push(Folder { path, entries: None });
    }

    /// The first usable resource among the files that the name may stand for, or else the first
    /// unusable one.
    pub(super) fn load(
        &mut self,
        kind: Kind,
        name: &str,
        room: usize,
        faults: &mut Faults,
    ) -> Option<Resource> {
        let mut unusable = None;
        for path in self.files(name, own_extensions(kind)) {
            match self.check(&path).and_then(|()| self.load_file(kind, &path, room, faults)) {
                Ok(resource) => return Some(resource),
                Err(error) => {
                    let reason = format!("cannot be read from {path:?}: {error}");
                    unusable.get_or_insert(Resource::new(kind, Body::Unusable(reason), 0));
                }
            }
        }
        unusable
    }

    /// Reads a resource from a file, wherever that is.
    pub(super) fn load_file(
        &self,
        kind: Kind,
        path: &Path,
        room: usize,
        faults: &mut Faults,
    ) -> io::Result<Resource> {
        self.listener.inspect(|listener| listener(path));
        let (file, source) = (File::open(path)?, Some(path.to_string_lossy().into()));
        let outer = faults.enter_file(source.clone());
        let loaded = read(file, kind, room, faults);
        faults.enter_file(outer);
        Ok(Resource { source, ..loaded? })
    }

    /// The files that a name may stand for. `own` are the endings of its kind.
    pub(super) fn files(&mut self, name: &str, own: &'static [&'static str]) -> Vec<PathBuf> {
        self.list.iter_mut().flat_map(|folder| folder.candidates(name, own)).collect()
    }

    /// Every file with one of these endings, folder by folder and then by name.
    pub(super) fn files_ending_in(&mut self, endings: &[&str]) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for Folder { path, entries } in &mut self.list {
            let (start, entries) = (paths.len(), entries.get_or_insert_with(|| list(path)));
            let wanted = entries
                .iter()
                .flatten()
                .filter(|(name, _)| endings.iter().any(|it| name.ends_with(it)));
            paths.extend(wanted.flat_map(|(_, spellings)| spellings).map(|file| path.join(file)));
            paths[start..].sort();
        }
        paths
    }

    /// Opens one of those files.
    pub(super) fn open(&self, path: &Path) -> io::Result<File> {
        self.check(path)?;
        self.listener.inspect(|listener| listener(path));
        File::open(path)
    }

    /// Whether a folder's entry may be opened.
    fn check(&self, path: &Path) -> io::Result<()> {
        let target = path.canonicalize()?;
        let holds =
            |folder: &Folder| folder.path.canonicalize().is_ok_and(|it| target.starts_with(it));
        if !self.list.iter().any(holds) {
            return Err(io::Error::other("it is a link that leads out of the resource folders"));
        }
        // Opening a pipe would block.
        if target.is_file() { Ok(()) } else { Err(io::Error::other("it is not a file")) }
    }

    /// Ends a sentence on where a resource was not found.
    pub(super) fn describe(&self) -> String {
        let failure = self.list.iter().find_map(|folder| match &folder.entries {
            Some(Err(error)) => Some((&folder.path, error)),
            _ => None,
        });
        match failure {
            Some((path, error)) => {
                format!(", and the resource folder {path:?} cannot be read: {error}")
            }
            None if self.list.is_empty() => ", and no resource folder is given".into(),
            None => " or in the resource folders".into(),
        }
    }
}

impl Folder {
    fn candidates(&mut self, name: &str, own: &'static [&'static str]) -> Vec<PathBuf> {
        let Ok(entries) = self.entries.get_or_insert_with(|| list(&self.path)) else {
            return Vec::new();
        };
        let lower = name.to_lowercase();
        let spellings =
            extensions(own).filter_map(|ending| entries.get(&format!("{lower}{ending}")));
        let mut files: Vec<_> = spellings.flatten().collect();
        files.sort_by_key(|file| !file.starts_with(name));
        files.into_iter().map(|file| self.path.join(file)).collect()
    }
}

fn list(folder: &Path) -> io::Result<HashMap<String, Vec<String>>> {
    let mut entries = HashMap::<_, Vec<_>>::new();
    for entry in fs::read_dir(folder)? {
        if let Ok(name) = entry?.file_name().into_string() {
            let spellings = entries.entry(name.to_lowercase()).or_default();
            spellings.push(name);
            spellings.sort();
        }
    }
    Ok(entries)
}

/// Reads the first resource of this kind in a file. A container's image may also be the file itself.
fn read(mut file: File, kind: Kind, room: usize, faults: &mut Faults) -> io::Result<Resource> {
    let mut head = Vec::new();
    (&mut file).take(Framing::SAMPLE).read_to_end(&mut head)?;
    let Some(framing) = Framing::recognize(&head) else {
        return match kind {
            Kind::Container => read_unwrapped(head, file, room),
            _ => Err(io::Error::other(crate::foreign::describe(&head))),
        };
    };
    let mut fields = Fields::new(head.as_slice().chain(file), framing);
    let found =
        std::iter::from_fn(|| fields.advance(faults)).any(|id| Kind::begun_by(id) == Some(kind));
    let resource = found.then(|| Resource::read(kind, room, &mut fields, faults));
    match fields.take_error() {
        Some(error) => Err(error),
        None => resource.ok_or_else(|| io::Error::other(format!("it holds no {kind}"))),
    }
}

fn read_unwrapped(mut bytes: Vec<u8>, rest: File, room: usize) -> io::Result<Resource> {
    if rest.metadata()?.len() > room as u64 {
        return Ok(Resource::new(Kind::Container, Body::TooLarge, 0));
    }
    rest.take(room as u64).read_to_end(&mut bytes)?;
    let length = bytes.len();
    Ok(Resource::new(Kind::Container, Body::Image(bytes.into()), length))
}
