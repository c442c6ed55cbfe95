//! The tables against long division and published examples.

use alloc::vec;
use alloc::vec::Vec;

use super::{Field, ReedSolomon, plain};

fn long_division(field: Field, first_root: u8, data: &[u16], degree: usize) -> Vec<u16> {
    let mut check = vec![0; degree];
    plain::check_words(field, first_root, data, &mut vec![0; degree + 1], &mut check);
    check
}

/// Checks `words`, and `bytes` where the field allows it.
fn assert_check_words(code: &mut ReedSolomon, field: Field, data: &[u16], expected: &[u16]) {
    let mut check = vec![1; expected.len()];
    code.words(data, &mut check);
    assert_eq!(check, expected, "{field:?}, {data:?}");
    if field.size() <= 256 {
        let narrow = |words: &[u16]| words.iter().map(|&word| word as u8).collect::<Vec<_>>();
        let mut check = vec![1; expected.len()];
        code.bytes(&narrow(data), &mut check);
        assert_eq!(check, narrow(expected), "{field:?}, {data:?}");
    }
}

#[test]
fn every_field_agrees_with_long_division() {
    let binary = [0x13, 0x25, 0x43, 0x11D, 0x12D, 0x163, 0x409, 0x1069].map(Field::Binary);
    let mut random = fastrand::Rng::with_seed(1);
    for field in binary.into_iter().chain([Field::Prime(283), Field::Prime(929)]) {
        for first_root in 0..2 {
            let mut code = ReedSolomon::new(field, first_root);
            let longest = (field.size() - 2).min(1663);
            let degrees = (0..longest.min(100)).chain([longest, 7, longest / 2, 7]);
            for degree in degrees {
                let len = random.usize(..200);
                let data: Vec<u16> = (0..len).map(|_| random.u16(..field.size() as u16)).collect();
                let expected = long_division(field, first_root, &data, degree);
                assert_check_words(&mut code, field, &data, &expected);
            }
        }
    }
}

#[test]
fn the_largest_sums_are_reduced_exactly() {
    let field = Field::Prime(929);
    let mut code = ReedSolomon::new(field, 1);
    for (word, degree) in [(1, 512), (928, 512), (1, 64), (928, 2)] {
        let data = vec![word; 928 - degree];
        assert_check_words(&mut code, field, &data, &long_division(field, 1, &data, degree));
    }
}

/// The worked examples of the standards.
#[test]
fn published_examples() {
    let check = |field, first_root, data: &[u16], expected: &[u16]| {
        assert_check_words(&mut ReedSolomon::new(field, first_root), field, data, expected);
    };
    // ISO/IEC 16022, Data Matrix "123456".
    check(Field::Binary(0x12D), 1, &[142, 164, 186], &[114, 25, 5, 88, 102]);
    // ISO/IEC 18004, QR Code "01234567" at 1-M.
    let data = [16, 32, 12, 86, 97, 128, 236, 17, 236, 17, 236, 17, 236, 17, 236, 17];
    check(Field::Binary(0x11D), 0, &data, &[165, 36, 212, 193, 237, 54, 199, 135, 44, 85]);
    // ISO/IEC 15438, "PDF417" at level 1.
    check(Field::Prime(929), 1, &[5, 453, 178, 121, 239], &[452, 327, 657, 619]);
    // ISO/IEC 24778, the mode message of "Code 2D!".
    check(Field::Binary(0x13), 1, &[0, 9], &[12, 2, 3, 1, 9]);
}
