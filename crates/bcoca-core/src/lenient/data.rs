//! Remedies for the data of a linear or postal type.
//!
//! A character is dropped or changed only where the type could not have carried it and it has no
//! meaning there. So a small letter in Code 39 has no remedy: it would scan as other data.

mod doubt;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use bcoca_symbology::code128::FNC1;
use doubt::{may_be_ebcdic_marks, may_lack_a_digit, scans_as_it_stands};

use super::trial::{Failure, Remedy, Trial};
use crate::code_page::{CodePage, looks_like_ascii};
use crate::descriptor::Descriptor;
use crate::generator::printed;
use crate::symbology::{Family, Symbology};

/// FNC1 in code page 1303. Data that is otherwise ASCII has it too.
const RAW_FNC1: u8 = 0x8F;
/// EBCDIC's blank, which is `@` in ASCII.
const RAW_BLANK: u8 = 0x40;
/// What stands for FNC1 in a number as it is printed.
const GS: u8 = 0x1D;

/// The data after translation, and what has been done to it.
#[derive(Clone)]
struct Mending {
    data: Vec<u8>,
    modifier: u8,
    /// Whether blanks may stand where digits belong, as they do for a number's leading zeros.
    may_lack_digits: bool,
    actions: Vec<&'static str>,
}

/// The remedies that are worth a trial, the best first.
pub(super) fn remedies(trial: &Trial, failure: &Failure) -> Vec<Remedy> {
    let Descriptor { symbology, modifier, .. } = trial.descriptor;
    let Some(code_page) = symbology.code_page else { return Vec::new() };
    let raw = &trial.bsa[failure.data_start..];
    let mut tidy = Mending::read(raw, code_page, symbology.family, modifier);
    if tidy.read_as_printed(&symbology).is_none() {
        return Vec::new();
    }
    tidy.tidy(symbology.family, symbology.code);
    let mut trimmed = tidy.clone();
    trimmed.trim();

    let may_break_rules = scans_as_it_stands(&tidy.data, symbology.family);
    let choices = [
        (&tidy, None, false),
        (&trimmed, None, false),
        (&tidy, Some("draw the data at its full length"), false),
        (&tidy, Some("encode the data as it stands"), may_break_rules),
    ];
    let with_data = choices.into_iter().filter(|(it, ..)| it.data.iter().any(|&it| it != FNC1));
    let remedy = |(mending, waiver, breaks_rules): (&Mending, Option<&str>, bool)| {
        let actions: Vec<_> = mending.actions.iter().copied().chain(waiver).collect();
        trial.mended(actions.join(" and "), |it| {
            it.bsa.truncate(failure.data_start);
            it.bsa.extend(&mending.data);
            it.descriptor.modifier = mending.modifier;
            it.waivers.translation = true;
            it.waivers.length = waiver.is_some();
            it.waivers.data_rules = breaks_rules;
        })
    };
    with_data.map(remedy).collect()
}

impl Mending {
    fn read(raw: &[u8], code_page: &CodePage, family: Family, modifier: u8) -> Self {
        let is_fnc1 = |byte| byte == RAW_FNC1 && code_page.get(byte) == FNC1;
        let others: Vec<_> = raw.iter().copied().filter(|&byte| !is_fnc1(byte)).collect();
        // Code 93 would take `a` to `d` for its shift characters.
        let has_shifts =
            matches!(family, Family::Code93) && others.iter().any(u8::is_ascii_lowercase);
        let is_ascii = looks_like_ascii(&others) && !may_be_ebcdic_marks(&others) && !has_shifts;
        let read = |&byte: &u8| if is_ascii && !is_fnc1(byte) { byte } else { code_page.get(byte) };
        let actions = is_ascii.then_some("read the data as ASCII").into_iter().collect();
        let mut data: Vec<_> = raw.iter().map(read).collect();
        // ASCII data may have been padded in EBCDIC. Only plain Code 128 has an `@` of its own.
        if is_ascii && !matches!(family, Family::Code128 | Family::Private) {
            data.iter_mut().rev().take_while(|it| **it == RAW_BLANK).for_each(|it| *it = b' ');
        }
        let unpadded = &data[..unpadded(&data)];
        let is_wide_gap = |pair: &[u8]| pair.iter().all(|byte| b" -".contains(byte));
        let may_lack_digits = unpadded.starts_with(b" ") || unpadded.windows(2).any(is_wide_gap);
        Self { data, modifier, may_lack_digits, actions }
    }

    /// Reads a number as the generator does. `None` if that finds it faulty or open to doubt.
    fn read_as_printed(&mut self, symbology: &Symbology) -> Option<()> {
        use Family::{
            Code39, DataBar, Gs1Code128, IntelligentMail, Kix, Planet, Postnet, UpcEan, UspsPackage,
        };
        let start = usize::from(self.data.first() == Some(&FNC1));
        let exchanged = |byte: u8, from: u8, to: u8| if byte == from { to } else { byte };
        let text = self.data[start..unpadded(&self.data)].iter();
        let text: String = text.map(|&byte| char::from(exchanged(byte, FNC1, GS))).collect();
        let reading = || printed::read(symbology, self.modifier, &text).ok();
        let data = match symbology.family {
            // `tidy` knows fewer forms of these, since a BSA of UPC-E's short length is more
            // likely cut short than zero-suppressed.
            UpcEan | IntelligentMail => return reading().map(drop),
            Code39 | DataBar | Gs1Code128 | Kix | Planet | Postnet | UspsPackage => reading()?,
            _ => Cow::Borrowed(&*text),
        };
        if data != text {
            let bytes = data.chars().map(|character| exchanged(character as u8, GS, FNC1));
            self.change("read the data as it is printed", |it| drop(it.splice(start.., bytes)));
        }
        Some(())
    }

    /// Makes the changes that cannot alter what the data means to this family.
    fn tidy(&mut self, family: Family, type_code: u8) {
        match family {
            // A blank is data in these.
            Family::Code39 | Family::Code93 | Family::Code128 | Family::AustraliaPost => {}
            // A private type may have any rules.
            Family::Private => {}
            Family::Mailmark => {
                self.capitalize();
                self.fit_mailmark();
            }
            Family::Postnet => {
                self.drop_separators(b" -");
                self.follow_digits(&[5, 9, 11]);
            }
            Family::Planet => self.drop_separators(b" -"),
            Family::IntelligentMail => {
                self.drop_separators(b" -");
                self.follow_digits(&[20, 25, 29, 31]);
            }
            Family::UpcEan if may_lack_a_digit(&self.data, type_code) => {}
            Family::UpcEan => {
                self.drop_separators(b" -");
                self.drop_check_digit(type_code);
            }
            Family::Rm4scc => {
                self.drop_separators(b" ");
                self.capitalize();
            }
            Family::JapanPost | Family::Codabar => {
                self.trim();
                self.capitalize();
            }
            Family::Gs1Code128 | Family::UspsContainer | Family::UspsPackage => {
                self.trim();
                let blanks = self.data.iter().take_while(|&&byte| byte == b' ').count();
                self.change("drop the leading blanks", |data| drop(data.drain(..blanks)));
                if self.data.get(..2).is_some_and(|ai| ai.iter().all(u8::is_ascii_digit)) {
                    self.change("supply the first FNC1", |data| data.insert(0, FNC1));
                }
            }
            _ => self.trim(),
        }
    }

    /// Edits the data, and notes the action if that made a difference.
    fn change(&mut self, action: &'static str, edit: impl FnOnce(&mut Vec<u8>)) {
        let before = self.data.clone();
        edit(&mut self.data);
        self.actions.extend((self.data != before).then_some(action));
    }

    fn trim(&mut self) {
        self.change("drop the trailing blanks", |data| data.truncate(unpadded(data)));
    }

    fn drop_separators(&mut self, separators: &[u8]) {
        self.trim();
        self.change("drop the separators", |data| data.retain(|byte| !separators.contains(byte)));
    }

    fn capitalize(&mut self) {
        self.change("use capitals", |data| data.make_ascii_uppercase());
    }

    /// Takes the modifier whose length the data has. `lengths` is indexed by modifier.
    fn follow_length(&mut self, lengths: &[usize]) {
        let fitting = (0..).zip(lengths).find(|(_, length)| **length == self.data.len());
        if let Some((modifier, _)) = fitting.filter(|&(modifier, _)| modifier != self.modifier) {
            self.modifier = modifier;
            self.actions.push("use the modifier for this length");
        }
    }

    /// ZIP+4 `00001-2345` with its zeros blanked must not become ZIP Code `12345`.
    fn follow_digits(&mut self, lengths: &[usize]) {
        if !self.may_lack_digits {
            self.follow_length(lengths);
        }
    }

    /// Mailmark's last field is filled with blanks, of which there may be too many or too few.
    fn fit_mailmark(&mut self) {
        const LENGTHS: [usize; 2] = [22, 26];
        let length = LENGTHS[usize::from(self.modifier)];
        if self.data.len() != LENGTHS[0] && unpadded(&self.data) <= length {
            self.change("fit the trailing blanks to the length", |data| data.resize(length, b' '));
        }
        self.follow_length(&LENGTHS);
    }

    /// A number as it is printed has its check digit, which the device adds by itself. UPC-E is
    /// left alone, since an eleventh digit might as well be its number system.
    fn drop_check_digit(&mut self, type_code: u8) {
        let (main, supplement) = match (type_code, self.modifier) {
            (0x03, _) => (11, 0),
            (0x06, 1) => (11, 2),
            (0x07, 1) => (11, 5),
            (0x08, _) => (7, 0),
            (0x09, _) => (12, 0),
            (0x16, 1) => (12, 2),
            (0x17, 1) => (12, 5),
            _ => return,
        };
        if self.data.len() == main + 1 + supplement && ends_in_check_digit(&self.data[..=main]) {
            self.change("drop the check digit, which is right", |data| _ = data.remove(main));
        }
    }
}

/// The length without trailing blanks.
fn unpadded(data: &[u8]) -> usize {
    data.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)
}

/// Table 19: from the right, the weights are 1 for the check digit, and then 3 and 1 by turns.
fn ends_in_check_digit(digits: &[u8]) -> bool {
    let weighted = digits.iter().rev().zip([1, 3].into_iter().cycle());
    let products = weighted.map(|(&digit, weight)| Some(char::from(digit).to_digit(10)? * weight));
    products.sum::<Option<u32>>().is_some_and(|sum| sum.is_multiple_of(10))
}
