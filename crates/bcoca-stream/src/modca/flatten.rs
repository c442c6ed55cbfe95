//! Replaces bar code objects with images or graphics, for a printer that lacks a symbology.
//!
//! A replacement keeps its object's area, so that place, angle and area color carry over, under
//! any include. The input is read three times: for its resources and its framing, for the uses of
//! those resources, and to copy it.

mod artist;
mod cursor;
mod goca;
mod ioca;
mod notice;
mod options;
mod pages;
mod resources;
mod rewrite;
mod splice;
mod wrapping;

use std::cell::RefCell;
use std::io::{Read, Seek, Write};

use self::artist::Artist;
use self::cursor::Source;
pub use self::notice::{Cause, Error, Notice, Reason};
pub use self::options::{Form, Options};
use self::pages::Pages;
use self::resources::Resources;
use self::rewrite::Rewriter;
use self::splice::Splicer;

/// Copies a MO:DCA file, with IOCA images or GOCA graphics for its bar code objects, and returns
/// how many it replaced. All other bytes pass through, and new fields take the file's framing.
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
/// If the input is not MO:DCA, its records cannot hold the new fields, the device's resolution is
/// unfit, or reading or writing fails. What was written until then is of no use.
pub fn flatten(
    input: impl Read + Seek,
    output: impl Write,
    options: &Options,
    mut notify: impl FnMut(Notice<'_>),
) -> Result<u64, Error> {
    let mut artist = Artist::new(options)?;
    let input = RefCell::new(input);
    let source = Source::new(&input)?;
    let mut resources = Resources::survey(source.fields(), options.form)?;
    if !resources.is_empty() {
        resources.follow_uses(&mut source.reader(options)?, options, &mut artist, &mut notify)?;
        resources.settle(options, &mut artist, &mut notify);
    }
    Rewriter {
        fields: source.fields(),
        pages: Pages::new(source.reader(options)?, options),
        splicer: Splicer::new(&source, output)?,
        resources,
        artist,
        notify: &mut notify,
    }
    .run()
}
