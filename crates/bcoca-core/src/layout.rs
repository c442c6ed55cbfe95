//! Gives a pattern its size and place: what all of the types' layouts have in common.

mod bounds;
mod fixed;
mod hri;

pub(crate) use fixed::{BarSize, PostalSize, Span};
pub(crate) use hri::{Align, HriStyle};

use crate::bsa::Header;
use crate::descriptor::Descriptor;
use crate::report::Report;
use crate::scale::Scale;
use crate::symbol::{Grid, PatternKind, Shape, TwoLevel};
use crate::symbology::{HeightRule, ModuleRule};
use crate::{Condition, Device, Exception, Rect, Rounding, Symbol};

/// Quiet zones in modules: enough for every linear symbology, and for every 2D one.
pub(crate) const LINEAR_QUIET_ZONE: f64 = 11.0;
const MATRIX_QUIET_ZONE: f64 = 4.0;

/// What decides the size and place of one symbol, apart from its pattern.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    pub(crate) header: Header,
    pub(crate) descriptor: &'a Descriptor,
    pub(crate) device: &'a Device,
    /// Takes the faults of the BSD's sizes that only a pattern brings to light.
    pub(crate) report: &'a Report,
}

impl<'a> Layout<'a> {
    pub(crate) fn scale(&self) -> &'a Scale {
        &self.descriptor.scale
    }

    /// The width of a module in whole pels, for a symbol that is `modules` wide.
    #[inline]
    pub(crate) fn module(&self, modules: f64) -> f64 {
        self.fitted_module(modules).unwrap_or_else(|| self.specified_module())
    }

    /// A module in whole pels, rounded as the device rounds it.
    #[inline]
    pub(crate) fn whole_module(&self, module: f64) -> f64 {
        let scale = self.scale();
        match self.device.rounding() {
            Rounding::Nearest => scale.visible(module),
            Rounding::Down => scale.floor(module).max(scale.pel),
        }
    }

    /// BSD byte 17 in whole pels, or one more or less if that would leave the symbology's range.
    #[inline]
    fn specified_module(&self) -> f64 {
        let scale = self.scale();
        let module = self.whole_module(self.descriptor.sizes.module);
        match self.descriptor.symbology.module {
            ModuleRule::Free { range: (least, most), .. } => {
                let (least, most) = (scale.mils(least), scale.mils(most));
                if (least..=most).contains(&module) {
                    module
                } else {
                    module.min(scale.floor(most)).max(scale.ceil(least))
                }
            }
            ModuleRule::Fixed => module,
        }
    }

    /// The widest module that meets the desired symbol width (BSD bytes 10-11), if there is one.
    #[inline]
    pub(crate) fn fitted_module(&self, modules: f64) -> Option<f64> {
        let (sizes, scale) = (&self.descriptor.sizes, self.scale());
        let desired = f64::from(sizes.desired_width?);
        let (least, most) = sizes.module_range;
        let least = scale.ceil(least);
        let module = scale.floor((desired / modules).min(most));
        if module >= least {
            return Some(module);
        }
        self.report_too_wide(least * modules);
        if let Some(fault) = &sizes.module_fault {
            self.report.add_of_descriptor(fault.clone());
        }
        None
    }

    /// EC-0611, for a symbol that cannot be narrower than `least`.
    #[cold]
    fn report_too_wide(&self, least: f64) {
        let desired = self.descriptor.sizes.desired_width.unwrap_or(0);
        let exception = Exception::new(
            Condition::DesiredWidthTooSmall,
            (10, "desired symbol width"),
            format_args!("{desired} L-units"),
            format_args!(
                "at least {:.0} for symbol {}",
                libm::ceil(least - 1e-6),
                self.report.index()
            ),
        );
        let in_1440ths = libm::ceil(least * self.scale().inches_per_unit * 1440.0 - 1e-6);
        self.report.add_of_descriptor(exception.with_ipds_detail(in_1440ths as u16));
    }

    /// The height of a bar or row. It is rounded down to pels, so that what fits as specified
    /// also fits as drawn, but never to less than its symbology allows.
    #[inline]
    pub(crate) fn element_height(&self, symbol_width: f64, module: f64) -> f64 {
        let (sizes, rule, scale) =
            (&self.descriptor.sizes, self.descriptor.symbology.height, self.scale());
        let mut specified = sizes.height;
        // With a desired width, the module that EC-0805 depends on was not known before now.
        if sizes.desired_width.is_some()
            && let Some(fault) = sizes.height_fault(rule, module, scale)
        {
            self.report.add_of_descriptor(fault);
            specified = None;
        }
        let height = specified.unwrap_or_else(|| match rule {
            HeightRule::Proportional(mils) => scale.mils(mils).max(0.15 * symbol_width),
            HeightRule::Mils(mils) | HeightRule::Prescribed { default: mils, .. } => {
                scale.mils(mils)
            }
            HeightRule::Modules(count) | HeightRule::AtLeastModules(count) => {
                f64::from(count) * module
            }
            HeightRule::Ignored => module,
        });
        let least = match rule {
            HeightRule::AtLeastModules(count) => f64::from(count) * module,
            HeightRule::Prescribed { range: (mils, _), .. } => scale.ceil(scale.mils(mils)),
            _ => scale.pel,
        };
        scale.floor(height).max(least)
    }

    /// Sets the symbol's bounds at its origin.
    #[inline]
    pub(crate) fn place(
        &self,
        symbol: &mut Symbol,
        kind: PatternKind,
        shape: Shape,
        size: (f64, f64),
        quiet_zone: f64,
    ) {
        let origin = self.header.origin;
        (symbol.kind, symbol.shape, symbol.quiet_zone) = (kind, shape, quiet_zone);
        symbol.bounds = Rect::new(origin.x, origin.y, size.0, size.1);
        symbol.cover(symbol.bounds);
    }

    /// Lays out the symbol's modules as rows of the element height. Returns the module width.
    #[inline]
    pub(crate) fn place_modules(&self, symbol: &mut Symbol) -> f64 {
        let (columns, rows) = (symbol.modules.width() as f64, symbol.modules.height() as f64);
        let module = self.module(columns);
        let row_height = self.element_height(columns * module, module);
        let quiet_zone = if rows > 1.0 { MATRIX_QUIET_ZONE } else { LINEAR_QUIET_ZONE } * module;
        let shape = Shape::Grid(Grid { module, row_height });
        self.place(
            symbol,
            PatternKind::Modules,
            shape,
            (columns * module, rows * row_height),
            quiet_zone,
        );
        module
    }

    pub(crate) fn place_tiles(&self, symbol: &mut Symbol) {
        let (columns, rows) = (symbol.tiles.width() as f64, symbol.tiles.rows().len() as f64);
        let module = self.module(columns);
        let size = (columns * module, rows * module);
        self.place(
            symbol,
            PatternKind::Tiles,
            Shape::Tiles { module },
            size,
            MATRIX_QUIET_ZONE * module,
        );
    }

    /// Lays out the symbol's elements. `margins` are further modules that count towards the
    /// desired width. Returns the narrow width.
    #[inline]
    pub(crate) fn place_elements(&self, symbol: &mut Symbol, margins: f64) -> f64 {
        let (sizes, scale, elements) = (&self.descriptor.sizes, self.scale(), &symbol.elements);
        let wides = f64::from(elements.words().iter().map(|word| word.count_ones()).sum::<u32>());
        let narrows = elements.len() as f64 - wides;
        let fitted = self.fitted_module(narrows + margins + wides * sizes.ratio);
        let narrow = fitted.unwrap_or_else(|| self.specified_module());
        let mut wide = scale.round(narrow * sizes.ratio);
        // Rounding the wide element up must not carry the symbol past the desired width.
        if let Some(desired) = sizes.desired_width.filter(|_| fitted.is_some())
            && (narrows + margins) * narrow + wides * wide > f64::from(desired)
        {
            wide = scale.floor(narrow * sizes.ratio);
        }
        let width = narrows * narrow + wides * wide;
        let size = (width, self.element_height(width, narrow));
        let shape = Shape::TwoLevel(TwoLevel { narrow, wide });
        self.place(symbol, PatternKind::Elements, shape, size, LINEAR_QUIET_ZONE * narrow);
        narrow
    }
}
