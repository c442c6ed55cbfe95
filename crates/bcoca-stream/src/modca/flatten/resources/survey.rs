//! Finds the bar code objects of inline resources, and the fields that stand in their way.

use std::collections::HashSet;
use std::io::{self, Read};

use bcoca_core::{Environment, Rect};

use super::{Entry, Resources};
use crate::Page;
use crate::fault::Faults;
use crate::modca::bar_code::BarCode;
use crate::modca::environment::{Fonts, Mandatory};
use crate::modca::fields::{Field, Fields};
use crate::modca::flatten::splice::POSITION_AND_TRIM;
use crate::modca::flatten::{Form, Reason};
use crate::modca::id::Id;
use crate::modca::include::{BAR_CODE, OBJECT_TYPE, Overrides, PAGE_SEGMENT};
use crate::modca::name::{Name, TOKEN};
use crate::modca::resource::Kind;
use crate::modca::triplet::{self, triplets};

/// Where a Begin Resource has its triplets.
const BRS_TRIPLETS: usize = TOKEN + 2;
const BAR_CODE_RESOURCE: u8 = 0x05;

/// A resource's name, which is unique within its type and its print file.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(in crate::modca::flatten) struct Key {
    print_file: u64,
    pub(super) kind: Kind,
    name: String,
}

/// A Begin Resource or an Include Object, which gives a resource's name and type.
pub(in crate::modca::flatten) struct Typed {
    /// That of a bar code resource of this name.
    pub(in crate::modca::flatten) key: Key,
    code: Option<u8>,
    /// Where in the field's data the type is.
    pub(in crate::modca::flatten) type_index: Option<usize>,
    /// Where its mapping option is.
    pub(in crate::modca::flatten) mapping_index: Option<usize>,
    is_include: bool,
}

impl Typed {
    pub(in crate::modca::flatten) fn of(field: &Field<'_>, print_file: u64) -> Self {
        let is_include = field.id == Id::IOB;
        let start = if is_include { Overrides::LENGTH } else { BRS_TRIPLETS };
        let contents_of = |id| {
            let mut index = start;
            triplets(field.data.get(start..)?).find_map(|triplet| {
                let contents = index + 2;
                index += triplet.0.len();
                (triplet.id() == id && contents < index).then_some(contents)
            })
        };
        let type_index =
            if is_include { Some(OBJECT_TYPE) } else { contents_of(triplet::RESOURCE_OBJECT_TYPE) };
        let name = Name::of(field.data, start).decode();
        Self {
            key: Key { print_file, kind: Kind::BarCode, name },
            code: type_index.and_then(|index| field.data.get(index).copied()),
            type_index,
            mapping_index: contents_of(triplet::MAPPING_OPTION),
            is_include,
        }
    }

    pub(in crate::modca::flatten) fn is_bar_code(&self) -> bool {
        self.code == Some(if self.is_include { BAR_CODE } else { BAR_CODE_RESOURCE })
    }

    /// The code that its kind of field has for a form.
    pub(in crate::modca::flatten) fn code_of(&self, form: Form) -> u8 {
        if self.is_include { form.category() } else { form.resource_type() }
    }
}

#[derive(Default)]
struct Survey {
    resources: Resources,
    print_file: u64,
    in_group: bool,
    /// Until a document begins, a resource needs no group around it.
    has_document: bool,
    /// The name in the open Begin Resource.
    wrapper: Option<String>,
    /// The open overlay, page segment or document.
    owner: Option<Key>,
    owners: HashSet<Key>,
    /// Those of the open overlay or saved page.
    fonts: Fonts,
}

impl Resources {
    pub(in crate::modca::flatten) fn survey<R: Read>(
        mut fields: Fields<R>,
        form: Form,
    ) -> io::Result<Self> {
        // The reader of the pages reports the same faults.
        let (mut survey, faults) = (Survey::default(), &mut Faults::default());
        let mut in_environment = false;
        while let Some(id) = fields.advance(faults) {
            let is_resource = survey.in_group || !survey.has_document;
            let field = fields.current();
            match id {
                Id::BRS | Id::IOB => survey.typed(&field, fields.position() > field.offset, form),
                Id::BBC if is_resource => survey.bar_code(&mut fields, faults),
                Id::BAG | Id::EAG => in_environment = id == Id::BAG,
                Id::MCF | Id::MCF1 | Id::MDR if is_resource && in_environment => {
                    survey.fonts.read(&field);
                }
                _ => survey.nest(&field),
            }
        }
        fields.take_error().map_or(Ok(survey.resources), Err)
    }
}

impl Survey {
    fn nest(&mut self, field: &Field<'_>) {
        match field.id {
            Id::BRG | Id::ERG => self.in_group = field.id == Id::BRG,
            Id::BDT if self.wrapper.is_none() => (self.in_group, self.has_document) = (false, true),
            Id::BPG if !self.in_group => self.has_document = true,
            Id::EPF => (self.print_file, self.has_document) = (self.print_file + 1, false),
            Id::BMO => self.owner = Some(self.key(Kind::Overlay, field)),
            Id::BPS => self.owner = Some(self.key(Kind::Segment, field)),
            Id::BDT => self.owner = Some(self.key(Kind::Document, field)),
            Id::ERS => (self.wrapper, self.owner) = (None, None),
            Id::EPG => self.fonts.clear(),
            id if id == Id::EMO || id == Id::BPS.end() => {
                self.owner = None;
                self.fonts.clear();
            }
            _ => {}
        }
    }

    fn key(&self, kind: Kind, begin: &Field<'_>) -> Key {
        let name = self.wrapper.clone().unwrap_or_else(|| Name::of(begin.data, TOKEN).decode());
        Key { print_file: self.print_file, kind, name }
    }

    fn typed(&mut self, field: &Field<'_>, is_segmented: bool, form: Form) {
        let typed = Typed::of(field, self.print_file);
        if !typed.is_include {
            (self.wrapper, self.owner) = (Some(typed.key.name.clone()), None);
        }
        let is_mapped = typed.mapping_index.is_some_and(|it| field.data[it] != POSITION_AND_TRIM);
        let (key, reason) = if typed.is_bar_code() && is_segmented {
            (typed.key, Reason::Segmented)
        } else if typed.code == Some(typed.code_of(form)) {
            (typed.key, Reason::Name)
        } else if typed.is_include && typed.code == Some(PAGE_SEGMENT) && is_mapped {
            (Key { kind: Kind::Segment, ..typed.key }, Reason::Mapping)
        } else {
            return;
        };
        // Resources come before their pages, whose other names would only take memory.
        if self.in_group || self.owners.contains(&key) {
            self.resources.barred.insert(key, reason);
        }
    }

    fn bar_code<R: Read>(&mut self, fields: &mut Fields<R>, faults: &mut Faults) {
        let own_key = || self.key(Kind::BarCode, &fields.current());
        let owner = self.owner.clone().unwrap_or_else(own_key);
        let mut bar_code = BarCode::default();
        bar_code.read(fields, faults);
        let alone = self.alone(&bar_code).filter(|_| fields.has_reached(Id::EBC));
        self.owners.insert(owner.clone());
        let entry = Entry {
            owner,
            obstacle: alone.is_none().then_some(Reason::Damaged),
            alone: alone.unwrap_or_default(),
            drawn: None,
            wanted_by: None,
            is_wanted: false,
        };
        self.resources.entries.insert(bar_code.offset, entry);
    }

    /// A page without bounds that has only this object, if that is sound.
    fn alone(&self, bar_code: &BarCode) -> Option<Page> {
        let BarCode { descriptor, position, .. } = bar_code;
        let is_faulty =
            matches!(descriptor, Mandatory::Faulty) || matches!(position, Mandatory::Faulty);
        let font_id = bar_code.bsd.sound().filter(|_| !is_faulty)?.font_id;
        let mut page = Page::new();
        let placed = page.add_object(bar_code.offset);
        placed.parts.copy_from(&bar_code.parts);
        placed.environment = Environment::default();
        if let Some(descriptor) = descriptor.sound() {
            let content = descriptor.units.inches(position.sound().map_or([0; 2], |it| it.content));
            let area = Rect::new(-content.x, -content.y, descriptor.size.x, descriptor.size.y);
            placed.environment = placed.environment.with_object_area(area);
            placed.site.has_negative_offset = content.x.min(content.y) < 0.0;
        }
        if let Some(font) = bar_code.fonts.get(font_id).or_else(|| self.fonts.get(font_id)) {
            placed.environment = placed.environment.with_mapped_font(font.points());
        }
        Some(page)
    }
}
