//! Replaces bar code objects with images or graphics, for a printer that lacks a symbology.
//!
//! A replacement keeps its object's area, so that place, angle and area color carry over, under
//! any include. Pages are read, drawn and copied in one pass, until an inline resource with a bar
//! code turns up. That is replaced only if a single picture serves all of its uses, so the whole
//! input is then studied before the pages go on.

mod artist;
mod batch;
mod canvas;
mod crew;
mod goca;
mod insertion;
mod ioca;
mod notice;
mod options;
mod pages;
mod replacement;
mod resources;
mod supply;

use std::io::{Read, Seek, Write};

#[doc(hidden)]
pub use self::artist::Artist;
pub use self::notice::{Cause, Error, Notice, Reason};
pub use self::options::{Form, Options};
use self::pages::Pages;
use self::resources::Resources;
use self::supply::Supply;
use super::rewrite::Source;

/// Copies a MO:DCA file, with IOCA images or GOCA graphics for its bar code objects, and returns
/// how many it replaced. New fields take the file's framing, a document index gets the new
/// offsets, and all other bytes pass through.
///
/// `notify` hears of faults, exceptions, and each object that is left as it was. Memory grows with
/// the bar codes in inline resources, and not with the pages. Give it a buffered `output`.
///
/// ```no_run
/// use std::{fs::File, io::BufWriter};
///
/// use bcoca_core::{Device, Subset};
/// use bcoca_stream::modca::flatten::{Options, flatten};
///
/// let options = Options::new(Device::default()).with_printer(Device::new(Subset::Bcd1));
/// let (input, output) = (File::open("job.afp")?, BufWriter::new(File::create("plain.afp")?));
/// flatten(input, output, &options, |notice| eprintln!("{}: {}", notice.offset, notice.cause))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the input is not MO:DCA, its records cannot hold the new fields, its index cannot be kept
/// true, its resources pass the limit, the device's resolution is unfit, or reading or writing
/// fails. What was written until then is of no use.
pub fn flatten(
    input: impl Read + Seek,
    output: impl Write,
    options: &Options,
    mut notify: impl FnMut(Notice<'_>),
) -> Result<u64, Error> {
    let artist = Artist::with_options(options)?;
    let source = Source::new(input)?;
    let mut pages = Pages::new(&source, output, artist, &mut notify)?;
    let mut supply = Supply::up_to_resources(options.reader(&source)?, options.pages.clone());
    pages.write_all(&mut supply, &Resources::default(), options)?;
    if let Some(rest) = supply.rest() {
        let resources = pages.study_resources(options)?;
        pages.write_all(&mut Supply::new(options.reader(&source)?, rest), &resources, options)?;
    }
    pages.finish()
}
