//! Seeded ECI switches.

use bcoca_symbology::Eci;
use fastrand::Rng;

/// Often none, and at most 31, anywhere in `len` bytes and with numbers of any size.
pub(crate) fn ecis(rng: &mut Rng, len: usize) -> Vec<Eci> {
    let count = rng.usize(..32) >> rng.u8(..8);
    let mut ecis: Vec<_> = (0..count)
        .map(|_| Eci { position: rng.usize(..=len), number: rng.u32(..1_000_000) >> rng.u8(..20) })
        .collect();
    ecis.sort_by_key(|eci| eci.position);
    ecis
}
