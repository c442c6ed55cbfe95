//! The two-level codes and Code 93.

use bcoca_symbology::msi::{Check, Rule, Weights};
use bcoca_symbology::{self as encode, Elements, Error, two_of_five};

use crate::bsa::Bsa;
use crate::exception::Step;
use crate::font::{FILLED_BOX, OPEN_BOX};
use crate::layout::Layout;
use crate::{Rect, Symbol};

/// Modifier X'01' of these types has no check character; the others have one.
const NO_CHECK: u8 = 1;
// The modifiers of Interleaved 2-of-5 that have Bearer Bars.
const BEARERS_AROUND: u8 = 3;
const BEARERS_ABOVE_AND_BELOW: u8 = 4;

type CheckedEncoder = fn(&[u8], bool, &mut Elements) -> Result<Option<u8>, Error>;

/// Returns the check character.
#[inline]
fn encode_checked(
    bsa: &Bsa<'_>,
    symbol: &mut Symbol,
    encode: CheckedEncoder,
) -> Step<Option<char>> {
    bsa.translate_limited(symbol)?;
    let check = encode(&symbol.data, bsa.modifier() != NO_CHECK, &mut symbol.elements);
    Ok(check.map_err(|error| bsa.faults(symbol).of_encoder(error))?.map(char::from))
}

/// Sets the data as the HRI, between two pieces of other text.
#[inline]
fn show_data(
    layout: &Layout<'_>,
    symbol: &mut Symbol,
    module: f64,
    before: Option<char>,
    after: [Option<char>; 2],
) {
    if layout.header.hri {
        let Symbol { text, data, .. } = symbol;
        text.extend(before);
        Symbol::push_ascii(text, data);
        after.into_iter().flatten().for_each(|character| text.push(character));
        layout.set_hri(symbol, layout.usual_hri_style(module));
    }
}

pub(super) fn code39(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    let check = encode_checked(bsa, symbol, encode::code39::encode)?;
    let (module, asterisk) =
        (layout.place_elements(symbol, 0.0), layout.header.asterisks.then_some('*'));
    show_data(layout, symbol, module, asterisk, [check, asterisk]);
    Ok(())
}

pub(super) fn msi(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    let check = match bsa.modifier() {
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
    bsa.translate(symbol);
    let encode =
        if bsa.waivers.length { encode::msi::encode_any_length } else { encode::msi::encode };
    encode(&symbol.data, check, &mut symbol.elements)
        .map_err(|error| bsa.faults(symbol).of_encoder(error))?;
    let module = layout.place_elements(symbol, 0.0);
    show_data(layout, symbol, module, None, [None; 2]);
    Ok(())
}

pub(super) fn industrial(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    discrete_two_of_five(bsa, layout, symbol, two_of_five::industrial)
}

pub(super) fn matrix(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    discrete_two_of_five(bsa, layout, symbol, two_of_five::matrix)
}

fn discrete_two_of_five(
    bsa: &Bsa<'_>,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
    encode: CheckedEncoder,
) -> Step {
    let check = encode_checked(bsa, symbol, encode)?;
    let module = layout.place_elements(symbol, 0.0);
    show_data(layout, symbol, module, None, [check, None]);
    Ok(())
}

pub(super) fn interleaved(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    // Both in modules, and the least that the type's description allows.
    const QUIET_ZONE: f64 = 10.0;
    const BEARER: f64 = 2.0;

    let check = encode_checked(bsa, symbol, two_of_five::interleaved)?;
    let margin = match bsa.modifier() {
        BEARERS_AROUND => QUIET_ZONE + BEARER,
        BEARERS_ABOVE_AND_BELOW => QUIET_ZONE,
        _ => 0.0,
    };
    let (module, boxed) =
        (layout.place_elements(symbol, 2.0 * margin), bsa.modifier() == BEARERS_AROUND);
    if margin > 0.0 {
        let (bars, thickness) = (symbol.bounds, BEARER * module);
        let (left, width) = (bars.x - margin * module, bars.width + 2.0 * margin * module);
        for y in [bars.y - thickness, bars.bottom()] {
            symbol.add_rectangle(Rect::new(left, y, width, thickness));
        }
        for x in [left, left + width - thickness].into_iter().filter(|_| boxed) {
            symbol.add_rectangle(Rect { x, width: thickness, ..bars });
        }
    }
    let odd = (symbol.data.len() + usize::from(check.is_some())) % 2 == 1;
    show_data(layout, symbol, module, odd.then_some('0'), [check, None]);
    Ok(())
}

/// The HRI shows neither the start and stop characters nor the check character.
pub(super) fn codabar(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    encode_checked(bsa, symbol, encode::codabar::encode)?;
    let module = layout.place_elements(symbol, 0.0);
    if let (true, [_, inner @ .., _]) = (layout.header.hri, &symbol.data[..]) {
        Symbol::push_ascii(&mut symbol.text, inner);
        layout.set_hri(symbol, layout.usual_hri_style(module));
    }
    Ok(())
}

pub(super) fn code93(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    bsa.translate_limited(symbol)?;
    encode::code93::encode(&symbol.data, &mut symbol.modules)
        .map_err(|error| bsa.faults(symbol).of_encoder(error))?;
    let module = layout.place_modules(symbol);
    if layout.header.hri {
        let shown = |&byte: &u8| if byte.is_ascii_lowercase() { FILLED_BOX } else { byte.into() };
        let Symbol { text, data, .. } = symbol;
        text.extend([OPEN_BOX].into_iter().chain(data.iter().map(shown)).chain([OPEN_BOX]));
        layout.set_hri(symbol, layout.usual_hri_style(module));
    }
    Ok(())
}
