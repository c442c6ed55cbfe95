//! The encodation methods, which compress the commonest element strings (ISO/IEC 24724, 7.2.5.4).

use crate::bit_writer::BitWriter;
use crate::databar::number;

/// The date field of a symbol that has no date.
const NO_DATE: u32 = 38_400;

/// The twelve digits of an item number between its first and its check digit.
type Item<'a> = &'a [u8; 12];

/// An encodation method of Table 10, with what goes into its compressed data field.
#[derive(Clone, Copy)]
pub(super) enum Method<'a> {
    /// `00`: any AIs.
    General,
    /// `1`: (01), then any AIs.
    Item { first_digit: u32, item: Item<'a> },
    /// `0100` and `0101`: (01)9 and a small weight in (3103), or in (3202) or (3203).
    SmallWeight { item: Item<'a>, unit: Unit, weight: u32 },
    /// `01100` and `01101`: (01)9 and (392x), or (393x) with its currency; then the price and any AIs.
    Price { item: Item<'a>, decimals: u32, currency: Option<u32> },
    /// `0111000` to `0111111`: (01)9, a weight in (310x) or (320x), and (11), (13), (15), (17) or no more.
    DatedWeight { item: Item<'a>, unit: Unit, weight: u32, date_kind: u32, date: u32 },
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    Kilograms,
    Pounds,
}

impl<'a> Method<'a> {
    /// The best method for a valid element string, and the text that it leaves uncompressed.
    #[inline]
    pub(super) fn choose(text: &'a [u8]) -> (Self, &'a [u8]) {
        if let [b'0', b'1', first_digit, rest @ ..] = text
            && let Some((item, [_check_digit, rest @ ..])) = rest.split_first_chunk()
        {
            let special = match (first_digit, rest) {
                (b'9', [b'3', b'1', b'0', rest @ ..]) => Self::weight(item, Unit::Kilograms, rest),
                (b'9', [b'3', b'2', b'0', rest @ ..]) => Self::weight(item, Unit::Pounds, rest),
                (b'9', [b'3', b'9', rest @ ..]) => Self::price(item, rest),
                _ => None,
            };
            return special
                .unwrap_or((Self::Item { first_digit: field(&[*first_digit]), item }, rest));
        }
        (Self::General, text)
    }

    /// `text` begins with the last digit of the weight's AI.
    fn weight(item: Item<'a>, unit: Unit, text: &[u8]) -> Option<(Self, &'a [u8])> {
        let ([decimals, b'0', digits @ ..], rest) = text.split_first_chunk::<7>()? else {
            return None;
        };
        let (decimals, weight) = (field(&[*decimals]), field(digits));
        let small = |weight| Self::SmallWeight { item, unit, weight };
        let dated = |date_kind, date| Self::DatedWeight {
            item,
            unit,
            weight: decimals * 100_000 + weight,
            date_kind,
            date,
        };
        let method = match (unit, decimals, weight, rest) {
            (Unit::Kilograms, 3, ..=32_767, []) | (Unit::Pounds, 2, ..=9_999, []) => small(weight),
            (Unit::Pounds, 3, ..=22_767, []) => small(weight + 10_000),
            (.., []) => dated(0, NO_DATE),
            (.., [b'1', ai @ (b'1' | b'3' | b'5' | b'7'), digits @ ..]) => {
                dated(field(&[*ai]) / 2, date(digits)?)
            }
            _ => return None,
        };
        Some((method, &[]))
    }

    /// `text` begins with the third digit of the price's AI.
    fn price(item: Item<'a>, text: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let (decimals, currency, rest) = match text {
            [b'2', decimals @ b'0'..=b'3', rest @ ..] => (decimals, None, rest),
            [b'3', decimals @ b'0'..=b'3', rest @ ..] => {
                let (currency, rest) = rest.split_at_checked(3)?;
                (decimals, Some(field(currency)), rest)
            }
            _ => return None,
        };
        Some((Self::Price { item, decimals: field(&[*decimals]), currency }, rest))
    }

    /// The length of what [`write`](Self::write) writes.
    #[inline]
    pub(super) const fn bits(self) -> usize {
        match self {
            Self::General => 5,
            Self::Item { .. } => 48,
            Self::Price { currency: None, .. } => 50,
            Self::Price { currency: Some(_), .. } | Self::SmallWeight { .. } => 60,
            Self::DatedWeight { .. } => 84,
        }
    }

    /// Writes all that comes before the general-purpose field in a symbol of so many characters.
    #[inline]
    pub(super) fn write(self, characters: usize, bits: &mut BitWriter) {
        let variable_length = (characters as u32 % 2) << 1 | u32::from(characters > 14);
        // The linkage flag: there is no 2D component.
        bits.push(0, 1);
        match self {
            Self::General => {
                bits.push(0b00, 2);
                bits.push(variable_length, 2);
            }
            Self::Item { first_digit, item } => {
                bits.push(0b1, 1);
                bits.push(variable_length, 2);
                bits.push(first_digit, 4);
                write_item(item, bits);
            }
            Self::SmallWeight { item, unit, weight } => {
                bits.push(0b0100 | unit as u32, 4);
                write_item(item, bits);
                bits.push(weight, 15);
            }
            Self::Price { item, decimals, currency } => {
                bits.push(0b01100 | u32::from(currency.is_some()), 5);
                bits.push(variable_length, 2);
                write_item(item, bits);
                bits.push(decimals, 2);
                if let Some(currency) = currency {
                    bits.push(currency, 10);
                }
            }
            Self::DatedWeight { item, unit, weight, date_kind, date } => {
                bits.push(0b0111000 | date_kind << 1 | unit as u32, 7);
                write_item(item, bits);
                bits.push(weight, 20);
                bits.push(date, 16);
            }
        }
        debug_assert_eq!(bits.len(), self.bits());
    }
}

#[inline]
fn write_item(item: Item, bits: &mut BitWriter) {
    for digits in item.as_chunks::<3>().0 {
        bits.push(field(digits), 10);
    }
}

/// The date field for `text`, if that is YYMMDD and no more, and the field can hold it.
fn date(text: &[u8]) -> Option<u32> {
    let (&[year, month, day], []) = text.as_chunks::<2>() else { return None };
    let (year, month @ 1..=12, day @ 0..=31) = (field(&year), field(&month), field(&day)) else {
        return None;
    };
    Some((year * 12 + month - 1) * 32 + day)
}

#[inline]
fn field(digits: &[u8]) -> u32 {
    number(digits) as u32
}
