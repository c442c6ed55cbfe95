//! What a symbol's size and shape come to, wherever it stands. Each layout is measured only once.

use std::sync::Arc;

use bcoca_core::{Mark, Rect, Symbol};
use bcoca_symbology::code128::FNC1;

use super::finding::Note;
use super::memo::{Memo, step};
use super::payload::Payload;
use super::subject::{CODE_128, Subject};
use super::words::MM;
use super::{postal_size, size};
use crate::quiet_zone::{Margins, QuietZone, module_width};

/// The name of an ornament that is HRI.
pub(super) const TEXT: &str = "the text of";

/// What a symbol is for, where that sets limits of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    General,
    /// ITF-14, or GS1-128 with a Serial Shipping Container Code: both are read on a conveyor.
    Distribution,
    Payload(Payload),
}

impl Purpose {
    pub(super) fn of(subject: &Subject<'_>) -> Self {
        let is_gs1_128 = subject.bsd.type_code == CODE_128 && matches!(subject.bsd.modifier, 3 | 4);
        if subject.is_itf_14() || is_gs1_128 && subject.data().starts_with(&[FNC1, b'0', b'0']) {
            return Self::Distribution;
        }
        Payload::of(subject).map_or(Self::General, Self::Payload)
    }
}

/// Lengths are inches, and positions count from the top left corner of the bars.
#[derive(Debug)]
pub(super) struct Layout {
    /// Tells it from every other layout of the run.
    pub(super) id: u64,
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) module: f64,
    pub(super) quiet_zone: QuietZone,
    /// The marks beside the bars, each with its name.
    pub(super) ornaments: Vec<(Rect, &'static str)>,
    /// Around all of the marks and the quiet zone.
    pub(super) reach: Rect,
    pub(super) notes: Vec<Arc<Note>>,
}

/// Two symbols with the same key differ in no measure.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    /// The type, the modifier, the module width and a QR Code's level.
    descriptor: [u8; 4],
    ratio: u16,
    purpose: Purpose,
    pattern: (usize, usize),
    hri_length: usize,
    /// The size of the bars, the extent of all marks, and the bar reduction across the bars.
    lengths: [i32; 7],
}

#[derive(Debug, Default)]
pub(super) struct Layouts {
    known: Memo<Key, Arc<Layout>>,
    count: u64,
}

impl Layouts {
    /// `pel` is the size of the device's pel in inches, or 0.
    pub(super) fn of(&mut self, subject: &Subject<'_>, purpose: Purpose, pel: f64) -> Arc<Layout> {
        let Subject { bsd, symbol, .. } = subject;
        let (bars, extent) = (relative(symbol, symbol.bounds()), relative(symbol, symbol.extent()));
        let level = subject.qr_level().map_or(0, |level| level as u8);
        let reduction = symbol.bar_reduction()[0] / symbol.units_per_inch();
        let key = Key {
            descriptor: [bsd.type_code, bsd.modifier, bsd.module_width, level],
            ratio: bsd.wide_to_narrow,
            purpose,
            pattern: subject.size(),
            hri_length: symbol.hri().map_or(0, str::len),
            lengths: [
                bars.width,
                bars.height,
                extent.x,
                extent.y,
                extent.width,
                extent.height,
                reduction,
            ]
            .map(step),
        };
        Arc::clone(self.known.get(key, || {
            self.count += 1;
            Arc::new(Layout::measure(self.count, subject, purpose, pel))
        }))
    }
}

impl Layout {
    #[cold]
    fn measure(id: u64, subject: &Subject<'_>, purpose: Purpose, pel: f64) -> Self {
        let symbol = subject.symbol;
        let (bars, extent) = (relative(symbol, symbol.bounds()), relative(symbol, symbol.extent()));
        let module = module_width(symbol) / symbol.units_per_inch();
        let quiet_zone = quiet_zone(subject, purpose);
        let mut layout = Self {
            id,
            width: bars.width,
            height: bars.height,
            module,
            quiet_zone,
            ornaments: ornaments(symbol),
            reach: quiet_zone.advised.around(bars).union(&extent),
            notes: Vec::new(),
        };
        if subject.has_bars() {
            let mut notes = size::check(subject, &layout, purpose, pel);
            notes.extend(postal_size::check(subject, pel));
            if let Purpose::Payload(payload) = purpose {
                payload.check_symbol(subject, &layout, pel, &mut notes);
            }
            layout.notes = notes.into_iter().map(Arc::new).collect();
        }
        layout
    }
}

/// A rectangle of a symbol's marks, in inches from the corner of its bars.
#[inline]
pub(super) fn relative(symbol: &Symbol, rect: Rect) -> Rect {
    let (bars, inch) = (symbol.bounds(), symbol.units_per_inch().recip());
    let [x, y, width, height] =
        [rect.x - bars.x, rect.y - bars.y, rect.width, rect.height].map(|length| length * inch);
    Rect::new(x, y, width, height)
}

/// In inches.
pub(super) fn quiet_zone(subject: &Subject<'_>, purpose: Purpose) -> QuietZone {
    if !subject.has_bars() {
        return QuietZone::default();
    }
    let zone = QuietZone::of(subject.symbology, subject.symbol);
    let inch = subject.symbol.units_per_inch();
    let [required, advised] = [zone.required, zone.advised].map(|it| it.scaled(inch.recip()));
    // A Data Matrix symbol's own quiet zone is one module.
    let (wider, source) = match purpose {
        Purpose::Payload(Payload::Mailmark) => {
            (4.0 * required.left, "ISO/IEC 16022; Royal Mail's Mailmark")
        }
        Purpose::Payload(Payload::SwissQr) => (5.0 * MM, "ISO/IEC 18004; Swiss QR-bill guidelines"),
        _ => return QuietZone { required, advised, ..zone },
    };
    let margin = wider.max(advised.left);
    QuietZone { required, advised: Margins::new(margin, margin), source }
}

fn ornaments(symbol: &Symbol) -> Vec<(Rect, &'static str)> {
    /// How far a line's ink may reach above and below its base line, in ems. The symbol's extent
    /// then trims it to where the outermost ink really ends.
    const ASCENT: f64 = 0.8;
    const DESCENT: f64 = 0.25;
    const SLACK: f64 = 1e-6;

    let (bars, extent) = (Margins::new(SLACK, SLACK).around(symbol.bounds()), symbol.extent());
    let beside_the_bars = symbol.marks().filter_map(|mark| match mark {
        Mark::Text(text) => {
            let top = (text.origin.y - ASCENT * text.size).max(extent.y);
            let bottom = (text.origin.y + DESCENT * text.size).min(extent.bottom());
            Some((Rect::new(text.origin.x, top, text.width, bottom - top), TEXT))
        }
        Mark::Image(image) => {
            let area = Rect::new(0.0, 0.0, image.width, image.height);
            Some((image.transform().bounds(&area), "the image of"))
        }
        Mark::Rectangle(rect) => {
            let inside = bars.x <= rect.x
                && bars.y <= rect.y
                && rect.right() <= bars.right()
                && rect.bottom() <= bars.bottom();
            (!inside).then_some((rect, "an outer bar of"))
        }
        _ => None,
    });
    beside_the_bars.map(|(rect, name)| (relative(symbol, rect), name)).collect()
}
