//! Times bcoca beside its peers, and prints Markdown tables.
//!
//! The argument picks a part (`modules`, `marks`, `first`, `pictures`, `writers`, `command`, `job`)
//! or, within the first three, the classes whose name contains it.

mod aztec;
mod code128;
mod command;
mod data_matrix;
mod databar;
mod linear;
mod marks;
mod maxicode;
mod objects;
mod pdf417;
mod pictures;
mod square;
mod table;
mod timing;
mod workload;
mod writers;

use anyhow::Result;
use fastrand::Rng;
use table::Ratios;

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

impl Class {
    fn payloads(&self, count: usize) -> Vec<String> {
        let mut rng = Rng::with_seed(1);
        (0..count).map(|_| (self.payload)(&mut rng)).collect()
    }
}

fn classes() -> impl Iterator<Item = &'static Class> {
    let linear = [linear::CLASSES, code128::CLASSES, databar::CLASSES];
    let matrix =
        [data_matrix::CLASSES, square::CLASSES, pdf417::CLASSES, maxicode::CLASSES, aztec::CLASSES];
    linear.into_iter().chain(matrix).flatten()
}

fn class_named(name: &str) -> &'static Class {
    classes().find(|class| class.name == name).expect("a class of the workload")
}

fn main() -> Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let by_class = |part: &str, title, measure: &dyn Fn(&Class) -> Result<Timings>| {
        let mut chosen =
            classes().filter(|class| part == filter || class.name.contains(&filter)).peekable();
        if chosen.peek().is_none() {
            return Ok(());
        }
        let mut table = Ratios::new(title);
        chosen
            .try_for_each(|class| measure(class).map(|timings| table.row(class.name, &timings)))?;
        table.finish();
        anyhow::Ok(())
    };
    by_class("modules", "Data to modules", &|class| (class.measure)(&class.payloads(PAYLOADS)))?;
    by_class("marks", "BSD and BSA bytes to marks", &marks::measure)?;
    by_class("first", "The same, on a new processor", &marks::measure_first)?;
    let parts = [
        ("pictures", pictures::run as fn() -> _),
        ("writers", writers::run),
        ("command", command::run),
        ("job", command::whole::run),
    ];
    parts.iter().filter(|part| filter.is_empty() || filter == part.0).try_for_each(|part| part.1())
}
