//! Remedies for the data of a linear or postal type.
//!
//! A character is dropped or changed only where the type could not have carried it and it has no
//! meaning there. So a small letter in Code 39 has no remedy: it would scan as other data.

use alloc::vec::Vec;

use bcoca_symbology::code128::FNC1;

use super::trial::{Failure, Remedy, Trial};
use crate::code_page::{CodePage, looks_like_ascii};
use crate::descriptor::Descriptor;
use crate::symbology::Family;

/// FNC1 in code page 1303. Data that is otherwise ASCII has it too.
const RAW_FNC1: u8 = 0x8F;

/// The data after translation, and what has been done to it.
#[derive(Clone)]
struct Mending {
    data: Vec<u8>,
    modifier: u8,
    actions: Vec<&'static str>,
}

/// The remedies that are worth a trial, the best first.
pub(super) fn remedies(trial: &Trial, failure: &Failure) -> Vec<Remedy> {
    let Descriptor { symbology, modifier, .. } = trial.descriptor;
    let Some(code_page) = symbology.code_page else { return Vec::new() };
    let mut tidy = Mending::read(&trial.bsa[failure.data_start..], code_page, modifier);
    tidy.tidy(symbology.family, symbology.code);
    let mut trimmed = tidy.clone();
    trimmed.trim();

    // Parentheses belong to GS1's HRI. Bars that held them would scan as other data.
    let first = tidy.data.iter().find(|&&byte| byte != FNC1);
    let may_break_rules = first != Some(&b'(');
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
    fn read(raw: &[u8], code_page: &CodePage, modifier: u8) -> Self {
        let is_fnc1 = |byte| byte == RAW_FNC1 && code_page.get(byte) == FNC1;
        let others: Vec<_> = raw.iter().copied().filter(|&byte| !is_fnc1(byte)).collect();
        let is_ascii = looks_like_ascii(&others);
        let read = |&byte: &u8| if is_ascii && !is_fnc1(byte) { byte } else { code_page.get(byte) };
        let actions = is_ascii.then_some("read the data as ASCII").into_iter().collect();
        Self { data: raw.iter().map(read).collect(), modifier, actions }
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
                self.follow_length(&[5, 9, 11]);
            }
            Family::Planet => self.drop_separators(b" -"),
            Family::IntelligentMail => {
                self.drop_separators(b" -");
                self.follow_length(&[20, 25, 29, 31]);
            }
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
