//! A table with a row for each piece, as a spreadsheet or a database saves it.
//!
//! The rules say which columns they need, so neither the header nor the separator is guessed: the
//! header is the first row that names all of those columns, and the separator is the one that
//! makes it do so. Cells are text, and only the needed ones are kept.

mod code_page;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use csv::{Reader, ReaderBuilder, StringRecord};
use encoding_rs::{Encoding, WINDOWS_1252};

use self::code_page::is_misread;
use crate::user_file;

const SEPARATORS: [u8; 3] = *b",;\t";
/// How many rows may stand above the header.
const TITLE_ROWS: usize = 100;

#[derive(Debug, Clone)]
pub(super) struct Table {
    /// As the rules spell them.
    columns: Vec<String>,
    rows: Vec<Row>,
    /// The index in `rows` of each key, if there is a key column.
    keys: HashMap<Box<str>, usize>,
    /// The file was not Unicode.
    is_windows_1252: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Row {
    line: u64,
    /// One for each of the table's `columns`; `None` where the row ends before it.
    cells: Box<[Option<Box<str>>]>,
}

struct Header<'a> {
    /// At the row after it.
    reader: Reader<&'a [u8]>,
    names: StringRecord,
}

impl Table {
    /// Reads `columns`, of which `key` is one.
    pub(super) fn read(file: &[u8], columns: &[String], key: Option<&str>) -> Result<Self, String> {
        if file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err("this is a spreadsheet's own format; save the table as CSV".into());
        }
        let is_marked =
            || Encoding::for_bom(file).is_some() || file.iter().take(2).any(|&it| it == 0);
        let (text, is_windows_1252) = match user_file::decode(file) {
            Ok(text) => (text, false),
            Err(error) if is_marked() => return Err(error.to_string()),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(file).0, true),
        };
        // DOS ends a file with X'1A'.
        Ok(Self { is_windows_1252, ..Self::parse(text.trim_end_matches('\x1A'), columns, key)? })
    }

    fn parse(text: &str, columns: &[String], key: Option<&str>) -> Result<Self, String> {
        // The reader counts line feeds alone, and old Mac files have none.
        let text = &*text.replace("\r\n", "\n").replace('\r', "\n");
        let Header { mut reader, names } = Header::find(text, columns)?;
        let places: Vec<_> =
            columns.iter().map(|column| place_of(column, &names)).collect::<Result<_, _>>()?;
        let key = columns.iter().position(|column| Some(column.as_str()) == key);
        let mut table = Self {
            columns: columns.to_vec(),
            rows: Vec::new(),
            keys: HashMap::new(),
            is_windows_1252: false,
        };
        let mut record = StringRecord::new();
        // The first row with a cell for each column, as its line and its number of cells.
        let mut model = None;
        while reader.read_record(&mut record).map_err(|error| error.to_string())? {
            // A report repeats its header on each of its pages.
            if cells(&record).all(str::is_empty) || cells(&record).eq(cells(&names)) {
                continue;
            }
            let line = line_of(&record, text);
            let start = record.position().map_or(0, |position| position.byte() as usize);
            let written = text.get(start..reader.position().byte() as usize).unwrap_or_default();
            if has_open_quote(&record, written) {
                return Err(format!("line {line} has a quote that is not closed"));
            }
            let (width, header) = (record.len(), names.len());
            let advice = "put quotes around a value that holds the separator";
            if cells(&record).skip(header).any(|cell| !cell.is_empty()) {
                return Err(format!(
                    "line {line} has {width} cells, but the header has {header}; {advice}"
                ));
            }
            // Some programs end every row with a separator. If only some rows have an empty cell
            // too many, a separator within a value may have pushed it there.
            if width >= header {
                let (first, usual) = *model.get_or_insert((line, width));
                if width != usual {
                    return Err(format!(
                        "line {line} has {width} cells, but line {first} has {usual}; {advice}"
                    ));
                }
            }
            let cell = |&place: &usize| record.get(place).map(|cell| trimmed(cell).into());
            table.add(Row { line, cells: places.iter().map(cell).collect() }, key)?;
        }
        Ok(table)
    }

    fn add(&mut self, row: Row, key: Option<usize>) -> Result<(), String> {
        // A row without a key, such as a line of totals, is no piece's.
        let key = key.and_then(|column| row.cells[column].clone()).filter(|key| !key.is_empty());
        match key.map(|key| self.keys.entry(key)) {
            Some(Entry::Occupied(first)) => {
                let (key, first) = (first.key(), self.rows[*first.get()].line);
                return Err(format!("the key {key:?} stands on lines {first} and {}", row.line));
            }
            Some(Entry::Vacant(entry)) => drop(entry.insert(self.rows.len())),
            None => {}
        }
        self.rows.push(row);
        Ok(())
    }

    pub(super) fn row_count(&self) -> u64 {
        self.rows.len() as u64
    }

    /// Rows count from 1, without the header and the blank ones.
    pub(super) fn row_number(&self, number: u64) -> Option<&Row> {
        self.rows.get(usize::try_from(number.checked_sub(1)?).ok()?)
    }

    pub(super) fn row_with_key(&self, key: &str) -> Option<&Row> {
        self.keys.get(key.trim()).map(|&index| &self.rows[index])
    }

    pub(super) fn cell<'a>(&self, row: &'a Row, column: &str) -> Result<&'a str, String> {
        let (line, index) = (row.line, self.columns.iter().position(|name| name == column));
        match index.and_then(|index| row.cells[index].as_deref()) {
            None => Err(format!("line {line} of the table ends before the column {column}")),
            Some(cell) if is_rounded_number(cell) => Err(format!(
                "line {line} of the table has {cell} for {column}, which is how a spreadsheet \
                 rounds a long number; save that column as text"
            )),
            Some(cell) if self.is_windows_1252 && is_misread(cell) => Err(format!(
                "the table is not UTF-8, and {column} on its line {line} does not read as \
                 Windows-1252 either ({cell}); save the table as UTF-8"
            )),
            Some(cell) => Ok(cell),
        }
    }
}

impl<'a> Header<'a> {
    /// Where several separators would do, the right one splits the header into the most cells.
    fn find(text: &'a str, columns: &[String]) -> Result<Self, String> {
        let count = |names: &StringRecord| {
            let is_named = |column: &&String| cells(names).any(|name| is_alike(name, column));
            (
                columns.iter().filter(is_named).count(),
                cells(names).filter(|it| !it.is_empty()).count(),
            )
        };
        let mut best: Option<Self> = None;
        for separator in SEPARATORS {
            let mut reader = ReaderBuilder::new()
                .delimiter(separator)
                .has_headers(false)
                .flexible(true)
                .from_reader(text.as_bytes());
            let mut nearest = StringRecord::new();
            for names in reader.records().take(TITLE_ROWS + 1).flatten() {
                if count(&names) > count(&nearest) {
                    nearest = names;
                }
                if count(&nearest).0 == columns.len() {
                    break;
                }
            }
            if best.as_ref().is_none_or(|best| count(&nearest) > count(&best.names)) {
                best = Some(Self { reader, names: nearest });
            }
        }
        best.filter(|best| !best.names.is_empty()).ok_or_else(|| "the table is empty".into())
    }
}

/// A quote that is never closed takes the next rows into its cell, and their cells for this row's.
/// The reader allows that, but a sound cell of several lines stands whole between its quotes.
fn has_open_quote(record: &StringRecord, written: &str) -> bool {
    let is_whole = |cell: &str| written.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    record.iter().any(|cell| cell.contains('\n') && !is_whole(cell))
}

/// A name with the very spelling of the rules wins over one that differs in case.
fn place_of(column: &str, names: &StringRecord) -> Result<usize, String> {
    let places = |is_it: &dyn Fn(&str) -> bool| -> Vec<_> {
        cells(names).enumerate().filter(|(_, name)| is_it(name)).map(|(place, _)| place).collect()
    };
    let exact = places(&|name| name == column);
    match *if exact.is_empty() { places(&|name| is_alike(name, column)) } else { exact } {
        [place] => Ok(place),
        [] => Err(format!(
            "there is no column {column}; the row most like a header has: {}",
            cells(names).collect::<Vec<_>>().join(", ")
        )),
        _ => Err(format!("the header has the column {column} more than once")),
    }
}

fn cells(record: &StringRecord) -> impl Iterator<Item = &str> {
    record.iter().map(trimmed)
}

/// Exports of fixed width pad with NULs.
fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|character: char| character.is_whitespace() || character == '\0')
}

fn is_alike(name: &str, column: &str) -> bool {
    name.to_lowercase() == column.to_lowercase()
}

/// The reader gives the line on which it began to look for a record, before any empty ones.
fn line_of(record: &StringRecord, text: &str) -> u64 {
    record.position().map_or(0, |position| {
        let rest = text.bytes().skip(position.byte() as usize);
        position.line() + rest.take_while(|&byte| byte == b'\n').count() as u64
    })
}

/// Such as `9.40011E+21`: the digits that were there are lost.
fn is_rounded_number(cell: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    cell.split_once("E+").is_some_and(|(mantissa, exponent)| {
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, "0"));
        whole.len() == 1
            && exponent.len() == 2
            && [whole, fraction, exponent].into_iter().all(is_digits)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Table, String> {
        Table::parse(text, &["ACCOUNT".into(), "ZIP".into()], Some("ACCOUNT"))
    }

    fn zip(text: &str, account: &str) -> Result<String, String> {
        let table = parse(text)?;
        table.cell(table.row_with_key(account).ok_or("no row")?, "ZIP").map(String::from)
    }

    #[test]
    fn a_table_is_read_as_people_save_it() {
        for text in [
            "ACCOUNT,ZIP\n01,00501\n02,10001",
            "ZIP;NAME;ACCOUNT\r\n00501;Doe, J.;01\r\n10001;Roe, R.;02\r\n",
            "ACCOUNT\tZIP\r01\t00501\r02\t10001\r",
            "sep=;\nACCOUNT;ZIP\n01;00501\n02;10001\n",
            "Mailing, by ACCOUNT; March,,\n\n,,\nACCOUNT,ZIP,\n\n01,00501,\n ,,\n02,10001,\n\n",
            "\"Account\",\"Zip\",\"Note\"\n\"01\",\"00501\",\"a,\n\"\"b\"\"\"\n\"02\",\"10001\"\n",
            " ACCOUNT , ZIP \n 01\u{A0}, 00501 \nACCOUNT,ZIP\n02,10001\n",
            "ACCOUNT,ZIP\n01,00501,\n02,10001,\n",
        ] {
            assert_eq!(zip(text, "01").as_deref(), Ok("00501"), "{text:?}");
            let table = parse(text).unwrap();
            assert_eq!(table.cell(table.row_number(2).unwrap(), "ZIP"), Ok("10001"), "{text:?}");
            assert_eq!(table.row_count(), 2, "{text:?}");
        }
    }

    #[test]
    fn only_western_text_is_taken_for_windows_1252() {
        let name = |bytes: &[u8]| {
            let table =
                Table::read(&[b"NAME,NOTE\n", bytes, b",\xE9"].concat(), &["NAME".into()], None)?;
            table.cell(table.row_number(1).unwrap(), "NAME").map(String::from)
        };
        assert_eq!(name(b"Concei\xE7\xE3o \x80\0").as_deref(), Ok("Conceição €"));
        for text in [
            "Ääpälä",
            "«Été»",
            "äöüß ÄÖÜ",
            "CAFÉ’S",
            "„Fuß“",
            "«\u{A0}café\u{A0}»",
            "Þórðarhöfði",
            "hétérogénéité",
            "€€€€ ½",
            "à é è ù",
        ] {
            assert_eq!(name(&WINDOWS_1252.encode(text).0).as_deref(), Ok(text));
        }
        let others = [
            encoding_rs::WINDOWS_1253.encode("Γιώργος"),
            encoding_rs::SHIFT_JIS.encode("山田太郎"),
            encoding_rs::WINDOWS_1251.encode("Иван"),
            encoding_rs::GBK.encode("王伟"),
            encoding_rs::UTF_8.encode("René"),
        ];
        for (bytes, ..) in others {
            assert!(name(&bytes).unwrap_err().contains("save the table as UTF-8"));
        }
    }

    #[test]
    fn what_could_pick_a_wrong_value_is_refused() {
        for (text, cause) in [
            ("ACCOUNT,ZIP\n01,1\n\n\n01,1", "the key \"01\" stands on lines 2 and 5"),
            ("ACCOUNT,ZIP\r\n01,1\r\n01,1", "lines 2 and 3"),
            ("ACCOUNT,NAME,ZIP\n01,Doe, J.,00501", "line 2 has 4 cells, but the header has 3"),
            (
                "ACCOUNT,NAME,ZIP,NOTE\n01,Doe, J.,00501,\n02,Roe,10001,",
                "line 3 has 4 cells, but line 2 has 5",
            ),
            (
                "ACCOUNT,NAME,ZIP\n01,\"Doe,00501\n02,\"Roe\",10001",
                "line 2 has a quote that is not closed",
            ),
            ("ACCOUNT,ZIP\n01,\"00501\n02,10001\n", "line 2 has a quote that is not closed"),
            ("ACCOUNT,ZIP,ZIP\n01,1,2", "ZIP more than once"),
            (
                "Title\nACCOUNT;POSTCODE\n01;1",
                "no column ZIP; the row most like a header has: ACCOUNT, POSTCODE",
            ),
            ("ACCOUNT,ZIP\n01", "line 2 of the table ends before the column ZIP"),
            ("ACCOUNT;ZIP\n01;1,23457E+10", "save that column as text"),
            ("ACCOUNT,ZIP\n1,00501", "no row"),
            ("\n\n", "empty"),
        ] {
            let error = zip(text, "01").unwrap_err();
            assert!(error.contains(cause), "{text:?}: {error}");
        }
    }
}
