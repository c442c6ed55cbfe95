//! The TLEs of a document index, held until the page or page group that each names begins
//! [Tag Logical Element (TLE)].

use std::collections::HashMap;

use crate::code_page::CodePage;
use crate::fault::Faults;
use crate::modca::fields::Field;
use crate::modca::id::Id;
use crate::modca::limits;
use crate::modca::name::{Name, TOKEN};
use crate::modca::tags::Tags;
use crate::modca::triplet::{self, fqn};

#[derive(Debug, Default)]
pub(super) struct Indexed {
    /// By the category code of what they name, and its name.
    targets: HashMap<(u8, String), Target>,
    /// How many Index Elements have been passed.
    elements: u64,
    bytes: usize,
    has_noted_twins: bool,
}

#[derive(Debug)]
struct Target {
    /// The Index Element that its first TLE follows.
    element: u64,
    tags: Tags,
}

impl Indexed {
    /// About what a TLE costs besides its data, if it is the only one of its target.
    const OVERHEAD: usize = 256;

    pub(super) fn pass_element(&mut self) {
        self.elements += 1;
    }

    pub(super) fn add(
        &mut self,
        tle: &Field<'_>,
        inherited: Option<CodePage>,
        faults: &mut Faults,
    ) {
        let named = |(kind, begin)| Some(key(begin, Name(triplet::find_name(tle.data, kind)?)));
        let kinds = [(fqn::PAGE, Id::BPG), (fqn::PAGE_GROUP, Id::BNG)];
        let limit = limits::INDEX_TAG_BYTES;
        let Some(key) = kinds.into_iter().find_map(named).filter(|_| self.bytes <= limit) else {
            return;
        };
        self.bytes += Self::OVERHEAD + tle.data.len();
        if self.bytes > limit {
            let note = tle.fault(format_args!("passes the limit of {limit} bytes in an index"));
            return faults.note(note.so("the rest of the index is not read"));
        }
        let element = self.elements;
        let target = self.targets.entry(key).or_insert(Target { element, tags: Tags::default() });
        if target.tags.count() == limits::TAGS {
            let note = tle.fault(format_args!("passes the limit of {} in force", limits::TAGS));
            return faults.note(note.so("it is not read"));
        } else if target.element == element {
            return target.tags.push(tle.data, inherited);
        }
        // No value is better than that of another customer.
        target.tags.truncate(0);
        if !std::mem::replace(&mut self.has_noted_twins, true) {
            let note = tle.fault("names what the TLEs of another Index Element also name");
            faults.note(note.so("the index's TLEs for such names are not read"));
        }
    }

    /// Those of the page or page group that this field begins.
    #[inline]
    pub(super) fn take(&mut self, begin: &Field<'_>) -> Option<Tags> {
        if self.targets.is_empty() {
            return None;
        }
        Some(self.targets.remove(&key(begin.id, Name::of(begin.data, TOKEN)))?.tags)
    }
}

fn key(begin: Id, name: Name<'_>) -> (u8, String) {
    let [_type, category] = begin.0.to_be_bytes();
    (category, name.decode())
}
