//! `inspect` for people.

use std::io::{self, Write};

use bcoca::Object;
use bcoca::stream::PlacedObject;

use super::{Explained, Place, Printable};

pub(crate) fn write_object(
    out: &mut impl Write,
    place: &Place<'_>,
    (placed, object): (&PlacedObject, &Object),
    modules: bool,
) -> io::Result<()> {
    let (name, bsd) = (object.symbology_name().unwrap_or("unknown"), object.bsd());
    writeln!(
        out,
        "{}: {name} (type X'{:02X}', modifier X'{:02X}')",
        Printable(place),
        bsd.type_code,
        bsd.modifier
    )?;
    for symbol in object.symbols() {
        let bounds = object.page_transform().bounds(&symbol.bounds());
        // One character for each byte, as in ISO 8859-1.
        let data: String = symbol.data().iter().map(|&byte| char::from(byte)).collect();
        write!(out, "  symbol {}: \"{}\"", symbol.index(), Printable(data))?;
        symbol.hri().iter().try_for_each(|hri| write!(out, ", HRI \"{hri}\""))?;
        writeln!(
            out,
            ", {:.3} x {:.3} in at ({:.3}, {:.3})",
            bounds.width, bounds.height, bounds.x, bounds.y
        )?;
        if modules {
            symbol.pattern().to_string().lines().try_for_each(|row| writeln!(out, "    {row}"))?;
        }
    }
    placed.reports().try_for_each(|report| {
        writeln!(out, "  offset {}: {}", report.offset, Printable(Explained(report)))
    })
}
