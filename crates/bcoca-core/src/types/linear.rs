//! The two-level codes and Code 93.

use bcoca_symbology::msi::{Check, Rule, Weights};
use bcoca_symbology::{self as encode, Elements, Error, two_of_five};

use crate::exception::Step;
use crate::font::{FILLED_BOX, OPEN_BOX};
use crate::job::Job;
use crate::{Rect, Symbol};

/// Modifier X'01' of these types has no check character; the others have one.
const NO_CHECK: u8 = 1;
// The modifiers of Interleaved 2-of-5 that have Bearer Bars.
const BEARERS_AROUND: u8 = 3;
const BEARERS_ABOVE_AND_BELOW: u8 = 4;

type CheckedEncoder = fn(&[u8], bool, &mut Elements) -> Result<Option<u8>, Error>;

/// Returns the check character.
#[inline]
fn encode_checked(job: &mut Job<'_>, encoder: CheckedEncoder) -> Step<Option<char>> {
    job.translate_limited()?;
    let check = encoder(&job.symbol.data, job.modifier() != NO_CHECK, &mut job.symbol.elements);
    Ok(check.map_err(|error| job.data_fault(error))?.map(char::from))
}

/// Sets the data as the HRI, between two pieces of other text.
#[inline]
fn show_data(job: &mut Job<'_>, module: f64, before: Option<char>, after: [Option<char>; 2]) {
    if job.header.hri {
        let Symbol { text, data, .. } = &mut *job.symbol;
        text.extend(before);
        Symbol::push_ascii(text, data);
        after.into_iter().flatten().for_each(|character| text.push(character));
        job.set_hri(job.usual_hri_style(module));
    }
}

pub(super) fn code39(job: &mut Job<'_>) -> Step {
    let check = encode_checked(job, encode::code39::encode)?;
    let (module, asterisk) = (job.lay_out_elements(0.0), job.header.asterisks.then_some('*'));
    show_data(job, module, asterisk, [check, asterisk]);
    Ok(())
}

pub(super) fn msi(job: &mut Job<'_>) -> Step {
    let check = match job.modifier() {
        1 => Check::None,
        2 => Check::Modulo10,
        3 => Check::TwoModulo10,
        modifier => {
            let weights = if modifier % 2 == 0 { Weights::Ncr } else { Weights::Ibm };
            let rule = match modifier {
                4 | 5 => Rule::Remainder,
                6 | 7 => Rule::ComplementTenAsZero,
                _ => Rule::Complement,
            };
            Check::Modulo11(weights, rule)
        }
    };
    job.translate();
    encode::msi::encode(&job.symbol.data, check, &mut job.symbol.elements)
        .map_err(|error| job.data_fault(error))?;
    let module = job.lay_out_elements(0.0);
    show_data(job, module, None, [None; 2]);
    Ok(())
}

pub(super) fn industrial(job: &mut Job<'_>) -> Step {
    discrete_two_of_five(job, two_of_five::industrial)
}

pub(super) fn matrix(job: &mut Job<'_>) -> Step {
    discrete_two_of_five(job, two_of_five::matrix)
}

fn discrete_two_of_five(job: &mut Job<'_>, encoder: CheckedEncoder) -> Step {
    let check = encode_checked(job, encoder)?;
    let module = job.lay_out_elements(0.0);
    show_data(job, module, None, [check, None]);
    Ok(())
}

pub(super) fn interleaved(job: &mut Job<'_>) -> Step {
    // Both in modules, and the least that the type's description allows.
    const QUIET_ZONE: f64 = 10.0;
    const BEARER: f64 = 2.0;

    let check = encode_checked(job, two_of_five::interleaved)?;
    let margin = match job.modifier() {
        BEARERS_AROUND => QUIET_ZONE + BEARER,
        BEARERS_ABOVE_AND_BELOW => QUIET_ZONE,
        _ => 0.0,
    };
    let (module, boxed) = (job.lay_out_elements(2.0 * margin), job.modifier() == BEARERS_AROUND);
    if margin > 0.0 {
        let (bars, thickness) = (job.symbol.bounds, BEARER * module);
        let (left, width) = (bars.x - margin * module, bars.width + 2.0 * margin * module);
        for y in [bars.y - thickness, bars.bottom()] {
            job.symbol.add_rectangle(Rect::new(left, y, width, thickness));
        }
        for x in [left, left + width - thickness].into_iter().filter(|_| boxed) {
            job.symbol.add_rectangle(Rect { x, width: thickness, ..bars });
        }
    }
    let odd = (job.symbol.data.len() + usize::from(check.is_some())) % 2 == 1;
    show_data(job, module, odd.then_some('0'), [check, None]);
    Ok(())
}

/// The HRI shows neither the start and stop characters nor the check character.
pub(super) fn codabar(job: &mut Job<'_>) -> Step {
    encode_checked(job, encode::codabar::encode)?;
    let module = job.lay_out_elements(0.0);
    if let (true, [_, inner @ .., _]) = (job.header.hri, &job.symbol.data[..]) {
        Symbol::push_ascii(&mut job.symbol.text, inner);
        job.set_hri(job.usual_hri_style(module));
    }
    Ok(())
}

pub(super) fn code93(job: &mut Job<'_>) -> Step {
    job.translate_limited()?;
    encode::code93::encode(&job.symbol.data, &mut job.symbol.modules)
        .map_err(|error| job.data_fault(error))?;
    let module = job.lay_out_modules();
    if job.header.hri {
        let shown = |&byte: &u8| if byte.is_ascii_lowercase() { FILLED_BOX } else { byte.into() };
        let Symbol { text, data, .. } = &mut *job.symbol;
        text.extend([OPEN_BOX].into_iter().chain(data.iter().map(shown)).chain([OPEN_BOX]));
        job.set_hri(job.usual_hri_style(module));
    }
    Ok(())
}
