//! Follows documents and page groups, for the piece and the TLEs of each page [Page Group].

mod indexed;

use std::mem;

use indexed::Indexed;

use super::fields::Field;
use super::id::Id;
use super::limits;
use super::name::TOKEN;
use super::tags::{self, Tags};
use super::triplet::triplets;
use crate::Page;
use crate::code_page::CodePage;
use crate::fault::{Doubt, Faults};

/// A print file, document, page group or page that is open.
#[derive(Debug, Clone, Copy)]
struct Scope {
    begin: Id,
    /// How many TLEs were in force before it.
    tags: usize,
    /// The code page outside it.
    code_page: Option<CodePage>,
}

#[derive(Debug)]
pub(super) struct Pieces {
    /// How deep the page groups lie that are pieces.
    pub(super) level: usize,
    scopes: Vec<Scope>,
    /// How many page groups are open. Those past the limit of `scopes` are only counted.
    depth: usize,
    code_page: Option<CodePage>,
    tags: Tags,
    pieces: u64,
    /// Whether the next page begins a piece.
    is_between: bool,
    /// Whether the innermost scope has had a page or a page group.
    is_past_start: bool,
    /// The TLEs of a document index describe other parts of the file.
    in_index: bool,
    /// The code page within that index.
    index_code_page: Option<CodePage>,
    indexed: Indexed,
    /// The last code page that was noted as unknown.
    unknown: Option<CodePage>,
}

impl Pieces {
    pub(super) fn new() -> Self {
        Self {
            level: 1,
            scopes: Vec::new(),
            depth: 0,
            code_page: None,
            tags: Tags::default(),
            pieces: 0,
            is_between: true,
            is_past_start: false,
            in_index: false,
            index_code_page: None,
            indexed: Indexed::default(),
            unknown: None,
        }
    }

    /// Takes in a field that stands between pages.
    #[inline]
    pub(super) fn read(&mut self, field: &Field<'_>, faults: &mut Faults) {
        self.check_groups(field, faults);
        match field.id {
            Id::TLE if self.in_index => {
                self.note_unknown(field, self.index_code_page, faults);
                return self.indexed.add(field, self.index_code_page, faults);
            }
            Id::TLE => return self.add_tag(field, faults),
            Id::IEL => return self.indexed.pass_element(),
            Id::BPF | Id::EPF => self.close_all(None),
            Id::BDT | Id::EDT => self.close_all(Some(Id::BPF)),
            Id::BNG => {
                self.depth += 1;
                self.is_between |= self.depth <= self.level;
            }
            Id::ENG if self.depth > 0 => {
                self.is_between |= self.depth <= self.level;
                if self.depth <= limits::GROUP_DEPTH {
                    self.close();
                }
                self.depth -= 1;
            }
            Id::BDI => self.index_code_page = self.code_page_within(field),
            Id::EDI => {}
            _ => return,
        }
        self.in_index = field.id == Id::BDI;
        if matches!(field.id, Id::EDT | Id::EPF) {
            self.indexed = Indexed::default();
        }
        if matches!(field.id, Id::BPF | Id::BDT | Id::BNG) && self.depth <= limits::GROUP_DEPTH {
            self.open(field);
        }
    }

    /// A lost Begin or End field can make one piece of two. No bar code suffers, so it is a note.
    #[inline]
    fn check_groups(&self, field: &Field<'_>, faults: &mut Faults) {
        let predicate = match field.id {
            Id::BPF | Id::EPF | Id::BDT | Id::EDT if self.depth > 0 => {
                "follows a page group that has no end"
            }
            Id::ENG if self.depth == 0 => "ends no page group",
            _ => return,
        };
        let note = field.fault(predicate).so("several pieces may have been taken for one");
        faults.note(note.with_doubt(Doubt::Pieces));
    }

    /// `first` is the page's first field. Returns whether the page begins a piece.
    #[inline]
    pub(super) fn begin_page(&mut self, first: &Field<'_>) -> bool {
        self.open(first);
        self.in_index = false;
        self.pieces += u64::from(self.is_between);
        mem::take(&mut self.is_between)
    }

    #[inline]
    pub(super) fn end_page(&mut self, page: &mut Page) {
        self.describe(page);
        self.close();
    }

    /// Gives `page` the piece and the TLEs that are now in force.
    #[inline]
    pub(super) fn describe(&self, page: &mut Page) {
        page.earlier_pieces = self.pieces.saturating_sub(1);
        page.tags.copy_from(&self.tags);
    }

    pub(super) fn add_tag(&mut self, field: &Field<'_>, faults: &mut Faults) {
        // Some jobs have no groups, and set the same attributes anew before each page.
        if self.is_past_start {
            self.tags.drop_namesake(field.data, self.scopes.last().map_or(0, |scope| scope.tags));
        }
        let (count, bytes) = (limits::TAGS, limits::TAG_BYTES);
        if self.tags.count() >= count || self.tags.data_bytes() + field.data.len() > bytes {
            let predicate = format_args!("passes the limit of {count} in force, or {bytes} bytes");
            return faults
                .note(field.fault(predicate).so("it is not read").with_doubt(Doubt::Tles));
        }
        self.tags.push(field.data, self.code_page);
        self.note_unknown(field, self.code_page, faults);
    }

    fn note_unknown(
        &mut self,
        field: &Field<'_>,
        inherited: Option<CodePage>,
        faults: &mut Faults,
    ) {
        let own = triplets(field.data).filter_map(tags::declared);
        let unknown = own.chain(inherited).find(|it| !it.is_known());
        if let Some(CodePage(number)) = unknown.filter(|_| unknown != self.unknown) {
            self.unknown = unknown;
            let note = field.fault(format_args!("is in code page {number}, which is not known"));
            faults.note(note.so("the bytes of such TLEs are spelled out, as in %C1"));
        }
    }

    #[inline]
    fn open(&mut self, field: &Field<'_>) {
        self.scopes.push(Scope {
            begin: field.id,
            tags: self.tags.count(),
            code_page: self.code_page,
        });
        (self.code_page, self.is_past_start) = (self.code_page_within(field), false);
        if let Some(tags) = self.indexed.take(field) {
            self.tags.append(&tags);
        }
    }

    /// The code page of the fields that this one begins.
    #[inline]
    fn code_page_within(&self, field: &Field<'_>) -> Option<CodePage> {
        let start = match field.id {
            Id::BPF | Id::BDI | Id::BNG | Id::BPG => TOKEN,
            // Two reserved bytes follow the name.
            Id::BDT => TOKEN + 2,
            _ => return self.code_page,
        };
        let own = triplets(field.data.get(start..).unwrap_or_default());
        own.filter_map(tags::declared).last().or(self.code_page)
    }

    #[inline]
    fn close(&mut self) {
        if let Some(scope) = self.scopes.pop() {
            self.tags.truncate(scope.tags);
            (self.code_page, self.is_past_start) = (scope.code_page, true);
        }
    }

    /// Closes whatever is open within the scope that `outer` began, whether it was ended or not.
    fn close_all(&mut self, outer: Option<Id>) {
        while self.scopes.last().is_some_and(|scope| Some(scope.begin) != outer) {
            self.close();
        }
        self.tags.truncate(0);
        (self.depth, self.is_between) = (0, true);
    }
}
