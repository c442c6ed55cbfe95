//! The medium presentation space: its size, its origin, and the part that a host's users may print
//! on ("XOH Set Media Size", "XOH Set Media Origin", "Define User Area").

use bcoca_core::{Rect, UnitBase};
use nom::number::complete::{be_i24, be_u16, be_u24, u8};

use super::check::{Check, Problem};
use super::command::{fixed, layout};
use super::logical_page::{MAX_MEASURE, UNIT_BASES};

/// The medium that a host is told of, unless the emulator names another.
pub(super) const LETTER: [f64; 2] = [8.5, 11.0];

/// Lengths are in inches. A size is along the top edge of the sheet and down from it, unless it is
/// said to be turned: then it is along Xm and Ym.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Medium {
    /// The paper in the printer, if the emulator has named it.
    pub(super) loaded: Option<[f64; 2]>,
    /// What the host has asked for.
    requested: [Option<f64>; 2],
    /// Whether the origin is in a corner from which Xm runs down a side of the sheet.
    pub(super) is_sideways: bool,
    /// In Xm,Ym.
    pub(super) user_area: Option<Rect>,
}

impl Medium {
    pub(super) fn new(loaded: Option<[f64; 2]>) -> Self {
        Self { loaded, ..Self::default() }
    }

    /// The smaller of the paper and the host's request, if either says.
    pub(super) fn size(&self) -> Option<[f64; 2]> {
        let extent = |axis: usize| {
            let limits = [self.loaded.map(|paper| paper[axis]), self.requested[axis]];
            limits.into_iter().flatten().reduce(f64::min)
        };
        Some([extent(0)?, extent(1)?])
    }

    /// The size that Obtain Printer Characteristics gives.
    pub(super) fn reported(&self) -> [f64; 2] {
        self.loaded.unwrap_or([0, 1].map(|axis| self.requested[axis].unwrap_or(LETTER[axis])))
    }

    pub(super) fn turned<T>(&self, [across, down]: [T; 2]) -> [T; 2] {
        if self.is_sideways { [down, across] } else { [across, down] }
    }

    /// Takes the data of a Set Media Origin.
    pub(super) fn set_origin(&mut self, data: &[u8]) -> Result<(), Problem> {
        match *fixed(data)? {
            [_, _, corner @ 0..=3] => self.is_sideways = corner % 2 == 1,
            [_, _, corner] => {
                return Err(Check::MediaOrigin.reject("the origin", corner, "0 to 3"));
            }
        }
        Ok(())
    }

    /// Takes the data of a Set Media Size, whose extents are along Xm and Ym (Figure 71).
    pub(super) fn set_size(&mut self, data: &[u8]) -> Result<(), Problem> {
        let (_order, base, units, x_extent, y_extent) =
            layout::<9, _>(data, (be_u16, u8, be_u16, be_u16, be_u16))?;
        let units_per_inch =
            units_per_inch(base, units, [Check::MediaUnitBase, Check::MediaUnits])?;
        let extent = |units, check: Check| match units {
            1..=MAX_MEASURE => Ok(Some(f64::from(units) / units_per_inch)),
            u16::MAX => Ok(None),
            _ => Err(check.reject("an extent", units, "1 to 32767, or X'FFFF'")),
        };
        let extents = [extent(x_extent, Check::MediaWidth)?, extent(y_extent, Check::MediaHeight)?];
        self.requested = self.turned(extents);
        Ok(())
    }

    /// Takes the data of a Define User Area.
    pub(super) fn define_user_area(&mut self, data: &[u8]) -> Result<(), Problem> {
        const DEFINE: u8 = 0x00;
        const RESET: u8 = 0x01;
        let (reset, base, units, x, y, width, height) =
            layout::<16, _>(data, (u8, u8, be_u16, be_i24, be_i24, be_u24, be_u24))?;
        let is_valid = [x, y].iter().all(|&offset| i16::try_from(offset).is_ok())
            && [width, height].iter().all(|extent| (1..=MAX_MEASURE.into()).contains(extent));
        self.user_area = match reset {
            RESET => None,
            DEFINE if is_valid => {
                let units_per_inch = units_per_inch(base, units, [Check::UserArea; 2])?;
                let [x, y, width, height] = [x.into(), y.into(), width.into(), f64::from(height)]
                    .map(|units| units / units_per_inch);
                Some(Rect::new(x, y, width, height))
            }
            DEFINE => {
                let found = format_args!("the area is {width} by {height} at ({x}, {y})");
                let allowed = "extents of 1 to 32767, and offsets of -32768 to 32767";
                return Err(Check::UserArea.raise(found, allowed));
            }
            _ => return Err(Check::UserArea.reject("the reset byte", reset, "X'00' or X'01'")),
        };
        Ok(())
    }
}

/// Reads a unit base and a number of units in it. Each has its own check.
pub(super) fn units_per_inch(base: u8, units: u16, checks: [Check; 2]) -> Result<f64, Problem> {
    let base = UnitBase::from_code(base)
        .ok_or_else(|| checks[0].reject("the unit base", base, UNIT_BASES))?;
    base.units_per_inch(units)
        .ok_or_else(|| checks[1].reject("the number of units", units, "1 to 32767"))
}
