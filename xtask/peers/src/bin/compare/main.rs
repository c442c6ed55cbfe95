//! Compares our symbols with Zint's on seeded inputs, and prints a Markdown table.

mod aztec;
mod code128;
mod data_matrix;
mod databar;
mod gs1;
mod linear;
mod maxicode;
mod pdf417;
mod pieces;
mod postal;
mod segmented;
mod square;
mod ultracode;

use std::cmp::Ordering;
use std::process::ExitCode;

use anyhow::Result;
use fastrand::Rng;

/// How one of our symbols stands to Zint's for the same input.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    /// Module for module.
    Identical,
    /// Another valid encodation of the same size.
    SameSize,
    Smaller,
}

impl Outcome {
    /// Judges two symbols by a measure of their size. A larger one is an error.
    fn by_size(identical: bool, ours: usize, zint: usize) -> Result<Self> {
        match ours.cmp(&zint) {
            Ordering::Equal if identical => Ok(Self::Identical),
            Ordering::Equal => Ok(Self::SameSize),
            Ordering::Less => Ok(Self::Smaller),
            Ordering::Greater => anyhow::bail!("our size is {ours} and Zint's is {zint}"),
        }
    }
}

struct Comparison {
    name: &'static str,
    inputs: u64,
    /// Draws one input and judges its two symbols.
    run: fn(&mut Rng) -> Result<Outcome>,
}

const COMPARISONS: &[&[Comparison]] = &[
    // One line for each module.
    code128::COMPARISONS,
    databar::COMPARISONS,
    gs1::COMPARISONS,
    square::COMPARISONS,
    linear::COMPARISONS,
    data_matrix::COMPARISONS,
    pdf417::COMPARISONS,
    maxicode::COMPARISONS,
    aztec::COMPARISONS,
    postal::COMPARISONS,
    ultracode::COMPARISONS,
];

fn main() -> ExitCode {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut status = ExitCode::SUCCESS;
    println!("| Comparison | Inputs | Identical | Same size | Smaller | Failed |");
    println!("|---|--:|--:|--:|--:|--:|");
    for Comparison { name, inputs, run } in COMPARISONS.iter().copied().flatten() {
        if !name.contains(&filter) {
            continue;
        }
        let (mut counts, mut failed) = ([0; 3], 0);
        for seed in 0..*inputs {
            match run(&mut Rng::with_seed(seed)) {
                Ok(outcome) => counts[outcome as usize] += 1,
                Err(error) => {
                    status = ExitCode::FAILURE;
                    failed += 1;
                    if failed <= 3 {
                        eprintln!("{name}, seed {seed}: {error:#}");
                    }
                }
            }
        }
        let [identical, same_size, smaller] = counts;
        println!("| {name} | {inputs} | {identical} | {same_size} | {smaller} | {failed} |");
    }
    status
}
