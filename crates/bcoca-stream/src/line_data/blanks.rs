//! Trailing blanks, and the type that goes with the length that is left (BSA flag bit 6).

use super::Error;

/// Types that stand in for each other.
struct Family {
    requested: &'static [u8],
    /// Length, type and modifier.
    members: &'static [(usize, u8, u8)],
    allowed: &'static str,
}

#[rustfmt::skip]
const FAMILIES: [Family; 3] = [
    Family {
        requested: &[0x08, 0x09, 0x16, 0x17],
        members: &[
            (2, 0x16, 0), (5, 0x17, 0), (7, 0x08, 0), (12, 0x09, 0), (14, 0x16, 1), (17, 0x17, 1),
        ],
        allowed: "2, 5, 7, 12, 14 or 17 for EAN",
    },
    Family {
        requested: &[0x03, 0x05, 0x06, 0x07],
        members: &[
            (2, 0x06, 0), (5, 0x07, 0), (10, 0x05, 0), (11, 0x03, 0),
            (12, 0x06, 2), (13, 0x06, 1), (15, 0x07, 2), (16, 0x07, 1),
        ],
        allowed: "2, 5, 10, 11, 12, 13, 15 or 16 for UPC",
    },
    Family {
        requested: &[0x22],
        members: &[(20, 0x22, 0), (25, 0x22, 1), (29, 0x22, 2), (31, 0x22, 3)],
        allowed: "20, 25, 29 or 31 for the Intelligent Mail Barcode",
    },
];

const POSTNET: u8 = 0x18;
const PLANET: u8 = 0x04;

pub(super) fn strip(data: &[u8], blank: u8) -> &[u8] {
    &data[..data.iter().rposition(|&byte| byte != blank).map_or(0, |last| last + 1)]
}

/// The type and modifier for data of this length.
pub(super) fn adjust(type_code: u8, modifier: u8, length: usize) -> Result<(u8, u8), Error> {
    if type_code == POSTNET {
        let modifier = match length {
            5 => 0x00,
            9 => 0x01,
            11 if modifier == PLANET => PLANET,
            11 => 0x02,
            _ => 0x03,
        };
        return Ok((POSTNET, modifier));
    }
    let Some(family) = FAMILIES.iter().find(|family| family.requested.contains(&type_code)) else {
        return Ok((type_code, modifier));
    };
    let member = family.members.iter().find(|member| member.0 == length);
    member
        .map(|&(_, type_code, modifier)| (type_code, modifier))
        .ok_or(Error::DataLength { length, allowed: family.allowed })
}
