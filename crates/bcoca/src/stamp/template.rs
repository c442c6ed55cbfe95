//! The `data` of a rule: text with fields in braces, such as `{piece:06}{tle.ZIP}`.
//!
//! A template is parsed once. The values that fill it are appended as they are, so a brace in a
//! TLE or a table means nothing.

use std::fmt::{self, Display, Write};

use super::Counter;

/// No symbology holds more characters than this, so a wider field is a slip of the keyboard.
const WIDEST_PADDING: usize = 8000;

/// What a pair of braces stands for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Field {
    Counter(Counter),
    Tle(String),
    Column(String),
    /// The data of the symbol that is being replaced.
    Data,
}

/// What a field holds on one page.
#[derive(Debug, Clone, Copy)]
pub(super) enum Value<'a> {
    Number(u64),
    Text(&'a str),
}

#[derive(Debug, Clone)]
pub(super) struct Template(Vec<Part>);

#[derive(Debug, Clone)]
enum Part {
    Literal(String),
    Field { field: Field, width: Option<usize> },
}

impl Template {
    pub(super) fn parse(mut text: &str) -> Result<Self, String> {
        let (mut parts, mut literal) = (Vec::new(), String::new());
        while let Some(brace) = text.find(['{', '}']) {
            literal += &text[..brace];
            text = &text[brace..];
            if text.starts_with("{{") || text.starts_with("}}") {
                literal += &text[..1];
                text = &text[2..];
                continue;
            }
            let opened =
                text.strip_prefix('{').ok_or("a } closes no field; write }} for a brace")?;
            let inside;
            (inside, text) = opened
                .split_once('}')
                .filter(|(inside, _)| !inside.contains('{'))
                .ok_or("a { is not closed; write {{ for a brace")?;
            if !literal.is_empty() {
                parts.push(Part::Literal(std::mem::take(&mut literal)));
            }
            parts.push(Part::parse_field(inside)?);
        }
        literal += text;
        if !literal.is_empty() {
            parts.push(Part::Literal(literal));
        }
        Ok(Self(parts))
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.0.iter().filter_map(|part| match part {
            Part::Field { field, .. } => Some(field),
            Part::Literal(_) => None,
        })
    }

    /// The first character but for blanks, if the rule itself gives it and no field does.
    pub(super) fn first_literal(&self) -> Option<char> {
        match self.0.first()? {
            Part::Literal(text) => text.trim_start().chars().next(),
            Part::Field { .. } => None,
        }
    }

    pub(super) fn literals(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|part| match part {
            Part::Literal(text) => Some(text.as_str()),
            Part::Field { .. } => None,
        })
    }

    pub(super) fn begins_with_old_data(&self) -> bool {
        matches!(self.0.first(), Some(Part::Field { field: Field::Data, .. }))
    }

    /// The text for one symbol.
    pub(super) fn fill<'a>(
        &self,
        mut value_of: impl FnMut(&Field) -> Result<Value<'a>, String>,
    ) -> Result<String, String> {
        let mut out = String::new();
        for part in &self.0 {
            let (field, width) = match part {
                Part::Literal(text) => {
                    out += text;
                    continue;
                }
                Part::Field { field, width } => (field, width),
            };
            let value = value_of(field)?;
            if let &Some(width) = width {
                out.extend(std::iter::repeat_n('0', zeros(field, value, width)?));
            }
            // Writing to a string cannot fail.
            let _ = write!(out, "{value}");
        }
        Ok(out)
    }
}

/// How many zeros pad a value. A machine reads a padded field by its place in the data, so one
/// that is too wide would shift all the others, and an empty one would pass for the number 0.
fn zeros(field: &Field, value: Value<'_>, width: usize) -> Result<usize, String> {
    let length = match value {
        Value::Number(number) => number.checked_ilog10().map_or(1, |power| power as usize + 1),
        Value::Text("") => return Err(format!("{{{field}:0{width}}} is empty")),
        Value::Text(text) => text.chars().count(),
    };
    width.checked_sub(length).ok_or_else(|| {
        format!("{{{field}:0{width}}} is {value}, which is too wide for its padding of {width}")
    })
}

impl Part {
    /// `inside` is what stands between the braces. The name of a TLE or column may hold a colon.
    fn parse_field(inside: &str) -> Result<Self, String> {
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
        let Some((name, padding)) = inside.rsplit_once(':').filter(|(_, it)| is_number(it.trim()))
        else {
            return Ok(Self::Field { field: Field::named(inside.trim())?, width: None });
        };
        let field = Field::named(name.trim())?;
        let width = padding.trim().strip_prefix('0').and_then(|digits| digits.parse().ok());
        match width {
            Some(1..=WIDEST_PADDING) => Ok(Self::Field { field, width }),
            _ => {
                Err(format!("in {{{inside}}}, padding is a zero and a width, as in {{{field}:06}}"))
            }
        }
    }
}

impl Field {
    fn named(name: &str) -> Result<Self, String> {
        let counter = Counter::ALL.into_iter().find(|counter| counter.name() == name);
        match (counter, name.split_once('.')) {
            (Some(counter), _) => Ok(Self::Counter(counter)),
            (_, Some(("tle", name))) if !name.is_empty() => Ok(Self::Tle(name.into())),
            (_, Some(("table", name))) if !name.is_empty() => Ok(Self::Column(name.into())),
            _ if name == "data" => Ok(Self::Data),
            _ => Err(format!(
                "there is no field {{{name}}}; the fields are {}, tle.NAME, table.COLUMN and data, \
                 and :06 after one pads it with zeros",
                Counter::ALL.map(Counter::name).join(", ")
            )),
        }
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Counter(counter) => f.write_str(counter.name()),
            Self::Tle(name) => write!(f, "tle.{name}"),
            Self::Column(name) => write!(f, "table.{name}"),
            Self::Data => f.write_str("data"),
        }
    }
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every counter is 120, and every other field is `text`.
    fn filled(template: &str, text: &str) -> Result<String, String> {
        Template::parse(template)?.fill(|field| match field {
            Field::Counter(_) => Ok(Value::Number(120)),
            _ => Ok(Value::Text(text)),
        })
    }

    #[test]
    fn fields_are_filled_and_padded() {
        for (template, expected) in [
            ("{piece:06}{sheet:03}{sheets}", "000120120120"),
            ("A{tle.ZIP:05}-{table.Post code}", "A000é7-é7"),
            ("{{{page}}} }}{{", "{120} }{"),
            ("{ job_page :04 }", "0120"),
            ("", ""),
        ] {
            assert_eq!(filled(template, "é7").as_deref(), Ok(expected));
        }
    }

    #[test]
    fn a_value_is_never_read_as_a_template() {
        assert_eq!(filled("{data}", "{piece}{{}").as_deref(), Ok("{piece}{{}"));
    }

    #[test]
    fn a_name_may_hold_a_colon_or_a_dot() {
        let template = Template::parse("{tle.a:b}{table.No. 1:02}").unwrap();
        let expected = [Field::Tle("a:b".into()), Field::Column("No. 1".into())];
        assert!(template.fields().eq(&expected));
    }

    #[test]
    fn nothing_is_cut_or_guessed() {
        for (template, text, cause) in [
            ("{sheet:02}", "", "{sheet:02} is 120, which is too wide"),
            ("{tle.A:02}", "abc", "{tle.A:02} is abc, which is too wide"),
            ("{tle.A:02}", "", "is empty"),
            ("{piece:6}", "", "as in {piece:06}"),
            ("{piece:0}", "", "as in {piece:06}"),
            ("{piece:099999999999999999999}", "", "as in {piece:06}"),
            ("{peice}", "", "no field {peice}"),
            ("{tle.}", "", "no field {tle.}"),
            ("{piece", "", "not closed"),
            ("{piece{page}", "", "not closed"),
            ("piece}", "", "closes no field"),
        ] {
            let error = filled(template, text).unwrap_err();
            assert!(error.contains(cause), "{template}: {error}");
        }
    }
}
