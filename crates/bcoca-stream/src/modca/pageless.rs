//! Inputs that are made of structured fields, but have no pages to print.

use std::io::Read;

use super::fields::Fields;
use super::framing::Framing;
use super::id::Id;
use crate::fault::{Fault, FaultKind, Faults};

/// Why an input that begins with `head` cannot be read as a print file, if it cannot.
///
/// The data maps of a page definition have environment groups, which would pass for pages.
pub(crate) fn refusal(head: &[u8], framing: Framing) -> Option<&'static str> {
    let mut ids = framing.chain(head).map(|record| record.id).filter(|&id| id != Id::NOP);
    let is_page_definition = matches!(ids.next()?, Id::BPM | Id::BDM);
    (is_page_definition && !ids.any(|id| matches!(id, Id::BDT | Id::BPG | Id::BRG))).then_some(
        "it is a page definition, which lays out line data; give the AFP file that is made with it",
    )
}

/// What this field begins, if that is a resource which prints nothing by itself.
pub(super) fn describe(begin: Id) -> Option<&'static str> {
    Some(match begin {
        Id::BFM | Id::BMM => "a form definition",
        Id::BFN => "a font character set",
        Id::BCP => "a code page",
        Id::BCF => "a coded font",
        Id::BDI => "a document index",
        Id::BRG => "a resource group",
        Id::BIM | Id::BOC => "an image or an object container",
        _ => return None,
    })
}

/// Passes over the page definition, or the data map of one, that the current field begins.
pub(super) fn skip_page_definition<R: Read>(
    fields: &mut Fields<R>,
    in_group: bool,
    faults: &mut Faults,
) {
    let begin = fields.current();
    if !in_group {
        let message = "a page definition, which lays out line data, stands here";
        let fault = Fault::new(begin.offset, message).of_kind(FaultKind::Unchecked);
        faults.push(fault.so("the bar codes that it would make are not checked"));
    }
    let end = begin.id.end();
    while let Some(id) = fields.advance(faults).filter(|&id| id != end) {
        if id.is_boundary() {
            return fields.put_back();
        }
    }
}
