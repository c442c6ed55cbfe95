//! Makes each document index true of the output [Document Index; Index Element (IEL)].
//!
//! An Index Element says where a page or page group is in its document and how long it is, in
//! bytes and in structured fields. No edit adds or removes a page, so its counts of pages stay
//! true, and the *n*th page or group of the output is the *n*th of the input. So an index is mended
//! in three walks: through the input, to see which objects it names; through the output, to
//! measure those; and through the output again, to copy it with the new values.

mod element;
mod walk;

use std::fs::File;
use std::io::{Read, Seek, Write};

use self::element::Measures;
use self::walk::{Count, Place, Role, Walk};
use super::splicer::Splicer;
use super::spool::Spool;
use super::{Error, Refusal, Source};
use crate::modca::framing::INTRODUCER;
use crate::modca::id::Id;

const UNTRUE: &str = "an Index Element points to no page or page group of the document after it";
const AMBIGUOUS: &str = "its offsets fit different pages with and without the X'5A's";
const UNENDED: &str = "its document, or a page or page group in that, has no End field";
const UNREADABLE: &str =
    "an Index Element is segmented, extended or padded, or lacks its Object Byte Offset";
const TOO_LARGE: &str = "a new offset or extent does not fit in the four bytes of its triplet";

/// Why one index cannot be mended.
enum Failure {
    Index(&'static str),
    Other(Error),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

/// How an index counts bytes.
#[derive(Clone, Copy)]
struct Counting {
    count: Count,
    /// Whether an extent reaches to the next field, and so holds whole records with their wrappers.
    reaches_next: bool,
}

/// Copies `held`, which is the output from its first index on, with each index mended.
pub(super) fn mend(
    input: &Source<impl Read + Seek>,
    held: File,
    output: impl Write,
) -> Result<(), Error> {
    let held = input.alike(held);
    let (mut old, mut new) = (Walk::new(input.spans()), Walk::new(held.spans()));
    let mut copy = Splicer::new(&held, Spool::never(output))?;
    while let Some(begin) = old.next_index()? {
        match mend_one(&mut old, &mut new, &mut copy) {
            Ok(()) => {}
            Err(Failure::Index(cause)) => return Err(Error::Index { offset: begin.file, cause }),
            Err(Failure::Other(error)) => return Err(error),
        }
    }
    copy.finish()?;
    Ok(())
}

/// `old` has just passed a Begin Document Index.
fn mend_one(
    old: &mut Walk<impl Read>,
    new: &mut Walk<impl Read>,
    copy: &mut Splicer<'_, impl Read + Seek, impl Write>,
) -> Result<(), Failure> {
    let begin = new.next_index()?.ok_or(Refusal::Misplaced)?;
    new.adopt_origin(old);
    let (offsets, first_end) = stated_offsets(old)?;
    if offsets.is_empty() {
        return Ok(());
    }
    let (counting, is_named) = named_objects(old, &offsets, first_end)?;
    let measures = measure(new, counting, &is_named)?;
    copy.go_to(begin.file, Id::BDI)?;
    while let Some(span) = copy.next().filter(|span| !ends_index(span.id())) {
        if span.id() != Id::IEL {
            copy.keep()?;
            continue;
        }
        let mend = |field: &mut [u8]| {
            let Some(offset) = element::offset(&field[INTRODUCER..])? else { return Ok(()) };
            let found = offsets.binary_search(&offset).ok().and_then(|index| measures.get(index));
            element::write(&mut field[INTRODUCER..], found.ok_or(UNTRUE)?)
        };
        copy.patch(mend)?.map_err(Failure::Index)?;
    }
    Ok(())
}

/// An index without its End field ends where something else begins.
fn ends_index(id: Id) -> bool {
    id.is_begin_or_end() && id != Id::BDI
}

/// The byte offsets that the index gives, in ascending order and each once, and where the first
/// extent ends.
fn stated_offsets(old: &mut Walk<impl Read>) -> Result<(Vec<u64>, Option<u64>), Failure> {
    let (mut offsets, mut first_end) = (Vec::new(), None);
    while let Some(step) = old.next_unless(ends_index)? {
        if step.id == Id::IEL {
            let data = old.plain_data().ok_or(Failure::Index(UNREADABLE))?;
            let offset = element::offset(data).map_err(Failure::Index)?;
            first_end = first_end.or_else(|| offset?.checked_add(element::extent(data)?));
            offsets.extend(offset);
        }
    }
    offsets.sort_unstable();
    offsets.dedup();
    Ok((offsets, first_end))
}

/// How the index counts bytes, and for each object of the document whether the index names it.
/// It counts in the way under which every offset is that of an object.
fn named_objects(
    old: &mut Walk<impl Read>,
    offsets: &[u64],
    first_end: Option<u64>,
) -> Result<(Counting, Vec<bool>), Failure> {
    let mut reaches_next = false;
    let mut trials = Count::ALL.map(|count| (count, offsets, Vec::new()));
    old.document(|role, before, _| {
        reaches_next |= role == Role::Next && Some(before.file) == first_end;
        let begins = matches!(role, Role::Begin | Role::Whole);
        for (count, unmatched, is_named) in trials.iter_mut().filter(|_| begins) {
            let rest = unmatched.strip_prefix(&[before.bytes(*count)]);
            is_named.push(rest.is_some());
            *unmatched = rest.unwrap_or(unmatched);
        }
    })?;
    let mut fitting = trials.into_iter().filter(|(_, unmatched, _)| unmatched.is_empty());
    let (count, _, is_named) = fitting.next().ok_or(Failure::Index(UNTRUE))?;
    if fitting.any(|(_, _, others)| others != is_named) {
        return Err(Failure::Index(AMBIGUOUS));
    }
    Ok((Counting { count, reaches_next }, is_named))
}

/// Measures the objects that are named, in their order.
fn measure(
    new: &mut Walk<impl Read>,
    Counting { count, reaches_next }: Counting,
    is_named: &[bool],
) -> Result<Vec<Measures>, Failure> {
    let mut measures = Vec::<Measures>::with_capacity(is_named.iter().filter(|&&it| it).count());
    // The named objects that have not ended, each with its depth of nesting.
    let mut open = Vec::<(usize, u64, Place)>::new();
    let (mut is_named, mut depth) = (is_named.iter(), 0_u64);
    // The named object that has just ended.
    let mut ended = None::<(usize, Place)>;
    new.document(|role, before, after| {
        if role == Role::Next {
            if let Some((index, begin)) = ended.take().filter(|_| reaches_next) {
                measures[index].byte_extent = before.since(begin).bytes(count);
            }
            return;
        }
        if role != Role::End {
            depth += 1;
            if is_named.next() == Some(&true) {
                open.push((measures.len(), depth, before));
                measures.push(Measures::default());
            }
        }
        if role != Role::Begin {
            if let Some((index, _, begin)) = open.pop_if(|(_, its, _)| *its == depth) {
                ended = Some((index, begin));
                measures[index] = Measures {
                    byte_offset: begin.bytes(count),
                    byte_extent: after.since(begin).bytes(count),
                    field_offset: begin.fields,
                    field_extent: after.since(begin).fields,
                };
            }
            depth = depth.saturating_sub(1);
        }
    })?;
    // With an End field missing, each outer one would have closed the wrong object.
    if depth == 0 { Ok(measures) } else { Err(Failure::Index(UNENDED)) }
}
