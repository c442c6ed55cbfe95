//! The data of a 2D symbol: its bytes, and the escape that names their character set.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::maxicode::Mode;

use super::character_set::{self, GB_2312, GB_18030, LATIN_1, SHIFT_JIS, UTF_8};
use super::data::{Coding, Encoded, Lead};
use super::gs1::GS;
use super::{BarCode, Error, SpecialFunctions, invalid};

const BACKSLASH: u8 = b'\\';

impl BarCode<'_> {
    pub(super) fn check_eci(&self) -> Result<(), Error> {
        use Coding::{HanXin, Latin1, MaxiCode, Pdf417, Qr, Ultracode};
        match (self.eci, Coding::of(&self.symbology)) {
            (None, _) | (_, Latin1 | MaxiCode | HanXin | Qr | Pdf417 | Ultracode) => Ok(()),
            _ => Err(invalid(format_args!("{} has no ECI", self.symbology.name))),
        }
    }

    pub(super) fn message_of_bytes(&self, bytes: &[u8], coding: Coding) -> Result<Encoded, Error> {
        let (before, after) = bytes.split_at(self.carrier_length(bytes));
        self.message(before, self.eci, after, coding)
    }

    pub(super) fn message_of_text(&self, text: &str, coding: Coding) -> Result<Encoded, Error> {
        if let Some(eci) = self.eci {
            let (before, after) = text.split_at(self.carrier_length(text.as_bytes()));
            let after = character_set::encode(eci, after).map_err(|character| {
                invalid(format_args!("{character:?} is not a character of ECI {eci}"))
            })?;
            return self.message(before.as_bytes(), self.eci, &after, coding);
        }
        if text.is_ascii() || coding == Coding::Other {
            return self.message(text.as_bytes(), None, &[], coding);
        }
        if !matches!(coding, Coding::Qr | Coding::Pdf417)
            && let Ok(bytes) = character_set::encode(LATIN_1, text)
        {
            return self.message(&bytes, None, &[], coding);
        }
        // The ECI comes as late as it can, so that a MaxiCode carrier message stays before it.
        let (ascii, rest) = text.split_at(text.bytes().take_while(u8::is_ascii).count());
        // The sets for which the type has a compact mode; more readers know GB 2312 than GB 18030.
        let compact: &[u32] = match coding {
            Coding::HanXin => &[GB_2312, GB_18030],
            Coding::Qr if rest.chars().all(is_japanese) => &[SHIFT_JIS],
            _ => &[],
        };
        match compact.iter().find_map(|&eci| Some((eci, character_set::encode(eci, rest).ok()?))) {
            Some((eci, bytes)) => self.message(ascii.as_bytes(), Some(eci), &bytes, coding),
            None => self.message(ascii.as_bytes(), Some(UTF_8), rest.as_bytes(), coding),
        }
    }

    /// Any lead, the bytes in the default character set, the ECI, and the bytes that it governs.
    fn message(
        &self,
        before: &[u8],
        eci: Option<u32>,
        after: &[u8],
        coding: Coding,
    ) -> Result<Encoded, Error> {
        let mut bytes: Vec<u8> = match self.lead {
            None => Vec::new(),
            Some(Lead::ReaderProgramming) => br"\921".into(),
            Some(Lead::Industry(letter @ 100..)) => [letter - 100].into(),
            Some(Lead::Industry(number)) => format!("{number:02}").into(),
        };
        let has_escapes = eci.is_some() || self.lead == Some(Lead::ReaderProgramming);
        let written = |&byte: &u8| {
            core::iter::repeat_n(byte, if has_escapes && byte == BACKSLASH { 2 } else { 1 })
        };
        bytes.extend(before.iter().flat_map(written));
        if let Some(number) = eci {
            bytes.extend(escape(number, coding)?.bytes());
        }
        bytes.extend(after.iter().flat_map(written));
        Ok(Encoded { has_escapes, ..bytes.into() })
    }

    /// In MaxiCode's modes 2 and 3, no ECI may come before the postal code, the country and the
    /// service class have ended, each with GS. A format header before them has one more.
    fn carrier_length(&self, bytes: &[u8]) -> usize {
        let Some(SpecialFunctions::MaxiCode { options, .. }) = self.functions else { return 0 };
        if !matches!(options.mode, Mode::NumericPostalCode | Mode::AlphanumericPostalCode) {
            return 0;
        }
        let fields = if bytes.starts_with(b"[)>") { 4 } else { 3 };
        bytes.split_inclusive(|&byte| byte == GS).take(fields).map(<[u8]>::len).sum()
    }
}

/// PDF417 writes an ECI as the codewords of a Global Label Identifier, which count to 900.
fn escape(eci: u32, coding: Coding) -> Result<String, Error> {
    match (coding, eci) {
        (Coding::Pdf417, ..900) => Ok(format!(r"\927\{eci:03}")),
        (Coding::Pdf417, ..810_900) => Ok(format!(r"\926\{:03}\{:03}", eci / 900 - 1, eci % 900)),
        (Coding::Pdf417, ..811_800) => Ok(format!(r"\925\{:03}", eci - 810_900)),
        (Coding::Pdf417, _) => Err(invalid(format_args!("the ECI is {eci}; allowed: 0 to 811799"))),
        (_, ..1_000_000) => Ok(format!(r"\{eci:06}")),
        _ => Err(invalid(format_args!("the ECI is {eci}; allowed: 0 to 999999"))),
    }
}

/// ASCII, kana, kanji and the commonest marks. Shift JIS has Greek and Cyrillic too, but text in
/// those is better served by UTF-8.
fn is_japanese(character: char) -> bool {
    matches!(
        character,
        '\0'..='\u{7F}' | '\u{3000}'..='\u{3002}' | '\u{3041}'..='\u{30FE}' | '\u{4E00}'..='\u{9FFF}'
    )
}
