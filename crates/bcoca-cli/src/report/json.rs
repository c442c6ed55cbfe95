//! JSON Lines for `check` and `inspect`.
//!
//! Written directly, because a general serialiser takes longer over a line than the processor
//! takes over its symbol.

use bcoca::stream::{Page, PlacedObject, Report, Side};
use bcoca::{Object, Pattern, Symbol, Transform};

/// Appends one object's line. `file` is given when there are several inputs.
pub(crate) fn write_object(
    out: &mut Vec<u8>,
    (file, page): (Option<&str>, &Page),
    (placed, object): (&PlacedObject, &Object),
    modules: bool,
) {
    let mut json = Json(out);
    json.raw("{\"page\":").integer(page.number()).raw(",\"offset\":").integer(placed.offset());
    for (key, name) in [(",\"file\":", file), (",\"resource\":", placed.source())] {
        if let Some(name) = name {
            json.raw(key).string(name);
        }
    }
    if !placed.is_on_page() {
        json.side(placed.side());
    }
    json.raw(",\"piece\":").integer(page.piece()).raw(",\"tle\":").tles(page);
    json.raw(",\"type\":").integer(object.bsd().type_code);
    json.raw(",\"modifier\":").integer(object.bsd().modifier);
    json.raw(",\"symbology\":").optional(object.symbology_name(), Json::string);
    json.raw(",\"exceptions\":").list(placed.reports(), Json::exception);
    let transform = object.page_transform();
    json.raw(",\"symbols\":")
        .list(object.symbols(), |json, symbol| json.symbol(symbol, &transform, modules));
    json.raw("}\n");
}

pub(super) struct Json<'a>(pub(super) &'a mut Vec<u8>);

impl Json<'_> {
    /// The side whose coordinates an object has, if it is on no page.
    fn side(&mut self, side: Side) -> &mut Self {
        self.raw(",\"sheet\":").integer(side.sheet());
        self.raw(",\"side\":").string(&side.face().to_string());
        self.raw(",\"copies\":").list([*side.copies().start(), *side.copies().end()], Self::integer)
    }

    fn tles(&mut self, page: &Page) -> &mut Self {
        self.raw("{");
        for (index, (name, value)) in page.tles().enumerate() {
            self.raw(if index > 0 { "," } else { "" }).string(name).raw(":").string(value);
        }
        self.raw("}")
    }

    fn exception(&mut self, report: Report<'_>) -> &mut Self {
        let (exception, condition) = (report.exception, report.exception.condition());
        self.raw("{\"code\":").string(&condition.to_string());
        self.raw(",\"ipds\":").string(&condition.ipds_id().to_string());
        self.raw(",\"symbol\":").optional(exception.symbol(), Self::integer);
        self.raw(",\"offset\":").integer(report.offset);
        self.raw(",\"terminates\":").raw(if report.terminates { "true" } else { "false" });
        self.raw(",\"message\":").string(&exception.to_string());
        self.raw(",\"action\":").string(report.action).raw("}")
    }

    fn symbol(&mut self, symbol: &Symbol, to_page: &Transform, modules: bool) -> &mut Self {
        let bounds = to_page.bounds(&symbol.bounds());
        self.raw("{\"index\":").integer(symbol.index());
        self.raw(",\"data\":").quoted(symbol.data(), symbol.data().iter().map(|&byte| byte.into()));
        self.raw(",\"hri\":").optional(symbol.hri(), Self::string);
        self.raw(",\"bounds\":")
            .list([bounds.x, bounds.y, bounds.width, bounds.height], Self::inches);
        if modules {
            self.raw(",\"modules\":").pattern(symbol.pattern());
        }
        self.raw("}")
    }

    fn pattern(&mut self, pattern: Pattern<'_>) -> &mut Self {
        match pattern {
            Pattern::Modules(grid) => {
                self.list(0..grid.height(), |json, y| json.bits(grid.row(y), grid.width(), *b"01"))
            }
            Pattern::Elements(elements) => {
                self.raw("[").bits(elements.words(), elements.len(), *b"nw").raw("]")
            }
            Pattern::Bars(bars) => {
                self.raw("[\"").0.extend(bars.iter().map(|bar| bar.letter() as u8));
                self.raw("\"]")
            }
            other => self.list(other.to_string().lines(), Self::string),
        }
    }

    /// The first `count` bits as a string, eight at a step.
    #[inline]
    fn bits(&mut self, words: &[u64], count: usize, [clear, set]: [u8; 2]) -> &mut Self {
        const ONES: u64 = u64::MAX / 0xFF;
        /// Each bit of the index in a byte of its own.
        static SPREAD: [u64; 256] = {
            let (mut table, mut index) = ([0; 256], 1);
            while index < table.len() {
                table[index] = table[index / 2] << 8 | (index % 2) as u64;
                index += 1;
            }
            table
        };
        self.raw("\"");
        let end = self.0.len() + count;
        for word in words {
            let letters = word.to_le_bytes().map(|byte| {
                (ONES * u64::from(clear) + SPREAD[usize::from(byte)] * u64::from(set - clear))
                    .to_le_bytes()
            });
            self.0.extend_from_slice(letters.as_flattened());
        }
        self.0.truncate(end);
        self.raw("\"")
    }

    #[inline]
    pub(super) fn raw(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    pub(super) fn integer(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.raw(itoa::Buffer::new().format(value))
    }

    /// To four decimals, which is finer than any printer's pel.
    #[inline]
    fn inches(&mut self, value: f64) -> &mut Self {
        let scaled = (value.abs() * 10_000.0 + 0.5) as u64;
        if value < 0.0 && scaled > 0 {
            self.raw("-");
        }
        self.integer(scaled / 10_000);
        let [a, b, c, d] = [1000, 100, 10, 1].map(|place| b'0' + (scaled / place % 10) as u8);
        self.0.extend_from_slice(&[b'.', a, b, c, d]);
        let zeros = [d, c, b].iter().take_while(|&&digit| digit == b'0').count();
        self.0.truncate(self.0.len() - zeros);
        self
    }

    #[inline]
    pub(super) fn string(&mut self, text: &str) -> &mut Self {
        self.quoted(text.as_bytes(), text.chars())
    }

    /// `bytes` are copied if they are plain ASCII; otherwise `characters`, which say the same, are
    /// written with every control character escaped.
    #[inline]
    fn quoted(&mut self, bytes: &[u8], characters: impl Iterator<Item = char>) -> &mut Self {
        self.raw("\"");
        if bytes.iter().fold(true, |plain, &byte| {
            plain & matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')
        }) {
            self.0.extend_from_slice(bytes);
        } else {
            characters.for_each(|character| self.escaped(character));
        }
        self.raw("\"")
    }

    fn escaped(&mut self, character: char) {
        match character {
            '"' | '\\' => self.0.extend([b'\\', character as u8]),
            _ if character.is_control() => {
                let hex = |nibble: u8| b"0123456789abcdef"[usize::from(nibble & 0xF)];
                self.raw("\\u00").0.extend([hex(character as u8 >> 4), hex(character as u8)]);
            }
            _ => self.0.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }

    #[inline]
    pub(super) fn optional<T>(
        &mut self,
        value: Option<T>,
        write: impl FnOnce(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        match value {
            Some(value) => write(self, value),
            None => self.raw("null"),
        }
    }

    #[inline]
    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        self.raw("[");
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.raw(",");
            }
            write(self, item);
        }
        self.raw("]")
    }
}
