//! Keeps a table for each generator in one bounded allocation.

use alloc::vec::Vec;

/// The most that one code's tables take. The longest generator, Aztec Code's, needs 0.8 MiB.
const BUDGET_BYTES: usize = 1 << 20;

#[derive(Debug, Clone)]
pub(super) struct Cache<T> {
    /// The degree of each generator, and where its table starts.
    index: Vec<(usize, usize)>,
    tables: Vec<T>,
}

impl<T: Copy + Default> Cache<T> {
    const BUDGET: usize = BUDGET_BYTES / size_of::<T>();

    pub(super) const fn new() -> Self {
        Self { index: Vec::new(), tables: Vec::new() }
    }

    /// The table of `len` entries for the generator of `degree`. If it is new, `build` is given it
    /// as zeros.
    #[inline]
    pub(super) fn table(
        &mut self,
        degree: usize,
        len: usize,
        build: impl FnOnce(&mut [T]),
    ) -> &[T] {
        let start = match self.index.iter().find(|&&(known, _)| known == degree) {
            Some(&(_, start)) => start,
            None => self.insert(degree, len, build),
        };
        &self.tables[start..][..len]
    }

    #[cold]
    fn insert(&mut self, degree: usize, len: usize, build: impl FnOnce(&mut [T])) -> usize {
        if self.tables.len() + len > Self::BUDGET {
            self.index.clear();
            self.tables.clear();
        }
        let start = self.tables.len();
        // Growth by powers of two stops at the budget, which is one.
        self.tables.reserve_exact((start + len).next_power_of_two() - start);
        self.tables.resize(start + len, T::default());
        build(&mut self.tables[start..]);
        self.index.push((degree, start));
        start
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_are_built_once_and_stay_within_the_budget() {
        let mut cache = Cache::<u8>::new();
        for degree in 1..100 {
            cache.table(degree, 1000 * degree, |table| table.fill(degree as u8));
            let table = cache.table(degree, 1000 * degree, |table| table.fill(0));
            assert!(table.iter().all(|&entry| entry == degree as u8));
            assert!(cache.tables.capacity() <= BUDGET_BYTES);
        }
    }
}
