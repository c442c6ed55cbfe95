//! Reed-Solomon check words over any of the symbologies' fields.

use alloc::vec::Vec;

/// A finite field with a primitive element `a`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    /// GF(2^m) by its polynomial, top term included; `a` is 2.
    Binary(u16),
    /// GF(p); `a` is 3.
    Prime(u16),
}

impl Field {
    fn subtract(self, a: u16, b: u16) -> u16 {
        match self {
            Self::Binary(_) => a ^ b,
            Self::Prime(p) => (a + p - b) % p,
        }
    }

    fn multiply(self, mut a: u16, b: u16) -> u16 {
        match self {
            Self::Prime(p) => (u32::from(a) * u32::from(b) % u32::from(p)) as u16,
            Self::Binary(polynomial) => (0..polynomial.ilog2()).fold(0, |product, bit| {
                let term = if b >> bit & 1 == 1 { a } else { 0 };
                a = (a << 1).min(a << 1 ^ polynomial);
                product ^ term
            }),
        }
    }
}

/// A code whose generator has the roots `a^first_root`, `a^(first_root + 1)` and so on.
#[derive(Debug, Clone)]
pub(crate) struct ReedSolomon {
    field: Field,
    first_root: u8,
    /// Highest power first.
    generator: Vec<u16>,
}

impl ReedSolomon {
    pub(crate) const fn new(field: Field, first_root: u8) -> Self {
        Self { field, first_root, generator: Vec::new() }
    }

    /// Fills `check` with the check words of `data`, in the order in which they follow the data.
    pub(crate) fn words(&mut self, data: &[u16], check: &mut [u16]) {
        self.divide(data.iter().copied(), check);
    }

    /// [`words`](Self::words) for a field of up to 256 elements.
    pub(crate) fn bytes(&mut self, data: &[u8], check: &mut [u8]) {
        let words = &mut [0; 256][..check.len()];
        self.divide(data.iter().map(|&byte| byte.into()), words);
        check.iter_mut().zip(words).for_each(|(byte, word)| *byte = *word as u8);
    }

    fn divide(&mut self, data: impl Iterator<Item = u16>, check: &mut [u16]) {
        let field = self.field;
        if self.generator.len() != check.len() + 1 {
            let a = if matches!(field, Field::Prime(_)) { 3 } else { 2 };
            let mut root = (0..self.first_root).fold(1, |root, _| field.multiply(root, a));
            self.generator.clear();
            self.generator.push(1);
            for degree in 1..=check.len() {
                self.generator.push(0);
                for i in (1..=degree).rev() {
                    let product = field.multiply(self.generator[i - 1], root);
                    self.generator[i] = field.subtract(self.generator[i], product);
                }
                root = field.multiply(root, a);
            }
        }
        check.fill(0);
        for word in data {
            let feedback = field.subtract(check.first().copied().unwrap_or(0), word);
            for i in 0..check.len() {
                let next = check.get(i + 1).copied().unwrap_or(0);
                check[i] = field.subtract(next, field.multiply(feedback, self.generator[i + 1]));
            }
        }
    }
}
