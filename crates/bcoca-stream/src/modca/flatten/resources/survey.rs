//! Finds the bar code objects of inline resources, and the fields that stand in their way.

use std::collections::HashSet;
use std::io::Read;

use bcoca_core::{Environment, Rect};

use super::typed::{Key, Typed};
use super::{Entry, Resources};
use crate::fault::Faults;
use crate::modca::bar_code::BarCode;
use crate::modca::environment::Mandatory;
use crate::modca::fields::{Field, Fields};
use crate::modca::flatten::replacement::POSITION_AND_TRIM;
use crate::modca::flatten::{Error, Form, Reason};
use crate::modca::fonts::Fonts;
use crate::modca::id::Id;
use crate::modca::include::PAGE_SEGMENT;
use crate::modca::limits;
use crate::modca::name::{Name, TOKEN};
use crate::modca::resource::Kind;
use crate::modca::site::Site;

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
    /// What `resources` takes in memory.
    bytes: usize,
}

impl Resources {
    pub(in crate::modca::flatten) fn survey<R: Read>(
        mut fields: Fields<R>,
        form: Form,
    ) -> Result<Self, Error> {
        // The reader of the pages reports the same faults.
        let (mut survey, faults) = (Survey::default(), &mut Faults::default());
        let mut in_environment = false;
        while let Some(id) = fields.advance(faults) {
            if id.is_continuous() {
                fields.skip_continuous();
                continue;
            }
            let is_resource = survey.in_group || !survey.has_document || survey.owner.is_some();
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
            if survey.bytes > limits::RESOURCE_BYTES {
                return Err(Error::Resources);
            }
        }
        fields.take_error().map_or(Ok(survey.resources), |error| Err(error.into()))
    }
}

impl Survey {
    fn nest(&mut self, field: &Field<'_>) {
        match field.id {
            Id::BRG | Id::ERG => self.in_group = field.id == Id::BRG,
            Id::BDT if self.wrapper.is_none() => (self.in_group, self.has_document) = (false, true),
            Id::BPG if !self.in_group => {
                self.has_document = true;
                self.owner.take_if(|owner| owner.kind != Kind::Document);
            }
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
            let bytes = size_of::<Key>() + key.name.len();
            self.bytes += self.resources.barred.insert(key, reason).map_or(bytes, |_| 0);
        }
    }

    fn bar_code<R: Read>(&mut self, fields: &mut Fields<R>, faults: &mut Faults) {
        let own_key = || self.key(Kind::BarCode, &fields.current());
        let owner = self.owner.clone().unwrap_or_else(own_key);
        let mut bar_code = BarCode::default();
        bar_code.read(fields, faults);
        let alone = self.alone(&bar_code).filter(|_| bar_code.is_whole);
        self.bytes += size_of::<Entry>() + 2 * owner.name.len() + bar_code.parts.heap_bytes();
        self.owners.insert(owner.clone());
        let entry = Entry {
            owner,
            parts: bar_code.parts,
            obstacle: alone.is_none().then_some(Reason::Damaged),
            alone,
            drawn: None,
            wanted_by: None,
            is_wanted: false,
        };
        self.resources.entries.insert(bar_code.offset, entry);
    }

    /// Where the object stands on a page without bounds, if it is sound.
    fn alone(&self, bar_code: &BarCode) -> Option<(Environment, Site)> {
        let BarCode { descriptor, position, .. } = bar_code;
        let is_faulty =
            matches!(descriptor, Mandatory::Faulty) || matches!(position, Mandatory::Faulty);
        let font_id = bar_code.bsd.sound().filter(|_| !is_faulty)?.font_id;
        let (mut environment, mut site) = (Environment::default(), Site::default());
        if let Some(descriptor) = descriptor.sound() {
            let content = descriptor.units.inches(position.sound().map_or([0; 2], |it| it.content));
            let area = Rect::new(-content.x, -content.y, descriptor.size.x, descriptor.size.y);
            environment = environment.with_object_area(area);
            site.has_negative_offset = content.x.min(content.y) < 0.0;
        }
        if let Some(font) = bar_code.fonts.get(font_id).or_else(|| self.fonts.get(font_id)) {
            environment = environment.with_mapped_font(font.points());
        }
        Some((environment, site))
    }
}
