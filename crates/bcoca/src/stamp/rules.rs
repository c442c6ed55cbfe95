//! Decides about each page as a rules file says.

mod file;
mod old_data;
mod sheets;

use std::io::{Read, Seek, Write};

use self::sheets::SheetCheck;
use super::area::nearest_angle;
use super::job::{self, Reading};
use super::table::{Row, Table};
use super::template::{Field, Template, Value};
use super::{Cause, Counter, Error, Notice, OpenPage, Options, Position, Stamp, Summary};
use crate::stream::{Page, PlacedObject};
use crate::user_file::On;
use crate::{Device, FileError, Point};

/// A rules file, and the table that it draws on.
///
/// ```
/// use bcoca::Device;
/// use bcoca::stamp::{Options, Rules};
///
/// # let sample = |name| format!("{}/../../samples/{name}", env!("CARGO_MANIFEST_DIR"));
/// let device = Device::default();
/// let rules = Rules::parse(&std::fs::read(sample("mailing.toml"))?, &device)?
///     .with_table(&std::fs::read(sample("mailing.csv"))?)?;
/// let (input, mut output) = (std::fs::File::open(sample("mailing.afp"))?, Vec::new());
/// let summary = rules.stamp(input, &mut output, &Options::new(device), |it| eprintln!("{it}"))?;
/// assert_eq!(summary.added, 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Rules {
    duplex: Option<bool>,
    piece_level: Option<u8>,
    /// The TLE and the column on which the table is joined.
    key: Option<String>,
    /// The names of symbologies.
    remove: Vec<&'static str>,
    rules: Vec<Rule>,
    table: Option<Table>,
}

/// One `[[stamp]]`.
#[derive(Debug, Clone)]
struct Rule {
    on: On,
    stamp: Stamp,
    data: Template,
    /// Whether data in brackets is read as GS1 element strings.
    is_gs1: bool,
    /// What opens each application identifier, if the rule gives those.
    bracket: Option<char>,
    place: Place,
}

#[derive(Debug, Clone, Copy)]
enum Place {
    At(Point),
    /// That of each symbol of another symbology, unless the rule gives a place or a rotation.
    Replacing {
        symbology: &'static str,
        at: Option<Point>,
        keeps_rotation: bool,
    },
}

impl Rules {
    /// Reads a rules file. `device` knows the symbologies by name.
    ///
    /// # Errors
    /// With the line and the cause.
    pub fn parse(file: &[u8], device: &Device) -> Result<Self, FileError> {
        file::parse(file, device)
    }

    /// Reads the table: text in UTF-8, UTF-16 or Windows-1252, with commas, semicolons or tabs.
    ///
    /// # Errors
    /// If it lacks a column that the rules name, has a key twice, or has a row with too many cells.
    pub fn with_table(self, file: &[u8]) -> Result<Self, FileError> {
        let mut columns: Vec<_> = self.key.iter().chain(self.columns()).cloned().collect();
        columns.sort();
        columns.dedup();
        let table = (!columns.is_empty()).then(|| Table::read(file, &columns, self.key.as_deref()));
        Ok(Self { table: table.transpose().map_err(|cause| FileError::new(None, cause))?, ..self })
    }

    /// Copies a job with the changes that the rules ask for, as [`stamp`](super::stamp) does. The
    /// file's `duplex` and `piece_level` override those of `options`.
    ///
    /// # Errors
    /// Those of [`stamp`](super::stamp); or if a piece lacks a TLE or a row, or a value is too
    /// wide for its padding.
    pub fn stamp(
        &self,
        input: impl Read + Seek,
        output: impl Write,
        options: &Options,
        mut notify: impl FnMut(Notice<'_>),
    ) -> Result<Summary, Error> {
        if let (Some(column), None) = (self.columns().next(), &self.table) {
            let cause = format!("the rules use {{table.{column}}}, but no table is given");
            return Err(Error::Job(cause.into()));
        }
        let options = self.duplex.into_iter().fold(options.clone(), Options::with_duplex);
        let options = self.piece_level.into_iter().fold(options, Options::with_piece_level);
        let replaces = self.rules.iter().any(|rule| matches!(rule.place, Place::Replacing { .. }));
        let is_of_job =
            |field: &Field| matches!(field, Field::Data | Field::Counter(Counter::JobPage));
        let reading = Reading {
            develops: replaces || !self.remove.is_empty(),
            looks_ahead: self.uses(On::LastPage, &[Counter::Pages, Counter::Sheets]),
            needs_pieces: self.rules.iter().any(|rule| rule.on != On::EveryPage)
                || !self.fields().all(is_of_job),
            needs_sheets: self
                .uses(On::FrontSides, &[Counter::Sheet, Counter::Sheets, Counter::JobSheet]),
            needs_tles: self.key.is_some() || self.fields().any(|it| matches!(it, Field::Tle(_))),
        };
        let mut sheets = SheetCheck::new(self);
        let mut decide = |page: &mut OpenPage<'_>| {
            sheets.check(&page.position())?;
            self.decide(page)
        };
        let summary = job::run((input, output), &options, reading, &mut decide, &mut notify)?;
        let rows = self.table.as_ref().map_or(0, Table::row_count);
        if self.key.is_none() && rows > summary.pieces {
            notify(Notice::SpareRows { rows, pieces: summary.pieces });
        }
        Ok(summary)
    }

    /// For the command, which must not write over a file that has been read.
    #[doc(hidden)]
    pub fn image_files(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().filter_map(|rule| rule.stamp.settings.image())
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.rules.iter().flat_map(|rule| rule.data.fields())
    }

    fn columns(&self) -> impl Iterator<Item = &String> {
        self.fields().filter_map(|field| match field {
            Field::Column(name) => Some(name),
            _ => None,
        })
    }

    /// Whether any rule is for these pages, or has one of these counters.
    fn uses(&self, on: On, counters: &[Counter]) -> bool {
        let is_counter =
            |field: &Field| matches!(field, Field::Counter(it) if counters.contains(it));
        self.rules.iter().any(|rule| rule.on == on || rule.data.fields().any(is_counter))
    }

    fn decide(&self, open: &mut OpenPage<'_>) -> Result<(), Cause> {
        let (page, position) = (open.page(), open.position());
        for object in self.remove.iter().flat_map(|name| objects_of(page, name)) {
            open.remove(object);
        }
        for rule in self.rules.iter().filter(|rule| is_chosen(rule.on, &position)) {
            match rule.place {
                Place::At(at) => open.add(&rule.stamp, &self.data(rule, open, "")?, at)?,
                Place::Replacing { symbology, at, keeps_rotation } => {
                    for object in objects_of(page, symbology) {
                        if open.remove(object) {
                            self.replace(rule, open, object, (at, keeps_rotation))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn replace(
        &self,
        rule: &Rule,
        open: &mut OpenPage<'_>,
        placed: &PlacedObject,
        (at, keeps_rotation): (Option<Point>, bool),
    ) -> Result<(), Cause> {
        let refuse =
            |why| format!("the object at offset {} cannot be replaced: {why}", placed.offset());
        if let Some(report) = placed.reports().find(|report| report.terminates) {
            let exception = report.exception;
            return Err(refuse(format!("{}: {exception}", exception.condition())).into());
        }
        let Some(object) = placed.object() else { return Ok(()) };
        let to_page = object.page_transform();
        let [cosine, sine, ..] = to_page.matrix();
        let angle = match keeps_rotation {
            true => nearest_angle(sine.atan2(cosine).to_degrees()),
            false => rule.stamp.settings.rotation(),
        };
        let needs_data = rule.data.fields().any(|field| *field == Field::Data);
        for symbol in object.symbols() {
            let old = needs_data.then(|| old_data::text(placed, symbol, rule)).transpose();
            let data = self.data(rule, open, &old.map_err(refuse)?.unwrap_or_default())?;
            let bars = to_page.bounds(&symbol.bounds());
            open.add_turned(&rule.stamp, &data, at.unwrap_or(Point::new(bars.x, bars.y)), angle)?;
        }
        Ok(())
    }

    /// Fills a rule's template for one symbol. `old` is the data of the one that it replaces.
    fn data(&self, rule: &Rule, open: &OpenPage<'_>, old: &str) -> Result<String, String> {
        let (page, position) = (open.page(), open.position());
        // A page that only gets counters need not have the TLE of `match`.
        let needs_row = rule.data.fields().any(|field| matches!(field, Field::Column(_)))
            || self.columns().next().is_none();
        let row = match self.table.as_ref().filter(|_| needs_row) {
            Some(table) => Some((table, self.row(table, page)?)),
            None => None,
        };
        rule.data.fill(|field| {
            let text = match (field, row) {
                (Field::Counter(counter), _) => return Ok(Value::Number(counter.of(&position))),
                (Field::Tle(name), _) => tle(page, name)?,
                (Field::Column(name), Some((table, row))) => table.cell(row, name)?,
                (Field::Column(_), None) => return Err("no table is given".into()),
                (Field::Data, _) => old,
            };
            // Old element strings bring their own identifiers.
            match rule
                .bracket
                .filter(|_| *field != Field::Data || !rule.data.begins_with_old_data())
            {
                Some(bracket) if has_application_identifier(text, bracket) => Err(format!(
                    "{{{field}}} is {text}, part of which would be read as a GS1 application \
                     identifier; write the rule's own identifiers in square brackets, as in [10]"
                )),
                _ => Ok(Value::Text(text)),
            }
        })
    }

    fn row<'a>(&self, table: &'a Table, page: &Page) -> Result<&'a Row, String> {
        let Some(key) = &self.key else {
            let lacking = || format!("the table has no row {}", page.piece());
            return table.row_number(page.piece()).ok_or_else(lacking);
        };
        let value = tle(page, key)?;
        table
            .row_with_key(value)
            .ok_or_else(|| format!("the table has no row whose {key} is {value:?}"))
    }
}

fn is_chosen(on: On, position: &Position) -> bool {
    match on {
        On::EveryPage => true,
        On::FirstPage => position.page == 1,
        On::LastPage => position.page == position.pages,
        On::FrontSides => position.is_front,
    }
}

fn objects_of<'a>(page: &'a Page, symbology: &str) -> impl Iterator<Item = &'a PlacedObject> {
    let name_of = |placed: &PlacedObject| placed.object()?.symbology_name();
    page.all_objects().filter(move |placed| name_of(placed) == Some(symbology))
}

/// Composition tools pad values with blanks.
fn tle<'a>(page: &'a Page, name: &str) -> Result<&'a str, String> {
    if page.is_tle_spelled_out(name) {
        let value = page.tle(name).unwrap_or_default();
        return Err(format!("the TLE {name} has bytes that are no known characters: {value}"));
    }
    page.tle(name).map(str::trim).ok_or_else(|| {
        let others: Vec<_> = page.tles().map(|(name, _)| name).collect();
        match others.is_empty() {
            true => format!("there is no TLE {name}, nor any other"),
            false => format!("there is no TLE {name}; this page has {}", others.join(", ")),
        }
    })
}

/// Whether a value has two to four digits in the brackets that `open` begins.
fn has_application_identifier(value: &str, open: char) -> bool {
    let close = match open {
        '(' => ')',
        '[' => ']',
        _ => return false,
    };
    let inside = value.split(open).skip(1).filter_map(|rest| Some(rest.split_once(close)?.0));
    inside
        .into_iter()
        .any(|ai| (2..=4).contains(&ai.len()) && ai.bytes().all(|it| it.is_ascii_digit()))
}
