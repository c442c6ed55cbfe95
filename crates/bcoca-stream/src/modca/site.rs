//! Where the input has a page's objects and its end: what a rewriter must know to change them.

#![cfg_attr(not(feature = "flatten"), allow(dead_code))]

use bcoca_core::Angle;

use super::area::Position;
use super::measure::Units;

/// How an object comes to be on its page.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Site {
    pub(super) holder: Holder,
    /// That of its object area, on the page or overlay that holds it.
    pub(super) angle: Angle,
    /// Whether its presentation space begins before its object area, along either axis.
    pub(super) has_negative_offset: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Holder {
    /// Its fields stand in the page.
    Page {
        /// Whether they run from its Begin to its End field without damage.
        is_whole: bool,
        /// The units of its Object Area Descriptor, and the data of its Object Area Position.
        area: Option<(Units, [u8; Position::LENGTH])>,
    },
    /// It is a resource by itself, and the page has an Include Object of it at this offset.
    Include(u64),
    /// It, or the field that includes it, is in a resource of the input that other pages may use.
    #[default]
    Resource,
    /// The field that includes it is in a resource file.
    File,
}

impl Site {
    pub(crate) fn is_shared(&self) -> bool {
        matches!(self.holder, Holder::Resource | Holder::File)
    }
}

/// The place for a new object on a page.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PageEnd {
    /// That of the End Page field.
    pub(super) offset: u64,
    /// Those of the Page Descriptor.
    pub(super) units: Units,
}
