//! Code 128, UCC/EAN 128 and GS1-128: modifiers X'02' to X'04'.

use alloc::string::String;

use bcoca_symbology::code128::{Encoder, FNC1, StartRule};
use bcoca_symbology::{Error, gs1};

use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::Layout;
use crate::{Condition, Symbol};

/// Data characters after the leading FNC1 (Table 35).
const MAX_GS1_LENGTH: usize = 48;
const WITHOUT_PARENTHESES: u8 = 3;

/// Encodes the symbol's data and lays out its bars. Returns the module width.
#[inline]
pub(super) fn draw(
    bsa: &Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
    start: StartRule,
) -> Step<f64> {
    let encoded = encoder.encode(&symbol.data, start, &mut symbol.modules);
    encoded.map_err(|error| match error {
        Error::Character { position, .. } => bsa.faults(symbol).character(
            Condition::Character,
            position,
            "the characters of code page 1303",
        ),
        other => bsa.faults(symbol).of_encoder(other),
    })?;
    Ok(layout.place_modules(symbol))
}

pub(super) fn plain(
    bsa: &Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    bsa.translate_limited(symbol)?;
    let module = draw(bsa, encoder, layout, symbol, StartRule::Original)?;
    if layout.header.hri {
        symbol.push_printable_data();
        layout.set_hri(symbol, layout.usual_hri_style(module));
    }
    Ok(())
}

pub(super) fn gs1(
    bsa: &Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    bsa.translate(symbol);
    let leading = usize::from(symbol.data.first() == Some(&FNC1));
    if symbol.data.len() - leading > MAX_GS1_LENGTH && !bsa.waivers.length {
        return Err(bsa.faults(symbol).length(Condition::DataLength, "FNC1 and at most 48 more"));
    }
    // Code 128 itself has all of ASCII. FNC2 to FNC4 would change what a reader makes of the rest.
    if !(bsa.waivers.data_rules && symbol.data.iter().all(|&it| it.is_ascii() || it == FNC1)) {
        check_gs1_characters(bsa, symbol)?;
    }
    if leading == 0 && !bsa.waivers.data_rules {
        return Err(bsa.faults(symbol).character(Condition::Gs1Data, 0, "FNC1 (X'8F') first"));
    }
    read_elements(bsa, layout, symbol, leading, bsa.modifier() != WITHOUT_PARENTHESES)?;
    let module = draw(bsa, encoder, layout, symbol, StartRule::Gs1)?;
    if layout.header.hri {
        layout.set_hri(symbol, layout.usual_hri_style(module));
    }
    Ok(())
}

/// Table 35: letters, digits and FNC1, and the twenty marks of its note 4.
#[inline]
pub(super) fn check_gs1_characters(bsa: &Bsa<'_>, symbol: &Symbol) -> Step {
    let valid = |byte: &u8| {
        byte.is_ascii_alphanumeric()
            || matches!(*byte, FNC1 | b'!' | b'"' | b'%'..=b'/' | b':'..=b'?' | b'_')
    };
    let Some(position) = symbol.data.iter().position(|byte| !valid(byte)) else { return Ok(()) };
    let allowed = "letters, digits, FNC1 (X'8F') and !\"%&'()*+,-./:;<=>?_";
    Err(bsa.faults(symbol).character(Condition::Character, position, allowed))
}

/// Validates the element string from `start` on, and writes it as the text if there is to be HRI.
#[inline]
pub(super) fn read_elements(
    bsa: &Bsa<'_>,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
    start: usize,
    parentheses: bool,
) -> Step {
    let Symbol { data, text, .. } = symbol;
    let result = gs1::elements(&data[start..]).try_for_each(|element| {
        let element = element?;
        if layout.header.hri {
            push_element(text, element.ai(), element.value(), parentheses);
        }
        Ok(())
    });
    if result.is_err() && bsa.waivers.data_rules {
        // Where the element strings end is not known, so none gets its parentheses.
        text.clear();
        if layout.header.hri {
            symbol.push_printable_data();
        }
        return Ok(());
    }
    result.map_err(|error| match error {
        Error::Gs1 { position, ai, allowed } => {
            bsa.faults(symbol).of_encoder(Error::Gs1 { position: start + position, ai, allowed })
        }
        other => bsa.faults(symbol).of_encoder(other),
    })
}

#[inline]
pub(super) fn push_element(text: &mut String, ai: &[u8], value: &[u8], parentheses: bool) {
    text.extend(parentheses.then_some('('));
    ai.iter().for_each(|&digit| text.push(char::from(digit & 0x7F)));
    text.extend(parentheses.then_some(')'));
    Symbol::push_ascii(text, value);
}
