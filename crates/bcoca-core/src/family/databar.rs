//! GS1 DataBar in all of its forms.

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::databar::{self, Encoder, Form};
use bcoca_symbology::{Error, gs1};

use super::code128::{check_gs1_characters, push_element, read_elements};
use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::{LINEAR_QUIET_ZONE, Layout};
use crate::symbol::{Grid, PatternKind, Shape};
use crate::{Condition, Point, Symbol};

const STACKED: u8 = 0x02;
const STACKED_OMNIDIRECTIONAL: u8 = 0x03;
const LIMITED: u8 = 0x04;
const EXPANDED: u8 = 0x11;

/// The most that any data can be: 74 digits (Table 35).
const MAX_EXPANDED_LENGTH: usize = 74;
/// The em below which the HRI of a narrow stacked symbol is not shrunk, in modules.
const LEAST_EM: f64 = 6.2;

pub(super) fn develop(
    bsa: &Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    bsa.translate(symbol);
    if bsa.modifier() < EXPANDED {
        encode_gtin(bsa, layout, symbol)
    } else {
        encode_expanded(bsa, encoder, layout, symbol)
    }?;
    if symbol.modules.height() == 1 && bsa.modifier() <= EXPANDED {
        let module = layout.place_modules(symbol);
        if layout.header.hri {
            layout.set_hri(symbol, layout.usual_hri_style(module));
        }
    } else {
        let module = lay_out_stack(layout, symbol);
        if layout.header.hri {
            set_wrapped_hri(layout, symbol, module);
        }
    }
    Ok(())
}

fn encode_gtin(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    let form = match bsa.modifier() {
        STACKED => Form::Stacked,
        STACKED_OMNIDIRECTIONAL => Form::StackedOmnidirectional,
        LIMITED => Form::Limited,
        _ => Form::Omnidirectional,
    };
    databar::encode(&symbol.data, form, &mut symbol.modules)
        .map_err(|error| bsa.faults(symbol).of_encoder(error))?;
    if layout.header.hri {
        push_element(&mut symbol.text, b"01", &symbol.data, true);
    }
    Ok(())
}

fn encode_expanded(
    bsa: &Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    const LENGTHS: &str = "up to 74 digits or 41 letters";
    if symbol.data.iter().filter(|&&byte| byte != FNC1).count() > MAX_EXPANDED_LENGTH {
        return Err(bsa.faults(symbol).length(Condition::DataLength, LENGTHS));
    }
    check_gs1_characters(bsa, symbol)?;
    let per_row = Some(2 * (bsa.modifier() - EXPANDED)).filter(|&characters| characters > 0);
    let encode =
        if bsa.waivers.data_rules { Encoder::expanded_verbatim } else { Encoder::expanded };
    let encoded = encode(encoder, &symbol.data, per_row, &mut symbol.modules);
    encoded.map_err(|error| match error {
        Error::TooMuchData => bsa.faults(symbol).length(Condition::DataLength, LENGTHS),
        other => bsa.faults(symbol).of_encoder(other),
    })?;
    if layout.header.hri {
        read_elements(bsa, layout, symbol, leading_fnc1s(&symbol.data), true)?;
    }
    Ok(())
}

fn leading_fnc1s(data: &[u8]) -> usize {
    data.iter().take_while(|&&byte| byte == FNC1).count()
}

/// Rows of bars, with separator rows one module high between them. Returns the module width.
fn lay_out_stack(layout: &Layout<'_>, symbol: &mut Symbol) -> f64 {
    let columns = symbol.modules.width() as f64;
    let module = layout.module(columns);
    let (modifier, specified) =
        (layout.descriptor.modifier, layout.element_height(columns * module, module));
    let row_height = |row| match (modifier, row) {
        (STACKED, 0) => 5.0 * module,
        (STACKED, 2) => 7.0 * module,
        (STACKED_OMNIDIRECTIONAL, 0 | 4) => specified,
        (EXPANDED.., _) if row % 4 == 0 => 34.0 * module,
        _ => module,
    };
    let (origin, mut height) = (layout.header.origin, 0.0);
    let Symbol { modules, rectangles, .. } = symbol;
    for row in 0..modules.height() {
        let grid = Grid { module, row_height: row_height(row) };
        rectangles.extend(grid.row(Point::new(origin.x, origin.y + height), modules, row));
        height += grid.row_height;
    }
    layout.place(
        symbol,
        PatternKind::Modules,
        Shape::None,
        (columns * module, height),
        LINEAR_QUIET_ZONE * module,
    );
    module
}

/// Breaks the HRI between element strings, as GS1 allows, where one line would be too small to read.
fn set_wrapped_hri(layout: &Layout<'_>, symbol: &mut Symbol, module: f64) {
    let (style, scale) = (layout.usual_hri_style(module), layout.scale());
    let expanded = layout.descriptor.modifier > EXPANDED && symbol.text.starts_with('(');
    let (bars, whole, typeface) =
        (symbol.bounds, layout.measure_hri(symbol), layout.hri_typeface());
    let fitted = style.size.min(bars.width / whole.ems).max(LEAST_EM * module);
    let size = layout.descriptor.font.size.unwrap_or(fitted);
    let leading = scale.ceil(style.gap - whole.ink.y * size);

    let data = core::mem::take(&mut symbol.data);
    let elements = gs1::elements(&data[leading_fnc1s(&data)..]).flatten().take_while(|_| expanded);
    let lengths = elements.map(|element| element.ai().len() + element.value().len() + "()".len());
    let (mut line, mut base_line) = (0..0, bars.bottom() + leading);
    let mut set = |symbol: &mut Symbol, range| {
        let line = symbol.measure(range, typeface);
        // A line wider than the bars stays clear of the presentation space's left edge.
        let x = (bars.x + scale.floor((bars.width - line.ems * size) / 2.0)).max(0.0);
        symbol.set_line(line, Point::new(x, base_line), size);
        base_line += leading + scale.ceil(whole.ink.bottom() * size);
    };
    for next in lengths {
        let longer = symbol.text.get(line.start..line.end + next).unwrap_or_default();
        if !line.is_empty() && typeface.width(longer) * size > bars.width + module {
            set(symbol, line.clone());
            line.start = line.end;
        }
        line.end += next;
    }
    set(symbol, line.start..whole.range.end);
    symbol.data = data;
}
