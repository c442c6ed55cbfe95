//! UPC and EAN numbers as they stand on a product.

use alloc::format;
use alloc::string::String;

use bcoca_symbology::Modules;
use bcoca_symbology::upc_ean::{self, Main};

use super::{GS1_WEIGHTS, Number, Reading, check_digit, verify, without_check_digit};
use crate::Symbology;
use crate::generator::{Error, invalid};

/// The main symbol and the digits of its supplement, as a name such as `ean13+5` gives them.
pub(super) fn parts(symbology: &Symbology) -> (Option<Main>, usize) {
    let (main, supplement) = symbology.name.split_once('+').unwrap_or((symbology.name, ""));
    let main = match main {
        "upc-a" => Some(Main::UpcA),
        "upc-e" => Some(Main::UpcE),
        "ean8" => Some(Main::Ean8),
        "ean13" => Some(Main::Ean13),
        _ => None,
    };
    (main, supplement.parse().unwrap_or(0))
}

/// A book or a score has a label before its number.
pub(super) fn unlabelled(text: &str) -> &str {
    let rest =
        ["ISBN-13:", "ISBN-13 ", "ISBN:", "ISMN:", "ISBN", "ISMN"].map(|it| text.strip_prefix(it));
    rest.into_iter().flatten().next().unwrap_or(text)
}

pub(super) fn read(symbology: &Symbology, text: &str) -> Reading {
    let (main, supplement) = parts(symbology);
    // A supplement may follow a `+`.
    let bare = unlabelled(text).replacen('+', " ", usize::from(supplement > 0));
    let Some(number) = Number::read(&bare) else { return Ok(None) };
    let (Some(main), Some(length)) = (main, number.digits.len().checked_sub(supplement)) else {
        return Ok(Some(number.digits));
    };
    // An earlier gap proves nothing: the check digit often stands apart too.
    if supplement > 0 && !number.ends_with_group_at(length) {
        return Err(invalid(format_args!(
            "the supplement, after the last gap in {text}, must have {supplement} digits"
        )));
    }
    let (digits, supplement) = number.digits.split_at(length);
    let data = match (main, length) {
        (Main::UpcA, 12) | (Main::Ean8, 8) | (Main::Ean13, 13) => {
            without_check_digit(digits, GS1_WEIGHTS)?.into()
        }
        (Main::UpcE, 6) => expand(digits)?,
        (Main::UpcE, 7) => expand(after_number_system(digits)?)?,
        (Main::UpcE, 8) => {
            let expanded = expand(&after_number_system(digits)?[..6])?;
            verify(digits, &digits[7..], check_digit(&expanded, GS1_WEIGHTS))?;
            expanded
        }
        (Main::UpcE, 11) => after_number_system(digits)?.into(),
        (Main::UpcE, 12) => after_number_system(without_check_digit(digits, GS1_WEIGHTS)?)?.into(),
        _ => digits.into(),
    };
    Ok(Some(data + supplement))
}

fn after_number_system(digits: &str) -> Result<&str, Error> {
    digits.strip_prefix('0').ok_or_else(|| {
        invalid(format_args!("the number system is {}; BCOCA's UPC-E has only 0", &digits[..1]))
    })
}

/// The ten digits that UPC-E's six stand for. The sixth says where the zeros were.
fn expand(short: &str) -> Result<String, Error> {
    let (digits, last) = short.split_at(5);
    let expanded = match last {
        "0" | "1" | "2" => format!("{}{last}0000{}", &digits[..2], &digits[2..]),
        "3" => format!("{}00000{}", &digits[..3], &digits[3..]),
        "4" => format!("{}00000{}", &digits[..4], &digits[4..]),
        _ => format!("{digits}0000{last}"),
    };
    // A number has one short form, and a receiver would print that one in place of any other.
    let shown = upc_ean::encode(expanded.as_bytes(), Some(Main::UpcE), None, &mut Modules::new());
    if shown.is_ok_and(|shown| shown.main()[1..7] == *short.as_bytes()) {
        Ok(expanded)
    } else {
        Err(invalid(format_args!("no UPC number is shortened to {short}; try its ten digits")))
    }
}
