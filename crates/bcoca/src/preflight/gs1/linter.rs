//! What the parts of a GS1 value must mean. The Syntax Dictionary calls such a test a linter.

use super::coupon;
use super::table::{
    COUNTRY_LETTERS, COUNTRY_NUMBERS, CURRENCY_NUMBERS, MEDIA_TYPES, PACKAGE_TYPES,
};
use crate::preflight::payload::is_iban;
use crate::preflight::words::number;

#[derive(Debug, Clone, Copy)]
pub(super) enum Linter {
    CompanyPrefix,
    Country,
    CountryLetters,
    CountryOrUnknown,
    Coupon,
    Currency,
    Date,
    DateOrMonth,
    Hour,
    Hyphen,
    Iban,
    ImporterIndex,
    Latitude,
    Longitude,
    MediaType,
    NoLeadingZero,
    NotAllDigits,
    NotZero,
    PackageType,
    PaperlessCoupon,
    PercentEncoded,
    PieceOfTotal,
    PlaceInSequence,
    Sex,
    Time,
    UnderSixty,
    Winding,
    YesOrNo,
    Zero,
}

impl Linter {
    /// What was expected, if the part is wrong. Its length and characters are known to be right.
    pub(super) fn fault(self, part: &[u8]) -> Option<&'static str> {
        let is_in = |list: &[&str]| list.binary_search_by(|code| code.as_bytes().cmp(part)).is_ok();
        let is_at_most = |most| number(part).is_some_and(|number| number <= most);
        let (is_right, expected) = match self {
            Self::CompanyPrefix => (
                part.get(..4).and_then(number).is_some(),
                "a GS1 Company Prefix of 4 digits or more first",
            ),
            Self::Country => (is_in(COUNTRY_NUMBERS), "a country number of ISO 3166"),
            Self::CountryLetters => {
                (is_in(COUNTRY_LETTERS), "two letters for a country of ISO 3166")
            }
            Self::CountryOrUnknown => {
                (part == b"999" || is_in(COUNTRY_NUMBERS), "a country number of ISO 3166, or 999")
            }
            Self::Coupon => return coupon::fault(part),
            Self::Currency => (is_in(CURRENCY_NUMBERS), "a currency number of ISO 4217"),
            Self::Date => (is_date(part, 1), "a date as year, month and day"),
            Self::DateOrMonth => (is_date(part, 0), "a date as YYMMDD, where the day may be 00"),
            Self::Hour => (is_at_most(23), "an hour from 00 to 23"),
            Self::Hyphen => (part == b"-", "a hyphen"),
            Self::Iban => (
                is_iban(part) && Self::CountryLetters.fault(&part[..2]).is_none(),
                "an IBAN with the right check digits",
            ),
            Self::ImporterIndex => (
                part.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)),
                "a letter, a digit, - or _ for the importer",
            ),
            Self::Latitude => (is_at_most(1_800_000_000), "a latitude of at most 1800000000"),
            Self::Longitude => (is_at_most(3_600_000_000), "a longitude of at most 3600000000"),
            Self::MediaType => (is_in(MEDIA_TYPES), "an assigned AIDC media type"),
            Self::NoLeadingZero => (!matches!(part, [b'0', _, ..]), "no leading zero"),
            Self::NotAllDigits => (!part.iter().all(u8::is_ascii_digit), "more than just digits"),
            Self::NotZero => (!is_at_most(0), "more than zero"),
            Self::PackageType => (is_in(PACKAGE_TYPES), "a package type of GS1's code list"),
            Self::PaperlessCoupon => return coupon::paperless_fault(part),
            Self::PercentEncoded => {
                let is_hex = |pair: &[u8]| pair.iter().all(u8::is_ascii_hexdigit);
                let mut escapes = part.split(|&byte| byte == b'%').skip(1);
                (
                    escapes.all(|after| after.get(..2).is_some_and(is_hex)),
                    "two hex digits after each %",
                )
            }
            Self::PieceOfTotal => {
                let (piece, total) = part.split_at(part.len() / 2);
                (is_place(piece, total), "a piece from 1 to the total, and then the total")
            }
            Self::PlaceInSequence => (
                matches!(part, [place, b'/', total] if is_place(&[*place], &[*total])),
                "a place from 1 to the total, a slash and the total",
            ),
            Self::Sex => (matches!(part, b"0" | b"1" | b"2" | b"9"), "0, 1, 2 or 9 of ISO 5218"),
            Self::Time => {
                (number(part).is_some_and(|time| time < 2400 && time % 100 < 60), "a time as HHMM")
            }
            Self::UnderSixty => (is_at_most(59), "minutes or seconds from 00 to 59"),
            Self::Winding => {
                (matches!(part, b"0" | b"1" | b"9"), "a winding direction of 0, 1 or 9")
            }
            Self::YesOrNo => (is_at_most(1), "0 or 1"),
            Self::Zero => (is_at_most(0), "0"),
        };
        (!is_right).then_some(expected)
    }
}

fn is_place(place: &[u8], total: &[u8]) -> bool {
    number(place).zip(number(total)).is_some_and(|(place, total)| (1..=total).contains(&place))
}

/// YYMMDD or YYYYMMDD. The year 00 is taken for 2000, a leap year, as the rule for 0 has it too.
pub(super) fn is_date(digits: &[u8], first_day: u64) -> bool {
    let Some(date) = number(digits) else { return false };
    let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return false,
    };
    (first_day..=days).contains(&day)
}
