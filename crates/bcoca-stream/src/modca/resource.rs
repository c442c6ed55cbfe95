//! Reads a resource, keeping only what bears on bar codes [Resource Objects].

use std::fmt;
use std::io::Read;
use std::sync::Arc;

use super::bar_code::BarCode;
use super::contents::{Contents, Item};
use super::environment::ActiveEnvironment;
use super::fields::Fields;
use super::form_map::FormMap;
use super::id::Id;
use super::include::PageInclude;
use super::limits;
use super::name::{Name, Named, TOKEN};
use super::triplet::{self, PRESENTATION_CLASS};
use crate::fault::{Fault, Faults};

/// The type of a resource. Names are unique only within one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Overlay,
    Segment,
    BarCode,
    Image,
    Container,
    FormMap,
    Document,
}

impl Kind {
    pub(super) const COUNT: usize = Self::Document as usize + 1;

    pub(super) fn begun_by(id: Id) -> Option<Self> {
        Some(match id {
            Id::BMO => Self::Overlay,
            Id::BPS => Self::Segment,
            Id::BBC => Self::BarCode,
            Id::BIM => Self::Image,
            Id::BOC => Self::Container,
            Id::BFM => Self::FormMap,
            Id::BDT => Self::Document,
            _ => return None,
        })
    }

    pub(super) fn is_image(self) -> bool {
        matches!(self, Self::Image | Self::Container)
    }

    /// Images have a limit of their own, so that pictures which no bar code uses crowd out nothing.
    pub(super) fn limit(self) -> usize {
        if self.is_image() { limits::IMAGE_BYTES } else { limits::RESOURCE_BYTES }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overlay => "overlay",
            Self::Segment => "page segment",
            Self::BarCode => "bar code object",
            Self::Image => "image object",
            Self::Container => "object container",
            Self::FormMap => "form map",
            Self::Document => "document",
        })
    }
}

#[derive(Debug)]
pub(super) struct Resource {
    pub(super) kind: Kind,
    pub(super) name: String,
    /// Its file, if the input does not hold it.
    pub(super) source: Option<Arc<str>>,
    pub(super) body: Body,
    /// What its body takes in memory.
    pub(super) bytes: usize,
}

#[derive(Debug)]
pub(super) enum Body {
    Group(Group),
    Pages(Named<Group>),
    Image(Arc<[u8]>),
    FormMap(FormMap),
    /// It did not fit within the limit. That is a fault only if it is used.
    TooLarge,
    /// Why its file is of no use.
    Unusable(String),
}

/// An overlay, a page segment, a saved page, or a bar code object by itself.
#[derive(Debug, Default)]
pub(super) struct Group {
    pub(super) environment: ActiveEnvironment,
    pub(super) members: Vec<Member>,
}

#[derive(Debug)]
pub(super) enum Member {
    BarCode(Box<BarCode>),
    /// It is resolved when it is placed: what it names may come later in the input.
    Include {
        id: Id,
        offset: u64,
        data: Box<[u8]>,
    },
}

/// The bytes that a resource has taken so far, and those it may take.
#[derive(Debug)]
pub(super) struct Budget {
    spent: usize,
    room: usize,
}

impl Budget {
    /// Whether they fit.
    pub(super) fn spend(&mut self, bytes: usize) -> bool {
        self.spent = self.spent.saturating_add(bytes);
        self.spent <= self.room
    }
}

impl Resource {
    /// Reads from the current field, which begins a resource of this kind, to the resource's end.
    pub(super) fn read<R: Read>(
        kind: Kind,
        room: usize,
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) -> Self {
        let budget = &mut Budget { spent: 0, room };
        let body = match kind {
            Kind::Overlay | Kind::Segment => Body::Group(Group::read(fields, budget, faults)),
            Kind::BarCode => {
                let member = Member::read_bar_code(fields, faults);
                budget.spend(member.bytes());
                Body::Group(Group { members: vec![member], ..Group::default() })
            }
            Kind::Image | Kind::Container => read_image(fields, budget, faults),
            Kind::FormMap => Body::FormMap(FormMap::read(fields, budget, faults)),
            Kind::Document => Body::Pages(read_pages(fields, budget, faults)),
        };
        if budget.spend(0) {
            Self::new(kind, body, budget.spent)
        } else {
            Self::new(kind, Body::TooLarge, 0)
        }
    }

    pub(super) fn new(kind: Kind, body: Body, bytes: usize) -> Self {
        Self { kind, name: String::new(), source: None, body, bytes }
    }

    pub(super) fn may_have_bar_codes(&self) -> bool {
        match &self.body {
            Body::Group(group) => group.members.iter().any(|it| matches!(it, Member::BarCode(_))),
            body => matches!(body, Body::Pages(_) | Body::TooLarge),
        }
    }

    /// The page of a document that an Include Page asks for.
    pub(super) fn page(&self, include: &PageInclude<'_>) -> Option<&Group> {
        let Body::Pages(pages) = &self.body else { return None };
        match include.index {
            Some(index) => pages.at(index as usize),
            None => pages.find(&include.page.decode()),
        }
    }
}

impl Group {
    fn read<R: Read>(fields: &mut Fields<R>, budget: &mut Budget, faults: &mut Faults) -> Self {
        let mut group = Self::default();
        let mut contents = Contents::new(fields.current().id, fields.current().offset);
        while let Some(item) = contents.next(fields, &mut group.environment, faults) {
            let field = fields.current();
            let member = match item {
                Item::BarCode => Member::read_bar_code(fields, faults),
                Item::Include => {
                    Member::Include { id: field.id, offset: field.offset, data: field.data.into() }
                }
                Item::ResourceGroup | Item::Tag => continue,
            };
            if budget.spend(member.bytes()) {
                group.members.push(member);
            }
        }
        budget.spend(group.environment.heap_bytes());
        group
    }
}

impl Member {
    fn read_bar_code<R: Read>(fields: &mut Fields<R>, faults: &mut Faults) -> Self {
        let mut bar_code = Box::<BarCode>::default();
        bar_code.read(fields, faults);
        Self::BarCode(bar_code)
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::BarCode(bar_code) => size_of::<BarCode>() + bar_code.heap_bytes(),
                Self::Include { data, .. } => data.len(),
            }
    }
}

/// Joins the data of an image object or an object container.
fn read_image<R: Read>(fields: &mut Fields<R>, budget: &mut Budget, faults: &mut Faults) -> Body {
    let begin = fields.current();
    let triplets = begin.data.get(TOKEN..).unwrap_or_default();
    let class = triplet::find(triplets, triplet::OBJECT_CLASSIFICATION).and_then(|it| it.get(1));
    let is_image = class.is_none_or(|&class| class == PRESENTATION_CLASS);
    let is_encrypted = triplet::is_encrypted(begin.data);
    let (begin, offset) = (begin.id, begin.offset);
    let data_id = if begin == Id::BIM { Id::IPD } else { Id::OCD };
    let (mut data, mut is_damaged) = (Vec::new(), false);
    while let Some(id) = fields.advance(faults) {
        is_damaged |= fields.follows_damage();
        match id {
            _ if id == begin.end() && !is_image => return Body::Unusable("is not an image".into()),
            _ if id == begin.end() && is_encrypted => return Body::Unusable("is encrypted".into()),
            _ if id == begin.end() && is_damaged => return Body::Unusable("is damaged".into()),
            _ if id == begin.end() => return Body::Image(data.into()),
            _ if id == data_id && is_image && budget.spend(fields.current().data.len()) => {
                data.extend_from_slice(fields.current().data);
            }
            _ if id.is_boundary() => {
                fields.put_back();
                break;
            }
            _ => {}
        }
    }
    faults.push(Fault::unended(begin, offset, fields.position()));
    Body::Unusable("is cut short".into())
}

fn read_pages<R: Read>(
    fields: &mut Fields<R>,
    budget: &mut Budget,
    faults: &mut Faults,
) -> Named<Group> {
    let mut pages = Named::new();
    while let Some(id) = fields.advance(faults) {
        match id {
            Id::BPG => {
                let name = Name::of(fields.current().data, TOKEN).decode();
                let page = Group::read(fields, budget, faults);
                if budget.spend(size_of::<(String, Group)>() + name.len()) {
                    pages.push(name, page);
                }
            }
            Id::EDT => break,
            _ if id.is_boundary() => {
                fields.put_back();
                break;
            }
            _ => {}
        }
    }
    pages
}
