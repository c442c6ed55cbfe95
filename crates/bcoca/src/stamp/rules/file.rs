//! Reads a rules file of format 1. Users keep these files, so no key may change its meaning.

use std::fmt::{self, Display};

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml::{Spanned, Value};

use super::{Place, Rule, Rules, has_application_identifier};
use crate::generator::settings::KEYS;
use crate::stamp::Stamp;
use crate::stamp::template::{Field, Template};
use crate::user_file::{self, Length, On, UserFile, did_you_mean};
use crate::{Device, FileError, Point, Symbology};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    duplex: Option<bool>,
    piece_level: Option<u8>,
    r#match: Option<String>,
    #[serde(default)]
    remove: Vec<Spanned<String>>,
    #[serde(default)]
    stamp: Vec<Spanned<Entry>>,
}

/// One `[[stamp]]`, as it is written.
#[derive(Default)]
struct Entry {
    on: On,
    symbology: Option<Spanned<String>>,
    data: Option<Spanned<String>>,
    at: Option<Spanned<Vec<Length>>>,
    replace: Option<Spanned<String>>,
    /// The other keys, which should be those of `make`.
    settings: Vec<(Spanned<String>, Value)>,
}

impl Entry {
    const OWN_KEYS: [&str; 5] = ["on", "symbology", "data", "at", "replace"];

    fn setting(&self, name: &str) -> Option<&Value> {
        self.settings.iter().find(|(key, _)| key.get_ref() == name).map(|(_, value)| value)
    }
}

/// By hand, because serde's `flatten` would lose the places of the other keys.
impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entry {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("keys under the heading [[stamp]]")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<Spanned<String>>()? {
            match key.get_ref().as_str() {
                "on" => self.on = map.next_value()?,
                "symbology" => self.symbology = Some(map.next_value()?),
                "data" => self.data = Some(map.next_value()?),
                "at" => self.at = Some(map.next_value()?),
                "replace" => self.replace = Some(map.next_value()?),
                _ => self.settings.push((key, map.next_value()?)),
            }
        }
        Ok(self)
    }
}

pub(super) fn parse(bytes: &[u8], device: &Device) -> Result<Rules, FileError> {
    let parser = Parser { file: UserFile::new(bytes)?, device };
    let File { duplex, piece_level, r#match: key, remove, stamp } = parser.file.parse()?;
    let remove = remove.iter().map(|name| parser.symbology(name).map(Symbology::name));
    Ok(Rules {
        duplex,
        piece_level,
        key,
        remove: remove.collect::<Result<_, _>>()?,
        rules: stamp.iter().map(|entry| parser.rule(entry)).collect::<Result<_, _>>()?,
        table: None,
    })
}

struct Parser<'a> {
    file: UserFile,
    device: &'a Device,
}

impl Parser<'_> {
    fn rule(&self, spanned: &Spanned<Entry>) -> Result<Rule, FileError> {
        let entry = spanned.get_ref();
        // A misspelt key is the likeliest cause of a missing one, so it is reported first.
        entry.settings.iter().try_for_each(|(key, _)| self.check_key(key))?;
        let missing = |key| self.error(spanned, format_args!("this [[stamp]] has no `{key}`"));
        let symbology =
            self.symbology(entry.symbology.as_ref().ok_or_else(|| missing("symbology"))?)?;
        let at = entry.at.as_ref().map(|at| self.point(at)).transpose()?;
        let place = match &entry.replace {
            Some(name) => Place::Replacing {
                symbology: self.symbology(name)?.name(),
                at,
                keeps_rotation: entry.setting("rotation").is_none(),
            },
            None => Place::At(at.ok_or_else(|| missing("at"))?),
        };
        let data = self.template(entry.data.as_ref().ok_or_else(|| missing("data"))?, place)?;
        let mut stamp = Stamp::new(symbology);
        for (key, value) in &entry.settings {
            let text = as_typed(key.get_ref(), value).map_err(|why| self.error(key, why))?;
            stamp = stamp.with(key.get_ref(), &text).map_err(|why| self.error(key, why))?;
        }
        stamp.settings.check(symbology).map_err(|why| self.error(spanned, why))?;
        let is_gs1 =
            entry.setting("gs1").is_some_and(|it| as_typed("gs1", it) == Ok("true".into()))
                || ["gs1", "databar"].iter().any(|family| symbology.name().starts_with(family));
        let bracket = if is_gs1 && data.begins_with_old_data() {
            // The old elements come in square brackets, and parentheses are then part of a value.
            if data.literals().any(|text| has_application_identifier(text, '(')) {
                let advice = "after {data}, write each GS1 application identifier in square brackets, as in [21]";
                return Err(self.error(spanned, advice));
            }
            Some('[')
        } else {
            data.first_literal().filter(|_| is_gs1 || symbology.name().starts_with("usps-"))
        };
        Ok(Rule { on: entry.on, stamp, data, is_gs1, bracket, place })
    }

    fn check_key(&self, key: &Spanned<String>) -> Result<(), FileError> {
        let (name, settings) = (key.get_ref().as_str(), KEYS.iter().map(|key| key.name));
        if settings.clone().any(|setting| setting == name) {
            return Ok(());
        }
        let advice = match name {
            "format" | "duplex" | "piece_level" | "match" | "remove" => {
                "it belongs above the first [[stamp]]".into()
            }
            _ => did_you_mean(name, Entry::OWN_KEYS.into_iter().chain(settings)),
        };
        Err(self.error(key, format_args!("unknown key `{name}`; {advice}")))
    }

    fn template(&self, data: &Spanned<String>, place: Place) -> Result<Template, FileError> {
        let template = Template::parse(data.get_ref()).map_err(|why| self.error(data, why))?;
        if matches!(place, Place::At(_)) && template.fields().any(|field| *field == Field::Data) {
            return Err(self.error(data, "{data} is only for a [[stamp]] that has `replace`"));
        }
        Ok(template)
    }

    fn point(&self, at: &Spanned<Vec<Length>>) -> Result<Point, FileError> {
        match at.get_ref()[..] {
            [x, y] => Ok(Point::new(x.inches, y.inches)),
            _ => {
                Err(self
                    .error(at, r#"`at` is two lengths, across and down, as in ["0.25in", "4in"]"#))
            }
        }
    }

    fn symbology(&self, name: &Spanned<String>) -> Result<&Symbology, FileError> {
        user_file::symbology_named(self.device, name.get_ref()).map_err(|why| self.error(name, why))
    }

    fn error<T>(&self, place: &Spanned<T>, message: impl Display) -> FileError {
        self.file.error_at(place.span().start, message)
    }
}

/// A value as it would follow its flag of `make`.
fn as_typed(key: &str, value: &Value) -> Result<String, String> {
    let is_hex = KEYS.iter().any(|known| known.name == key && known.value == Some("HEX"));
    match value {
        Value::String(text) => Ok(text.clone()),
        // TOML gives the same number for 17 and 0x11, but `make` would read the first as X'17'.
        Value::Integer(10..) if is_hex => {
            Err(format!(r#"`{key}` is hex digits in quotes, such as "1B""#))
        }
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(switch) => Ok(switch.to_string()),
        _ => Err(format!("`{key}` takes one number, one string, true or false")),
    }
}
