//! The settings that become special functions.
//!
//! A size that is asked for is kept: too much data is an error, not a bigger symbol.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::{Fnc1, StructuredAppend, aztec, data_matrix, han_xin, maxicode, pdf417, qr};

use super::values::{hex_byte, within};
use super::{Settings, Spelling};
use crate::Rect;
use crate::generator::data::Lead;
use crate::generator::{BarCode, Error, Image, ImageUnit, SpecialFunctions, invalid};

/// The local ID of the image that `image` names.
pub const IMAGE_ID: u16 = 1;
/// A fifth of the symbol's width in its middle, which level H makes up for with room to spare.
const CENTERED_IMAGE: &[Image] =
    &[Image::new(IMAGE_ID, Rect::new(40.0, 40.0, 20.0, 20.0), ImageUnit::Percent)];

type Result<T = ()> = core::result::Result<T, Error>;

/// The keys and values that the symbology has not taken yet.
pub(super) struct Functions<'a> {
    spelling: Spelling,
    left: Vec<(&'static str, &'a str)>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        let left = settings.functions.iter().map(|(&key, value)| (key, value.as_str()));
        Self { spelling: settings.spelling, left: left.collect() }
    }

    pub(super) fn apply(
        mut self,
        bar_code: &mut BarCode<'a>,
        data_length: usize,
        control_block: &'a mut String,
    ) -> Result {
        let name = bar_code.symbology.name;
        bar_code.functions = SpecialFunctions::usual(&bar_code.symbology, data_length);
        match &mut bar_code.functions {
            Some(SpecialFunctions::Aztec(options)) => self.aztec(options)?,
            Some(SpecialFunctions::DataMatrix(options)) => {
                self.data_matrix_size(options)?;
                bar_code.lead = self.data_matrix(options)?;
            }
            Some(SpecialFunctions::HanXin(options)) => self.han_xin(options)?,
            Some(SpecialFunctions::MaxiCode { options, zipper }) => {
                self.maxicode(options)?;
                *zipper = self.switch("zipper");
            }
            Some(SpecialFunctions::Package { banner, identification_bars }) => {
                *banner = self.text("banner").or(*banner).filter(|text| !text.is_empty());
                *identification_bars = !self.switch("no_identification_bars");
            }
            Some(SpecialFunctions::Pdf417(options)) => {
                self.pdf417(options)?;
                *control_block = self.control_block()?;
                options.control_block = control_block.as_bytes();
                bar_code.lead = self.reader_programming();
            }
            Some(SpecialFunctions::Qr(options)) => self.qr(options)?,
            Some(SpecialFunctions::QrWithImage(options, images)) => {
                if self.switch("image") {
                    (options.level, images.images) = (qr::Level::H, CENTERED_IMAGE);
                }
                self.qr(options)?;
                if !images.images.is_empty()
                    && !matches!(options.level, qr::Level::Q | qr::Level::H)
                {
                    return Err(
                        self.fault("image", "hides part of the symbol, which needs level Q or H")
                    );
                }
            }
            None if name == "code128" => bar_code.lead = self.reader_programming(),
            None if name == "ultracode" => {
                bar_code.modifier =
                    self.take("error_correction", "0 to 5", |it| within(it, 0..=5))?
            }
            None => {}
        }
        match self.left.first() {
            Some((key, _)) => Err(self.fault(key, &format!("does not apply to {name}"))),
            None => Ok(()),
        }
    }

    fn aztec(&mut self, options: &mut aztec::Options<'a>) -> Result {
        options.error_correction = self.number("error_correction")?;
        options.layers = self.number("size")?;
        if options.layers.is_some() {
            (options.format, options.fixed_size) = (aztec::Format::FullRange, true);
        }
        options.fnc1 = self.industry()?.map(Fnc1::Industry);
        options.reader_initialization = self.switch("reader_programming");
        if let Some(place) = self.structured_append(26, "file_id")? {
            let is_word = |id: &&str| id.bytes().all(|byte| byte.is_ascii_graphic());
            let id = self.take("file_id", "ASCII with no blank", |id| Some(id).filter(is_word))?;
            options.structured_append = Some((place, id.unwrap_or_default().as_bytes()));
        }
        Ok(())
    }

    fn data_matrix_size(&mut self, options: &mut data_matrix::Options) -> Result {
        let (rows, columns) = self.dimensions()?;
        (options.rows, options.columns) = (rows.map(u16::from), columns.map(u16::from));
        options.fixed_size = rows.or(columns).is_some();
        // Modifier X'01' only where no symbol of modifier X'00' has the size.
        options.dmre = !data_matrix::sizes(false).any(|(rows, columns)| {
            options.rows.is_none_or(|asked| asked == rows)
                && options.columns.is_none_or(|asked| asked == columns)
        });
        Ok(())
    }

    fn data_matrix(&mut self, options: &mut data_matrix::Options) -> Result<Option<Lead>> {
        use data_matrix::Function::{Industry, Macro05, Macro06, ReaderProgramming};
        use data_matrix::Scheme::{Ascii, Auto, Base256, C40, Edifact, Text, X12};
        self.at_most_one_of(&["industry", "macro", "reader_programming"])?;
        let names = ["auto", "ascii", "c40", "text", "x12", "edifact", "base256"];
        let schemes = [Auto, Ascii, C40, Text, X12, Edifact, Base256];
        options.scheme = self.one_of("scheme", names, schemes)?.unwrap_or_default();
        if let Some(place) = self.structured_append(16, "file_id")? {
            let id = self.take("file_id", "two numbers of 1 to 254, such as 1,15", |id| {
                let (first, second) = id.split_once(',')?;
                Some([within(first.trim(), 1..=254)?, within(second.trim(), 1..=254)?])
            })?;
            options.structured_append = Some((place, id.unwrap_or([1, 1])));
        }
        let envelope = self.take("macro", "05 or 06", |format| match format.parse() {
            Ok(5_u8) => Some(Macro05),
            Ok(6) => Some(Macro06),
            _ => None,
        })?;
        let indicator = self.industry()?;
        options.function = envelope
            .or(indicator.and(Some(Industry)))
            .or(self.switch("reader_programming").then_some(ReaderProgramming));
        Ok(indicator.map(Lead::Industry))
    }

    fn han_xin(&mut self, options: &mut han_xin::Options) -> Result {
        use han_xin::Level::{L1, L2, L3, L4};
        let level = self.one_of("error_correction", ["1", "2", "3", "4"], [L1, L2, L3, L4])?;
        options.level = level.unwrap_or(options.level);
        options.version = self.number("size")?;
        options.fixed_size = options.version.is_some();
        Ok(())
    }

    fn maxicode(&mut self, options: &mut maxicode::Options) -> Result {
        use maxicode::Mode::{
            AlphanumericPostalCode, FullEcc, NumericPostalCode, ReaderProgramming, Standard,
        };
        self.at_most_one_of(&["mode", "reader_programming"])?;
        let modes =
            [NumericPostalCode, AlphanumericPostalCode, Standard, FullEcc, ReaderProgramming];
        let mode = self.one_of("mode", ["2", "3", "4", "5", "6"], modes)?;
        let programming = self.switch("reader_programming").then_some(ReaderProgramming);
        options.mode = mode.or(programming).unwrap_or_default();
        options.structured_append = self.structured_append(8, "")?;
        Ok(())
    }

    fn pdf417(&mut self, options: &mut pdf417::Options<'_>) -> Result {
        let (rows, columns) = self.dimensions()?;
        (options.rows, options.columns) = (rows, columns.unwrap_or(options.columns));
        options.security_level = self.number("error_correction")?.unwrap_or(options.security_level);
        Ok(())
    }

    /// Table 30: the segment index, the file ID, the optional field of the segment count, and for
    /// the last segment the terminator.
    fn control_block(&mut self) -> Result<String> {
        self.at_most_one_of(&["control_block", "structured_append"])?;
        let Some((index, total)) = self.place(99_999, "file_id")? else {
            return Ok(self.text("control_block").unwrap_or_default().into());
        };
        let codeword = |number: &str| Some(format!(r"\{:03}", within(number.trim(), 0..=899)?));
        let file_id = self.take("file_id", "numbers of 0 to 899, such as 17,53", |id| {
            id.split(',').map(codeword).collect::<Option<String>>()
        })?;
        let file_id = file_id.as_deref().unwrap_or(r"\001");
        let terminator = if index == total { r"\922" } else { "" };
        Ok(format!(r"\928{index}{file_id}\923\001{total}{terminator}"))
    }

    fn qr(&mut self, options: &mut qr::Options) -> Result {
        use qr::Level::{H, L, M, Q};
        let level = self.one_of("error_correction", ["L", "M", "Q", "H"], [L, M, Q, H])?;
        options.level = level.unwrap_or(options.level);
        options.version = self.number("size")?;
        options.fixed_size = options.version.is_some();
        options.fnc1 = self.industry()?.map(Fnc1::Industry);
        if let Some(place) = self.structured_append(16, "parity")? {
            // Only the whole message gives it, and a reader that checks it drops a wrong one.
            let parity =
                self.take("parity", "one or two hex digits", hex_byte)?.ok_or_else(|| {
                    self.fault(
                        "parity",
                        "must be given: the exclusive or of all bytes of the message",
                    )
                })?;
            options.structured_append = Some((place, parity));
        }
        Ok(())
    }
}

/// The kinds of value.
impl<'a> Functions<'a> {
    fn fault(&self, key: &str, problem: &str) -> Error {
        invalid(format_args!("{} {problem}", self.spelling.of(key)))
    }

    fn has(&self, key: &str) -> bool {
        self.left.iter().any(|&(name, _)| name == key)
    }

    fn at_most_one_of(&self, keys: &[&str]) -> Result {
        let mut given = keys.iter().filter(|key| self.has(key));
        given.next().zip(given.next()).map_or(Ok(()), |(first, second)| {
            Err(self.fault(first, &format!("cannot be used with {}", self.spelling.of(second))))
        })
    }

    fn text(&mut self, key: &str) -> Option<&'a str> {
        let index = self.left.iter().position(|&(name, _)| name == key)?;
        Some(self.left.remove(index).1)
    }

    fn switch(&mut self, key: &str) -> bool {
        self.text(key).is_some()
    }

    fn take<T>(
        &mut self,
        key: &str,
        expected: &str,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some(text) = self.text(key) else { return Ok(None) };
        parse(text).map(Some).ok_or_else(|| self.spelling.unexpected(key, text, expected))
    }

    fn number(&mut self, key: &str) -> Result<Option<u8>> {
        self.take(key, "a number", |text| text.trim_end_matches('%').parse().ok())
    }

    fn one_of<T: Copy, const N: usize>(
        &mut self,
        key: &str,
        names: [&str; N],
        values: [T; N],
    ) -> Result<Option<T>> {
        let Some(text) = self.text(key) else { return Ok(None) };
        match names.iter().position(|name| name.eq_ignore_ascii_case(text)) {
            Some(index) => Ok(Some(values[index])),
            None => Err(self.spelling.unexpected(key, text, &names.join(", "))),
        }
    }

    /// Rows and columns, each `None` where it is 0.
    fn dimensions(&mut self) -> Result<(Option<u8>, Option<u8>)> {
        let given = self.take("size", "ROWSxCOLUMNS, such as 16x36", |text| {
            let (rows, columns) = text.split_once(['x', 'X']).unwrap_or((text, text));
            Some(
                [rows.parse().ok()?, columns.parse().ok()?].map(|it| Some(it).filter(|&it| it > 0)),
            )
        })?;
        Ok(given.unwrap_or_default().into())
    }

    /// The application indicator as a BSA has it.
    fn industry(&mut self) -> Result<Option<u8>> {
        self.take("industry", "two digits or a letter", |text| match *text.as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => Some(letter + 100),
            _ => within(text, 0..=99),
        })
    }

    fn reader_programming(&mut self) -> Option<Lead> {
        self.switch("reader_programming").then_some(Lead::ReaderProgramming)
    }

    /// The symbol's number and the total. `link` is the key that means nothing without them.
    fn place(&mut self, most: u32, link: &str) -> Result<Option<(u32, u32)>> {
        let Some(text) = self.text("structured_append") else {
            let needed = || format!("needs {}", self.spelling.of("structured_append"));
            return if self.has(link) { Err(self.fault(link, &needed())) } else { Ok(None) };
        };
        let place = text.split_once('/').and_then(|(index, total)| {
            let total = within(total, 2..=most)?;
            Some((within(index, 1..=total)?, total))
        });
        place.map(Some).ok_or_else(|| {
            let expected = format!("N/TOTAL, such as 2/3, with a total of 2 to {most}");
            self.spelling.unexpected("structured_append", text, &expected)
        })
    }

    fn structured_append(&mut self, most: u8, link: &str) -> Result<Option<StructuredAppend>> {
        let place = self.place(most.into(), link)?;
        Ok(place.map(|(index, total)| StructuredAppend { index: index as u8, total: total as u8 }))
    }
}
