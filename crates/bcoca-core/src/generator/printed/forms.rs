//! What each type takes, in words. A processor's exception speaks of one modifier's BSA; whoever
//! typed the data needs to hear of every form.

use alloc::format;
use alloc::string::String;

use bcoca_symbology::upc_ean::Main;

use super::{Number, is_separator, retail};
use crate::generator::data::Coding;
use crate::{Condition, Exception, Symbology};

/// Whether the exception is about how long the data is, not about one of its characters.
pub(in crate::generator) fn is_of_length(exception: &Exception) -> bool {
    exception.condition() == Condition::DataLength
        || exception.found().ends_with(" characters")
        || exception.found().ends_with(" character")
}

/// The exception with all the forms that are allowed. `modifier` is the one that was asked for.
pub(in crate::generator) fn explain(
    exception: Exception,
    symbology: &Symbology,
    modifier: Option<u8>,
    text: &str,
) -> Exception {
    let Some(forms) = forms(symbology, modifier).filter(|_| exception.field() == "data") else {
        return exception;
    };
    if !is_of_length(&exception) {
        return exception.with_hint(&format!("{} takes {forms}", symbology.name));
    }
    // Only a type of digits is sure to have its own fault in a letter.
    let is_numeric = !matches!(symbology.name, "australia-post" | "mailmark" | "usps-container");
    let is_foreign =
        |it: char| !it.is_ascii_digit() && !is_separator(it) && !"+()[]\x1D".contains(it);
    let is_retail = retail::parts(symbology).0.is_some();
    let number = if is_retail { retail::unlabelled(text) } else { text };
    let mut unlabelled = text.chars().enumerate().skip(text.len() - number.len());
    let found = match unlabelled.find(|&(_, it)| is_numeric && is_foreign(it)) {
        Some((position, character)) => format!("{character:?} at position {position}"),
        None if is_numeric => {
            let digits = number.bytes().filter(u8::is_ascii_digit).count();
            let stray = if Number::read(number).is_some() || number.is_empty() {
                ""
            } else {
                " and other signs"
            };
            format!("{digits} digit{}{stray}", if digits == 1 { "" } else { "s" })
        }
        None => format!("{} characters", text.chars().count()),
    };
    Exception::new(exception.condition(), (exception.offset(), exception.field()), found, forms)
        .with_ipds_detail(exception.ipds_detail())
        .in_symbol(0)
}

fn forms(symbology: &Symbology, modifier: Option<u8>) -> Option<String> {
    let forms = match (symbology.name, modifier) {
        ("postnet", None) => {
            "5, 9 or 11 digits, or 6, 10 or 12 with the check digit; any number with modifier 03"
        }
        ("postnet", Some(0)) => "5 digits, or 6 with the check digit, with this modifier",
        ("postnet", Some(1)) => "9 digits, or 10 with the check digit, with this modifier",
        ("postnet", Some(2)) => "11 digits, or 12 with the check digit, with this modifier",
        ("planet", _) => "11 digits, or 12 with the check digit",
        ("intelligent-mail", None) => {
            "20, 25, 29 or 31 digits: a tracking code of 20, and a routing code of 5, 9 or 11 or none"
        }
        ("intelligent-mail", Some(_)) => "20, 25, 29 or 31 digits with modifier 00, 01, 02 or 03",
        ("usps-package", _) => {
            "22, 26, 30 or 34 digits: a package identifier, after any 420 and a ZIP Code of 5 or \
             9 digits; also written (420)...(92)..."
        }
        ("usps-container", _) => {
            "21 characters: 99, M, and a Mailer ID and a serial number of 6 and 12 or of 9 and 9"
        }
        ("mailmark", _) => {
            "22 characters (Barcode C, modifier 00) or 26 (Barcode L, modifier 01), less any blanks \
             at the end"
        }
        ("australia-post", None) => {
            "a sorting code of 8 digits, then up to 15 digits or up to 10 of 0-9, A-Z, a-z, space \
             and #; or the printed form, with the format control code and a blank first"
        }
        _ => return forms_of_products(symbology),
    };
    Some(forms.into())
}

fn forms_of_products(symbology: &Symbology) -> Option<String> {
    if Coding::of(symbology) == Coding::DataBarGtin {
        return Some("14 digits with the check digit, which may follow (01) or [01]".into());
    }
    let (main, supplement) = retail::parts(symbology);
    let main = match main? {
        Main::UpcA => "11 digits, or 12 with the check digit",
        Main::Ean8 => "7 digits, or 8 with the check digit",
        Main::Ean13 => "12 digits, or 13 with the check digit",
        Main::UpcE => {
            "6 digits, 7 with the number system first, or 8 with the check digit too; or before \
             zero suppression 10, 11 or 12 digits in the same way"
        }
    };
    Some(match supplement {
        0 => main.into(),
        digits => format!("{main}; then the {digits} digits of the supplement"),
    })
}
