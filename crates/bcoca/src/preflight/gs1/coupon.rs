//! The North American coupon codes of the identifiers (8110) and (8112), as the Syntax Dictionary
//! describes them. Each is a row of numeric fields, of which many begin with their own length.

use super::linter::is_date;

#[derive(Clone, Copy)]
enum Field {
    /// So many digits.
    Digits(usize),
    /// One of these digits.
    OneOf(&'static str),
    /// One of these digits, and then that many digits and so many more.
    Counted(&'static str, usize),
    /// The company prefix of a further purchase: 9 stands for that of the first.
    OtherCompany,
    Date,
}

use Field::{Counted, Date, Digits, OneOf, OtherCompany};

/// Fields, each with its name for a message.
type Fields = &'static [(Field, &'static str)];

const COMPANY: (Field, &str) = (Counted("0123456", 6), "a company prefix after its length, 0 to 6");
const OFFER: (Field, &str) = (Digits(6), "an offer code of six digits");
const SERIAL: (Field, &str) = (Counted("0123456789", 6), "a serial number after its length");
const QUANTITY: (Field, &str) =
    (Counted("12345", 0), "a purchase requirement after its length, 1 to 5");
const UNIT: (Field, &str) = (OneOf("012349"), "a purchase requirement code of 0 to 4, or 9");
const FAMILY: (Field, &str) = (Digits(3), "a family code of three digits");
const OTHER_COMPANY: (Field, &str) = (OtherCompany, "a company prefix after its length, or 9");

const REQUIRED: Fields = &[
    COMPANY,
    OFFER,
    (Counted("12345", 0), "a save value after its length, 1 to 5"),
    QUANTITY,
    UNIT,
    FAMILY,
];
const EXPIRY: u8 = b'3';
const START: u8 = b'4';
/// Each follows its digit, and they keep this order.
const OPTIONAL: [(u8, Fields); 7] = [
    (
        b'1',
        &[
            (OneOf("0123"), "a purchase rules code of 0 to 3"),
            QUANTITY,
            UNIT,
            FAMILY,
            OTHER_COMPANY,
        ],
    ),
    (b'2', &[QUANTITY, UNIT, FAMILY, OTHER_COMPANY]),
    (EXPIRY, &[(Date, "an expiration date as YYMMDD")]),
    (START, &[(Date, "a start date as YYMMDD")]),
    (b'5', &[SERIAL]),
    (b'6', &[(Counted("1234567", 6), "a retailer's ID after its length, 1 to 7")]),
    (
        b'9',
        &[
            (OneOf("01256"), "a save value code of 0, 1, 2, 5 or 6"),
            (OneOf("012"), "0, 1 or 2 for the item that the saving applies to"),
            (Digits(1), "a store coupon flag"),
            (OneOf("01"), "0 or 1 for the flag that forbids multiplying"),
        ],
    ),
];
const PAPERLESS: Fields = &[(OneOf("01"), "a coupon format of 0 or 1"), COMPANY, OFFER, SERIAL];
const END: &str = "the end of the coupon code after its last field";

/// What was expected, if the value of (8110) is wrong.
pub(super) fn fault(code: &[u8]) -> Option<&'static str> {
    let read = || {
        let (mut rest, mut expiry) = (skip(code, REQUIRED)?, None);
        for (tag, fields) in OPTIONAL {
            let Some(after) = rest.strip_prefix(&[tag]) else { continue };
            rest = skip(after, fields)?;
            match tag {
                EXPIRY => expiry = Some(&after[..6]),
                START if expiry.is_some_and(|expiry| expiry < &after[..6]) => {
                    return Err("a start date that is not after the expiration date");
                }
                _ => {}
            }
        }
        if rest.is_empty() { Ok(()) } else { Err(END) }
    };
    read().err()
}

/// The same for (8112).
pub(super) fn paperless_fault(code: &[u8]) -> Option<&'static str> {
    skip(code, PAPERLESS).map_or_else(Some, |rest| (!rest.is_empty()).then_some(END))
}

/// What follows the fields, or the name of the first that is wrong.
fn skip(code: &[u8], fields: Fields) -> Result<&[u8], &'static str> {
    fields.iter().try_fold(code, |rest, &(field, name)| {
        let (own, after) =
            field.length(rest).and_then(|it| rest.split_at_checked(it)).ok_or(name)?;
        own.iter().all(u8::is_ascii_digit).then_some(after).ok_or(name)
    })
}

impl Field {
    /// Its length at the start of `code`, unless what is there is wrong.
    fn length(self, code: &[u8]) -> Option<usize> {
        let first = |digits: &str| code.first().filter(|first| digits.as_bytes().contains(first));
        match self {
            Digits(count) => Some(count),
            OneOf(digits) => first(digits).map(|_| 1),
            Counted(digits, more) => {
                first(digits).map(|count| 1 + usize::from(count - b'0') + more)
            }
            OtherCompany => OneOf("9").length(code).or_else(|| COMPANY.0.length(code)),
            Date => is_date(code.get(..6)?, 1).then_some(6),
        }
    }
}
