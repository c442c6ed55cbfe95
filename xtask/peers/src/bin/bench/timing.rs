//! Times one encoder over a list of payloads.

use std::hint::black_box;
use std::time::{Duration, Instant};

use peers::zint::{FAST_MODE, Zint};

const BUDGET: Duration = Duration::from_millis(300);
const BATCH: usize = 50;

/// Microseconds a payload. Each batch of payloads counts with its best time over several passes,
/// which leaves out the time that other processes took.
pub fn time<P, R>(payloads: &[P], mut encode: impl FnMut(&P) -> R) -> f64 {
    let mut best = vec![Duration::MAX; payloads.len().div_ceil(BATCH)];
    let (start, mut passes) = (Instant::now(), 0);
    while passes < 3 || start.elapsed() < BUDGET {
        for (batch, best) in payloads.chunks(BATCH).zip(&mut best) {
            let batch_start = Instant::now();
            for payload in batch {
                black_box(encode(black_box(payload)));
            }
            *best = batch_start.elapsed().min(*best);
        }
        passes += 1;
    }
    best.iter().sum::<Duration>().as_secs_f64() * 1e6 / payloads.len() as f64
}

/// Zint's time in the faster of its two modes. `FAST_MODE` gives up the search for the smallest
/// symbol, where Zint has one.
pub fn time_zint<P, R>(
    payloads: &[P],
    zint: &mut Zint,
    mut encode: impl FnMut(&mut Zint, &P) -> R,
) -> (&'static str, f64) {
    let usual = time(payloads, |payload| encode(zint, payload));
    zint.input_mode |= FAST_MODE;
    let fast = time(payloads, |payload| encode(zint, payload));
    zint.input_mode &= !FAST_MODE;
    // Where the mode changes nothing, the two differ only by noise.
    (if fast < 0.9 * usual { "Zint, fast mode" } else { "Zint" }, fast.min(usual))
}
