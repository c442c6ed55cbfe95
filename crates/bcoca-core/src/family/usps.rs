//! The Intelligent Mail Container and Package Barcodes: Code 128 modifiers X'05' and X'06'.
//!
//! The Reference gives no measures for their banners and identification bars. The Container's are
//! scaled from its figure; the Package's lie within the ranges of the PlanetPress Connect manual.

use core::ops::Range;

use bcoca_symbology::code128::{Encoder, FNC1, StartRule};

use super::code128::{self, draw};
use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::Layout;
use crate::scale::Scale;
use crate::{Condition, Exception, Font, Point, Rect, Symbol};

// Lengths are in inches.
/// Above and below the bars: the quiet zone of 0.125, and room for letters taller than capitals.
const CLEARANCE: f64 = 0.135;
/// A banner stands this much higher, so that the tail of a Q or a g stays out of the quiet zone.
const DESCENT: f64 = 0.035;
const CONTAINER_CAPITALS: f64 = 0.13;
const CONTAINER_BAR: f64 = 0.11;
/// From the banner to the bar on either side, and from the HRI to the bar below.
const CONTAINER_GAP: f64 = 0.08;
const PACKAGE_CAPITALS: f64 = 0.11;
const PACKAGE_LEAST_CAPITALS: f64 = 0.09;
const PACKAGE_BAR: f64 = 0.04;
const PACKAGE_GAP: f64 = 0.036;
/// In modules.
const QUIET_ZONE: f64 = 10.0;

const CONTAINER_BANNER: &str = "USPS SCAN REQUIRED";
const CONTAINER_PREFIX: [u8; 4] = [FNC1, b'9', b'9', b'M'];
const CONTAINER_LENGTH: usize = 22;
/// The application identifier of the routing code.
const ROUTING: &[u8] = b"420";

pub(super) fn container(
    bsa: &Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    // Data that USPS cannot use gets no banner that says otherwise.
    if bsa.waivers.data_rules {
        return code128::gs1(bsa, encoder, layout, symbol);
    }
    bsa.translate(symbol);
    let serial = check_container_data(bsa, symbol)?;
    draw(bsa, encoder, layout, symbol, StartRule::Gs1)?;
    let (scale, bars) = (layout.scale(), symbol.bounds);
    let [clearance, capitals, bar, gap] =
        [CLEARANCE, CONTAINER_CAPITALS, CONTAINER_BAR, CONTAINER_GAP]
            .map(|inches| scale.ceil(scale.inches(inches)));
    let size = capitals / Font::BOLD_CAP_HEIGHT;

    let mut hri_base = bars.bottom() + clearance + capitals;
    if layout.header.hri {
        for field in [1..3, 3..4, 4..serial, serial..CONTAINER_LENGTH] {
            symbol.text.push_str(if field.start == 1 { "" } else { "  " });
            Symbol::push_ascii(&mut symbol.text, &symbol.data[field]);
        }
        hri_base = set_hri(layout, symbol, hri_base, size);
    }
    symbol.add_rectangle(Rect { y: hri_base + gap, height: bar, ..bars });

    let (start, banner_base) = (symbol.text.len(), banner_base(bars, scale));
    symbol.text.push_str(CONTAINER_BANNER);
    let banner_width = center(symbol, start..symbol.text.len(), banner_base, size);
    let width = scale.floor((bars.width - banner_width) / 2.0 - gap).max(0.0);
    let y = banner_base - scale.round((capitals + bar) / 2.0);
    for x in [bars.x, bars.right() - width] {
        symbol.add_rectangle(Rect::new(x, y, width, bar));
    }
    Ok(())
}

/// Table 14. Returns where the serial number starts.
fn check_container_data(bsa: &Bsa<'_>, symbol: &Symbol) -> Step<usize> {
    let data = &symbol.data;
    if data.len() != CONTAINER_LENGTH {
        return Err(bsa.faults(symbol).length(Condition::ContainerData, "22, with the FNC1"));
    }
    let mailer = CONTAINER_PREFIX.len();
    let serial = mailer + if data[mailer] == b'9' { 9 } else { 6 };
    let padding = data[serial..].iter().take_while(|&&byte| byte == b'-').count();
    for (position, byte) in data.iter().enumerate() {
        let (valid, allowed) = match CONTAINER_PREFIX.get(position) {
            Some(expected) => (byte == expected, "FNC1 (X'8F'), 99 and M first"),
            None if position < serial => {
                (byte.is_ascii_digit(), "a Mailer ID of 6 digits, or of 9 if the first is 9")
            }
            None => (
                position < serial + padding || byte.is_ascii_alphanumeric(),
                "a serial number of letters and digits, after any dashes",
            ),
        };
        if !valid {
            return Err(bsa.faults(symbol).character(Condition::ContainerData, position, allowed));
        }
    }
    Ok(serial)
}

pub(super) fn package(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    bsa.byte("reserved byte")?;
    let flags = bsa.byte("Intelligent Mail Package Barcode flags")?;
    bsa.byte("reserved byte")?;
    let (has_banner, has_bars) = (!flags.bit(0), !flags.bit(1));
    let banner = read_banner(bsa, has_banner)?;
    if bsa.waivers.data_rules {
        return code128::gs1(bsa, encoder, layout, symbol);
    }
    bsa.translate(symbol);
    let mut identifier = check_package_data(bsa, symbol)?;
    // Without it this would be no GS1-128 symbol, and the Reference counts only the digits.
    if symbol.data[0] != FNC1 {
        symbol.data.insert(0, FNC1);
        identifier += 1;
    }
    let module = draw(bsa, encoder, layout, symbol, StartRule::Gs1)?;

    let (scale, bars) = (layout.scale(), symbol.bounds);
    let [clearance, capitals, bar, gap] = [CLEARANCE, PACKAGE_CAPITALS, PACKAGE_BAR, PACKAGE_GAP]
        .map(|inches| scale.ceil(scale.inches(inches)));
    let span = bars.widened(QUIET_ZONE * module);
    let fitted = |text: &str| {
        (capitals / Font::BOLD_CAP_HEIGHT).min(span.width / Font::BoldSans.width(text))
    };
    let mut hri_base = bars.bottom() + clearance + capitals;
    if layout.header.hri {
        for (index, group) in symbol.data[identifier..].chunks(4).enumerate() {
            symbol.text.push_str(if index == 0 { "" } else { " " });
            Symbol::push_ascii(&mut symbol.text, group);
        }
        hri_base = set_hri(layout, symbol, hri_base, fitted(&symbol.text));
    }
    if has_banner {
        let start = symbol.text.len();
        banner.decode(&mut symbol.text)?;
        let size = fitted(&symbol.text[start..]);
        let least = scale.inches(PACKAGE_LEAST_CAPITALS) / Font::BOLD_CAP_HEIGHT;
        if size < least {
            let [found, room] =
                [least / size, 1.0].map(|share| share * span.width * scale.inches_per_unit);
            let allowed = format_args!("{room:.3} in, the symbol with its quiet zones");
            return Err(banner.fault(
                format_args!("text {found:.3} in wide at the least size"),
                allowed,
                2,
            ));
        }
        center(symbol, start..symbol.text.len(), banner_base(bars, scale), size);
    }
    let upper = banner_base(bars, scale) - capitals - gap - bar;
    let lower = hri_base + gap;
    for y in [upper, lower].into_iter().filter(|_| has_bars) {
        symbol.add_rectangle(Rect { y, height: bar, ..span });
    }
    Ok(())
}

/// Returns where the package identifier starts, after any routing code.
fn check_package_data(bsa: &Bsa<'_>, symbol: &Symbol) -> Step<usize> {
    let data = &symbol.data;
    if !matches!(data.iter().filter(|&&byte| byte != FNC1).count(), 22 | 26 | 30 | 34) {
        return Err(bsa
            .faults(symbol)
            .length(Condition::PackageData, "22, 26, 30 or 34 digits, and any FNC1s besides"));
    }
    let fault = |position, allowed| {
        Err(bsa.faults(symbol).character(Condition::PackageData, position, allowed))
    };
    let digits_from = |start: usize| {
        start + data[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
    };
    let mut identifier = usize::from(data[0] == FNC1);
    if data[identifier..].starts_with(ROUTING) {
        let zip = identifier + ROUTING.len();
        let end = digits_from(zip).min(zip + 9);
        if data[end] != FNC1 || !matches!(end - zip, 5 | 9) {
            return fault(end, "420, a ZIP Code of 5 or 9 digits, and FNC1 (X'8F')");
        }
        identifier = end + 1;
    }
    match digits_from(identifier) {
        end if end < data.len() => {
            fault(end, "digits; FNC1 (X'8F') only first and after the routing code")
        }
        _ => Ok(identifier),
    }
}

/// The USPS Service Banner of Table 28, in UTF-16BE.
struct Banner<'a> {
    offset: usize,
    bytes: &'a [u8],
}

fn read_banner<'a>(bsa: &mut Bsa<'a>, presented: bool) -> Step<Banner<'a>> {
    let length = bsa.byte("banner length")?;
    if presented && length.value == 0 {
        return Err(
            length.raise(Condition::BannerEmpty, "2 to 254, unless the banner is suppressed")
        );
    }
    if presented && length.value % 2 == 1 {
        return Err(length.raise(Condition::BannerLength, "an even number, for UTF-16BE"));
    }
    Ok(Banner { offset: bsa.cursor, bytes: bsa.bytes("banner", length.value.into())? })
}

impl Banner<'_> {
    fn decode(&self, text: &mut alloc::string::String) -> Step {
        let start = text.len();
        let units = self.bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
        for character in char::decode_utf16(units) {
            text.push(character.map_err(|error| {
                self.fault(
                    format_args!("the lone surrogate X'{:04X}'", error.unpaired_surrogate()),
                    "UTF-16BE",
                    1,
                )
            })?);
        }
        match Font::BoldSans.first_missing(&text[start..]) {
            None => Ok(()),
            Some(missing) => {
                let allowed = "printable Latin, Greek and Cyrillic characters in UTF-16BE";
                Err(self.fault(format_args!("U+{:04X}", u32::from(missing)), allowed, 1))
            }
        }
    }

    fn fault(
        &self,
        found: impl core::fmt::Display,
        allowed: impl core::fmt::Display,
        cause: u16,
    ) -> Exception {
        Exception::new(Condition::Banner, (self.offset, "banner"), found, allowed)
            .with_ipds_detail(cause)
    }
}

fn banner_base(bars: Rect, scale: &Scale) -> f64 {
    bars.y - scale.ceil(scale.inches(CLEARANCE + DESCENT))
}

/// Sets the text so far as the HRI, in the device's font at `size` or else in the mapped one.
/// Returns its base line, which lies lower than `base_line` if the mapped font needs more room.
fn set_hri(layout: &Layout<'_>, symbol: &mut Symbol, mut base_line: f64, size: f64) -> f64 {
    let (line, scale, bars) = (layout.measure_hri(symbol), layout.scale(), symbol.bounds);
    let size = layout.descriptor.font.size.unwrap_or(size);
    if line.is_mapped {
        let drop = scale.ceil(scale.inches(CLEARANCE) - line.ink.y * size);
        base_line = base_line.max(bars.bottom() + drop);
    }
    let x = bars.x + (bars.width - line.ems * size) / 2.0;
    symbol.set_line(line, Point::new(x, base_line), size);
    base_line
}

/// Sets a line of bold text in the middle of the symbol's width. Returns the line's width.
fn center(symbol: &mut Symbol, range: Range<usize>, base_line: f64, size: f64) -> f64 {
    let width = Font::BoldSans.width(&symbol.text[range.clone()]) * size;
    let x = symbol.bounds.x + (symbol.bounds.width - width) / 2.0;
    symbol.add_line(range, Font::BoldSans, Point::new(x, base_line), size);
    width
}
