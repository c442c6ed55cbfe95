//! The postal codes, and their sizes: widths and full heights from Table 12, bar widths from
//! Table 13, and the rest from each postal service's tolerances.

use bcoca_symbology::australia_post::{Format, Table};
use bcoca_symbology::mailmark::Kind;
use bcoca_symbology::{self as encode, Bar, Error};

use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::{Align, BarSize, HriStyle, Layout, PostalSize, Span};
use crate::scale::MM_PER_INCH;
use crate::symbol::Postal;
use crate::{Condition, Feature, Symbol};

/// For the optimal and then the small size: the width of a symbol of `bars` bars, a bar's width, and
/// the full and the short bar's height. `unit` is their unit in millimetres.
const fn sizes(unit: f64, bars: u8, optimal: [f64; 4], small: [f64; 4]) -> PostalSize {
    const fn size(unit: f64, bars: u8, [width, bar_width, full, short]: [f64; 4]) -> BarSize {
        BarSize {
            span: Span { width: width * unit, bars },
            bar_width: bar_width * unit,
            full_height: full * unit,
            short_height: short * unit,
        }
    }
    PostalSize {
        optimal: size(unit, bars, optimal),
        small: size(unit, bars, small),
        two_state: false,
    }
}

const MM: f64 = 1.0;
const INCH: f64 = MM_PER_INCH;

const POSTNET: PostalSize = PostalSize {
    two_state: true,
    ..sizes(INCH, 62, [2.793, 0.020, 0.125, 0.050], [2.557, 0.015, 0.115, 0.040])
};
const INTELLIGENT_MAIL: PostalSize =
    sizes(INCH, 65, [2.95, 0.020, 0.145, 0.048], [2.682, 0.015, 0.125, 0.039]);
const RM4SCC: PostalSize = sizes(MM, 34, [38.61, 0.508, 5.03, 1.27], [35.31, 0.381, 4.22, 1.02]);
pub(super) const RED_TAG: PostalSize =
    sizes(MM, 51, [56.32, 0.508, 5.03, 1.27], [54.0, 0.381, 4.22, 1.02]);
const MAILMARK_C: PostalSize =
    sizes(MM, 66, [79.08, 0.533, 5.10, 1.30], [69.85, 0.381, 4.22, 1.02]);
const MAILMARK_L: PostalSize =
    sizes(MM, 78, [93.45, 0.533, 5.10, 1.30], [82.55, 0.381, 4.22, 1.02]);
const AUSTRALIA_POST: PostalSize =
    sizes(MM, 67, [72.15, 0.508, 5.00, 1.30], [67.48, 0.42, 4.2, 1.0]);

/// Ten points, unless the text would be wider than the bars. In inches to the em.
const HRI_SIZE: f64 = 10.0 / 72.0;

type Encode = fn(&[u8], &mut alloc::vec::Vec<Bar>) -> Result<(), Error>;

#[inline]
fn encode_bars(bsa: &Bsa<'_>, symbol: &mut Symbol, encode: Encode) -> Step {
    encode(&symbol.data, &mut symbol.bars).map_err(|error| bsa.faults(symbol).of_encoder(error))
}

#[inline]
pub(super) fn lay_out(layout: &Layout<'_>, symbol: &mut Symbol, size: &PostalSize) {
    layout.place_postal(symbol, size, layout.device.supports(Feature::SmallSymbols));
}

fn plain(
    bsa: &Bsa<'_>,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
    encode: Encode,
    size: &PostalSize,
) -> Step {
    encode_bars(bsa, symbol, encode)?;
    lay_out(layout, symbol, size);
    Ok(())
}

pub(super) fn postnet(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    match [5, 9, 11].get(usize::from(bsa.modifier())) {
        Some(&digits) => bsa.translate_digits(symbol, digits)?,
        None => bsa.translate_limited(symbol)?,
    }
    plain(bsa, layout, symbol, encode::postnet::postnet, &POSTNET)
}

pub(super) fn planet(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    /// Table 12 has the width of this longer form, but Table 35 does not allow it.
    const LONG: usize = 13;

    bsa.translate(symbol);
    let is_long = bsa.waivers.length && symbol.data.len() == LONG;
    let encode = if is_long { encode::postnet::planet_any_length } else { encode::postnet::planet };
    plain(bsa, layout, symbol, encode, &POSTNET)
}

pub(super) fn rm4scc(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    bsa.translate_limited(symbol)?;
    plain(bsa, layout, symbol, encode::royal_mail::rm4scc, &RM4SCC)
}

pub(super) fn kix(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    bsa.translate_limited(symbol)?;
    plain(bsa, layout, symbol, encode::royal_mail::kix, &RM4SCC)
}

pub(super) fn mailmark(
    bsa: &Bsa<'_>,
    encoder: &mut encode::mailmark::Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let (kind, size) =
        if bsa.modifier() == 0 { (Kind::C, &MAILMARK_C) } else { (Kind::L, &MAILMARK_L) };
    bsa.translate(symbol);
    let encoded = encoder.encode(&symbol.data, kind, &mut symbol.bars);
    encoded.map_err(|error| bsa.faults(symbol).of_encoder_as(Condition::MailmarkData, error))?;
    lay_out(layout, symbol, size);
    Ok(())
}

pub(super) fn japan_post(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    /// Table 13's 24 mils stand for the 0.6 mm of Japan Post's 10 point size.
    const CORRECTION: f64 = 0.6 / (0.024 * MM_PER_INCH);

    if bsa.modifier() == 0 {
        bsa.translate_limited(symbol)?;
        encode_bars(bsa, symbol, encode::japan_post::encode)?;
    } else {
        bsa.translate(symbol);
        encode_bars(bsa, symbol, encode::japan_post::direct)?;
    }
    let (scale, modules) = (layout.scale(), (2 * symbol.bars.len()).saturating_sub(1));
    let module =
        layout.fitted_module(modules as f64).unwrap_or(layout.descriptor.sizes.module * CORRECTION);
    // The space and the long bar have no upward tolerance, so they round down.
    let width = layout.whole_module(module);
    let pitch = scale.floor(2.0 * module).max(width + scale.pel);
    let long = scale.floor(6.0 * module);
    let reach = scale.floor((long - pitch) / 2.0).max(scale.pel);
    let tracker = (long - 2.0 * reach).max(pitch);
    layout.place_bars(
        symbol,
        Postal { scale: *scale, pitch, width, ascender: reach, tracker, descender: reach },
    );
    Ok(())
}

pub(super) fn australia_post(
    bsa: &Bsa<'_>,
    encoder: &mut encode::australia_post::Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    const SORTING_CODE: usize = 8;
    /// The quiet zone above the bars, in millimetres.
    const GAP: f64 = 2.0;

    let table = |modifier: u8| [Table::N, Table::C, Table::Bars][usize::from(modifier)];
    let format = match bsa.modifier() {
        1 => Format::Standard,
        modifier @ 2..=4 => Format::Customer2(table(modifier - 2)),
        modifier @ 5..=7 => Format::Customer3(table(modifier - 5)),
        _ => Format::ReplyPaid,
    };
    bsa.translate(symbol);
    let encoded = encoder.encode(&symbol.data, format, &mut symbol.bars);
    encoded.map_err(|error| bsa.faults(symbol).of_encoder(error))?;
    lay_out(layout, symbol, &AUSTRALIA_POST);
    if layout.header.hri {
        symbol.text.push_str(format.control_code());
        push_fields(symbol, &[SORTING_CODE, usize::MAX]);
        let (size, gap) = (layout.scale().inches(HRI_SIZE), layout.scale().mm(GAP));
        layout.set_hri(symbol, HriStyle { size, gap, above: true, align: Align::Center });
    }
    Ok(())
}

pub(super) fn intelligent_mail(bsa: &Bsa<'_>, layout: &Layout<'_>, symbol: &mut Symbol) -> Step {
    /// The quiet zone above and below the bars, in inches.
    const GAP: f64 = 0.04;

    bsa.translate_digits(symbol, [20, 25, 29, 31][usize::from(bsa.modifier())])?;
    encode_bars(bsa, symbol, encode::intelligent_mail::encode)?;
    // Every receiver has both sizes of this one.
    layout.place_postal(symbol, &INTELLIGENT_MAIL, true);
    if layout.header.hri {
        // A Mailer ID that starts with 9 has nine digits, and leaves six for the serial number.
        let mailer = if symbol.data[5] == b'9' { 9 } else { 6 };
        push_fields(symbol, &[2, 3, mailer, 15 - mailer, 5, 4, 2]);
        let (size, gap) = (layout.scale().inches(HRI_SIZE), layout.scale().inches(GAP));
        layout.set_hri(
            symbol,
            HriStyle { size, gap, above: layout.header.hri_above, align: Align::Left },
        );
    }
    Ok(())
}

/// Appends the data to the text in fields of these lengths, each after a blank.
#[inline]
fn push_fields(symbol: &mut Symbol, lengths: &[usize]) {
    let mut rest = str::from_utf8(&symbol.data).unwrap_or_default();
    for &length in lengths {
        let (field, after) = rest.split_at_checked(length).unwrap_or((rest, ""));
        if !field.is_empty() && !symbol.text.is_empty() {
            symbol.text.push(' ');
        }
        symbol.text.push_str(field);
        rest = after;
    }
}
