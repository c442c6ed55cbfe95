//! Code 128, UCC/EAN 128 and GS1-128: modifiers X'02' to X'04'.

use alloc::string::String;

use bcoca_symbology::code128::{FNC1, StartRule};
use bcoca_symbology::{Error, gs1};

use crate::exception::Step;
use crate::job::Job;
use crate::{Condition, Symbol};

/// Data characters after the leading FNC1 (Table 35).
const MAX_GS1_LENGTH: usize = 48;
const WITHOUT_PARENTHESES: u8 = 3;

/// Encodes the symbol's data and lays out its bars. Returns the module width.
#[inline]
pub(super) fn draw(job: &mut Job<'_>, start: StartRule) -> Step<f64> {
    let encoded = job.encoders.code128.encode(&job.symbol.data, start, &mut job.symbol.modules);
    encoded.map_err(|error| match error {
        Error::Character { position, .. } => {
            job.character_fault(Condition::Character, position, "the characters of code page 1303")
        }
        other => job.data_fault(other),
    })?;
    Ok(job.lay_out_modules())
}

pub(super) fn plain(job: &mut Job<'_>) -> Step {
    job.translate_limited()?;
    let module = draw(job, StartRule::Original)?;
    if job.header.hri {
        job.symbol.push_printable_data();
        job.set_hri(job.usual_hri_style(module));
    }
    Ok(())
}

pub(super) fn gs1(job: &mut Job<'_>) -> Step {
    job.translate();
    let leading = usize::from(job.symbol.data.first() == Some(&FNC1));
    if job.symbol.data.len() - leading > MAX_GS1_LENGTH {
        return Err(job.length_fault(Condition::DataLength, "FNC1 and at most 48 more"));
    }
    let parentheses = job.modifier() != WITHOUT_PARENTHESES;
    check_gs1_characters(job, parentheses)?;
    if leading == 0 {
        return Err(job.character_fault(Condition::Gs1Data, 0, "FNC1 (X'8F') first"));
    }
    read_elements(job, leading, parentheses)?;
    let module = draw(job, StartRule::Gs1)?;
    if job.header.hri {
        job.set_hri(job.usual_hri_style(module));
    }
    Ok(())
}

/// Table 35: letters, digits and FNC1, and by its note 4 twenty marks for GS1's own symbologies.
#[inline]
pub(super) fn check_gs1_characters(job: &Job<'_>, punctuation: bool) -> Step {
    let valid = |byte: &u8| match byte {
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | &FNC1 => true,
        b'!' | b'"' | b'%'..=b'/' | b':'..=b'?' | b'_' => punctuation,
        _ => false,
    };
    let Some(position) = job.symbol.data.iter().position(|byte| !valid(byte)) else {
        return Ok(());
    };
    let allowed = if punctuation {
        "letters, digits, FNC1 (X'8F') and !\"%&'()*+,-./:;<=>?_"
    } else {
        "letters, digits and FNC1 (X'8F'); modifier X'04' takes punctuation"
    };
    Err(job.character_fault(Condition::Character, position, allowed))
}

/// Validates the element string from `start` on, and writes it as the text if there is to be HRI.
#[inline]
pub(super) fn read_elements(job: &mut Job<'_>, start: usize, parentheses: bool) -> Step {
    let Symbol { data, text, .. } = &mut *job.symbol;
    let result = gs1::elements(&data[start..]).try_for_each(|element| {
        let element = element?;
        if job.header.hri {
            push_element(text, element.ai(), element.value(), parentheses);
        }
        Ok(())
    });
    result.map_err(|error| match error {
        Error::Gs1 { position, ai, allowed } => {
            job.data_fault(Error::Gs1 { position: start + position, ai, allowed })
        }
        other => job.data_fault(other),
    })
}

#[inline]
pub(super) fn push_element(text: &mut String, ai: &[u8], value: &[u8], parentheses: bool) {
    text.extend(parentheses.then_some('('));
    ai.iter().for_each(|&digit| text.push(char::from(digit & 0x7F)));
    text.extend(parentheses.then_some(')'));
    Symbol::push_ascii(text, value);
}
