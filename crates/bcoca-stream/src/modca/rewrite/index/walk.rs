//! Walks through a file, counting its bytes and fields as an index may.

use std::io::{self, Read};

use crate::modca::framing::flag;
use crate::modca::id::Id;
use crate::modca::rewrite::spans::{Span, Spans};

/// Which bytes an index counts. MO:DCA knows only structured fields, but the programs that use an
/// index seek in files, so their indexes count wrappers too.
#[derive(Debug, Clone, Copy)]
pub(super) enum Count {
    /// Those of the file.
    File,
    /// Those of the structured fields alone.
    Fields,
    /// Those and an X'5A' for each: the file as it was before records were wrapped around them.
    FieldsWithControls,
}

impl Count {
    pub(super) const ALL: [Self; 3] = [Self::File, Self::Fields, Self::FieldsWithControls];
}

/// How much lies between an origin and a point in the file.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) file: u64,
    pub(super) fields: u64,
    field_bytes: u64,
}

impl Place {
    pub(super) fn bytes(self, count: Count) -> u64 {
        match count {
            Count::File => self.file,
            Count::Fields => self.field_bytes,
            Count::FieldsWithControls => self.field_bytes.wrapping_add(self.fields),
        }
    }

    /// The arithmetic wraps, since an origin may lie before the part of the file that is walked.
    pub(super) fn since(self, origin: Self) -> Self {
        Self {
            file: self.file.wrapping_sub(origin.file),
            fields: self.fields.wrapping_sub(origin.fields),
            field_bytes: self.field_bytes.wrapping_sub(origin.field_bytes),
        }
    }
}

/// What a field is to an object that an index may name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Begin,
    End,
    /// An Include Page between pages, which is a page by itself.
    Whole,
    /// The field after an object's last. Whatever wraps the records lies between the two.
    Next,
}

/// One record, with the places of its field's first byte and of the byte after its last.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub(super) id: Id,
    span: Span,
    is_first_segment: bool,
    before: Place,
    after: Place,
}

pub(super) struct Walk<R> {
    spans: Spans<R>,
    latest: Option<Step>,
    is_put_back: bool,
    in_resource: bool,
    /// Where the open document begins.
    origin: Option<Place>,
    /// Whether that document has had a page.
    has_pages: bool,
}

impl<R: Read> Walk<R> {
    pub(super) fn new(spans: Spans<R>) -> Self {
        let (latest, origin) = (None, None);
        Self { spans, latest, is_put_back: false, in_resource: false, origin, has_pages: false }
    }

    /// Passes the next Begin Document Index, and gives its place.
    pub(super) fn next_index(&mut self) -> io::Result<Option<Place>> {
        while let Some(step) = self.next()? {
            match step.id {
                Id::BDI if step.is_first_segment => return Ok(Some(step.before)),
                Id::BDT if step.is_first_segment => {
                    (self.origin, self.has_pages) = (Some(step.before), false);
                }
                Id::EDT => self.origin = None,
                Id::BPG => self.has_pages = true,
                _ => {}
            }
        }
        Ok(None)
    }

    /// The retired IS/2 interchange set has the index within its document, before the first page.
    /// The output is held only from the index on, so the input tells how far back the document
    /// begins. Both walks have just passed the Begin Document Index.
    pub(super) fn adopt_origin(&mut self, input: &Walk<impl Read>) {
        if let (Some(own), Some(theirs), None) = (self.latest, input.latest, self.origin) {
            let origin = input.origin.filter(|_| !input.has_pages);
            self.origin = origin.map(|origin| own.before.since(theirs.before.since(origin)));
        }
    }

    /// Walks to the end of the open document, or else of the next one, or to another index.
    /// `visit` hears of the document, its page groups and its pages, with places from its start.
    pub(super) fn document(&mut self, mut visit: impl FnMut(Role, Place, Place)) -> io::Result<()> {
        if self.origin.is_some() {
            visit(Role::Begin, Place::default(), Place::default());
        }
        let (mut in_page, mut follows_object) = (false, false);
        while let Some(step) = self.next()? {
            if let Some(origin) = self.origin.filter(|_| std::mem::take(&mut follows_object)) {
                visit(Role::Next, step.before.since(origin), step.after.since(origin));
            }
            let role = match step.id {
                Id::BDI if self.origin.is_some() => {
                    self.is_put_back = true;
                    break;
                }
                Id::BDT | Id::BNG | Id::BPG if step.is_first_segment => Role::Begin,
                Id::EDT | Id::ENG | Id::EPG if step.span.is_last_segment() => Role::End,
                Id::IPG if step.is_first_segment && !in_page => Role::Whole,
                _ => continue,
            };
            (in_page, follows_object) = (step.id == Id::BPG, role != Role::Begin);
            if step.id == Id::BDT {
                self.origin.get_or_insert(step.before);
            }
            if let Some(origin) = self.origin {
                visit(role, step.before.since(origin), step.after.since(origin));
            }
            if step.id == Id::EDT {
                self.origin = None;
                break;
            }
        }
        Ok(())
    }

    /// The next record, unless it is one to stop before.
    pub(super) fn next_unless(&mut self, stops: fn(Id) -> bool) -> io::Result<Option<Step>> {
        let step = self.next()?;
        self.is_put_back = step.is_some_and(|step| stops(step.id));
        Ok(step.filter(|_| !self.is_put_back))
    }

    /// The data of the latest field, if its introducer has no flags.
    pub(super) fn plain_data(&self) -> Option<&[u8]> {
        let span = self.latest?.span;
        (span.record.flags & flag::ALL == 0).then(|| &self.spans.bytes(&span)[span.record.body..])
    }

    /// The next record outside the resources, whose pages no index names.
    fn next(&mut self) -> io::Result<Option<Step>> {
        if std::mem::take(&mut self.is_put_back) {
            return Ok(self.latest);
        }
        while let Some(span) = self.spans.next()? {
            let passed = self.latest.map_or(Place::default(), |step| step.after);
            self.latest = Some(Step {
                id: span.id(),
                span,
                is_first_segment: self.latest.is_none_or(|step| step.span.is_last_segment()),
                before: Place { file: span.offset(), ..passed },
                after: Place {
                    file: span.end(),
                    fields: passed.fields + 1,
                    field_bytes: passed.field_bytes + (span.record.end - span.introducer()) as u64,
                },
            });
            match span.id() {
                Id::BRS => self.in_resource = true,
                Id::ERS | Id::ERG => self.in_resource = false,
                // The output is held from any index on, so both walks must find each of them.
                id if id == Id::BDI || !self.in_resource => return Ok(self.latest),
                _ => {}
            }
        }
        Ok(None)
    }
}
