//! Finite fields and their generator polynomials. Only the building of tables comes here.

use alloc::vec::Vec;

/// A finite field with a primitive element `a`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    /// GF(2^m) by its polynomial, top term included; `a` is 2. At most 2^12 elements.
    Binary(u16),
    /// GF(p); `a` is 3. Fewer than 2^10 elements.
    Prime(u16),
}

impl Field {
    /// The number of elements.
    pub(super) const fn size(self) -> usize {
        match self {
            Self::Binary(polynomial) => 1 << polynomial.ilog2(),
            Self::Prime(p) => p as usize,
        }
    }

    pub(super) const fn times_a(self, element: u16) -> u16 {
        match self {
            Self::Binary(polynomial) => {
                element << 1 ^ ((element >> (polynomial.ilog2() - 1)) * polynomial)
            }
            Self::Prime(p) => element * 3 % p,
        }
    }

    pub(super) const fn subtract(self, x: u16, y: u16) -> u16 {
        match self {
            Self::Binary(_) => x ^ y,
            Self::Prime(p) => (x + p - y) % p,
        }
    }
}

/// The generators of every degree that share a field and a first root.
#[derive(Debug, Clone)]
pub(super) struct Generators {
    pub(super) field: Field,
    first_root: u8,
    /// `a^i` for twice round the field, so that two logarithms can be added without reduction.
    powers: Vec<u16>,
    logarithms: Vec<u16>,
    /// The logarithms of the coefficients of `x^degree` modulo the generator, none of which is 0.
    reduction: Vec<u16>,
    residue: Vec<u16>,
}

impl Generators {
    pub(super) const fn new(field: Field, first_root: u8) -> Self {
        Self {
            field,
            first_root,
            powers: Vec::new(),
            logarithms: Vec::new(),
            reduction: Vec::new(),
            residue: Vec::new(),
        }
    }

    /// Visits `x^(degree + i)` modulo the generator for each `i` below `count`: the remainder that
    /// a 1 leaves when `i` data words follow it. Coefficients come highest power first.
    pub(super) fn residues(
        &mut self,
        degree: usize,
        count: usize,
        mut visit: impl FnMut(usize, &[u16]),
    ) {
        if self.powers.is_empty() {
            self.tabulate_field();
        }
        self.expand_generator(degree);
        self.residue.clear();
        self.residue.resize(degree, 0);
        self.residue[0] = 1;
        for i in 0..count {
            self.multiply_residue_by_x();
            visit(i, &self.residue);
        }
    }

    fn tabulate_field(&mut self) {
        let field = self.field;
        let order = field.size() - 1;
        let powers = core::iter::successors(Some(1), |&power| Some(field.times_a(power)));
        self.powers.extend(powers.take(2 * order));
        self.logarithms.resize(field.size(), 0);
        for (logarithm, &power) in (0..).zip(&self.powers[..order]) {
            self.logarithms[usize::from(power)] = logarithm;
        }
    }

    /// The roots are a geometric series, so by the q-binomial theorem each coefficient is the one
    /// before it times `a^(first_root + j) (a^(degree - j) - 1) / (1 - a^(j + 1))`.
    fn expand_generator(&mut self, degree: usize) {
        let Self { field, powers, logarithms, .. } = self;
        let order = field.size() - 1;
        debug_assert!(degree < order);
        let log_difference = |x, y| usize::from(logarithms[usize::from(field.subtract(x, y))]);
        // Starting from -1 gives the generator's lower terms negated, which is `x^degree`.
        let mut logarithm = log_difference(0, 1);
        self.reduction.clear();
        self.reduction.extend((0..degree).map(|j| {
            logarithm += usize::from(self.first_root) + j + log_difference(powers[degree - j], 1);
            logarithm = (logarithm + order - log_difference(1, powers[j + 1])) % order;
            logarithm as u16
        }));
    }

    fn multiply_residue_by_x(&mut self) {
        let carry = self.residue.remove(0);
        self.residue.push(0);
        if carry != 0 {
            let logarithm = self.logarithms[usize::from(self.field.subtract(0, carry))];
            for (coefficient, &term) in self.residue.iter_mut().zip(&self.reduction) {
                let negated_product = self.powers[usize::from(logarithm + term)];
                *coefficient = self.field.subtract(*coefficient, negated_product);
            }
        }
    }
}
