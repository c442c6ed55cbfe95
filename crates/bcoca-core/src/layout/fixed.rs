//! The types of fixed size (Table 12), and the bars of the postal codes among them.

use super::Layout;
use crate::Symbol;
use crate::scale::Scale;
use crate::symbol::{PatternKind, Postal, Shape};

/// The width of a symbol of so many bars, in millimetres, which sets the pitch.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub(crate) width: f64,
    pub(crate) bars: u8,
}

/// One size of a postal code, in millimetres.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BarSize {
    pub(crate) span: Span,
    pub(crate) bar_width: f64,
    pub(crate) full_height: f64,
    /// The height of the shortest bar.
    pub(crate) short_height: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct PostalSize {
    pub(crate) optimal: BarSize,
    pub(crate) small: BarSize,
    /// POSTNET and PLANET: the short bar stands on the base line.
    pub(crate) two_state: bool,
}

impl PostalSize {
    #[inline]
    fn snapped(&self, small: bool, scale: &Scale) -> Postal {
        let size = if small { &self.small } else { &self.optimal };
        // The small size is the lower limit of the tolerance, so it may only round up.
        let snap = |mm| if small { scale.ceil(scale.mm(mm)) } else { scale.visible(scale.mm(mm)) };
        let (width, tracker) = (snap(size.bar_width), snap(size.short_height));
        let pitch = (size.span.width - size.bar_width) / f64::from(size.span.bars - 1);
        let (ascender, descender) = if self.two_state {
            ((snap(size.full_height) - tracker).max(scale.pel), 0.0)
        } else {
            let reach = snap((size.full_height - size.short_height) / 2.0);
            (reach, reach)
        };
        // On a very coarse device, keep the bars apart at the cost of the pitch.
        let pitch = scale.mm(pitch).max(width + scale.pel);
        Postal { scale: *scale, pitch, width, ascender, tracker, descender }
    }
}

impl Layout<'_> {
    /// Whether to take the small size, given the width that each would have.
    #[inline]
    pub(crate) fn choose_small(&self, has_small: bool, width: impl Fn(bool) -> f64) -> bool {
        let sizes = &self.descriptor.sizes;
        if let Some(desired) = sizes.desired_width {
            let fits = |small| width(small) <= f64::from(desired);
            if fits(false) || fits(has_small) {
                return !fits(false);
            }
            self.report_too_wide(width(has_small));
        }
        has_small && sizes.small
    }

    #[inline]
    pub(crate) fn place_postal(&self, symbol: &mut Symbol, size: &PostalSize, has_small: bool) {
        let (scale, bars) = (self.scale(), symbol.bars.len());
        let small = self.choose_small(has_small, |small| size.snapped(small, scale).span(bars));
        self.place_bars(symbol, size.snapped(small, scale));
    }

    #[inline]
    pub(crate) fn place_bars(&self, symbol: &mut Symbol, postal: Postal) {
        /// The widest that a postal code asks for: Australia Post's and RED TAG's, in millimetres.
        const QUIET_ZONE: f64 = 6.0;
        let size = (postal.span(symbol.bars.len()), postal.height());
        self.place(
            symbol,
            PatternKind::Bars,
            Shape::Postal(postal),
            size,
            self.scale().mm(QUIET_ZONE),
        );
    }
}
