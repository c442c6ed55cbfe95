//! Registers Ultracode as the private type X'EC', writes an AFP file that uses it, and renders that.
//!
//! `cargo run --example ultracode --features ultracode` leaves ultracode.afp and ultracode.png.

use std::error::Error;
use std::fs::File;

use bcoca::generator::{BarCode, Data};
use bcoca::stream::{Page, Placement, Reader, modca};
use bcoca::{Device, PrivateType, Processor};

fn main() -> Result<(), Box<dyn Error>> {
    let device = Device::default().with_private_type(0xEC, PrivateType::ultracode())?;

    let ultracode = device.symbology_named("ultracode").ok_or("not registered")?;
    let made = BarCode::new(ultracode).generate(Data::Text("https://example.com"), &device)?;
    let mut writer = modca::Writer::new(File::create("ultracode.afp")?);
    writer.begin_page(made.width(), made.height())?;
    let area = Placement::new(0.0, 0.0, made.width(), made.height());
    writer.bar_code(&area, made.bsd(), &[made.bsa()])?;
    writer.end_page()?;
    writer.finish()?;

    let mut page = Page::new();
    Reader::new(File::open("ultracode.afp")?, &device)?.read_page(&mut page)?;
    page.develop(&mut Processor::new(device));
    let scene = bcoca::scene(&page, |_, warning| eprintln!("{warning}"));
    bcoca::render::write_png(&scene, 600, File::create("ultracode.png")?)?;
    Ok(())
}
