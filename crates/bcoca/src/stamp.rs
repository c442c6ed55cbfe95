//! Adds bar codes to a composed AFP job, and replaces or removes those that it has.
//!
//! [`Rules`] does what a rules file says. [`stamp`] asks a closure about each page instead. Either
//! way, all other bytes pass through, and each new symbol is checked where it will stand.
//!
//! A *piece* is one mail piece, such as a customer's statement: an outermost page group, or a
//! document that has none.

mod area;
mod bar_code;
mod counting;
mod error;
mod job;
mod options;
mod outline;
mod page;
mod position;
mod press;
mod rules;
mod table;
mod template;

use std::io::{Read, Seek, Write};

pub use self::bar_code::Stamp;
pub use self::error::{Cause, Error, Notice};
use self::job::Reading;
pub use self::job::Summary;
pub use self::options::Options;
pub use self::page::OpenPage;
use self::position::Counter;
pub use self::position::Position;
pub use self::rules::Rules;

/// Copies a MO:DCA file, with the changes that `decide` makes to each page.
///
/// `notify` hears of faults in the input, and of objects that cannot be removed. Memory does not
/// grow with the job or with its pieces. Give it a buffered `output`.
///
/// ```
/// use bcoca::stamp::{OpenPage, Options, Stamp, stamp};
/// use bcoca::{Device, Point};
///
/// let device = Device::default();
/// let data_matrix = device.symbology_named("data-matrix").ok_or("no such symbology")?;
/// let control = Stamp::new(data_matrix).with("module_width", "20")?;
/// let decide = |page: &mut OpenPage<'_>| {
///     let at = page.position();
///     let data = format!("{:06}{:02}{:02}", at.piece, at.sheet, at.sheets);
///     page.add(&control, &data, Point::new(0.25, 4.0))
/// };
///
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/mailing.afp");
/// let (input, mut output) = (std::fs::File::open(path)?, Vec::new());
/// let summary = stamp(input, &mut output, &Options::new(device), decide, |it| eprintln!("{it}"))?;
/// assert_eq!((summary.pieces, summary.added), (3, 6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The first error of `decide`, with its page and piece; if the input is not MO:DCA, or a fault
/// leaves its pages, pieces, sheets or TLEs in doubt; or if reading or writing fails. What was
/// written until then must not be printed.
pub fn stamp(
    input: impl Read + Seek,
    output: impl Write,
    options: &Options,
    mut decide: impl FnMut(&mut OpenPage<'_>) -> Result<(), Cause>,
    mut notify: impl FnMut(Notice<'_>),
) -> Result<Summary, Error> {
    let reading = Reading::ALL;
    job::run((input, output), options, reading, &mut decide, &mut notify)
}
