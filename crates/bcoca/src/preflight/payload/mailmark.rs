//! `mailmark-2d`: Royal Mail's Mailmark in a Data Matrix symbol. It begins with 45 characters in
//! fields of fixed length, and the rest is the customer's.

use super::{Faults, Field};
use crate::preflight::Rule;
use crate::preflight::finding::{Check, Note};
use crate::preflight::layout::Layout;
use crate::preflight::size::SLACK;
use crate::preflight::subject::Subject;
use crate::preflight::words::{Length, MM, number};

pub(super) const CHECK: Check = Check {
    rule: Rule::Mailmark2d,
    subject: "the size of the symbol",
    source: "Royal Mail's Mailmark Barcode Definition Document",
    advice: "Correct the data.",
};

const FIXED_LENGTH: usize = 45;
/// The columns and rows of types 7, 9 and 29, and the characters that each holds.
const TYPES: [((usize, usize), usize); 3] = [((24, 24), 51), ((32, 32), 90), ((48, 16), 70)];

pub(super) fn check_symbol(subject: &Subject<'_>, layout: &Layout, notes: &mut Vec<Note>) {
    let (columns, rows) = subject.size();
    if !TYPES.iter().any(|(size, _)| *size == (columns, rows)) {
        let check = Check { advice: "Set the row size and the number of rows.", ..CHECK };
        let found = format_args!("the symbol has {rows} x {columns} modules");
        notes.push(check.error(found, "24 x 24, 32 x 32 or 16 x 48"));
    }
    if !(0.5 * MM * (1.0 - SLACK)..=0.7 * MM * (1.0 + SLACK)).contains(&layout.module) {
        let check = Check { advice: "Change the module width.", ..CHECK.about("the module width") };
        let found = format_args!("the module is {} wide", Length(layout.module));
        notes.push(check.warning(found, "0.5 to 0.7 mm"));
    }
}

pub(super) fn check_data(subject: &Subject<'_>, faults: &mut Faults) {
    let data = subject.data();
    let whole = Field("the data", data);
    if let Some((_, most)) = TYPES.iter().find(|(size, _)| *size == subject.size()) {
        faults.advise(
            whole,
            data.len() <= *most,
            format_args!("at most {most} characters at this size"),
        );
    }
    let fixed = &data[..data.len().min(FIXED_LENGTH)];
    let is_c40 = fixed.iter().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b' '));
    let expected = "45 capital letters, digits and spaces before any of the customer's";
    if !faults.require(whole, is_c40 && fixed.len() == FIXED_LENGTH, expected) {
        return;
    }

    // By the positions from 1 that Royal Mail counts in.
    let field = |name, first: usize, last: usize| Field(name, &fixed[first - 1..last]);
    for id in [field("the supply chain ID", 8, 14), field("the item ID", 15, 22)] {
        faults.require(id, number(id.1).is_some(), "digits");
    }
    for code in [field("the information type", 5, 5), field("the class", 7, 7)] {
        faults.advise(code, code.1 != b" ", "a letter or a digit");
    }
    let version = field("the version", 6, 6);
    faults.advise(version, version.1 == b"1", "1");
    let destination = field("the destination", 23, 31);
    let is_right = match destination.1.trim_ascii_end() {
        [] | b"XY11" => true,
        [postcode @ .., b'0'..=b'9', b'A'..=b'Z'] | postcode => is_postcode(postcode),
    };
    faults.advise(
        destination,
        is_right,
        "a postcode and its suffix with spaces only after them, or all spaces",
    );
    let flag = field("the return to sender flag", 32, 32);
    faults.advise(flag, matches!(flag.1, [b'0'..=b'6']), "0 to 6");
    let sender = field("the return postcode", 33, 39);
    let postcode = sender.1.trim_ascii_end();
    faults.advise(
        sender,
        postcode.is_empty() || is_postcode(postcode),
        "a postcode with spaces only after it, or all spaces",
    );
    let reserved = field("the reserved field", 40, 45);
    faults.advise(reserved, reserved.1 == b"      ", "six spaces");
}

/// One or two letters, a digit and perhaps one more character; then a digit and two letters.
fn is_postcode(text: &[u8]) -> bool {
    let [outward @ .., b'0'..=b'9', b'A'..=b'Z', b'A'..=b'Z'] = text else { return false };
    let letters = outward.iter().take_while(|byte| byte.is_ascii_uppercase()).count();
    matches!(letters, 1 | 2)
        && matches!(outward[letters..], [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9' | b'A'..=b'Z'])
}
