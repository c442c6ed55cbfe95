//! Reads one font resource, from a print file or from a file of its own.

use std::fs::File;
use std::io::{self, Read};

use super::foca::{CharacterSet, CodePage, CodedFont};
use super::true_type::{self, Face};
use crate::fault::Faults;
use crate::modca::fields::{Field, Fields};
use crate::modca::framing::Framing;
use crate::modca::id::Id;
use crate::modca::limits::FONT_FILE_BYTES;
use crate::modca::name::TOKEN;
use crate::modca::triplet;

/// Names are unique only within one kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::modca) enum Kind {
    CodedFont,
    CodePage,
    CharacterSet,
    TrueType,
}

impl Kind {
    pub(in crate::modca) fn begun_by(field: &Field<'_>) -> Option<Self> {
        /// In an Object Classification triplet.
        const FONT_CLASS: u8 = 0x41;
        let class =
            || triplet::find(field.data.get(TOKEN..)?, triplet::OBJECT_CLASSIFICATION)?.get(1);
        match field.id {
            Id::BCF => Some(Self::CodedFont),
            Id::BCP => Some(Self::CodePage),
            Id::BFN => Some(Self::CharacterSet),
            Id::BOC if class() == Some(&FONT_CLASS) => Some(Self::TrueType),
            _ => None,
        }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::CodedFont => "coded font",
            Self::CodePage => "code page",
            Self::CharacterSet => "font character set",
            Self::TrueType => "font",
        }
    }

    /// The endings that its file may have, besides none and those of any resource.
    pub(super) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::CodedFont => &[".font3820", ".font38pp", ".font300", ".cft", ".fnt"],
            Self::CodePage => &[".font3820", ".font38pp", ".cdp", ".ecp", ".fnt"],
            Self::CharacterSet => {
                &[".fontoln", ".oln", ".font300", ".300", ".font3820", ".font38pp", ".240", ".fnt"]
            }
            Self::TrueType => &[".ttf", ".otf", ".ttc"],
        }
    }
}

#[derive(Debug)]
pub(super) enum Resource {
    CodedFont(CodedFont),
    CodePage(CodePage),
    CharacterSet(CharacterSet),
    TrueType(Vec<Face>),
    /// What is wrong with it, as the end of a sentence.
    Unusable(String),
}

impl Resource {
    /// Reads from the current field, which begins a resource of this kind, to the resource's end.
    /// A faulty font is no fault of the job's bar codes, and is told of only if one uses it.
    pub(super) fn read<R: Read>(kind: Kind, fields: &mut Fields<R>, faults: &mut Faults) -> Self {
        let end = fields.current().id.end();
        let (mut file, mut is_damaged) = (Vec::new(), false);
        let mut resource = match kind {
            Kind::CodedFont => Self::CodedFont(CodedFont::default()),
            Kind::CodePage => Self::CodePage(CodePage::default()),
            Kind::CharacterSet => Self::CharacterSet(CharacterSet::default()),
            Kind::TrueType => Self::TrueType(Vec::new()),
        };
        while let Some(id) = fields.advance(faults) {
            is_damaged |= fields.follows_damage();
            if id.is_boundary() {
                fields.put_back();
                break;
            }
            let field = fields.current();
            match &mut resource {
                _ if id == end && is_damaged => return Self::Unusable("is damaged".into()),
                Self::TrueType(_) if id == end => return Self::of_true_type(&file),
                _ if id == end => return resource.if_complete(),
                Self::CodedFont(font) => font.read(&field),
                Self::CodePage(page) => page.read(&field),
                Self::CharacterSet(set) => set.read(&field),
                _ if id == Id::OCD && file.len() <= FONT_FILE_BYTES => file.extend(field.data),
                _ => {}
            }
        }
        Self::Unusable("is cut short".into())
    }

    /// The first resource of this kind in a file. A TrueType font may also be the file itself.
    pub(super) fn load(kind: Kind, file: File) -> io::Result<Self> {
        let bytes = read_whole(file)?;
        let head = &bytes[..bytes.len().min(Framing::SAMPLE as usize)];
        let Some(framing) = Framing::recognize(head) else {
            let is_bare = kind == Kind::TrueType;
            return if is_bare {
                Ok(Self::of_true_type(&bytes))
            } else {
                Err(io::Error::other("it is not AFP"))
            };
        };
        let (mut fields, faults) = (Fields::new(&bytes[..], framing), &mut Faults::default());
        while fields.advance(faults).is_some() {
            if Kind::begun_by(&fields.current()) == Some(kind) {
                return Ok(Self::read(kind, &mut fields, faults));
            }
        }
        Err(io::Error::other(format!("it holds no {}", kind.noun())))
    }

    fn of_true_type(file: &[u8]) -> Self {
        if file.len() > FONT_FILE_BYTES {
            return Self::Unusable(format!("has over {FONT_FILE_BYTES} bytes"));
        }
        Self::TrueType(true_type::faces(file)).if_complete()
    }

    fn if_complete(self) -> Self {
        let lack = match &self {
            Self::CodedFont(font) if !font.is_complete() => "names no character set",
            Self::CodePage(page) if !page.is_complete() => "has no code points",
            Self::CharacterSet(set) if !set.is_complete() => "has no metrics",
            Self::TrueType(faces) if faces.is_empty() => "has no TrueType or OpenType digits",
            _ => return self,
        };
        Self::Unusable(lack.into())
    }

    pub(super) fn heap_bytes(&self) -> usize {
        /// What a table of 256 character IDs takes at most.
        const CODE_PAGE: usize = 8 << 10;
        match self {
            Self::CodePage(_) => CODE_PAGE,
            Self::CharacterSet(set) => set.heap_bytes(),
            Self::TrueType(faces) => faces.iter().map(Face::heap_bytes).sum(),
            Self::CodedFont(_) | Self::Unusable(_) => 0,
        }
    }
}

/// Stops one byte past the limit.
pub(super) fn read_whole(file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(FONT_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
