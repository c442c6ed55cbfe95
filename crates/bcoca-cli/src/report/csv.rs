//! `inspect --csv`: a row for each symbol, for spreadsheets, mail tracking and archives.

use std::fmt::Write;

use bcoca::stream::{Page, PlacedObject};
use bcoca::{Object, Symbol};
use csv::{Writer, WriterBuilder};

use super::Printable;

const COLUMNS: [&str; 10] =
    ["page", "piece", "offset", "symbology", "data", "x", "y", "width", "height", "exceptions"];

/// `tles` are the names of the TLEs that get a column each.
pub(crate) fn write_header(out: &mut Vec<u8>, tles: &[String]) -> csv::Result<()> {
    let names = COLUMNS.into_iter().chain(tles.iter().map(String::as_str));
    let mut writer = writer(out);
    writer.write_record(names.map(as_text))?;
    Ok(writer.flush()?)
}

/// A symbol that an exception prevented gets a row too, with neither data nor place.
pub(crate) fn write_object(
    out: &mut Vec<u8>,
    page: &Page,
    (placed, object): (&PlacedObject, &Object),
    tles: &[String],
) -> csv::Result<()> {
    let mut writer = writer(out);
    let mut write_row = |symbol: Option<&Symbol>, index: Option<usize>| {
        for number in [page.number(), page.piece(), placed.offset()] {
            writer.write_field(itoa::Buffer::new().format(number))?;
        }
        writer.write_field(object.symbology_name().unwrap_or_default())?;
        // One character for each byte, as in ISO 8859-1.
        let data = symbol.map_or(&[][..], Symbol::data).iter().map(|&byte| char::from(byte));
        writer.write_field(as_text(&data.collect::<String>()))?;
        let bounds = symbol.map(|symbol| object.page_transform().bounds(&symbol.bounds()));
        for inches in bounds.map_or([None; 4], |it| [it.x, it.y, it.width, it.height].map(Some)) {
            writer.write_field(inches.map(four_decimals).unwrap_or_default())?;
        }
        writer.write_field(exceptions(object, index))?;
        writer.write_record(tles.iter().map(|name| as_text(page.tle(name).unwrap_or_default())))
    };
    let mut drawn = object.symbols().iter().peekable();
    let mut faulty = object.exceptions().iter().filter_map(|it| it.symbol()).peekable();
    // Both are in the order of the BSAs.
    while let Some(index) =
        drawn.peek().map(|it| it.index()).into_iter().chain(faulty.peek().copied()).min()
    {
        while faulty.next_if_eq(&index).is_some() {}
        write_row(drawn.next_if(|symbol| symbol.index() == index), Some(index))?;
    }
    let is_listed =
        !object.symbols().is_empty() || object.exceptions().iter().any(|it| it.symbol().is_some());
    if !is_listed && !object.exceptions().is_empty() {
        write_row(None, None)?;
    }
    Ok(writer.flush()?)
}

fn writer(out: &mut Vec<u8>) -> Writer<&mut Vec<u8>> {
    // The output is a buffer already.
    WriterBuilder::new().buffer_capacity(256).from_writer(out)
}

/// The codes of the descriptor's exceptions and of one symbol's, between blanks.
fn exceptions(object: &Object, index: Option<usize>) -> String {
    let own = object.exceptions().iter().filter(|it| it.symbol().is_none() || it.symbol() == index);
    own.map(|exception| exception.condition().to_string()).collect::<Vec<_>>().join(" ")
}

/// As in the JSON. Adding zero turns a negative zero into a plain one.
fn four_decimals(inches: f64) -> String {
    ((inches * 10_000.0).round() / 10_000.0 + 0.0).to_string()
}

/// Text from the job, as a cell that a spreadsheet will not run: one that it would take for a
/// formula gets an apostrophe. Quoting keeps line ends and tabs; other controls become escapes.
fn as_text(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let mut cell = String::from(if is_formula { "'" } else { "" });
    for character in text.chars() {
        match character {
            '\t' | '\n' | '\r' => cell.push(character),
            // Writing to a string cannot fail.
            _ if character.is_control() => drop(write!(cell, "{}", Printable(character))),
            _ => cell.push(character),
        }
    }
    cell
}
