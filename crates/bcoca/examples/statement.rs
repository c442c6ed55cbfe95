//! Writes the sample: a payment slip with the bar codes that a mailed statement carries.
//!
//! `cargo run --example statement > samples/statement.afp`

use std::error::Error;

use bcoca::generator::{BarCode, Data, Hri};
use bcoca::stream::{Placement, modca};
use bcoca::{Angle, Color, Device};

fn main() -> Result<(), Box<dyn Error>> {
    let device = Device::default();
    let named = |name| device.symbology_named(name).map(BarCode::new).ok_or("no such symbology");
    let dark_blue = Color::Named(9);
    let (text, gs1) = (Data::Text, Data::Gs1);
    // Each with its data, and the place of its object area in inches and degrees.
    let bar_codes = [
        (named("intelligent-mail")?, text("0123456709498765432101234567891"), (0.75, 0.1, 0)),
        (
            named("gs1-128")?.with_height(0.5),
            gs1("(01)90614141007687(15)271231(10)A17"),
            (0.8, 0.85, 0),
        ),
        (named("code128")?.with_height(0.4), text("Invoice 2041-77"), (0.8, 1.9, 0)),
        (named("pdf417")?, text("ACCOUNT 0042 1187; DUE 2027-01-15; TOTAL 128.40"), (3.95, 2.1, 0)),
        (
            named("qr")?.with_module_width(30).with_color(dark_blue),
            text("https://example.com/pay/2041-77"),
            (4.6, 0.8, 0),
        ),
        (named("ean13")?, text("400638133393"), (6.05, 1.45, 0)),
        (named("data-matrix")?.with_module_width(30), text("0042118700010002"), (6.7, 0.2, 0)),
        (named("code39")?.with_height(0.3).with_hri(Hri::Above), text("P1-0042"), (0.05, 2.6, 270)),
    ];

    let mut writer = modca::Writer::new(std::io::stdout().lock());
    writer.begin_page(8.0, 2.9)?;
    for (bar_code, data, (x, y, degrees)) in bar_codes {
        let made = bar_code.generate(data, &device)?;
        let area = Placement::new(x, y, made.width(), made.height());
        writer.bar_code(
            &area.with_angle(Angle::from_degrees(degrees)),
            made.bsd(),
            &[made.bsa()],
        )?;
    }
    writer.end_page()?;
    drop(writer.finish()?);
    Ok(())
}
