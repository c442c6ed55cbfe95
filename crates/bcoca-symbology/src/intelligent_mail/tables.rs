//! The tables of USPS-B-3200, checked against those of Zint 2.16.

const CHARACTER_BITS: u32 = 13;
pub(super) const CHARACTER_MASK: u16 = (1 << CHARACTER_BITS) - 1;

pub(super) const CRC_BITS: usize = 11;
const CRC_POLYNOMIAL: u16 = 0xF35;

/// The CRC of each byte, from a clear register.
pub(super) static CRC_OF_BYTE: [u16; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < table.len() {
        let (mut crc, mut bit) = ((byte as u16) << (CRC_BITS - 8), 0);
        while bit < 8 {
            crc = crc << 1 ^ (CRC_POLYNOMIAL * (crc >> (CRC_BITS - 1)));
            bit += 1;
        }
        table[byte] = crc;
        byte += 1;
    }
    table
};

/// The character of each codeword: the 1287 with 5 of 13 bits set, then the 78 with 2 of 13.
pub(super) static CHARACTERS: [u16; 1365] = {
    let mut table = [0; 1365];
    let (five_of_13, two_of_13) = table.split_at_mut(1287);
    list_characters(5, five_of_13);
    list_characters(2, two_of_13);
    table
};

/// Lists the characters with so many ones, rising, each followed by its mirror image. Those that
/// are their own mirror image fill the list from its end.
const fn list_characters(ones: u32, list: &mut [u16]) {
    let (mut character, mut front, mut back) = (0_u16, 0, list.len());
    while front < back {
        let mirrored = character.reverse_bits() >> (u16::BITS - CHARACTER_BITS);
        if character.count_ones() == ones && character < mirrored {
            (list[front], list[front + 1]) = (character, mirrored);
            front += 2;
        } else if character.count_ones() == ones && character == mirrored {
            back -= 1;
            list[back] = character;
        }
        character += 1;
    }
}

/// For each bar, the character and bit that give its descender, and those that give its ascender.
#[rustfmt::skip]
pub(super) const BARS: [[(u8, u8); 2]; 65] = {
    let [a, b, c, d, e, f, g, h, i, j] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    [
        [(h, 2), (e, 3)], [(b,10), (a, 0)], [(j,12), (c, 8)], [(f, 5), (g,11)], [(i, 9), (d, 1)],
        [(a, 1), (f,12)], [(c, 5), (b, 8)], [(e, 4), (j,11)], [(g, 3), (i,10)], [(d, 9), (h, 6)],
        [(f,11), (b, 4)], [(i, 5), (c,12)], [(j,10), (a, 2)], [(h, 1), (g, 7)], [(d, 6), (e, 9)],
        [(a, 3), (i, 6)], [(g, 4), (c, 7)], [(b, 1), (j, 9)], [(h,10), (f, 2)], [(e, 0), (d, 8)],
        [(g, 2), (a, 4)], [(i,11), (b, 0)], [(j, 8), (d,12)], [(c, 6), (h, 7)], [(f, 1), (e,10)],
        [(b,12), (g, 9)], [(h, 3), (i, 0)], [(f, 8), (j, 7)], [(e, 6), (c,10)], [(d, 4), (a, 5)],
        [(i, 4), (f, 7)], [(h,11), (b, 9)], [(g, 0), (j, 6)], [(a, 6), (e, 8)], [(c, 1), (d, 2)],
        [(f, 9), (i,12)], [(e,11), (g, 1)], [(j, 5), (h, 4)], [(d, 3), (b, 2)], [(a, 7), (c, 0)],
        [(b, 3), (e, 1)], [(g,10), (d, 5)], [(i, 7), (j, 4)], [(c,11), (f, 6)], [(a, 8), (h,12)],
        [(e, 2), (i, 1)], [(f,10), (d, 0)], [(j, 3), (a, 9)], [(g, 5), (c, 4)], [(h, 8), (b, 7)],
        [(f, 0), (e, 5)], [(c, 3), (a,10)], [(g,12), (j, 2)], [(d,11), (b, 6)], [(i, 8), (h, 9)],
        [(f, 4), (a,11)], [(b, 5), (c, 2)], [(j, 1), (e,12)], [(i, 3), (g, 6)], [(h, 0), (d, 7)],
        [(e, 7), (h, 5)], [(a,12), (b,11)], [(c, 9), (j, 0)], [(g, 8), (f, 3)], [(d,10), (i, 2)],
    ]
};
