//! An entry of GS1's Syntax Dictionary: what an application identifier (AI) is followed by, and
//! which others it goes with.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

use super::linter::Linter;
use super::table::ENTRIES;
use crate::preflight::words::number;

/// AIs by their numbers. Only those of two digits begin with 0, so a number stands for one AI.
pub(super) type Ais = RangeInclusive<u16>;

pub(super) fn digits(ai: u16) -> usize {
    2 + usize::from(ai >= 100) + usize::from(ai >= 1000)
}

#[derive(Debug)]
pub(super) struct Entry {
    ais: Ais,
    pub(super) components: &'static [Component],
    /// The item must have all of one of these groups.
    pub(super) requires: &'static [&'static [Ais]],
    pub(super) excludes: &'static [Ais],
}

/// One part of a value.
#[derive(Debug)]
pub(super) struct Component {
    pub(super) length: usize,
    is_fixed: bool,
    pub(super) linters: &'static [Linter],
}

pub(super) const fn exactly(length: usize, linters: &'static [Linter]) -> Component {
    Component { length, is_fixed: true, linters }
}

pub(super) const fn up_to(length: usize, linters: &'static [Linter]) -> Component {
    Component { length, is_fixed: false, linters }
}

impl Component {
    pub(super) const fn optional(self) -> Self {
        Self { is_fixed: false, ..self }
    }
}

impl Entry {
    pub(super) const fn new(ais: Ais, components: &'static [Component]) -> Self {
        Self { ais, components, requires: &[], excludes: &[] }
    }

    pub(super) const fn requiring(self, requires: &'static [&'static [Ais]]) -> Self {
        Self { requires, ..self }
    }

    pub(super) const fn excluding(self, excludes: &'static [Ais]) -> Self {
        Self { excludes, ..self }
    }

    /// The AI that `data` begins with, and its entry.
    pub(super) fn leading(data: &[u8]) -> Option<(u16, &'static Self)> {
        let most = if data.starts_with(b"0") { 2 } else { 4 };
        (2..=most).find_map(|digits| {
            let ai = number(data.get(..digits)?)? as u16;
            let entry = ENTRIES.get(ENTRIES.partition_point(|entry| *entry.ais.end() < ai))?;
            entry.ais.contains(&ai).then_some((ai, entry))
        })
    }

    pub(super) fn greatest_length(&self) -> usize {
        self.components.iter().map(|component| component.length).sum()
    }

    pub(super) fn has_fixed_length(&self) -> bool {
        self.components.iter().all(|component| component.is_fixed)
    }
}

/// Writes the groups of [`Entry::requires`], such as "(01) with (21), or (02)".
pub(super) struct Groups(pub(super) &'static [&'static [Ais]]);

impl Display for Groups {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, group) in self.0.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { " or " })?;
            for (index, ais) in group.iter().enumerate() {
                write!(f, "{}({:02}", if index == 0 { "" } else { " with " }, ais.start())?;
                if ais.end() > ais.start() {
                    write!(f, "-{}", ais.end())?;
                }
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}
