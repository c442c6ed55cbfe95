//! Remembers verdicts. A job repeats a few layouts on every page, and to measure a symbol or word
//! a finding takes longer than to encode the symbol.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// It starts afresh at this many entries, so that memory does not grow with the job.
const CAPACITY: usize = 4096;

#[derive(Debug)]
pub(super) struct Memo<K, V>(FxHashMap<K, V>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    #[inline]
    pub(super) fn get(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        if self.0.len() >= CAPACITY {
            self.0.clear();
        }
        self.0.entry(key).or_insert_with(make)
    }
}

/// A length as part of a key. The steps are far finer than a pel, and coarse enough to drop the
/// error that comes of subtracting two positions.
#[inline]
pub(super) fn step(inches: f64) -> i32 {
    (inches * 100_003.0) as i32
}
