//! Times our encoders beside their peers on one thread, and prints a Markdown table.

mod aztec;
mod code128;
mod data_matrix;
mod databar;
mod linear;
mod maxicode;
mod pdf417;
mod square;
mod timing;
mod workload;

use anyhow::Result;
use fastrand::Rng;

/// Different symbols in each class.
const PAYLOADS: usize = 2000;

/// Microseconds a symbol.
struct Timings {
    ours: f64,
    peers: Vec<(&'static str, f64)>,
}

struct Class {
    name: &'static str,
    /// GS1 payloads show application identifiers in square brackets.
    payload: fn(&mut Rng) -> String,
    /// Checks our symbols against the peers', then times them all.
    measure: fn(&[String]) -> Result<Timings>,
}

const CLASSES: &[&[Class]] = &[
    // One line for each module.
    code128::CLASSES,
    databar::CLASSES,
    square::CLASSES,
    linear::CLASSES,
    data_matrix::CLASSES,
    pdf417::CLASSES,
    maxicode::CLASSES,
    aztec::CLASSES,
];

fn main() -> Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut ratios = Vec::new();
    println!("| Class | bcoca, µs | Best peer | Its µs | Ratio |\n|---|--:|---|--:|--:|");
    for class in CLASSES.iter().copied().flatten().filter(|class| class.name.contains(&filter)) {
        let mut rng = Rng::with_seed(1);
        let payloads: Vec<_> = (0..PAYLOADS).map(|_| (class.payload)(&mut rng)).collect();
        let Timings { ours, peers } = (class.measure)(&payloads)?;
        let (peer, best) = peers.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a peer");
        println!("| {} | {ours:.3} | {peer} | {best:.3} | {:.1} |", class.name, best / ours);
        ratios.push(best / ours);
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("| Geometric mean | | | | {mean:.1} |");
    Ok(())
}
