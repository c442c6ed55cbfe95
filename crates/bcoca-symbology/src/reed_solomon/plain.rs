//! Division a word at a step, without tables: for constants, and to test the fast ways against.

use super::Field;

/// Fills `check`, which starts as zeros, as [`ReedSolomon::words`](super::ReedSolomon::words) does.
/// `generator` is scratch space, one word longer than `check`.
pub(crate) const fn check_words(
    field: Field,
    first_root: u8,
    data: &[u16],
    generator: &mut [u16],
    check: &mut [u16],
) {
    expand(field, first_root, generator);
    let mut rest = data;
    while let ([word, later @ ..], [leading, ..]) = (rest, &*check) {
        let feedback = field.subtract(*leading, *word);
        let mut i = 0;
        while i < check.len() {
            let next = if i + 1 < check.len() { check[i + 1] } else { 0 };
            check[i] = field.subtract(next, multiply(field, feedback, generator[i + 1]));
            i += 1;
        }
        rest = later;
    }
}

/// Multiplies out `(x - root)` for each root, highest power first.
const fn expand(field: Field, first_root: u8, generator: &mut [u16]) {
    let (mut root, mut exponent) = (1, 0);
    while exponent < first_root {
        (root, exponent) = (field.times_a(root), exponent + 1);
    }
    generator[0] = 1;
    let mut degree = 1;
    while degree < generator.len() {
        generator[degree] = 0;
        let mut i = degree;
        while i > 0 {
            generator[i] = field.subtract(generator[i], multiply(field, generator[i - 1], root));
            i -= 1;
        }
        (root, degree) = (field.times_a(root), degree + 1);
    }
}

const fn multiply(field: Field, mut x: u16, mut y: u16) -> u16 {
    if let Field::Prime(p) = field {
        return (x as u32 * y as u32 % p as u32) as u16;
    }
    let mut product = 0;
    while y != 0 {
        product ^= x * (y & 1);
        (x, y) = (field.times_a(x), y >> 1);
    }
    product
}
