//! A table of our times beside the best peer's.

use crate::Timings;

pub struct Ratios(Vec<f64>);

impl Ratios {
    pub fn new(title: &str) -> Self {
        println!(
            "\n## {title}\n\n| Class | bcoca, µs | Best peer | Its µs | Ratio |\n|---|--:|---|--:|--:|"
        );
        Self(Vec::new())
    }

    pub fn row(&mut self, name: &str, Timings { ours, peers }: &Timings) {
        let (peer, best) = peers.iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a peer");
        println!("| {name} | {ours:.3} | {peer} | {best:.2} | {:.1} |", best / ours);
        self.0.push(best / ours);
    }

    pub fn finish(self) {
        let mean = self.0.iter().map(|ratio| ratio.ln()).sum::<f64>() / self.0.len() as f64;
        println!("| Geometric mean | | | | {:.1} |", mean.exp());
    }
}
