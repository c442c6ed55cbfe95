//! A symbol of every built-in symbology that is drawn, mostly from the Reference's figures.

use crate::{Case, ebcdic, functions};

/// A valid object.
#[derive(Debug, Clone)]
pub struct Sample {
    /// Its bytes.
    pub case: Case,
    /// The HRI of its figure, or of Tables 7 and 19.
    pub hri: Option<&'static str>,
}

const GTIN: &str = "20012345678909";
const EXPANDED: &str = "0198898765432106320201234515991231";
const EXPANDED_HRI: &str = "(01)98898765432106(3202)012345(15)991231";

/// Type, modifier, data and HRI.
const WITH_HRI: &[(u8, u8, &str, &str)] = &[
    (0x01, 1, "-. $/+%Z", "-. $/+%Z"),
    (0x01, 2, "39OR93", "39OR93W"),
    (0x02, 1, "80523", "80523"),
    (0x02, 3, "80523", "80523"),
    (0x03, 0, "01234567890", "012345678905"),
    (0x05, 0, "0783400009", "00783491"),
    (0x06, 0, "24", "24"),
    (0x06, 1, "0063389526024", "006338952608 24"),
    (0x06, 2, "078340000924", "00783491 24"),
    (0x07, 0, "21826", "21826"),
    (0x07, 1, "0982772112321826", "098277211236 21826"),
    (0x07, 2, "078340000921826", "00783491 21826"),
    (0x08, 0, "2468123", "24681230"),
    (0x09, 0, "041234567890", "0412345678903"),
    (0x0A, 1, "54321068", "54321068"),
    (0x0A, 2, "5432106", "54321069"),
    (0x0B, 2, "5432106", "54321069"),
    (0x0C, 1, "123", "0123"),
    (0x0C, 3, "1540014128876", "15400141288763"),
    (0x0C, 4, "123456789", "1234567895"),
    (0x0D, 2, "A34698735B", "34698735"),
    (0x11, 2, "ABC123abc@456", "ABC123abc@456"),
    (0x11, 2, "[gjpqy|_]\t¦{Q}", "[gjpqy|_] {Q}"),
    (0x11, 3, "¦019061414100768715001230", "019061414100768715001230"),
    (0x11, 4, "¦019061414100768715001230", "(01)90614141007687(15)001230"),
    (0x11, 5, "¦99M123456-----ABC1234", "99  M  123456  -----ABC1234"),
    (0x11, 5, "¦99M912345678gjpqyQ123", "99  M  912345678  gjpqyQ123"),
    (0x16, 0, "99", "99"),
    (0x16, 1, "04123456789099", "0412345678903 99"),
    (0x17, 0, "54321", "54321"),
    (0x17, 1, "04123456789054321", "0412345678903 54321"),
    (0x1F, 1, "56439111", "11 56439111"),
    (0x1F, 3, "56439111ABA 9", "59 56439111 ABA 9"),
    (0x1F, 6, "56439111gjpqy#", "62 56439111 gjpqy#"),
    (0x21, 0, "39OR93", "□39OR93□"),
    (0x21, 0, "AdB", "□A■B□"),
    (0x22, 0, "01234912345678654321", "01 234 912345678 654321"),
    (0x22, 3, "0123456709498765432101234567891", "01 234 567094 987654321 01234 5678 91"),
    (0x24, 0x00, GTIN, "(01)20012345678909"),
    (0x24, 0x01, GTIN, "(01)20012345678909"),
    (0x24, 0x02, GTIN, "(01)20012345678909"),
    (0x24, 0x03, GTIN, "(01)20012345678909"),
    (0x24, 0x04, "15012345678907", "(01)15012345678907"),
    (0x24, 0x11, EXPANDED, EXPANDED_HRI),
    (0x24, 0x12, "10gjpqy¦21Q_1", "(10)gjpqy(21)Q_1"),
    (0x24, 0x13, EXPANDED, EXPANDED_HRI),
];

const POSTAL_WITHOUT_HRI: &[(u8, u8, &str)] = &[
    (0x18, 1, "123456789"),
    (0x18, 4, "00123456789"),
    (0x1A, 0, "SN34RD1A"),
    (0x1A, 1, "2500GG30250"),
    (0x1B, 0, "15400233-16-4"),
    (0x25, 0, "21B2254800659JW5O9QA6Y"),
];

/// QR Code with an image in its middle fifth (Table 33).
const QR_WITH_IMAGE: &[u8] = b"\0\0\0\x03\0\0\0\0\0\0\0\x17\
    \x16\0\0\0\x01\x64\0\x01\0\x28\0\x28\0\0\xF0\x64\0\x01\0\x14\0\x14\x10";

const MATRICES: &[(u8, u8, &[u8])] = &[
    (0x1C, 0, functions::DATA_MATRIX),
    (0x1D, 0, functions::MAXICODE),
    (0x1D, 0, &[0, 5, 0, 0, 0x80]),
    (0x1E, 0, functions::PDF417),
    (0x20, 0x02, functions::QR),
    (0x20, 0x12, QR_WITH_IMAGE),
    (0x26, 3, functions::AZTEC),
    (0x27, 0, functions::HAN_XIN),
];

/// At least one for each symbology but RED TAG.
pub fn samples() -> impl Iterator<Item = Sample> {
    let banner = functions::package(0, "USPS TRACKING # eVS");
    let package = Sample {
        case: Case::raw(0x11, 6, &banner, ebcdic::cp1303("¦42021234¦9374890100000003985039")),
        hri: Some("9374 8901 0000 0003 9850 39"),
    };
    let with_hri = WITH_HRI.iter().map(|&(code, modifier, text, hri)| Sample {
        case: Case::text(code, modifier, text),
        hri: Some(hri),
    });
    let postal =
        POSTAL_WITHOUT_HRI.iter().map(|&(code, modifier, text)| Case::text(code, modifier, text));
    let matrices = MATRICES
        .iter()
        .map(|&(code, modifier, functions)| Case::raw(code, modifier, functions, "AFP Consortium"));
    with_hri.chain([package]).chain(postal.chain(matrices).map(|case| Sample { case, hri: None }))
}
