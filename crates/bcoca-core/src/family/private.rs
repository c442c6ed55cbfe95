//! The types whose encoder an application has registered.

use super::postal;
use super::special_functions::{Control, read_message};
use crate::bsa::Bsa;
use crate::exception::{Field, Step};
use crate::layout::Layout;
use crate::symbol::PatternKind;
use crate::{Condition, Symbol, Symbology};

pub(super) fn develop(bsa: &mut Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    let Symbology { code, code_page, .. } = bsa.descriptor.symbology;
    // The object may have begun on another processor's device.
    let private = bsa.device.private_type(code).ok_or_else(|| {
        Field::new(0, "bar code type", code).raise(Condition::Type, "the types of this device")
    })?;
    if code_page.is_some() {
        bsa.translate_limited(symbol)?;
    } else if private.has_escapes && layout.header.escapes {
        let control = Control { code_page: None, escapes: true, fixed_size: false };
        read_message(bsa, &control, symbol)?;
    } else {
        bsa.translate(symbol);
        symbol.ecis.clear();
    }
    private.encode(bsa.modifier(), symbol).map_err(|error| bsa.faults(symbol).of_encoder(error))?;
    let module = match private.kind {
        PatternKind::Modules => layout.place_modules(symbol),
        PatternKind::Elements => layout.place_elements(symbol, 0.0),
        PatternKind::Bars => {
            postal::lay_out(layout, symbol, &postal::RED_TAG);
            return Ok(());
        }
        PatternKind::Tiles => {
            layout.place_tiles(symbol);
            return Ok(());
        }
    };
    if layout.header.hri {
        symbol.push_printable_data();
        layout.set_hri(symbol, layout.usual_hri_style(module));
    }
    Ok(())
}
