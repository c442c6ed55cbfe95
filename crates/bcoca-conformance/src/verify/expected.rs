//! What a page's bar code objects call for, BSA by BSA.

use bcoca::quiet_zone::module_width;
use bcoca_core::{Color, Condition, Mark, Object, Rect, Symbol, Transform, UnitBase};
use bcoca_stream::{Page, PlacedObject};

use super::Verdict;
use super::forbidden::Forbidden;
use crate::kind::Kind;
use crate::locate::Colors;
use crate::pattern::Pattern;

/// The place of one BSA, and what belongs there.
pub(super) struct Slot<'a> {
    placed: &'a PlacedObject,
    object: &'a Object,
    index: usize,
    /// From inches from the symbol's top left corner to inches on the page.
    pub(super) to_page: Transform,
    /// Inches from that corner to the page's edges, along the symbol's rows and down its bars.
    pub(super) room: [f64; 2],
    pub(super) job_colors: Colors,
    pub(super) wanted: Wanted<'a>,
}

pub(super) enum Wanted<'a> {
    Symbol(Expected<'a>),
    Nothing(Forbidden),
    /// Why it cannot be judged.
    Unknown(&'static str),
}

/// A symbol as this processor draws it. Lengths are in inches.
pub(super) struct Expected<'a> {
    pub(super) object: &'a Object,
    pub(super) symbol: &'a Symbol,
    pub(super) bsa: &'a [u8],
    pub(super) symbology: &'static str,
    pub(super) kind: Kind,
    pub(super) pattern: Pattern,
    /// The width and the height of the bars.
    pub(super) inches: [f64; 2],
    /// As a [`Sighting`](crate::locate::Sighting) measures them.
    pub(super) module: f64,
    pub(super) row_height: f64,
}

impl<'a> Slot<'a> {
    pub(super) fn all(page: &'a Page) -> Vec<Self> {
        let developed = page.all_objects().filter_map(|placed| Some((placed, placed.object()?)));
        let slots = developed.flat_map(|(placed, object)| {
            placed
                .bsas()
                .enumerate()
                .map(move |(index, bsa)| Self::new(page, placed, object, index, bsa))
        });
        slots.collect()
    }

    fn new(
        page: &Page,
        placed: &'a PlacedObject,
        object: &'a Object,
        index: usize,
        bsa: &'a [u8],
    ) -> Self {
        const RED_TAG: u8 = 0x23;
        let symbols = object.symbols();
        let symbol =
            symbols.binary_search_by_key(&index, Symbol::index).ok().map(|it| &symbols[it]);
        let drawn = symbol.filter(|symbol| symbol.bounds().width > 0.0);
        let known = object.symbology_name().and_then(|name| Some((name, Kind::of(name)?)));
        let wanted = match (drawn, known) {
            _ if !placed.is_on_page() => {
                Wanted::Unknown("it prints on the sheet, outside any page")
            }
            _ if object.bsd().type_code == RED_TAG => {
                Wanted::Unknown("RED TAG's encoding is not public")
            }
            (Some(symbol), Some((name, kind))) => {
                Wanted::Symbol(Expected::new(object, symbol, bsa, name, kind))
            }
            (Some(_), None) => Wanted::Unknown("there is no reader for its symbology"),
            (None, _) => Wanted::Nothing(Forbidden::new(object, index, symbol.is_some())),
        };

        // A faulty BSD may have no units, and then the page's transform has no scale either.
        let bsd = object.bsd();
        let units = UnitBase::from_code(bsd.unit_base)
            .and_then(|it| it.units_per_inch(bsd.x_units_per_base));
        let units = drawn.map(Symbol::units_per_inch).or(units).unwrap_or(1440.0);
        let [x, y] = drawn.map_or_else(|| origin(bsa), |it| [it.bounds().x, it.bounds().y]);
        let [a, b, ..] = object.page_transform().matrix();
        let to_page = Transform::translation(x / units, y / units)
            .then(&Transform::scaling(a.hypot(b).recip()))
            .then(&object.page_transform());
        let [a, b, c, d, x, y] = to_page.matrix();
        let room = [(a, b), (c, d)].map(|(right, down)| {
            (-x * right).max((page.width() - x) * right)
                + (-y * down).max((page.height() - y) * down)
        });

        let ink = symbol.map_or(Color::Default, Symbol::color).to_rgb();
        let ground = placed.area().map_or(Colors::BLACK_ON_WHITE.ground, |it| it.color.to_rgb());
        Self { placed, object, index, to_page, room, job_colors: Colors { ink, ground }, wanted }
    }

    /// A verdict that has no finding yet.
    pub(super) fn verdict(&self, page: &Page) -> Verdict {
        Verdict {
            page: page.number(),
            offset: self.placed.offset(),
            index: self.index,
            symbology: self.object.symbology_name(),
            forbidden: matches!(self.wanted, Wanted::Nothing(_)),
            place: self.to_page.bounds(&self.place()),
            findings: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Where the bars are, or where they would begin, in inches from their corner.
    pub(super) fn place(&self) -> Rect {
        let [width, height] =
            if let Wanted::Symbol(expected) = &self.wanted { expected.inches } else { [1.0, 0.5] };
        Rect::new(0.0, 0.0, width, height)
    }

    /// The least width or height of a bar, in inches.
    pub(super) fn finest(&self) -> f64 {
        match &self.wanted {
            Wanted::Symbol(it @ Expected { kind: Kind::Postal(_), .. }) => it.module / 3.0,
            Wanted::Symbol(it) => it.module.min(it.row_height),
            _ => 1.0,
        }
    }

    /// The colors to look for, the likeliest first. A device without colors may use either black
    /// or white for them, and the job's own images may lie beneath a light symbol.
    pub(super) fn colors(&self) -> impl Iterator<Item = Colors> + use<> {
        let colors = self.job_colors;
        let others = [Colors::BLACK_ON_WHITE, Colors::WHITE_ON_BLACK];
        let others = others.into_iter().filter(move |_| colors != Colors::BLACK_ON_WHITE);
        colors.have_contrast().then_some(colors).into_iter().chain(others)
    }
}

/// BSA bytes 1-4, in L-units. A receiver may take an invalid offset for a negative one.
fn origin(bsa: &[u8]) -> [f64; 2] {
    match *bsa {
        [_, a, b, c, d, ..] => [[a, b], [c, d]].map(|offset| i16::from_be_bytes(offset).into()),
        _ => [0.0; 2],
    }
}

impl<'a> Expected<'a> {
    fn new(
        object: &'a Object,
        symbol: &'a Symbol,
        bsa: &'a [u8],
        symbology: &'static str,
        kind: Kind,
    ) -> Self {
        let (pattern, bounds, inch) =
            (Pattern::of(symbol, kind), symbol.bounds(), symbol.units_per_inch());
        let [columns, rows] = pattern.size();
        let bars = || {
            symbol
                .marks()
                .filter_map(|it| if let Mark::Rectangle(bar) = it { Some(bar) } else { None })
        };
        let module = match kind {
            Kind::Postal(_) => (bounds.width - module_width(symbol)) / (columns.max(2) - 1) as f64,
            _ => module_width(symbol),
        };
        let row_height = match kind {
            Kind::Stacked { .. } => bars().next().map_or(0.0, |bar| bar.height),
            // The short bars of UPC and EAN, which are among the first few.
            Kind::Modular(_) | Kind::WithSupplement => {
                bars().take(6).map(|bar| bar.height).fold(bounds.height, f64::min)
            }
            _ => bounds.height / rows as f64,
        };
        let (inches, module, row_height) =
            ([bounds.width / inch, bounds.height / inch], module / inch, row_height / inch);
        Self { object, symbol, bsa, symbology, kind, pattern, inches, module, row_height }
    }

    /// Whether the BSD or this symbol's BSA raised one of these conditions.
    pub(super) fn raised(&self, conditions: &[Condition]) -> bool {
        self.object.exceptions().iter().any(|exception| {
            conditions.contains(&exception.condition())
                && exception.symbol().is_none_or(|index| index == self.symbol.index())
        })
    }
}
