//! A profile in a few words, as a caption gives it.

use std::fmt;

use super::{Profile, ends, value};
use crate::{Rounding, Subset};

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.subset {
            Subset::Bcd1 => "BCD1",
            Subset::Bcd2 => "BCD2",
            _ => "full",
        })?;
        f.write_str(if self.lenient { ", lenient" } else { "" })?;
        match self.resolution {
            Some(0) => f.write_str(", no pels")?,
            Some(dpi) => write!(f, ", {dpi} dpi")?,
            None => {}
        }
        for (word, functions, types) in
            [("with", &self.with, &self.types), ("without", &self.without, &self.without_types)]
        {
            functions.iter().try_for_each(|it| write!(f, ", {word} {}", it.name))?;
            types.iter().try_for_each(|it| write!(f, ", {word} {}", it.spelling))?;
        }
        if let Some(angles) = &self.orientations {
            f.write_str(", degrees")?;
            angles.get_ref().iter().try_for_each(|it| write!(f, " {}", it.0.degrees()))?;
        }
        if let Some(colors) = &self.colors {
            f.write_str(", colors default")?;
            colors.iter().try_for_each(|color| write!(f, " X'{color}'"))?;
        }
        let ranges = [
            ("modules", ends(&self.module_widths).map(|range| range.map(u16::from)), "mils"),
            ("heights", ends(&self.element_heights), "mils"),
            ("ratios", ends(&self.ratios), "hundredths"),
        ];
        for (name, range, unit) in ranges {
            range.map_or(Ok(()), |[least, most]| write!(f, ", {name} {least}-{most} {unit}"))?;
        }
        self.max_linear_length.map_or(Ok(()), |length| write!(f, ", linear data to {length}"))?;
        f.write_str(if self.rounding == Rounding::Down { ", modules rounded down" } else { "" })?;
        let reduction = value(&self.bar_reduction).map(|pels| pels.0);
        reduction.map_or(Ok(()), |[x, y]| write!(f, ", bars reduced by {x} and {y} pels"))
    }
}
