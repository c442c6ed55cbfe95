//! GS1 DataBar in all of its forms.

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::databar::{self, Form};
use bcoca_symbology::{Error, gs1};

use super::code128::{check_gs1_characters, push_element, read_elements};
use crate::exception::Step;
use crate::job::Job;
use crate::layout::LINEAR_QUIET_ZONE;
use crate::symbol::{Grid, PatternKind, Shape};
use crate::{Condition, Font, Point, Symbol};

const STACKED: u8 = 0x02;
const STACKED_OMNIDIRECTIONAL: u8 = 0x03;
const LIMITED: u8 = 0x04;
const EXPANDED: u8 = 0x11;

/// The most that any data can be: 74 digits (Table 35).
const MAX_EXPANDED_LENGTH: usize = 74;
/// The em below which the HRI of a narrow stacked symbol is not shrunk, in modules.
const LEAST_EM: f64 = 6.2;

pub(super) fn develop(job: &mut Job<'_>) -> Step {
    job.translate();
    if job.modifier() < EXPANDED { encode_gtin(job) } else { encode_expanded(job) }?;
    if job.symbol.modules.height() == 1 && job.modifier() <= EXPANDED {
        let module = job.lay_out_modules();
        if job.header.hri {
            job.set_hri(job.usual_hri_style(module));
        }
    } else {
        let module = lay_out_stack(job);
        if job.header.hri {
            set_wrapped_hri(job, module);
        }
    }
    Ok(())
}

fn encode_gtin(job: &mut Job<'_>) -> Step {
    let form = match job.modifier() {
        STACKED => Form::Stacked,
        STACKED_OMNIDIRECTIONAL => Form::StackedOmnidirectional,
        LIMITED => Form::Limited,
        _ => Form::Omnidirectional,
    };
    databar::encode(&job.symbol.data, form, &mut job.symbol.modules)
        .map_err(|error| job.data_fault(error))?;
    if job.header.hri {
        push_element(&mut job.symbol.text, b"01", &job.symbol.data, true);
    }
    Ok(())
}

fn encode_expanded(job: &mut Job<'_>) -> Step {
    const LENGTHS: &str = "up to 74 digits or 41 letters";
    if job.symbol.data.iter().filter(|&&byte| byte != FNC1).count() > MAX_EXPANDED_LENGTH {
        return Err(job.length_fault(Condition::DataLength, LENGTHS));
    }
    check_gs1_characters(job, true)?;
    let per_row = Some(2 * (job.modifier() - EXPANDED)).filter(|&characters| characters > 0);
    let encoded = job.encoders.databar.expanded(&job.symbol.data, per_row, &mut job.symbol.modules);
    encoded.map_err(|error| match error {
        Error::TooMuchData => job.length_fault(Condition::DataLength, LENGTHS),
        other => job.data_fault(other),
    })?;
    if job.header.hri {
        read_elements(job, leading_fnc1s(&job.symbol.data), true)?;
    }
    Ok(())
}

fn leading_fnc1s(data: &[u8]) -> usize {
    data.iter().take_while(|&&byte| byte == FNC1).count()
}

/// Rows of bars, with separator rows one module high between them. Returns the module width.
fn lay_out_stack(job: &mut Job<'_>) -> f64 {
    let columns = job.symbol.modules.width() as f64;
    let module = job.module(columns);
    let (modifier, specified) = (job.modifier(), job.element_height(columns * module, module));
    let row_height = |row| match (modifier, row) {
        (STACKED, 0) => 5.0 * module,
        (STACKED, 2) => 7.0 * module,
        (STACKED_OMNIDIRECTIONAL, 0 | 4) => specified,
        (EXPANDED.., _) if row % 4 == 0 => 34.0 * module,
        _ => module,
    };
    let (origin, mut height) = (job.header.origin, 0.0);
    let Symbol { modules, rectangles, .. } = &mut *job.symbol;
    for row in 0..modules.height() {
        let grid = Grid { module, row_height: row_height(row) };
        rectangles.extend(grid.row(Point::new(origin.x, origin.y + height), modules, row));
        height += grid.row_height;
    }
    job.place(
        PatternKind::Modules,
        Shape::None,
        (columns * module, height),
        LINEAR_QUIET_ZONE * module,
    );
    module
}

/// Breaks the HRI between element strings, as GS1 allows, where one line would be too small to read.
fn set_wrapped_hri(job: &mut Job<'_>, module: f64) {
    let (style, scale, expanded) =
        (job.usual_hri_style(module), job.scale(), job.modifier() > EXPANDED);
    let symbol = &mut *job.symbol;
    let (bars, length, font) = (symbol.bounds, symbol.text.len(), Font::OcrB);
    symbol.hri_length = Some(length);
    let fitted = style.size.min(bars.width / font.width(&symbol.text)).max(LEAST_EM * module);
    let size = job.descriptor.font_size.unwrap_or(fitted);
    let (pitch, reach) = (font.width("0") * size, font.reach(&symbol.text));
    let leading = scale.ceil(style.gap + reach.ascent * size);

    let data = core::mem::take(&mut symbol.data);
    let elements = gs1::elements(&data[leading_fnc1s(&data)..]).flatten().take_while(|_| expanded);
    let lengths = elements.map(|element| element.ai().len() + element.value().len() + "()".len());
    let (mut line, mut base_line) = (0..0, bars.bottom() + leading);
    let mut set = |line: core::ops::Range<usize>| {
        // A line wider than the bars stays clear of the presentation space's left edge.
        let x = (bars.x + scale.floor((bars.width - line.len() as f64 * pitch) / 2.0)).max(0.0);
        symbol.add_line(line, font, Point::new(x, base_line), size);
        base_line += leading + scale.ceil(reach.descent * size);
    };
    for next in lengths {
        if !line.is_empty() && (line.len() + next) as f64 * pitch > bars.width + module {
            set(line.clone());
            line.start = line.end;
        }
        line.end += next;
    }
    set(line.start..length);
    symbol.data = data;
}
