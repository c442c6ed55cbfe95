//! Remedies for the faults of a BSA's header and special functions, and for those of 2D data.
//!
//! The numbers in brackets are offsets in the BSA, as Tables 20 to 33 give them.

use alloc::vec;
use alloc::vec::Vec;

use super::trial::{Failure, Remedy, Trial};
use crate::Condition;
use crate::symbology::Family;

/// Bits of the control flags, byte 5 of every 2D type.
const IGNORE_ESCAPES: u8 = 0x40;
const TOO_MUCH_DATA: u8 = 0x20;
/// Aztec Code's modifiers, and its value for the default layers or error correction.
const RUNE: u8 = 2;
const SMALLEST_FORMAT: u8 = 3;
const DEFAULT: u8 = 0xFF;

/// The remedies that are worth a trial, the best first.
pub(super) fn remedies(trial: &Trial, failure: &Failure) -> Vec<Remedy> {
    let (bsa, offset) = (&trial.bsa, failure.exception.offset());
    let set = |value: u8, action: &str| vec![trial.mended(action, |it| it.bsa[offset] = value)];
    match failure.exception.condition() {
        Condition::Origin => {
            let value = u16::from_be_bytes([bsa[offset], bsa[offset + 1]]);
            let action = format_args!("place the symbol at {value}");
            vec![trial.mended(action, |it| it.waivers.origin[usize::from(offset > 1)] = true)]
        }
        Condition::HriPosition => set(bsa[0] & !0x60, "use the default position"),
        Condition::Banner | Condition::BannerEmpty | Condition::BannerLength => {
            vec![trial.mended("leave out the banner", |it| it.bsa[6] |= 0x80)]
        }
        Condition::QrTooMuchData
        | Condition::AztecTooMuchData
        | Condition::DataMatrixTooMuchData
        | Condition::HanXinTooMuchData => {
            vec![trial.mended("use a larger symbol", |it| it.bsa[5] &= !TOO_MUCH_DATA)]
        }
        Condition::DataLength
        | Condition::Pdf417TooMuchData
        | Condition::AztecReaderInitialization
            if failure.is_of_data() =>
        {
            more_room(trial)
        }
        Condition::Character => {
            let carrier = matches!(trial.descriptor.symbology.family, Family::MaxiCode);
            let plain_mode = (carrier && bsa[6] < 4).then(|| maxicode_mode_4(trial));
            backslashes_as_data(trial, failure).into_iter().chain(plain_mode).collect()
        }
        Condition::MaxiCodeMode => vec![maxicode_mode_4(trial)],
        Condition::Pdf417Columns => {
            // Under four columns, a symbol has more frame than data.
            let level = bsa[8].min(8);
            (4..=30).chain([3, 2, 1]).map(|columns| pdf417(trial, columns, level)).collect()
        }
        Condition::QrConversion if bsa[failure.data_start..].iter().all(is_invariant) => {
            set(1, "translate from code page 500")
        }
        Condition::AztecLayers if trial.descriptor.modifier == RUNE => set(0, "use no layers"),
        Condition::AztecLayers => set(DEFAULT, "use the smallest symbol"),
        Condition::AztecLevel => set(DEFAULT, "use the recommended level"),
        Condition::AztecIdLength => vec![trial.mended("leave out the ID", |it| {
            it.bsa.drain(14..14 + usize::from(bsa[13]));
            it.bsa[13] = 0;
        })],
        // Every symbol of the set gets the same new ID, so they still belong together.
        Condition::AztecId => vec![trial.mended("use hyphens for the spaces of the ID", |it| {
            let (space, hyphen) = if bsa[5] & 0x80 == 0 { (b' ', b'-') } else { (0x40, 0x60) };
            let id = &mut it.bsa[14..14 + usize::from(bsa[13])];
            id.iter_mut().filter(|byte| **byte == space).for_each(|byte| *byte = hyphen);
        })],
        Condition::HanXinVersion => set(0, "use the smallest version that fits"),
        Condition::HanXinLevel => set(2, "use level 2"),
        // EC-0F3B is not among these: without the groups' length, the data has no known start.
        condition if (0x0F30..=0x0F3A).contains(&condition.code()) => {
            without_images(trial).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// Other choices of a 2D type under which its largest symbol holds more.
fn more_room(trial: &Trial) -> Vec<Remedy> {
    let bsa = &trial.bsa;
    let lower_levels = |levels: core::ops::Range<u8>| {
        let lower = |level| trial.mended("use less error correction", |it| it.bsa[8] = level);
        levels.rev().map(lower).collect()
    };
    match trial.descriptor.symbology.family {
        Family::Qr | Family::QrWithImage => lower_levels(0..bsa[8].min(3)),
        Family::HanXin => lower_levels(1..bsa[8]),
        Family::MaxiCode if bsa[6] == 5 => vec![maxicode_mode_4(trial)],
        Family::DataMatrix => {
            vec![trial.mended("choose the encodation automatically", |it| it.bsa[14] &= !0b111)]
        }
        Family::Aztec if trial.descriptor.modifier != RUNE => {
            let any_format = trial.mended("use the smallest symbol of either format", |it| {
                (it.descriptor.modifier, it.bsa[7]) = (SMALLEST_FORMAT, DEFAULT);
            });
            let weakest = any_format.trial.mended("use less error correction", |it| it.bsa[8] = 5);
            vec![any_format, weakest]
        }
        Family::Pdf417 => {
            // From 11 columns on, 928 codewords are the limit rather than 90 rows. 16 reach it.
            let (columns, level) = (bsa[6], bsa[8].min(8));
            let wider = (columns + 1..=11).map(|columns| (columns, level));
            let weaker = (0..level).rev().map(|level| (columns.max(11), level));
            let choices = wider.chain(weaker).chain([(16, 0)]);
            choices.map(|(columns, level)| pdf417(trial, columns, level)).collect()
        }
        _ => Vec::new(),
    }
}

/// With as few rows as possible.
fn pdf417(trial: &Trial, columns: u8, level: u8) -> Remedy {
    let action = format_args!("use {columns} characters per row and security level {level}");
    trial.mended(action, |it| it.bsa[6..=8].copy_from_slice(&[columns, 0xFF, level]))
}

/// The standard symbol, which carries any data as it stands.
fn maxicode_mode_4(trial: &Trial) -> Remedy {
    trial.mended("use mode 4", |it| it.bsa[6] = 4)
}

/// Data in which no backslash begins an escape was written without a thought of escapes. If some
/// do and some do not, the intent is unknown.
fn backslashes_as_data(trial: &Trial, failure: &Failure) -> Option<Remedy> {
    let (backslash, data) = (failure.backslash?, &trial.bsa[failure.data_start..]);
    let is_digit = |byte: &u8| matches!(byte, b'0'..=b'9' | 0xF0..=0xF9);
    // PDF417's escapes have three digits, and the others' six.
    let begins_escape = |at: usize| {
        let after = &data[at + 1..];
        after.first() == Some(&backslash)
            || after.get(..3).is_some_and(|it| it.iter().all(is_digit))
    };
    let has_escape = (0..data.len()).any(|at| data[at] == backslash && begins_escape(at));
    (!has_escape)
        .then(|| trial.mended("take backslashes as data", |it| it.bsa[5] |= IGNORE_ESCAPES))
}

/// Capitals, digits, the blank and `./-:` are the same in all of QR Code's EBCDIC code pages.
fn is_invariant(byte: &u8) -> bool {
    matches!(
        byte,
        0xC1..=0xC9 | 0xD1..=0xD9 | 0xE2..=0xE9 | 0xF0..=0xF9 | 0x40 | 0x4B | 0x60 | 0x61 | 0x7A
    )
}

/// `None` if the flags ask for the images alone.
fn without_images(trial: &Trial) -> Option<Remedy> {
    let bsa = &trial.bsa;
    let (has_symbol, length) = (bsa[14] & 0x40 == 0, u16::from_be_bytes([bsa[15], bsa[16]]));
    has_symbol.then(|| {
        trial.mended("leave out the images", |it| {
            it.bsa.splice(15..17 + usize::from(length), [0, 0]);
        })
    })
}
