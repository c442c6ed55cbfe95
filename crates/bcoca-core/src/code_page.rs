//! The EBCDIC code pages of Table 34, as translations to what the encoders take.

mod tables;

use alloc::vec::Vec;

use bcoca_symbology::code128::{FNC1, FNC2, FNC3, FNC4};
use tables::{JIS_OF_290, JIS_OF_1027, LATIN_1_OF_500, PC_OF_UPPER_LATIN_1};

/// What a code point becomes in a partial translation that lacks it.
pub(crate) const UNDEFINED: u8 = 0xFF;

/// A translation from an EBCDIC code page, byte for byte.
#[derive(Debug)]
pub(crate) struct CodePage {
    pub(crate) number: u16,
    table: [u8; 256],
}

/// To ISO 8859-1. Code page 893 of UPC and EAN has its digits in the same places.
pub(crate) static CP500: CodePage = CodePage { number: 500, table: LATIN_1_OF_500 };

/// To ASCII and the four function characters (Figure 18).
pub(crate) static CP1303: CodePage = CodePage {
    number: 1303,
    table: amend(
        ascii_of_500(),
        &[
            // Where code page 037 differs from 500.
            (0x4A, UNDEFINED),
            (0x4F, b'|'),
            (0x5A, b'!'),
            (0x5F, UNDEFINED),
            (0xB0, b'^'),
            (0xBA, b'['),
            (0xBB, b']'),
            // FS and DEL move.
            (0x1C, UNDEFINED),
            (0x22, 0x1C),
            (0x07, UNDEFINED),
            (0xFF, 0x7F),
            (0x8F, FNC1),
            (0xEA, FNC2),
            (0xFA, FNC3),
            (0xBE, FNC4),
        ],
    ),
};

/// To PDF417's GLI 0, with X'7F' for the 75 code points that it lacks (Figure 12).
pub(crate) static CP500_TO_GLI_0: CodePage = CodePage {
    number: 500,
    table: {
        let (mut table, mut i) = (LATIN_1_OF_500, 0);
        while i < table.len() {
            table[i] = match table[i] {
                ascii @ ..0x80 => ascii,
                0x80..0xA0 => 0x7F,
                upper => PC_OF_UPPER_LATIN_1[upper as usize - 0xA0],
            };
            i += 1;
        }
        table
    },
};

/// QR Code's conversions X'01' to X'03', to ECI 000020 (Figure 13).
pub(crate) static TO_JIS: [CodePage; 3] = [
    CodePage {
        number: 500,
        // The yen sign and the overline take the places of the backslash and the tilde.
        table: amend(
            ascii_of_500(),
            &[(0xB2, 0x5C), (0xBC, 0x7E), (0xE0, UNDEFINED), (0xA1, UNDEFINED)],
        ),
    },
    CodePage { number: 290, table: JIS_OF_290 },
    CodePage { number: 1027, table: JIS_OF_1027 },
];

impl CodePage {
    /// Appends the translation of `ebcdic` to `out`.
    #[inline]
    pub(crate) fn translate(&self, ebcdic: &[u8], out: &mut Vec<u8>) {
        out.extend(ebcdic.iter().map(|&byte| self.get(byte)));
    }

    /// The code point that translates to `character`.
    pub(crate) fn find(&self, character: u8) -> Option<u8> {
        let is_total = self.table == LATIN_1_OF_500;
        (0..=u8::MAX)
            .find(|&ebcdic| self.get(ebcdic) == character)
            .filter(|_| is_total || character != UNDEFINED)
    }

    #[inline]
    pub(crate) fn get(&self, ebcdic: u8) -> u8 {
        self.table[usize::from(ebcdic)]
    }
}

/// Whether data that should be EBCDIC is more likely ASCII. EBCDIC's letters and digits all lie
/// above X'80', and its blank is ASCII's `@`.
pub(crate) fn looks_like_ascii(data: &[u8]) -> bool {
    data.iter().all(|byte| (b' '..=b'~').contains(byte))
        && data.iter().any(u8::is_ascii_alphanumeric)
}

const fn ascii_of_500() -> [u8; 256] {
    let (mut table, mut i) = (LATIN_1_OF_500, 0);
    while i < table.len() {
        if !table[i].is_ascii() {
            table[i] = UNDEFINED;
        }
        i += 1;
    }
    table
}

const fn amend(mut table: [u8; 256], mut changes: &[(u8, u8)]) -> [u8; 256] {
    while let [(ebcdic, value), rest @ ..] = changes {
        table[*ebcdic as usize] = *value;
        changes = rest;
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gli_0_lacks_the_75_code_points_that_table_30_lists() {
        #[rustfmt::skip]
        let listed = [
            0x04..=0x04, 0x06..=0x06, 0x08..=0x0A, 0x14..=0x15, 0x17..=0x17, 0x1A..=0x1B,
            0x20..=0x24, 0x28..=0x2C, 0x30..=0x31, 0x33..=0x36, 0x38..=0x3B, 0x3E..=0x3E,
            0x46..=0x46, 0x62..=0x62, 0x64..=0x66, 0x6A..=0x6A, 0x70..=0x70, 0x72..=0x78,
            0x80..=0x80, 0x8C..=0x8E, 0x9D..=0x9D, 0x9F..=0x9F, 0xAC..=0xAF, 0xB4..=0xB6,
            0xB9..=0xB9, 0xBC..=0xBF, 0xCA..=0xCA, 0xCF..=0xCF, 0xDA..=0xDA, 0xEB..=0xEB,
            0xED..=0xEF, 0xFA..=0xFB, 0xFD..=0xFF,
        ];
        const DEL: u8 = 0x07;
        let lacking = (0..=255).filter(|&byte| byte != DEL && CP500_TO_GLI_0.get(byte) == 0x7F);
        assert_eq!(lacking.collect::<Vec<_>>(), listed.into_iter().flatten().collect::<Vec<_>>());
    }

    #[test]
    fn code_page_1303_has_each_ascii_and_function_character_once() {
        let mut defined: Vec<_> = CP1303.table.into_iter().filter(|&c| c != UNDEFINED).collect();
        defined.sort_unstable();
        assert!(defined.into_iter().eq((0..0x80).chain([FNC1, FNC2, FNC3, FNC4])));
        assert_eq!([0x5A, 0x4F, 0xB0, 0xBA, 0xBB].map(|byte| CP1303.get(byte)), *b"!|^[]");
    }

    #[test]
    fn code_page_500_reaches_128_characters_of_eci_20() {
        assert_eq!(TO_JIS[0].table.iter().filter(|&&c| c != UNDEFINED).count(), 128);
    }
}
