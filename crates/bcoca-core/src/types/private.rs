//! Types that an application brings its own encoder for.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use bcoca_symbology::{Bar, Elements, Error, Modules};

use super::{RED_TAG, rows_of};
use crate::symbol::PatternKind;
use crate::symbology::Family;
use crate::{Subset, Symbol, Symbology, Tiles};

/// Takes the modifier and fills the symbol's pattern from its data.
type Encoder = dyn Fn(u8, &mut Symbol) -> Result<(), Error> + Send + Sync;

/// A symbology that BCOCA does not assign, for [`Device::with_private_type`](crate::Device::with_private_type).
///
/// It gets the same validation, sizing, placement and EC-1100 as a built-in type. Its encoder takes
/// the modifier, the data and a buffer to reset and fill. [`EncodeError::Length`](Error::Length)
/// and [`TooMuchData`](Error::TooMuchData) become EC-0C00, and [`Character`](Error::Character)
/// EC-2100. Linear and postal types take their data in code page 500 and hand it to the encoder as
/// ISO 8859-1; the others hand over all that follows the BSA's origin, unchanged.
///
/// ```
/// use bcoca_core::{Device, PrivateType};
///
/// // One wide or narrow bar for each bit of the data.
/// let binary = PrivateType::two_level("binary", |_modifier, data, elements| {
///     elements.reset((16 * data.len()).saturating_sub(1));
///     let ones = (0..8 * data.len()).filter(|bit| data[bit / 8] << (bit % 8) & 0x80 != 0);
///     ones.for_each(|bit| elements.widen(2 * bit));
///     Ok(())
/// });
/// let device = Device::default().with_private_type(0xEC, binary)?;
/// assert!(device.supports_type(0xEC, 0));
/// # Ok::<(), bcoca_core::TypeIsAssigned>(())
/// ```
#[derive(Clone)]
pub struct PrivateType {
    pub(crate) symbology: Symbology,
    pub(crate) kind: PatternKind,
    /// Whether a BSA may ask for ECI escapes in its data.
    pub(crate) has_escapes: bool,
    encoder: Arc<Encoder>,
}

/// The type code belongs to a built-in symbology, or is RED TAG's and the encoder is not postal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "bar code type X'{type_code:02X}' is assigned; only a postal encoder for X'23' may replace one"
)]
#[non_exhaustive]
pub struct TypeIsAssigned {
    /// The code that was asked for.
    pub type_code: u8,
}

impl PrivateType {
    /// One row of modules at the element height, with the defaults and HRI of Code 128.
    pub fn linear(
        name: &'static str,
        encode: impl Fn(u8, &[u8], &mut Modules) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Self::new(row(name), PatternKind::Modules, move |m, it| {
            encode(m, &it.data, &mut it.modules)
        })
    }

    /// Narrow and wide elements, with the defaults and HRI of Code 39.
    pub fn two_level(
        name: &'static str,
        encode: impl Fn(u8, &[u8], &mut Elements) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        let row = row(name).two_level(2.5);
        Self::new(row, PatternKind::Elements, move |m, it| encode(m, &it.data, &mut it.elements))
    }

    /// Four-state bars in RED TAG's two sizes. The buffer comes empty.
    pub fn postal(
        name: &'static str,
        encode: impl Fn(u8, &[u8], &mut Vec<Bar>) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Self::new(row(name).fixed_size(), PatternKind::Bars, move |modifier, symbol| {
            symbol.bars.clear();
            encode(modifier, &symbol.data, &mut symbol.bars)
        })
    }

    /// Square modules, 20 mils wide by default.
    pub fn matrix(
        name: &'static str,
        encode: impl Fn(u8, &[u8], &mut Modules) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Self::new(row(name).matrix(20), PatternKind::Modules, move |m, it| {
            encode(m, &it.data, &mut it.modules)
        })
    }

    /// Square modules that carry their own colors, 20 mils wide by default.
    pub fn tiles(
        name: &'static str,
        encode: impl Fn(u8, &[u8], &mut Tiles) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Self::new(row(name).matrix(20), PatternKind::Tiles, move |m, it| {
            encode(m, &it.data, &mut it.tiles)
        })
    }

    /// Sets the valid modifiers; only X'00' unless set. Others raise EC-0B00.
    #[must_use]
    pub fn with_modifiers(mut self, modifiers: RangeInclusive<u8>) -> Self {
        self.symbology.modifiers = (*modifiers.start(), *modifiers.end());
        self.symbology.usual_modifier = *modifiers.start();
        self
    }

    /// Sets the default module width in mils. It has no effect on a postal type.
    #[must_use]
    pub fn with_module_width(self, mils: u8) -> Self {
        let postal = matches!(self.kind, PatternKind::Bars);
        if postal { self } else { Self { symbology: self.symbology.module(mils), ..self } }
    }

    pub(super) fn new(
        symbology: Symbology,
        kind: PatternKind,
        encoder: impl Fn(u8, &mut Symbol) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Self { symbology, kind, has_escapes: false, encoder: Arc::new(encoder) }
    }

    pub(crate) fn assigned_to(mut self, type_code: u8) -> Result<Self, TypeIsAssigned> {
        match rows_of(type_code) {
            [] => self.symbology.code = type_code,
            [red_tag] if type_code == RED_TAG && matches!(self.kind, PatternKind::Bars) => {
                self.symbology = red_tag.within(Subset::Bcd1);
            }
            _ => return Err(TypeIsAssigned { type_code }),
        }
        Ok(self)
    }

    pub(crate) fn encode(&self, modifier: u8, symbol: &mut Symbol) -> Result<(), Error> {
        (self.encoder)(modifier, symbol)
    }
}

impl fmt::Debug for PrivateType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrivateType").field("symbology", &self.symbology).finish_non_exhaustive()
    }
}

/// A device that registers a type supports it, whatever its subset.
pub(super) fn row(name: &'static str) -> Symbology {
    Symbology::linear(name, 0, 0..=0, Family::Private).within(Subset::Bcd1)
}
