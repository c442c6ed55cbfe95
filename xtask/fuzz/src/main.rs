//! The fuzz targets in one libFuzzer program, which `cargo xtask fuzz` builds and starts.

#![no_main]

#[allow(dead_code, reason = "the seeded tests go on to draw each outcome")]
#[path = "../../../tests/robustness/harness/mod.rs"]
mod harness;
mod seeds;

use std::env;
use std::sync::LazyLock;

use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

use crate::harness::Target;

/// How many bytes one mutation may add.
const GROWTH: usize = 128;

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = env::var("FUZZ_TARGET").unwrap_or_default();
    let target = Target::ALL.into_iter().find(|target| target.name() == name);
    target.expect("FUZZ_TARGET must be bsd, bsa, modca, ipds or ppd")
});

fuzz_target!(init: seed(), |input: &[u8]| TARGET.run(input, |_| ()));

fuzz_mutator!(|buffer: &mut [u8], length: usize, most: usize, seed: u32| {
    let mutated = TARGET.mutated(&buffer[..length], &mut Rng::with_seed(seed.into()), vary);
    let length = mutated.len().min(most);
    buffer[..length].copy_from_slice(&mutated[..length]);
    length
});

/// libFuzzer's own mutations, which learn from the comparisons that the code makes.
fn vary(bytes: &mut Vec<u8>) {
    let (length, most) = (bytes.len(), bytes.len() + GROWTH);
    bytes.resize(most, 0);
    let length = fuzzer_mutate(bytes, length, most);
    bytes.truncate(length);
}

/// Fills the corpus before libFuzzer reads it.
fn seed() {
    if let (Some(suite), Some(corpus)) = (env::var_os("FUZZ_SUITE"), env::var_os("FUZZ_CORPUS")) {
        seeds::write(*TARGET, suite.as_ref(), corpus.as_ref()).expect("cannot write the seeds");
    }
}
