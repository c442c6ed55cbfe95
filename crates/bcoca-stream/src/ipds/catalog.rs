//! What chapter 16 lays down for any exception ID, so that an emulator can report its own.
//!
//! The tables hold the facts of the Reference's entries. Where it has several for one ID, they
//! follow the first. An ID's first byte is its class, and each class has a usual answer, so only
//! the IDs that differ from that are listed.

use bcoca_core::IpdsId;

use super::handling::Remedy;

/// Action codes, which tell the host how to recover (Table 64).
pub(super) mod action {
    pub(in crate::ipds) const DATA_STREAM: u8 = 0x01;
    pub(in crate::ipds) const END_DIALOG: u8 = 0x05;
    pub(in crate::ipds) const NOT_ACHIEVABLE: u8 = 0x06;
    pub(in crate::ipds) const JAM: u8 = 0x08;
    pub(in crate::ipds) const DATA_RELATED: u8 = 0x09;
    pub(in crate::ipds) const POST_PROCESSOR: u8 = 0x0A;
    pub(in crate::ipds) const STORAGE: u8 = 0x0C;
    pub(in crate::ipds) const RESTART: u8 = 0x0D;
    pub(in crate::ipds) const CANCEL: u8 = 0x15;
    pub(in crate::ipds) const HARDWARE: u8 = 0x16;
    pub(in crate::ipds) const MECHANISM: u8 = 0x17;
    pub(in crate::ipds) const REDRIVE: u8 = 0x1A;
    pub(in crate::ipds) const RECOVERY_UNIT: u8 = 0x1B;
    pub(in crate::ipds) const CHARACTERISTICS: u8 = 0x1D;
    pub(in crate::ipds) const SECURE_OVERLAY: u8 = 0x1F;
    pub(in crate::ipds) const INOPERATIVE: u8 = 0x22;
    pub(in crate::ipds) const TEMPORARY: u8 = 0x23;
    pub(in crate::ipds) const SUSPENDED_RECOVERY_UNIT: u8 = 0x2B;
}

pub(super) mod class {
    pub(in crate::ipds) const NOTIFICATION: u8 = 0x01;
    pub(in crate::ipds) const GENERAL: u8 = 0x02;
    pub(in crate::ipds) const GRAPHICS: u8 = 0x03;
    pub(in crate::ipds) const BAR_CODE: u8 = 0x04;
    pub(in crate::ipds) const IMAGE: u8 = 0x05;
    pub(in crate::ipds) const METADATA: u8 = 0x06;
    pub(in crate::ipds) const DATA_CHECK: u8 = 0x08;
    pub(in crate::ipds) const EQUIPMENT: u8 = 0x10;
    pub(in crate::ipds) const INTERVENTION: u8 = 0x40;
    pub(in crate::ipds) const EQUIPMENT_AND_INTERVENTION: u8 = 0x50;
}

#[rustfmt::skip]
const ACTIONS: &[(u8, &[u32])] = &[
    (action::END_DIALOG, &[0x018000]),
    (action::NOT_ACHIEVABLE, &[0x014100, 0x023704, 0x027C02, 0x027C09, 0x027C0A]),
    (action::JAM, &[0x407C01, 0x407E00, 0x40C000, 0x40E000, 0x40E500, 0x507E00]),
    (action::DATA_RELATED, &[
        0x011400, 0x011500, 0x017E00, 0x027C0B, 0x027C0C, 0x02AC01, 0x107E00, 0x10F200, 0x401400,
        0x40E400, 0x50F200,
    ]),
    (action::POST_PROCESSOR, &[0x403500, 0x407C02, 0x407D00, 0x407D01]),
    (action::STORAGE, &[
        0x021202, 0x024D02, 0x026301, 0x026401, 0x028101, 0x02AB01, 0x02AF01,
    ]),
    (action::RESTART, &[0x010000, 0x018F00]),
    (action::CANCEL, &[0x01E400]),
    (action::HARDWARE, &[0x501000, 0x50F500]),
    (action::MECHANISM, &[0x50F600, 0x50F700, 0x50F800, 0x50F900, 0x50FA00]),
    (action::REDRIVE, &[0x011000, 0x011100, 0x011300, 0x01E800]),
    (action::RECOVERY_UNIT, &[0x014000, 0x404000]),
    (action::INOPERATIVE, &[
        0x10F100, 0x400500, 0x400600, 0x401100, 0x401200, 0x40E100, 0x40E200, 0x40E300, 0x40E700,
    ]),
    (action::TEMPORARY, &[0x10F300, 0x10F400, 0x10F500]),
];

/// With an alternate exception action (AEA) and a page continuation action (PCA).
#[rustfmt::skip]
const WITH_BOTH: &[u32] = &[
    0x020103, 0x020401, 0x020A05, 0x020D07, 0x020E02, 0x020E03, 0x020E04, 0x020E05, 0x020F01,
    0x021201, 0x021701, 0x021802, 0x021A03, 0x021E02, 0x025301, 0x025691, 0x025692, 0x0256A1,
    0x0256A2, 0x0256B1, 0x0256B2, 0x0256B3, 0x0256B4, 0x025803, 0x025E03, 0x025E04, 0x025E05,
    0x028002, 0x028202, 0x028F50, 0x029303, 0x029304, 0x029803, 0x029C02, 0x029C06, 0x029D01,
    0x029D02, 0x029D03, 0x02D000, 0x02D001, 0x040400, 0x040500, 0x040600, 0x040610, 0x040611,
    0x040700, 0x040800, 0x040805, 0x040900, 0x040F00, 0x040F01, 0x040F02, 0x040F03, 0x040F04,
    0x040F07, 0x040F09, 0x040F0B, 0x040F0D, 0x040F0F, 0x040F10, 0x041201, 0x059401, 0x059511,
    0x05A902, 0x05F410,
];

/// With an AEA alone.
#[rustfmt::skip]
const WITH_ALTERNATE: &[u32] = &[
    0x023101, 0x023601, 0x023701, 0x023703, 0x023704, 0x023810, 0x023811, 0x025507, 0x026802,
    0x026902, 0x029300, 0x02C005, 0x02C502, 0x02C801,
];

/// With a PCA alone.
#[rustfmt::skip]
const WITH_CONTINUATION: &[u32] = &[
    0x020001, 0x020201, 0x020205, 0x020305, 0x020405, 0x020501, 0x020505, 0x020601, 0x020605,
    0x020705, 0x020805, 0x020905, 0x020B05, 0x020C05, 0x020D01, 0x020D02, 0x020D05, 0x020D0F,
    0x020D10, 0x020D11, 0x020D12, 0x020D13, 0x020D15, 0x020D17, 0x020D19, 0x020D20, 0x020E01,
    0x021001, 0x021101, 0x021301, 0x021401, 0x021501, 0x021601, 0x021901, 0x021A01, 0x021B01,
    0x021C01, 0x021E01, 0x021F01, 0x024201, 0x024301, 0x024401, 0x024501, 0x024601, 0x024701,
    0x024702, 0x024801, 0x024901, 0x024A01, 0x025432, 0x025500, 0x025501, 0x025502, 0x025503,
    0x025504, 0x025505, 0x025506, 0x02550B, 0x025D00, 0x026A01, 0x026B01, 0x029001, 0x029102,
    0x029201, 0x029301, 0x029401, 0x029601, 0x029701, 0x029801, 0x029A01, 0x029B01, 0x029C00,
    0x029C01, 0x029C03, 0x029C05, 0x029C08, 0x029C09, 0x029C0A, 0x029C0B, 0x030001, 0x030002,
    0x030003, 0x030008, 0x03000C, 0x030021, 0x033E00, 0x036000, 0x036800, 0x036801, 0x036802,
    0x037001, 0x037082, 0x0370C1, 0x0370C5, 0x039200, 0x039201, 0x039300, 0x039301, 0x03D100,
    0x03D101, 0x03D102, 0x03E100, 0x03E300, 0x086000, 0x800100,
];

/// With neither.
const WITH_NEITHER: &[u32] = &[0x030400, 0x03E302, 0x03E303, 0x041000];

/// X'025D..ee', X'40E8..nn' and X'50F8..nn', whose last byte is a value. They are listed with 0.
const WITH_VALUE: [[u8; 2]; 3] = [[0x02, 0x5D], [0x40, 0xE8], [0x50, 0xF8]];

const UNDEFINED_CHARACTERS: [u32; 4] = [0x028F50, 0x03C301, 0x082100, 0x082900];
const POSITION_CHECKS: [u32; 5] = [0x020A05, 0x041100, 0x08C100, 0x08C200, 0x08C300];

fn key(IpdsId([class, second, last]): IpdsId) -> u32 {
    let last = if WITH_VALUE.contains(&[class, second]) { 0 } else { last };
    u32::from_be_bytes([0, class, second, last])
}

pub(super) fn action_code(id: IpdsId) -> u8 {
    let listed = ACTIONS.iter().find(|(_, ids)| ids.contains(&key(id)));
    match (listed, id.0[0]) {
        (Some(&(action, _)), _) => action,
        (None, class::NOTIFICATION) => action::CHARACTERISTICS,
        (None, class::INTERVENTION) => action::REDRIVE,
        (None, class::EQUIPMENT | class::EQUIPMENT_AND_INTERVENTION) => action::INOPERATIVE,
        (None, _) => action::DATA_STREAM,
    }
}

pub(super) fn remedy(id: IpdsId) -> Remedy {
    let is_in = |ids: &[u32]| ids.contains(&key(id));
    match id.0[0] {
        _ if is_in(WITH_BOTH) => Remedy::Both,
        _ if is_in(WITH_ALTERNATE) => Remedy::Alternate,
        _ if is_in(WITH_CONTINUATION) => Remedy::Continuation,
        _ if is_in(WITH_NEITHER) => Remedy::None,
        class::GRAPHICS | class::METADATA | class::DATA_CHECK => Remedy::Both,
        class::BAR_CODE | class::IMAGE => Remedy::Continuation,
        _ => Remedy::None,
    }
}

/// Whether it is found in a command as that is received. The others come from the paper path, the
/// operator or another host.
pub(super) fn is_synchronous(action: u8) -> bool {
    use action::*;
    matches!(action, DATA_STREAM | NOT_ACHIEVABLE | STORAGE | SECURE_OVERLAY)
}

pub(super) fn is_undefined_character(id: IpdsId) -> bool {
    UNDEFINED_CHARACTERS.contains(&key(id))
}

pub(super) fn is_position_check(id: IpdsId) -> bool {
    POSITION_CHECKS.contains(&key(id))
}
