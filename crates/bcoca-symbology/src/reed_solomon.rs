//! Reed-Solomon check words over any of the symbologies' fields.
//!
//! The check words are the remainder of a polynomial division. Division is linear, so the effect
//! of many data words at once can be tabulated for each generator: [`binary`] looks it up, and
//! [`prime`] multiplies it out.

mod binary;
mod cache;
mod field;
pub(crate) mod plain;
mod prime;
#[cfg(test)]
mod tests;

pub(crate) use field::Field;

/// A code whose generator has the roots `a^first_root`, `a^(first_root + 1)` and so on.
#[derive(Debug, Clone)]
pub(crate) struct ReedSolomon(Divider);

#[derive(Debug, Clone)]
enum Divider {
    Binary(binary::Divider),
    Prime(prime::Divider),
}

impl ReedSolomon {
    pub(crate) const fn new(field: Field, first_root: u8) -> Self {
        let generators = field::Generators::new(field, first_root);
        Self(match field {
            Field::Binary(_) => Divider::Binary(binary::Divider::new(generators)),
            Field::Prime(_) => Divider::Prime(prime::Divider::new(generators)),
        })
    }

    /// Fills `check` with the check words of `data`, in the order in which they follow the data.
    ///
    /// There must be fewer check words than the field has elements other than 0.
    pub(crate) fn words(&mut self, data: &[u16], check: &mut [u16]) {
        self.divide(data, check);
    }

    /// [`words`](Self::words) for a field of up to 256 elements.
    pub(crate) fn bytes(&mut self, data: &[u8], check: &mut [u8]) {
        self.divide(data, check);
    }

    fn divide<W: Word>(&mut self, data: &[W], check: &mut [W]) {
        match &mut self.0 {
            _ if check.is_empty() => {}
            Divider::Binary(divider) => divider.divide(data, check),
            Divider::Prime(divider) => divider.divide(data, check),
        }
    }
}

/// An integer that holds an element of the field.
trait Word: Copy + Into<u16> {
    fn from_element(element: u16) -> Self;
}

impl Word for u8 {
    fn from_element(element: u16) -> Self {
        element as Self
    }
}

impl Word for u16 {
    fn from_element(element: u16) -> Self {
        element
    }
}
